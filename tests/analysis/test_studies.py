"""From a study file to its CSV files."""

import numpy as np
import pytest
from projects import Project, values_table
from scipy import stats

import paretopress as pp
from paretopress.analysis.nonparametric import holm

OWN = """
def scaled(x):
    return x[0], -1e6 * (1 - x[0] + x[1])

def plain(x):
    return x[0], 1 - x[0] + x[1]

def tiny(x):
    return x[0], x[1], x[0] - 0.05

def width(front, reference):
    return front[:, 0].max() - front[:, 0].min()
"""
BOX = "lower: [0, 0], upper: [1, 1]"


def test_values_tests_and_ranks_equal_those_computed_directly(tmp_path):
    study = (
        "{seeds: 9, evaluations: 600, problems: [zdt1, zdt2], algorithms: [mocde/pe, nsga2, paes]}"
    )
    project = Project(tmp_path, study).analyse()
    values, tests = project.csv("indicators"), project.csv("tests")
    run = pp.minimize("zdt2", "nsga2", evaluations=600, seed=4)
    row = values.query(
        "algorithm == 'nsga2' and problem == 'zdt2' and seed == 4 and indicator == 'igd_plus'"
    )
    assert row["value"].item() == pp.indicators.igd_plus(run.f, pp.problem("zdt2").front())
    values["id"] = values["algorithm"] + "/" + values["variant"]
    samples = values.groupby(["problem", "indicator", "id"])["value"]
    tests = tests.query("indicator == 'igd_plus'")
    assert len(tests) == 6
    for test in tests.itertuples():
        a, b = (samples.get_group((test.problem, "igd_plus", c)) for c in (test.a, test.b))
        assert (test.a12 * 81, test.p) == pytest.approx(stats.mannwhitneyu(a, b))
        assert test.outcome == (
            "tie" if test.p_holm >= 0.05 else "better" if test.a12 < 0.5 else "worse"
        )
    np.testing.assert_allclose(tests["p_holm"], holm(tests["p"]))


def test_equal_algorithms_seldom_get_a_false_win(tmp_path):
    rng = np.random.default_rng(1)
    families = 300  # each problem is a family of three tests
    samples = {
        (a, f"p{p}"): rng.lognormal(size=15).tolist() for a in "abc" for p in range(families)
    }
    project = Project(
        tmp_path, "{values: v.csv, holm_family: problem}", v_csv=values_table(samples)
    )
    tests = project.analyse().csv("tests")
    false_wins = (tests["outcome"] != "tie").groupby(tests["problem"]).any().mean()
    uncorrected = (tests["p"] < 0.05).groupby(tests["problem"]).any().mean()
    assert false_wins <= 0.05 + 2 * np.sqrt(0.05 * 0.95 / families) < uncorrected


def test_uneven_scales_are_normalised_under_another_name(tmp_path):
    study = f"""
        seeds: 3
        evaluations: 500
        problems:
          - {{name: scaled, function: own.py:scaled, {BOX},
             objectives: [a, {{name: b, maximize: true}}]}}
          - {{name: plain, function: own.py:plain, {BOX}, n_obj: 2}}
        algorithms: [nsga2]
        comparisons: {{auto: {{}}, always: {{normalize: true}}}}
    """
    values = Project(tmp_path, study, own_py=OWN).analyse().csv("indicators")
    means = values.groupby(["comparison", "problem", "indicator"])["value"].mean()
    assert set(means["auto", "plain"].index) == {"igd_plus", "hypervolume"}
    assert set(means["auto", "scaled"].index) == {"igd_plus_normalized", "hypervolume_normalized"}
    assert list(means["auto", "scaled"]) == pytest.approx(list(means["always", "plain"]))


def test_a_run_with_no_feasible_point_is_kept_and_ranked_worst(tmp_path):
    study = f"""
        seeds: 12
        indicators: [igd, hypervolume, spacing]
        problems: [{{name: tiny, function: own.py:tiny, {BOX}, n_obj: 2, n_constr: 1}}]
        algorithms: [{{name: nsga2, evaluations: 2}}, {{name: moead, evaluations: 500}}]
    """
    project = Project(tmp_path, study, own_py=OWN).analyse()
    empty = project.csv("indicators").query("points == 0").groupby("indicator")["value"]
    assert empty.size().min() >= 8
    assert empty.mean().to_dict() == {"igd": np.inf, "hypervolume": 0, "spacing": np.inf}
    assert list(project.csv("tests").query("indicator != 'spacing'")["outcome"]) == ["worse"] * 2


def test_curves_stand_on_evaluations_whatever_the_population(tmp_path):
    study = """
        {seeds: 5, evaluations: 1000, snapshots: 5, problems: [zdt1],
         algorithms: [{name: nsga2, options: {population: [40, 100]}}]}
    """
    project = Project(tmp_path, study).analyse()
    curves = project.csv("anytime")
    assert set(curves["variant"]) == {"standard population=40", "standard population=100"}
    assert set(curves["indicator"]) == {"igd_plus", "hypervolume"}
    assert {tuple(c) for _, c in curves.groupby(["variant", "indicator"])["evaluations"]} == {
        (200, 400, 600, 800, 1000)
    }
    final = (
        project.csv("indicators")
        .query("indicator == 'igd_plus'")
        .groupby("variant")["value"]
        .median()
    )
    ends = curves.query("indicator == 'igd_plus' and evaluations == 1000").set_index("variant")[
        "median"
    ]
    assert ends.to_dict() == final.to_dict()


