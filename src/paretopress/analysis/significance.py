"""The tests of one comparison: on each problem, and across problems."""

import math
from collections import defaultdict
from itertools import combinations
from typing import Any

import numpy as np

from paretopress.analysis import nonparametric
from paretopress.analysis.samples import Measures
from paretopress.plan.records import Comparison, Indicator
from paretopress.support.arrays import Floats

Row = dict[str, Any]


def tested_pairs(comparison: Comparison) -> list[tuple[str, str]]:
    ids = [contender.id for contender in comparison.contenders]
    if comparison.pairs == "control":
        return [(comparison.control, other) for other in ids if other != comparison.control]
    return list(combinations(ids, 2))


def rank_sum_tests(measures: Measures) -> list[Row]:
    """Runs are independent, so no test pairs them.

    `outcome` is a's: +, = or -; it is empty where a side has no value. `could_differ` tells whether
    any values at all could have made that test significant.
    """
    comparison = measures.comparison
    rows, families, samples = [], defaultdict(list), []
    for instance in comparison.instances if measures.has_repeats else ():
        for indicator in comparison.unary:
            for a, b in tested_pairs(comparison):
                x, y = (measures.sample(instance.id, indicator.name, c).losses for c in (a, b))
                rows.append(row := _effect(instance.id, indicator, a, b, x, y))
                samples.append((x, y))
                families[
                    indicator.name, comparison.holm_family == "problem" and instance.id
                ].append(row)
    for row, p in zip(rows, nonparametric.rank_sums(samples), strict=True):
        row["p"] = p
    for family in families.values():
        tested = _correct(family, comparison.alpha)
        least = nonparametric.holm(
            [nonparametric.least_p(r["runs_a"], r["runs_b"]) for r in tested]
        )
        for row, p in zip(tested, least, strict=True):
            row["could_differ"] = bool(p < comparison.alpha) or row["outcome"] != "="
    return rows


def _effect(problem: str, indicator: Indicator, a: str, b: str, x: Floats, y: Floats) -> Row:
    """A test's row, but for its p. `x` and `y` are the losses of `a` and `b`."""
    sign = -1 if indicator.is_higher_on(problem) else 1
    effect, low, high = nonparametric.a12(sign * x, sign * y)  # of the values, as A12 is defined
    about = {"problem": problem, "indicator": indicator.name, "a": a, "b": b, "could_differ": False}
    about["is_constant"] = all(s.size and -math.inf < s.min() == s.max() < math.inf for s in (x, y))
    sizes = {"a12": effect, "a12_low": low, "a12_high": high, "runs_a": x.size, "runs_b": y.size}
    return about | {"p": math.nan, "leads": sign * (effect - 0.5) < 0} | sizes


def across_problems(measures: Measures) -> tuple[list[Row], list[Row]]:
    """Mean ranks with Friedman's test, and signed-rank tests, both on each problem's median."""
    comparison = measures.comparison
    ids = measures.ids
    ranks, posthoc = [], []
    for indicator in comparison.unary if len(ids) > 1 else []:
        medians = median_losses(measures, indicator.name, ids, measures.problems)
        if len(medians) == 0:
            continue
        test = nonparametric.friedman(medians, comparison.alpha)
        shared = {"problems": len(medians), "statistic": test.statistic, "p": test.p}
        shared["critical_difference"] = test.critical_difference
        ranks += [
            {"indicator": indicator.name, "contender": contender, "mean_rank": float(rank)} | shared
            for contender, rank in zip(ids, test.mean_ranks, strict=True)
        ]
        family = []
        for a, b in tested_pairs(comparison):
            x, y = medians[:, ids.index(a)], medians[:, ids.index(b)]
            p, leads = nonparametric.signed_rank(x, y)
            about = {"indicator": indicator.name, "a": a, "b": b, "problems": len(medians)}
            family.append(about | {"p": p, "leads": leads})
        posthoc += _correct(family, comparison.alpha)
    return ranks, posthoc


def median_losses(measures: Measures, indicator: str, ids: list[str], problems: list[str]) -> Any:
    """One row for each problem on which no median is missing."""
    table = [[measures.sample(p, indicator, c).loss("median") for c in ids] for p in problems]
    medians = np.array(table)
    return medians[~np.isnan(medians).any(axis=1)]


def _correct(family: list[Row], alpha: float) -> list[Row]:
    """Fill in the outcomes, and return the rows that were tested."""
    tested = [row for row in family if not math.isnan(row["p"])]
    for row in family:
        row |= {"p_holm": math.nan, "outcome": "", "family": len(tested)}
    for row, p in zip(tested, nonparametric.holm([row["p"] for row in tested]), strict=True):
        direction = "+" if row["leads"] else "-"
        row |= {"p_holm": float(p), "outcome": direction if p < alpha else "="}
    return tested
