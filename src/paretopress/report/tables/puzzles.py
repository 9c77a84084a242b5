"""Where a table's signs and bold type seem to contradict the numbers that it prints, and why."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from paretopress.analysis.findings import Compared
from paretopress.plan.records import Indicator
from paretopress.report.tables.model import Cell
from paretopress.support.wording import digits_to_tell_apart, named, number, quoted

Printed = dict[str, dict[str, Cell]]  # by problem, then by contender
MARK = "*"
_ALIKE = "the test goes by the ranks of all runs, which differ though the {0}s print alike"
_PARTIAL = "a {0} leaves out runs with no feasible point, which the test ranks last"
_INFEASIBLE = "the test ranks runs with no feasible point last, whatever their values"
_PULLED = "the test goes by the ranks of the runs, whereas a few extreme runs pull a {0}"
_OTHER = "the test goes by the ranks of all runs, which the {0} does not reflect"


def contrary_signs(
    found: Compared, problem: str, indicator: Indicator, cells: dict[str, Cell]
) -> dict[str, str]:
    """The contenders whose sign does not follow from the printed averages, with the cause."""
    control, average = found.comparison.control, found.average(indicator.name)
    causes = {}
    for contender, cell in cells.items():
        if cell.sign not in ("+", "-"):
            continue
        order = (contender, control) if cell.sign == "+" else (control, contender)
        winner, loser = (found.sample(problem, indicator.name, c) for c in order)
        by_median = winner.loss("median") < loser.loss("median")
        by_mean = winner.sign * winner.mean < loser.sign * loser.mean
        is_alike = cell.text == cells[control].text
        if average == "mean" and loser.finite.size == 0:
            continue  # it prints no mean
        if not is_alike and (by_mean if average == "mean" else by_median):
            continue
        if average == "mean" and loser.has_partial_mean:
            causes[contender] = _PARTIAL
        elif not by_median and np.isfinite(loser.values[loser.is_unscored]).any():
            causes[contender] = _INFEASIBLE
        elif is_alike:
            causes[contender] = _ALIKE
        else:
            causes[contender] = _PULLED if by_median else _OTHER
    return causes


def explanations(found: Compared, indicator: Indicator, printed: Printed) -> Iterator[str]:
    """Sentences for the table's note."""
    labels, average = found.comparison.labels, found.average(indicator.name)
    marked = defaultdict(list)
    for problem, cells in printed.items():
        for contender, cause in contrary_signs(found, problem, indicator, cells).items():
            marked[cause].append((problem, contender))
    for cause, places in marked.items():
        where = named((labels[problem] for problem, _ in places), "problem")
        text = f"{MARK}\xa0On {where}, the sign does not follow the {average}s: "
        text += cause.format(average)
        if cause == _PULLED and len(places) == 1:
            text += f" ({_medians(found, indicator, *places[0])})"
        yield f"{text}."
    if tied := [p for p, cells in printed.items() if _hides_tie(found, p, indicator, cells)]:
        where = named((labels[problem] for problem in tied), "problem")
        yield f"On {where}, values that differ only by rounding count as tied."
    if close := [p for p, cells in printed.items() if _hides_lead(cells)]:
        where = named((labels[problem] for problem in close), "problem")
        yield f"On {where}, the bold value leads in digits that are not printed."


def _medians(found: Compared, indicator: Indicator, problem: str, contender: str) -> str:
    sides = contender, found.comparison.control
    own, other = (found.sample(problem, indicator.name, c).quartiles[1] for c in sides)
    digits = digits_to_tell_apart([own, other])
    return (
        f"the median of {quoted(found.comparison.labels[contender])} is {number(own, digits)}, "
        f"against the control's {number(other, digits)}"
    )


def _hides_tie(found: Compared, problem: str, indicator: Indicator, cells: dict[str, Cell]) -> bool:
    """Whether different numbers share the lead."""
    if found.why_unordered(problem, indicator.name):
        return False
    average = found.average(indicator.name)
    leaders = [c for c, cell in cells.items() if cell.bold] or cells
    losses = {c: found.sample(problem, indicator.name, c).loss(average) for c in leaders}
    return len({cells[c].text for c, loss in losses.items() if math.isfinite(loss)}) > 1


def _hides_lead(cells: dict[str, Cell]) -> bool:
    """A mean with a mark of its own may lose by the runs that it leaves out."""
    bold = {cell.text for cell in cells.values() if cell.bold}
    return any(cell.text in bold and not (cell.bold or cell.mark) for cell in cells.values())
