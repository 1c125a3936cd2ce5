"""Exact functions of Nc and TR."""

import cmath
import numbers
from fractions import Fraction
from functools import cached_property, reduce
from itertools import starmap
from typing import Any, TypeAlias

from . import _arguments, _core
from ._arguments import Number, Symbols

Value: TypeAlias = "Fraction | float | complex | Polynomial"
Operand: TypeAlias = "int | Value"
_Carried: TypeAlias = tuple[str, str, bool, bool]

_ZERO, _ONE, _MINUS_ONE = _core.Polynomial("0"), _core.Polynomial("1"), _core.Polynomial("-1")
_CASIMIRS = ("NA", "NR", "CF", "CA")
# Different polynomials hardly ever have the same value here.
_ARBITRARY_VALUES = _arguments.values("1009/7", None)


def number_of(value: _core.Polynomial) -> Value:
    if fraction := value.fraction():
        return Fraction(*fraction)
    if not value.is_number():
        return Polynomial._of(value)
    number = value.number()
    return number if number.imag else number.real


def _product(colour: _core.Polynomial, factors: list[_Carried]) -> _core.Polynomial:
    return reduce(_core.Polynomial.times, map(_core.Polynomial.of_carried, factors), colour)


def core_of(operand: object) -> _core.Polynomial | None:
    """A float counts as the decimal that Python prints for it."""
    if isinstance(operand, Polynomial):
        return operand._native
    if isinstance(operand, numbers.Rational):
        return _core.Polynomial.of_fraction(int(operand.numerator), int(operand.denominator))
    if isinstance(operand, numbers.Complex):
        if not cmath.isfinite(operand):
            raise ValueError(f"a polynomial cannot hold {operand}")
        return _core.Polynomial(f"({float(operand.real)!r},{float(operand.imag)!r})")
    return None


