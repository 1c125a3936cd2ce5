"""Sums, charges and density matrices, beside dense matrices."""

import itertools
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse.linalg
from numpy.testing import assert_allclose

from colorfullrs import Basis, ColorCharges, ColorSum, DensityMatrix, read_amplitudes

BASIS = Basis.trace(1, 3)
TOTAL = ColorSum(BASIS)
CHARGES = ColorCharges(1, 3)
PARTONS = range(1, 6)


def random(*shape):
    return np.random.default_rng(shape).normal(size=(*shape, 2)) @ [1, 1j]


def dense(events, matrix):
    events = np.asarray(events, complex)
    return np.einsum("...i,ij,...j->...", events.conj(), matrix, events).real


def charge_product(i, j):
    return BASIS.gamma(i, j) * (-1 if (i == 1) != (j == 1) else 1)


LAYOUTS = {
    "plain": lambda a: a,
    "fortran": np.asfortranarray,
    "reversed": lambda a: a[::-1, ::2, ::-1],
    "broadcast": lambda a: np.broadcast_to(a[0, 0], a.shape),
    "unaligned": lambda a: np.frombuffer(b"0" + a.tobytes(), complex, offset=1).reshape(a.shape),
    "one event": lambda a: a[0, 0],
    "no events": lambda a: a[:, :0],
    "lists": np.ndarray.tolist,
    "fractions": lambda a: [Fraction(k, 3) for k in range(11)],
    **{name: lambda a, name=name: a.astype(name) for name in (">c16", "complex64", "clongdouble")},
    **{name: lambda a, name=name: a.real.astype(name) for name in ("float16", "float32", "float64", "int8")},
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_layout_and_type(layout):
    events = LAYOUTS[layout](random(3, 7, 11))
    squares, correlators = TOTAL.squares(events), TOTAL.correlators(events)
    assert (squares.shape, correlators.shape) == (np.shape(events)[:-1], (*squares.shape, 5, 5))
    assert_allclose(squares, dense(events, BASIS.matrix()))
    assert_allclose(correlators[..., 0, 3], dense(events, BASIS.correlator(1, 4)), atol=1e-10)
    assert_allclose(TOTAL.apply(events), np.asarray(events, complex) @ BASIS.matrix(), atol=1e-10)


@pytest.mark.parametrize("basis", [BASIS, Basis.adjoint(5), Basis.multiplet(1, 3), Basis.multiplet(0, 6)], ids=repr)
@pytest.mark.parametrize("shapes", [((), ()), ((3, 7), (3, 7)), ((2, 1), (9,)), ((0,), (0,))])
def test_products_between_two_amplitudes(basis, shapes):
    total, u, v = ColorSum(basis), random(*shapes[0], len(basis)), random(*shapes[1], len(basis))[..., ::-1]
    assert_allclose(total.products(u, v), ((u.conj() @ basis.matrix()) * v).sum(-1))
    found = total.correlated_products(u, v)
    assert found.shape == (*np.broadcast_shapes(*shapes), total.partons, total.partons)
    for i, j in [(1, 4), (5, 3), (2, 2)]:
        assert_allclose(found[..., i - 1, j - 1], ((u.conj() @ basis.correlator(i, j)) * v).sum(-1), atol=1e-9)
    with pytest.raises(ValueError, match="do not make pairs"):
        total.products(random(2, len(basis)), random(3, len(basis)))


def test_many_blocks_of_events_are_not_copied():
    events = random(500000, 11)
    tracemalloc.start()
    squares = TOTAL.squares(events)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < events.nbytes / 10
    assert_allclose(squares, dense(events, BASIS.matrix()))


@pytest.mark.parametrize("entry, tolerance", [(np.float64, 1e-10), (np.float32, 1e-2)])
def test_split_arrays(entry, tolerance):
    events, weights = random(2, 11, 19), [2, Fraction(1, 2)]
    re, im, listed = events.real.astype(entry), events.imag.astype(entry), events.transpose(0, 2, 1)
    squares = TOTAL.split_squares(re, im, weights)
    assert squares.dtype == entry
    assert_allclose(squares, np.array(weights, float) @ TOTAL.squares(listed), atol=tolerance)
    correlators = TOTAL.split_correlators(re[0], im[0])
    assert_allclose(correlators.transpose(2, 0, 1), TOTAL.correlators(listed[0]), atol=tolerance)


def test_single_amplitudes_and_other_groups():
    (u, v), total, matrix = random(2, 11), ColorSum(BASIS, nc=5, tr=1), BASIS.matrix(nc=5, tr=1)
    assert total.square(v) == pytest.approx(dense(v, matrix))
    assert total.product(u, v) == pytest.approx(u.conj() @ matrix @ v)


def test_amplitudes_from_a_file(tmp_path):
    np.save(tmp_path / "events.npy", random(2, 3, 11))
    assert_allclose(read_amplitudes(tmp_path / "events.npy", BASIS), random(2, 3, 11).reshape(6, 11))


def test_dipoles_evolution_and_scipy():
    v, c = random(4, 11), np.triu(random(5, 5), 1) / 5
    matrix = sum(c[i - 1, j - 1] * charge_product(i, j) for i, j in itertools.combinations(PARTONS, 2))
    assert_allclose(CHARGES.dipoles(v, c), v @ matrix.T)
    assert_allclose(CHARGES.evolve(v, c), v @ scipy.linalg.expm(matrix).T)
    assert_allclose(CHARGES.dipole_operator(c) @ v.T, matrix @ v.T)
    assert_allclose(CHARGES.evolution_operator(c) @ v[0], CHARGES.evolve(v[0], c))
    largest = scipy.sparse.linalg.eigsh(TOTAL.operator(), k=1, return_eigenvectors=False)
    assert largest[0] == pytest.approx(np.linalg.eigvalsh(BASIS.matrix())[-1])


def test_higher_correlators():
    v, matrix = random(11), BASIS.matrix()
    a, b = charge_product(1, 3), charge_product(3, 4)
    assert CHARGES.double_correlators(v)[0, 2, 2, 3] == pytest.approx(dense(v, matrix @ (a @ b + b @ a)))
    # [T1·T3, T3·T4] = i f^abc T1^a T4^b T3^c.
    assert CHARGES.triple_correlators([v])[0, 0, 3, 2] == pytest.approx(dense(v, -1j * matrix @ (a @ b - b @ a)))


def test_a_density_matrix_follows_its_states():
    v, w = random(3, 11), random(5)
    start = DensityMatrix(CHARGES, v)
    rho = start.emit(np.outer(w, w.conj())).split(4, weight=2)
    states, total = ColorCharges(1, 4).split(CHARGES.emit(v, w), 4), ColorSum(rho.basis)
    assert (rho.basis, rho.partons) == (Basis.trace(2, 3), 7)
    assert rho.trace() == pytest.approx(2 * total.squares(states).sum())
    assert_allclose(rho.correlators(), 2 * total.correlators(states).sum(axis=0))
    assert start.renumber([1, 2, 4, 3, 5]).correlators()[0, 2] == pytest.approx(start.correlators()[0, 3])


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: ColorSum(3), "Basis is needed"),
        (lambda: TOTAL.squares(np.ones((11, 4))), r"\(11, 4\).*11 vectors"),
        (lambda: TOTAL.squares(1), "11 vectors"),
        (lambda: TOTAL.square(np.ones((1, 11))), "shape"),
        (lambda: TOTAL.squares(["1"] * 11), "must hold numbers"),
        (lambda: TOTAL.squares([None] * 11), "must hold numbers"),
        (lambda: TOTAL.squares(np.ma.masked_all(11)), "masked"),
        (lambda: TOTAL.split_squares(random(11, 2), random(11, 2)), "real numbers"),
        (lambda: TOTAL.split_squares(np.ones((11, 2)), np.ones((11, 2)), [1, 2]), "1 helicities"),
        (lambda: CHARGES.evolve(random(11), np.full((5, 5), np.inf)), "finite"),
        (lambda: CHARGES.dipoles(random(11), random(4, 4)), r"\(5, 5\)"),
        (lambda: CHARGES.split(random(11), 2), "gluon"),
        (
            lambda: DensityMatrix(CHARGES, random(11)).renumber([3, 2, 1, 4, 5]),
            "is a quark, so it cannot get the number 3",
        ),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
