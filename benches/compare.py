#!/usr/bin/env python3
"""Runs two builds of a benchmark one after the other, and prints a Markdown table of their times.

Each program prints lines of name, seconds and checksum. The checksums must agree.
"""

import argparse
import math
import subprocess
import sys


def run(program: str, names: list[str]) -> dict[str, tuple[float, float]]:
    output = subprocess.run([program, *names], check=True, stdout=subprocess.PIPE, text=True).stdout
    return {name: (float(seconds), float(checksum)) for name, seconds, checksum in map(str.split, output.splitlines())}


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e9:.3g} ns"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ours")
    parser.add_argument("other")
    parser.add_argument("names", nargs="*", help="the benchmarks to run; by default all but the slow ones")
    args = parser.parse_args()
    ours, other = run(args.ours, args.names), run(args.other, args.names)
    print("| benchmark | other | ours | speed-up |\n|---|--:|--:|--:|")
    agree = bool(ours)
    for name, (seconds, checksum) in ours.items():
        other_seconds, other_checksum = other[name]
        ratio = other_seconds / seconds
        print(f"| `{name}` | {duration(other_seconds)} | {duration(seconds)} | {ratio:.{1 if ratio < 20 else 0}f} |")
        if not math.isclose(checksum, other_checksum, rel_tol=1e-9):
            print(f"{name}: our checksum is {checksum}, the other {other_checksum}", file=sys.stderr)
            agree = False
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main())
