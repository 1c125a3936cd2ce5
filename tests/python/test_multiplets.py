"""Charges and sums in multiplet bases, beside the trace basis."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

from colorfullrs import Basis, ColorCharges, ColorSum, DensityMatrix, six_j

RANDOM = np.random.default_rng(20)


def numbers(*shape):
    return RANDOM.normal(size=shape) + 1j * RANDOM.normal(size=shape)


def test_large_bases_are_counted_and_ranked():
    basis = Basis.multiplet(gluons=12)
    assert len(basis) == len(basis.multiplets) == 3609760
    assert basis.multiplets[-1][5] == "6: 343 (6,6)"
    assert basis.multiplets[:2][1] == basis.multiplets[1]
    assert basis.signs[-1] == 1
    with pytest.raises(IndexError):
        basis.multiplets[len(basis)]
    with pytest.raises(MemoryError, match="too large to write"):
        basis[0]
    assert_allclose(basis.gamma(1, 2, rows=range(1))[0, :2], [-3, 0])


def test_operators_equal_those_of_the_trace_basis():
    basis, traces = Basis.multiplet(1, 3, order=[4, 1, 5, 2, 3], nc=4, tr=1), ColorCharges(1, 3, nc=4, tr=1)
    charges, u, c = pickle.loads(pickle.dumps(ColorCharges.of(basis))), numbers(2, 11), 0.1 * numbers(5, 5)
    c = np.triu(c, 1)
    v = basis.convert(u, traces.basis)
    assert charges.basis == basis
    assert_allclose(v[0], u[0] @ [basis.decompose(vector) for vector in traces.basis], atol=1e-10)
    assert_allclose(charges.evolve(v, c), basis.convert(traces.evolve(u, c), traces.basis), atol=1e-10)
    for counts, order, call, argument in (
        ((1, 4), [4, 1, 5, 2, 3, 6], ColorCharges.emit, c[0]),
        ((2, 2), [3, 4, 1, 6, 2, 5], ColorCharges.split, 4),
    ):
        after = Basis.multiplet(*counts, order=order, nc=4, tr=1)
        expected = after.convert(call(traces, u, argument), Basis.trace(*counts))
        assert_allclose(call(charges, v, argument), expected, atol=1e-10)
    assert_allclose(charges.triple_correlators(v), traces.triple_correlators(u), atol=1e-7)
    assert_allclose(ColorSum(basis).correlators(v), ColorSum(traces.basis, nc=4, tr=1).correlators(u), atol=1e-8)
    rho = pickle.loads(pickle.dumps(DensityMatrix(charges, v).emit(c).split(3)))
    assert_allclose(rho.correlators(), DensityMatrix(traces, u).emit(c).split(3).correlators(), atol=1e-7)
    assert rho.basis == Basis.multiplet(2, 3, nc=4, tr=1)


def test_the_six_j_blocks_swap_the_partons_of_a_basis():
    basis, swapped = Basis.multiplet(gluons=4), Basis.multiplet(gluons=4, order=[1, 3, 2, 4])
    block = six_j((1, 1), "gluon", "gluon")[1, 1]
    assert block.columns[:3] == [((0, 0), 0, 0), ((1, 1), 0, 0), ((1, 1), 0, 1)]
    expected = swapped.signs[:, None] * block.matrix * basis.signs
    assert_allclose(swapped.convert(np.eye(8), basis).T, expected, atol=1e-12)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Basis.multiplet(gluons=12, nc=2.5), "integer Nc"),
        (lambda: ColorCharges.of(Basis.multiplet(gluons=4), nc=4), "made for Nc = 3"),
        (lambda: ColorCharges.of(Basis.trace(0, 4, loops=0)), "all orders"),
        (lambda: ColorCharges.of(Basis.multiplet(gluons=4)).dipoles(np.ones(9), np.eye(4)), "8 vectors"),
        (lambda: Basis.multiplet(gluons=4).convert([1], Basis.trace(1, 1)), "do not match"),
        (lambda: Basis.trace(0, 4).spread([1] * 9, 2), "only for a multiplet basis"),
        (lambda: Basis.multiplet(gluons=4).spread(np.ones(8), 0), "steps 1 to 4"),
        (lambda: six_j((1, -1), "gluon", "gluon"), "Dynkin label"),
        (lambda: six_j((1, 1), "gluon", "photon"), "antiquark"),
    ],
)
def test_bad_arguments_are_refused(call, words):
    with pytest.raises(ValueError, match=words):
        call()
