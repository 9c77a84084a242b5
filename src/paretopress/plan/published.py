"""Match published numbers with the cells of a study."""

import math
import statistics
from collections import defaultdict

from paretopress.config import schema
from paretopress.errors import InputError, unknown
from paretopress.plan.context import PlanFiles, find, find_contender
from paretopress.plan.indicators import find_indicator
from paretopress.plan.records import Comparison, PublishedMean
from paretopress.readers.delimited import fold
from paretopress.readers.values import Value, read_values

_Cell = tuple[str, str, str, str, str]  # comparison, problem, indicator, a, b


def plan_published(
    entry: schema.Published, comparisons: dict[str, Comparison], watched: PlanFiles
) -> list[PublishedMean]:
    tables = {
        fold(table): find("comparison", name, comparisons) for table, name in entry.tables.items()
    }
    cells: dict[tuple[str, _Cell], list[Value]] = defaultdict(list)
    rows = read_values(watched.file(entry.file), entry.columns)
    for row in rows:
        if math.isnan(row.value) or (tables and fold(row.table) not in tables):
            continue
        candidates = (
            [comparisons[tables[fold(row.table)]]] if tables else list(comparisons.values())
        )
        same = cells[row.table, _locate(row, candidates, entry)]
        if same and not row.run:
            raise InputError(
                f"{entry.file}, line {row.line}: line {same[0].line} has this cell too"
            )
        same.append(row)
    if not cells:
        raise InputError(f"{entry.file} has no number in the tables named")
    for table in entry.tables:
        find(f"table in {entry.file}", table, {fold(r.table): r.table for r in rows}.values())
    in_file = dict.fromkeys(name for row in rows for name in (row.algorithm, row.against) if name)
    for name in (name for name in entry.algorithms if name not in in_file):
        raise InputError(unknown(f"algorithm in {entry.file}", name, in_file))
    measured = {i.name: i for c in comparisons.values() for i in c.indicators}
    units = {find_indicator(name, measured).name: unit for name, unit in entry.rounding.items()}
    return [_mean(table, cell, same, entry.runs, units) for (table, cell), same in cells.items()]


def _locate(row: Value, candidates: list[Comparison], entry: schema.Published) -> _Cell:
    faults = []
    for comparison in candidates:
        ids = [contender.id for contender in comparison.contenders]
        try:
            problem = find(
                "problem", row.problem, [instance.id for instance in comparison.instances]
            )
            indicator = find_indicator(row.indicator, {i.name: i for i in comparison.indicators})
            a, b = (entry.algorithms.get(name, name) for name in (row.algorithm, row.against))
            if indicator.binary != bool(b):
                raise InputError('binary indicators, and only they, need the columns "a" and "b"')
            return (
                comparison.name,
                problem,
                indicator.name,
                find_contender(a, ids),
                b and find_contender(b, ids),
            )
        except InputError as error:
            faults.append(error)
    raise InputError(f"{entry.file}, line {row.line}: {faults[0]}")


def _mean(
    table: str, cell: _Cell, rows: list[Value], runs: int, units: dict[str, float]
) -> PublishedMean:
    values = [row.value for row in rows]
    rounding = units.get(cell[2], min(row.last_digit for row in rows))
    if not rows[0].run:
        return PublishedMean(table, *cell, values[0], runs, rounding)
    deviation = statistics.stdev(values) if len(values) > 1 else None
    return PublishedMean(table, *cell, statistics.fmean(values), len(values), rounding, deviation)
