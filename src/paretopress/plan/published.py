"""Match published numbers with the cells of a study."""

from __future__ import annotations

import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from difflib import get_close_matches
from typing import TYPE_CHECKING

from paretopress import problems
from paretopress.config import schema
from paretopress.errors import InputError, unknown
from paretopress.plan.conditions import (
    BOUNDED,
    Conditions,
    Difference,
    differences,
    doubt_of_scale,
    is_a_cost,
    leaves_front_open,
)
from paretopress.plan.context import find, instance_named, stated_sizes
from paretopress.plan.declarations import Declarations
from paretopress.plan.indicators import find_indicator, indicator_spellings, known_indicator
from paretopress.plan.records import Comparison, Indicator, PublishedMean
from paretopress.plan.values import read_entry
from paretopress.readers.names import fold
from paretopress.readers.options import ValueOptions
from paretopress.readers.reading import Reading, some
from paretopress.readers.stated import Stated, together
from paretopress.sources.imported import ImportedValues
from paretopress.support.wording import listing, plural

if TYPE_CHECKING:
    from paretopress.readers.values.series import Printed, Series

_HINT = '(Match names under "names"; leave rows out with "where")'
_NARROW_MARGIN = 0.01
_Cell = tuple[str, str, str, str, str]  # comparison, problem, indicator, a, b
_Numbers = list[tuple["Series", "Printed"]]


class _Idle(InputError):
    """A number is of something that exists, but that the study does not measure."""

    def __init__(self, what: str, refusal: object) -> None:
        super().__init__(str(refusal))
        self.what = what


def plan_published(
    entry: schema.Published, comparisons: dict[str, Comparison], declared: Declarations
) -> list[PublishedMean]:
    title = f"Published numbers from {entry.file}"
    cells = _located(entry, comparisons, declared, declared.imports.reading(title))
    where = listing(dict.fromkeys(cell[0] for _, cell in cells))
    declared.imports.count(title, f"{plural(len(cells), 'number')}, held against {where}")
    measured = {i.name: i for c in comparisons.values() for i in c.indicators}

    def by_indicator(given: Mapping[str, float]) -> dict[str, float]:
        return {find_indicator(name, measured).name: value for name, value in given.items()}

    margins = (
        entry.margin if isinstance(entry.margin, dict) else dict.fromkeys(measured, entry.margin)
    )
    settings = {"rounding": entry.rounding, "margin": margins, "floor": entry.floor}
    settings = {key: by_indicator(given) for key, given in settings.items()}
    numbers = {key: _number(*key, same, entry) for key, same in cells.items()}
    doubts = {name: _doubt(entry, c, numbers.values()) for name, c in comparisons.items()}
    published = []
    for key, number in numbers.items():
        comparison = comparisons[number.comparison]
        own = {
            k: given[number.indicator] for k, given in settings.items() if number.indicator in given
        }
        if "margin" not in own:
            number = _with_usual_margin(number, comparison)
        stated = together([series.stated for series, _ in cells[key]])
        number = _like_with_like(number, stated, comparison, entry)
        if number.indicator == "hypervolume" and (doubt := doubts[comparison.name]):
            number = replace(number, obstacle=number.obstacle or doubt.reason)
        published.append(replace(number, **own))  # type: ignore[arg-type]
    return published


def with_published(comparison: Comparison, published: list[PublishedMean]) -> Comparison:
    """With what must be measured besides, to check these numbers."""
    own = [number for number in published if number.comparison == comparison.name]
    raw = (number.problem for number in own if not number.normalized)
    unstated = ((n.problem, "", n.front_size) for n in own if n.front_size is not None)
    return replace(
        comparison,
        published_raw=tuple(dict.fromkeys(raw)),
        unstated_fronts=(*comparison.unstated_fronts, *dict.fromkeys(unstated)),
    )


def obstacles(path: object, published: list[PublishedMean]) -> Iterator[str]:
    for obstacle in dict.fromkeys(number.obstacle for number in published if number.obstacle):
        problems = ", ".join(dict.fromkeys(n.problem for n in published if n.obstacle == obstacle))
        yield f"{path}: published numbers on {problems} are inconclusive, because {obstacle}."


