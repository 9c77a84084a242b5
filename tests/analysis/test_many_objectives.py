"""Studies with many objectives: estimates are labelled, and runtime profiles are fair."""

from contextlib import chdir

import numpy as np
import pytest
from projects import Project

import paretopress as pp
from paretopress.analysis.findings import Findings
from paretopress.analysis.measure import measure
from paretopress.analysis.runtime import profile_rows, targets
from paretopress.analysis.samples import Measures
from paretopress.pipeline.direct import complete_runs
from paretopress.plan.paper import PLAIN
from paretopress.report.figures.fronts import median_fronts
from paretopress.report.figures.runtime import runtime_profile
from paretopress.report.figures.style import looks_of
from paretopress.report.methods import Methods

MIXED = """
    problems: [{name: wfg4, n_obj: [3, 10]}]
    algorithms: [nsga2, paes]
    seeds: 2
    evaluations: 300
    snapshots: 1
    indicators: [hypervolume, r2]
    claims: {main: {a: nsga2, relation: best_rank}}
"""
OWN = """
def plain(x):
    return x[0], 1 - x[0] + x[1]

def scaled(x):
    return 32 * x[0], 1 - x[0] + x[1]

def hopeless(x):
    return x[0], x[1], 1.0
"""


def drawn(project, draw):
    with chdir(project.folder):
        measures = Measures(project.plan().studies["s"].comparisons["main"])
    labels = {c: measures.comparison.labels[c] for c in measures.ids}
    return list(draw(measures, looks_of(labels, dict.fromkeys(labels, 0)), PLAIN.page))


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    return Project(tmp_path_factory.mktemp("mixed"), MIXED).analyse()


def test_exact_and_estimated_rows_share_one_table_ranking_and_claim(mixed):
    table = mixed.tables()["main--hypervolume"]
    assert "HV (partly estimated; higher is better)" in table
    marked = [line for line in table.splitlines() if line.startswith("WFG4")]
    assert ["ddagger" in line for line in marked] == [False, True]
    assert set(mixed.csv("ranks")["problems"]) == {2}
    assert "estimated on 1 of 2" in mixed.csv("claims")["met"].item()
    for name in ("indicators", "tests", "anytime"):
        rows = mixed.csv(name).query("indicator.str.startswith('hyper')")
        assert set(zip(rows["problem"], rows["indicator"], strict=True)) == {
            ("wfg4_m3", "hypervolume"),
            ("wfg4_m10", "hypervolume_estimate"),
        }
    with chdir(mixed.folder):
        assert Methods([Findings(mixed.plan().studies["s"])], []).has_estimates
    (figure,) = drawn(mixed, median_fronts)
    assert "partly estimated" in figure.caption and "spans 0 to 1" in figure.caption


def test_the_library_repeats_a_value_from_the_seed_of_its_run(mixed):
    problem = pp.problem("wfg4", n_obj=10)
    run, front = pp.minimize(problem, "nsga2", evaluations=300, seed=2), problem.front()
    point = front.max(axis=0) + np.ptp(front, axis=0) / 10
    estimate = pp.indicators.hypervolume_estimate(run.f, point, seed=2)
    assert mixed.values("hypervolume_estimate")["wfg4_m10"][1] == pytest.approx(estimate, 1e-12)
    r2 = pp.indicators.r2(run.f, front.min(axis=0))
    assert mixed.values("r2")["wfg4_m10"][1] == pytest.approx(r2, 1e-12)


def test_threads_change_no_byte(mixed):
    alone = mixed.read("results/s/measures/main.json")
    with chdir(mixed.folder):
        measure(complete_runs()[0].studies["s"].comparisons["main"], threads=3)
    assert mixed.read("results/s/measures/main.json") == alone


@pytest.mark.parametrize(
    ("n_obj", "key", "estimated"),
    [(2, "estimate", True), (6, "auto", False), (9, "auto", True), (9, "exact", False)],
)
def test_one_large_front_decides_for_all_runs_unless_the_key_does(tmp_path, n_obj, key, estimated):
    study = f"""
        problems: [{{name: p, objectives: {[f"f{k + 1}" for k in range(n_obj)]}}}]
        algorithms: [{{name: A, results: "A/*.csv"}}]
        indicators: [hypervolume, hypervolume_ratio]
        hypervolume: {key}
    """
    front = np.random.default_rng(0).dirichlet(np.ones(n_obj), 30)
    project = Project(tmp_path, study)
    for run, rows in enumerate((front, front[:1])):
        project.write(f"A/{run}.csv", "\n".join(",".join(map(str, row)) for row in rows))
    values = project.analyse().csv("indicators")
    assert {name.endswith("_estimate") for name in values["indicator"]} == {estimated}
    assert values["value"][1] == pytest.approx(1, 0.01)  # the first front is the reference


