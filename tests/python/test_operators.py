import pickle

import numpy as np
import pytest
import scipy.linalg
from numpy.testing import assert_allclose
from scipy.sparse.linalg import expm_multiply

from colorfullrs import Basis, ColorCharges, ColorSum

BASES = [
    Basis.trace(quarks=1),
    Basis.trace(gluons=5),
    Basis.trace(quarks=3),
    Basis.trace(quarks=2, gluons=3),
    Basis.multiplet(quarks=1, gluons=3, order=[3, 1, 5, 2, 4]),
]


def random(*shape):
    generator = np.random.default_rng(shape)
    return generator.normal(size=shape) + 1j * generator.normal(size=shape)


@pytest.mark.parametrize("basis", BASES, ids=repr)
def test_the_adjoint_is_the_conjugate_transpose(basis):
    charges, unit = ColorCharges.of(basis), np.eye(len(basis))
    c = 0.2 * np.triu(random(charges.partons, charges.partons), 1)
    matrix = charges.dipoles(unit, c).T
    assert_allclose(charges.dipole_operator(c).H @ unit, matrix.conj().T, atol=1e-12)
    assert_allclose(charges.evolution_operator(c).H @ unit, scipy.linalg.expm(matrix).conj().T, atol=1e-9)


@pytest.mark.filterwarnings("ignore:Trace of LinearOperator")
@pytest.mark.parametrize("basis", BASES[1:], ids=repr)
def test_scipy_can_exponentiate_the_dipoles(basis):
    charges, v = ColorCharges.of(basis), random(len(basis))
    c = 0.5 * np.triu(random(charges.partons, charges.partons), 1)
    assert_allclose(expm_multiply(charges.dipole_operator(c), v), charges.evolve(v, c), rtol=1e-8, atol=1e-8)


@pytest.mark.parametrize("basis", BASES[3:], ids=repr)
def test_operators_can_be_pickled(basis):
    charges, v = ColorCharges.of(basis), random(len(basis))
    c = 0.2 * np.triu(random(charges.partons, charges.partons), 1)
    for operator in (charges.dipole_operator(c), charges.evolution_operator(c), ColorSum(basis).operator()):
        loaded = pickle.loads(pickle.dumps(operator))
        assert_allclose([loaded @ v, loaded.H @ v], [operator @ v, operator.H @ v])


def test_no_coefficient_is_lost():
    charges = ColorCharges(quarks=1)
    with pytest.raises(ValueError, match="above the diagonal"):
        charges.evolve([1], [[0, 0], [3, 0]])
    with pytest.raises(ValueError, match="on the diagonal"):
        charges.dipole_operator([[5, 3], [3, 0]]) @ [1]


def test_an_overflow_is_no_lack_of_memory():
    with pytest.raises(ValueError, match="grows by a factor"):
        ColorCharges(quarks=1).evolve([1], [[0, -1000], [0, 0]])
