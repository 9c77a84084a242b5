"""The check of published numbers: it must be able to fail, and to say that it cannot tell."""

import numpy as np
import pytest
from projects import Project, values_table
from scipy import stats

import paretopress as pp
from paretopress.analysis.replication import estimate, judge
from paretopress.plan.records import PublishedMean

TIGHT = np.linspace(0.9, 1.1, 30)
WIDE = np.geomspace(0.002, 100, 30)


def checked(folder, paper, samples, keys=""):
    study = f"{{values: v.csv, published: [{{file: paper.csv, {keys}}}]}}"
    project = Project(folder, study, v_csv=values_table(samples), paper_csv=paper)
    return project.analyse().csv("replication")


def share_of(verdicts, spread, factor, average, has_deviation, cells=300):
    """The source drew from our log-normal distribution times `factor`."""
    rng, count = np.random.default_rng(0), 0
    for theirs, ours in rng.lognormal(0, spread, (cells, 2, 30)):
        number = getattr(np, average)(factor * theirs)
        deviation = factor * theirs.std(ddof=1) if has_deviation else None
        cell = PublishedMean("", "", "", "", "", "", number, 30, 0, deviation, average)
        count += judge(cell, estimate(ours, average), number / 4, False, 10).verdict in verdicts
    return count / cells


@pytest.mark.parametrize("has_deviation", [False, True])
@pytest.mark.parametrize("average", ["mean", "median"])
def test_a_wrong_number_seldom_agrees_and_a_faithful_tight_one_mostly_does(average, has_deviation):
    for spread in (0.2, 0.5, 1, 2):
        for factor in (1 / 1.5, 2):  # ours is off by half of the published number, either way
            assert share_of({"agrees"}, spread, factor, average, has_deviation) <= 0.05
    assert share_of({"agrees"}, 0.1, 1, average, has_deviation) >= 0.9
    assert share_of({"better", "worse"}, 0.5, 1, average, has_deviation) <= 0.03


def test_agreement_is_two_one_sided_welch_tests():
    rng, agreed = np.random.default_rng(1), []
    for theirs, ours in zip(
        rng.normal(1, 0.3, (80, 12)), rng.normal(1, 0.2, (80, 30)), strict=True
    ):
        cell = PublishedMean("", "", "", "", "", "", theirs.mean(), 12, 0, theirs.std(ddof=1))
        p = max(
            stats.ttest_ind(ours + shift, theirs, equal_var=False, alternative=side).pvalue
            for shift, side in ((0.25, "greater"), (-0.25, "less"))
        )
        agreed.append(judge(cell, estimate(ours, "mean"), 0.25, False, 1).verdict == "agrees")
        assert agreed[-1] == (p < 0.05)
    assert 0 < sum(agreed) < 80


def test_each_verdict_and_its_relative_difference(tmp_path):
    samples = {("a", p): TIGHT for p in ("p1", "p2", "p3")} | {("a", "p4"): WIDE}
    paper = "Problem;Algorithm;Indicator;Mean\nP1;A;IGD;1,02\nP2;A;IGD;2,00\nP3;A;IGD;0,50\n"
    rows = checked(tmp_path, paper + "P4;A;IGD;5,00", samples)
    assert list(rows["verdict"]) == ["agrees", "better", "worse", "inconclusive"]
    assert list(rows["relative_difference"][:3]) == pytest.approx([1 / 1.02 - 1, -0.5, 1])
    half = stats.t.isf(0.05, 29) * TIGHT.std(ddof=1) * np.sqrt(2 / 30)
    assert (rows["low"][0], rows["high"][0]) == pytest.approx((1 - half, 1 + half))