def _located(
    entry: schema.Published,
    comparisons: dict[str, Comparison],
    declared: Declarations,
    reading: Reading,
) -> dict[tuple[str, _Cell], _Numbers]:
    """By the source's table and our cell: one average, or single runs."""
    tables = {
        fold(own): comparisons[find("comparison", name, comparisons)]
        for own, name in entry.tables.items()
    }
    used = {i.name: None for c in tables.values() or comparisons.values() for i in c.indicators}
    found = list(
        read_entry(
            entry,
            declared.imports,
            reading,
            declared.indicators,
            list(used),
            declared.problem_names,
        )
    )
    for table in entry.tables:
        find(f"table in {entry.file}", table, {fold(s.table): s.table for s in found}.values())
    in_file = dict.fromkeys(name for s in found for name in (s.algorithm, s.against) if name)
    for name in (name for name in entry.algorithms if fold(name) not in map(fold, in_file)):
        raise InputError(unknown(f"algorithm in {entry.file}", name, in_file))
    cells: dict[tuple[str, _Cell], _Numbers] = defaultdict(list)
    idle: dict[str, InputError] = {}
    options = entry.options(ValueOptions)
    for series in (series for series in found if not tables or fold(series.table) in tables):
        candidates = [tables[fold(series.table)]] if tables else list(comparisons.values())
        try:
            cell = _locate(series, candidates, entry, declared)
        except _Idle as error:
            idle.setdefault(error.what, series.fail(str(error)))
            reading.drop(len(series.rows), f"{error.what}, which the study does not measure")
            continue
        except InputError as error:
            if all(math.isnan(number.value) for number in series.printed(options, entry.runs)):
                continue
            raise series.fail(str(error)) from None
        for place, number in enumerate(series.printed(options, entry.runs)):
            if not math.isnan(number.value):
                _add(cells[series.table, cell], series, place, number)
    if not cells:
        raise next(
            iter(idle.values()), InputError(f"{entry.file} has no number in the tables named")
        )
    if idle:
        reading.notice(
            entry.file,
            f"the numbers of {some(idle)} are not checked, as the study does not measure them",
        )
    return cells


def _add(same: _Numbers, series: Series, place: int, number: Printed) -> None:
    if math.isinf(number.value):
        raise series.fail("an infinite number cannot be checked", place)
    for _, twin in (pair for pair in same if not number.run or pair[1].run in ("", number.run)):
        raise series.fail(
            f"line {twin.line} has this cell too; if a column tells the two apart, give it a role "
            'under "roles", or choose with "where"',
            place,
        )
    same.append((series, number))


def _locate(
    series: Series, candidates: list[Comparison], entry: schema.Published, declared: Declarations
) -> _Cell:
    faults = []
    for comparison in candidates:
        try:
            problem = _problem(series, comparison)
            indicator = _indicator(series.indicator, comparison, declared)
            if indicator.binary != bool(series.against):
                raise InputError('binary indicators, and only they, need the columns "a" and "b"')
            a, b = (
                name and _algorithm(name, comparison, entry)
                for name in (series.algorithm, series.against)
            )
            return comparison.name, problem, indicator.name, a, b
        except InputError as error:
            faults.append(error)
    raise min(faults, key=lambda fault: isinstance(fault, _Idle))


def _problem(series: Series, comparison: Comparison) -> str:
    name, instances = series.problem, comparison.instances
    if instance := instance_named(name, series.n_obj, series.n_var, instances):
        return instance.id
    sizes = stated_sizes(series.n_obj, series.n_var)
    namesakes = [i for i in instances if fold(name) in map(fold, i.names)]
    if namesakes and sizes:
        own = listing(f"M = {i.n_obj}, D = {i.n_var}" for i in namesakes)
        raise _Idle(f"{name} ({sizes})", f"{name} has {sizes} here, but {own} in the study")
    if sized := [i.id for i in namesakes if i.sized_from]:
        raise InputError(f'"{name}" needs a column "M", or one of the names {", ".join(sized)}')
    refusal = f"{unknown('problem', name, (i.id for i in instances))} {_HINT}"
    if not namesakes and fold(name) in map(fold, problems.names()):
        raise _Idle(name, refusal)
    raise InputError(refusal)


def _indicator(name: str, comparison: Comparison, declared: Declarations) -> Indicator:
    measured = {indicator.name: indicator for indicator in comparison.indicators}
    if (key := known_indicator(name, declared.indicators)) in measured:
        return measured[key]
    refusal = f"{unknown('indicator', name, measured)} {_HINT}"
    spellings = [fold(spelt) for spelt in indicator_spellings(measured)]
    is_misspelt = key is None and get_close_matches(fold(name), spellings, cutoff=0.85)
    raise InputError(refusal) if is_misspelt else _Idle(name, refusal)


def _algorithm(name: str, comparison: Comparison, entry: schema.Published) -> str:
    """By its id, its label, or the label of a built-in algorithm, such as NSGA-II."""
    stated = {fold(own): ours for own, ours in entry.algorithms.items()}
    name = entry.algorithms.get(name) or stated.get(fold(name), name)
    contenders = comparison.contenders
    for spellings in (
        [[c.id] for c in contenders],
        [[c.label] for c in contenders],
        [
            [c.algorithm, *(about.label for about in [c.source.about()] if about)]
            for c in contenders
        ],
    ):
        found = [
            c.id
            for c, own in zip(contenders, spellings, strict=True)
            if _plain(name) in map(_plain, own)
        ]
        if name in found or len(found) == 1:
            return name if name in found else found[0]
        if found:
            raise InputError(
                f'"{name}" could be any of: {", ".join(found)}; say which under "algorithms"'
            )
    raise InputError(
        f"{unknown('algorithm', name, (c.id for c in contenders))} (Match names under "
        '"algorithms"; leave rows out with "where", and columns with "ignore")'
    )


