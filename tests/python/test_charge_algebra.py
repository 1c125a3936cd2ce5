"""Operators in colour charges, their matrices, batches of states, and density matrices that evolve."""

import pickle
from fractions import Fraction

import explicit
import numpy as np
import pytest
import scipy.linalg
from numpy.testing import assert_allclose

from colorfullrs import Basis, ColorCharges, ColorSum, DensityMatrix, Polynomial

SEXTETS = ["K6(1,a,b)*K6Bar(2,a,c)*T(3,4,b,c)", "K6(1,a,b)*K6Bar(2,a,c)*T(4,3,b,c)", "T6(3,4,1,2)", "T6(1,2)*Tr(3,4)"]
BASES = {
    "trace": (lambda nc: Basis.trace(1, 2), [3, -3, 8, 8]),
    "quarks": (lambda nc: Basis.trace(3), [3, -3] * 3),
    "adjoint": (lambda nc: Basis.adjoint(4), [8] * 4),
    "multiplet": (lambda nc: Basis.multiplet(2, 1, [5, 1, 3, 2, 4], nc=nc), [3, -3, 3, -3, 8]),
    "written": (lambda nc: Basis.from_strings(["T(1,2)*T(3,4)", "I*T(a,1,2)*T(a,3,4)/3"]), [3, -3, 3, -3]),
    "sextets": (lambda nc: Basis.from_strings(SEXTETS, "ufo"), [6, -6, 8, 8]),
}


def random(generator, *shape):
    return generator.normal(size=shape) + 1j * generator.normal(size=shape)


@pytest.mark.filterwarnings("ignore:.*gets the component 0")
@pytest.mark.parametrize("nc", [2, 3, 4])
@pytest.mark.parametrize("name", BASES)
def test_operators_equal_explicit_generators(name, nc):
    (make, codes), generator = BASES[name], np.random.default_rng([nc, len(name)])
    basis = make(nc)
    vectors = [explicit.array_of(vector, nc) for vector in basis]
    rows = np.array([vector.ravel() for vector in vectors])
    for _ in range(12 if nc < 4 else 2):
        text, tensor, charges = explicit.random_operator(generator, range(1, len(codes) + 1), nc)
        images = np.array([explicit.applied(tensor, charges, codes, nc, vector).ravel() for vector in vectors])
        products = rows.conj() @ images.T
        assert_allclose(basis.operator(text, nc=nc, products=True), products, atol=1e-9, err_msg=text)
        components = basis.operator(text, nc=nc, outside="project")
        assert_allclose(rows.conj() @ rows.T @ components, products, atol=1e-9, err_msg=text)
        if name in ("trace", "quarks", "multiplet"):
            applied = ColorCharges.of(basis, nc=nc).apply(text, np.eye(len(basis)))
            assert_allclose(applied @ rows, images, atol=1e-9, err_msg=text)


@pytest.mark.parametrize(
    ("text", "other"),
    [
        ("(T1+T2)^2", "T1^2 + 2*T1.T2 + T2(a)*T2(a)"),
        ("(T1+T2+T3+T4+T5).T1", "0"),
        ("(T1 + T2)·(T3 - T4) T1.T3^2", "(T1.T3 + T2.T3 - T1.T4 - T2.T4)*T1.T3*T1.T3"),
        ("(T1+T3)^4", "((T1+T3)^2)^2"),
        ("T_1^a T_3^a", "T1.T3"),
        ("f(a,b,c)*T1(a)*T3(b)*T4(c)", "I*[T1.T3, T3.T4]"),
        ("f(a,b,c)*T3(a)*T3(b)*T4(c)", "I*CA/2*T3.T4"),
        ("SUNF[a,b,c] T1[a] T3[b] T4[c]", "f(a,b,c)*T4(c)*T3(b)*T1(a)"),
        ("T1(a)*(T1.T3)*T1(a)", "(CF - CA/2)*T1.T3"),
        ("{T1(a), T1(b)}*T3(a)*T4(b)", "{T1.T3, T1.T4}"),
        ("Tr(a,a)*T1.T2/Nc", "CF*T1.T2"),
    ],
)
def test_two_spellings_of_one_operator(text, other):
    basis = Basis.trace(1, 3)
    assert basis.operator(text, symbolic=True) == basis.operator(other, symbolic=True)


