"""Spreads the events of a colour sum over the workers of a Dask cluster. Give Client an address to use a real one."""

from functools import cache

import numpy as np
from distributed import Client

from colorfullrs import Basis, ColorSum

BASIS = Basis.trace(quarks=1, gluons=6, loops=0)
EVENTS_PER_TASK = 1000


@cache
def sum_in(basis: Basis) -> ColorSum:
    """A basis travels as a few bytes, and each worker makes its tables once."""
    return ColorSum(basis)


def mean_square(seed: int, basis: Basis) -> float:
    """Random phases stand in for partial amplitudes, so the mean tends to the trace of the matrix."""
    phases = np.random.default_rng(seed).uniform(0, 2 * np.pi, (EVENTS_PER_TASK, len(basis)))
    return float(sum_in(basis).squares(np.exp(1j * phases)).mean())


if __name__ == "__main__":
    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None) as client:
        means = client.gather(client.map(mean_square, range(8), basis=BASIS))
    print(f"mean square of {len(means) * EVENTS_PER_TASK} events: {np.mean(means):.0f}")
    print(f"trace of the matrix: {BASIS.matrix().trace():.0f}")
