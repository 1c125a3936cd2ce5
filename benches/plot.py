#!/usr/bin/env python3
"""Draws the time of a colour sum against the number of gluons, from the saved output of the benchmarks."""

import argparse
from pathlib import Path

from matplotlib.figure import Figure  # type: ignore[import-not-found, unused-ignore]


def seconds_by_gluons(output: Path, benchmark: str) -> dict[int, float]:
    rows = [line.split() for line in output.read_text().splitlines()]
    times = {row[0]: row[1] for row in rows if len(row) == 3}
    return {n: float(times[name]) for n in range(4, 13) if (name := f"{benchmark}_{n}g") in times}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ours", type=Path, help="what bench_color_sum printed")
    parser.add_argument("other", type=Path, help="what bench_interface_other printed")
    parser.add_argument("picture", type=Path)
    args = parser.parse_args()
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    for label, output, benchmark, style in (
        ("ColorFull", args.other, "scalar_product_num", "s:"),
        ("our dense sum", args.ours, "dense", "^--"),
        ("Color_sum", args.ours, "square", "o-"),
    ):
        times = seconds_by_gluons(output, benchmark)
        axes.semilogy(list(times), list(times.values()), style, label=label)
    axes.set(xlabel="gluons", ylabel="seconds for one colour sum")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(args.picture)


if __name__ == "__main__":
    main()
