"""Match published numbers with the cells of a study."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from paretopress.config import schema
from paretopress.errors import InputError, unknown
from paretopress.plan.context import PlanFiles, find, find_contender
from paretopress.plan.indicators import find_indicator
from paretopress.plan.records import Comparison, PublishedMean
from paretopress.readers.delimited import fold
from paretopress.readers.values import Value, read_values
from paretopress.sources.imported import ImportedValues

_Cell = tuple[str, str, str, str, str]  # comparison, problem, indicator, a, b


def plan_published(
    entry: schema.Published, comparisons: dict[str, Comparison], watched: PlanFiles
) -> list[PublishedMean]:
    tables = {
        fold(table): find("comparison", name, comparisons) for table, name in entry.tables.items()
    }
    cells: dict[tuple[str, _Cell], list[Value]] = defaultdict(list)
    rows = read_values(watched.file(entry.file), entry.columns, entry.average)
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
        if math.isinf(row.value):
            raise InputError(f"{entry.file}, line {row.line}: an infinite number cannot be checked")
        same.append(row)
    if not cells:
        raise InputError(f"{entry.file} has no number in the tables named")
    for table in entry.tables:
        find(f"table in {entry.file}", table, {fold(r.table): r.table for r in rows}.values())
    in_file = dict.fromkeys(name for row in rows for name in (row.algorithm, row.against) if name)
    for name in (name for name in entry.algorithms if name not in in_file):
        raise InputError(unknown(f"algorithm in {entry.file}", name, in_file))
    measured = {i.name: i for c in comparisons.values() for i in c.indicators}

    def by_indicator(given: Mapping[str, float]) -> dict[str, float]:
        return {find_indicator(name, measured).name: value for name, value in given.items()}

    margins = (
        entry.margin if isinstance(entry.margin, dict) else dict.fromkeys(measured, entry.margin)
    )
    settings = {"rounding": entry.rounding, "margin": margins, "floor": entry.floor}
    settings = {key: by_indicator(given) for key, given in settings.items()}
    published = []
    for (table, cell), same in cells.items():
        own = {key: given[cell[2]] for key, given in settings.items() if cell[2] in given}
        number = replace(_number(table, cell, same, entry), **own)  # type: ignore[arg-type]
        published.append(_like_with_like(number, comparisons[cell[0]], entry))
    return published


def with_raw_measures(comparison: Comparison, published: list[PublishedMean]) -> Comparison:
    """Normalised instances are measured in their own units too, where a source did so."""
    raw = (p.problem for p in published if p.comparison == comparison.name and not p.normalized)
    return replace(comparison, published_raw=tuple(dict.fromkeys(raw)))


def obstacles(path: object, published: list[PublishedMean]) -> Iterator[str]:
    for obstacle in dict.fromkeys(number.obstacle for number in published if number.obstacle):
        problems = ", ".join(dict.fromkeys(n.problem for n in published if n.obstacle == obstacle))
        yield f"{path}: published numbers on {problems} are inconclusive, because {obstacle}."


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


def _number(table: str, cell: _Cell, rows: list[Value], entry: schema.Published) -> PublishedMean:
    """A printed average; or, where single runs are published, theirs."""
    first, values = rows[0], [row.value for row in rows]
    average = entry.average or ("median" if first.is_median else "mean")
    if average == "median" and first.against:
        raise InputError(f"{entry.file}, line {first.line}: binary indicators have only means")
    centre = statistics.median(values) if average == "median" else statistics.fmean(values)
    runs, deviation = len(values), statistics.stdev(values) if len(values) > 1 else None
    if not first.run:
        runs, deviation = entry.runs, None if math.isnan(first.deviation) else first.deviation
    rounding = min(row.last_digit for row in rows)
    return PublishedMean(table, *cell, centre, runs, rounding, deviation, average)


def _like_with_like(
    number: PublishedMean, comparison: Comparison, entry: schema.Published
) -> PublishedMean:
    indicator = comparison.indicator(number.indicator)
    is_imported = isinstance(comparison.cells[number.a, number.problem], ImportedValues)
    if is_imported or not indicator.depends_on_scale:
        return number
    if entry.normalized is None and comparison.normalize is True:
        raise InputError(
            f"the comparison normalises its objectives; say whether {entry.file} did too, with "
            '"normalized: true" or "normalized: false"'
        )
    if entry.normalized and comparison.normalize is not True:
        raise InputError('normalised numbers need a comparison with "normalize: true"')
    instance = next(instance for instance in comparison.instances if instance.id == number.problem)
    obstacle = ""
    if indicator.uses_point and instance.reference_point is None:
        obstacle = 'no "reference_point" says which one the source used'
    elif (indicator.uses_front or entry.normalized) and not instance.has_front:
        obstacle = 'no "front" says which reference front the source used'
    elif (
        number.b
        and comparison.pairs == "control"
        and comparison.control not in (number.a, number.b)
    ):
        obstacle = 'that pair is measured only under "pairs: all"'
    return replace(number, normalized=bool(entry.normalized), obstacle=obstacle)
