"""Tables of indicator values: one for each run, or the averages that a paper printed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from paretopress.errors import InputError
from paretopress.readers.columns import extras, feasibility, statements, suspicions
from paretopress.readers.columns.doubts import refuse_unclear
from paretopress.readers.columns.roles import DATING, IGNORED, NAMING, Columns
from paretopress.readers.names import bare, fold
from paretopress.readers.options import Source, Spread, ValueOptions
from paretopress.readers.reading import Reading
from paretopress.readers.stated import Stated
from paretopress.readers.tables.cache import Tables
from paretopress.readers.tables.cells import (
    Figure,
    count_up,
    is_figure,
    is_missing,
    is_number,
    is_total,
)
from paretopress.readers.tables.rows import grouped, take
from paretopress.readers.tables.separators import SPACE, split
from paretopress.readers.tables.table import Table
from paretopress.readers.tables.vocabulary import usual_role
from paretopress.readers.values.layouts import Knowledge, ValueColumn, find_value_columns
from paretopress.support.arrays import Floats, Ints

_KEYS = ("table", "problem", "n_obj", "n_var", "indicator", "algorithm", "against")
_ROLES = (*_KEYS, "variant", "run", *DATING, "population", "value", "state")
_OUR_ENDING = ["seed", "evaluations", "indicator", "value", "points"]  # of indicators.csv
_KINDS = "runs, algorithms, problems or generations"
_CHOICES = ("variant", "run", "problem", "generation")
ROWS_KEY = (
    'say "rows: snapshots" if the rows follow a run through time, and its last counts, or '
    '"rows: runs" if each is a run'
)
_AVERAGED = re.compile(r"(?i)(?<![a-z])(?<!\bk[-_])(means?|medians?|avg|average[ds]?)(?![a-z])")
_SCATTER = re.compile(r"std(dev)?|sd|stdev|iqr|sem|variance|ci\d*%?|\d+%ci")
_IQR_IN_DEVIATIONS = 1.349  # of a normal distribution


class Printed(NamedTuple):
    """One number of a paper."""

    line: int
    run: str  # empty for an average
    value: float
    last_digit: float
    deviation: float  # of single runs; NaN where the table has none
    runs: int  # behind it


@dataclass
class Series:
    """The numbers of one algorithm, on one problem, by one indicator. They are parsed on demand."""

    columns: Columns
    source: ValueColumn
    rows: Ints
    options: ValueOptions
    table: str = ""
    problem: str = ""
    n_obj: str = ""
    n_var: str = ""
    indicator: str = ""
    algorithm: str = ""
    against: str = ""  # the second algorithm of a binary indicator
    traits: dict[str, str] = field(default_factory=dict)  # unexplained columns with one value here
    factor: float | None = None  # that converts it to the study's unit

    def fail(self, message: str, place: int = 0) -> InputError:
        """The error to raise, about the row at this place."""
        return self.columns.table.error(self.columns.table.line(self.rows[place]), message)

    @property
    def runs(self) -> list[str] | None:
        """None where nothing names them."""
        if run := self.source.names.get("run"):
            return [run] * len(self.rows)
        if (labels := self.columns.names("run")) is None:
            return None
        return [labels.names[code] for code in take(labels.codes, self.rows).tolist()]

    @cached_property
    def stated(self) -> Stated:
        columns, column = self.columns, self.source.column
        stated = statements.effort(columns, self.rows, columns.table.heading(column))
        if column == columns.counting("evaluations"):  # these are the result, and no budget
            stated = replace(stated, evaluations=())
        unit = "" if self.factor else self.unit()
        return replace(stated, units=(unit,), is_average=self.is_average())

    def unit(self) -> str:
        """In the file."""
        is_name = not self.source.names.keys().isdisjoint(("algorithm", "problem"))
        return statements.unit_of(self.columns, self.source.column, self.rows, is_name)

    def is_average(self) -> bool:
        """Where the runs are named, a mean is one of each run's own."""
        table, column = self.columns.table, self.source.column
        if self.runs is not None or self.options.rows == "runs":
            return False
        if self.options.average or self.source.spread:
            return True
        if any(_SCATTER.fullmatch(bare(table.heading(c))) for c in self.columns.of(IGNORED)):
            return True
        if any((table.numbers(c, self.rows) > 1).any() for c in self.columns.of("count")):
            return True
        file = Path(self.columns.source.path).name
        texts = [table.heading(column), file, table.sheet, *table.titles, *self.traits.values()]
        if any(map(_AVERAGED.search, texts)):
            return True
        figures = [] if table.is_numeric(column) else table.figures(column, self.rows)
        return any(figure.spread >= 0 for figure in figures)

    def values(self, worst: float | None = None) -> Floats:
        """A run that failed has none. One that a column calls infeasible has `worst`, if given."""
        table, column = self.columns.table, self.source.column
        if table.is_numeric(column):
            values = table.numbers(column, self.rows)
        else:
            values = np.array([figure.value for figure in table.figures(column, self.rows)])
        values = values * (self.factor or 1)
        if told := feasibility.outcomes(self.columns, self.rows):
            values[told.failed | told.unfinished] = np.nan
            if worst is not None:
                values[told.infeasible] = worst
        return values

    def printed(self, options: ValueOptions, runs: int) -> Iterator[Printed]:
        """`runs` holds where no column counts them."""
        table, column = self.columns.table, self.source.column
        counts = np.full(len(self.rows), float(runs))
        for counting in self.columns.of("count"):
            counts = np.nan_to_num(table.numbers(counting, self.rows), nan=runs)
        spreads = self.source.spread and table.numbers(self.source.spread[0], self.rows)
        names, factor = self.runs, self.factor or 1
        for i, figure in enumerate(table.figures(column, self.rows)):
            kind = options.spread or self._spread_in(figure, i, options)
            spread = figure.spread
            if spreads is not None and self.source.spread:
                spread, kind = spreads[i], options.spread or self.source.spread[1]
            if spread < 0 or np.isinf(spread):
                raise self.fail(f"a spread cannot be {spread:g}", i)
            if not 1 <= counts[i] < 1e12:
                raise self.fail(f"a number cannot come from {counts[i]:g} runs", i)
            factors = {"iqr": 1 / _IQR_IN_DEVIATIONS, "error": counts[i] ** 0.5, "none": np.nan}
            deviation = float(spread * factors.get(kind, 1) * factor)
            line = table.line(self.rows[i])
            yield Printed(
                line,
                names[i] if names else "",
                figure.value * factor,
                figure.last_digit * factor,
                deviation,
                int(counts[i]),
            )

    def _spread_in(self, figure: Figure, place: int, options: ValueOptions) -> Spread:
        """What stands in brackets, or after ±."""
        if figure.may_be_rank:
            raise self.fail(
                f'"({figure.spread:g})" may be a rank; say "spread: none" if it is, or '
                '"spread: deviation"',
                place,
            )
        heading = bare(self.columns.table.heading(self.source.column))
        if re.search("(sem?|stderr|error)$", heading) and heading.startswith("mean"):
            return "error"
        is_median = options.average == "median" or (self.source.is_median and not options.average)
        return "iqr" if is_median and not re.search("(std|sd|deviation)$", heading) else "deviation"


