"""Exact polynomials in Nc and TR, alone and in matrices."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _core
from ._arguments import HALF, Number

Value = Fraction | float | complex

# A notebook shows this many rows and columns of a matrix.
_SHOWN = 12


def number_of(value: _core.Polynomial) -> Value:
    if fraction := value.fraction():
        return Fraction(int(fraction[0], 16), int(fraction[1], 16))
    number = value.number()
    return number if number.imag else number.real


class Polynomial:
    """An exact polynomial in Nc, TR and CF, which may have negative powers.

    >>> Polynomial("TR*(Nc^2 - 1)/Nc").value()
    Fraction(4, 3)
    """

    def __init__(self, text: str) -> None:
        self._native = _core.Polynomial(_arguments.text("a polynomial", text).decode())

    @classmethod
    def _of(cls, core: _core.Polynomial) -> "Polynomial":
        polynomial = cls.__new__(cls)
        polynomial._native = core
        return polynomial

    def value(self, nc: Number = 3, tr: Number = HALF) -> Value:
        """A Fraction, or a complex if it is not real, or a float if it has a square root or a rounded decimal."""
        return number_of(self._native.at(_arguments.group(nc, tr)))

    def latex(self) -> str:
        """LaTeX for maths mode."""
        return self._native.latex(False)

    def to_sympy(self) -> Any:
        """A SymPy expression in the plain symbols Nc, TR and CF."""
        import sympy

        return sympy.sympify(str(self), locals={name: sympy.Symbol(name) for name in ("Nc", "TR", "CF")})

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def __str__(self) -> str:
        return self._native.text()

    def __repr__(self) -> str:
        return str(self)

    def __eq__(self, other: object) -> bool:
        return str(self) == str(other) if isinstance(other, Polynomial) else NotImplemented

    def __hash__(self) -> int:
        return hash(str(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return Polynomial, (str(self),)


class SymbolicMatrix:
    """A matrix of polynomials. It is indexed as an array is, and `numpy.asarray` makes it one.

    >>> matrix = Basis.trace(quarks=2).matrix(symbolic=True)
    >>> matrix[0, 0], matrix.shape
    (Nc^2, (2, 2))
    """

    def __init__(self, entries: NDArray[np.object_]) -> None:
        self._entries = entries
        self._entries.flags.writeable = False

    @property
    def shape(self) -> tuple[int, ...]:
        """The numbers of rows and of columns."""
        return self._entries.shape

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
        return self._entries[key]

    def __iter__(self) -> Iterator[NDArray[np.object_]]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __repr__(self) -> str:
        return np.array2string(self._entries, separator=", ", max_line_width=120)

    def __reduce__(self) -> tuple[Any, ...]:
        return SymbolicMatrix, (self._entries,)
