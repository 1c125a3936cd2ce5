#!/usr/bin/env python3
"""package.py libColorFull.so: times the Python package beside the C interface and NumPy's dense forms."""

import ctypes
import sys
import time
import timeit
from collections.abc import Callable

import numpy as np

from colorfullrs import Basis, ColorSum

ROUNDS = 8


def time_of(call: Callable[[], object], repeats: int) -> float:
    # BLAS's threads spin for a while after a product, and would take a core from the next call.
    time.sleep(0.15)
    return min(timeit.repeat(call, number=repeats, repeat=5)) / repeats


def compare(title: str, calls: dict[str, Callable[[], object]], repeats: int) -> None:
    """The calls take turns, so that a change in the machine's pace affects all. Each must give the first's result."""
    results = [np.array(call()) for call in calls.values()]
    for result in results:
        np.testing.assert_allclose(result, results[0], rtol=1e-11)
    rounds = [[time_of(call, repeats) for call in calls.values()] for _ in range(ROUNDS)]
    best = np.min(rounds, axis=0)
    print(title)
    for name, seconds in zip(calls, best):
        print(f"  {name:32} {seconds * 1e6:10.2f} µs {seconds / best[0]:7.2f}")


def many_events(library: ctypes.CDLL) -> None:
    basis = Basis.trace(quarks=1, gluons=6, loops=0)
    total, matrix = ColorSum(basis), basis.matrix()
    parts = np.random.default_rng(1).normal(size=(512, 2 * len(basis)))
    events, squares, handle = parts.view(complex), np.empty(len(parts)), ctypes.c_void_p()
    planes, complex_matrix = np.concatenate([events.real, events.imag]), matrix.astype(complex)
    if library.colorfull_sum_create(1, 6, 0, ctypes.c_double(3), ctypes.c_double(0.5), ctypes.byref(handle)):
        sys.exit("the C interface made no sum")
    arguments = handle, events.ctypes, ctypes.c_size_t(len(basis)), ctypes.c_size_t(len(events)), squares.ctypes

    def in_c() -> object:
        return None if library.colorfull_sum_squares(*arguments) else squares

    calls: dict[str, Callable[[], object]] = {
        "ColorSum.squares": lambda: total.squares(events),
        "colorfull_sum_squares": in_c,
        "NumPy, real planes": lambda: np.einsum("ei,ei->e", planes @ matrix, planes).reshape(2, -1).sum(axis=0),
        "NumPy, complex": lambda: np.einsum("ei,ei->e", events.conj() @ complex_matrix, events).real,
    }
    compare(f"{len(events)} events of {len(basis)} vectors", calls, 3)


def one_event() -> None:
    basis = Basis.trace(quarks=1, gluons=2)
    total, matrix, v = ColorSum(basis), basis.matrix(), np.array([1, 2j, 3 - 1j])
    calls: dict[str, Callable[[], object]] = {
        "ColorSum.square": lambda: total.square(v),
        "ColorSum.squares": lambda: total.squares(v),
        "v.conj() @ matrix @ v": lambda: v.conj() @ matrix @ v,
    }
    compare(f"one event of {len(basis)} vectors", calls, 3000)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    many_events(ctypes.CDLL(sys.argv[1]))
    one_event()
