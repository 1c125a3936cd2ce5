"""Partons as a generator lists them, multiplets of any representations, orthogonal bases and conversions."""

import itertools
import math
import pickle

import explicit
import numpy as np
import pytest
import scipy.linalg
from numpy.testing import assert_allclose

from colorfullrs import Basis, ColorCharges, ColorSum, DensityMatrix, Polynomial

LINES = {1: 0, 3: 1, -3: -1, 6: 2, -6: -2, 8: 0, 10: 3, -10: -3}


def random(generator, *shape):
    return generator.normal(size=shape) + 1j * generator.normal(size=shape)


def random_partons(generator, nc):
    """A list whose arrays are small, and whose lines may leave a singlet."""
    while True:
        codes = [int(code) for code in generator.choice(list(LINES), generator.integers(3, 7))]
        size = math.prod(explicit.generators(code, nc).shape[1] for code in codes)
        if 40 <= size <= 1000 and sum(LINES[code] for code in codes) % nc == 0:
            return codes


@pytest.mark.parametrize("nc", [2, 3, 4])
@pytest.mark.parametrize("seed", range(8))
def test_random_partons_have_the_operators_of_explicit_generators(seed, nc):
    generator = np.random.default_rng([seed, nc])
    codes = random_partons(generator, nc)
    singlets, partons = explicit.singlets(codes, nc), range(1, len(codes) + 1)
    if not singlets:
        with pytest.raises(ValueError, match="no colour singlet"):
            Basis.multiplet(partons=codes, nc=nc)
        return
    basis = Basis.multiplet(partons=codes, order=generator.permutation(partons), nc=nc)
    assert len(basis) == len(singlets)
    # The traces of all products do not depend on the basis.
    found = expected = np.eye(len(basis))
    for _ in range(3):
        text, tensor, charges = explicit.random_operator(generator, partons, nc)
        images = [explicit.applied(tensor, charges, codes, nc, singlet) for singlet in singlets]
        expected = expected @ (
            np.array([[np.vdot(bra, image) for image in images] for bra in singlets]) + np.eye(len(basis))
        )
        found = found @ basis.operator(f"{text} + 1")
        assert np.trace(found) == pytest.approx(np.trace(expected), abs=1e-9), (codes, text)

    v, c = random(generator, len(basis)), np.triu(random(generator, len(codes), len(codes)), 1)
    dipoles = np.array([[basis.correlator(i, j) for j in partons] for i in partons])
    charges, correlators = ColorCharges.of(basis), (dipoles @ v @ v.conj()).real
    assert_allclose(dipoles.sum(0), 0, atol=1e-12)
    assert_allclose(ColorSum(basis).correlators([v] * 20)[-1], correlators, atol=1e-10)
    assert_allclose(charges.evolve(v, c), scipy.linalg.expm(np.tensordot(c, dipoles, 2)) @ v, rtol=1e-9)
    assert_allclose(
        charges.double_correlators(v)[0, 1, 1, 2], 2 * np.vdot(v, dipoles[0, 1] @ dipoles[1, 2] @ v).real, atol=1e-9
    )
    w = generator.normal(size=len(codes))
    emitted, rho = charges.emit(v, w), DensityMatrix(charges, v).emit(np.outer(w, w))
    assert np.vdot(emitted, emitted) == pytest.approx(w @ correlators @ w)
    after = Basis.multiplet(partons=[*codes, 8], order=[*basis._recipe[1][2]["order"], len(codes) + 1], nc=nc)
    assert_allclose(rho.correlators(), ColorSum(after).correlators(emitted), atol=1e-9)
    assert rho.split(len(codes) + 1).trace() == pytest.approx(rho.trace() / 2)


