import json
import re
from fractions import Fraction
from pathlib import Path

import pytest

import solver
from solver.core.control import Control
from solver.core.jit.switch import Switch
from solver.instances.generate import random_digraph
from solver.search.between import SWITCH
from solver.studies.experiment import measure
from solver.studies.experiment.design import Design, Recipe, Trial
from solver.studies.experiment.measure import Measurement
from solver.studies.experiment.scores import scores, wilson_interval
from stabrad_tui.studies.experiment.plan import Plan
from tests.stabrad_tui.studies.commands import SMALL, rows_of, without_times

#: The cap, NSGA-II at 10 and at 20 generations, and the radius of the paper's ten instances.
FIGURE_7 = """1 9/10 5/9 0, 1 3/8 3/8 0, 1 1 1 0, 1 1/2 1/2 1/2, 1 1/7 1/7 1/7, 5 17/5 5/2 5/2,
5 1/2 1/2 1/2, 5 1/3 1/4 1/4, 5 3/2 3/7 3/7, 5 24/5 13/3 13/3"""


def measured(trial, cap, estimate, radius):
    return Measurement(Trial(*trial), 100, 5000, 0, 0, 100, cap, cap, radius, estimate, 1, 2, 3)


def runs_of(stabrad, *words):
    return without_times(json.loads(stabrad(*words, "--format", "json").out)["runs"])


def test_the_default_is_section_5():
    design = Plan().design()
    kinds = [(case.nodes, case.density, case.cost_range) for case in design.instances]
    assert kinds == [(100, 0.5, (1, 100))] * 5 + [(100, 0.5, (5, 200))] * 5
    assert design.settings == [solver.Nsga2Params(generations=n) for n in (10, 20)]


def test_a_run_during_which_the_search_is_compiled_is_timed_again(monkeypatch):
    methods = []

    def solve(*arguments, method, **options):
        methods.append(method)
        SWITCH.on |= method == "parametric"
        return solver.stability_radius(*arguments, method=method, **options)

    monkeypatch.setattr(SWITCH, "on", False)
    monkeypatch.setattr(Switch, "forced", False)
    monkeypatch.setattr(measure, "stability_radius", solve)
    design = Design([Recipe(9, 1, (1, 9), 0)], [solver.Nsga2Params(generations=1)])
    for _ in range(2):
        measure.measure(design, Trial(0, 0, 0), Control())
    assert methods == ["exact", "exact", "parametric", "nsga2"] * 3


def test_the_papers_own_figures_score_as_it_says():
    runs = []
    for instance, column in enumerate(FIGURE_7.split(",")):
        cap, *estimates, radius = map(Fraction, column.split())
        runs += [measured((instance, n, 0), cap, e, radius) for n, e in enumerate(estimates)]
    ten, twenty = scores(Plan().design(), runs)
    assert (ten.hits, ten.paper_hits, twenty.hits, twenty.paper_hits) == (3, 3, 7, 7)
    assert twenty.mean_error == pytest.approx((5 / 9 + 3 / 8 + 1) / 10)
    assert twenty.interval == pytest.approx((0.3968, 0.8922), abs=1e-4)
    assert runs[10].normalized_error == Fraction(9, 50)


def test_the_cap_is_counted_apart_and_repeats_do_not_narrow_the_interval():
    design = Design([Recipe(9, 0.5, (1, 9), n) for n in range(3)], [solver.Nsga2Params()], 20)
    one, half = Fraction(1), Fraction(1, 2)
    outcomes = [(one, one), (half, half), (one, half)]
    runs = [measured(trial, one, *outcomes[trial.instance]) for trial in design.trials()]
    (score,) = scores(design, runs)
    assert (score.instances, score.cap_decides, score.runs, score.hits) == (3, 1, 40, 20)
    assert (score.interval, score.paper_hits) == (wilson_interval(0.5, 2), None)
    (score,) = scores(design, runs[:20])
    assert (score.hit_rate, score.interval, score.mean_error) == (None, None, None)


def test_the_table_has_the_rows_of_figure_7_and_the_papers_rates(stabrad):
    text = stabrad("experiment", "--instances", 2, "--no-ui").out
    for label in ("Least cost", "NSGA-II, 10", "NSGA-II, 20", "Exact radius", "Normalized error"):
        assert re.search(rf"{label}[^│]*(│ \d+(/\d+)? +){{2}}│", text), label
    assert re.search(r"Cost interval +│ \[1,100\] │ \[5,200\]", text)
    assert re.search(r"│ 10 .*│ 3 of 10 .*\n│ 20 .*│ 7 of 10", text)
    assert "never published: these are new ones from the same recipe" in text


