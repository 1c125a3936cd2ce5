#!/usr/bin/env python3
"""Times a Herwig run with HwColorFullShower.so and without it, in turns, at some limits of the full-colour shower."""

import argparse
import os
import subprocess
import time
from pathlib import Path

LIMIT = "set /Herwig/DipoleShower/DipoleShowerHandler:SubleadingNcEmissionsLimit"


def seconds(options: argparse.Namespace, limit: int, preload: str) -> float:
    setup = Path(f"limit{limit}")
    setup.write_text("".join(f"{line}\n" for line in [f"{LIMIT} {limit}", *options.line]))
    command = [options.herwig, "run", options.run, "-q", "-N", str(options.events), "-x", str(setup)]
    start = time.perf_counter()
    subprocess.run(command, env={**os.environ, "LD_PRELOAD": preload}, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path, help="HwColorFullShower.so")
    parser.add_argument("run", help="a .run file in this folder")
    parser.add_argument("--herwig", default="Herwig")
    parser.add_argument("--events", type=int, default=3000)
    parser.add_argument("--rounds", type=int, default=3, help="the best of these counts")
    parser.add_argument("--ours", type=int, nargs="*", default=[0, 5, 6, 7], help="the limits with the library")
    parser.add_argument("--herwigs", type=int, nargs="*", default=[0, 5], help="the limits without it")
    parser.add_argument("--line", action="append", default=[], help="a further line of input for each run")
    options = parser.parse_args()

    jobs = [("Herwig", limit, "") for limit in options.herwigs]
    jobs += [("ours", limit, str(options.library.resolve())) for limit in options.ours]
    rounds = [[seconds(options, limit, preload) for _, limit, preload in jobs] for _ in range(options.rounds)]
    for (name, limit, _), times in zip(jobs, zip(*rounds)):
        print(f"{name:6} limit {limit}: {min(times):.2f} s")


if __name__ == "__main__":
    main()
