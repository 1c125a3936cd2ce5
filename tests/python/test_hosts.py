"""Living in an interpreter: pickles, processes, threads, signals and memory."""

import multiprocessing
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from colorfullrs import Basis, ColorCharges, ColorSum, DensityMatrix, evaluate


def after_pickling(thing):
    stored = pickle.dumps(thing)
    assert len(stored) < 1000
    assert b"colorfullrs._" not in stored
    return pickle.loads(stored)


def test_pickles_are_small_descriptions(tmp_path):
    (tmp_path / "basis").write_text("# notation: form\n0 T(1,2,3)")
    written = Basis.from_file(tmp_path / "basis")
    (tmp_path / "basis").unlink()
    for basis in Basis.trace(0, 15), Basis.tree_gluon(9), Basis.adjoint(9), Basis.multiplet(1, 2, nc=4), written:
        assert after_pickling(basis) == basis
        assert after_pickling(basis)[0] == basis[0]
    total = ColorSum(Basis.trace(0, 8), nc=5)
    assert after_pickling(total).square(np.arange(14833)) == total.square(np.arange(14833))
    assert str(after_pickling(evaluate("Tr(a,b,b,a)", leading=True))) == "TR^2*Nc^3"
    matrix = Basis.trace(1, 2).matrix(symbolic=True)
    assert np.array_equal(after_pickling(matrix), matrix)
    rho = DensityMatrix(ColorCharges(1, nc=4), [2]).emit(np.eye(2)).split(3, 0.5).renumber([3, 2, 1, 4])
    np.testing.assert_array_equal(after_pickling(rho).correlators(), rho.correlators())


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_processes_and_threads_share_events(method):
    total, events = ColorSum(Basis.trace(0, 6)), np.random.default_rng(0).normal(size=(4, 20, 265))
    expected = [total.squares(some) for some in events]
    with multiprocessing.get_context(method).Pool(2) as pool:
        np.testing.assert_array_equal(pool.map(total.squares, events), expected)
    with ThreadPoolExecutor(4) as pool:
        np.testing.assert_array_equal(list(pool.map(total.squares, events)), expected)


def endless_evolution():
    charges = ColorCharges(0, 9)
    return lambda: charges.evolve(np.ones(len(charges.basis)), np.diag([1e4j] * 8, 1))


def endless_events():
    total = ColorSum(Basis.trace(0, 8))
    return lambda: total.squares(np.broadcast_to(np.ones(14833), (10**7, 14833)))


@pytest.mark.parametrize(
    "prepare",
    [endless_evolution, endless_events, lambda: lambda: ColorSum(Basis.adjoint(12)).correlators(np.ones(3628800))],
)
def test_another_thread_runs_and_can_press_ctrl_c(prepare):
    call = prepare()
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            call()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, handler)
    assert ColorSum(Basis.trace(1)).square([1]) == 3


def test_a_job_that_is_too_large():
    for call in lambda: ColorSum(Basis.trace(0, 13)), lambda: ColorCharges(7, 7), lambda: Basis.trace(0, 30):
        with pytest.raises(MemoryError, match="limit"):
            call()
    script = "from colorfullrs import *\ntry: Basis.trace(0, 8).matrix()\nexcept MemoryError as error: print(error)"
    printed = subprocess.check_output([sys.executable, "-c", script], env={"COLORFULL_MEMORY_GB": "0.5"}, text=True)
    assert "COLORFULL_MEMORY_GB" in printed


def test_ctrl_c_during_the_first_call():
    script = """
import signal, threading
from colorfullrs import Basis
signal.signal(signal.SIGINT, signal.default_int_handler)
def work():
    threading.Timer(0.1, signal.raise_signal, [signal.SIGINT]).start()
    while True: Basis.trace(0, 7).gamma(1, 2, exact=True)
try: work()
except KeyboardInterrupt: print("stopped")
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "stopped\n"
