"""Check a claim against its comparison, and word it where the user has not."""

import math

from paretopress.config import schema
from paretopress.errors import InputError
from paretopress.plan.context import find, find_contender
from paretopress.plan.indicators import find_indicator
from paretopress.plan.records import Claim, Comparison

_VERBS = {
    "beats": "is significantly better than",
    "loses_to": "is significantly worse than",
    "not_worse": "is not significantly worse than",
    "better_median": "has a better median than",
    "better_mean": "has a better mean than",
    "best_rank": "has a better mean rank than",
}


def plan_claim(name: str, entry: schema.Claim, comparisons: dict[str, Comparison]) -> Claim:
    comparison = comparisons[
        find("comparison", entry.comparison or next(iter(comparisons)), comparisons)
    ]
    ids = [contender.id for contender in comparison.contenders]
    a = find_contender(entry.a, ids)
    rivals = [find_contender(b, ids) for b in entry.b] if entry.b else [b for b in ids if b != a]
    if a in rivals or not rivals:
        raise InputError("a claim needs a rival other than the algorithm itself")
    measured = {indicator.name: indicator for indicator in comparison.indicators}
    indicators = [
        find_indicator(n, measured) for n in entry.indicators or [comparison.unary[0].name]
    ]
    if entry.relation != "better_mean" and any(indicator.binary for indicator in indicators):
        raise InputError('a binary indicator can only be claimed with "relation: better_mean"')
    if entry.margin and entry.relation not in ("better_mean", "better_median"):
        raise InputError(f'"margin" does not apply to "relation: {entry.relation}"; remove it')
    for key in (key for key in ("at_least", "at_most") if getattr(entry, key) is not None):
        if entry.relation == "best_rank":
            raise InputError(f'"{key}" does not apply to "relation: best_rank"; remove it')
    tested = entry.relation in ("beats", "loses_to", "not_worse")
    if (
        tested
        and comparison.pairs == "control"
        and comparison.control != a
        and rivals != [comparison.control]
    ):
        raise InputError(
            f'the comparison tests only against {comparison.control}; say "pairs: all"'
        )
    instances = [instance.id for instance in comparison.instances]
    problems = [find("problem", problem, instances) for problem in entry.problems or instances]
    least = _least(entry, len(problems))
    most = len(problems) if entry.at_most is None else entry.at_most
    if least > min(most, len(problems)):
        raise InputError(f"at_least is {least}, but at most {min(most, len(problems))} can count")
    against = (" and " if entry.rivals == "all" else " or ").join(
        comparison.labels[b] for b in rivals
    )
    by = (" and " if entry.by == "all" else " or ").join(i.label for i in indicators)
    margin = f" by {entry.margin:.0%}" if entry.margin else ""
    extent = "" if entry.relation == "best_rank" else f" {_extent(least, most, len(problems))}"
    worded = f"{comparison.labels[a]} {_VERBS[entry.relation]} {against}{margin} in {by}{extent}"
    return Claim(
        name=name,
        text=(entry.text or worded).rstrip("."),
        comparison=comparison.name,
        a=a,
        relation=entry.relation,
        b=tuple(rivals),
        rivals=entry.rivals,
        indicators=tuple(indicator.name for indicator in indicators),
        by=entry.by,
        margin=entry.margin,
        problems=tuple(problems),
        at_least=least,
        at_most=most,
    )


def _least(entry: schema.Claim, problems: int) -> int:
    if entry.at_least is None:
        return problems if entry.at_most is None else 0
    return math.ceil(round(entry.at_least * problems, 9) if entry.at_least < 1 else entry.at_least)


def _extent(least: int, most: int, problems: int) -> str:
    if least == problems:
        return "on every problem"
    bounds = [f"at least {least}"] * (least > 0) + [f"at most {most}"] * (most < problems)
    return f"on {' and '.join(bounds) or 'any number'} of {problems} problems"
