"""Colour factors: expressions with their summed indices contracted."""

from collections.abc import Iterable
from typing import Any, Literal, overload

from . import _arguments, _core
from ._arguments import Definitions, File, Number, Symbols
from ._arrays import Complexes
from ._polynomial import Polynomial, Value, number_of


class ColorFactor:
    """What `evaluate` and `scalar_product` give. It prints in the notation of the question.

    >>> triangle = evaluate("f(a,d,e)*f(b,e,g)*f(c,g,d)")
    >>> triangle
    TR*Nc*f(a,b,c)
    >>> triangle.values()
    {'f(a,b,c)': Fraction(3, 2)}

    With `traces=True`, its methods give traces and quark lines, and neither f nor d.
    """

    def __init__(
        self,
        bra: bytes | None,
        ket: bytes,
        notation: str | None,
        leading: bool,
        full_cf: bool,
        nc_orders: int | None,
        symbols: Symbols | None = None,
        casimirs: bool = False,
        group: str | None = None,
        tr: Number | None = None,
        # The pickles of version 0.1 end before this argument, and all other callers give it.
        is_from_old_pickle: bool = True,
        carry: bool = False,
        defined: tuple[bytes, ...] = (),
    ) -> None:
        names = _arguments.symbols(symbols)
        options = (
            notation,
            leading,
            full_cf,
            nc_orders,
            names,
            casimirs,
            group,
            tr,
            is_from_old_pickle,
            carry,
            defined,
        )
        self._recipe: tuple[Any, ...] = ColorFactor, (bra, ket, *options)
        reading = _arguments.reading(notation, names, tr, is_from_old_pickle, carry, defined)
        limit = _arguments.limit(leading, full_cf, nc_orders)
        self._native = _core.Factor(bra, ket, reading, _arguments.values(None, tr, group), bool(casimirs), limit)

    @property
    def indices(self) -> dict[str, str | None]:
        """Each free index with its kind: quark, antiquark, gluon, sextet, antisextet, or None on a lone delta."""
        return dict(self._native.indices())

    def value(self, nc: Number | None = None, tr: Number | None = None, *, group: str | None = None) -> Value:
        """The number that a result without free indices is, of the type that `Polynomial.value` gives."""
        values = self.values(nc, tr, group=group)
        if list(values) != [""] and any(values.values()):
            free = ", ".join(self.indices) or "those of its matrices"
            raise ValueError(f"the result has free indices ({free}), so it is no number: use values() or terms()")
        return next(iter(values.values()))

    def values(
        self, nc: Number | None = None, tr: Number | None = None, *, traces: bool = False, group: str | None = None
    ) -> dict[str, Value]:
        """The value of the coefficient of each product of tensors. It is 0 if the product vanishes at this Nc.

        The group is the one that `evaluate` was given, or SU(nc), where Nc is 3 by default. An answer in Casimirs has
        no default, and takes any `group`.
        """
        terms = self._native.values(bool(traces), _arguments.values(nc, tr, group))
        return {structure: number_of(value) for structure, value in terms}

    def terms(self, *, traces: bool = False) -> dict[str, Polynomial]:
        """The coefficient of each product of tensors. A result without free indices has the one key ''."""
        return {structure: Polynomial._of(factor) for structure, factor in self._native.terms(bool(traces))}

    def text(self, notation: str | None = None, *, traces: bool = False) -> str:
        """The result in one of the notations that `evaluate` reads, or by default in that of the question."""
        return self._native.text(_arguments.word("notation", notation), bool(traces))

    def to_array(self, nc: int = 3, tr: Number | None = None) -> Complexes:
        """The explicit components, with the axes in the order of `indices`.

        >>> f = evaluate("f(a,b,c)").to_array()
        >>> f.shape, float(f[0, 1, 2].real.round(12))
        ((8, 8, 8), 1.0)

        The generators are half of Gell-Mann's matrices, times sqrt(2 TR). Each further colour adds a symmetric and an
        antisymmetric one for each colour before it, and then a diagonal one. A sextet runs over the pairs of colours
        11, 12, 22, 13, 23, 33, and so on.
        """
        shape, entries = self._native.array(_arguments.values(nc, tr))
        return entries.reshape(shape)

    def latex(self, *, traces: bool = False) -> str:
        """LaTeX for maths mode."""
        return self._native.latex(bool(traces))

    def to_sympy(self, *, traces: bool = False) -> Any:
        """A SymPy expression in plain symbols, such as Nc, TR and CF. Tensors are functions with their UFO names."""
        import sympy

        def tensor(name: str, indices: list[str]) -> Any:
            if name == "SUNT":
                return sympy.Mul(*(sympy.Symbol(f"SUNT[{index}]", commutative=False) for index in indices))
            arguments = [int(index) if index.lstrip("-").isdigit() else sympy.Symbol(index) for index in indices]
            return sympy.Function(name)(*arguments)

        def term(product: list[tuple[str, list[str]]], coefficient: _core.Polynomial) -> Any:
            return sympy.Mul(Polynomial._of(coefficient).to_sympy(), *(tensor(*named) for named in product))

        return sympy.Add(*(term(*parts) for parts in self._native.products(bool(traces))))

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def __repr__(self) -> str:
        return self.text()

    def __reduce__(self) -> tuple[Any, ...]:
        return self._recipe


