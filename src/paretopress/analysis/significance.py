"""The tests of one comparison: on each problem, and across problems."""

from collections import defaultdict
from itertools import combinations
from typing import Any

import numpy as np

from paretopress.analysis import nonparametric
from paretopress.analysis.samples import Measures
from paretopress.plan.records import Comparison, Indicator

Row = dict[str, Any]
FEW_PROBLEMS = 6  # with fewer, no signed-rank test can reach 0.05


def tested_pairs(comparison: Comparison) -> list[tuple[str, str]]:
    ids = [contender.id for contender in comparison.contenders]
    if comparison.pairs == "control":
        return [(comparison.control, other) for other in ids if other != comparison.control]
    return list(combinations(ids, 2))


def rank_sum_tests(measures: Measures) -> list[Row]:
    """Runs are independent, so no test pairs them. `outcome` is a's: +, = or -."""
    comparison = measures.comparison
    rows, families = [], defaultdict(list)
    for instance in comparison.instances:
        for indicator in comparison.unary:
            for a, b in tested_pairs(comparison):
                row = _test(measures, instance.id, indicator, a, b)
                rows.append(row)
                families[
                    indicator.name, comparison.holm_family == "problem" and instance.id
                ].append(row)
    for family in families.values():
        _correct(family, comparison.alpha)
    return rows


def _test(measures: Measures, problem: str, indicator: Indicator, a: str, b: str) -> Row:
    x, y = (measures.sample(problem, indicator.name, contender).losses for contender in (a, b))
    sign = -1 if indicator.higher_is_better else 1
    effect, low, high = nonparametric.a12(sign * x, sign * y)  # of the values, as A12 is defined
    about = {"problem": problem, "indicator": indicator.name, "a": a, "b": b}
    sizes = {"a12": effect, "a12_low": low, "a12_high": high, "runs_a": x.size, "runs_b": y.size}
    return about | {"p": nonparametric.rank_sum(x, y), "leads": sign * (effect - 0.5) < 0} | sizes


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
            family.append({"indicator": indicator.name, "a": a, "b": b, "p": p, "leads": leads})
        posthoc += _correct(family, comparison.alpha)
    return ranks, posthoc


def median_losses(measures: Measures, indicator: str, ids: list[str], problems: list[str]) -> Any:
    """One row for each problem on which no median is missing."""
    table = [[measures.sample(p, indicator, c).loss("median") for c in ids] for p in problems]
    medians = np.array(table)
    return medians[~np.isnan(medians).any(axis=1)]


def warnings(comparison: Comparison, tests: list[Row]) -> dict[str, str]:
    """Where the design is too small for its tests to say anything."""
    found = {}
    if tests and len(comparison.instances) < FEW_PROBLEMS:
        found["problems"] = (
            f"There are too few problems ({len(comparison.instances)}) for tests across problems "
            "to say anything; read the mean ranks as a description."
        )
    sizes = {(row["runs_a"], row["runs_b"], row["family"]) for row in tests}
    weak = [
        size for size in sizes if nonparametric.least_p(*size[:2]) * size[2] >= comparison.alpha
    ]
    if weak:
        runs = min(min(size[:2]) for size in weak)
        found["runs"] = (
            f"There are too few runs ({runs}) for some tests to reach significance after "
            "correction, however large the difference; there, a tie says nothing."
        )
    return found


def _correct(family: list[Row], alpha: float) -> list[Row]:
    for row, corrected in zip(
        family, nonparametric.holm([row["p"] for row in family]), strict=True
    ):
        direction = "+" if row.pop("leads") else "-"
        outcome = direction if corrected < alpha else "="
        row |= {"p_holm": float(corrected), "outcome": outcome, "family": len(family)}
    return family
