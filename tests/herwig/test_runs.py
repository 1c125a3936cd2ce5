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
TOP_PAIRS = re.search(r"```text\n(read snippets/.*?)```", MANUAL, re.DOTALL)[1]
JETS = ["read Matchbox/DefaultPPJets.in", "insert /Herwig/Cuts/JetCuts:JetRegions 0 /Herwig/Cuts/FirstJet"]
SECOND_JET = "insert /Herwig/Cuts/JetCuts:JetRegions 1 /Herwig/Cuts/SecondJet"
Z_PEAK = [
    f"set /Herwig/Cuts/ChargedLeptonPairMassCut:{end}Mass {mass}*GeV" for end, mass in [("Min", 66), ("Max", 116)]
]
COARSE_GRID = "".join(
    f"set /Herwig/Samplers/CellGridSampler:{name} {value}\n"
    for name, value in [("InitialPoints", 500), ("NIterations", 1), ("RemapperPoints", 0), ("ExplorationSteps", 1)]
)


def card(processes, orders, *lines, in_trace_basis="", shower="LO-DipoleShower"):
    """The manual's card, for other processes."""
    own = [
        f"set Amplitudes/Builtin/Amplitude{name}:ColourBasis Amplitudes/TraceBasis" for name in in_trace_basis.split()
    ]
    own += [f"set Factory:OrderInAlpha{name} {order}" for name, order in zip(("S", "EW"), orders)]
    own += [f"do Factory:Process {process}" for process in processes.split(",")]
    own += ["set Factory:ScaleChoice Scales/SHatScale", *lines]
    start = TOP_PAIRS[: TOP_PAIRS.index("set Factory:")]
    end = TOP_PAIRS[TOP_PAIRS.index("read Matchbox/LO-DipoleShower.in") :].replace("LO-DipoleShower", shower)
    return start + "\n".join(own) + "\n" + end


Z_JET = card("p p -> mu+ mu- j", (1, 2), *JETS, *Z_PEAK, in_trace_basis="llbarqqbarg")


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
        assert self.text("card-setup.log").count("it evolves the colour density matrix") == 1

    def text(self, name):
        return (self.folder / name).read_text()


@pytest.fixture
def run(tmp_path):
    return Run(tmp_path)


@pytest.fixture(scope="module")
def top_pairs(tmp_path_factory):
    run = Run(tmp_path_factory.mktemp("top_pairs"))
    run.read(TOP_PAIRS)
    return run


def test_the_manuals_run_with_multiple_interactions(top_pairs):
    top_pairs.assert_right_events(40)
    assert "Statistics for the UE process" in top_pairs.text("card-setup.log") + top_pairs.text("card-setup.out")


def test_the_log_ends_with_what_the_weights_leave(top_pairs):
    printed = ["set /Herwig/Generators/EventGenerator:" + line for line in ("PrintEvent 99", "DebugLevel 1")]
    assert top_pairs.try_running(30, settings=printed, preload=OURS).returncode == 0
    log = top_pairs.text("card-setup.log")
    weights = [float(weight) for weight in re.findall(r"^Weight: (\S+)", log, re.MULTILINE)]
    report = re.search(r"effective sample size is (\d+) of 30 events .* weight is (\S+),", log.splitlines()[-1])
    assert len(weights) == 30
    assert int(report[1]) == round(sum(weights) ** 2 / sum(weight**2 for weight in weights))
    assert float(report[2]) == pytest.approx(max(weights, key=abs), rel=0.01)


@pytest.mark.parametrize(
    ("processes", "orders", "lines"),
    [
        ("u ubar -> t tbar g, u g -> t tbar u, ubar g -> t tbar ubar", (3, 0), JETS),
        ("g g -> t tbar g", (3, 0), JETS),
        ("u g -> e+ e- u g, u ubar -> e+ e- g g, u u -> e+ e- u u", (2, 2), [*JETS, SECOND_JET, *Z_PEAK]),
        ("g g -> h0 g, u g -> h0 u", (3, 1), ["read Matchbox/OnShellHProduction.in", *JETS]),
    ],
    ids=["qqttg", "ggttg", "Z and two jets", "Higgs and jet"],
)
def test_built_in_amplitudes_in_their_own_basis(run, processes, orders, lines):
    run.read(card(processes, orders, *lines))
    run.assert_right_events(12, f"set {SHOWER}:SubleadingNcEmissionsLimit 2", branchings=0)


@pytest.mark.parametrize(
    "setting",
    [f"do {SHOWER}:AddVariation Up 2.0 2.0 All", f"set {SHOWER}:SplitHardProcess Yes", "read snippets/YFS.in"],
    ids=["variation", "resonance", "photons"],
)
def test_other_settings(run, setting):
    run.read(Z_JET.replace("saverun", f"{setting}\nsaverun"))
    run.assert_right_events(10)


def test_each_forked_job_has_its_log(top_pairs):
    assert top_pairs.try_running(4, "-j", "2", preload=OURS).returncode == 0
    logs = [path.read_text() for path in top_pairs.folder.glob("card*-[12].log")]
    assert [(log.count("ColorFullRs is active"), log.count("effective sample")) for log in logs] == [(1, 1)] * 2


def test_a_seed_is_in_the_name_of_the_log(top_pairs):
    assert top_pairs.herwig("run", "card.run", "-q", "-N", "2", "-s", "1").returncode == 0
    assert "effective sample" in top_pairs.text("card-S1.log")


def test_children_are_left_alone_by_the_profiling_recipe(top_pairs):
    loader = re.search(r"/\S*ld-linux\S*", subprocess.check_output(["ldd", os.environ["HERWIG"]], text=True))[0]
    libraries = f"{BUILD}/payload/libcolorfull_payload.so {Path(os.environ['HERWIG']).parents[1]}/lib/Herwig/Herwig.so"
    command = [loader, "--preload", libraries, os.environ["HERWIG"], "run", "card.run", "-q", "-N", "2"]
    subprocess.run(command, cwd=top_pairs.folder, check=True)
    assert "it evolves the colour density matrix" in top_pairs.text("card.log")


@pytest.mark.parametrize(
    ("process", "amplitude", "orders"),
    [("g g -> t tbar", "ggttbar", (2, 0)), ("u ubar -> e+ e- g g", "llbarqqbargg", (2, 2))],
)
def test_amplitudes_that_break_in_the_trace_basis_are_refused(run, process, amplitude, orders):
    reading = run.try_reading(card(process, orders, in_trace_basis=amplitude))
    assert reading.returncode == 1
    assert f"Amplitude{amplitude} gives wrong results" in reading.stdout


@pytest.mark.parametrize("matching", ["MCatNLO", "Powheg"])
def test_nlo_matching_is_refused_only_for_the_full_colour_shower(run, matching):
    text = card("u ubar -> e+ e-", (0, 2), in_trace_basis="llbarqqbar llbarqqbarg", shower=f"{matching}-DipoleShower")
    reading = run.try_reading(text)
    assert reading.returncode == 1
    assert "real emissions of an NLO calculation" in reading.stdout
    run.read(text.replace("read Matchbox/CMEC.in", ""))
    assert run.try_running(5, preload=OURS).returncode == 0
    assert ("correlators at large N" in run.text("card-setup.log")) == (matching == "MCatNLO")
