"""Tables of how a comparison was set up, and of what went wrong in its runs."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from paretopress.analysis.findings import Compared
from paretopress.plan.records import Contender, Runs
from paretopress.report.tables.common import normalized_note, problem_cell
from paretopress.report.tables.model import Cell, Table, numbers, texts
from paretopress.support.wording import listing

_EACH = 12  # rows of several lines each; more would not fit a page


def parameter_tables(found: Compared) -> Iterator[Table]:
    contenders = found.comparison.contenders
    groups = []
    for i, contender in enumerate(contenders):
        follows = i % _EACH > 0 and contenders[i - 1].algorithm == contender.algorithm
        follows = follows and bool(_changes(contender, contenders[i - 1]))
        shown = f"as above, but {_spelt(_changes(contender, contenders[i - 1]))}" if follows else ""
        groups.append(
            [texts(contender.label, _effort(found, contender), shown or _options(found, contender))]
        )
    head = texts("Algorithm", "Runs and budget", "Options")
    caption = (
        "Settings of the algorithms. “default” stands for the value in the reference of options."
    )
    for start in range(0, len(groups), _EACH):
        name = "parameters" + (f"_{start // _EACH + 1}" if start else "")
        yield Table(
            name, caption, [head], groups[start : start + _EACH], wrapped={0: 0.2, 1: 0.16, 2: 0.58}
        )


def _changes(contender: Contender, before: Contender) -> dict[str, Any]:
    return {
        key: value for key, value in contender.options.items() if before.options.get(key) != value
    }


def _effort(found: Compared, contender: Contender) -> str:
    leading = found.comparison.unary[0].name
    runs = {found.sample(problem, leading, contender.id).values.size for problem in found.problems}
    cells = [found.comparison.cells[contender.id, problem] for problem in found.problems]
    budgets = {c.settings.evaluations for c in cells if isinstance(c, Runs)}
    counts = listing(sorted(runs - {0} or runs), "or")  # a missing cell has none
    if not isinstance(first := cells[0], Runs):
        return f"{counts}, imported"
    if first.budget_from:
        cost = "cost, run by run" if first.run_by_run else "mean cost"
        return f"{counts}, on a rival’s {cost}"
    return (
        f"{counts} × {listing((f'{budget:,}' for budget in sorted(filter(None, budgets))), 'or')}"
    )


def _options(found: Compared, contender: Contender) -> str:
    options = dict(contender.options)
    if "population" in options and found.comparison.instances[0].shape:
        options["population"] = "by shape"
    return _spelt(options) + " (the protocol reads the true front)" * contender.reads_front


def _spelt(options: dict[str, Any]) -> str:
    def spelt(value: Any) -> str:
        if isinstance(value, list) and len(str(value)) > 40:
            return f"{len(value)} given"
        return (
            f"{value:g}" if isinstance(value, float) else "default" if value is None else str(value)
        )

    return ", ".join(f"{key}\xa0=\xa0{spelt(value)}" for key, value in options.items()) or "none"


def reference_tables(found: Compared) -> Iterator[Table]:
    comparison = found.comparison
    uses_point = any(indicator.uses_point for indicator in comparison.unary)
    thesis_rule = any(indicator.name == "hypervolume_ratio" for indicator in comparison.unary)
    columns = {"Reference point": "point"} if uses_point else {}
    columns |= {"Just past our worst run": "past_worst"} if thesis_rule else {}
    rows = []
    for instance in (
        instance for instance in comparison.instances if instance.id in found.instances
    ):
        about = found.instances[instance.id]
        kind = "true front" if about["is_true"] else "union of all runs"
        points = (
            ", ".join(f"{v:.5g}" for v in about[key]).replace("-", "−") for key in columns.values()
        )
        sizes = numbers(
            instance.n_var or "", instance.n_obj, instance.n_constr, f"{about['size']:,}"
        )
        rows.append(
            [
                problem_cell(found, instance.id, *comparison.indicators),
                *sizes,
                *texts(kind, *(f"({p})" for p in points)),
            ]
        )
    head = texts(
        "Problem", "Variables", "Objectives", "Constraints", "Points", "Reference", *columns
    )
    caption = "The problems, and the reference fronts and points that indicators use."
    caption += normalized_note(found, found.problems, *comparison.indicators)
    wide = any(instance.n_obj > 4 for instance in comparison.instances)
    wrapped = {6 + i: 0.3 / len(columns) for i in range(len(columns) * wide)}
    if rows:
        yield Table("points", caption, [head], [rows], wrapped=wrapped)


def stop_tables(found: Compared) -> Iterator[Table]:
    levels = defaultdict(list)
    for (_, problem), cell in found.comparison.cells.items():
        if isinstance(cell, Runs) and (stop := cell.settings.stop):
            levels[stop.indicator, stop.below].append(found.comparison.labels[problem])
    rows = [texts(listing(dict.fromkeys(names)), *rule) for rule, names in levels.items()]
    if rows:
        caption = (
            "The stop rule, which reads the true front: a run ends once it is below its level."
        )
        yield Table(
            "stops", caption, [texts("Problems", "Indicator", "Level")], [rows], wrapped={0: 0.55}
        )


def trouble_tables(found: Compared) -> Iterator[Table]:
    totals: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for run in found.rows["runs"]:
        counts = {
            "runs with no feasible point": int(run["points"] == 0),
            "failed evaluations": run["failed"],
        }
        totals[run["contender"], run["problem"]].update(counts | run["notes"])
    labels = found.comparison.labels
    rows = [
        [*texts(labels[contender], labels[problem], what), Cell(f"{count:,}", is_number=True)]
        for contender in found.ids
        for problem in found.problems
        for what, count in totals[contender, problem].items()
        if count
    ]
    if rows:
        head = texts("Algorithm", "Problem", "Trouble", "Count")
        caption = "What went wrong, summed over the runs. No such run is dropped."
        yield Table("troubles", caption, [head], [rows], wrapped={0: 0.24, 1: 0.18, 2: 0.42})
