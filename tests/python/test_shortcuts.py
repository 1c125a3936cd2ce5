"""What follows from a symmetry, is read off or is remembered, against the plain way to the same result."""

import itertools
import random

import numpy as np
import pytest

from colorfullrs import Basis, ColorCharges, ColorSum, evaluate


def chain(*gluons):
    links = [gluons[0], *(f"x{at}" for at in range(len(gluons) - 3)), gluons[-1]]
    return "*".join(f"f({links[at]},{gluon},{links[at + 1]})" for at, gluon in enumerate(gluons[1:-1]))


def random_tree(gluons, rng):
    ends, vertices = rng.sample(range(1, gluons + 1), gluons), []
    while len(ends) > 3:
        vertices.append((ends.pop(), ends.pop(), f"x{len(vertices)}"))
        ends.insert(rng.randrange(len(ends)), vertices[-1][2])
    return "*".join("f({},{},{})".format(*vertex) for vertex in [*vertices, ends])


CHAINS = [chain(1, *inner, 6) for inner in itertools.permutations(range(2, 6))]
LINES = list(Basis.trace(1, 4, loops=0))
BASES = {
    "tree_gluon, with signs": Basis.tree_gluon(7),
    "tree_gluon": Basis.tree_gluon(6),
    "adjoint": Basis.adjoint(6),
    "chains": Basis.from_strings(CHAINS),
    "chains in any order, with signs": Basis.from_strings(
        f"{(-1) ** (at // 5)}*{vector}" for at, vector in enumerate(random.Random(1).sample(CHAINS, 24))
    ),
    "two quark pairs": Basis.from_strings(f"{vector}+Nc*{vector}" for vector in Basis.trace(2, 3, loops=0)),
    "one vector doubled": Basis.from_strings([*LINES[:-1], f"2*{LINES[-1]}"]),
    "one vector imaginary": Basis.from_strings([f"I*{LINES[0]}", *LINES[1:]]),
    "one vector missing": Basis.from_strings(LINES[1:]),
    "one vector twice": Basis.from_strings([*LINES, LINES[3]]),
}


@pytest.mark.parametrize("name", BASES)
@pytest.mark.parametrize("entries", [{"nc": 4}, {"exact": True}, {"symbolic": True}], ids=str)
def test_a_matrix_has_the_entries_of_each_few_vectors_alone(name, entries):
    basis, rng = BASES[name], random.Random(2)
    for pair in [(), (1, 2), (1, 6), (3, 5), (6, 2), (4, 4)]:
        whole = basis.correlator(*pair, **entries) if pair else basis.matrix(**entries)
        for _ in range(3):
            few = [0, len(basis) - 1, *rng.sample(range(1, len(basis) - 1), 3)]
            part = Basis.from_strings(basis[at] for at in few)
            right = part.correlator(*pair, **entries) if pair else part.matrix(**entries)
            for (row, a), (column, b) in itertools.product(enumerate(few), repeat=2):
                expected = right[row, column]
                assert whole[a, b] == (pytest.approx(expected, abs=1e-10) if "nc" in entries else expected)


@pytest.mark.parametrize("name", ["tree_gluon", "adjoint", "chains"])
def test_some_rows_are_those_of_the_whole_matrix(name):
    for exact in (False, True):
        some = BASES[name].correlator(2, 4, exact=exact, rows=range(5, 9))
        np.testing.assert_array_equal(some, BASES[name].correlator(2, 4, exact=exact)[5:9])


@pytest.mark.filterwarnings("ignore:the basis is linearly dependent")
@pytest.mark.parametrize(
    "name", ["adjoint", "chains in any order, with signs", "one vector imaginary", "one vector twice"]
)
@pytest.mark.parametrize("nc", [2, 3])
def test_an_exact_gamma_is_the_decimal_one_and_projects(name, nc):
    for outside in "drop", "project":
        exact = BASES[name].gamma(3, 5, nc=nc, outside=outside, exact=True).astype(complex)
        np.testing.assert_allclose(exact, BASES[name].gamma(3, 5, nc=nc, outside=outside), atol=1e-9)
    projected = BASES[name].matrix(nc=nc) @ exact
    np.testing.assert_allclose(projected, BASES[name].correlator(3, 5, nc=nc), atol=1e-9)


