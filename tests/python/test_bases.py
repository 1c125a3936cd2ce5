"""Bases and their matrices, beside what the command gives."""

import io
import os
import subprocess
from fractions import Fraction

import numpy as np
import pytest
import sympy

from colorfullrs import Basis, ColorSum, ColorWarning, Polynomial

KINDS = {
    "--quarks 2 --gluons 1": Basis.trace(2, 1),
    "--quarks 1 --gluons 3 --loops 0": Basis.trace(1, 3, loops=0),
    "--gluons 5 --kind tree-gluon": Basis.tree_gluon(5),
    "--gluons 5 --kind adjoint": Basis.adjoint(5),
    "--gluons 4 --kind multiplet --order 3,1,2,4": Basis.multiplet(0, 4, order=(3, 1, 2, 4)),
}


def command(line):
    return subprocess.check_output([f"{os.environ['PREFIX']}/bin/colorfull", *line.split()], text=True)


@pytest.mark.parametrize("options", KINDS)
def test_every_kind_is_the_commands(options):
    basis = KINDS[options]
    lines = [line for line in command(f"basis {options}").splitlines() if not line.startswith("#")]
    assert list(basis) == [line.split(maxsplit=1)[1] for line in lines]
    assert [basis.index(vector) for vector in basis] == list(range(len(basis)))
    matrices = {"matrix": basis.matrix(), "correlator 1 4": basis.correlator(1, 4)}
    matrices["gamma 2 3 --outside project"] = basis.gamma(2, 3, outside="project")
    for name, matrix in matrices.items():
        expected = np.loadtxt(io.StringIO(command(f"{name} {options} --format csv")), delimiter=",")
        np.testing.assert_array_equal(matrix, expected)
    np.testing.assert_allclose(Basis.from_strings(basis).matrix(), basis.matrix(), atol=1e-12)


def test_the_three_kinds_of_entries_agree():
    basis = Basis.trace(2, 1)
    for options in {}, {"leading": True}, {"leading": True, "full_cf": True}, {"nc_orders": 2}, {"rows": range(1, 3)}:
        exact = basis.correlator(1, 5, exact=True, nc=5, tr=1, **options)
        assert all(type(entry) is Fraction for entry in exact.flat)
        np.testing.assert_allclose(exact.astype(float), basis.correlator(1, 5, nc=5, tr=1, **options), atol=1e-12)
        symbolic = basis.correlator(1, 5, symbolic=True, **options)
        assert [[entry.value(5, 1) for entry in row] for row in symbolic] == exact.tolist()


def test_a_symbolic_matrix():
    matrix = Basis.trace(quarks=2).matrix(symbolic=True)
    assert matrix[0, 1] == Polynomial("Nc")
    assert np.asarray(matrix).shape == (2, 2)
    assert matrix.to_sympy().det() == sympy.sympify("Nc**4 - Nc**2")
    assert matrix._repr_latex_() == r"$\begin{pmatrix} N_c^{2} & N_c \\ N_c & N_c^{2} \end{pmatrix}$"
    assert Basis.trace(0, 5).matrix(symbolic=True)._repr_latex_().count(r"\\") == 12


def test_a_huge_basis_is_never_built():
    basis = Basis.trace(gluons=16)
    assert len(basis) == 7697064251745
    assert basis[-1] == basis[-2:][1]
    assert basis.index(basis[10**12]) == 10**12
    assert "[(1,2)]" not in basis
    assert Basis.trace(gluons=9).matrix(rows=slice(5, 7)).shape == (2, 133496)
    with pytest.raises(MemoryError):
        basis.matrix()
    with pytest.raises(MemoryError, match="1334961 x 1334961"):
        Basis.trace(gluons=10).matrix()
    with pytest.raises(IndexError):
        basis[len(basis)]


def test_files_and_sextets(tmp_path):
    (tmp_path / "basis").write_text("0 K6(3,1,2)\n")
    assert Basis.from_file(tmp_path / "basis").matrix(exact=True).tolist() == [[6]]
    assert Basis.from_strings(["T(1,2,3) +\n1 * T(1,2,3)"], "form").matrix().tolist() == [[16]]
    assert Basis.from_strings(["T(1,2,3)\n* 2 would be wrong"], "form").matrix().tolist() == [[4]]
    with pytest.raises(FileNotFoundError, match="missing"):
        Basis.from_file(tmp_path / "missing")


def test_a_multiplet_basis_keeps_its_group():
    basis = Basis.multiplet(gluons=4, nc=2)
    np.testing.assert_allclose(basis.matrix(), np.eye(3), atol=1e-12)
    assert [chain[1].split()[1] for chain in basis.multiplets] == ["1", "3", "5"]
    with pytest.raises(ValueError, match="made for Nc = 2"):
        basis.matrix(nc=3)