def test_gamma_and_the_correlator_are_operators():
    for basis in (Basis.trace(2, 1), Basis.multiplet(2, 1)):
        assert_allclose(basis.gamma(1, 2), -basis.operator("T1.T2"))
        assert_allclose(basis.gamma(1, 3), basis.operator("T1.T3"))
        assert_allclose(basis.correlator(1, 5), basis.operator("2*T1.T5", products=True) / 2, atol=1e-12)
        part = basis.operator("I*[T1.T5, T2.T3]*T1.T4", rows=range(1, 3))
        assert_allclose(part, basis.operator("I*[T1.T5, T2.T3]*T1.T4")[1:3], atol=1e-12)
    born, loop, text = Basis.trace(1, 2, 0), Basis.trace(1, 2), "T1.T3*T1.T4"
    whole = loop.operator(text, products=True)
    assert_allclose(born.operator(text, products=True, other=loop), whole[:2])
    multiplets = Basis.multiplet(1, 2)
    there, back = loop.operator(text, products=True, other=multiplets), multiplets.matrix(other=loop)
    assert_allclose(there @ back, whole, atol=1e-12)


def test_own_symbols():
    text, options = "Ls*T1.T2 + Lt*(T1.T3 + Ls)^2", {"symbols": ["Ls", "Lt"], "symbolic": True}
    for basis in (Basis.trace(2), Basis.multiplet(2)):
        values = basis.operator(text, **options).to_sympy().subs({"Ls": 2, "Lt": 3, "Nc": 3, "TR": 0.5})
        assert_allclose(np.array(values, float), basis.operator("2*T1.T2 + 3*(T1.T3 + 2)^2"), atol=1e-12)
        with pytest.raises(ValueError, match="Ls.*symbolic"):
            basis.operator(text, symbols=["Ls", "Lt"])
    assert_allclose(Basis.trace(2).operator("Ts^2", define="Ts=T1+T2"), Basis.trace(2).operator("(T1+T2)^2"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("T1(a)", "index a is free"),
        ("T1 + T2", "free"),
        ("T1.T9 - T1.T9", "no parton 9"),
        ("T0.T1", "no parton 0"),
        ("T1.T2.T3", "expected"),
        ("T1.Nc", "a dot joins"),
        ("1/T1.T2", "divide"),
        ("T1.T2^5000", "limit"),
        ("Ls*T1.T2", "unknown symbol"),
        ("T1.T2", "outside the basis"),
        ("(T1+T3)^2", "outside the basis"),
    ],
)
def test_bad_operators(text, message):
    with pytest.raises((ValueError, MemoryError), match=message):
        Basis.trace(1, 2, 0).operator(text)


@pytest.mark.parametrize("kind", ["symbolic", "exact"])
def test_matrix_arithmetic(kind):
    basis, options = Basis.trace(1, 3), {kind: True}
    s, t, tripole = (
        basis.operator(text, **options) for text in ("(T1+T2)^2", "(T1+T3)^2", "f(a,b,c)*T1(a)*T3(b)*T4(c)/3")
    )
    assert s @ t - t @ s == basis.operator("[(T1+T2)^2, (T1+T3)^2]", **options)
    assert s @ t != t @ s
    assert not s @ t == t @ s  # noqa: SIM201
    assert Fraction(1, 3) * s + -t * 2 == basis.operator("(T1+T2)^2/3 - 2*(T1+T3)^2", **options)
    assert tripole @ tripole == basis.operator("(f(a,b,c)*T1(a)*T3(b)*T4(c))^2/9", **options)
    assert basis.matrix(**options) @ s == basis.operator("(T1+T2)^2", products=True, **options)
    assert s @ np.eye(len(basis), dtype=int) == s == pickle.loads(pickle.dumps(sum([s, t]) - t))
    assert list(s @ np.eye(len(basis), dtype=int)[3]) == list(s[:, 3])
    assert (s @ t)[2, 1] == (np.asarray(s) @ np.asarray(t))[2, 1]
    with pytest.raises(ValueError, match="cannot be multiplied"):
        s @ Basis.trace(2).matrix(**options)


