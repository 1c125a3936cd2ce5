"""Colour factors: expressions with their summed indices contracted."""

import os
from functools import cached_property
from pathlib import Path
from typing import Any

from . import _arguments, _core, _structures
from ._arguments import HALF, File, Number
from ._polynomial import Polynomial, Value, number_of


def _source(expression: File) -> bytes:
    if isinstance(expression, os.PathLike):
        return Path(expression).read_bytes()
    return _arguments.text("an expression", expression)


class ColorFactor:
    """What `evaluate` and `scalar_product` give. It prints in the notation of the question.

    >>> triangle = evaluate("f(a,d,e)*f(b,e,g)*f(c,g,d)")
    >>> triangle
    TR*Nc*f(a,b,c)
    >>> triangle.values()
    {'f(a,b,c)': Fraction(3, 2)}
    """

    def __init__(
        self, bra: bytes | None, ket: bytes, notation: str | None, leading: bool, full_cf: bool, nc_orders: int | None
    ) -> None:
        self._recipe = (bra, ket, notation, leading, full_cf, nc_orders)
        limit = _arguments.limit(leading, full_cf, nc_orders)
        self._native = _core.Tensor(bra, ket, _arguments.word("notation", notation), limit)

    @property
    def indices(self) -> dict[str, str]:
        """The free indices, each with its kind: quark, antiquark, gluon, sextet or antisextet."""
        return dict(self._native.indices())

    def value(self, nc: Number = 3, tr: Number = HALF) -> Value:
        """The number that a result without free indices is, of the type that `Polynomial.value` gives."""
        values = self.values(nc, tr)
        if list(values) != [""] and any(values.values()):
            free = ", ".join(self.indices) or "those of its matrices"
            raise ValueError(f"the result has free indices ({free}), so it is no number: use values() or terms()")
        return next(iter(values.values()))

    def values(self, nc: Number = 3, tr: Number = HALF) -> dict[str, Value]:
        """The value of the coefficient of each product of tensors. It is 0 if the product vanishes at this Nc."""
        terms = self._native.answer(None, _arguments.group(nc, tr))[0]
        return {structure: number_of(value) for structure, _, value in terms}

    def terms(self) -> dict[str, Polynomial]:
        """The coefficient of each product of tensors. A result without free indices has the one key ''."""
        return {structure: Polynomial._of(coefficient) for structure, coefficient, _ in self._spelled(None)[0]}

    def text(self, notation: str | None = None) -> str:
        """The result in "colorfull", "ufo", "feyncalc" or "form" notation, or by default in that of the question."""
        return self._spelled(_arguments.word("notation", notation))[1]

    def latex(self) -> str:
        """LaTeX for maths mode."""

        def term(structure: str, coefficient: _core.Polynomial) -> str:
            factor = coefficient.latex(bool(structure))
            if not structure:
                return factor
            return {"1": "", "-1": "-"}.get(factor, factor + r" \, ") + _structures.latex(structure)

        return " + ".join(term(*parts) for parts in self._in_functions).replace(" + -", " - ")

    def to_sympy(self) -> Any:
        """A SymPy expression in the plain symbols Nc, TR and CF. Tensors are functions with their UFO names."""
        import sympy

        terms = self._in_functions
        return sympy.Add(*(Polynomial._of(factor).to_sympy() * _structures.to_sympy(text) for text, factor in terms))

    def _spelled(self, notation: str | None) -> tuple[list[tuple[str, _core.Polynomial, _core.Polynomial]], str]:
        return self._native.answer(notation, _arguments.group(3, HALF))

    @cached_property
    def _in_functions(self) -> list[tuple[str, _core.Polynomial]]:
        try:
            terms = self._spelled("ufo")[0]
        except ValueError:
            # Only FeynCalc's notation has matrices without indices.
            terms = self._spelled("feyncalc")[0]
        return [term[:2] for term in terms]

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def __repr__(self) -> str:
        return self.text()

    def __reduce__(self) -> tuple[Any, ...]:
        return ColorFactor, self._recipe


def evaluate(
    expression: File,
    notation: str | None = None,
    *,
    leading: bool = False,
    full_cf: bool = False,
    nc_orders: int | None = None,
) -> ColorFactor:
    """Contracts the summed indices of an expression, which is a string or the `pathlib.Path` of a file.

    >>> evaluate("f(a,b,c)*f(a,b,c)")
    2*TR*Nc*(Nc^2 - 1)

    The notations of ColorFull, UFO and FeynCalc are recognised. FORM's needs notation="form". With `leading`, only
    the terms that lead at large Nc are kept, and with `full_cf` too, CF stays whole in them. `nc_orders` keeps that
    many orders in 1/Nc².
    """
    return ColorFactor(None, _source(expression), notation, leading, full_cf, nc_orders)


def scalar_product(
    bra: File,
    ket: File,
    notation: str | None = None,
    *,
    leading: bool = False,
    full_cf: bool = False,
    nc_orders: int | None = None,
) -> ColorFactor:
    """The conjugate of `bra` times `ket`, summed over their free indices. The options are those of `evaluate`.

    >>> scalar_product("T(a,b,i,j)", "T(b,a,i,j)").value()
    Fraction(-2, 3)
    """
    return ColorFactor(_source(bra), _source(ket), notation, leading, full_cf, nc_orders)