class _Factors:
    """The factors of one text. Each pickles as its place here, so a pickle of many works the text through once."""

    def __init__(self, text: bytes, *options: Any) -> None:
        self._recipe = text, *options
        notation, leading, full_cf, nc_orders, names, casimirs, group, tr, carry, defined = options
        reading = _arguments.reading(notation, names, tr, False, carry, defined)
        values, limit = _arguments.values(None, tr, group), _arguments.limit(leading, full_cf, nc_orders)
        self.named = _core.Factor.each(text, reading, values, bool(casimirs), limit)

    def factor(self, place: int) -> ColorFactor:
        factor = ColorFactor.__new__(ColorFactor)
        factor._native, factor._recipe = self.named[place][1], (_Factors.factor, (self, place))
        return factor

    def __reduce__(self) -> tuple[Any, ...]:
        return _Factors, self._recipe


@overload
def evaluate(
    expression: File,
    notation: str | None = ...,
    *,
    leading: bool = ...,
    full_cf: bool = ...,
    nc_orders: int | None = ...,
    symbols: Symbols | None = ...,
    casimirs: bool = ...,
    group: str | None = ...,
    tr: Number | None = ...,
    carry: bool = ...,
    define: Definitions | None = ...,
    each: Literal[False] = ...,
) -> ColorFactor: ...
@overload
def evaluate(
    expression: File | Iterable[str],
    notation: str | None = ...,
    *,
    leading: bool = ...,
    full_cf: bool = ...,
    nc_orders: int | None = ...,
    symbols: Symbols | None = ...,
    casimirs: bool = ...,
    group: str | None = ...,
    tr: Number | None = ...,
    carry: bool = ...,
    define: Definitions | None = ...,
    each: Literal[True],
) -> dict[str | int, ColorFactor]: ...
def evaluate(
    expression: File | Iterable[str],
    notation: str | None = None,
    *,
    leading: bool = False,
    full_cf: bool = False,
    nc_orders: int | None = None,
    symbols: Symbols | None = None,
    casimirs: bool = False,
    group: str | None = None,
    tr: Number | None = None,
    carry: bool = False,
    define: Definitions | None = None,
    each: bool = False,
) -> ColorFactor | dict[str | int, ColorFactor]:
    """Contracts the summed indices of an expression, which is a string or the `pathlib.Path` of a file.

    >>> evaluate("f(a,b,c)*f(a,b,c)")
    2*TR*Nc*(Nc^2 - 1)

    The notation is "colorfull", "ufo", "feyncalc", "formcalc" or "form". You need name it only if the text could be in
    two. With `leading`, only the terms that lead at large Nc are kept, and with `full_cf` too, CF stays whole in them.
    `nc_orders` keeps that many orders in 1/Nc². `symbols`, such as "nf,g", names real symbols of your own, which are
    carried along. `tr` is put into any sum that needs its value, such as 1/(CF + 1), and is 1/2 by default.

    With `casimirs`, the answer holds for any simple group and any representation of the quarks. `group` is "SU(N)",
    "SO(N)" or "Sp(N)", perhaps with a number for N, or "G2".

    >>> crossed = evaluate("Tr(a,b,a,b)", casimirs=True)
    >>> crossed, crossed.value(group="SO(7)")
    (NA*TR*(2*CF - CA)/2, Fraction(21, 8))

    With `carry`, every unknown name is carried along with its arguments. `define` has names of your own, as strings
    such as "t(i,j,a)=T(a,i,j)", as a dict, or as the `pathlib.Path` of a file.

    With `each`, the text has many expressions: definitions, lines, or the entries of a list. The result is a dict. Its
    keys are their names, or else their places from 0.

    >>> evaluate("Local A = dia(1)*f(a,b,c)^2; Local B = T(i,i,a,a);", carry=True, each=True)
    {'A': 2*I2R*NR*(NR^2 - 1)*dia(1), 'B': I2R*(NR^2 - 1)}
    """
    options = notation, leading, full_cf, nc_orders, _arguments.symbols(symbols), casimirs, group, tr
    defined = _arguments.definitions(define)
    if not each:
        return ColorFactor(None, _arguments.expression(expression), *options, False, carry, defined)
    factors = _Factors(_arguments.expressions(expression), *options, carry, defined)
    return {name or place: factors.factor(place) for place, (name, _) in enumerate(factors.named)}


def scalar_product(
    bra: File,
    ket: File,
    notation: str | None = None,
    *,
    leading: bool = False,
    full_cf: bool = False,
    nc_orders: int | None = None,
    symbols: Symbols | None = None,
    casimirs: bool = False,
    group: str | None = None,
    tr: Number | None = None,
    carry: bool = False,
    define: Definitions | None = None,
) -> ColorFactor:
    """The conjugate of `bra` times `ket`, summed over their free indices. The options are those of `evaluate`.

    >>> scalar_product("T(a,b,i,j)", "T(b,a,i,j)").value()
    Fraction(-2, 3)
    """
    left, right = _arguments.expression(bra), _arguments.expression(ket)
    options = notation, leading, full_cf, nc_orders, symbols, casimirs, group, tr
    return ColorFactor(left, right, *options, False, carry, _arguments.definitions(define))