def test_symbolic_multiples_and_plain_arrays():
    basis = Basis.trace(2)
    matrix, fractions = basis.operator("T1.T1", symbolic=True), basis.matrix(exact=True)
    assert Polynomial("Nc") * matrix / Polynomial("CF") == basis.operator("Nc", symbolic=True)
    assert (fractions == [[9, 3], [3, 8]]).tolist() == [[True, True], [True, False]]
    assert (fractions == fractions.copy()).all() is np.True_
    assert fractions.sum() == 24
    assert_allclose((fractions @ np.eye(2) * 0.5).astype(float), basis.matrix() / 2)


SMALL = [Basis.trace(1), Basis.trace(2), Basis.trace(1, 2), Basis.trace(0, 4), Basis.multiplet(0, 5), Basis.trace(2, 3)]


def matrices_of(basis, c):
    partons = range(c.shape[-1])
    pairs = [(i, j) for j in partons for i in range(j)]
    return sum(c[..., i, j, None, None] * basis.operator(f"T{i + 1}.T{j + 1}") for i, j in pairs)


@pytest.mark.parametrize("basis", SMALL, ids=repr)
@pytest.mark.parametrize("size", [0.3, 8, 3j])
def test_batches_equal_dense_exponentials(basis, size):
    generator, charges = np.random.default_rng(len(basis)), ColorCharges.of(basis)
    events = 2 * len(basis) + 11
    v = random(generator, events, len(basis)) * 10.0 ** generator.integers(-30, 30, (events, 1))
    c = size * np.triu(generator.random((events, charges.partons, charges.partons)) + 0.1j, 1)
    v[1], c[2] = 0, 0
    sums = ColorSum(basis)
    for own in (c, c[0]):
        matrices = matrices_of(basis, own)
        assert_allclose(charges.dipoles(v, own), (matrices @ v[..., None])[..., 0], rtol=1e-9)
        found, expected = charges.evolve(v, own), (scipy.linalg.expm(matrices) @ v[..., None])[..., 0]
        # Where combinations of zero norm outgrow the state, the dense exponential has no digits left.
        is_sound = abs(expected).max(1) ** 2 <= 1e3 * sums.squares(expected)
        assert is_sound.any()
        assert (abs(found - expected).max(1) <= 1e-10 * abs(expected).max(1))[is_sound].all()


def test_strong_damping_in_an_overcomplete_basis():
    generator, traces, multiplets = np.random.default_rng(1), Basis.trace(0, 4), Basis.multiplet(0, 4)
    v, c = random(generator, 50, 9), np.triu(30 * generator.random((50, 4, 4)) - 15, 1)
    for own in (c, *c[:8]):
        expected = (scipy.linalg.expm(matrices_of(multiplets, own)) @ multiplets.convert(v, traces)[..., None])[..., 0]
        found = multiplets.convert(ColorCharges.of(traces).evolve(v, own), traces)
        assert (abs(found - expected).max(1) <= 1e-10 * abs(expected).max(1)).all()


def test_the_shapes_and_the_errors_of_batches():
    generator, charges = np.random.default_rng(2), ColorCharges(2)
    v, c = random(generator, 3, 1, 2), np.triu(random(generator, 5, 4, 4), 1)
    assert_allclose(charges.evolve(v, c)[2, 4], charges.evolve(v[2, 0], c[4]))
    assert charges.evolve(np.zeros((0, 2)), c[0]).shape == (0, 2)
    with pytest.raises(ValueError, match="does not go with"):
        charges.evolve(v[:, 0], c)
    c[3, 1, 1] = 1
    with pytest.raises(ValueError, match="in event 3.*diagonal"):
        charges.evolve(v[0, 0], c)
    many = np.ones((40, 2))
    many[7, 1] = np.nan
    with pytest.raises(ValueError, match="in event 7.*finite"):
        charges.evolve(many, c[0])
    with pytest.raises(ValueError, match="grows by a factor"):
        charges.evolve(np.ones((40, 2)), -1000 * np.triu(np.ones((4, 4)), 1))
    assert_allclose(ColorCharges(1).evolve([[1e300]] * 9, [[0, 600], [0, 0]]), [[np.exp(np.log(1e300) - 800)]] * 9)


