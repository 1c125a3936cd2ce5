"""Chains of multiplets, and their 6j symbols."""

import operator
from collections.abc import Sequence
from typing import Literal, NamedTuple, SupportsIndex, overload

from . import _arguments, _core
from ._arrays import Reals
from ._polynomial import Polynomial

Labels = tuple[int, ...]
PartonKind = Literal["quark", "antiquark", "gluon"]


class Chains(Sequence[list[str]]):
    """The chains of a multiplet basis, each made when it is asked for."""

    def __init__(self, native: _core.Basis) -> None:
        self._native = native

    def __len__(self) -> int:
        return self._native.size()

    @overload
    def __getitem__(self, key: SupportsIndex) -> list[str]: ...
    @overload
    def __getitem__(self, key: slice) -> list[list[str]]: ...
    def __getitem__(self, key: SupportsIndex | slice) -> list[str] | list[list[str]]:
        if isinstance(key, slice):
            return [self._native.chain(place) for place in range(len(self))[key]]
        if not -len(self) <= operator.index(key) < len(self):
            raise IndexError(f"there is no vector {key} among {len(self)}")
        return self._native.chain(operator.index(key) % len(self))

    def __repr__(self) -> str:
        return f"<{len(self)} chains of multiplets>"


class YoungDiagram(NamedTuple):
    """A representation for any Nc: the rows in a diagram of quarks and in one of antiquarks. A gluon has (1,) and (1,).

    It exists, with this dimension and Casimir, where Nc is at least the number of rows in both.
    """

    quarks: tuple[int, ...]
    antiquarks: tuple[int, ...]
    dimension: Polynomial
    casimir: Polynomial


class SixJ(NamedTuple):
    """The orthogonal `matrix` by which two neighbouring partons change places in a chain of multiplets.

    It takes the components of the `columns` to those of the `rows`. Each of these is the Dynkin labels of the
    representation between the two partons, and the copy that each of the two takes.
    """

    columns: list[tuple[Labels, int, int]]
    rows: list[tuple[Labels, int, int]]
    matrix: Reals


def six_j(before: Sequence[int], first: PartonKind, second: PartonKind) -> dict[Labels, SixJ]:
    """The 6j block for each representation that two partons lead to from `before`, by their Nc - 1 Dynkin labels.

    >>> six_j((1, 0), "quark", "quark")[1, 1].matrix.round(3)
    array([[ 0.5  ,  0.866],
           [ 0.866, -0.5  ]])
    """
    if isinstance(before, str) or not hasattr(before, "__iter__"):
        raise ValueError(f"before must be a list of Dynkin labels, such as (1, 1), but is {before!r:.60}")
    labels = [_arguments.integer("each Dynkin label", label, 0) for label in before]
    kinds = (_arguments.text("each parton", kind).decode() for kind in (first, second))

    def middles(listed: list[tuple[list[int], int, int]]) -> list[tuple[Labels, int, int]]:
        return [(tuple(own), one, other) for own, one, other in listed]

    blocks = _core.six_j(labels, *kinds)
    return {tuple(after): SixJ(middles(columns), middles(rows), matrix) for after, columns, rows, matrix in blocks}