@pytest.mark.parametrize(
    ("codes", "texts"),
    [
        ([3, 3, 3], ["Epsilon(1,2,3)"]),
        ([3, 3, 3, 3, -3], ["Epsilon(1,2,3)*T(4,5)", "Epsilon(1,2,4)*T(3,5)", "I*Epsilon(1,3,4)*T(2,5)"]),
        (
            [-3, 8, -3, -3, 8],
            [
                "EpsilonBar(i,3,4)*T(2,5,i,1)",
                "EpsilonBar(i,3,4)*T(5,2,i,1)",
                "EpsilonBar(i,j,4)*T(2,i,1)*T(5,j,3)",
                "EpsilonBar(1,3,4)*Tr(2,5)",
            ],
        ),
        ([6, 1, -3, -3, 8], ["K6(1,3,i)*T(5,i,4)", "K6(1,4,i)*T(5,i,3)"]),
        ([6, 6, 6], ["K6(1,i,j)*K6(2,k,l)*K6(3,m,n)*Epsilon(i,k,m)*Epsilon(j,l,n)"]),
        (
            [3] * 6 + [8],
            [f"Epsilon(i,{a},{b})*Epsilon({c},{d},{e})*T(7,1,i)" for a, b, c, d, e in ("23456", "24356", "56234")],
        ),
        ([-6, 6, 8, 8], ["T6(3,4,2,1)", "T6(4,3,2,1)", "f(3,4,a)*T6(a,2,1)"]),
    ],
)
def test_sextets_and_epsilon_tensors_in_multiplets(codes, texts):
    multiplets, written = (
        Basis.multiplet(partons=codes, order=range(len(codes), 0, -1)),
        Basis.from_strings(texts, "ufo", partons=codes),
    )
    states = np.array([multiplets.decompose(text, "ufo") for text in texts])
    arrays = np.array([explicit.array_of(text, 3).ravel() for text in texts])
    assert_allclose([states.conj() @ states.T, written.matrix()], [arrays.conj() @ arrays.T] * 2, atol=1e-10)
    for text in (f"T1.T{len(codes)}", f"T1.T2*T2.T3*d(a,b,c)*T1(a)*T3(b)*T{len(codes)}(c)"):
        assert_allclose(
            states.conj() @ multiplets.operator(text) @ states.T, written.operator(text, products=True), atol=1e-10
        )
    assert_allclose(multiplets.convert(np.eye(len(texts)), written), states, atol=1e-12)
    assert_allclose(written.convert(states, multiplets) @ states, states, atol=1e-10)
    assert_allclose(multiplets.matrix(other=written), states.T, atol=1e-12)
    assert ColorSum(written).partons == len(codes)


def tableaux(columns):
    """The standard tableaux of three rows, each as a product of epsilon tensors."""
    words = [""]
    for _ in range(3 * columns):
        words = [
            word + row
            for word in words
            for row in "abc"
            if word.count(row) < (columns if row == "a" else word.count(chr(ord(row) - 1)))
        ]
    rows = [[[at + 1 for at, own in enumerate(word) if own == row] for row in "abc"] for word in words]
    return ["*".join(f"Epsilon({a},{b},{c})" for a, b, c in zip(*own)) for own in rows]


def test_nine_quarks():
    written, multiplets = Basis.from_strings(tableaux(3)), Basis.multiplet(partons=[3] * 9)
    states, gamma = multiplets.convert(np.eye(42), written), written.gamma(2, 8, exact=True)
    assert_allclose(multiplets.gamma(2, 8) @ states.T, states.T @ gamma.astype(float), atol=1e-10)
    v = random(np.random.default_rng(9), 40, 42)
    products = v.conj() @ written.matrix()
    assert_allclose(ColorSum(written).squares(v), np.sum(products * v, 1).real)
    assert_allclose(ColorSum(written).correlators(v)[:, 1, 7], np.sum(products @ gamma.astype(float) * v, 1).real)
    # Ti.Tj is half of a swap, less a sixth.
    swap = 2 * gamma + np.eye(42, dtype=int) * Polynomial("1/3").value()
    assert swap @ swap == np.eye(42, dtype=int)
    assert written.gamma(2, 8, outside="drop", exact=True) == gamma
    assert list(written.decompose("-Epsilon(4,1,7)*Epsilon(3,6,9)*Epsilon(2,5,8)", exact=True)) == [1] + [0] * 41


