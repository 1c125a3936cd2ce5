"""The pickles and the programs of each release still work."""

import pickle
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from colorfullrs import Basis, Polynomial

RELEASED = Path(__file__).parents[1] / "released"


@pytest.fixture(scope="module")
def stored():
    return pickle.loads((RELEASED / "f200f41/files/objects.pickle").read_bytes())


def test_bases(stored):
    assert stored["trace"] == Basis.trace(1, 3, 0)
    assert stored["tree_gluon"] == Basis.tree_gluon(5)
    assert stored["adjoint"] == Basis.adjoint(5)
    assert stored["multiplet"].multiplets[2][1] == "4: 15 (1,0,1) copy 1"
    np.testing.assert_allclose(stored["multiplet"].gamma(1, 3)[1], np.sqrt([2, 4, 3]))
    np.testing.assert_allclose(stored["strings"].matrix(), [[9, 0], [0, 2]], atol=1e-13)
    np.testing.assert_allclose(stored["file"].matrix(), Basis.trace(1, 2).matrix())


def test_exact_results(stored):
    assert stored["factor"].values() == {"T(a,i,j)": Fraction(-1, 6)}
    assert stored["leading_factor"].value() == 4
    assert stored["product"].text() == "-I2R^2*(NR^2 - 1)/NR"
    assert stored["polynomial"] == Polynomial("TR*(Nc^2 - 1)/Nc + I/3")
    assert stored["matrix"][0, 1].value() == Fraction(-2, 3)


def test_sums_and_charges(stored):
    assert stored["sum"].square([1, 0, 0]) == pytest.approx(225 / 16)
    assert stored["charges"].dipoles([1], [[0, 1, 0], [0, 0, 0], [0, 0, 0]]) == pytest.approx([1 / 8])
    assert stored["density"].correlators()[0] == pytest.approx([-3.515625, -3.984375, 0.46875, 3.28125, 3.75])


def test_pickles_of_559a130():
    first = pickle.loads((RELEASED / "559a130/files/objects.pickle").read_bytes())
    # What has been loaded can be stored again, and still means the same.
    for stored in first, pickle.loads(pickle.dumps(first)):
        assert stored["multiplet"].decompose("T(3,4,1,2)") == pytest.approx(stored["state"])
        assert stored["sum"].square(stored["state"]) == pytest.approx(16 / 3)
        assert stored["charges"].basis == stored["multiplet"]
        assert stored["density"].trace() == pytest.approx(8)
        assert stored["symbols"].matrix(symbolic=True)[0, 0] == Polynomial("nf^2*Nc^2", symbols="nf")
        np.testing.assert_allclose(stored["trace_kind"].gamma(1, 2, outside="drop"), -np.eye(2) / 6)
        np.testing.assert_allclose(stored["tree_kind"].matrix(), Basis.tree_gluon(4).matrix())
        np.testing.assert_allclose(stored["orthogonal_kind"].matrix(), np.eye(2))
        assert stored["slash_basis"].matrix(exact=True)[0, 0] == Fraction(1, 12)
        assert stored["delta_basis"].matrix()[0, 0] == 3
        assert stored["named_basis"].correlator(1, 3)[0, 0] == pytest.approx(-12)
        assert (stored["slash_factor"].value(), stored["delta_factor"].value()) == (Fraction(1, 6), 3)
        assert stored["casimirs"].value(group="SO(7)") == stored["group"].value() == Fraction(21, 8)
        assert "d44(R,R)" in str(stored["invariants"])
        assert stored["ratio"] == Polynomial("nf*sqrt(Nc^2 - 1)/(2*(Nc + 1))", symbols="nf")
        assert stored["gamma"][0, 1].value() == Fraction(2, 9)
        assert stored["six_j"][1, 1].matrix[0, 0] == pytest.approx(0.5)


@pytest.mark.parametrize("program", sorted(RELEASED.glob("*/examples/*.py")), ids=lambda path: path.name)
def test_programs(program):
    assert subprocess.check_output([sys.executable, program], text=True) == program.with_suffix(".txt").read_text()
