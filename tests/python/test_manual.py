"""Every example in the docstrings, the tutorial and the manual's Python must print what is written below it."""

import contextlib
import doctest
import io
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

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


@pytest.mark.parametrize(
    "page", ["README.md", "docs/python.md", "docs/evolution.md", "docs/groups.md", "docs/multiplets.md"]
)
def test_page(page):
    run_python(blocks_of(page))


def test_tutorial():
    blocks = blocks_of("docs/tutorial.md")
    run_python(blocks)
    assert all(Path(name).read_bytes().startswith(b"\x89PNG") for name in ("gap-fraction.png", "multiplet-spread.png"))
    run_programs(blocks)


def test_fortran_page():
    run_programs(blocks_of("docs/fortran.md"))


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
