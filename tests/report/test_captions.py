"""Each table shows the user's own signs, and its caption is true of it."""

from contextlib import chdir

import moocore
import pytest
from projects import Project, values_table

from paretopress.analysis.findings import Findings
from paretopress.report.methods import Methods

STUDY = """
    problems:
      - name: mx
        objectives: [{name: profit, maximize: true}, {name: flow, maximize: true}]
        reference_point: [0, 0]
      - {name: feas, objectives: [f1, f2], reference_point: [1, 1]}
      - {name: scaled, objectives: [f1, f2], reference_point: [2, 2000]}
    algorithms:
      - {name: A, results: {files: "A/{problem}/*.csv"}}
      - {name: B, results: {files: "B/{problem}/*.csv"}}
    indicators: [hypervolume, best, igd_plus, spacing, epsilon_multiplicative]
    average: mean
    tables: [journal, wilcoxon, ranks, costs]
    claims:
      mean: {a: A, relation: better_mean, indicators: hypervolume, problems: [feas], margin: 0.5}
      empty: {a: B, relation: not_worse, indicators: spacing, problems: [mx], text: B keeps up}
"""
FRONTS = {
    "A/mx": "10,10",
    "B/mx": "5,5",
    "A/feas": "f1,f2,violation\n0.8,0.8,0",
    "B/feas": "f1,f2,violation\n0.1,0.1,0",
    "A/scaled": "0,1000\n0.5,500\n1,0",
    "B/scaled": "0,1000\n0.5,500\n1,0",
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    files = {f"{cell}/{run}.csv": front for cell, front in FRONTS.items() for run in range(5)}
    files["B/feas/4.csv"] = "f1,f2,violation\n0.1,0.1,3"
    return Project(tmp_path_factory.mktemp("captions"), STUDY).write_all(files).analyse()


@pytest.fixture(scope="module")
def tables(project):
    return project.tables()


def test_maximised_objectives_keep_their_signs(project, tables):
    assert project.values("best")["mx"] == [10] * 5 + [5] * 5
    assert r"\textbf{10.0}" in tables["main--best"]
    factors = project.csv("pairwise").query("problem == 'mx'").set_index("a")["mean"]
    assert factors["B/imported"] == pytest.approx(2)
    expected = moocore.epsilon_mult([[10, 10]], [[5, 5]], maximise=True)
    assert factors["A/imported"] == pytest.approx(expected)


def test_claims_agree_with_the_table_beside_them(project, tables):
    assert list(project.csv("claims")["verdict"]) == ["fails", "no verdict"]
    assert r"\textbf{0.648}" in tables["main--hypervolume"]
    assert "Tested: B is not significantly worse than A in Spacing on mx." in tables["claims"]


@pytest.mark.parametrize(
    ("words", "where"),
    [
        ("has no value on mx and feas", {"spacing", "wilcoxon"}),
        ("1 for Spacing", {"ranks"}),
        ("union of all runs.", {"igd_plus", "timed_costs"}),
        ("is never bold", {"best", "igd_plus"}),
        (
            "A superscript",
            {"hypervolume", "best", "igd_plus", "spacing", "timed_costs"},
        ),
    ],
)
def test_a_remark_stands_only_where_it_is_true(tables, words, where):
    assert {name.removeprefix("main--") for name, text in tables.items() if words in text} == where


def test_a_dagger_and_its_note_come_together(tables):
    for text in tables.values():
        body = text.partition(r"\toprule")[2].partition(r"\bottomrule")[0]
        assert ("normalised to" in text) == ("dag" in body)
    assert "normalised to" in tables["main--hypervolume"]


def test_a_hypervolume_of_zero_is_explained(tmp_path):
    study = """
        {problems: [zdt4, dtlz2], algorithms: [mocde/pe], seeds: 3, evaluations: 1000,
         indicators: [hypervolume, igd]}
    """
    tables = Project(tmp_path, study).tables()
    assert "Most runs on ZDT4 have hypervolume 0 (3 of 3)" in tables["main--hypervolume"]
    assert "no point that dominates the reference point" in tables["main--hypervolume"]
    assert "hypervolume 0" not in tables["main--igd"]


def test_imported_values_get_none_of_our_definitions(tmp_path):
    plus = values_table({("a", "p"): [0.004, 0.005]}, "IGD+").partition("\n")[2]
    values = values_table({("a", "p"): [0.0002, 0.0003]}, "IGD") + "\n" + plus
    project = Project(tmp_path, "values: v.csv", v_csv=values)
    assert "The values were imported." in project.tables()["main--igd"]
    assert "IGD is below IGD+ in 2 of 2 runs" in project.tables()["main--igd"]
    with chdir(tmp_path):
        methods = Methods([Findings(project.plan().studies["s"])], [])
    assert (methods.computed, methods.has_runs, methods.has_tests) == ([], False, False)
    assert [indicator.label for indicator in methods.imported] == ["IGD", "IGD+"]


def test_ties_across_problems_make_no_win(tmp_path):
    samples = {(a, f"p{p}"): [(a == "a") * (p + 1)] * 4 for a in "abc" for p in range(6)}
    project = Project(tmp_path, "values: v.csv", v_csv=values_table(samples))
    assert "too few problems (6)" in project.tables()["main--ranks"]
    assert list(project.csv("posthoc")["p_holm"]) == pytest.approx([0.09375, 0.09375, 1])
    assert set(project.csv("posthoc")["outcome"]) == {"tie"}
