"""Whole runs of Herwig with the preload. BUILD names a build folder, and HERWIG a Herwig that has parton densities."""

import os
import re
import subprocess
from pathlib import Path

import pytest

BUILD = Path(os.environ["BUILD"]).resolve()
OURS = str(BUILD / "HwColorFullShower.so")
REFEREED = f"{BUILD}/tests/herwig/referee.so:{OURS}"
SHOWER = "/Herwig/DipoleShower/DipoleShowerHandler"
MANUAL = (Path(__file__).parents[2] / "docs/herwig.md").read_text()
Z_JET = re.search(r"```text\n(read snippets/.*?)```", MANUAL, re.DOTALL)[1]
COARSE_GRID = "".join(
    f"set /Herwig/Samplers/CellGridSampler:{name} {value}\n"
    for name, value in [("InitialPoints", 500), ("NIterations", 1), ("RemapperPoints", 0), ("ExplorationSteps", 1)]
)


def card(process, amplitudes, orders, *lines, shower="LO-DipoleShower"):
    """The manual's card, for another process with the named built-in amplitudes in the trace basis."""
    own = [f"set Amplitudes/Builtin/Amplitude{name}:ColourBasis Amplitudes/TraceBasis" for name in amplitudes.split()]
    own += [f"set Factory:OrderInAlpha{name} {order}" for name, order in zip(("S", "EW"), orders)]
    own += ["set Factory:ScaleChoice Scales/SHatScale", f"do Factory:Process {process}", *lines]
    start = Z_JET[: Z_JET.index("set Amplitudes/")]
    end = Z_JET[Z_JET.index("read Matchbox/LO-DipoleShower.in") :].replace("LO-DipoleShower", shower)
    return start + "\n".join(own) + "\n" + end


class Run:
    def __init__(self, folder):
        self.folder = folder

    def herwig(self, *arguments, preload=OURS):
        environment = {**os.environ, "LD_PRELOAD": preload}
        options = {"capture_output": True, "text": True, "timeout": 600, "cwd": self.folder}
        return subprocess.run([os.environ["HERWIG"], *arguments], env=environment, check=False, **options)

    def try_reading(self, text):
        (self.folder / "card.in").write_text(re.sub(r"saverun \S+", COARSE_GRID + "saverun card", text))
        return self.herwig("read", "card.in")

    def read(self, text):
        reading = self.try_reading(text)
        assert reading.returncode == 0, reading.stdout + reading.stderr

    def try_running(self, events, *arguments, settings=(), preload=REFEREED):
        (self.folder / "setup").write_text("".join(f"{line}\n" for line in settings))
        return self.herwig("run", "card.run", "-q", "-N", str(events), "-x", "setup", *arguments, preload=preload)

    def assert_right_events(self, events, *settings, branchings=2):
        """All events are made, and the referee has followed some of them through so many branchings."""
        run = self.try_running(events, settings=settings)
        assert run.returncode == 0, run.stderr
        assert re.search(rf"from generated events\): +{events} ", self.text("card-setup.out"))
        assert f"referee: {branchings} branchings" in run.stdout
        assert self.text("card-setup.log").count("ColorFullRs is active") == 2

    def text(self, name):
        return (self.folder / name).read_text()


@pytest.fixture
def run(tmp_path):
    return Run(tmp_path)


@pytest.fixture(scope="module")
def z_jet(tmp_path_factory):
    run = Run(tmp_path_factory.mktemp("z_jet"))
    run.read(Z_JET)
    return run


def test_the_manuals_run_with_multiple_interactions(z_jet):
    z_jet.assert_right_events(40, branchings=3)
    assert "Statistics for the UE process" in z_jet.text("card-setup.log") + z_jet.text("card-setup.out")


@pytest.mark.parametrize(
    "setting",
    [f"do {SHOWER}:AddVariation Up 2.0 2.0 All", f"set {SHOWER}:SplitHardProcess Yes", "read snippets/YFS.in"],
    ids=["variation", "resonance", "photons"],
)
def test_other_settings(run, setting):
    run.read(Z_JET.replace("saverun", f"{setting}\nsaverun"))
    run.assert_right_events(10)


def test_each_forked_job_has_its_log(z_jet):
    assert z_jet.try_running(4, "-j", "2", preload=OURS).returncode == 0
    logs = [path.read_text() for path in z_jet.folder.glob("card*-[12].log")]
    assert [log.count("ColorFullRs is active") for log in logs] == [2, 2]


def test_massive_partons_that_decay(run):
    run.read(card("u ubar -> t tbar", "qqbarttbar", (2, 0), "read Matchbox/OnShellTopProduction.in"))
    run.assert_right_events(20)


def test_the_advice_for_another_basis_works(run):
    without = re.sub(r"set .*ColourBasis.*\n", "", Z_JET)
    run.read(without)
    refused = run.try_running(1, preload=OURS)
    assert refused.returncode == 1
    assert "leaves to Herwig the colour sums in Herwig::SimpleColourBasis" in run.text("card-setup.log")
    advice = re.search(r"^set .*", refused.stderr, re.MULTILINE)[0]
    run.read(without.replace("saverun", f"{advice}\nsaverun"))
    run.assert_right_events(10)


def test_amplitudes_for_another_basis_get_no_such_advice(run):
    run.read(card("g g -> t tbar", "", (2, 0), "read Matchbox/OnShellTopProduction.in"))
    refused = run.try_running(1, preload=OURS)
    assert refused.returncode == 1
    assert "Amplitudeggttbar works only in SimpleColourBasis2" in refused.stderr
    assert "TraceBasis" not in refused.stderr


@pytest.mark.parametrize(
    ("process", "amplitude", "orders"),
    [("g g -> t tbar", "ggttbar", (2, 0)), ("u ubar -> e+ e- g g", "llbarqqbargg", (2, 2))],
)
def test_amplitudes_that_break_in_the_trace_basis_are_refused(run, process, amplitude, orders):
    reading = run.try_reading(card(process, amplitude, orders, "read Matchbox/OnShellTopProduction.in"))
    assert reading.returncode == 1
    assert f"Amplitude{amplitude} gives wrong results" in reading.stdout


@pytest.mark.parametrize("matching", ["MCatNLO", "Powheg"])
def test_nlo_matching_is_refused_only_for_the_full_colour_shower(run, matching):
    text = card("u ubar -> e+ e-", "llbarqqbar llbarqqbarg", (0, 2), shower=f"{matching}-DipoleShower")
    reading = run.try_reading(text)
    assert reading.returncode == 1
    assert "real emissions of an NLO calculation" in reading.stdout
    run.read(text.replace("read Matchbox/CMEC.in", ""))
    assert run.try_running(5, preload=OURS).returncode == 0
    assert ("TraceBasis at large N" in run.text("card-setup.log")) == (matching == "MCatNLO")
