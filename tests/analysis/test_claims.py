"""A claim says what was tested, and gets no verdict where nothing could be."""

import numpy as np
import pytest
from projects import Project, values_table

import paretopress as pp

LOW, HIGH = np.linspace(1, 1.001, 8), np.linspace(5, 5.001, 8)
# A is 1% better on p1, and five times worse on the others.
ONE_NARROW_WIN = {("A", "p1"): LOW, ("B", "p1"): 1.01 * LOW}
ONE_NARROW_WIN |= {(a, p): v for p in ("p2", "p3") for a, v in (("A", HIGH), ("B", LOW))}


def judged(folder, claim, samples=ONE_NARROW_WIN, more=""):
    study = f"{{values: v.csv, claims: {{c: {{a: A, {claim}}}}}, {more}}}"
    return Project(folder, study, v_csv=values_table(samples)).analyse().csv("claims").iloc[0]


def test_claims_follow_the_data(tmp_path):
    low, high = np.linspace(1, 2, 12).tolist(), np.linspace(3, 4, 9).tolist()
    samples = {("a", "p1"): low, ("b", "p1"): high, ("a", "p2"): low, ("b", "p2"): high}
    samples |= {("a", "p3"): high, ("b", "p3"): low, ("a", "p4"): low, ("b", "p4"): low}
    study = """
        values: v.csv
        claims:
          two: {a: a, at_least: 2}
          three: {a: a, at_least: 3}
          share: {a: a, relation: not_worse, at_least: 0.75}
          never: {a: a, relation: loses_to, at_most: 0}
          half: {a: a, relation: better_mean, margin: 0.5, problems: [p1, p2]}
          most: {a: a, relation: better_mean, margin: 0.6, at_least: 1}
          rank: {a: a, relation: best_rank}
          other: {a: b, relation: best_rank}
    """
    claims = (
        Project(tmp_path, study, v_csv=values_table(samples))
        .analyse()
        .csv("claims")
        .set_index("claim")
    )
    assert list(claims.index[claims["holds"]]) == ["two", "share", "half", "rank"]
    assert (
        claims.loc["two", "text"]
        == "a is significantly better than b in IGD on at least 2 of 4 problems"
    )
    assert claims.loc["share", "met"] == "on 3 of 4 (not p3)"


@pytest.mark.parametrize(
    ("claim", "cause"),
    [
        ("relation: beats, margin: 0.9", '"margin" does not apply'),
        ("relation: best_rank, margin: 0.99", '"margin" does not apply'),
        ("problems: [p1, P1, p2], at_least: 2", '"p1" is listed twice'),
        ("at_least: 4", "at most 3 can count"),
    ],
)
def test_what_cannot_be_tested_is_refused(tmp_path, claim, cause):
    with pytest.raises(pp.InputError, match=cause):
        judged(tmp_path, claim)


@pytest.mark.parametrize(
    ("claim", "verdict", "ending", "needed", "met"),
    [
        ("problems: [p1]", "holds", "in IGD on p1", "1 of 1", "on 1 of 1"),
        ("at_least: 1", "holds", "at least 1 of 3 problems", "at least 1 of 3", "on 1 of 3"),
        ("at_least: 1.0, text: Always", "fails", "on every problem", "3 of 3", "on 1 of 3"),
        ("at_most: 0", "fails", "on none of 3 problems", "none of 3", "on 1 of 3"),
        ("at_least: 0", "no verdict", "any number of 3 problems", "any number of 3", "on 1 of 3"),
        (
            "relation: better_mean, margin: 0.025, problems: [p1, p2], at_least: 1",
            "fails",
            "B by at least 2.5% in IGD on at least 1 of the problems p1 and p2",
            "at least 1 of 2",
            "on 0 of 2",
        ),
    ],
)
def test_a_claim_says_what_was_tested_needed_and_met(tmp_path, claim, verdict, ending, needed, met):
    row = judged(tmp_path, claim)
    assert (row["verdict"], row["needed"]) == (verdict, needed)
    assert row["tested"].endswith(ending)
    assert row["met"].startswith(met)


@pytest.mark.parametrize("relation", ["beats", "not_worse", "loses_to"])
def test_runs_too_few_for_any_test_give_no_verdict(tmp_path, relation):
    row = judged(tmp_path, f"relation: {relation}", {("A", "p"): [9, 9.1], ("B", "p"): [1, 1.1]})
    assert row["verdict"] == "no verdict"


def test_an_untested_problem_leaves_open_only_what_it_could_decide(tmp_path):
    samples = ONE_NARROW_WIN | {("A", "p3"): [np.nan] * 8}
    verdicts = [judged(tmp_path, f"at_least: {n}", samples)["verdict"] for n in (1, 2, 3)]
    assert verdicts == ["holds", "no verdict", "fails"]


def test_a_mean_that_leaves_out_failed_runs_decides_nothing_in_its_favour(tmp_path):
    samples = {("A", "p"): [0.1, 0.1, np.inf], ("B", "p"): [0.5, 0.6, 0.7]}
    assert judged(tmp_path, "relation: better_mean", samples)["verdict"] == "no verdict"