def _plain(name: str) -> str:
    """PlatEMO's MOEAD is MOEA/D."""
    return fold(name.replace("/", " "))


def _number(table: str, cell: _Cell, rows: _Numbers, entry: schema.Published) -> PublishedMean:
    """A printed average; or, where single runs are published, theirs."""
    (series, first), values = rows[0], [number.value for _, number in rows]
    average = entry.average or ("median" if series.source.is_median else "mean")
    if average == "median" and series.against:
        raise series.fail("binary indicators have only means")
    centre = statistics.median(values) if average == "median" else statistics.fmean(values)
    runs, deviation = len(values), statistics.stdev(values) if len(values) > 1 else None
    if not first.run:
        runs, deviation = first.runs, None if math.isnan(first.deviation) else first.deviation
    rounding = min(number.last_digit for _, number in rows)
    return PublishedMean(table, *cell, centre, runs, rounding, deviation, average)


def _with_usual_margin(number: PublishedMean, comparison: Comparison) -> PublishedMean:
    """A quarter suits an error, which is 0 at best. It would span most values of a volume."""
    indicator, instance = (
        comparison.indicator(number.indicator),
        comparison.instance(number.problem),
    )
    if indicator.name == "hypervolume":
        return replace(number, margin=_NARROW_MARGIN, margin_of="volume")
    if indicator.name == "epsilon_multiplicative" or (
        indicator.name == "best" and instance.has_front
    ):
        return replace(number, margin_of="excess")
    is_count_or_share = indicator.name in ("points", "coverage")
    if indicator.name in ("best", "r2") or (indicator.higher_is_better and not is_count_or_share):
        return replace(number, margin=_NARROW_MARGIN)
    return number


def _doubt(
    entry: schema.Published, comparison: Comparison, numbers: Iterable[PublishedMean]
) -> Difference | None:
    largest: dict[str, float] = defaultdict(float)
    for number in numbers:
        is_measured = not isinstance(
            comparison.cells.get((number.a, number.problem)), ImportedValues
        )
        if (number.comparison, number.indicator) == (
            comparison.name,
            "hypervolume",
        ) and is_measured:
            largest[number.problem] = max(largest[number.problem], number.mean)
    volumes = [(comparison.instance(problem), value) for problem, value in largest.items()]
    return doubt_of_scale(entry, comparison, volumes)


def _like_with_like(
    number: PublishedMean, stated: Stated, comparison: Comparison, entry: schema.Published
) -> PublishedMean:
    indicator, instance = (
        comparison.indicator(number.indicator),
        comparison.instance(number.problem),
    )
    cell = comparison.cells[number.a, number.problem]
    theirs = Conditions.of_table(stated, entry, instance, comparison)
    if is_a_cost(theirs.stated, cell):
        theirs = replace(theirs, stated=replace(theirs.stated, evaluations=(), generations=()))
    if isinstance(cell, ImportedValues):
        ours = replace(theirs, stated=cell.stated.get(indicator.name, Stated()))
    else:
        ours = Conditions.of_fronts(cell, instance, comparison)
        if indicator.depends_on_scale:
            _check_normalizing(comparison, entry)
            # Normalised instances are measured in their own units too, where a source did so.
            ours = replace(ours, normalized=entry.normalized)
            number = replace(number, normalized=bool(entry.normalized))
        if indicator.name in BOUNDED and leaves_front_open(entry, instance, comparison):
            number = replace(number, front_size=max(theirs.stated.population, default=0))
    found = differences(ours, theirs, indicator, instance)
    reasons = [d.reason for d in found if d.condition not in comparison.may_differ]
    if (
        number.b
        and comparison.pairs == "control"
        and comparison.control not in (number.a, number.b)
    ):
        reasons.append('that pair is measured only under "pairs: all"')
    return replace(number, obstacle=listing(reasons) if reasons else "")


def _check_normalizing(comparison: Comparison, entry: schema.Published) -> None:
    if entry.normalized is None and comparison.normalize is True:
        raise InputError(
            f"the comparison normalises its objectives; say whether {entry.file} did too, with "
            '"normalized: true" or "normalized: false"'
        )
    if entry.normalized and comparison.normalize is not True:
        raise InputError('normalised numbers need a comparison with "normalize: true"')
