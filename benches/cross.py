#!/usr/bin/env python3
"""Times every job in every kind of basis and of entry, at two sizes, through Python, the command and C++.

A cell's cost is its time for each unit of its result. It is flagged if that is over ten times the cost of its quickest
relative, or if it more than doubles from the small basis to the large one. Its relatives are the same job in the other
bases, and for a correlator or gamma also the matrix of the same basis. The exit status is 1 if a cell is flagged.
"""

import argparse
import itertools
import math
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from compare import duration

from colorfullrs import Basis, ColorSum

MATRICES = ["matrix", "correlator", "gamma"]
JOBS = ["list", "index", "decompose", *MATRICES, "sum", "convert", "read", "write"]
INTERFACES = ["python", "command", "c++"]
# Each kind of basis has its quark pairs, and its gluons at the two sizes. The last three are read from files.
KINDS = {
    "trace": (0, 6, 7),
    "tree": (1, 5, 6),
    "tree-gluon": (0, 7, 8),
    "adjoint": (0, 7, 8),
    "multiplet": (0, 6, 7),
    "lines": (1, 5, 6),
    "tensors": (1, 5, 6),
    "chains": (0, 7, 8),
}
# A cell that takes less than this is never flagged, since a call's fixed cost and the noise decide its time.
NEGLIGIBLE = {"python": 5e-4, "command": 1e-2, "c++": 5e-4}


@dataclass(frozen=True)
class Subject:
    """A basis at one size, with the files that its jobs read."""

    kind: str
    quarks: int
    gluons: int
    folder: Path

    def is_written(self) -> bool:
        return self.kind in ("lines", "tensors", "chains")

    def path(self, name: str) -> Path:
        return self.folder / f"{self.kind}-{self.gluons}-{name}"

    def made(self) -> Basis:
        if self.is_written():
            return Basis.from_file(self.path("basis"))
        standard: dict[str, Callable[[], Basis]] = {
            "trace": lambda: Basis.trace(self.quarks, self.gluons),
            "tree": lambda: Basis.trace(self.quarks, self.gluons, loops=0),
            "tree-gluon": lambda: Basis.tree_gluon(self.gluons),
            "adjoint": lambda: Basis.adjoint(self.gluons),
            "multiplet": lambda: Basis.multiplet(self.quarks, self.gluons),
        }
        return standard[self.kind]()

    def options(self) -> list[str]:
        if self.is_written():
            return ["--basis", str(self.path("basis"))]
        kind = ["--loops", "0"] if self.kind == "tree" else ["--kind", self.kind]
        return ["--quarks", str(self.quarks), "--gluons", str(self.gluons), *kind]

    def order(self) -> list[int]:
        """The coupling order that states are converted to."""
        return list(range(2 * self.quarks + self.gluons, 0, -1))

    def expression(self) -> str:
        """A tree of f's through all the gluons that is no vector of any basis, on the quark line if there is one."""
        ends = list(range(2 * self.quarks + self.gluons, 2 * self.quarks, -1))
        vertices = []
        for inner in range(50, 50 + len(ends) - (1 if self.quarks else 3)):
            vertices.append((ends.pop(1 % len(ends)), ends.pop(0), inner))
            ends.append(inner)
        last = f"{{1,{ends[0]},2}}" if self.quarks else "f({},{},{})".format(*ends)
        return "[" + "".join("f({},{},{})".format(*vertex) for vertex in vertices) + last + "]"

    def write_files(self) -> None:
        model = replace(self, kind={"lines": "tree", "tensors": "tree", "chains": "adjoint"}.get(self.kind, self.kind))
        vectors = list(model.made())
        if self.is_written():
            random.Random(1).shuffle(vectors)
        if self.kind == "tensors":
            vectors = [re.sub(r"\[\{1,(.*),2\}\]", r"T(\1,1,2)", vector) for vector in vectors]
        self.path("basis").write_text("".join(f"{index} {vector}\n" for index, vector in enumerate(vectors)))
        np.save(
            self.path("state.npy"), np.random.default_rng(1).normal(size=(1, len(vectors), 2)).view(complex)[..., 0]
        )

    def units(self, cell: "Cell") -> int:
        """The size of a cell's result: its entries, characters or traces. For an index, that of the vector."""
        size, text = np.load(self.path("state.npy")).size, self.path("basis").read_text()
        if cell.job == "index":
            return len(text) // int(size)
        if cell.job in ("sum", "convert"):
            return len(Basis.multiplet(self.quarks, self.gluons))
        if cell.job in ("list", "write") and cell.interface != "c++":
            return len(text)
        if cell.job in ("list", "read", "write"):
            return int(size << (self.gluons - 2) if "f(" in text else max(size, text.count("[")))
        return int(size * size if cell.job in MATRICES else size)


@dataclass(frozen=True)
class Cell:
    interface: str
    job: str
    entries: str
    kind: str

    def __str__(self) -> str:
        return f"{self.interface} {self.job} {self.entries} {self.kind}"

    def relatives(self) -> Iterator["Cell"]:
        yield from (replace(self, kind=kind) for kind in KINDS)
        if self.job in MATRICES:
            yield replace(self, job="matrix")


def cells() -> Iterator[Cell]:
    for interface, job, entries, kind in itertools.product(INTERFACES, JOBS, ["numbers", "exact", "symbolic"], KINDS):
        if entries == "numbers" or job in ("decompose", *MATRICES):
            yield Cell(interface, job, entries, kind)


def best_time(call: Callable[[], object]) -> float:
    times: list[float] = []
    while sum(times) < 0.05 or (len(times) < 3 and sum(times) < 0.5):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


