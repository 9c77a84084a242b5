"""The compact table that journals print: one indicator, with +, = and − against the control."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from paretopress.analysis.cautions import TESTS
from paretopress.analysis.findings import Compared
from paretopress.analysis.samples import Sample
from paretopress.plan.records import Indicator
from paretopress.report.tables.common import (
    cautions,
    direction,
    has_averages,
    left_out,
    notes,
    over_runs,
    partial_means,
    problem_cell,
)
from paretopress.report.tables.model import Cell, Table
from paretopress.report.tables.puzzles import MARK, Printed, contrary_signs, explanations
from paretopress.support.wording import MISSING, digits_to_tell_apart, number

Spelling = Callable[[float, int], str]
_TURN_FROM = 7  # algorithms
_MANY_DECADES = 1e4


def journal_tables(found: Compared) -> Iterator[Table]:
    for indicator in found.comparison.unary:
        if found.measured_problems(indicator):
            spellings = [number, *[_scientific] * _spans_decades(found, indicator)]
            first, *others = shapes = [_table(found, indicator, spelt) for spelt in spellings]
            stacked = [_stacked(shapes[-1])] if found.has_repeats else []
            yield replace(first, narrower=[*others, *stacked])


def _table(found: Compared, indicator: Indicator, spelt: Spelling) -> Table:
    problems = found.measured_problems(indicator)
    algorithms = [Cell(found.comparison.labels[c]) for c in found.ids]
    printed = {problem: _cells(found, problem, indicator, spelt) for problem in problems}
    rows = [[problem_cell(found, p, indicator), *cells.values()] for p, cells in printed.items()]
    totals = [Cell("+/=/−"), *(_total(found, indicator, c) for c in found.ids)]
    foot = [totals] if found.tests else []
    head = [Cell("Problem"), *algorithms]
    if is_turned := len(found.ids) >= max(_TURN_FROM, len(problems) + 1):
        head, *rows = map(list, zip([Cell("Algorithm"), *algorithms], *rows, *foot, strict=True))
        foot = []
    note = _note(found, indicator, "column" if is_turned else "row", printed)
    return Table(indicator.stem, _caption(found, indicator), [head], [rows], foot, note=note)


def _stacked(table: Table) -> Table:
    """With each spread under its value, which nearly halves the width."""
    groups = [[[replace(c, spread="", under=c.spread) for c in row]] for row in table.body]
    return replace(table, groups=groups)


def _spans_decades(found: Compared, indicator: Indicator) -> bool:
    """As hypervolumes over many objectives do; exponents are then shorter than aligned digits."""
    means = (found.sample(p, indicator.name, c).mean for p in found.problems for c in found.ids)
    sizes = [abs(mean) for mean in means if mean and math.isfinite(mean)]
    return bool(sizes) and max(sizes) > _MANY_DECADES * min(sizes)


def _scientific(value: float, digits: int) -> str:
    if value == 0 or not math.isfinite(value):
        return number(value)
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    return f"{mantissa}e{int(power)}".replace("-", "−")


def centre_and_spread(sample: Sample, average: str) -> tuple[float, float]:
    if average == "mean":
        return sample.mean, sample.deviation(1)
    low, median, high = sample.quartiles
    return median, 0.0 if low == high else high - low


def _cells(found: Compared, problem: str, indicator: Indicator, spelt: Spelling) -> dict[str, Cell]:
    average, control = found.average(indicator.name), found.comparison.control
    samples = {c: found.sample(problem, indicator.name, c) for c in found.ids}
    summaries = {c: centre_and_spread(sample, average) for c, sample in samples.items()}
    digits = digits_to_tell_apart(centre for centre, _ in summaries.values())
    best = found.best(problem, indicator.name, average)
    cells = {}
    for c, (centre, spread) in summaries.items():
        tied = bool(best and found.tests) and (
            c in best or found.outcome(problem, indicator.name, c, best[0]) == "="
        )
        shown = spelt(spread, 2) if found.has_repeats else MISSING
        cells[c] = Cell(
            spelt(centre, digits),
            is_number=True,
            bold=c in best,
            shaded=tied,
            mark=left_out(samples[c]),
            spread="" if shown == MISSING else f"({shown})",
            sign=found.outcome(problem, indicator.name, c, control) or "",
        )
    for c in contrary_signs(found, problem, indicator, cells):
        cells[c] = replace(cells[c], mark=cells[c].mark + MARK)
    return cells


def _total(found: Compared, indicator: Indicator, contender: str) -> Cell:
    control = found.comparison.control
    score = found.score(indicator.name, contender, control)
    return Cell("control" if contender == control else "/".join(map(str, score)))


def _caption(found: Compared, indicator: Indicator) -> str:
    if not found.has_repeats:
        what = ", as imported" if has_averages(found, [indicator]) else " of a single run"
        return f"{direction(indicator)}{what}."
    average = found.average(indicator.name).capitalize()
    return f"{average} of {direction(indicator)} {over_runs(found, [indicator], found.problems)}."


def _note(found: Compared, indicator: Indicator, totals: str, printed: Printed) -> str:
    average = found.average(indicator.name)
    spread = "interquartile range" if average == "median" else "standard deviation"
    note = f"Parentheses hold the {spread}." * found.has_repeats
    if found.tests:
        note += _of_tests(found, average, totals)
    elif any(cell.bold for cells in printed.values() for cell in cells.values()):
        note += " The best value on each problem is bold."
    if found.rivals and not found.has_repeats and not has_averages(found, [indicator]):
        note += " Single runs cannot be tested."
    if found.rivals and average == "mean":
        note += partial_means(found, [indicator], found.problems)
    remarks = [*explanations(found, indicator, printed), *cautions(found, TESTS, [indicator])]
    note += "".join(f" {remark}" for remark in remarks)
    points = " The table of problems states the reference points."
    note += notes(found, [indicator], found.problems)
    return note + points * (indicator.uses_point and bool(found.instances))


def _of_tests(found: Compared, average: str, totals: str) -> str:
    comparison = found.comparison
    text = (
        f" A result is marked + if it is significantly better than that of the control, "
        f"{comparison.labels[comparison.control]}, − if it is significantly worse, and = otherwise "
        f"(Wilcoxon rank-sum test with Holm's correction, at the {comparison.alpha:g} level). The "
        f"{totals} +/=/− counts the signs. The best {average} on each problem is bold, "
        "and is shaded with the results that were tested against it and do not differ "
        "significantly."
    )
    is_partial = comparison.pairs == "control" and len(found.rivals) > 1
    return text + " Only pairs that include the control were tested." * is_partial