@pytest.mark.parametrize(
    ("keys", "notice"),
    [
        ("", None),
        ("hypervolume: exact", '"hypervolume: auto" would estimate'),
        ("hypervolume: exact, indicators: igd_plus", None),
        ("figures: [runtime]", "no runtime figure is drawn without snapshots"),
        ("figures: [runtime], snapshots: 5", None),
    ],
)
def test_a_study_is_told_what_is_slow_or_cannot_be_drawn(tmp_path, keys, notice):
    study = f"{{problems: [{{name: dtlz2, n_obj: 10}}], algorithms: [nsga2], seeds: 3, {keys}}}"
    notices = Project(tmp_path, study).plan().notices
    assert [notice in text for text in notices] == [True] * bool(notice)


def test_a_study_keeps_its_own_violation(tmp_path):
    study = "{values: v.csv, own_indicators: {violation: {better: higher}}}"
    table = "algorithm,problem,run,violation\na,p,1,0.5\na,p,2,0.7"
    project = Project(tmp_path, study, v_csv=table)
    assert project.plan().studies["s"].comparisons["main"].indicator("violation").higher_is_better


def test_targets_run_from_the_median_start_to_the_best_end():
    runs = np.array([[np.inf, 100, 50], [10, 9, 0.1], [1000, 1, 1], [np.inf] * 3])
    assert targets(list(runs)) == pytest.approx(np.geomspace(100, 0.1, 20))
    assert targets([np.array([1.0, 0.0])])[-1] == pytest.approx(1e-8)
    assert not targets([np.zeros(2)]).any()


def test_a_run_keeps_what_it_has_reached_past_its_budget():
    keys = "problem", "evaluations", "reached"
    rows = [("short", 10, 2), ("short", 20, 6), ("long", 20, 1), ("long", 40, 4)]
    reached = [dict(zip(keys, row, strict=True), contender="a", total=10) for row in rows]
    profile = {row["evaluations"]: row["share"] for row in profile_rows(reached)}
    assert profile == {10: 0.1, 20: 0.35, 40: 0.5}


def test_a_profile_ignores_units_counts_infeasible_runs_and_names_imports(tmp_path):
    def profiled(function):
        box = "lower: [0, 0], upper: [1, 1], n_obj: 2"
        study = f"""
            problems:
              - {{name: p, function: "own.py:{function}", {box}}}
              - {{name: q, function: "own.py:hopeless", {box}, n_constr: 1, evaluations: 100}}
            algorithms: [paes, nsga2, {{name: Theirs, results: "{{problem}}.csv"}}]
            seeds: 2
            evaluations: 200
            snapshots: 4
        """
        files = {"own_py": OWN, "p_csv": "99,99", "q_csv": "1,1"}
        return Project(tmp_path / function, study, **files).analyse()

    plain, scaled = profiled("plain"), profiled("scaled")
    profile = plain.csv("runtime")
    assert profile.equals(scaled.csv("runtime"))
    assert set(profile["total"]) == {2 * 20 * 2} and 0.25 <= profile["share"].max() <= 0.5
    assert set(profile["algorithm"]) == {"paes", "nsga2"}
    (figure,) = drawn(plain, runtime_profile)
    for words in ("Budgets differ", "no feasible point", "no snapshots of Theirs"):
        assert words in figure.caption


def test_volumes_of_many_magnitudes_stay_in_one_table(tmp_path):
    sizes = {"small": 0.02, "large": 30}
    objectives = ["f1", "f2", "f3", "f4"]
    problems = [
        {"name": f"{name}{k}", "objectives": objectives, "reference_point": [size] * 4}
        for name, size in sizes.items()
        for k in range(3)
    ]
    project = Project(tmp_path, f"{{problems: {problems}, fronts: all.csv, indicators: hv}}")
    rows = (
        f"a{a},{problem['name']},{run}" + f",{problem['reference_point'][0] / (20 + a + run)}" * 4
        for problem in problems
        for a in range(6)
        for run in range(2)
    )
    project.write("all.csv", "\n".join(["algorithm,problem,run,f1,f2,f3,f4", *rows]))
    table = project.tables()["main--hypervolume"]
    assert "continued" not in table and "6.63e5" in table
