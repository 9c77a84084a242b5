"""Indicators that a run with no feasible point has a value of."""

import pytest
from projects import Project

import paretopress as pp

STUDY = """
seeds: 11
evaluations: 600
population: 50
average: mean
problems: [mw2]
algorithms: [nsga2, {name: nsga2, variant: wide, options: {eta_mutation: 5}}]
own_indicators:
  fr: {function: ind.py:feasible, better: higher}
  total: {function: ind.py:total, better: lower}
  width: {function: ind.py:width, better: higher}
indicators: [fr, feasible_rate, violation, total, width]
"""
CODE = """
def feasible(front, reference_front):
    return float(len(front) > 0)

def total(front, reference_front):
    return front.sum()

def width(front, reference_front):
    return front[:, 0].max() - front[:, 0].min()
"""


@pytest.fixture(scope="module")
def rows(tmp_path_factory):
    return Project(tmp_path_factory.mktemp("s"), STUDY, ind_py=CODE).analyse().csv("indicators")


@pytest.mark.parametrize("name", ["fr", "feasible_rate"])
def test_the_rate_counts_the_runs_that_found_nothing(rows, name):
    means = rows[rows["indicator"] == name].groupby("variant")["value"].mean()
    assert means.round(3).to_dict() == {"standard": 0.727, "wide": 0.909}


def test_the_violation_is_the_least_that_a_run_reached(rows):
    runs = [
        pp.minimize("mw2", "nsga2", evaluations=600, population=50, seed=s) for s in range(1, 12)
    ]
    expected = [0 if len(run.f) else run.least_infeasible.violation for run in runs]
    found = rows.query("indicator == 'violation' and variant == 'standard'")["value"]
    assert found.tolist() == pytest.approx(expected)
    assert max(expected) > 0


def test_an_own_indicator_gives_an_empty_front_no_good_value(rows):
    empty = rows[rows["points"] == 0].groupby("indicator")["value"].agg(set)
    assert (empty["total"], empty["width"]) == ({float("inf")}, {-float("inf")})


def test_an_indicators_table_does_not_replace_that_of_the_reference_points(tmp_path):
    study = STUDY.partition("own_indicators")[0] + "indicators: [points, hypervolume]"
    tables = Project(tmp_path, study).tables()
    assert "Reference point" in tables["main--points"]
    assert "Reference point" not in tables["main--points_indicator"]
