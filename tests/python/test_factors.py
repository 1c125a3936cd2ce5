"""Colour factors and polynomials."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy

from colorfullrs import Polynomial, evaluate, scalar_product

Nc, TR = sympy.symbols("Nc TR")


def test_values_are_exact():
    square = evaluate("d(a,b,c)*d(a,b,c)")
    assert square.value() == Fraction(40, 3)
    assert square.value(nc=5, tr=1) == Fraction(1008, 5)
    assert square.value(nc=2) == 0
    assert square.value(tr=0.1) == square.value(tr="1/10") == square.value(tr=Fraction(1, 10)) == Fraction(8, 3)
    assert evaluate("(10^1000)^5/7").value() == Fraction(10**5000, 7)
    assert evaluate("f(a,b,c)*Tr(a,b,c)").value() == 6j
    assert evaluate("sqrt(2)*Nc").value() == pytest.approx(18**0.5)


@pytest.mark.parametrize(
    "text, notation",
    [("[f(1,2,3)f(1,2,3)]", None), ("SUNF[a,b,c]^2", None), ("f(a,b,c)^2", None), ("T(i,i,a,a)*2*cA/2/I2R", "form")],
)
def test_every_notation(text, notation):
    assert evaluate(text, notation).value() == 24


def test_an_expression_from_a_file(tmp_path):
    (tmp_path / "factor").write_text("# notation: form\nT(i,i,a,\n a)\n", encoding="utf-16")
    assert evaluate(tmp_path / "factor").value() == 4


def test_free_indices():
    triangle = evaluate("f(a,d,e)*f(b,e,g)*f(c,g,d)")
    assert triangle.indices == {"a": "gluon", "b": "gluon", "c": "gluon"}
    assert triangle.terms() == {"f(a,b,c)": Polynomial("Nc*TR")}
    assert triangle.text("feyncalc") == "Tf*SUNN*SUNF[a,b,c]"
    assert evaluate("d(a,b,c)").values(nc=2) == {"d(a,b,c)": 0}
    with pytest.raises(ValueError, match=r"free indices \(a, b, c\)"):
        triangle.value()


def test_large_nc():
    assert str(evaluate("Tr(a,b,b,a)", leading=True)) == "TR^2*Nc^3"
    assert evaluate("Tr(a,b,b,a)", leading=True, full_cf=True).value() == Fraction(16, 3)
    assert scalar_product("T(a,b,i,j)", "T(a,b,i,j)", nc_orders=2).value() == Fraction(21, 4)


@pytest.mark.parametrize(
    "text, latex",
    [
        ("T(a,i,k)*T(a,k,j)", r"\frac{T_R \, (N_c^{2} - 1)}{N_c} \, \delta_{i\,j}"),
        ("[{1,3,4,2}]", r"(T^{3} T^{4})_{1\,2}"),
        (
            "Tr(a,b,c,d) - Tr(a,b,d,c)",
            r"\operatorname{tr}(T^{a} T^{b} T^{c} T^{d}) - \operatorname{tr}(T^{a} T^{b} T^{d} T^{c})",
        ),
        ("SUNF[Index[Gluon,5],b1,c]", r"f^{\mathtt{Index[Gluon,5]}\,b_{1}\,c}"),
        ("SUNT[a].SUNT[b].SUNT[a]", r"-\frac{T_R}{N_c} \, T^{b}"),
        (r"SUNF[\[Alpha],b,c]", r"f^{\alpha\,b\,c}"),
        ("1.234567890123456e-30", r"1.234567890123456 \cdot 10^{-30}"),
        ("T6(a,m,n)", r"(T_6^{a})_{m\,n}"),
    ],
)
def test_latex(text, latex):
    assert evaluate(text)._repr_latex_() == f"${latex}$"


def test_nothing_is_guessed():
    assert evaluate("2/3 TR").value() == Fraction(1, 3)
    with pytest.raises(ValueError, match="gluons"):
        scalar_product("Identity(1,2)", "Identity(1,2)")


def test_symbols_of_ones_own():
    factor = pickle.loads(pickle.dumps(evaluate("lambda^2*Tr(a,a)/S", symbols=["lambda", "S"])))
    assert factor.value() == pickle.loads(pickle.dumps(Polynomial("4*lambda^2/S", "lambda, S")))
    assert factor.to_sympy() == sympy.Symbol("lambda") ** 2 * TR * (Nc**2 - 1) / sympy.Symbol("S")
    assert factor.latex() == r"\frac{\mathrm{lambda}^{2} \, T_R \, (N_c^{2} - 1)}{S}"


def test_polynomials_are_numbers():
    n, cf = Polynomial("Nc"), Polynomial("CF")
    assert cf == Polynomial("TR") * (n - 1 / n) and cf != n and cf != "CF"
    assert not (n + 1) * (n - 1) - n**2 + 1 and n
    assert (1 - n) / (n**2 - 1) == -((n + 1) ** -1)
    assert (Fraction(1, 3) * n + 0.1 - 2j).value() == 1.1 - 2j
    assert sum([n, np.int64(2), 10**30]) - n == 10**30 + 2
    assert {n / n, 1, Polynomial("1/2"), 0.5, cf, +cf * n / n} == {1, 0.5, cf}
    assert (n**2 / 3 - cf).coefficients(tr=1) == {2: Fraction(1, 3), 1: -1, -1: 1}
    root = Polynomial("sqrt(2)/(Nc + 1)")
    assert pickle.loads(pickle.dumps(root)) == root and root.to_sympy() == sympy.sqrt(2) / (Nc + 1)
    with pytest.raises(ZeroDivisionError):
        n / (n - n)
    with pytest.raises(TypeError):
        n + "1"


def test_explicit_components():
    t, f, d = (evaluate(text).to_array() for text in ("T(a,i,j)", "f(a,b,c)", "d(a,b,c)"))
    np.testing.assert_allclose(2 * t[4], [[0, 0, -1j], [0, 0, 0], [1j, 0, 0]], atol=1e-15)
    np.testing.assert_allclose([f[0, 1, 2], f[3, 4, 7], d[0, 0, 7], d[7, 7, 7]], [1, 0.75**0.5, 3**-0.5, -(3**-0.5)])
    np.testing.assert_allclose(evaluate("T(z,j,i)").to_array(), t.transpose(2, 1, 0))
    assert len(evaluate("SUNT[a]").indices) == evaluate("SUNT[a]").to_array().ndim
    assert evaluate("Tr(a,a)").to_array(nc=4, tr=1) == 15
    with pytest.raises(MemoryError):
        evaluate("Tr(a,b,c,d,e,f,g,h,i,j,k,l,m,n)").to_array()


def test_an_answer_in_traces():
    assert evaluate("I*TR*f(a,b,c)").values(traces=True) == {"Tr(a,b,c)": 1, "Tr(a,c,b)": -1}
    assert evaluate("f(a,c,d)*f(b,c,d)").text(traces=True) == "2*Nc*Tr(a,b)"


def test_sympy():
    assert sympy.expand(sympy.sympify(evaluate("f(a,b,c)*Tr(a,b,c)")) - sympy.I * TR**2 * Nc * (Nc**2 - 1)) == 0
    assert evaluate("SUNF[a,d,e] SUNF[b,e,g] SUNF[c,g,d]").to_sympy() == sympy.sympify("Nc*TR*f(a,b,c)")


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: evaluate("f(a,b,c)*g(a)"), "column 10"),
        (lambda: evaluate("nf*Tr(a,a)"), 'symbols="nf"'),
        (lambda: evaluate("1/(Nc - 3)").value(), "pole"),
        (lambda: evaluate("T(a,i,j)").to_array(nc=2.5), "integer Nc"),
        (lambda: Polynomial("1/(Nc + 1)").coefficients(), "no polynomial"),
        (lambda: Polynomial("Nc") * float("nan"), "cannot hold nan"),
        (lambda: evaluate(3), "must be a string"),
        (lambda: evaluate("\ud800"), "surrogate"),
        (lambda: evaluate("1", "maple"), "no notation"),
        (lambda: evaluate("1", full_cf=True), "goes with leading"),
        (lambda: evaluate("1", leading=True, nc_orders=1), "not both"),
        (lambda: evaluate("1", nc_orders=0), "nc_orders= must be at least 1"),
        (lambda: evaluate("1").value(nc=0), "Nc"),
        (lambda: evaluate("I*Nc^400").value(nc=10), "range of a double"),
        (lambda: evaluate("1").value(nc=3j), "real number"),
        (lambda: evaluate("1").value(tr=float("nan")), "nan"),
        (lambda: evaluate("Epsilon(i,j,k)*EpsilonBar(i,j,k)").value(nc=4), "only at Nc = 3"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