@pytest.mark.parametrize("kind", ["trace", "multiplet", "orthogonal"])
def test_a_list_only_renumbers(kind):
    make, generator = getattr(Basis, kind), np.random.default_rng(1)
    listed, standard, places = make(partons=[8, 1, -3, 8, 3, 1]), Basis.trace(1, 2), [4, 2, 0, 3]
    assert pickle.loads(pickle.dumps(listed)) == listed
    assert listed.partons == [8, 1, -3, 8, 3, 1]
    assert [listed.index(vector) for vector in listed] == [0, 1, 2]
    v = listed.decompose("T(1,4,5,3) + 2*I*T(4,1,5,3)")
    assert_allclose(
        v @ [explicit.array_of(vector, 3).ravel() for vector in listed],
        explicit.array_of("T(1,4,5,3) + 2*I*T(4,1,5,3)", 3).ravel(),
        atol=1e-12,
    )
    expected = np.zeros((6, 6))
    expected[np.ix_(places, places)] = ColorSum(standard).correlators([1, 2j, 0])
    assert_allclose(ColorSum(listed).correlators(v), expected, atol=1e-10)
    assert_allclose(
        [[np.vdot(v, listed.correlator(i, j) @ v) for j in range(1, 7)] for i in range(1, 7)], expected, atol=1e-10
    )
    assert_allclose(np.vdot(v, listed.matrix() @ listed.gamma(5, 1) @ v), -expected[4, 0])
    if kind == "orthogonal":
        return
    charges, c, w = ColorCharges.of(listed), np.triu(random(generator, 6, 6), 1), generator.normal(size=6)
    dipoles = sum(c[i, j] * listed.operator(f"T{i + 1}.T{j + 1}") for j in range(6) for i in range(j))
    assert_allclose(
        [charges.dipoles(v, c), charges.apply("T1.T5 + T2.T3", v)],
        [dipoles @ v, listed.operator("T1.T5") @ v],
        atol=1e-12,
    )
    assert_allclose(
        charges.triple_correlators(v)[0, 2, 3],
        np.vdot(v, listed.operator("f(a,b,c)*T1(a)*T3(b)*T4(c)", products=True) @ v),
    )
    emitted, split = make(partons=[8, 1, -3, 8, 3, 1, 8]), make(partons=[1, -3, 8, 3, 3, -3, 1])
    assert_allclose(charges.split(v, 1), split.decompose("T(a,5,6)*(T(a,3,4,2) + 2*I*T(3,a,4,2))"), atol=1e-12)
    rho = DensityMatrix(charges, v)
    assert_allclose(
        rho.emit(np.outer(w, w)).correlators(), ColorSum(emitted).correlators(charges.emit(v, w)), atol=1e-10
    )
    assert_allclose(rho.split(1).correlators(), ColorSum(split).correlators(charges.split(v, 1)), atol=1e-10)
    assert rho.split(1).basis == split
    assert_allclose(rho.renumber([4, 2, 3, 1, 5, 6]).split(4).correlators()[0, 2], rho.split(1).correlators()[2, 1])


def test_lists_with_chains_of_f_and_with_lone_deltas():
    chains = Basis.adjoint(partons=[1, 8, 8, 1, 8, 8])
    assert chains[1] == "[f(2,5,7)f(7,3,6)]"
    assert chains.index(chains[1]) == 1
    assert list(chains.decompose("f(2,5,a)*f(a,3,6)")) == [0, 1]
    assert_allclose(chains.correlator(2, 5), Basis.adjoint(4).correlator(1, 3))
    assert_allclose(ColorSum(chains).correlators([1, 2])[1, 4], ColorSum(Basis.adjoint(4)).correlators([1, 2])[0, 2])
    for codes, size in [([8, 8], 8), ([-3, 3], 3), ([6, -6, 1], 6)]:
        assert Basis.from_strings(["Identity(1,2)"], partons=codes).matrix() == [[size]]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Basis.multiplet(partons=[3, 3]), "no colour singlet"),
        (lambda: Basis.multiplet(partons=[3, 3, 3], nc=4), "no colour singlet"),
        (lambda: Basis.multiplet(partons=[8, 1]), "no colour singlet"),
        (lambda: Basis.multiplet(partons=[1, 1]), "no parton has colour"),
        (lambda: Basis.multiplet(partons=[21, 21]), "code 21"),
        (lambda: Basis.multiplet(partons=[3, 3, 3])[0], "cannot be written as traces"),
        (lambda: Basis.multiplet(partons=[10, -10]).decompose("T(1,2)"), "decuplet"),
        (lambda: Basis.trace(partons=[6, -6]), "multiplet"),
        (lambda: Basis.trace(1, partons=[3, -3]), "either"),
        (lambda: Basis.from_strings(["T(1,2)"], partons=[-3, 3]), "do not match"),
        (lambda: Basis.orthogonal(0, 5, [(1, 2), (2, 3)]), "overlap"),
        (lambda: Basis.orthogonal(0, 4, [(1, 7)]), "parton 7"),
        (lambda: Basis.orthogonal(0, 7), "limit"),
    ],
)
def test_bad_partons(make, message):
    with pytest.raises((ValueError, MemoryError), match=message):
        make()