def read_values(
    source: Source, options: ValueOptions, study: Knowledge, tables: Tables, reading: Reading
) -> list[Series]:
    table = _table(source, options, study, tables)
    if not len(table):
        raise InputError(f"{table.place}: the file holds no row of numbers")
    columns = Columns(table, source, options, reading)
    columns.refuse_other_roles(_ROLES, "indicator values")
    _recognise(columns)
    _recognise_by_cells(columns, study)
    columns.select()
    _drop_padding(columns)
    columns.settle_selecting()
    sources = find_value_columns(columns, options, study)
    suspicions.check_numbers(columns, [value.column for value in sources])
    columns.recognise((*DATING, *statements.SETTINGS, "counter", "remark", "unit"))
    if columns.of("n_var", "evaluations", "budget") and not columns.of("population"):
        # Beside these, a small n is PlatEMO's N.
        columns.roles |= {c: "population" for c in columns.free if table.heading(c) == "n"}
    if (
        not table.header
        or not table.text.is_ended
        or (table.separator == SPACE and len(sources) > 1)
    ):
        table.require_whole(
            columns.rows if table.separator == SPACE or not table.header else columns.rows[-1:]
        )
    keys = {role: labels for role in _KEYS if (labels := columns.names(role))}
    groups = grouped([labels.codes for labels in keys.values()], columns.rows)
    groups = [_last_generations(columns, rows, options) for rows in groups]
    traits = _settle_extras(columns, groups)
    refuse_unclear([columns])
    columns.describe()
    found = []
    for value in sources:
        own = {role: name for role, name in value.names.items() if role != "run"}
        for rows, its_traits in zip(groups, traits, strict=True):
            names = {role: labels.at(rows[0]) for role, labels in keys.items()} | own
            if len(kept := _filled_rows(columns, value, rows, len(sources))):
                found.append(
                    Series(columns, value, kept, options, traits=its_traits, factor=None, **names)
                )
    return found


def _table(source: Source, options: ValueOptions, study: Knowledge, tables: Tables) -> Table:
    """With one value a line, "0,5" is a number and not two."""
    expected = (*options.columns, *options.names, *study.spellings)
    table = tables.read(source, options, expected)
    is_bare = table.separator == "," and table.width == 2 and not (table.header or options.roles)
    are_fractions = is_bare and all(is_number(",".join(row)) for row in table.sample)
    if are_fractions and not count_up(table.first_cells(0)):
        return tables.read(source, options, expected, separator="\t")
    return table


def _recognise(columns: Columns) -> None:
    table = columns.table
    columns.recognise(
        ("table", "algorithm", "problem", "indicator", "n_obj", "n_var", "run", "count")
    )
    if _is_ours(table):
        columns.roles.setdefault(columns.one("evaluations"), "evaluations")
    for column in columns.free:
        heading = table.heading(column)
        # Above numbers, "a" and "b" are the algorithms of a wide table.
        is_text = not any(map(is_figure, table.first_cells(column)))
        if bare(heading) == "a" and is_text and not columns.of("algorithm"):
            columns.roles[column] = "algorithm"
        elif bare(heading) == "b" and is_text and columns.has("algorithm"):
            columns.roles[column] = "against"
        elif usual_role(heading)[0] == "trial" and not columns.of("run"):
            columns.roles[column] = "run"
    columns.recognise(("state", *(["variant"] * columns.has("algorithm"))))
    feasibility.settle_states(columns)


