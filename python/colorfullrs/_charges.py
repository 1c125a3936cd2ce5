"""Colour charges as operators on states and on density matrices."""

import numbers
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _arrays, _core
from ._arguments import HALF, Definitions, File, Number
from ._arrays import Complexes, Reals
from ._basis import Basis, checked


class ColorCharges:
    """The charges Ti on states in `Basis.trace(quarks, gluons)` or in a multiplet basis. They add up to zero.

    >>> charges = ColorCharges(quarks=1, gluons=0)
    >>> charges.dipoles([3], [[0, 1], [1, 0]]).round(6)
    array([-4.+0.j])

    A state has the shape (..., vectors), and its leading axes are kept. Parton i has the place i - 1 in an array.
    """

    def __init__(self, quarks: int = 0, gluons: int = 0, *, nc: Number = 3, tr: Number = HALF) -> None:
        self._set(Basis.trace(quarks, gluons), nc, tr)

    @classmethod
    def of(cls, basis: Basis, *, nc: Number | None = None, tr: Number | None = None) -> "ColorCharges":
        """The charges in a multiplet basis, or in a trace basis to all orders.

        `emit` and `split` then give states in the same kind of basis. Multiplets keep their coupling order: an emitted
        gluon is coupled last, and a new pair takes its gluon's place. The order 1, 2, 3, … stays 1, 2, 3, ….
        """
        charges = cls.__new__(cls)
        charges._set(checked(basis), nc, tr)
        return charges

    def _set(self, basis: Basis, nc: Number | None, tr: Number | None) -> None:
        self._native = _core.Charges(basis._native, _arguments.values(nc, tr))
        self._basis, self._options = basis, {"nc": nc, "tr": tr}

    @property
    def basis(self) -> Basis:
        """The basis that the states are given in."""
        return self._basis

    @property
    def partons(self) -> int:
        """The number of partons."""
        return self._native.partons()

    def dipoles(self, v: ArrayLike, c: ArrayLike) -> Complexes:
        """The sum over i < j of c[..., i - 1, j - 1] Ti·Tj v. c is upper triangular or symmetric, with a diagonal of 0.

        One c may serve all states. Otherwise its leading axes go with those of v, by NumPy's broadcasting.
        """
        return self._many(self._native.dipoles, v, c)

    def evolve(self, v: ArrayLike, c: ArrayLike) -> Complexes:
        """The exponential of the operator of `dipoles`, on v."""
        return self._many(self._native.evolve, v, c)

    def _many(self, call: Callable[[Complexes, Complexes, Complexes], None], v: ArrayLike, c: ArrayLike) -> Complexes:
        states, pairs, square = self._states(v), _arrays.numeric("c", c), (self.partons,) * 2
        if pairs.shape[-2:] != square:
            raise ValueError(f"c must have the shape {square}, or end in it, but has {pairs.shape}")
        if pairs.ndim > 2 and pairs.shape[:-2] != states.shape[:-1]:
            try:
                events = np.broadcast_shapes(states.shape[:-1], pairs.shape[:-2])
            except ValueError:
                raise ValueError(
                    f"c has the shape {pairs.shape}, which does not go with {states.shape} for v"
                ) from None
            states, pairs = np.broadcast_to(states, (*events, self._size)), np.broadcast_to(pairs, events + square)
        results = np.empty(states.shape, np.complex128)
        call(_arrays.packed(states).ravel(), _arrays.packed(pairs).ravel(), results.ravel())
        return results

    def apply(self, text: File, v: ArrayLike, *, define: Definitions | None = None) -> Complexes:
        """An operator, as `Basis.operator` reads it, on v. No matrix is made.

        >>> ColorCharges(quarks=1, gluons=1).apply("(T1+T2)^2", [1]).round(6)
        array([3.+0.j])
        """
        reading = _arguments.reading(None, None, self._options["tr"], False, False, _arguments.definitions(define))
        image = partial(self._native.apply, _core.Operator(_arguments.expression(text), reading))
        return _arrays.one_by_one(image, self._states(v), np.complex128, self._size)

    def emit(self, v: ArrayLike, w: ArrayLike) -> Complexes:
        """The sum of w[i - 1] Ti v, in the basis with one more gluon. The new gluon is the last parton."""
        weights, size = _arrays.shaped("w", w, self.partons), self._native.size_after(None)
        return _arrays.one_by_one(lambda v: self._native.emit(v, weights), self._states(v), np.complex128, size)

    def split(self, v: ArrayLike, gluon: int) -> Complexes:
        """The state after the gluon with this parton number has split. The new pair follows the last quark or antiquark."""
        parton = _arguments.integer("gluon", gluon)
        size = self._native.size_after(parton)
        return _arrays.one_by_one(lambda v: self._native.split(v, parton), self._states(v), np.complex128, size)

    def double_correlators(self, v: ArrayLike) -> Reals:
        """⟨v|{Ti·Tj, Tk·Tl}|v⟩ at [..., i - 1, j - 1, k - 1, l - 1]."""
        return _arrays.one_by_one(self._native.double_correlators, self._states(v), np.float64, *[self.partons] * 4)

    def triple_correlators(self, v: ArrayLike) -> Reals:
        """⟨v|f^abc Ti^a Tj^b Tk^c|v⟩ at [..., i - 1, j - 1, k - 1]. It is 0 unless the three partons differ."""
        return _arrays.one_by_one(self._native.triple_correlators, self._states(v), np.float64, *[self.partons] * 3)

    def dipole_operator(self, c: ArrayLike) -> Any:
        """`dipoles` as a `scipy.sparse.linalg.LinearOperator`. Its adjoint is the conjugate transpose of its matrix."""
        return self._operator("dipoles", c)

    def evolution_operator(self, c: ArrayLike) -> Any:
        """`evolve` as a `scipy.sparse.linalg.LinearOperator`, with an adjoint as for `dipole_operator`."""
        return self._operator("evolve", c)

    def _operator(self, method: str, c: ArrayLike) -> Any:
        pairs = self._pairs(c).copy()
        both = (partial(self._call, name, pairs) for name in (method, f"adjoint_{method}"))
        return _arrays.linear_operator(self._size, *both)

    def _call(self, method: str, pairs: Complexes, v: Complexes) -> Complexes:
        image: Complexes = (
            getattr(self._native, method)(v, pairs) if "adjoint" in method else getattr(self, method)(v, pairs)
        )
        return image

    @property
    def _size(self) -> int:
        return len(self._basis)

    def _states(self, v: ArrayLike) -> Complexes:
        return _arrays.states("the state", v, self._size)

    def _pairs(self, c: ArrayLike) -> Complexes:
        return _arrays.shaped("c", c, self.partons, self.partons)

    def __repr__(self) -> str:
        options = "".join(f", {name}={value!r}" for name, value in self._options.items() if value is not None)
        return f"ColorCharges.of({self._basis!r}{options})"

    def __getstate__(self) -> dict[str, Any]:
        return {"basis": self._basis, **self._options}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "basis" in state:
            self._set(**state)
        else:
            # The pickles of version 0.1 have the counts of a trace basis.
            ColorCharges.__init__(self, **state)


