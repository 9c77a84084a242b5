"""Pieces that several tables share."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping

from paretopress.analysis.samples import Measures, Sample
from paretopress.plan.records import Indicator
from paretopress.report.tables.model import Cell

NORMALIZED = " † Objectives are normalised to the reference front's range."
LEFT_OUT = " A superscript counts runs with no feasible point or no value."


def direction(indicator: Indicator) -> str:
    return f"{indicator.label} ({'higher' if indicator.higher_is_better else 'lower'} is better)"


def problem_cell(measures: Measures, problem: str, indicator: Indicator | None = None) -> Cell:
    mark = "†" if measures.is_normalized(problem, indicator) else ""
    return Cell(measures.comparison.labels[problem], mark=mark)


def left_out(sample: Sample) -> str:
    return f"({sample.left_out})" if sample.left_out else ""  # a bare number would read as a power


def notes(measures: Measures, indicators: list[Indicator], problems: list[str]) -> str:
    """The sentences that a caption owes for these cells."""
    cells = [(problem, indicator) for problem in problems for indicator in indicators]
    short = (
        measures.sample(p, i.name, c).left_out
        for p, i in cells
        if not i.binary
        for c in measures.ids
    )
    known = [
        measures.instances[problem]["is_true"]
        for problem in problems
        if problem in measures.instances
    ]
    union = " Where no true front is known, the reference is the non-dominated union of all runs."
    reading = [c.label for c in measures.comparison.contenders if c.reads_front]
    return (
        NORMALIZED * any(measures.is_normalized(*cell) for cell in cells)
        + LEFT_OUT * any(short)
        + union * (not all(known))
        + f" The protocol reads the true front for: {', '.join(reading)}." * bool(reading)
    )


def best_of(losses: Mapping[str, float]) -> list[str]:
    """Those with the lowest loss; none if all are tied."""
    known = {key: loss for key, loss in losses.items() if not math.isnan(loss)}
    best = [key for key, loss in known.items() if loss == min(known.values())]
    return best if len(best) < len(known) else []


def by_family(problems: list[str]) -> dict[str, list[str]]:
    """Problems by suite, with a suffix for the table's name, if there are two or three suites."""
    families = defaultdict(list)
    for problem in problems:
        families["_" + re.sub("[^a-z].*", "", problem.lower())].append(problem)
    is_suites = 1 < len(families) <= 3 and all(len(found) > 2 for found in families.values())
    return dict(families) if is_suites else {"": problems}