def charges_after(charges, quarks, gluons):
    if charges.basis.multiplets is None:
        return ColorCharges(quarks, gluons, **charges._options)
    return ColorCharges.of(Basis.multiplet(quarks, gluons))


def assert_density(rho, charges, products):
    sums = ColorSum(charges.basis, **charges._options)
    kets, bras = np.array(products).transpose(1, 0, 2)
    expected = sums.correlated_products(bras, kets).sum(0)
    assert_allclose(rho.correlators(), expected.real, atol=1e-9 * abs(expected).max())
    assert_allclose((-1j * rho).trace(), sums.products(bras, kets).sum().imag, atol=1e-9 * abs(expected).max())


@pytest.mark.parametrize("seed", range(12))
def test_random_histories_equal_sums_over_pure_states(seed):
    generator, (quarks, gluons) = np.random.default_rng(seed), [(1, 1), (2, 0)][seed % 2]
    charges = [
        ColorCharges(quarks, gluons),
        ColorCharges(quarks, gluons, nc=2.5),
        ColorCharges.of(Basis.multiplet(quarks, gluons)),
    ][seed % 3]
    amplitudes = random(generator, 2, len(charges.basis))
    rho, products = DensityMatrix(charges, amplitudes), [(v, v) for v in amplitudes]
    for step in generator.permutation(["emit", "emit", "evolve", "evolve", "left", "right", "sum", "scale"]):
        c, factor = (
            0.4 * np.triu(random(generator, charges.partons, charges.partons), 1),
            complex(*generator.normal(size=2)),
        )
        if step == "emit":
            a, b = random(generator, 2, charges.partons)
            rho, products = (
                rho.emit(np.outer(a, b.conj())),
                [(charges.emit(u, a), charges.emit(v, b)) for u, v in products],
            )
            gluons += 1
            charges = charges_after(charges, quarks, gluons)
        elif step == "evolve":
            rho, products = rho.evolve(c), [(charges.evolve(u, c), charges.evolve(v, c)) for u, v in products]
        elif step == "left":
            rho, products = rho.left(c), [(charges.dipoles(u, c), v) for u, v in products]
        elif step == "right":
            rho, products = rho.right(c), [(u, charges.dipoles(v, c)) for u, v in products]
        elif step == "sum":
            rho, products = rho - rho.left(c) / 2, products + [(-charges.dipoles(u, c) / 2, v) for u, v in products]
        else:
            rho, products = factor * rho + rho, [((factor + 1) * u, v) for u, v in products]
        assert_density(rho, charges, products)
    assert_density(pickle.loads(pickle.dumps(rho)), charges, products)


def test_sums_of_matrices_in_other_bases_and_numberings():
    generator, traces, multiplets = np.random.default_rng(3), Basis.trace(1, 2), Basis.multiplet(1, 2, [3, 1, 4, 2])
    v, c, weights = random(generator, 3), np.triu(random(generator, 4, 4), 1), generator.normal(size=(4, 4))
    rho, alike = (
        DensityMatrix(ColorCharges.of(traces), v),
        DensityMatrix(ColorCharges.of(multiplets), multiplets.convert(v, traces)),
    )
    swapped = DensityMatrix(ColorCharges.of(traces), v[[1, 0, 2]])
    found, expected = rho + alike + rho.renumber([1, 2, 4, 3]), 2 * rho + swapped
    assert_allclose(*(each.evolve(c).emit(weights).correlators() for each in (found, expected)))
    with pytest.raises(ValueError, match="cannot be added"):
        rho + rho.emit(weights)


def test_a_long_history():
    charges, c = ColorCharges(2), np.triu(np.arange(16).reshape(4, 4), 1) * (1e-4 + 2e-4j)
    start = rho = DensityMatrix(charges, [1, 2j])
    for _ in range(3000):
        rho = 0.5 * (rho.evolve(c) + rho.evolve(c))
    assert_allclose(rho.correlators(), start.evolve(3000 * c).correlators())
