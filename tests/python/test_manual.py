"""Every example in the docstrings, the tutorial and the manual's Python must print what is written below it."""

import contextlib
import doctest
import io
import itertools
import math
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import colorfullrs

ROOT = Path(__file__).parents[2]
PUBLIC = [getattr(colorfullrs, name) for name in colorfullrs.__all__]


def blocks_of(page):
    return re.findall(r"^```(\w*)\n(.*?)^```$", (ROOT / page).read_text(), re.DOTALL | re.MULTILINE)


def run_python(blocks):
    names, count = {}, 0
    for (language, code), (following, text) in zip(blocks, [*blocks[1:], ("", "")]):
        if language == "python":
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                exec(code, names)  # noqa: S102
            assert printed.getvalue() == (text if following == "text" else ""), code
            count += 1
    assert count > 0


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")


PAGES = ["python", "evolution", "groups", "multiplets", "operators", "orthogonal", "partons"]


@pytest.mark.parametrize("page", ["README.md", *(f"docs/{page}.md" for page in PAGES)])
def test_page(page):
    run_python(blocks_of(page))


def test_amplitudes_page():
    blocks = blocks_of("docs/amplitudes.md")
    Path("diagrams.frm").write_text(blocks[0][1])
    run_python(blocks)


def test_tutorial():
    blocks = blocks_of("docs/tutorial.md")
    run_python(blocks)
    assert all(Path(name).read_bytes().startswith(b"\x89PNG") for name in ("gap-fraction.png", "multiplet-spread.png"))
    run_programs(blocks)


def test_fortran_page():
    run_programs(blocks_of("docs/fortran.md"))


@pytest.mark.parametrize("source", ["color_square.f90", "gluon_square.f90"])
def test_madgraph_page(source):
    """Parke-Taylor amplitudes obey the relations between tree-level JAMPs."""
    blocks = blocks_of("docs/madgraph.md")
    orderings = [(1, *rest) for rest in itertools.permutations(range(2, 7))]
    traces = [f"1 Tr({','.join(map(str, ordering))})" for ordering in orderings]
    points = {gluon: complex(gluon**2, 7 - gluon) / 9 for gluon in range(1, 7)}
    jamps = [1 / math.prod(points[a] - points[b] for a, b in zip(own, own[1:] + own[:1])) for own in orderings]
    Path("jamps.txt").write_text("".join(f"({jamp.real!r},{jamp.imag!r})\n" for jamp in jamps))
    Path("matrix.f").write_text(
        "      COMPLEX*16 JAMP(120)\n      REAL*8 MATRIX\n      PARAMETER (NCOLOR=120)\nC     COLOR DATA\n"
        + "".join(f"C     {trace}\n" for trace in traces)
        + "C     BEGIN CODE\n      READ *, JAMP\n      MATRIX = 0.D0\n      DO I = 1, 2\n      ENDDO\n"
        + "      PRINT '(E12.6)', MATRIX\n      END\n"
    )
    edits = [text.partition("\n")[0] for language, text in blocks if language == "sh"]
    build = f"gfortran $PREFIX/include/ColorFull/colorfull.f90 {source} matrix.f -L$PREFIX/lib/ColorFull -lColorFull"
    lines = [*edits, build, "LD_LIBRARY_PATH=$PREFIX/lib/ColorFull ./a.out < jamps.txt > square.txt"]
    run_programs([*blocks, ("console", "".join(f"$ {line}\n" for line in lines))])
    matrix = colorfullrs.Basis.from_strings(traces).matrix()
    assert float(Path("square.txt").read_text()) == pytest.approx((jamps @ matrix @ np.conj(jamps)).real, rel=1e-5)


def run_programs(blocks):
    environment = {**os.environ, "PATH": f"{os.environ['PREFIX']}/bin:{os.environ['PATH']}"}
    for language, text in blocks:
        if language in ("cpp", "fortran"):
            Path(text.split()[1]).write_text(text)
        elif language == "console":
            for example in ("\n" + text.rstrip()).split("\n$ ")[1:]:
                line, _, expected = example.partition("\n")
                if line.startswith("gfortran") and not shutil.which("gfortran"):
                    pytest.skip("this step needs gfortran")
                assert subprocess.check_output(line, shell=True, text=True, env=environment).rstrip() == expected


def test_docstrings():
    runner = doctest.DocTestRunner()
    for thing in PUBLIC:
        for test in doctest.DocTestFinder().find(thing, module=False, globs=dict(vars(colorfullrs))):
            runner.run(test)
    runner.run(doctest.DocTestParser().get_doctest(colorfullrs.__doc__, {}, "colorfullrs", None, 0))
    assert runner.failures == 0
    assert runner.tries > 20


def test_all_that_is_public_has_a_docstring():
    members = [(thing, name) for thing in PUBLIC for name in vars(thing) if not name.startswith("_")]
    assert [member for member in members if not getattr(*member).__doc__] == []
    assert all(thing.__doc__ for thing in PUBLIC)


def test_dask_example():
    printed = subprocess.check_output([sys.executable, ROOT / "examples/8_dask.py"], text=True)
    assert printed == (ROOT / "examples/8_dask.txt").read_text()
