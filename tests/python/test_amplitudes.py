"""Whole amplitudes, and the structure that LaTeX and SymPy get."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy

from colorfullrs import Basis, Polynomial, evaluate

PROGRAM = "Symbol nf; CFunction dia; Function A; Local d1 = nf*dia(1)*A(1)*T(1,2,a)*T(3,4,a); Local d2 = 2*d1;"


def test_each_gives_a_dict(tmp_path):
    factors = evaluate(PROGRAM, each=True)
    assert list(factors) == ["d1", "d2"]
    assert {name: str(factor) for name, factor in pickle.loads(pickle.dumps(factors)).items()} == {
        name: str(factor) for name, factor in factors.items()
    }
    assert {key: factor.value() for key, factor in evaluate(["Tr(a,a)", "f(a,b,\nc)^2"], each=True).items()} == {
        0: 4,
        1: 24,
    }
    with pytest.raises(ValueError, match="each"):
        evaluate(PROGRAM)

    (tmp_path / "lines").write_text("t(1,4)*t(3,2)\nT(a,1,2)*T(a,3,4)\n")
    options = {"each": True, "define": "t(i,j)=T(i,j)"}
    rows = Basis.trace(2).decompose(tmp_path / "lines", **options)
    assert np.allclose(list(rows.values()), [[0, 1], [-1 / 6, 1 / 2]])
    assert list(Basis.trace(2).decompose(tmp_path / "lines", exact=True, **options)[1]) == [
        Fraction(-1, 6),
        Fraction(1, 2),
    ]
    assert list(Basis.trace(2).decompose(tmp_path / "lines", symbolic=True, leading=True, **options)[1]) == [
        0,
        Polynomial("TR"),
    ]


def test_carried_factors_keep_their_order_in_polynomials():
    share = Basis.trace(2).decompose(PROGRAM, each=True, symbolic=True)["d2"][1]
    assert pickle.loads(pickle.dumps(share)) == share
    assert share.by_carried() == {"dia(1)*A(1)": Polynomial("2*nf*TR", "nf")}
    nf, tr, dia = sympy.symbols(["nf", "TR", "dia(1)"])
    assert share.to_sympy() == 2 * nf * tr * dia * sympy.Symbol("A(1)", commutative=False)
    a, b = (evaluate(text, carry=True).terms()[""] for text in ("A(1)", "B(1)"))
    assert a * b != b * a
    assert (a * b) / b == a


def test_indices_with_arguments_stay_whole():
    factor = evaluate('SUNF[x["a b"], x["ab"], y[z[1, 2], 3]]')
    indices = ['x["a b"]', 'x["ab"]', "y[z[1,2],3]"]
    assert list(factor.indices) == indices
    assert factor.to_sympy() == sympy.Function("f")(*map(sympy.Symbol, indices))
    assert factor.latex() == r'f^{\mathtt{x["a\ b"]}\,\mathtt{x["ab"]}\,\mathtt{y[z[1,2],3]}}'
    assert evaluate("h[{x}, a_b] SUNT[a].SUNT[b]", carry=True).latex() == r"\mathtt{h[\{x\},a\_b]} \, T^{a} T^{b}"


def test_the_matrix_between_two_bases():
    born, loop = Basis.trace(1, 2, loops=0), Basis.from_strings(["d(1,2)*Tr(3,4)"], define={"d(i,j)": "T(i,j)"})
    assert born.matrix(other=pickle.loads(pickle.dumps(loop)), exact=True).tolist() == [[2], [2]]
    assert born.correlator(3, 4, other=loop, symbolic=True)[0, 0] == Polynomial("-2*TR^3*Nc*(Nc^2 - 1)")
