"""Answers in Casimirs, and in other groups than SU(N)."""

import pickle
from fractions import Fraction

import pytest
import sympy

from colorfullrs import Polynomial, evaluate, scalar_product

TWICE_ROUND = "Tr(a,b,c,d,a,b,c,d)"


def test_values_follow_from_the_invariants():
    general = evaluate(TWICE_ROUND, casimirs=True)
    expected = Fraction(651, 128)
    assert general.value(group="SO(7)") == general.value(7, group="SO(N)") == expected
    assert general.terms()[""].value(group="SO(7)") == expected
    assert evaluate(TWICE_ROUND, group="SO(7)").value() == expected
    assert evaluate(TWICE_ROUND, group="SO(N)").value().value(7) == expected
    assert evaluate(TWICE_ROUND, casimirs=True, group="SO(7)").value() == expected
    assert general.value(3) == evaluate(TWICE_ROUND).value() == Fraction(-14, 27)
    assert scalar_product("T(a,b,i,j)", "T(b,a,i,j)", group="G2").value() == 0


def test_no_group_is_taken_for_su3():
    general = evaluate(TWICE_ROUND, casimirs=True)
    for call in general.value, general.terms()[""].value:
        with pytest.raises(ValueError, match="only in a group"):
            call()
    with pytest.raises(ValueError, match=r"the group is SO\(7\)"):
        evaluate(TWICE_ROUND, group="SO(7)").value(3)
    with pytest.raises(ValueError, match=r"no value in SO\(7\)"):
        evaluate(TWICE_ROUND).value(group="SO(7)")
    with pytest.raises(ValueError, match="only for SU"):
        evaluate("T(a,i,j)", group="G2").to_array(7)
    with pytest.raises(ValueError, match="no group"):
        evaluate(TWICE_ROUND, casimirs=True, group="E8")


def test_sympy_and_latex():
    general = evaluate("nf*Tr(a,b,c)^2", casimirs=True, symbols="nf")
    nf, na, tr, ca = sympy.symbols("nf NA TR CA")
    assert sympy.expand(general.to_sympy() - nf * (sympy.Symbol("d33(R,R)") - na * tr**2 * ca / 4)) == 0
    assert general.latex() == r"-\frac{\mathrm{nf} \, N_A \, T_R^{2} \, C_A}{4} + \mathrm{nf} \, d_{\mathrm{33}}(R,R)"
    assert evaluate("dA(a,b,c,e)", casimirs=True).latex() == r"d_A^{a\,b\,c\,e}"


def test_pickles_keep_the_group():
    general = evaluate("nf*" + TWICE_ROUND, casimirs=True, symbols="nf")
    factor, polynomial, orthogonal = pickle.loads(
        pickle.dumps([general, general.terms()[""], evaluate(TWICE_ROUND, group="SO(7)")])
    )
    assert factor.text() == general.text() == str(polynomial)
    assert orthogonal.value() == Fraction(651, 128)
    assert Polynomial("NR*CF", casimirs=True) == Polynomial("NA*TR", casimirs=True)
