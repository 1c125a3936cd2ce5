"""Bases, and their matrices."""

import operator as operators
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, Literal, SupportsIndex, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _arrays, _core
from ._arguments import HALF, Definitions, File, Number, Symbols
from ._arrays import Complexes, Reals
from ._fractions import ExactArray, entry_of
from ._matrix import SymbolicMatrix
from ._multiplets import Chains, YoungDiagram
from ._polynomial import Polynomial, number_of

Kind = Literal["multiplet"]
Outside = Literal["refuse", "drop", "project"]


class Basis:
    """A list of colour structures with the same partons. Make one with `Basis.trace` or another class method.

    >>> basis = Basis.trace(quarks=1, gluons=2)
    >>> len(basis), basis[0]
    (3, '[{1,3,4,2}]')

    In the standard bases the quarks are partons 1, 3, …, the antiquarks 2, 4, …, and the gluons follow. The vectors
    are made only when they are asked for, so such a basis may have billions.
    """

    _native: _core.Basis
    _recipe: tuple[str, tuple[Any, ...]]
    # The last one that has led here, with what it was made for.
    _conversion: tuple[tuple[Any, ...], _core.Conversion] | None = None

    def __init__(self) -> None:
        raise ValueError("make a Basis with Basis.trace, tree_gluon, adjoint, multiplet, orthogonal or from_file")

    @classmethod
    def _of(cls, core: _core.Basis, method: str, *arguments: Any) -> "Basis":
        basis = cls.__new__(cls)
        basis._native, basis._recipe = core, (method, arguments)
        return basis

    @classmethod
    def _standard(cls, method: str, quarks: int, gluons: int, partons: Sequence[int] | None, **options: Any) -> "Basis":
        """The options are in the order of the method's own arguments."""
        counts = _arguments.count("quarks", quarks), _arguments.count("gluons", gluons)
        codes = None if partons is None else _arguments.partons("partons", partons)
        if codes is not None and counts != (0, 0):
            raise ValueError("give either partons, or quarks and gluons")
        loops, order, channels = (options.get(name) for name in ("loops", "order", "channels"))
        values = _arguments.values(options.get("nc"), options.get("tr"))
        core = _core.Basis.of(
            method.replace("_", "-"), counts if codes is None else codes, loops, order, channels or [], values
        )
        if codes is not None:
            return cls._of(core, "_listed", method, codes, options)
        return cls._of(core, method, *counts[method in ("tree_gluon", "adjoint") :], *options.values())

    @classmethod
    def _listed(cls, method: str, partons: list[int], options: dict[str, Any]) -> "Basis":
        """The pickles of bases with a list of partons call this."""
        return cls._standard(method, 0, 0, partons, **options)

    @classmethod
    def trace(
        cls, quarks: int = 0, gluons: int = 0, loops: int | None = None, *, partons: Sequence[int] | None = None
    ) -> "Basis":
        """All products of lines through `quarks` quark pairs and the gluons, or only those that `loops` loops need.

        >>> Basis.trace(partons=[8, 8, 3, -3, 1])[0]
        '[{3,1,2,4}]'

        In every kind of basis, `partons` may list them by UFO's codes instead. They are then numbered from 1 as listed.
        """
        loops = None if loops is None else _arguments.count("loops", loops)
        return cls._standard("trace", quarks, gluons, partons, loops=loops)

    @classmethod
    def tree_gluon(cls, gluons: int = 0, *, partons: Sequence[int] | None = None) -> "Basis":
        """Each single trace plus (-1)^gluons times its reverse."""
        return cls._standard("tree_gluon", 0, gluons, partons)

    @classmethod
    def adjoint(cls, gluons: int = 0, *, partons: Sequence[int] | None = None) -> "Basis":
        """The (gluons - 2)! chains of f's between the first gluon and the last."""
        return cls._standard("adjoint", 0, gluons, partons)

    @classmethod
    def multiplet(
        cls,
        quarks: int = 0,
        gluons: int = 0,
        order: Sequence[int] | None = None,
        nc: Number = 3,
        tr: Number = HALF,
        *,
        partons: Sequence[int] | None = None,
    ) -> "Basis":
        """An orthonormal basis for one Nc and TR, whose partons are coupled in the given order, or as 1, 2, 3, …

        Its `partons` may have sextets, decuplets and a baryon number. Without those, its vectors can be written as
        traces for up to 8 quark pairs plus gluons. Nothing else needs them.
        """
        order = None if order is None else _arguments.partons("order", order)
        return cls._standard("multiplet", quarks, gluons, partons, order=order, nc=nc, tr=tr)

    @classmethod
    def orthogonal(
        cls,
        quarks: int = 0,
        gluons: int = 0,
        channels: Iterable[Sequence[int]] | None = None,
        *,
        partons: Sequence[int] | None = None,
    ) -> "Basis":
        """An exact basis that is orthogonal for any Nc, for up to 6 quark pairs plus gluons. It is not normalised.

        >>> Basis.orthogonal(quarks=2, channels=[(1, 2)]).matrix(symbolic=True)
        [[Nc^2, 0],
         [0, Nc^2*(Nc^2 - 1)]]

        Each channel is a set of partons with a definite representation. Channels may nest, but not overlap, and what they
        leave open is coupled in a chain. For a small Nc some vectors vanish, and the others are a basis.
        """
        if channels is not None and not isinstance(channels, Iterable):
            raise ValueError("channels must be a list of sets of partons, such as [(1, 2), (3, 4)]")
        sets = None if channels is None else [_arguments.partons("each channel", channel) for channel in channels]
        return cls._standard("orthogonal", quarks, gluons, partons, channels=sets)

    @classmethod
    def from_strings(
        cls,
        vectors: Iterable[str],
        notation: str | None = None,
        kind: Kind | None = None,
        *,
        symbols: Symbols | None = None,
        tr: Number | None = None,
        define: Definitions | None = None,
        partons: Sequence[int] | None = None,
    ) -> "Basis":
        """One expression for each vector, in a notation that `evaluate` reads. The rest is as in `from_file`.

        >>> Basis.from_strings(["T(1,2)*T(3,4)", "T(a,1,2)*T(a,3,4)"]).matrix()
        array([[9., 0.],
               [0., 2.]])
        """
        if isinstance(vectors, str) or not isinstance(vectors, Iterable):
            raise ValueError("the vectors must be a list of strings")
        # Indenting keeps a vector's own lines from being read as further vectors. FORM's comments must not move.
        texts = [
            re.sub(rb"[\r\n]+(?![\r\n*])", rb"\g<0> ", _arguments.text("each vector", vector)) for vector in vectors
        ]
        if any(re.search(rb"#\s*notation", text) for text in texts):
            raise ValueError("a comment in a vector cannot name the notation: use the argument notation")
        text = b"".join(b"%d %s\n" % numbered for numbered in enumerate(texts))
        return cls._read(text, notation, kind, symbols, tr, False, _arguments.definitions(define), partons)

    @classmethod
    def from_file(
        cls,
        path: File,
        notation: str | None = None,
        kind: Kind | None = None,
        *,
        symbols: Symbols | None = None,
        tr: Number | None = None,
        define: Definitions | None = None,
        partons: Sequence[int] | None = None,
    ) -> "Basis":
        """Reads a file that has a line for each vector, with or without its number. The vectors come back as typed.

        kind="multiplet" says that they are orthogonal. `tr` is the default for every call, and is put into any
        denominator or root that mixes powers of TR. `define` is as in `evaluate`, and `partons` gives lone deltas
        their kinds. A pickle holds the file's content, and not its name.
        """
        return cls._read(
            _arguments.path(path), notation, kind, symbols, tr, False, _arguments.definitions(define), partons
        )

    @classmethod
    def _read(
        cls,
        source: bytes | str,
        notation: str | None,
        kind: str | None,
        symbols: Symbols | None,
        tr: Number | None,
        is_from_old_pickle: bool = False,
        defined: tuple[bytes, ...] = (),
        partons: Sequence[int] | None = None,
    ) -> "Basis":
        names = _arguments.symbols(symbols)
        reading = _arguments.reading(notation, names, tr, is_from_old_pickle, False, defined)
        codes = None if partons is None else _arguments.partons("partons", partons)
        core = _core.Basis.read(source, reading, _arguments.word("kind", kind), codes)
        return cls._of(core, "_read", core.source(), notation, kind, names, tr, is_from_old_pickle, defined, codes)

    @classmethod
    def _from_text(cls, text: bytes, notation: str | None, kind: str | None, symbols: Symbols | None = None) -> "Basis":
        """The pickles of version 0.1 call this."""
        return cls._read(text, notation, kind if kind == "multiplet" else None, symbols, None, True)

    @property
    def multiplets(self) -> Sequence[list[str]] | None:
        """For each vector of `Basis.multiplet`, the representation after each parton. Other bases have None.

        It is a list for up to 8 quark pairs plus gluons. Beyond that, each chain is made when it is asked for.
        """
        if self._native.coupling_order() is None:
            return None
        return list(Chains(self._native)) if self._native.can_be_listed() else Chains(self._native)

    @property
    def partons(self) -> list[int]:
        """UFO's code of each parton, from parton 1 on."""
        return self._native.codes()

    @property
    def channels(self) -> list[dict[tuple[int, ...], YoungDiagram]] | None:
        """For each vector of `Basis.orthogonal`, the representation in each channel. Other bases have None.

        >>> Basis.orthogonal(gluons=4).channels[-1][1, 2].casimir
        4*TR*(Nc + 1)
        """
        if not self._native.has_channels():
            return None
        return [
            {
                tuple(partons): YoungDiagram(
                    tuple(quarks), tuple(antiquarks), Polynomial._of(size), Polynomial._of(casimir)
                )
                for partons, quarks, antiquarks, size, casimir in self._native.channels(place)
            }
            for place in range(len(self))
        ]

    @property
    def signs(self) -> Reals:
        """The sign of each vector of `Basis.multiplet`, next to that which `six_j` gives it."""
        signs = self._native.signs()
        return np.array(signs) if signs else np.broadcast_to(1.0, len(self))

    def convert(
        self,
        v: ArrayLike,
        source: "Basis",
        *,
        nc: Number | None = None,
        tr: Number | None = None,
        outside: Outside | None = None,
        out: Complexes | None = None,
    ) -> Complexes:
        """The components here of states that are given in another basis of the same partons, with the shape (..., vectors).

        >>> Basis.multiplet(quarks=1, gluons=1).convert([1], Basis.trace(quarks=1, gluons=1)).round(6)
        array([2.+0.j])

        The options are those of `decompose`. With `out`, the results go into that C-ordered array of complex128.
        """
        states, key = _arrays.states("the state", v, len(checked(source))), (source, nc, tr, outside)
        known = self._conversion
        if known is None or known[0] != key:
            request = _request(nc, tr, False, False, _arguments.limit(), outside, None)
            known = self._conversion = key, _core.Conversion(source._native, self._native, request)
        shape = (*states.shape[:-1], len(self))
        results = np.empty(shape, np.complex128) if out is None else out
        if results.shape != shape or _arrays.packed(results) is not results or np.may_share_memory(results, states):
            raise ValueError(f"out must be a C-ordered array of complex128 with the shape {shape}, apart from v")
        known[1].write(_arrays.packed(states).ravel(), results.ravel())
        return results

    def spread(self, v: ArrayLike, coupled: int) -> dict[str, float]:
        """How the square of a state in a multiplet basis divides among the representations of the first partons.

        >>> basis = Basis.multiplet(quarks=1, gluons=2)
        >>> {name: round(share, 3) for name, share in basis.spread(basis.decompose("T(3,4,1,2)"), 2).items()}
        {'1 (0,0)': 0.667, '8 (1,1)': 4.667}
        """
        return dict(
            self._native.spread(_arrays.shaped("the state", v, len(self)), _arguments.count("coupled", coupled))
        )

    def index(self, vector: str) -> int:
        """The place of a vector, however it is spaced. A trace basis knows it in any order of its lines."""
        text = _arguments.text("a vector", vector).decode()
        place = self._native.index_of(text)
        if place is None:
            raise ValueError(f"{text:.100} is not a vector of {self!r}")
        return place

    def decompose(
        self,
        expression: File | Iterable[str],
        notation: str | None = None,
        *,
        nc: Number | None = None,
        tr: Number | None = None,
        exact: bool = False,
        symbolic: bool = False,
        symbols: Symbols | None = None,
        outside: Outside | None = None,
        leading: bool = False,
        nc_orders: int | None = None,
        carry: bool = False,
        define: Definitions | None = None,
        each: bool = False,
    ) -> Any:
        """The components of a colour factor whose free indices are the basis's partons.

        >>> Basis.trace(quarks=1, gluons=2).decompose("I*f(3,4,a)*T(a,1,2)")
        array([ 1.+0.j, -1.+0.j,  0.+0.j])

        `exact` gives an array of Fractions, and `symbolic` one of Polynomials. A factor that is no combination of the
        vectors is an error. With outside="project" you get its orthogonal projection. With outside="drop", the
        products of lines that no vector has are left out, as ColorFull does.

        The other options are those of `evaluate`. With `each`, the result is a dict with a row for each expression.
        """
        request = _request(nc, tr, exact, symbolic, _arguments.limit(leading, False, nc_orders), outside, None)
        reading = _arguments.reading(notation, symbols, None, False, carry, _arguments.definitions(define))
        if each:
            is_file = isinstance(expression, os.PathLike)
            text = _arguments.path(expression) if is_file else _arguments.expressions(expression)
            names, rows = self._native.decompose_each(text, reading, request)
            return {name or place: row for place, (name, row) in enumerate(zip(names, _entries(rows, symbolic)))}
        shares = self._native.decompose(_arguments.expression(expression), reading, request)
        if not exact and not symbolic:
            return shares
        convert = Polynomial._of if symbolic else number_of
        components = np.full(len(self), convert(_core.Polynomial("0")), object)
        for place, share in shares:
            components[place] = convert(share)
        return components

    def matrix(
        self,
        *,
        nc: Number | None = None,
        tr: Number | None = None,
        exact: bool = False,
        symbolic: bool = False,
        leading: bool = False,
        full_cf: bool = False,
        nc_orders: int | None = None,
        rows: range | slice | None = None,
        other: "Basis | None" = None,
    ) -> Any:
        """The scalar products ⟨a|b⟩ of all vectors, as an array of floats, or of complex numbers if some are not real.

        >>> Basis.trace(quarks=1, gluons=2, loops=0).matrix(exact=True)[0]
        array([Fraction(16, 3), Fraction(-2, 3)], dtype=object)

        `nc` and `tr` are 3 and 1/2, or those that a multiplet basis was made for. `exact` gives an array of
        Fractions, and `symbolic` a `SymbolicMatrix`. `leading`, `full_cf` and `nc_orders` are as in `evaluate`, and
        count from the highest power in the whole matrix. `rows` takes some adjacent rows of one that is too large.
        With `other`, the columns are for the vectors of that basis, which has the same partons.
        """
        limit = _arguments.limit(leading, full_cf, nc_orders)
        method = partial(self._native.matrix, _native_of(other))
        return _matrix(method, _request(nc, tr, exact, symbolic, limit, None, rows), symbolic)

    def correlator(
        self,
        i: int,
        j: int,
        *,
        nc: Number | None = None,
        tr: Number | None = None,
        exact: bool = False,
        symbolic: bool = False,
        leading: bool = False,
        full_cf: bool = False,
        nc_orders: int | None = None,
        rows: range | slice | None = None,
        other: "Basis | None" = None,
    ) -> Any:
        """⟨a|Ti·Tj|b⟩ for all vectors, with the options of `matrix`. Partons are counted from 1."""
        limit = _arguments.limit(leading, full_cf, nc_orders)
        method = partial(
            self._native.correlator, _arguments.integer("i", i), _arguments.integer("j", j), _native_of(other)
        )
        return _matrix(method, _request(nc, tr, exact, symbolic, limit, None, rows), symbolic)

    def gamma(
        self,
        i: int,
        j: int,
        *,
        nc: Number | None = None,
        tr: Number | None = None,
        exact: bool = False,
        symbolic: bool = False,
        leading: bool = False,
        full_cf: bool = False,
        nc_orders: int | None = None,
        rows: range | slice | None = None,
        outside: Outside | None = None,
    ) -> Any:
        """The soft anomalous dimension matrix, with the options of `matrix`.

        Column k has the components of +Ti·Tj on vector k, or of -Ti·Tj if exactly one of the two partons is a quark. An
        antiquark does not count as a quark. That is ColorFull's sign, so a quark and an antiquark in a singlet get +CF:

        >>> Basis.trace(quarks=1).gamma(1, 2, symbolic=True)
        [[TR*(Nc^2 - 1)/Nc]]

        An exchange that leads out of the basis is an error, unless `outside` is given as in `decompose`.
        """
        limit = _arguments.limit(leading, full_cf, nc_orders)
        method = partial(self._native.gamma, _arguments.integer("i", i), _arguments.integer("j", j))
        return _matrix(method, _request(nc, tr, exact, symbolic, limit, outside, rows), symbolic)

    def operator(
        self,
        text: File,
        notation: str | None = None,
        *,
        products: bool = False,
        nc: Number | None = None,
        tr: Number | None = None,
        exact: bool = False,
        symbolic: bool = False,
        leading: bool = False,
        full_cf: bool = False,
        nc_orders: int | None = None,
        rows: range | slice | None = None,
        outside: Outside | None = None,
        other: "Basis | None" = None,
        symbols: Symbols | None = None,
        define: Definitions | None = None,
    ) -> Any:
        """The matrix of an operator in the colour charges Ti(a), which add up to zero. Factors act from right to left.

        >>> Basis.trace(quarks=2).operator("(T1+T2)^2", symbolic=True)
        [[0, -2*TR],
         [0, 2*TR*Nc]]

        Column k has the components of the image of vector k. With `products`, the entries are ⟨a|O|b⟩ instead. The other
        options are those of `matrix` and `decompose`.
        """
        reading = _arguments.reading(notation, symbols, tr, False, False, _arguments.definitions(define))
        parsed, limit = (
            _core.Operator(_arguments.expression(text), reading),
            _arguments.limit(leading, full_cf, nc_orders),
        )
        if other is not None and not products:
            raise ValueError("other= is for scalar products: give products=True")
        method = (
            partial(self._native.products, parsed, _native_of(other))
            if products
            else partial(self._native.operator, parsed)
        )
        return _matrix(method, _request(nc, tr, exact, symbolic, limit, outside, rows), symbolic)

    def __len__(self) -> int:
        return self._native.size()

    @overload
    def __getitem__(self, key: SupportsIndex) -> str: ...
    @overload
    def __getitem__(self, key: slice) -> list[str]: ...
    def __getitem__(self, key: SupportsIndex | slice) -> str | list[str]:
        if isinstance(key, slice):
            return [self._native.vector(place) for place in range(len(self))[key]]
        if not -len(self) <= operators.index(key) < len(self):
            raise IndexError(f"there is no vector {key} among {len(self)}")
        return self._native.vector(operators.index(key) % len(self))

    def __iter__(self) -> Iterator[str]:
        return (self._native.vector(place) for place in range(len(self)))

    def __contains__(self, vector: str) -> bool:
        try:
            return self.index(vector) >= 0
        except ValueError:
            return False

    def __eq__(self, other: object) -> bool:
        return self._recipe == other._recipe if isinstance(other, Basis) else NotImplemented

    def __hash__(self) -> int:
        return hash((self._recipe[0], len(self)))

    def __repr__(self) -> str:
        method, arguments = self._recipe
        if method == "_read":
            return f"<Basis of {len(self)} written vectors>"
        if method == "_listed":
            options = "".join(f", {name}={value!r}" for name, value in arguments[2].items() if value is not None)
            return f"Basis.{arguments[0]}(partons={arguments[1]}{options})"
        return f"Basis.{method}({', '.join(map(repr, arguments))})"

    def __reduce__(self) -> tuple[Any, ...]:
        return getattr(Basis, self._recipe[0]), self._recipe[1]