def _is_ours(table: Table) -> bool:
    return (table.header or [])[-len(_OUR_ENDING) :] == _OUR_ENDING


def _recognise_by_cells(columns: Columns, study: Knowledge) -> None:
    """Under any heading, a column of problems' or indicators' names is known by them."""
    table = columns.table
    for column in columns.free if table.header else []:
        names = [cell for cell in set(table.first_cells(column)) if cell and not is_total(cell)]
        if not names or any(map(is_figure, names)):
            continue
        are_problems = [fold(table.heading(c)) in study.problems for c in columns.free]
        for role, is_shown in (
            ("problem", all(fold(name) in study.problems for name in names)),
            ("indicator", all(map(study.indicator, names))),
            ("algorithm", not table.heading(column) and any(are_problems)),
        ):
            if is_shown and not columns.has(role):
                columns.roles.setdefault(column, role)


def _drop_padding(columns: Columns) -> None:
    """MATLAB writes the unused end of a matrix as rows of zeros, which have no names."""
    table = columns.table
    names, end = columns.of("problem", "algorithm"), len(table)
    while end and names:
        cells = split(table.text[table.lines[end - 1]], table.separator)
        named = (cell for i, cell in enumerate(cells) if columns.roles.get(i) in NAMING)
        if any(named) or not set(cells) <= {"", "0", "0.0"}:
            break
        end -= 1
    if end < len(table):
        columns.reading.notice(table.place, "the unnamed rows of zeros at its end were skipped")
        columns.keep(columns.rows < end, "unnamed zeros")


def _last_generations(columns: Columns, rows: Ints, options: ValueOptions) -> Ints:
    """Of the rows of one cell, where they follow each run through its generations."""
    runs, dated = columns.names("run"), columns.dating
    if dated is None or options.rows == "runs":
        return rows
    counts = columns.table.numbers(dated, rows)
    if runs:
        codes = take(runs.codes, rows)
    else:
        codes = np.cumsum(np.diff(counts, prepend=np.inf) <= 0)
        histories = np.split(counts, np.flatnonzero(np.diff(codes)) + 1)
        # Each run's own count, which scatters, has no common start.
        is_history = all(own[0] == counts[0] and statements.are_snapshots(own) for own in histories)
        is_result = columns.roles[dated] == "value" and len(set(np.diff(histories[0]))) > 1
        if (not is_history or is_result) and options.rows is None:
            if len(histories) <= len(rows) / 5 and statements.are_snapshots(counts):
                columns.table.fail(
                    rows[0],
                    f'"{columns.table.name(dated)}" rises from row to row; {ROWS_KEY}',
                )
            return rows
    generations = pd.Series(counts)
    kept = ~(generations < generations.groupby(codes).transform("max")).to_numpy()
    columns.reading.drop((~kept).sum(), "earlier generations")
    return rows[kept]


def _settle_extras(columns: Columns, groups: list[Ints]) -> list[dict[str, str]]:
    """Returns what each group has in the columns that are constant in it."""
    table, are_named = columns.table, columns.has("run")
    traits: list[dict[str, str]] = [{} for _ in groups]
    dating = [] if _is_ours(table) else columns.of(*DATING)  # ours has what each run has spent
    for column in [*columns.free, *dating, *columns.of(*statements.SETTINGS)]:
        extra, is_dated = extras.Extra(table, column, columns.rows), column in dating
        for rows, own in zip(groups, traits, strict=True):
            if extra.is_constant([rows]):
                if len(rows) > 1 or not extra.is_numeric:
                    own[table.name(column)] = extra.text(rows[0])
            elif not are_named and not is_dated and extra.counts(rows):
                continue
            elif extra.forms_groups(rows, are_named or is_dated) and not extra.has_plateaus(rows):
                extras.doubt(columns, column, extra.samples(rows), _KINDS, _CHOICES)
        columns.roles.setdefault(column, IGNORED)
    return traits


def _filled_rows(columns: Columns, value: ValueColumn, rows: Ints, count: int) -> Ints:
    """In a wide table an empty cell is no run, as when one algorithm has fewer.

    Where the columns are indicators, its row is a run all the same, which lacks that value.
    """
    table, column = columns.table, value.column
    if count == 1 or (table.is_numeric(column) and not np.isnan(table.numbers(column, rows)).any()):
        return rows
    is_empty = table.labels(column).mask(is_missing, rows)
    if value.names.keys() == {"indicator"} and not is_empty.all():
        return rows
    columns.reading.drop(is_empty.sum(), f"empty under {table.name(column)}")
    if (is_empty[:-1] > is_empty[1:]).any():
        columns.reading.notice(
            table.place, 'an empty cell counts as no run; write "nan" for a run that has no value'
        )
    return rows[~is_empty]
