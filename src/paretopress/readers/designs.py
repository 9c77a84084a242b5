"""A table of designs: a column for each variable, and a row for each design."""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from paretopress.errors import InputError, unknown
from paretopress.readers.columns.roles import IGNORED, Columns, renamed
from paretopress.readers.columns.statements import unit_of
from paretopress.readers.names import bare, fold
from paretopress.readers.options import Source, TableOptions
from paretopress.readers.reading import Reading, some
from paretopress.readers.tables.cache import Tables
from paretopress.readers.tables.cells import Notation, is_number
from paretopress.readers.tables.separators import split
from paretopress.readers.tables.table import Table
from paretopress.readers.units import are_at_odds, split_unit
from paretopress.support.arrays import Ints
from paretopress.support.legend import Legend
from paretopress.support.spreadsheet import as_text_cell
from paretopress.support.wording import plural

_TRUTHS = {
    **dict.fromkeys(("true", "yes", "on", "wahr", "vrai", "verdadero"), True),
    **dict.fromkeys(("false", "no", "off", "falsch", "faux", "falso"), False),
}
_FAILURE = re.compile(r"fail(ed|ure)?|error|nan", re.IGNORECASE)
_SPELLINGS: tuple[Callable[[str], str], ...] = (
    str,
    as_text_cell,
    fold,
    bare,
    lambda heading: bare(split_unit(heading)[0]),
    lambda heading: bare(heading).removeprefix("params"),  # Optuna's
)


class Row(NamedTuple):
    place: str
    values: list[Any]  # numbers, options and the texts of permutations, by variable
    measured: list[float] | None  # None while a cell is empty, and NaN for a failure


def read_designs(
    source: Source,
    options: TableOptions,
    legend: Legend,
    problem: Sequence[str],
    tables: Tables,
    reading: Reading,
    measured: Sequence[str] = (),
) -> list[Row]:
    """`problem` has the names by which a column of problems may call this one.

    `measured` has those of the columns of values to read.
    """
    table = design_table(source, options, legend, tables, measured)
    if not len(table):
        raise InputError(f"{table.place}: the file holds no design")
    columns = Columns(table, source, options, reading)
    columns.refuse_other_roles(("problem", "variable"), "designs")
    results = named_columns(columns, measured)
    columns.roles |= dict.fromkeys(results, "value")
    found = _variables(columns, legend)
    columns.roles |= dict.fromkeys(found, "variable")
    columns.recognise(("problem", "unit"))
    columns.select()
    _keep_own_rows(columns, problem)
    if not len(columns.rows):
        raise InputError(f'{table.place}: "where" leaves no design')
    table.require_whole(columns.rows)
    for name, column in zip([*legend.variables, *measured], found + results, strict=True):
        if are_at_odds(own := split_unit(name)[1], unit := unit_of(columns, column, columns.rows)):
            table.fail_header(
                f'the column "{table.name(column)}" is in {unit}, but "{name}" in '
                f"{own}; convert its numbers, and correct its unit"
            )
    columns.settle_selecting()
    if others := [table.name(column) for column in columns.free]:
        what = "the variables and their values" if measured else "the variables"
        reading.notice(table.place, f"only {what} are read, and not {some(others, 12)}")
    columns.roles |= dict.fromkeys(columns.free, IGNORED)
    columns.describe()
    cells = [_values(columns, column, legend, k) for k, column in enumerate(found)]
    unit = "row" if table.sheet else "line"
    numbers = [_results(table, column, columns.rows) for column in results]
    rows = []
    for i, (row, *values) in enumerate(zip(columns.rows, *cells, strict=True)):
        given = [column[i] for column in numbers]
        if any(value is not None and math.isnan(value) for value in given):  # said once is enough
            given = [math.nan if value is None else value for value in given]
        rows.append(
            Row(
                f"{table.place}, {unit} {table.line(row)}", values, None if None in given else given
            )
        )
    return rows


def design_table(
    source: Source, options: TableOptions, legend: Legend, tables: Tables, measured: Sequence[str]
) -> Table:
    texts = frozenset(str(option) for own in legend.options.values() for option in own)
    expected = (*legend.variables, *legend.objectives, *measured, *options.names)
    table = tables.read(source, replace(options, choices=texts), expected)
    _refuse_hidden_rows(table, texts)
    return table


def named_columns(columns: Columns, names: Sequence[str]) -> list[int]:
    table = columns.table
    headings = {c: renamed(table.heading(c), columns.options) for c in columns.free}
    found = _by_name(names, headings, table)
    for name in (name for name in names if name not in found):
        spare = [heading for c, heading in headings.items() if c not in found.values() and heading]
        table.fail_header(
            f'no column has "{name}" (the others are: {some(spare) or "none"}); add it, or say '
            f'"names: {{its heading: {name}}}"'
        )
    return list(found.values())


def _results(table: Table, column: int, rows: Ints) -> list[Any]:
    """None for an empty cell, and NaN for one that tells of a failure."""

    def meaning(notation: Notation, text: str) -> float | None:
        if not text.strip("-–—") or _FAILURE.fullmatch(text):
            return math.nan if text.strip("-–—") else None
        try:
            return notation.number(text)
        except ValueError as error:
            raise ValueError(f'{error}; write "failed" for a design that gave none') from None

    meanings, codes = table.parsed(column, rows, meaning)
    return [meanings[code] for code in codes]