def _request(
    nc: Number | None,
    tr: Number | None,
    exact: bool,
    symbolic: bool,
    limit: _core.Limit,
    outside: str | None,
    rows: range | slice | None,
) -> _core.Request:
    values, treatment = _arguments.values(nc, tr), _arguments.word("outside", outside)
    return _core.Request(values, bool(exact), bool(symbolic), limit, treatment, _arguments.rows(rows))


def _matrix(method: Callable[[_core.Request], Any], request: _core.Request, symbolic: bool) -> Any:
    result = method(request)
    if isinstance(result, _core.Matrix):
        return SymbolicMatrix._of(result)
    entries = _entries(result, symbolic)
    return SymbolicMatrix(entries) if symbolic else entries.view(ExactArray) if entries.dtype == object else entries


def _entries(result: Any, symbolic: bool) -> Any:
    """Entries that are no floats come as the distinct ones, and an array of their places."""
    if isinstance(result, np.ndarray):
        return result
    distinct, places = result
    return np.array([Polynomial._of(entry) if symbolic else entry_of(entry) for entry in distinct], object)[places]


def _native_of(basis: Basis | None) -> _core.Basis | None:
    return None if basis is None else checked(basis)._native


def checked(basis: object) -> Basis:
    if not isinstance(basis, Basis):
        raise ValueError(f"a Basis is needed, such as Basis.trace(1, 2), but there is {basis!r:.60}")
    return basis
