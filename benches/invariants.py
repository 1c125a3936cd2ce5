#!/usr/bin/env python3
"""invariants.py COLORFULL FOLDER [VERTICES...]: times `colorfull eval --casimirs` beside FORM's color.h in FOLDER.

Each time is that of the whole process. The two answers are subtracted. If something is left, each is compared with
what the Fierz identities give in SU(N), SO(N) and Sp(N), since the invariants are not all independent.
"""

import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from tensors import best_time

FAMILIES = ["SU(N)", "SO(N)", "Sp(N)"]


def loop(tensor: str, letter: str, gluons: list[int]) -> str:
    return "*".join(f"{tensor}({letter}{at},{letter}{(at + 1) % len(gluons)},j{own})" for at, own in enumerate(gluons))


def graphs(vertices: int) -> dict[str, str]:
    """Loops whose gluons all cross, and ladders between two loops."""
    gluons = list(range(vertices // 2))
    return {
        "quark loop": loop("T", "i", 2 * gluons),
        "gluon loop": loop("f", "i", 2 * gluons),
        "two quark loops": loop("T", "i", gluons) + "*" + loop("T", "k", gluons),
        "one loop of each": loop("T", "i", gluons) + "*" + loop("f", "k", gluons),
        "two gluon loops": loop("f", "i", gluons) + "*" + loop("f", "k", gluons),
    }


def run_form(graph: str, folder: str) -> tuple[float, str]:
    indices = ",".join(sorted(set(re.findall(r"[ijk]\d+", graph))))
    start = "#-\nOff statistics;\n#include color.h\nAutoDeclare Index i,j,k;\n.global\n"
    Path(folder, "job.frm").write_text(
        f"{start}Global F = {graph};\nSum {indices};\n.sort\n#call docolor\nPrint;\n.end\n"
    )
    seconds, output = best_time(["form", "-q", "-I", str(Path(sys.argv[2]).resolve()), "job.frm"], folder)
    return seconds, "".join(output.split("F =")[1].split(";")[0].split())


def comparison(command: list[str], graph: str, ours: str, theirs: str) -> str:
    def are_equal(first: str, second: str, *options: str) -> bool:
        difference = f"{first} - ({second})"
        done = subprocess.run([*command, *options, "-"], input=difference, capture_output=True, text=True, check=False)
        return done.stdout.strip() in ("0", "0 = 0")

    if are_equal(ours, theirs, "--casimirs"):
        return "equal"
    if not all(are_equal(graph, ours, "--group", family) for family in FAMILIES):
        sys.exit(f"our answer for {graph} differs from the Fierz identities")
    is_right = all(are_equal(graph, theirs, "--group", family) for family in FAMILIES)
    return "equal in each group" if is_right else "only ours is shown to equal the Fierz identities"


def main() -> None:
    command = [str(Path(sys.argv[1]).resolve()), "eval", "--notation", "form"]
    jobs = [(int(size), *job) for size in sys.argv[3:] or ["12", "14", "16"] for job in graphs(int(size)).items()]
    with tempfile.TemporaryDirectory() as folder:
        ours = [best_time([*command, "--casimirs", graph], folder) for _, _, graph in jobs]
        print(f"our most memory: {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e3:.0f} MB")
        print(f"{'':20} {'color.h':>9} {'ours':>9} {'ratio':>7}")
        for (size, name, graph), (seconds, answer) in zip(jobs, ours):
            theirs, other = run_form(graph, folder)
            verdict = comparison(command, graph, answer, other)
            print(f"{size} {name:17} {theirs:9.3g} {seconds:9.3g} {theirs / seconds:7.1f}  {verdict}", flush=True)


if __name__ == "__main__":
    main()
