"""Arrays of exact numbers, whose matrix arithmetic is done by the library."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._polynomial import core_of, number_of

Objects = NDArray[np.object_]


class _Rounded(complex):
    """A complex entry that remembers its exact value."""

    native: _core.Polynomial

    def __reduce__(self) -> tuple[Any, ...]:
        return complex, (self.real, self.imag)


def entry_of(value: _core.Polynomial) -> Any:
    entry = number_of(value)
    if isinstance(entry, complex):
        entry = _Rounded(entry)
        entry.native = value
    return entry


def exact_core_of(entry: object) -> _core.Polynomial | None:
    return entry.native if isinstance(entry, _Rounded) else core_of(entry)


def _unless_float(entry: object) -> _core.Polynomial | None:
    """A plain float makes the result a float, as it does for a Fraction, so it is left to NumPy."""
    return None if isinstance(entry, float | complex) and not isinstance(entry, _Rounded) else exact_core_of(entry)


def native_of(entries: object, convert: Callable[[object], _core.Polynomial | None]) -> _core.Matrix | None:
    """None unless it is a two-dimensional array, and each entry can be converted."""
    if not isinstance(entries, np.ndarray) or entries.ndim != 2:
        return None
    return _core.Matrix.of(np.ascontiguousarray(entries, object), convert)


def entries_of(matrix: _core.Matrix, convert: Callable[[_core.Polynomial], Any]) -> Objects:
    distinct, places = matrix.entries()
    values = np.array([convert(value) for value in distinct], object)
    entries = np.full(matrix.shape(), values[0], object)
    entries[places[:, 0], places[:, 1]] = values[places[:, 2]]
    return entries


class _Comparison(np.ndarray[Any, Any]):
    """The entries that are equal. It is true if all are."""

    def __bool__(self) -> bool:
        return bool(np.asarray(self).all())

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if array.ndim == 0 else np.asarray(array)

    def __repr__(self) -> str:
        return repr(np.asarray(self))


class _Difference(_Comparison):
    """The entries that differ. It is true if any does."""

    def __bool__(self) -> bool:
        return bool(np.asarray(self).any())


class ExactArray(np.ndarray[Any, Any]):
    """An array of Fractions, with quick +, - and @ between matrices. `a == b` is true if all their entries are equal."""

    def _natives(self, other: object) -> tuple[_core.Matrix | None, _core.Matrix | None]:
        is_exact = isinstance(other, np.ndarray) and other.dtype.kind in "Oiu"
        right = native_of(other, _unless_float) if is_exact else None
        return right and native_of(self, _unless_float), right

    def _with(self, method: str, other: object) -> "ExactArray | None":
        left, right = self._natives(other)
        if left is None or right is None or (method != "times" and left.shape() != right.shape()):
            return None
        return entries_of(getattr(left, method)(right), entry_of).view(ExactArray)

    def __add__(self, other: Any) -> Any:
        total = self._with("plus", other)
        return super().__add__(other) if total is None else total

    def __sub__(self, other: Any) -> Any:
        difference = self._with("minus", other)
        return super().__sub__(other) if difference is None else difference

    def __matmul__(self, other: Any) -> Any:
        product = self._with("times", other)
        return super().__matmul__(other) if product is None else product

    def __mul__(self, other: Any) -> Any:
        factor = _unless_float(other)
        matrix = None if factor is None else native_of(self, _unless_float)
        if factor is None or matrix is None:
            return super().__mul__(other)
        return entries_of(matrix.scaled(factor), entry_of).view(ExactArray)

    __rmul__ = __mul__

    def __neg__(self) -> Any:
        return self * -1

    def _equal_entries(self, other: Any) -> Any:
        left, right = self._natives(other)
        if left is None or right is None or left.shape() != right.shape():
            return np.asarray(self) == other
        equal, places = np.ones(self.shape, bool), left.minus(right).entries()[1]
        equal[places[:, 0], places[:, 1]] = False
        return equal

    def __eq__(self, other: object) -> Any:
        equal = self._equal_entries(other)
        return equal.view(_Comparison) if isinstance(equal, np.ndarray) else equal

    def __ne__(self, other: object) -> Any:
        equal = self._equal_entries(other)
        return (~equal).view(_Difference) if isinstance(equal, np.ndarray) else not equal

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        if array.ndim == 0:
            return array[()]
        return array.view(ExactArray if array.dtype == object else np.ndarray)

    def __repr__(self) -> str:
        return repr(np.asarray(self))
