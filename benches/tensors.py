#!/usr/bin/env python3
"""tensors.py COLORFULL [NAME...]: times `colorfull eval` beside FORM, which must be on the PATH, and compares values.

FORM does Fierz steps in an order that has been annealed for it, and that search is not timed. We get the factors
shuffled, and the slowest of five shuffles counts. The first times are those of the whole process. The second leave
out each program's start, which is nearly all of our time for a small job: ours is then a call of the Python package.
"""

import json
import math
import random
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from colorfullrs import evaluate

Vertex = tuple[int, ...]


@dataclass
class Job:
    name: str
    shuffles: list[str]
    steps: list[str]
    factor: Fraction


def ring_with_chords(partners: list[int]) -> list[Vertex]:
    size = len(partners)
    return [(at, size + min(at, partner), (at + 1) % size) for at, partner in enumerate(partners)]


def from_jumps(jumps: list[int], repeats: int) -> list[int]:
    return [(at + jump) % (len(jumps) * repeats) for at, jump in enumerate(jumps * repeats)]


def random_chords(size: int, shortest: int) -> list[int]:
    generator = random.Random(size)
    while True:
        free, partners = list(range(size)), [0] * size
        while free:
            first = free.pop(generator.randrange(len(free)))
            far = [other for other in free if shortest <= (other - first) % size <= size - shortest]
            if not far:
                break
            second = generator.choice(far)
            free.remove(second)
            partners[first], partners[second] = second, first
        else:
            return partners


def good_order(vertices: list[Vertex]) -> list[int]:
    """Anneals the sum of the factorials of the cuts."""
    masks = [sum(1 << index for index in set(vertex) if vertex.count(index) == 1) for vertex in vertices]

    def cost(order: list[int]) -> float:
        cut, total, structures = 0, 0.0, 1.0
        for vertex in order:
            cut ^= masks[vertex]
            width = cut.bit_count() / (2 if len(vertices[0]) == 4 else 1)
            structures = min(2 * structures, math.gamma(width + 1))
            total += structures + math.gamma(width + 1) / 100
        return math.log(total)

    generator, best = random.Random(1), list(range(len(vertices)))
    for _ in range(4):
        order, current = best[:], cost(best)
        for step in range(20_000):
            trial = order[:]
            trial.insert(generator.randrange(len(order)), trial.pop(generator.randrange(len(order))))
            found = cost(trial)
            if found < current - 0.3 * (1 - step / 20_000) * math.log(1 - generator.random()):
                order, current = trial, found
        best = min(best, order, key=cost)
    return best


def fierz(gluon: int, singlet: bool) -> str:
    g = f"g{gluon}"
    apart, within = ("- Tr(?a)*Tr(?b)/N", "- Tr(?a,?b)/N") if singlet else ("", "")
    return (
        f"id Tr({g},?a,{g},?b) = Tr(?a)*Tr(?b) {within};\nal Tr({g},?a)*Tr({g},?b) = Tr(?a,?b) {apart};\nid Tr() = N;\n"
    )