def test_each_row_can_be_repeated_by_a_single_run(stabrad):
    assert stabrad(*SMALL, "--repeats", 2, "--variant", "paper,guided", "-o", "runs.csv").ok
    rows = rows_of("runs.csv")
    assert len(rows) == 4 * 2 * 2 * 2
    for row in rows:
        cost_range = tuple(map(int, row["cost_range"].split(":")))
        graph = random_digraph(12, 0.5, cost_range, int(row["instance_seed"]))
        params = solver.Nsga2Params(
            variant=row["variant"], generations=int(row["generations"]), seed=int(row["seed"])
        )
        result = solver.stability_radius(graph, method=["exact", "nsga2"], nsga2=params)
        nsga2 = result.methods[1]
        figures = result.radius, nsga2.radius, nsga2.error, nsga2.normalized_error
        names = "radius", "estimate", "error", "normalized_error"
        assert tuple(Fraction(row[f"{name}_exact"]) for name in names) == figures


def test_one_seed_repeats_the_study_whatever_the_jobs(stabrad):
    runs = runs_of(stabrad, *SMALL, "--seed", 3)
    assert runs == runs_of(stabrad, *SMALL, "--seed", 3, "--jobs", 2)
    assert runs != runs_of(stabrad, *SMALL, "--seed", 4)
    assert runs[:4] == runs_of(stabrad, *SMALL, "--seed", 3, "--instances", 6)[:4]


def test_every_combination_of_the_options_is_a_setting(stabrad):
    words = "--instances 1 --nodes 6,9 --density 0.1 --density 1 --cost-range 3:4 --generations 1"
    mixes = ("--crossover", "1,0,0", "--crossover", "0,0,1")
    report = json.loads(stabrad("experiment", *words.split(), *mixes, "--format", "json").out)
    assert [(s["nodes"], s["density"], s["crossover"][0]) for s in report["summary"]] == [
        (nodes, density, onte) for nodes in (6, 9) for density in (0.1, 1) for onte in (1, 0)
    ]
    assert "a changed recipe" in report["about"]
    assert "9 nodes at 0.1, mix 0,0,1, 1" in stabrad("experiment", *words.split(), *mixes).out


def test_own_files_take_the_place_of_random_instances(stabrad, grid):
    Path("a_b.csv").write_text("from,to,cost\n1,20,5\n1,2,3\n2,20,3\n")
    words = ("experiment", grid, "a_b.csv", "-s", 1, "-t", 20, "--generations", 2, "--repeats", 3)
    report = json.loads(stabrad(*words, "--format", "json").out)
    assert [run["file"] for run in report["runs"]] == ["g.csv"] * 3 + ["a_b.csv"] * 3
    assert report["runs"][-1]["radius"]["exact"] == "1/3"
    assert report["summary"][1]["interval"] == list(wilson_interval(1, 3))
    assert stabrad(*words, "-o", "table.md").ok
    assert re.search(r"\| Graph \| g.csv \| a\\_b.csv \|\n", Path("table.md").read_text())
    assert stabrad(*words, "-o", "table.tex").ok
    latex = Path("table.tex").read_text()
    assert r"Graph & g.csv & a\_b.csv \\" in latex
    assert r"& $\frac{1}{3}$ \\" in latex
    assert latex.isascii()
    assert not re.search(r"(?<!\\)%", latex)
    assert stabrad("experiment", "a_b.csv", "-s", 20, "-t", 1).code == 3


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--instances 0", "--instances 0 is out of range"),
        ("--repeats 900000", "limit"),
        ("--nodes 1", "--nodes 1 is out of range"),
        ("--nodes ten", "--nodes 'ten' cannot be read"),
        ("--cost-range 5", "--cost-range '5' cannot be read"),
        ("--generations -1", "out of range"),
        ("--variant best", "no --variant best"),
        ("--crossover 1,1,1", "sums to 3"),
        ("--errors sigma", "no column 'sigma'"),
        ("--format xml", "no --format xml"),
        ("-s 1", "applies to files"),
        ("g.csv --nodes 9", "applies to random instances"),
        ("g.csv", "Choose a source"),
        ("g.csv -s 1 -t 2 -o g.csv", "an input"),
    ],
)
def test_bad_usage_is_explained_before_any_work(stabrad, grid, words, cause):
    ending = stabrad("experiment", "-o", "runs.csv", *words.split())
    assert ending.code == 2
    assert cause in ending.err
    assert list(Path().iterdir()) == [Path("g.csv")]


@pytest.mark.parametrize("form", ["table", "json", "csv"])
def test_the_credit_of_a_map_is_carried(stabrad, shared, form):
    file = shared / "cases" / "hamlet.osm"
    source, target = solver.survey(solver.load(file))[0][:2]
    words = ("experiment", file, "-s", source, "-t", target, "--generations", 1, "--format", form)
    assert "OpenStreetMap" in stabrad(*words).out
