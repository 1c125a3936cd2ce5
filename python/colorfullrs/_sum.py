"""Colour sums over events."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _arrays, _core
from ._arguments import File, Number
from ._arrays import Complexes, Reals
from ._basis import Basis, checked


class ColorSum:
    """Exact colour sums v†Cv and correlators for amplitudes v in a basis, where C is `basis.matrix()`.

    >>> total = ColorSum(Basis.trace(quarks=1, gluons=2, loops=0))
    >>> total.squares([[1, -1], [1j, 1j]]).round(6)
    array([12.      ,  9.333333])

    C is not built unless it is small. Make the object once, since it keeps its tables. Threads may share it.
    Amplitudes may have any layout and type, and a C-ordered array of complex128 is read in place.
    """

    def __init__(self, basis: Basis, *, nc: Number | None = None, tr: Number | None = None) -> None:
        self._native = _core.Sum(checked(basis)._native, _arguments.values(nc, tr))
        self._basis, self._size, self._options = basis, len(basis), {"nc": nc, "tr": tr}

    @property
    def basis(self) -> Basis:
        """The basis that the amplitudes are given in."""
        return self._basis

    @property
    def partons(self) -> int:
        """The highest parton number, which is the size of a matrix of correlators."""
        return self._native.partons()

    def square(self, v: ArrayLike) -> float:
        """v†Cv for one amplitude."""
        return self._native.square(_arrays.shaped("the amplitude", v, self._size))

    def product(self, u: ArrayLike, v: ArrayLike) -> complex:
        """u†Cv."""
        return self._native.product(_arrays.shaped("u", u, self._size), _arrays.shaped("v", v, self._size))

    def apply(self, v: ArrayLike) -> Complexes:
        """Cv, for the shape (..., vectors)."""
        return _arrays.one_by_one(self._native.apply, _arrays.states("v", v, self._size), np.complex128, self._size)

    def squares(self, events: ArrayLike) -> Reals:
        """v†Cv for each amplitude: the shape (..., vectors) gives (...)."""
        array = _arrays.states("events", events, self._size)
        if array.ndim == 1:
            return np.array(self._native.square(_arrays.packed(array)))
        return _arrays.in_blocks(self._native.squares, [array])

    def correlators(self, events: ArrayLike) -> Reals:
        """⟨v|Ti·Tj|v⟩ at [..., i - 1, j - 1]: the shape (..., vectors) gives (..., partons, partons)."""
        array = _arrays.states("events", events, self._size)
        return _arrays.in_blocks(self._native.correlators, [array], self.partons, self.partons)

    def products(self, u: ArrayLike, v: ArrayLike) -> Complexes:
        """u†Cv for each pair of amplitudes: the shapes (..., vectors) give (...). They are broadcast."""
        return _arrays.in_blocks(self._native.products, _arrays.pairs(u, v, self._size))

    def correlated_products(self, u: ArrayLike, v: ArrayLike) -> Complexes:
        """⟨u|Ti·Tj|v⟩ at [..., i - 1, j - 1], for the arguments of `products`."""
        pairs = _arrays.pairs(u, v, self._size)
        return _arrays.in_blocks(self._native.correlated_products, pairs, self.partons, self.partons)

    def split_squares(self, re: ArrayLike, im: ArrayLike, weights: ArrayLike | None = None) -> NDArray[Any]:
        """One square for each event, from real and imaginary parts of the shape (helicities, vectors, events).

        The helicities are summed, each times its weight. Their axis may be left out. If both parts are float32,
        the sum is done in single precision, which is twice as quick.
        """
        return self._split(re, im, weights)

    def split_correlators(self, re: ArrayLike, im: ArrayLike, weights: ArrayLike | None = None) -> NDArray[Any]:
        """The correlators for the arguments of `split_squares`, in the shape (partons, partons, events)."""
        return self._split(re, im, weights, self.partons, self.partons)

    def _split(self, re: ArrayLike, im: ArrayLike, weights: ArrayLike | None, *each: int) -> NDArray[Any]:
        parts = [_arrays.numeric("re", re), _arrays.numeric("im", im)]
        shape = parts[0].shape
        if shape != parts[1].shape or len(shape) not in (2, 3) or shape[-2] != self._size:
            raise ValueError(
                f"re and im must both have the shape (helicities, {self._size}, events), "
                f"but have {shape} and {parts[1].shape}"
            )
        entry = np.float32 if all(part.dtype == np.float32 for part in parts) else np.float64
        parts = [part if part.ndim == 3 else part[np.newaxis] for part in parts]
        parts.append(np.ones(len(parts[0])) if weights is None else _arrays.numeric("weights", weights))
        if parts[2].shape != parts[0].shape[:1]:
            raise ValueError(f"weights has the shape {parts[2].shape}, but there are {len(parts[0])} helicities")
        if any(part.dtype.kind == "c" for part in parts):
            raise ValueError("re, im and weights must be arrays of real numbers")
        results = np.empty((*each, shape[-1]), entry)
        self._native.split((*(np.require(part, entry, ["C", "A"]) for part in parts), results))
        return results

    def operator(self) -> Any:
        """C as a `scipy.sparse.linalg.LinearOperator`."""
        return _arrays.linear_operator(self._size, self.apply, self.apply)

    def __repr__(self) -> str:
        options = "".join(f", {name}={value!r}" for name, value in self._options.items() if value is not None)
        return f"ColorSum({self._basis!r}{options})"

    def __getstate__(self) -> dict[str, Any]:
        return {"basis": self._basis, **self._options}

    def __setstate__(self, state: dict[str, Any]) -> None:
        ColorSum.__init__(self, **state)


def read_amplitudes(path: File, basis: Basis) -> Complexes:
    """The amplitudes in a CSV, text or .npy file, as `colorfull sum` reads them, in the shape (rows, vectors)."""
    return _core.read_amplitudes(_arguments.path(path), checked(basis)._native)