def graph(name: str, partners: list[int]) -> Job:
    vertices, seen, steps = ring_with_chords(partners), set[int](), []
    for a, b, c in (vertices[at] for at in good_order(vertices)):
        closed = "".join(fierz(gluon, singlet=False) for gluon in (a, b, c) if gluon in seen)
        steps.append(f"Multiply Tr(g{a},g{b},g{c}) - Tr(g{b},g{a},g{c});\n{closed}")
        seen |= {a, b, c}
    factors = [f"f({a},{b},{c})" for a, b, c in vertices]
    shuffles = ["*".join(random.Random(seed).sample(factors, len(factors))) for seed in range(5)]
    # Each f is -i/TR times its traces, and each of the gluons brings a TR.
    return Job(name, shuffles, steps, Fraction(-1, 2) ** (len(vertices) // 2))


def crossed_trace(name: str, partners: list[int]) -> Job:
    size = len(partners)
    gluons = [min(at, partner) for at, partner in enumerate(partners)]
    chords = sorted(set(gluons))
    ends: list[Vertex] = [(at, (at + 1) % size, partners[at], (partners[at] + 1) % size) for at in chords]
    steps = ["Multiply Tr(" + ",".join(f"g{gluon}" for gluon in gluons) + ");\n"]
    steps += [fierz(chords[at], singlet=True) for at in good_order(ends)]
    turns = (gluons[first:] + gluons[:first] for first in range(0, size, size // 5 + 1))
    shuffles = ["Tr(" + ",".join(map(str, turn)) + ")" for turn in turns]
    return Job(name, shuffles, steps, Fraction(1, 2) ** len(chords))


def jobs(names: list[str]) -> Iterator[Job]:
    graphs = {
        "desargues_20": from_jumps([5, -5, 9, -9], 5),
        "random_22": random_chords(22, 4),
        "cage_24": from_jumps([12, 7, -7], 8),
        "cage_26": from_jumps([-7, 7], 13),
        "double_loop_28": from_jumps([14], 28),
        "random_28": random_chords(28, 5),
        "cage_30": from_jumps([-13, -9, 7, -7, 9, 13], 5),
    }
    traces = {
        "twice_round_40": from_jumps([40], 80),
        "twice_round_100": from_jumps([100], 200),
        "random_trace_20": random_chords(40, 4),
        "random_trace_24": random_chords(48, 4),
        "random_trace_32": random_chords(64, 4),
    }
    for make, cases in ((graph, graphs), (crossed_trace, traces)):
        yield from (make(name, partners) for name, partners in cases.items() if name in names or not names)


def best_time(command: list[str], folder: str) -> tuple[float, str]:
    times: list[float] = []
    while len(times) < 10 and sum(times) < 1:
        start = time.perf_counter()
        output = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout
        times.append(time.perf_counter() - start)
    return min(times), output


def run_form(job: Job, folder: str, collects: bool) -> tuple[float, Fraction]:
    """With `collects`, each structure keeps its polynomial in N in one term."""
    gather = "id N^n? = P(N^n);\n" if collects else ""
    steps = "".join(f"{step}id Tr(n?) = 0;\n{gather}.sort\n" for step in job.steps)
    start = "Off statistics;\nSymbols N,n,g0,...,g200;\nCFunctions Tr(cyclic),P;\n"
    end = "PolyFun;\nid P(n?) = n;\nid N^n? = 3^n;\nFormat 250;\nPrint;\n.end\n"
    Path(folder, "job.frm").write_text(start + ("PolyFun P;\n" if collects else "") + "Local F = 1;\n" + steps + end)
    seconds, output = best_time(["form", "-q", "job.frm"], folder)
    value = "".join(output.split("F =")[1].split(";")[0].replace("\\", "").split())
    return seconds, Fraction(value) * job.factor


def run_ours(text: str, folder: str) -> tuple[float, float, Fraction]:
    """The time for the process, the time for one call from Python, and the value."""
    command = [str(Path(sys.argv[1]).resolve()), "eval", "--format", "json"]
    seconds, output = best_time([*command, text], folder)
    calls = timeit.repeat(lambda: evaluate(text).value(), number=1, repeat=math.ceil(0.2 / seconds))
    return seconds, min(calls), Fraction(json.loads(output)["value"])


def main() -> None:
    print(f"{'':18}" + 2 * f" {'FORM':>9} {'ours':>9} {'ratio':>7}")
    for job in jobs(sys.argv[2:]):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "empty.frm").write_text(".end\n")
            start = best_time(["form", "-q", "empty.frm"], folder)[0]
            theirs, value = min(run_form(job, folder, collects) for collects in (False, True))
            wholes, works, values = zip(*(run_ours(text, folder) for text in job.shuffles))
        if set(values) != {value}:
            sys.exit(f"{job.name}: FORM gives {value}, and we give {values}")
        pairs = (theirs, max(wholes)), (theirs - start, max(works))
        print(f"{job.name:18}" + "".join(f" {a:9.3g} {b:9.3g} {a / b:7.1f}" for a, b in pairs), flush=True)


if __name__ == "__main__":
    main()