COUNTS = [(quarks, items - quarks) for items in range(2, 6) for quarks in range(items + 1)]
CHANNELS = [
    (0, 5, [(1, 2), (3, 4)]),
    (0, 5, [(1, 3, 5), (3, 5)]),
    (2, 2, [(1, 3), (5, 6)]),
    (3, 1, [(1, 3, 5)]),
    (5, 0, [(1, 3, 5, 7, 9)]),
    (3, 2, [(1, 2), (3, 4), (1, 2, 3, 4), (5, 7)]),
]


@pytest.mark.parametrize(
    ("quarks", "gluons", "channels"),
    [(*counts, None) for counts in [*COUNTS, (0, 6)]] + CHANNELS + [(0, 6, [(1, 2), (3, 4), (5, 6)])],
)
def test_orthogonal_bases(quarks, gluons, channels):
    basis = Basis.orthogonal(quarks, gluons, channels)
    labels, squares = basis.channels, basis.matrix(symbolic=True)
    # A basis from the vectors' text knows nothing of how they were made.
    written = Basis.from_strings(list(basis)[:: 1 + len(basis) // 60])
    assert written.matrix(symbolic=True) == np.asarray(squares)[:: 1 + len(basis) // 60, :: 1 + len(basis) // 60]
    assert len(basis) == len(Basis.trace(quarks, gluons))
    for nc in (2, 3, 4):
        values = np.diag(basis.matrix(nc=nc, exact=True))
        assert min(values) >= 0
        assert np.count_nonzero(values) == len(Basis.multiplet(quarks, gluons, nc=nc)), nc
    assert set(map(tuple, channels or [])) <= set(labels[0])
    for channel in labels[0]:
        casimir = basis.operator("(" + "+".join(f"T{parton}" for parton in channel) + ")^2", symbolic=True)
        assert casimir == np.diag([own[channel].casimir for own in labels])


def test_young_diagrams_are_the_multiplets_of_a_large_nc():
    labels, chains = Basis.orthogonal(2, 2).channels, Basis.multiplet(2, 2, nc=6).multiplets
    for step in (2, 3, 4):
        rows = [own[tuple(range(1, step + 1))] for own in labels]
        found = []
        for diagram in rows:
            lengths = [
                *diagram.quarks,
                *[0] * (6 - len(diagram.quarks) - len(diagram.antiquarks)),
                *(-row for row in diagram.antiquarks[::-1]),
            ]
            found.append(
                f"{diagram.dimension.value(6)} ({','.join(str(a - b) for a, b in itertools.pairwise(lengths))})"
            )
        assert sorted(found) == sorted(chain[step - 1][3:].split(" copy")[0].replace("bar", "") for chain in chains)


@pytest.mark.filterwarnings("ignore:.*gets the component 0")
def test_operators_and_components_in_an_orthogonal_basis():
    basis, options = Basis.orthogonal(0, 4), {"symbols": "x", "symbolic": True}
    written, text = Basis.from_strings(basis), "x*T1.T3/(Nc + 1) + f(a,b,c)*T1(a)*T2(b)*T3(c) + CF"
    assert basis.operator(text, **options) == written.operator(text, **options)
    assert basis.operator(text, products=True, **options) == written.operator(text, products=True, **options)
    assert list(basis.decompose("x*f(1,3,a)*f(a,2,4)", **options)) == list(
        written.decompose("x*f(1,3,a)*f(a,2,4)", **options)
    )
    assert_allclose(basis.matrix() @ basis.gamma(1, 3), written.correlator(1, 3), atol=1e-8)
    assert not basis.gamma(1, 3)[np.diag(basis.matrix()) == 0].any()


def bases_of(gluons):

    written = Basis.from_strings(Basis.tree_gluon(gluons)[::-1])
    return [
        Basis.adjoint(gluons),
        Basis.tree_gluon(gluons),
        Basis.trace(0, gluons, 0),
        Basis.trace(0, gluons),
        written,
        Basis.multiplet(0, gluons, range(gluons, 0, -1)),
        Basis.orthogonal(0, gluons),
    ]


@pytest.mark.filterwarnings("ignore:.*gets the component 0")
@pytest.mark.parametrize("events", [1, 60])
def test_conversions_between_all_kinds(events):
    bases, v = bases_of(5), random(np.random.default_rng(events), events, 6)
    arrays = [np.array([explicit.array_of(vector, 3).ravel()[::37] for vector in basis]) for basis in bases]
    expected = v @ arrays[0]
    for source in bases:
        given = source.convert(v, bases[0])
        for target, own in zip(bases, arrays):
            assert_allclose(target.convert(given, source) @ own, expected, atol=1e-9, err_msg=f"{source} to {target}")


@pytest.mark.filterwarnings("ignore:.*gets the component 0")
def test_a_state_outside_the_target():
    chains, traces, multiplets = Basis.adjoint(4), Basis.trace(0, 4), Basis.multiplet(0, 4)
    v = np.eye(9)[[8] * 20]
    for source, given in [(traces, v), (multiplets, multiplets.convert(v, traces))]:
        with pytest.raises(ValueError, match="outside the basis"):
            chains.convert(given, source)
        projected = chains.convert(given, source, outside="project")
        assert_allclose(projected[-1], chains.decompose(traces[8], outside="project"), atol=1e-12)
    with pytest.raises(ValueError, match="do not match"):
        chains.convert([1, 0], Basis.trace(2))
    with pytest.raises(ValueError, match="out must be"):
        traces.convert([1, 0], chains, out=np.zeros(9))


@pytest.mark.parametrize("weights", [(1, 2, 3), (1, 1, 1), (1, 4, 9), (3, 2, 1)])
def test_one_combination_inside_the_target_does_not_excuse_a_batch(weights):
    traces = Basis.trace(1, 2)
    vector = " + ".join(f"{weight}*{text}" for weight, text in zip(weights, traces))
    target = Basis.from_strings([vector, f"{vector} + {traces[0]}"])
    with pytest.raises(ValueError, match="outside the basis"):
        target.convert(np.eye(3), traces)


@pytest.mark.filterwarnings("ignore:.*gets the component 0")
def test_a_batch_into_dependent_written_vectors():
    source, target = Basis.from_strings(list(Basis.trace(3, 1))[::-1]), Basis.from_strings(list(Basis.orthogonal(3, 1)))
    before, after = (np.array([explicit.array_of(vector, 2).ravel() for vector in basis]) for basis in (source, target))
    assert_allclose(target.convert(np.eye(18), source, nc=2) @ after, before, atol=1e-10)


@pytest.mark.filterwarnings("ignore:.*gets the component 0")
def test_components_do_not_depend_on_earlier_batches():
    tree, whole = Basis.trace(0, 4, 0), Basis.trace(0, 4)
    states, expected = np.array([np.ones(9), np.eye(9)[5]]), [[4, 4, 4, 0, 0, 0], np.eye(6)[5]]
    assert_allclose(tree.convert(np.tile(states, (9, 1)), whole, nc=2), np.tile(expected, (9, 1)), atol=1e-12)
    assert_allclose(tree.convert(states[0], whole, nc=2), expected[0], atol=1e-12)


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_the_size_of_a_state_does_not_matter(scale):
    chains, traces, multiplets = Basis.adjoint(4), Basis.trace(0, 4), Basis.multiplet(0, 4)
    for source, v in [(traces, np.eye(9)[0]), (multiplets, multiplets.convert(np.eye(9)[0], traces))]:
        with pytest.raises(ValueError, match="outside the basis"):
            chains.convert(scale * v, source)
        projected = [chains.convert(factor * v, source, outside="project") / factor for factor in (scale, 1)]
        assert_allclose(*projected, atol=1e-12)


@pytest.mark.filterwarnings("ignore:.*gets the component 0")
def test_multiplets_go_into_thousands_of_dependent_vectors():
    target, multiplets, generator = Basis.tree_gluon(8), Basis.multiplet(0, 8), np.random.default_rng(8)
    state = multiplets.convert(random(generator, 2520), target)
    assert_allclose(multiplets.convert(target.convert(state, multiplets), target), state, atol=1e-7)
    with pytest.raises(ValueError, match="outside the basis"):
        target.convert(random(generator, len(multiplets)), multiplets)
    with pytest.raises(MemoryError, match="take the trace basis to all orders"):
        Basis.trace(0, 8, 1).convert(state, multiplets)


def test_large_conversions():
    generator, traces, multiplets, chains = (
        np.random.default_rng(5),
        Basis.trace(0, 7),
        Basis.multiplet(0, 7),
        Basis.adjoint(7),
    )
    v = random(generator, 131, 120)
    flows = traces.convert(v, chains, out=np.empty((131, 1854), complex))
    assert_allclose(ColorSum(traces).squares(flows), ColorSum(chains).squares(v))
    assert_allclose(chains.convert(flows[:3], traces), v[:3], atol=1e-12)
    state = multiplets.convert(v[0], chains)
    assert_allclose(multiplets.convert(traces.convert(state, multiplets), traces), state, atol=1e-8)
