"""The output of Deb's NSGA-II, and of the programs that were derived from it."""

import re

import numpy as np

from paretopress.errors import InputError
from paretopress.readers.columns.roles import Columns
from paretopress.readers.tables.table import Table
from paretopress.support.arrays import Ints

_HEADER = re.compile(r"objectives = (\d{1,6}).*constraints = (\d{1,6})", re.IGNORECASE)
_BY_SHAPE = 'name each shape\'s files with {population} and {generations}, or state "population"'


def has_header(table: Table) -> bool:
    return any(map(_HEADER.search, table.titles))


def lay_out(columns: Columns, n_obj: int) -> list[int]:
    """Give the roles, and return the objectives' columns.

    Deb's rows hold objectives, constraints and variables, then violation, rank and crowding
    distance. Without his header, they hold objectives and violation alone.
    """
    table, width = columns.table, columns.table.width
    header = next(filter(None, map(_HEADER.search, table.titles)), None)
    if header and int(header[1]) != n_obj:
        table.fail_header(f"the file has {header[1]} objectives, but the problem {n_obj}")
    if width < n_obj + 3 if header else width != n_obj + 1:
        table.fail(0, f"expected {n_obj} objectives and a violation, not {width} values")
    violation = width - 3 if header else n_obj
    for column in range(n_obj, width):
        is_variable = header and n_obj + int(header[2]) <= column < violation
        role = "violation" if column == violation else "variable" if is_variable else "ignored"
        columns.roles.setdefault(column, role)
    columns.stated.add(violation)
    return list(range(n_obj))


def last_generations(
    columns: Columns, population: int | None, shape: tuple[int, int] | None
) -> list[Ints]:
    """Of each run in the file."""
    table, rows = columns.table, columns.rows
    if has_header(table):
        gaps = [gap for gap in table.gaps() if gap.row < len(table)]
        runs = [0, *(gap.row for gap in gaps if any(map(_HEADER.search, gap.texts))), len(table)]
        starts = np.array(runs + [g.row for g in gaps if any("gen =" in t for t in g.texts)])
        kept = [rows[(rows >= starts[starts < end].max()) & (rows < end)] for end in runs[1:]]
        if shape and not population and (most := max(map(len, kept))) > shape[0]:
            table.fail(0, f"{most} rows are no generation of {shape[0]}; {_BY_SHAPE}")
    else:
        size = population or (shape and shape[0])
        if not size:
            raise InputError(f'{table.place}: say with "population" how many rows a generation has')
        if len(rows) % size:
            table.fail(rows[-1], f"{len(rows)} rows are no whole generations of {size}")
        # A file may hold the last generation alone, or the initial population too.
        if shape and not population and len(rows) // size not in (1, shape[1], shape[1] + 1):
            table.fail(
                rows[-1], f"{len(rows)} rows are not {shape[1]} generations of {size}; {_BY_SHAPE}"
            )
        kept = [rows[-size:]]
    columns.reading.drop(len(rows) - sum(map(len, kept)), "earlier generations")
    return kept