class Polynomial:
    """An exact polynomial in Nc, TR and CF, or a ratio of such. It may have square roots, and factors of your own.

    >>> cf = Polynomial("TR*(Nc^2 - 1)/Nc")
    >>> cf.value(), cf == Polynomial("CF"), cf / (Polynomial("Nc") + 1)
    (Fraction(4, 3), True, TR*(Nc - 1)/Nc)

    It has +, -, *, / and ** with numbers and with its like. It equals what has its value for every Nc and TR, and it
    is false if it is zero. With `casimirs`, it is in the invariants of any group, as `evaluate` gives them.
    `tr` puts in a value for TR, and it then has no value for another.
    """

    def __init__(
        self, text: str, symbols: Symbols | None = None, casimirs: bool = False, tr: Number | None = None
    ) -> None:
        reading, values = _arguments.reading(None, symbols), _arguments.values(None, tr)
        formula = _arguments.text("a polynomial", text)
        self._native = _core.Factor(None, formula, reading, values, bool(casimirs), _arguments.limit()).scalar()
        if tr is not None:
            self._native = self._native.with_fixed_tr(_core.Polynomial(str(tr)))

    @classmethod
    def _of(cls, core: _core.Polynomial) -> "Polynomial":
        polynomial = cls.__new__(cls)
        polynomial._native = core
        return polynomial

    def value(self, nc: Number | None = None, tr: Number | None = None, *, group: str | None = None) -> Value:
        """A Fraction, or a complex if it is not real, or a float if it has a square root or a rounded decimal.

        If symbols are left, it is a Polynomial in those. Nc is 3 by default, but invariants need `nc` or a `group`.
        """
        return number_of(self._native.at(_arguments.values(nc, tr, group)))

    def coefficients(self, tr: Number | None = None) -> dict[int, Value]:
        """The value of what multiplies each power of Nc, from the highest power down.

        >>> Polynomial("CF^2").coefficients()
        {2: Fraction(1, 4), 0: Fraction(-1, 2), -2: Fraction(1, 4)}
        """
        values = _arguments.values(1, tr)
        return {power: number_of(coefficient.at(values)) for power, coefficient in self._native.coefficients()}

    def latex(self) -> str:
        """LaTeX for maths mode."""
        return self._native.latex()

    def to_sympy(self) -> Any:
        """A SymPy expression in the plain symbols Nc, TR and CF, and in any others.

        A carried factor is a symbol whose name is its text. It commutes only if it is known to.
        """
        import sympy

        def colour(core: _core.Polynomial) -> Any:
            # A symbol may have a name that Python cannot read, such as lambda or d44(R,A).
            known = {name: sympy.Symbol(name) for name in ("Nc", "TR", "CF")}
            known |= {f"_{place}": sympy.Symbol(name) for place, name in enumerate(core.symbols())}
            return sympy.sympify(core.numbered_formula(), known)

        def carried(text: str, _language: str, commutes: bool, divides: bool) -> Any:
            return sympy.Symbol(text, commutative=commutes) ** (-1 if divides else 1)

        terms = self._native.by_carried()
        return sympy.Add(*(sympy.Mul(colour(core), *starmap(carried, factors)) for core, factors in terms))

    def by_carried(self) -> dict[str, "Polynomial"]:
        """What multiplies each product of carried factors. The term without any has the key '1'.

        >>> evaluate("dia(1)*Tr(a,a) + dia(2)*Nc", symbols="dia").terms()[""].by_carried()
        {'dia(1)': TR*(Nc^2 - 1), 'dia(2)': Nc}
        """
        return {_product(_ONE, factors).text(): self._of(core) for core, factors in self._native.by_carried()}

    @classmethod
    def _of_terms(cls, terms: list[tuple["Polynomial", list[_Carried]]]) -> "Polynomial":
        """The pickles of polynomials with carried factors call this."""
        return cls._of(_core.Polynomial.total([_product(colour._native, factors) for colour, factors in terms]))

    def __add__(self, other: Operand) -> "Polynomial":
        core = core_of(other)
        return NotImplemented if core is None else self._of(self._native.plus(core))

    def __sub__(self, other: Operand) -> "Polynomial":
        core = core_of(other)
        return NotImplemented if core is None else self + -self._of(core)

    def __rsub__(self, other: Operand) -> "Polynomial":
        return (-self).__add__(other)

    def __mul__(self, other: Operand) -> "Polynomial":
        core = core_of(other)
        return NotImplemented if core is None else self._of(self._native.times(core))

    def __truediv__(self, other: Operand) -> "Polynomial":
        core = core_of(other)
        return NotImplemented if core is None else self * self._of(core) ** -1

    def __rtruediv__(self, other: Operand) -> "Polynomial":
        return (self**-1).__mul__(other)

    def __pow__(self, exponent: int) -> "Polynomial":
        exponent = _arguments.integer("an exponent", exponent)
        if exponent < 0 and not self:
            raise ZeroDivisionError("division by a polynomial that is zero")
        return self._of(self._native.power(exponent))

    def __neg__(self) -> "Polynomial":
        return self._of(self._native.times(_MINUS_ONE))

    def __pos__(self) -> "Polynomial":
        return self

    __radd__ = __add__
    __rmul__ = __mul__

    def __bool__(self) -> bool:
        return not self._native.equals(_ZERO)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, float | complex):
            # As with Fractions, a float equals only what it is to the last bit.
            return cmath.isfinite(other) and self == Fraction(other.real) + Fraction(other.imag) * Polynomial("I")
        core = core_of(other)
        return NotImplemented if core is None else self._native.equals(core)

    @cached_property
    def _hash(self) -> int:
        try:
            value = number_of(self._native.at(_ARBITRARY_VALUES))
        except (ValueError, MemoryError):
            return 0
        return hash(tuple(value._native.symbols()) if isinstance(value, Polynomial) else value)

    def __hash__(self) -> int:
        return self._hash

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def __str__(self) -> str:
        return self._native.text()

    def __repr__(self) -> str:
        return str(self)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._native.has_carried():
            return Polynomial._of_terms, ([(self._of(core), factors) for core, factors in self._native.by_carried()],)
        text, names = self._native.formula(), self._native.symbols()
        if not self._native.has_invariants():
            return Polynomial, (text, names, False, self._native.fixed_tr())
        recipe = (text, [name for name in names if name not in _CASIMIRS and "(" not in name], True)
        # With Nc beside the invariants it could not be read back, and that must show before it is stored.
        Polynomial(*recipe)
        return Polynomial, recipe