class DensityMatrix:
    """The colour density matrix ρ of a parton shower. It starts as the sum of v v† over some amplitudes.

    >>> rho = DensityMatrix(ColorCharges(quarks=1), [1])
    >>> round(rho.emit([[0, -1], [-1, 0]]).trace(), 6)
    8.0

    Each step gives a new matrix, and the work is done when `trace` or `correlators` asks for it. Matrices of the same
    partons have sums and differences, and complex multiples.
    """

    # NumPy's numbers then leave their operators to this class.
    __array_ufunc__ = None

    def __init__(self, charges: ColorCharges, amplitudes: ArrayLike) -> None:
        if not isinstance(charges, ColorCharges):
            raise ValueError(f"ColorCharges are needed, but there is {charges!r:.60}")
        rows = np.array(charges._states(amplitudes), np.complex128, order="C").reshape(-1, charges._size)
        self._native = _core.Density(charges._native, rows)
        self._start = (charges, rows)
        self._steps: tuple[tuple[Any, ...], ...] = ()

    @property
    def basis(self) -> Basis:
        """The basis of the present partons, of the kind that the amplitudes were given in."""
        charges, codes = self._start[0], self._native.codes()
        (method, arguments), counts = charges.basis._recipe, (codes.count(3), codes.count(8))
        partons: dict[str, Any] = {"partons": codes}
        if codes == [3, -3] * counts[0] + [8] * counts[1]:
            partons = {"quarks": counts[0], "gluons": counts[1]}
        if charges.basis._native.coupling_order() is None:
            return Basis.trace(**partons)
        nc, tr = (arguments[2]["nc"], arguments[2]["tr"]) if method == "_listed" else arguments[-2:]
        return Basis.multiplet(nc=nc, tr=tr, **partons) if self._steps else charges.basis

    @property
    def partons(self) -> int:
        """The present number of partons."""
        return len(self._native.codes())

    def emit(self, weights: ArrayLike) -> "DensityMatrix":
        """The sum over all i and k of weights[i - 1, k - 1] Ti ρ Tk†. The new gluon is the last parton."""
        return self._after("emit", self._pairs("weights", weights))

    def split(self, gluon: int, weight: complex = 1) -> "DensityMatrix":
        """weight S ρ S†, where S is `ColorCharges.split`."""
        return self._after("split", _arguments.integer("gluon", gluon), complex(_arrays.shaped("weight", weight)))

    def evolve(self, c: ArrayLike) -> "DensityMatrix":
        """exp(G) ρ exp(G)†, where G is the operator of `ColorCharges.dipoles`."""
        return self._after("evolve", self._pairs("c", c))

    def left(self, c: ArrayLike) -> "DensityMatrix":
        """G ρ."""
        return self._after("left", self._pairs("c", c))

    def right(self, c: ArrayLike) -> "DensityMatrix":
        """ρ G†."""
        return self._after("right", self._pairs("c", c))

    def _pairs(self, name: str, values: ArrayLike) -> Complexes:
        return _arrays.shaped(name, values, self.partons, self.partons).copy()

    def __add__(self, other: "DensityMatrix | int") -> "DensityMatrix":
        # `sum` starts from 0.
        if isinstance(other, int) and other == 0:
            return self
        return self._after("add", other) if isinstance(other, DensityMatrix) else NotImplemented

    def __sub__(self, other: "DensityMatrix") -> "DensityMatrix":
        return self + -other if isinstance(other, DensityMatrix) else NotImplemented

    def __mul__(self, factor: complex) -> "DensityMatrix":
        if not isinstance(factor, numbers.Complex):
            return NotImplemented
        return self._after("scale", complex(factor))

    def __truediv__(self, divisor: complex) -> "DensityMatrix":
        return self * (1 / divisor)

    def __neg__(self) -> "DensityMatrix":
        return self * -1

    __radd__ = __add__
    __rmul__ = __mul__

    def renumber(self, numbers: Sequence[int]) -> "DensityMatrix":
        """Parton i gets the number numbers[i - 1], which must be that of a parton of the same kind."""
        return self._after("renumber", _arguments.partons("numbers", numbers))

    def trace(self) -> float:
        """The real part of tr(Cρ). For one amplitude it is the square."""
        return self._native.trace()

    def correlators(self) -> Reals:
        """The real part of tr(C Ti·Tj ρ) at [i - 1, j - 1]. It is not divided by the trace."""
        return self._native.correlators()

    def _after(self, method: str, *arguments: Any) -> "DensityMatrix":
        after = DensityMatrix.__new__(DensityMatrix)
        natives = (argument._native if isinstance(argument, DensityMatrix) else argument for argument in arguments)
        after._native, after._start = getattr(self._native, method)(*natives), self._start
        after._steps = (*self._steps, (method, *arguments))
        return after

    def __repr__(self) -> str:
        return f"<DensityMatrix in {self.basis!r}>"

    def __getstate__(self) -> dict[str, Any]:
        return {"start": self._start, "steps": self._steps}

    def __setstate__(self, state: dict[str, Any]) -> None:
        matrix = DensityMatrix(*state["start"])
        for step in state["steps"]:
            matrix = matrix._after(*step)
        vars(self).update(vars(matrix))
