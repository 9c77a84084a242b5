"""Tables in the shapes of the theses: means with their extremes, matrices of pairs, and costs."""

import math
from collections.abc import Iterator

from paretopress.analysis.claims import is_ahead
from paretopress.analysis.findings import Compared
from paretopress.analysis.samples import Sample
from paretopress.plan.records import Indicator
from paretopress.report.tables.common import (
    by_family,
    direction,
    left_out,
    notes,
    over_runs,
    partial_means,
    problem_cell,
)
from paretopress.report.tables.model import Cell, Row, Table, numbers, texts
from paretopress.support.wording import MISSING, digits_to_tell_apart, listing, number


def summary_tables(found: Compared) -> Iterator[Table]:
    comparison = found.comparison
    head = [
        [*texts("", ""), *(Cell(comparison.labels[c], 4) for c in found.ids)],
        texts("Problem", "Indicator", *["Mean", "SD", "Min.", "Max."] * len(found.ids)),
    ]
    measured = found.measured_problems(*comparison.unary)
    for suffix, problems in by_family(measured).items() if measured else []:
        groups = [
            [
                [
                    problem_cell(found, problem, *comparison.unary) if i == 0 else Cell(),
                    *_summary(found, problem, indicator),
                ]
                for i, indicator in enumerate(comparison.unary)
            ]
            for problem in problems
        ]
        higher = [
            indicator.label + " where it is maximised" * bool(indicator.higher_on)
            for indicator in comparison.unary
            if indicator.higher_is_better or indicator.higher_on
        ]
        better = f"Lower is better{f', except for {listing(higher)}' * bool(higher)}."
        if all(indicator.higher_is_better for indicator in comparison.unary):
            better = "Higher is better."
        runs = over_runs(found, comparison.unary, problems)
        caption = f"Mean, standard deviation and extremes of each indicator {runs}."
        note = f"SD is the population standard deviation. {better}"
        note += " The best mean of each row is bold." * bool(found.rivals)
        note += partial_means(found, comparison.unary, problems)
        note += notes(found, comparison.unary, problems)
        yield Table(f"summary{suffix}", caption, head, groups, stubs=2, unit=4, note=note)


def _summary(found: Compared, problem: str, indicator: Indicator) -> Row:
    samples = {c: found.sample(problem, indicator.name, c) for c in found.ids}
    digits = digits_to_tell_apart(sample.mean for sample in samples.values())
    best = found.best(problem, indicator.name, "mean")
    row = [Cell(indicator.label)]
    for c, sample in samples.items():
        mean = Cell(
            number(sample.mean, digits), is_number=True, bold=c in best, mark=left_out(sample)
        )
        row += [mean, *numbers(*_spread(sample))]
    return row


def _spread(sample: Sample) -> list[str]:
    values = sample.finite
    if values.size == 0:
        return [MISSING] * 3
    return [number(sample.deviation(0), 2), number(values.min()), number(values.max())]


def pairwise_tables(found: Compared) -> Iterator[Table]:
    comparison, labels = found.comparison, found.comparison.labels
    head = [texts("Problem", "Indicator", "A", *(f"B: {labels[b]}" for b in found.ids))]
    sampled = [row["pairs"] for row in found.rows["pairwise"] if row["sampled"]]
    pairs = f"a balanced sample of at least {min(sampled)} pairs" if sampled else "all pairs"
    for suffix, problems in by_family(found.problems).items() if found.rows["pairwise"] else []:
        groups = [
            [
                [
                    problem_cell(found, problem, *comparison.binary) if i == j == 0 else Cell(),
                    *texts(indicator.label if j == 0 else "", labels[a]),
                    *(_pair(found, problem, indicator, a, b) for b in found.ids),
                ]
                for j, a in enumerate(found.ids)
            ]
            for problem in problems
            for i, indicator in enumerate(comparison.binary)
        ]
        caption = "Binary indicators I(A, B) of each algorithm A against each algorithm B."
        note = (
            f"The table gives the mean of {listing(map(direction, comparison.binary))} over "
            f"{pairs} of runs. The better of I(A, B) and I(B, A) is bold."
        ) + notes(found, comparison.binary, problems)
        yield Table(f"pairwise{suffix}", caption, head, groups, stubs=3, note=note)


def _pair(found: Compared, problem: str, indicator: Indicator, a: str, b: str) -> Cell:
    forth, back = (found.pair(problem, indicator.name, *order) for order in ((a, b), (b, a)))
    if forth is None or back is None:
        return Cell()
    own, other = forth["mean"], back["mean"]
    leads = is_ahead(found, problem, indicator.name, a, b) is True
    return Cell(number(own, digits_to_tell_apart([own, other])), is_number=True, bold=leads)


def cost_tables(found: Compared) -> Iterator[Table]:
    """Times differ from call to call, so the table is named `timed`."""
    comparison = found.comparison
    shown = [i for i in comparison.unary if i.name not in ("evaluations", "points")]
    shown = [indicator for indicator in shown if found.measured_problems(indicator)]
    costs = "Evaluations", "Points", "Evaluations per point", "Time (ms)"
    head = [texts("Problem", "Algorithm", *costs, *(i.label for i in shown))]
    groups = [
        [
            [
                problem_cell(found, problem, *shown) if c == found.ids[0] else Cell(),
                *_costs(found, problem, c, shown),
            ]
            for c in found.ids
        ]
        for problem in found.problems
    ]
    caption, note = "Cost and quality of each algorithm.", ""
    if found.has_repeats:
        note = "The time is the median over the runs. Evaluations, points and indicators are means."
    clocks = {row["is_own"] for row in found.rows["seconds"]}
    if clocks:
        caption += " The time is a run's wall-clock time"
        caption += ", without compiling and importing." if clocks == {True} else "."
    if False in clocks:
        note += " A time with a w may include compiling and importing"
        note += ", which the others leave out." if True in clocks else "."
    if comparison.success is not None:
        leading = comparison.unary[0]
        side = "above" if leading.higher_is_better else "below"
        side = "better than" if leading.higher_on else side
        note += f" A row is bold if its {leading.label} is {side} {comparison.success:g}."
    note += notes(found, shown, found.problems)
    yield Table("timed_costs", caption, head, groups, stubs=2, note=note)


def _costs(found: Compared, problem: str, contender: str, shown: list[Indicator]) -> Row:
    some = found.sample(problem, found.comparison.unary[0].name, contender)
    spent, points = float(some.evaluations.mean()), float(some.points.mean())
    time = Cell(MISSING, is_number=True)
    for row in found.rows["seconds"]:
        if (row["problem"], row["contender"]) == (problem, contender):
            mark = "" if row["is_own"] else "w"
            time = Cell(number(1000 * row["seconds"]), is_number=True, mark=mark)
    succeeds = found.succeeds(problem, contender)
    samples = (found.sample(problem, indicator.name, contender) for indicator in shown)
    return [
        Cell(found.comparison.labels[contender], bold=succeeds),
        *numbers(*map(number, (spent, points, spent / points if points else math.nan))),
        time,
        *(Cell(number(s.mean), is_number=True, bold=succeeds, mark=left_out(s)) for s in samples),
    ]
