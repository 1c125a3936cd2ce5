"""Matrices of polynomials."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

# A notebook shows this many rows and columns of a matrix.
_SHOWN = 12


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
