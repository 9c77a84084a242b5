"""Other tools' fronts: jMetal's FUN files, moocore's sets, Deb's NSGA-II, plain tables."""

import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Literal

import numpy as np

from paretopress.errors import InputError, unknown
from paretopress.readers.delimited import Row, Table, read_table
from paretopress.support.arrays import Floats

Layout = Literal["auto", "front", "sets", "deb"]
_DEB_HEADER = re.compile(r"objectives = (\d+).*constraints = (\d+)", re.IGNORECASE)
_RUN = ("run", "seed", "execution_id", "set")
_VIOLATION = ("violation", "constr_violation", "cv")


def read_fronts(
    path: Path,
    objectives: Sequence[str],
    layout: Layout = "auto",
    columns: Sequence[str | int] | None = None,
    population: int | None = None,
) -> list[Floats]:
    """The feasible objective vectors of each run in a file, in the file's own signs."""
    table = read_table(path)
    if layout == "deb" or (layout == "auto" and any(map(_DEB_HEADER.search, table.comments))):
        return [_last_generation(table, len(objectives), population)]
    chosen = _objective_columns(table, objectives, columns)
    violation = table.column(*_VIOLATION)
    return [_feasible(table, rows, chosen, violation) for rows in _runs(table, layout)]


def _feasible(table: Table, rows: list[Row], columns: list[int], violation: int | None) -> Floats:
    # Tools disagree on the sign of a violation, but all write zero for a feasible point.
    kept = [row for row in rows if violation is None or table.number(row, violation) == 0]
    for row in kept:
        if not all(row.cells[column] for column in columns):
            table.fail(row.line, "an objective's value is missing")
    values = [[table.number(row, column) for column in columns] for row in kept]
    return np.array(values).reshape(-1, len(columns))


def _runs(table: Table, layout: Layout) -> list[list[Row]]:
    if (run := table.column(*_RUN)) is not None:
        by_name: dict[str, list[Row]] = {}
        for row in table.rows:
            by_name.setdefault(row.cells[run], []).append(row)
        return list(by_name.values())
    starts = [i for i, row in enumerate(table.rows) if row.after_gap and i > 0]
    if layout == "auto" and starts and table.header is None:
        table.fail(
            table.rows[starts[0]].line - 1,
            'this line may part two runs; say "layout: sets" if it does, or "layout: front"',
        )
    edges = [0, *(starts if layout == "sets" else []), len(table.rows)]
    return [table.rows[start:end] for start, end in pairwise(edges)]


def _objective_columns(
    table: Table, objectives: Sequence[str], columns: Sequence[str | int] | None
) -> list[int]:
    first, width = table.rows[0], len(table.rows[0].cells)
    if columns is not None:
        if len(columns) != len(objectives):
            raise InputError(
                f"columns must name one column for each of {len(objectives)} objectives"
            )
        return [_named_column(table, name) for name in columns]
    named = [table.column(name, f"f{i + 1}") for i, name in enumerate(objectives)]
    if None not in named:
        return [column for column in named if column is not None]
    others = [i for i in range(width) if i not in (table.column(*_RUN), table.column(*_VIOLATION))]
    if len(others) != len(objectives):
        table.fail(
            first.line,
            f"the file has {len(others)} columns, but the problem {len(objectives)} objectives; "
            'choose them with "columns", or say "layout: deb" for rows that end in a violation',
        )
    return others


def _named_column(table: Table, name: str | int) -> int:
    first = table.rows[0]
    column = name - 1 if isinstance(name, int) else table.column(name)
    if column is None or not 0 <= column < len(first.cells):
        known = table.header or [str(i + 1) for i in range(len(first.cells))]
        table.fail(first.line, unknown("column", name, known))
    return column


def _last_generation(table: Table, n_obj: int, population: int | None) -> Floats:
    """Deb's files have a header and end in violation, rank and crowding distance. The course's
    have objectives and violation alone, for all generations in a row."""
    rows, width = table.rows, len(table.rows[0].cells)
    header = next(filter(None, map(_DEB_HEADER.search, table.comments)), None)
    if header:
        if int(header[1]) != n_obj:
            table.fail(2, f"the file has {header[1]} objectives, but the problem {n_obj}")
        start = max(i for i, row in enumerate(rows) if row.after_gap or i == 0)
        every_generation = any("gen =" in comment for comment in table.comments)
        return _feasible(table, rows[start * every_generation :], list(range(n_obj)), width - 3)
    if width != n_obj + 1:
        table.fail(rows[0].line, f"expected {n_obj} objectives and a violation, not {width} values")
    if population is None:
        raise InputError(f'{table.path}: say with "population" how many rows a generation has')
    if len(rows) % population:
        table.fail(rows[-1].line, f"{len(rows)} rows are no whole generations of {population}")
    return _feasible(table, rows[-population:], list(range(n_obj)), n_obj)
