"""Matrices of polynomials."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._fractions import entries_of, exact_core_of, native_of
from ._polynomial import Operand, Polynomial, core_of

# A notebook shows this many rows and columns of a matrix.
_SHOWN = 12


class SymbolicMatrix:
    """A matrix of polynomials. It is indexed as an array is, and `numpy.asarray` makes it one.

    >>> matrix = Basis.trace(quarks=2).matrix(symbolic=True)
    >>> matrix[0, 0], matrix.shape
    (Nc^2, (2, 2))
    >>> (matrix @ matrix - 2 * matrix)[0, 1]
    2*Nc*(Nc^2 - 1)

    It has +, - and @ with its like and with arrays of numbers, and multiples by numbers and polynomials. Two are equal if
    all their entries are.
    """

    # NumPy then leaves its operators to this class.
    __array_priority__ = 100

    def __init__(self, entries: NDArray[np.object_]) -> None:
        self._entries = entries
        self._entries.flags.writeable = False

    @classmethod
    def _of(cls, native: _core.Matrix) -> "SymbolicMatrix":
        matrix = cls.__new__(cls)
        matrix._native = native
        return matrix

    # A matrix is made in one of these two forms, and gets the other when it is needed.
    @cached_property
    def _entries(self) -> NDArray[np.object_]:
        entries = entries_of(self._native, Polynomial._of)
        entries.flags.writeable = False
        return entries

    @cached_property
    def _native(self) -> _core.Matrix:
        native = native_of(self._entries, exact_core_of)
        if native is None:
            raise ValueError("a SymbolicMatrix must be a table of polynomials")
        return native

    @property
    def shape(self) -> tuple[int, ...]:
        """The numbers of rows and of columns."""
        return self._entries.shape if "_entries" in vars(self) else self._native.shape()

    def _with(self, method: str, other: object, is_reflected: bool = False) -> "SymbolicMatrix":
        operand = _operand(other)
        if operand is None:
            return NotImplemented  # type: ignore[no-any-return]
        left, right = (operand, self._native) if is_reflected else (self._native, operand)
        return self._of(getattr(left, method)(right))

    def __add__(self, other: object) -> "SymbolicMatrix":
        # `sum` starts from 0.
        return self if isinstance(other, int) and other == 0 else self._with("plus", other)

    def __sub__(self, other: object) -> "SymbolicMatrix":
        return self._with("minus", other)

    def __rsub__(self, other: object) -> "SymbolicMatrix":
        return self._with("minus", other, True)

    def __matmul__(self, other: object) -> Any:
        if isinstance(other, np.ndarray | list) and np.ndim(other) == 1:
            return self._with("times", np.asarray(other, object)[:, None])[:, 0]
        return self._with("times", other)

    def __rmatmul__(self, other: object) -> Any:
        if isinstance(other, np.ndarray | list) and np.ndim(other) == 1:
            return self._with("times", np.asarray(other, object)[None], True)[0]
        return self._with("times", other, True)

    def __mul__(self, factor: Operand) -> "SymbolicMatrix":
        core = core_of(factor)
        return NotImplemented if core is None else self._of(self._native.scaled(core))

    def __truediv__(self, divisor: Operand) -> "SymbolicMatrix":
        core = core_of(divisor)
        return NotImplemented if core is None else self * Polynomial._of(core) ** -1

    def __neg__(self) -> "SymbolicMatrix":
        return self * -1

    __radd__ = __add__
    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        operand = _operand(other)
        return NotImplemented if operand is None else self._native.equals(operand)

    def __hash__(self) -> int:
        return hash(self.shape)

    def to_sympy(self) -> Any:
        """A SymPy Matrix in the plain symbols Nc, TR and CF."""
        import sympy

        distinct: dict[int, Any] = {id(entry): entry for entry in self._entries.flat}
        converted = {key: entry.to_sympy() for key, entry in distinct.items()}
        return sympy.Matrix(*self.shape, [converted[id(entry)] for entry in self._entries.flat])

    def latex(self) -> str:
        """LaTeX for maths mode."""
        return self._latex(max(self.shape))

    def _latex(self, shown: int) -> str:
        more = [r"\cdots"] * (self.shape[1] > shown)
        rows = [[entry.latex() for entry in row] + more for row in self._entries[:shown, :shown]]
        rows += [[r"\vdots"]] * (self.shape[0] > shown)
        return r"\begin{pmatrix} " + r" \\ ".join(map(" & ".join, rows)) + r" \end{pmatrix}"

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def _repr_latex_(self) -> str:
        return f"${self._latex(_SHOWN)}$"

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self._entries, dtype) if copy else np.asarray(self._entries, dtype)

    def __getitem__(self, key: Any) -> Any:
        is_place = isinstance(key, tuple) and len(key) == 2 and all(type(at) is int and at >= 0 for at in key)
        entry = self._native.get(*key) if is_place and "_entries" not in vars(self) else None
        return self._entries[key] if entry is None else Polynomial._of(entry)

    def __iter__(self) -> Iterator[NDArray[np.object_]]:
        return iter(self._entries)

    def __len__(self) -> int:
        return self.shape[0]

    def __repr__(self) -> str:
        return np.array2string(self._entries, separator=", ", max_line_width=120)

    def __reduce__(self) -> tuple[Any, ...]:
        return SymbolicMatrix, (self._entries,)


def _operand(other: object) -> _core.Matrix | None:
    if isinstance(other, SymbolicMatrix):
        return other._native
    return native_of(np.array(other, object) if isinstance(other, list) else other, exact_core_of)