def in_python(cell: Cell, subject: Subject) -> float | None:
    if cell.kind == "multiplet" and cell.entries != "numbers" or cell.job == "write":
        return None
    basis, v = subject.made(), np.load(subject.path("state.npy"))[0]
    entries: dict[str, Any] = {} if cell.entries == "numbers" else {cell.entries: True}
    jobs: dict[str, Callable[[], Callable[[], object]]] = {
        "list": lambda: lambda: list(subject.made() if cell.kind == "multiplet" else basis),
        "index": lambda: partial(basis.index, basis[len(basis) * 2 // 3]),
        "decompose": lambda: partial(basis.decompose, subject.expression(), **entries),
        "matrix": lambda: partial(basis.matrix, **entries),
        "correlator": lambda: partial(basis.correlator, 3, 5, **entries),
        "gamma": lambda: partial(basis.gamma, 3, 5, outside="drop", **entries),
        "sum": lambda: partial(ColorSum(basis).correlators, v),
        "convert": lambda: partial(Basis.multiplet(subject.quarks, subject.gluons, subject.order()).convert, v, basis),
        "read": lambda: partial(Basis.from_file, subject.path("basis")),
    }
    return best_time(jobs[cell.job]())


@cache
def start_of(command: str) -> float:
    return best_time(lambda: subprocess.run([command, "--version"], stdout=subprocess.DEVNULL, check=True))


def by_command(command: str, cell: Cell, subject: Subject) -> float | None:
    if cell.job == "index" or (cell.entries != "numbers" and (cell.job == "decompose" or cell.kind == "multiplet")):
        return None
    entries = ["--format", "npy"] if cell.entries == "numbers" else [f"--{cell.entries}"]
    basis, state = subject.options(), str(subject.path("state.npy"))
    arguments = {
        "list": ["basis", *basis],
        "decompose": ["decompose", subject.expression(), *basis, *entries],
        "matrix": ["matrix", *basis, *entries],
        "correlator": ["correlator", "3", "5", *basis, *entries],
        "gamma": ["gamma", "3", "5", "--outside", "drop", *basis, *entries],
        "sum": ["sum", state, "--correlators", *basis],
        "convert": ["convert", state, "--to-order", ",".join(map(str, subject.order())), *basis, *entries],
        "read": ["basis", "--basis", str(subject.path("basis"))],
        "write": ["basis", *basis, "-o", str(subject.path("written.json"))],
    }[cell.job]
    run = partial(subprocess.run, [command, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
    return max(best_time(run) - start_of(command), 1e-3)


def in_cpp(program: str, cell: Cell, subject: Subject) -> float | None:
    sizes, files = [subject.quarks, subject.gluons], [subject.path("basis"), subject.expression(), subject.path("out")]
    arguments = map(str, [program, cell.job, cell.entries, cell.kind, *sizes, *files])
    output = subprocess.run(list(arguments), capture_output=True, check=True).stdout
    return float(output) if output else None


def flags(cell: Cell, times: dict[Cell, list[float]], costs: dict[Cell, list[float]]) -> Iterator[str]:
    if times[cell][1] < NEGLIGIBLE[cell.interface]:
        return
    quickest = min((relative for relative in cell.relatives() if relative in costs), key=lambda other: costs[other][1])
    if costs[cell][1] > 10 * costs[quickest][1]:
        yield f"{costs[cell][1] / costs[quickest][1]:.0f} times {quickest.job} in {quickest.kind}"
    if costs[cell][1] > 2 * costs[cell][0] and times[cell][0] > NEGLIGIBLE[cell.interface] / 4:
        yield f"grows {costs[cell][1] / costs[cell][0]:.1f} times as fast as its result"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", help="the program colorfull")
    parser.add_argument("cells", help="the program bench_cells")
    parser.add_argument("pattern", nargs="?", default="", help='a regular expression, such as "python (matrix|gamma)"')
    args = parser.parse_args()
    os.environ["COLORFULL_THREADS"] = "1"
    timers: dict[str, Callable[[Cell, Subject], float | None]] = {
        "python": in_python,
        "command": partial(by_command, args.command),
        "c++": partial(in_cpp, args.cells),
    }
    times: dict[Cell, list[float]] = {}
    costs: dict[Cell, list[float]] = {}
    with tempfile.TemporaryDirectory() as folder:
        subjects = {kind: [Subject(kind, q, g, Path(folder)) for g in sizes] for kind, (q, *sizes) in KINDS.items()}
        for subject in itertools.chain(*subjects.values()):
            subject.write_files()
        for cell in filter(lambda cell: re.search(args.pattern, str(cell)), cells()):
            try:
                found = [timers[cell.interface](cell, subject) for subject in subjects[cell.kind]]
            except (ValueError, MemoryError, subprocess.CalledProcessError) as error:
                cause = error.stderr.decode().strip() if isinstance(error, subprocess.CalledProcessError) else error
                print(f"{cell!s:40} is refused: {cause}", flush=True)
                continue
            if all(found):
                times[cell] = [seconds or math.nan for seconds in found]
                costs[cell] = [spent / size.units(cell) for spent, size in zip(times[cell], subjects[cell.kind])]
    flagged = {cell: "; ".join(flags(cell, times, costs)) for cell in times}
    for cell, (small, large) in times.items():
        print(
            f"{cell!s:40} {duration(small):>9} {duration(large):>9} {duration(costs[cell][1]):>9} each  {flagged[cell]}"
        )
    print(f"{sum(map(bool, flagged.values()))} of {len(times)} cells are flagged")
    return int(any(flagged.values()))


if __name__ == "__main__":
    sys.exit(main())