def test_a_budget_comes_from_another_algorithms_results(tmp_path):
    study = """
        seeds: 4
        indicators: [evaluations, igd]
        problems: [zdt1]
        algorithms:
          - {name: mocde, stop: {indicator: igd, below: 0.1}}
          - {name: nsga2, evaluations_of: mocde}
    """
    spent = Project(tmp_path, study).analyse().csv("indicators").groupby("algorithm")["evaluations"]
    assert spent.max()["mocde"] < 20_000
    assert set(spent.get_group("nsga2")) == {round(spent.mean()["mocde"])}


def test_budgets_can_be_matched_run_by_run_and_more_seeds_keep_the_old_runs(tmp_path):
    study = """
        seeds: 3
        seeds_per_job: 2
        indicators: [evaluations, igd]
        problems: [zdt1]
        algorithms:
          - {name: mocde, stop: {indicator: igd, below: 0.3, every: 10}}
          - {name: nsga2, evaluations_of: mocde, matching: run_by_run}
    """
    project = Project(tmp_path, study)

    def checked():
        rows = project.analyse().csv("indicators").query("indicator == 'igd'")
        spent = rows.pivot(index="seed", columns="algorithm", values="evaluations")
        assert spent["mocde"].nunique() > 1
        assert spent["nsga2"].equals(spent["mocde"])
        last = rows.query("algorithm == 'nsga2'").iloc[-1]
        settings = {"evaluations": int(last.evaluations), "seed": int(last.seed), "population": 100}
        run = pp.minimize("zdt1", "nsga2", **settings)
        assert last.value == pytest.approx(pp.indicators.igd(run.f, pp.problem("zdt1").front()))
        return project.run_files()

    before = checked()
    assert project.redone() == []
    project.edit("seeds: 3", "seeds: 5")
    assert before.items() < checked().items()
    project.edit("below: 0.3", "below: 0.4")
    checked()


def test_rounding_drops_points_that_then_repeat_or_are_dominated(tmp_path):
    study = """
        problems: [{name: p, objectives: [f1, f2]}]
        algorithms: [{name: a, results: {files: a.csv}}]
        indicators: [points]
        comparisons: {exact: {}, rounded: {decimals: 2}}
    """
    front = "0.001,0.9\n0.002,0.8\n0.5,0.301\n0.501,0.3"
    assert Project(tmp_path, study, a_csv=front).analyse().values("points") == {"p": [4, 2]}


def test_imported_fronts_and_an_own_indicator_join_a_comparison(tmp_path):
    study = f"""
        seeds: 2
        evaluations: 300
        reference_point: [1, 1]
        indicators: [hypervolume, width]
        own_indicators: {{width: {{function: own.py:width, better: higher}}}}
        problems: [{{name: plain, function: own.py:plain, {BOX}, n_obj: 2}}]
        algorithms: [nsga2, {{name: other, results: {{files: "{{problem}}/FUN*.tsv"}}}}]
    """
    project = Project(tmp_path, study, own_py=OWN)
    for run, rows in ((1, "0.25 0.25"), (2, "0.5 0.5\n0.9 0.9"), (10, "0 0.5\n0.5 0")):
        project.write(f"PLAIN/FUN{run}.tsv", rows)
    values = (
        project.analyse()
        .csv("indicators")
        .query("algorithm == 'other'")
        .groupby("indicator")["value"]
    )
    assert values.apply(list).to_dict() == {
        "hypervolume": [0.5625, 0.25, 0.75],
        "width": [0, 0, 0.5],
    }


def test_pymoo_lends_a_problem_and_rivals(tmp_path):
    study = """
        seeds: 2
        evaluations: 450
        problems: [{name: beam, pymoo: welded_beam}]
        algorithms:
          - {name: sms, pymoo: SMSEMOA, options: {pop_size: 40}}
          - {name: third, pymoo: pymoo.algorithms.moo.nsga3.NSGA3, options: {pop_size: 40}}
          - mocde
    """
    first, second = (Project(tmp_path / name, study).analyse().csv("indicators") for name in "ab")
    assert first.equals(second)
    assert (first["evaluations"] == 450).all()
    assert first["points"].min() > 2


def test_an_external_program_is_a_problem(tmp_path):
    study = f"""
        seeds: 1
        evaluations: 12
        problems: [{{name: sim, command: [sh, my sim.sh], {BOX}, n_obj: 2}}]
        algorithms: [nsga2]
    """
    project = Project(tmp_path, study)
    project.write("my sim.sh", 'echo "$1 $2"')
    assert project.analyse().csv("indicators")["points"].min() >= 1
    project.write("my sim.sh", "echo no licence >&2; exit 3")
    with pytest.raises(pp.EvaluationError, match=r"every call .* exit status 3: no licence"):
        project.analyse()


def test_imported_fronts_alone_make_a_study(tmp_path):
    study = """
        problems: [{name: pump, objectives: [cost, {name: flow, maximize: true}],
                    reference_point: [4, 0]}]
        algorithms:
          - {name: ours, results: {files: ours.csv}}
          - {name: theirs, results: {files: theirs.csv, negated: true}}
    """
    files = {"ours_csv": "run;flow;cost\n1;2;1\n2;3;1", "theirs_csv": "2,-1"}
    values = Project(tmp_path, study, **files).analyse().csv("indicators")
    assert list(values.query("indicator == 'hypervolume'")["value"]) == [6, 9, 2]
    assert list(values.query("indicator == 'igd_plus'")["value"]) == pytest.approx([1, 0, 5**0.5])