@pytest.mark.parametrize(
    ("heading", "cells", "keys", "verdict"),
    [
        ("mean", "1.10", "", "agrees"),
        ("mean", "1.10", "margin: 0.05", "better"),
        ("mean", "1.10", "margin: {igd: 0.05}, floor: {igd: 0.2}", "agrees"),
        ("mean,std", "1.10,2.0", "", "inconclusive"),
        ("Mean,Std. Dev.", "1.10,2.0", "", "inconclusive"),
        ("median,IQR", "1.10,2.0", "", "inconclusive"),
        ("mean,std", "1.10,2.0", "runs: 10000", "agrees"),
    ],
)
def test_the_margin_and_the_published_deviation_count(tmp_path, heading, cells, keys, verdict):
    paper = f"problem,algorithm,indicator,{heading}\np,a,igd,{cells}"
    assert checked(tmp_path, paper, {("a", "p"): TIGHT}, keys)["verdict"].item() == verdict


def test_a_published_median_meets_our_median(tmp_path):
    samples = {("a", "p"): [*TIGHT, 1000]}
    rows = [
        checked(tmp_path, f"problem,algorithm,indicator,{average}\np,a,igd,1.00", samples).iloc[0]
        for average in ("median", "mean")
    ]
    assert [row["verdict"] for row in rows] == ["agrees", "inconclusive"]
    assert rows[0]["ours"] == pytest.approx(np.median(samples["a", "p"]))


def test_one_run_on_each_side_shows_nothing(tmp_path):
    paper = "problem,algorithm,indicator,mean\np,a,igd,1.00"
    assert checked(tmp_path, paper, {("a", "p"): [1.0]})["verdict"].item() == "inconclusive"


def scaled_project(folder, number, point=", reference_point: [2, 2000]", design="", keys=""):
    study = f"""
        problems: [{{name: p, objectives: [f1, f2]{point}}}]
        algorithms: [{{name: a, results: {{files: "a/*.csv"}}}}]
        indicators: [hypervolume]
        published: [{{file: paper.csv, {keys}}}]
        {design}
    """
    files = {f"a/{run}.csv": "0,1000\n0.5,500\n1,0" for run in range(3)}
    paper = f"problem,indicator,algorithm,mean\np,hypervolume,a,{number}"
    return Project(folder, study, paper_csv=paper).write_all(files)


def test_a_raw_number_meets_our_raw_one_and_a_normalised_one_our_normalised(tmp_path):
    project = scaled_project(tmp_path, "3250.0").analyse()
    assert project.values("hypervolume_normalized") == {"p": [3.25] * 3}
    assert project.csv("replication").loc[0, ["ours", "verdict"]].tolist() == [3250, "agrees"]
    known = ", reference_point: [2, 2000], front: a/0.csv"
    project = scaled_project(tmp_path, "3.25", known, "normalize: true", "normalized: true")
    row = project.analyse().csv("replication").iloc[0]
    assert (row["indicator"], row["verdict"]) == ("hypervolume_normalized", "agrees")
    with pytest.raises(pp.InputError, match=r"say whether paper\.csv did too"):
        scaled_project(tmp_path, "3.25", design="normalize: true").plan()


def test_a_hypervolume_at_an_unknown_reference_point_is_not_compared(tmp_path):
    project = scaled_project(tmp_path, "460", point="").analyse()
    row = project.csv("replication").iloc[0]
    assert (row["ours"], row["verdict"]) == (pytest.approx(460), "inconclusive")
    assert "reference_point" in row["reason"]
    assert any("reference_point" in notice for notice in project.plan().notices)


def test_a_distance_to_a_stand_in_front_is_not_compared(tmp_path):
    project = scaled_project(tmp_path, "0.000")
    for file in ("paper.csv", "config/studies/s.yaml"):
        project.edit("hypervolume", "igd", file)
    row = project.analyse().csv("replication").iloc[0]
    assert (row["ours"], row["verdict"]) == (0, "inconclusive")
    project.edit("reference_point: [2, 2000]", "front: a/0.csv")
    assert project.analyse().csv("replication")["verdict"].item() == "agrees"
