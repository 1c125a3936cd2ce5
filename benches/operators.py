#!/usr/bin/env python3
"""Times operators, batches of small states and conversions, each beside its peer and on one thread."""

import os
import timeit
from collections.abc import Callable

os.environ.update(COLORFULL_THREADS="1", OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")

import numpy as np
import scipy.linalg

from colorfullrs import Basis, ColorCharges, ColorSum

EVENTS = 4096


def best(call: Callable[[], object]) -> float:
    """The best of the repetitions that fit in half a second."""
    first = timeit.timeit(call, number=1)
    return min([first, *timeit.repeat(call, number=1, repeat=min(int(0.5 / first), 300))])


def commutators(gluons: int) -> None:
    basis = Basis.trace(gluons=gluons)

    def of_matrices() -> object:
        s, t = (basis.operator(text, symbolic=True) for text in ("(T1+T2)^2", "(T1+T3)^2"))
        return s @ t - t @ s

    products = best(lambda: basis.matrix(symbolic=True))
    for name, call in {
        "two operators, and s @ t - t @ s": of_matrices,
        "one operator": lambda: basis.operator("[(T1+T2)^2, (T1+T3)^2]", symbolic=True),
        "the quartic Casimir of four partons": lambda: basis.operator(
            "dA(a,b,c,g)*T1(a)*T2(b)*T3(c)*T4(g)", symbolic=True
        ),
    }.items():
        time = best(call)
        print(f"{gluons} gluons, {name}: {1e3 * time:.2f} ms, {time / products:.1f} times the scalar products")


def batches(basis: Basis) -> None:
    generator, charges = np.random.default_rng(0), ColorCharges.of(basis)
    v = generator.normal(size=(EVENTS, 2 * len(basis))).view(complex)
    c = np.triu(
        generator.random((EVENTS, charges.partons, charges.partons)) + 0.5j * generator.random((EVENTS, 1, 1)), 1
    )
    pairs = np.triu_indices(charges.partons, 1)
    dipoles = np.array([basis.operator(f"T{i + 1}.T{j + 1}") for i, j in zip(*pairs)], complex)
    matrices, few = np.tensordot(c[:, pairs[0], pairs[1]], dipoles, 1), 512
    shared = np.ascontiguousarray(scipy.linalg.expm(matrices[0]).T)
    each, peer = best(lambda: charges.evolve(v, c)) / EVENTS, best(lambda: scipy.linalg.expm(matrices[:few])) / few
    one, dense = best(lambda: charges.evolve(v, c[0])) / EVENTS, best(lambda: v @ shared) / EVENTS
    print(
        f"{basis!r:40} {len(basis):3} vectors. Each event's c: {1e6 * each:6.2f} us, gain {peer / each:4.0f}. "
        f"One c: {1e9 * one:6.1f} ns, gain {dense / one:.2f}"
    )


def tableaux(columns: int) -> list[str]:
    """The singlets of three times so many quarks: the standard tableaux of three rows, with an epsilon tensor for each column."""
    grown: list[list[list[int]]] = [[[], [], []]]
    for quark in range(1, 3 * columns + 1):
        grown = [
            [row + [quark] * (at == place) for at, row in enumerate(rows)]
            for rows in grown
            for place in range(3)
            if len(rows[place]) < (len(rows[place - 1]) if place else columns)
        ]
    return ["*".join(f"Epsilon({a},{b},{c})" for a, b, c in zip(*rows)) for rows in grown]


def other_bases() -> None:
    texts = tableaux(4)
    jobs: dict[str, Callable[[], object]] = {
        "the orthogonal basis of six gluons": lambda: Basis.orthogonal(gluons=6),
        "the orthogonal basis of six pairs": lambda: Basis.orthogonal(quarks=6),
        "twelve quarks in multiplets, and gamma(1, 12)": lambda: Basis.multiplet(partons=[3] * 12).gamma(1, 12),
        "the same from epsilon tensors": lambda: Basis.from_strings(texts).gamma(1, 12),
        "a first colour sum in those": lambda: ColorSum(Basis.from_strings(texts)).square(np.ones(462)),
    }
    for name, call in jobs.items():
        print(f"{name}: {1e3 * best(call):.1f} ms")


def colour_flows(events: int, loops: int | None) -> None:
    chains, traces = Basis.adjoint(7), Basis.trace(0, 7, loops)
    v, out = np.random.default_rng(0).normal(size=(events, 240)).view(complex), np.empty((events, len(traces)), complex)
    time, floor = best(lambda: traces.convert(v, chains, out=out)) / events, best(lambda: out.fill(1)) / events
    print(
        f"{events} events into {len(traces)} traces: {1e6 * time:.2f} us each; filling the result takes {1e6 * floor:.2f}"
    )


if __name__ == "__main__":
    commutators(6)
    commutators(7)
    for counts in [(2, 0), (1, 2), (3, 0), (0, 4), (2, 2), (4, 0), (0, 5), (3, 2)]:
        batches(Basis.trace(*counts))
    for counts in [(0, 4), (0, 5), (1, 4)]:
        batches(Basis.multiplet(*counts))
    other_bases()
    for size, order in [(64, 0), (256, 0), (4096, 0), (256, None), (4096, None)]:
        colour_flows(size, order)