@pytest.mark.parametrize("gluons", [3, 4, 5, 6, 7])
def test_the_components_of_trees_add_up_to_them(gluons):
    rng = random.Random(gluons)
    factor = " + ".join(f"{weight}*{random_tree(gluons, rng)}" for weight in ("1", "Nc", "2*I/3"))
    traces = Basis.trace(0, gluons, loops=0)
    for basis in Basis.adjoint(gluons), Basis.tree_gluon(gluons):
        columns = np.array([traces.decompose(vector, nc=5) for vector in basis]).T
        np.testing.assert_allclose(columns @ basis.decompose(factor, nc=5), traces.decompose(factor, nc=5), atol=1e-12)


@pytest.mark.parametrize("basis", [Basis.adjoint(5), Basis.tree_gluon(5)], ids=repr)
def test_a_part_that_cannot_be_read_off_is_refused(basis):
    for factor in "Tr(1,2,3,4,5)", chain(1, 2, 3, 4, 5) + " + Tr(1,2)*Tr(3,4,5)":
        with pytest.raises(ValueError, match="outside the basis"):
            basis.decompose(factor, symbolic=True)


@pytest.mark.parametrize("exact", [False, True])
def test_a_solved_basis_is_solved_again_for_other_values(exact):
    lines = list(Basis.trace(1, 6, loops=0))
    basis = Basis.from_strings(f"Nc*{line} + TR*{lines[at ^ 1]}" for at, line in enumerate(lines))
    for nc, tr in (3, 1), (5, 1), (5, 2), (3, 1):
        shares = basis.decompose(lines[0], nc=nc, tr=tr, exact=exact).astype(complex) * (nc**2 - tr**2)
        np.testing.assert_allclose(shares, [nc, -tr] + [0] * 718, atol=1e-12)


def test_a_vector_is_found_however_it_is_spaced():
    basis = Basis.from_strings(["T(3,4,1,2)", "T(4,3,1,2) + T(3,4,1,2)", "T(3,4,1,2)"])
    assert [basis.index(text) for text in ("T(3, 4, 1, 2)", "T(4,3,1,2)+T(3,4,1,2)", "[{1,3,4,2}]")] == [0, 1, 0]
    with pytest.raises(ValueError, match=r"T\(4,3,1,2\)"):
        basis.index("T(4,3,1,2)")


@pytest.mark.parametrize(
    "options",
    [
        {"gluons": 6},
        {"gluons": 5, "nc": 2},
        {"gluons": 5, "nc": 5, "tr": 1, "order": (4, 1, 5, 3, 2)},
        {"quarks": 2, "gluons": 3},
        {"quarks": 3, "gluons": 1, "nc": 4, "order": (7, 2, 4, 1, 6, 3, 5)},
        {"quarks": 1, "gluons": 6},
    ],
    ids=str,
)
def test_the_rows_of_a_dipole_in_multiplets_act_as_the_charges_do(options):
    basis = Basis.multiplet(**options)
    charges, v = ColorCharges.of(basis), np.random.default_rng(3).normal(size=len(basis))
    for i, j in itertools.combinations(range(charges.partons), 2):
        c = np.zeros((charges.partons, charges.partons))
        c[i, j] = 1
        np.testing.assert_allclose(basis.correlator(j + 1, i + 1) @ v, charges.dipoles(v, c), atol=1e-11)


def test_a_product_of_ten_gluons_is_that_with_the_applied_matrix():
    basis = Basis.trace(0, 10)
    total, (u, v) = ColorSum(basis), np.random.default_rng(4).normal(size=(2, len(basis), 2)).view(complex)[..., 0]
    applied = total.apply(v)
    assert total.square(v) == pytest.approx(np.vdot(v, applied).real, rel=1e-10)
    assert total.product(u, v) == pytest.approx(np.vdot(u, applied), rel=1e-10)


def test_the_limit_on_crossing_gluons_is_named():
    gluons = ",".join(f"a{at}" for at in range(12))
    with pytest.raises(MemoryError, match="12 gluons that cross .* is 9"):
        evaluate(f"Tr({gluons},{gluons})", group="G2")
