"""Test a study's claims. A relation is met, is not met, or could not be tested (None)."""

import math
from collections.abc import Iterable
from typing import Any

import scipy

from paretopress.analysis.samples import Measures
from paretopress.analysis.significance import median_losses
from paretopress.plan.records import Claim

Row = dict[str, Any]
Truth = bool | None
Outcomes = dict[tuple[str, str, str, str], str]  # (problem, indicator, a, b) -> a's +, = or -
VERDICTS = {True: "holds", False: "fails", None: "no verdict"}
UNTESTED = "too few runs or values to test"
_ACCEPTED = {"beats": "+", "loses_to": "-", "not_worse": "+="}
_MIRRORED = {"+": "-", "-": "+", "=": "="}


def outcomes(tests: Iterable[Row]) -> Outcomes:
    """Each test that had values on both sides, seen from both."""
    found = {}
    for row in (row for row in tests if row["outcome"]):
        cell = row["problem"], row["indicator"]
        found[*cell, row["a"], row["b"]] = row["outcome"]
        found[*cell, row["b"], row["a"]] = _MIRRORED[row["outcome"]]
    return found


def judge(claim: Claim, measures: Measures, tests: list[Row]) -> Row:
    if claim.relation == "best_rank":
        found = _judge_ranks(claim, measures)
    else:
        found = _judge_problems(claim, measures, outcomes(t for t in tests if t["could_differ"]))
    estimated = [p for p in claim.problems if "‡" in measures.marks(p, *claim.indicators)]
    if estimated:
        found["met"] += (
            f"; the hypervolume is estimated on {len(estimated)} of {len(claim.problems)}"
        )
    return found | {
        "claim": claim.name,
        "comparison": claim.comparison,
        "text": claim.text,
        "tested": claim.tested,
        "total": len(claim.problems),
        "verdict": VERDICTS[found["holds"]],
        "evidence": f"needed: {found['needed']}; met: {found['met']}",
    }


def _combined(how: str, truths: Iterable[Truth]) -> Truth:
    """`all` or `any`. What is untested leaves the answer open, unless the rest decides it."""
    seen, deciding = set(truths), how == "any"
    return deciding if deciding in seen else None if None in seen else not deciding


def _judge_problems(claim: Claim, measures: Measures, tested: Outcomes) -> Row:
    def on(problem: str, indicator: str) -> Truth:
        each = (_related(claim, measures, tested, problem, indicator, b) for b in claim.b)
        return _combined(claim.rivals, each)

    truths = {p: _combined(claim.by, (on(p, i) for i in claim.indicators)) for p in claim.problems}
    met, unmet, untested = (
        [measures.comparison.labels[p] for p, truth in truths.items() if truth is wanted]
        for wanted in (True, False, None)
    )
    possible = range(len(met), len(met) + len(untested) + 1)
    answers = {claim.at_least <= count <= claim.at_most for count in possible}
    where = f"on {len(met)} of {len(truths)}"
    where += (
        _named("not", unmet) if len(unmet) <= len(met) and not untested else _named("only", met)
    )
    if untested:
        where += f"; {UNTESTED} {len(untested)}{_named('', untested)}"
    if claim.at_least == 0 and claim.at_most >= len(truths):
        answers, where = {True, False}, f"{where}; no result could have failed it"
    holds = answers.pop() if len(answers) == 1 else None
    return {"holds": holds, "count": len(met), "needed": claim.needed, "met": where}


def _related(
    claim: Claim, measures: Measures, tested: Outcomes, problem: str, indicator: str, b: str
) -> Truth:
    if claim.relation in _ACCEPTED:
        outcome = tested.get((problem, indicator, claim.a, b))
        return None if outcome is None else outcome in _ACCEPTED[claim.relation]
    kind = measures.comparison.indicator(indicator)
    if kind.binary:
        pairs = (measures.pair(problem, indicator, *o) for o in ((claim.a, b), (b, claim.a)))
        sign = -1 if kind.higher_is_better else 1
        forth, back = (sign * pair["mean"] if pair else math.nan for pair in pairs)
        return _is_ahead(forth, back, claim.margin)
    own, other = (measures.sample(problem, indicator, c) for c in (claim.a, b))
    average = claim.relation.removeprefix("better_")
    ahead = _is_ahead(own.loss(average), other.loss(average), claim.margin)
    if average == "mean" and own.finite.size and other.finite.size:
        # Tables print the mean without the runs that score inf. Both readings must agree.
        as_printed = _is_ahead(own.sign * own.mean, other.sign * other.mean, claim.margin)
        return ahead if ahead == as_printed else None
    return ahead


def _is_ahead(own: float, other: float, margin: float) -> Truth:
    if math.isnan(own) or math.isnan(other):
        return None
    if math.isclose(own, other, rel_tol=1e-12) or own > other:
        return False
    return math.isinf(other) or other - own >= margin * abs(other) * (1 - 1e-9)


def _judge_ranks(claim: Claim, measures: Measures) -> Row:
    """Ranks are among all of the comparison's algorithms, as its table has them."""
    truths: list[Truth] = []
    words = []
    for name in claim.indicators:
        medians = median_losses(measures, name, measures.ids, list(claim.problems))
        lead = f"in {measures.comparison.indicator(name).label}, " * (len(claim.indicators) > 1)
        if lacking := len(claim.problems) - len(medians):
            truths.append(None)
            words.append(f"{lead}values are missing on {lacking} of {len(claim.problems)}")
            continue
        means = scipy.stats.rankdata(medians, axis=1).mean(axis=0)
        ranks = dict(zip(measures.ids, means, strict=True))
        pick, which = (min, "best") if claim.rivals == "all" else (max, "worst")
        own, rival = ranks[claim.a], pick(ranks[b] for b in claim.b)
        truths.append(bool(own < rival))
        words.append(f"{lead}mean rank {own:.2f}, against {rival:.2f} for the {which} rival")
    holds = _combined(claim.by, truths)
    return {"holds": holds, "count": None, "needed": claim.needed, "met": "; ".join(words)}


def _named(word: str, names: list[str]) -> str:
    listed = ("; " if any("," in name for name in names) else ", ").join(names)
    return f" ({f'{word} {listed}'.strip()})" if 0 < len(listed) <= 60 else ""