def test_components():
    factor = "f(1,2,a)*f(a,3,4)"
    for basis in Basis.trace(0, 4), Basis.tree_gluon(4), Basis.adjoint(4), Basis.multiplet(0, 4):
        v = basis.decompose(factor)
        assert v.conj() @ basis.matrix() @ v == pytest.approx(72)
        np.testing.assert_allclose(
            basis.decompose(f"{factor} + d(1,2,a)*f(a,3,4)", outside="project") @ v.conj(), v @ v.conj()
        )
    assert Basis.adjoint(4).decompose("SUNF[1,2,5] SUNF[5,3,4]", exact=True).tolist() == [1, 0]
    assert Basis.tree_gluon(3).decompose("d(1,2,3)", outside="project") == [0]
    assert Basis.tree_gluon(3).decompose("Tr(1,3,2)", outside="drop") == [-0.5]


def test_a_basis_as_a_paper_prints_it():
    typed = ["T(i,j) * T(k,l)/Nc", "2*T(a,i,j)*T(a,k,l)/sqrt(Nc^2 - 1)"]
    basis, n = Basis.from_strings(typed), Polynomial("Nc")
    assert list(basis) == typed and basis.index(typed[1]) == 1
    assert basis.matrix(exact=True).tolist() == [[1, 0], [0, 1]]
    assert ColorSum(basis, nc=5).square([3, 4]) == pytest.approx(25)
    assert np.trace(np.asarray(basis.gamma(1, 3, symbolic=True))) == -2 * Polynomial("TR") / n
    assert basis.decompose("T(i,j)*T(k,l)", exact=True).tolist() == [3, 0]
    assert basis.decompose("g*T(1,2)*T(3,4)", symbolic=True, symbols="g").tolist() == [Polynomial("g*Nc", "g"), 0]
    with pytest.raises(ValueError, match="index j is parton 2 in the basis"):
        basis.decompose("T(j,k)*T(l,m)")


def test_what_lies_outside_is_an_error_unless_it_is_dropped_or_projected():
    tree = Basis.trace(1, 2, loops=0)
    for call in lambda: tree.gamma(1, 2), lambda: tree.decompose("T(1,2)*Tr(3,4)"):
        with pytest.raises(ValueError, match='outside="project"'):
            call()
    assert tree.gamma(1, 2, exact=True, outside="drop")[0].tolist() == [Fraction(-1, 6), 0]
    assert tree.gamma(1, 2, exact=True, outside="project")[0].tolist() == [Fraction(1, 21), Fraction(3, 14)]
    assert tree.decompose("T(1,2)*Tr(3,4)", exact=True, outside="project").tolist() == [Fraction(3, 7)] * 2


def test_the_textbook_basis_of_gg_to_tt_is_complex():
    basis = Basis.from_strings(["T(3,4,1,2)", "f(3,4,a)*T(a,1,2)"])
    np.testing.assert_allclose(basis.matrix(), [[16 / 3, -6j], [6j, 12]])
    assert basis.matrix(exact=True).tolist() == [[Fraction(16, 3), -6j], [6j, 12]]
    assert Basis.from_strings(["f(3,4,a)*T(a,1,2)"]).matrix().dtype == np.float64


def test_sums_that_mix_powers_of_tr_get_its_value():
    vectors = [f"T(1,2)*T(3,4) {sign} T(a,1,2)*T(a,3,4)" for sign in "+-"]
    assert Basis.from_strings(vectors).gamma(1, 2, symbolic=True, tr=1)[0, 1].value(5, 1) == Fraction(5, 2)
    scaled = Basis.from_strings(["T(1,2)/(CA + 1)"], tr=1)
    assert scaled.matrix(exact=True).tolist() == [[Fraction(3, 49)]]
    with pytest.raises(ValueError, match="only for TR = 1"):
        scaled.matrix(tr=0.5)


def test_an_option_without_effect_is_a_warning():
    with pytest.warns(ColorWarning, match="nc= has no effect"):
        assert Basis.trace(1).matrix(symbolic=True, nc=5)[0, 0] == Polynomial("Nc")


@pytest.mark.parametrize(
    "call, cause",
    [
        (Basis, "Basis.trace"),
        (lambda: Basis.trace(-1), "quarks must be from 0"),
        (lambda: Basis.trace(1, 2.0), "gluons must be an integer"),
        (lambda: Basis.trace(1, 10**30), "gluons must be from"),
        (lambda: Basis.multiplet(0, 3, order=[1, 1, 2]), "order"),
        (lambda: Basis.from_strings("[{1,2}]"), "list of strings"),
        (lambda: Basis.from_strings(["[{1,2}]", "[{1,3}]"]), "line 2"),
        (lambda: Basis.from_strings(["[{1,2}]"], kind="other"), "no kind of basis"),
        (lambda: Basis.from_strings(["# notation: form\nT(1,2,3)"]), "argument notation"),
        (lambda: Basis.from_strings(["T(3,4,1,2)", "T(4,3,1,2)"], kind="multiplet").decompose("T(3,4,1,2)"), "overlap"),
        (lambda: Basis.trace(1).gamma(1, 2, outside="keep"), "drop and project"),
        (lambda: Basis.trace(1).gamma(1, 3), "no parton 3"),
        (lambda: Basis.trace(2).matrix(rows=range(0, 2, 2)), "step of 1"),
        (lambda: Basis.trace(2).matrix(rows=range(2, 3)), "2 rows"),
        (lambda: Basis.multiplet(2).matrix(exact=True), "only numbers"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
