"""Test a study's claims."""

import math
from typing import Any

from scipy.stats import rankdata

from paretopress.analysis.samples import Measures
from paretopress.analysis.significance import median_losses
from paretopress.plan.records import Claim

Outcomes = dict[tuple[str, str, str, str], str]  # (problem, indicator, a, b) -> a's +, = or -
_ACCEPTED = {"beats": "+", "loses_to": "-", "not_worse": "+="}
_QUANTIFIERS = {"all": all, "any": any}


def outcomes(tests: list[dict[str, Any]]) -> Outcomes:
    """Each test, seen from both sides."""
    found = {}
    for row in tests:
        cell = row["problem"], row["indicator"]
        found[*cell, row["a"], row["b"]] = row["outcome"]
        found[*cell, row["b"], row["a"]] = {"+": "-", "-": "+", "=": "="}[row["outcome"]]
    return found


def judge(claim: Claim, measures: Measures, tested: Outcomes) -> dict[str, Any]:
    about = {"claim": claim.name, "comparison": claim.comparison, "text": claim.text}
    by, rivals = _QUANTIFIERS[claim.by], _QUANTIFIERS[claim.rivals]
    if claim.relation == "best_rank":
        ranks = [_mean_ranks(claim, measures, indicator) for indicator in claim.indicators]
        holds = by(rivals(own < other for other in others) for own, *others in ranks)
        own, *others = ranks[0]
        evidence = f"mean rank {own:.2f}, against {min(others):.2f} for the best rival"
        return about | {
            "holds": holds,
            "count": None,
            "total": len(claim.problems),
            "evidence": evidence,
        }
    met = [
        problem
        for problem in claim.problems
        if by(
            rivals(_related(claim, measures, tested, problem, indicator, b) for b in claim.b)
            for indicator in claim.indicators
        )
    ]
    counts = {"count": len(met), "total": len(claim.problems)}
    holds = claim.at_least <= len(met) <= claim.at_most
    return about | {"holds": holds} | counts | {"evidence": _evidence(claim, measures, met)}


def _related(
    claim: Claim, measures: Measures, tested: Outcomes, problem: str, indicator: str, b: str
) -> bool:
    if claim.relation in _ACCEPTED:
        return tested[problem, indicator, claim.a, b] in _ACCEPTED[claim.relation]
    kind = measures.comparison.indicator(indicator)
    if kind.binary:
        pairs = (
            measures.pair(problem, indicator, *order) for order in ((claim.a, b), (b, claim.a))
        )
        sign = -1 if kind.higher_is_better else 1
        own, other = (sign * pair["mean"] if pair else math.nan for pair in pairs)
    else:
        average = claim.relation.removeprefix("better_")
        own, other = (measures.sample(problem, indicator, c).loss(average) for c in (claim.a, b))
    return bool(own < other and (math.isinf(other) or own <= other - claim.margin * abs(other)))


def _mean_ranks(claim: Claim, measures: Measures, indicator: str) -> list[float]:
    medians = median_losses(measures, indicator, [claim.a, *claim.b], list(claim.problems))
    if len(medians) == 0:
        return [math.nan] * (1 + len(claim.b))
    return [float(rank) for rank in rankdata(medians, axis=1).mean(axis=0)]


def _evidence(claim: Claim, measures: Measures, met: list[str]) -> str:
    """The count, and the shorter of the lists of problems that do and do not meet the relation."""
    unmet = [problem for problem in claim.problems if problem not in met]
    count = f"on {len(met)} of {len(claim.problems)}"
    word, listed = ("not", unmet) if len(unmet) <= len(met) else ("only", met)
    names = [measures.comparison.labels[problem] for problem in listed]
    if not names or len(", ".join(names)) > 60:
        return count
    return f"{count} ({word} {('; ' if any(',' in name for name in names) else ', ').join(names)})"