def option_named(text: str, options: Sequence[Any], notation: Notation | None = None) -> Any:
    """The option that a text stands for, however a spreadsheet respelt it; failing that, itself."""
    notation = notation or Notation()
    tests: tuple[Callable[[Any], bool], ...] = (
        lambda option: text in (own := " ".join(str(option).split()), as_text_cell(own)),
        lambda option: _caseless(text) == _caseless(str(option)),
        lambda option: _TRUTHS.get(text.lower(), "") == _TRUTHS.get(str(option).lower()),
        lambda option: _number(text, notation) == _number(option, Notation()),
        lambda option: option == "None" and text.lower() in ("", "null", "~"),
    )
    for test in tests:
        if len(fitting := [option for option in options if test(option)]) == 1:
            return fitting[0]
    return text


def _caseless(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def _refuse_hidden_rows(table: Table, options: frozenset[str]) -> None:
    """A line that begins with an option such as #f00 has been taken for a comment."""
    if marked := {option for option in options if option.startswith(("#", "%", "//"))}:
        for line in sorted(set(range(len(table.text))) - set(table.text.content.tolist())):
            for option in marked.intersection(split(table.text[line], table.separator)[:1]):
                message = f'"{option}" makes this line a comment; put another column first'
                table.fail_at(table.text.number(line), message)


def _number(value: Any, notation: Notation) -> float:
    """NaN, which equals nothing, for anything else."""
    if isinstance(value, int | float):
        return value
    try:
        return notation.number(value) if isinstance(value, str) and is_number(value) else math.nan
    except ValueError:
        return math.nan


def _variables(columns: Columns, legend: Legend) -> list[int]:
    """The column of each variable: by its name, or in order where either side has no names."""
    table, stated = columns.table, columns.of("variable")
    candidates = sorted({*columns.free, *stated})
    headings = {c: renamed(table.heading(c), columns.options) for c in candidates}
    found = _by_name(legend.variables, headings, table)
    if not legend.names and len(found) < len(legend.variables):
        from_zero = [f"x{k}" for k in range(len(legend.variables))]
        found = max(found, _by_name(from_zero, headings, table), key=len)
    if len(found) == len(legend.variables):
        return list(found.values())
    objectives = set(map(fold, legend.objectives))
    candidates = [column for column in candidates if fold(headings[column]) not in objectives]
    is_unnamed = all(heading.isdecimal() or not heading for heading in headings.values())
    if table.header and is_unnamed:
        candidates = [column for column in candidates if headings[column]]  # without an index
    if stated or is_unnamed or not (legend.names or found):
        if len(in_order := stated or candidates) == len(legend.variables):
            return in_order
        table.fail_header(
            f"the problem has {plural(len(legend.variables), 'variable')}, but the table has "
            f"{plural(len(in_order), 'column')} "
            f'for them; head them {some(legend.variables, 4)}, or list the others under "ignore"'
        )
    missing = next(name for name in legend.variables if name not in found)
    spare = [heading for c, heading in headings.items() if c not in found.values()]
    table.fail_header(
        f'no column has the variable "{missing}" (the others are: {some(spare)}); add it, or '
        f'say "names: {{its heading: {missing}}}"'
    )


def _by_name(names: Sequence[str], headings: dict[int, str], table: Table) -> dict[str, int]:
    """Exact spellings go first, since D and d may be two variables."""
    columns = {heading: column for column, heading in headings.items()}
    # Our own tables mark a name that one of their other columns has.
    found = {name: columns[own] for name in names if (own := f"{name} (variable)") in columns}
    for spelt in _SPELLINGS:
        free: dict[str, list[int]] = {}
        for column in sorted(headings.keys() - found.values()):
            free.setdefault(spelt(headings[column]), []).append(column)
        for name in [name for name in names if name not in found]:
            if len(fitting := free.pop(spelt(name), [])) > 1:
                table.fail_header(
                    f'two columns are named "{name}"; give the number of one under "ignore"'
                )
            if fitting:
                found[name] = fitting[0]
    return {name: found[name] for name in names if name in found}


def _keep_own_rows(columns: Columns, problem: Sequence[str]) -> None:
    """A table of one problem serves under any name, as a later study may call it otherwise."""
    labels, present = columns.names("problem"), columns.present("problem")
    if labels is None or len(set(map(fold, present))) < 2 or columns.is_selected_by("problem"):
        return
    for name in problem:
        if (own := labels.mask(lambda n, name=name: fold(n) == fold(name), columns.rows)).any():  # type: ignore[misc]
            columns.keep(own, "other problems")
            return
    heading = columns.table.name(columns.of("problem")[0])
    columns.table.fail_header(
        f"the table has designs of {some(present)}, but not of {problem[0]}; choose one with "
        f'"where: {{{heading}: {present[0]}}}"'
    )


def _values(columns: Columns, column: int, legend: Legend, k: int) -> list[Any]:
    table, rows, name = columns.table, columns.rows, legend.variables[k]
    if k in legend.permutations:
        return [table.labels(column).at(row) for row in rows]
    if not (options := legend.options.get(k)):
        numbers = table.numbers(column, rows).tolist()
        for row in (row for row, value in zip(rows, numbers, strict=True) if math.isnan(value)):
            table.fail(row, f'the variable "{name}" has no value')
        return list(numbers)
    labels, values = table.labels(column), []
    meant = {text: option_named(text, options, table.notation) for text in labels.among(rows)}
    for row in rows:
        values.append(meant[labels.at(row)])
        if values[-1] not in options:
            table.fail(row, unknown(f"option of {name}", values[-1], map(str, options)))
    return values
