"""Checks plain arguments, and puts them in the form that the compiled module takes."""

import gzip
import numbers
import operator
import os
from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path
from typing import SupportsIndex

from . import _core

Number = int | float | Fraction | str
File = str | os.PathLike[str]
Symbols = str | Iterable[str]
Definitions = File | Iterable[File] | Mapping[str, str]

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
    if not isinstance(value, os.PathLike):
        return text("an expression", value)
    content = Path(value).read_bytes()
    return gzip.decompress(content) if Path(value).suffix.lower() == ".gz" else content


def expressions(value: object) -> bytes:
    """The text of many expressions. Each string of a list gets one line."""
    if isinstance(value, str | os.PathLike) or not isinstance(value, Iterable):
        return expression(value)
    lines = [b" ".join(text("each expression", line).split()) for line in value]
    if any(not line or b"# " in line for line in lines):
        raise ValueError("each string of a list must be an expression, without comments")
    return b"\n".join(lines)


def definitions(given: Definitions | None) -> tuple[bytes, ...]:
    if isinstance(given, Mapping):
        return tuple(f"{name}={meaning}".encode() for name, meaning in given.items())
    if isinstance(given, str | os.PathLike) or not isinstance(given, Iterable | None):
        return (expression(given),)
    return tuple(map(expression, given or ()))


def symbols(names: Symbols | None) -> tuple[str, ...]:
    if isinstance(names, str):
        return tuple(names.replace(",", " ").split())
    if names is not None and not isinstance(names, Iterable):
        raise ValueError(f"symbols must be names, such as 'nf,g' or ['nf', 'g'], but is {names!r:.60}")
    return tuple(text("each symbol", name).decode() for name in names or ())


def reading(
    notation: str | None,
    names: Symbols | None,
    tr: Number | None = None,
    is_from_old_pickle: bool = False,
    carry: bool = False,
    defined: tuple[bytes, ...] = (),
) -> _core.Reading:
    named = word("notation", notation)
    return _core.Reading(named, list(symbols(names)), values(None, tr), is_from_old_pickle, bool(carry), defined)


def number(name: str, value: Number | None) -> str | None:
    """A float counts as the decimal that Python prints for it, so that 0.1 is a tenth."""
    if value is None:
        return None
    if not isinstance(value, numbers.Real | str):
        raise ValueError(f"{name} must be a real number, or a string such as '1/2', but is {value!r:.60}")
    return str(value)


def values(nc: Number | None, tr: Number | None, group: str | None = None) -> _core.Values:
    return _core.Values(number("nc", nc), number("tr", tr), word("group", group))


def limit(leading: bool = False, full_cf: bool = False, nc_orders: int | None = None) -> _core.Limit:
    return _core.Limit(bool(leading), bool(full_cf), None if nc_orders is None else count("nc_orders", nc_orders))


def rows(some: range | slice | None) -> tuple[int, int] | None:
    if some is None:
        return None
    if not isinstance(some, range | slice) or some.step not in (None, 1):
        raise ValueError(f"rows must be a range or a slice with a step of 1, but is {some!r:.60}")
    ends = some.start or 0, 2**63 if some.stop is None else some.stop
    start, stop = (integer("each end of rows", end, 0, 2**63) for end in ends)
    return start, stop
