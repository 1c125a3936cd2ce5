"""Checks plain arguments, and puts them in the form that the compiled module takes."""

import numbers
import operator
import os
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import SupportsIndex

from . import _core

Number = int | float | Fraction | str
File = str | os.PathLike[str]
Symbols = str | Iterable[str]

HALF = Fraction(1, 2)
_LARGEST = 2**31 - 1


def integer(name: str, value: SupportsIndex, least: int = -_LARGEST, most: int = _LARGEST) -> int:
    try:
        whole = operator.index(value)
    except TypeError:
        raise ValueError(f"{name} must be an integer, but is {value!r:.60}") from None
    if not least <= whole <= most:
        raise ValueError(f"{name} must be from {least} to {most}, but is {whole}")
    return whole


def count(name: str, value: SupportsIndex) -> int:
    return integer(name, value, least=0)


def partons(name: str, values: object) -> list[int]:
    if not hasattr(values, "__iter__"):
        raise ValueError(f"{name} must be a list of parton numbers, but is {values!r:.60}")
    return [integer(f"each parton in {name}", value) for value in values]


def text(name: str, value: object) -> bytes:
    if not isinstance(value, str):
        raise ValueError(f"{name} must be a string, but is {value!r:.60}")
    return value.encode()


def word(name: str, value: object) -> str | None:
    return None if value is None else text(name, value).decode()


def path(value: object) -> str:
    if not isinstance(value, str | os.PathLike):
        raise ValueError(f"a file needs a name or a path, but there is {value!r:.60}")
    return os.fsdecode(value)


def expression(value: object) -> bytes:
    return Path(value).read_bytes() if isinstance(value, os.PathLike) else text("an expression", value)


def symbols(names: Symbols | None) -> tuple[str, ...]:
    if isinstance(names, str):
        return tuple(names.replace(",", " ").split())
    if names is not None and not isinstance(names, Iterable):
        raise ValueError(f"symbols must be names, such as 'nf,g' or ['nf', 'g'], but is {names!r:.60}")
    return tuple(text("each symbol", name).decode() for name in names or ())


def reading(
    notation: str | None, names: Symbols | None, casimirs: bool = False, name: str | None = None
) -> _core.Reading:
    plain, named = (
        _core.Reading(word("notation", notation), list(symbols(names))),
        _core.Gauge(word("group", name), None),
    )
    if casimirs:
        return plain.with_group(_core.Gauge(None, None))
    return plain if name is None else plain.with_group(named)


def gauge(name: str | None, nc: Number | None) -> _core.Gauge:
    """The group in which a value is wanted. Without a name, it is SU(nc)."""
    if name is None and nc is None:
        raise ValueError("an answer in Casimirs has a value only in a group: give one, such as group='SO(7)' or nc=3")
    return _core.Gauge(word("group", name), None if nc is None else str(nc))


def group(nc: Number, tr: Number) -> _core.Group:
    """A float counts as the decimal that Python prints for it, so that 0.1 is a tenth."""
    for name, value in ("nc", nc), ("tr", tr):
        if not isinstance(value, numbers.Real | str):
            raise ValueError(f"{name} must be a real number, or a string such as '1/2', but is {value!r:.60}")
    return _core.Group(str(nc), str(tr))


def limit(leading: bool, full_cf: bool, nc_orders: int | None) -> _core.Limit:
    if full_cf and not leading:
        raise ValueError("full_cf goes with leading")
    if leading and nc_orders is not None:
        raise ValueError("give leading or nc_orders, but not both")
    return _core.Limit(bool(leading), bool(full_cf), 0 if nc_orders is None else integer("nc_orders", nc_orders, 1))
