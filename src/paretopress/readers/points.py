"""A table of reference points, with the columns `problem, f1, f2, ...`."""

from typing import NamedTuple

import numpy as np

from paretopress.errors import InputError
from paretopress.readers.columns.roles import IGNORED, Columns
from paretopress.readers.columns.statements import unit_of
from paretopress.readers.names import bare, fold
from paretopress.readers.options import Source, TableOptions
from paretopress.readers.reading import Reading
from paretopress.readers.stated import Stated
from paretopress.readers.tables.cache import Tables
from paretopress.readers.units import split_unit


class Point(NamedTuple):
    line: int
    problem: str
    values: list[float]
    stated: Stated  # the units


def read_points(
    source: Source, options: TableOptions, wanted: str | None, tables: Tables, reading: Reading
) -> list[Point]:
    """`wanted` is a value of the column `table`."""
    table = tables.read(source, options)
    if not len(table):
        raise InputError(f"{table.place}: the file holds no row of numbers")
    columns = Columns(table, source, options, reading)
    columns.refuse_other_roles(("problem",), "reference points")
    columns.recognise(("problem", "table", "unit"))
    columns.select()
    by_heading = {bare(split_unit(table.heading(column))[0]): column for column in columns.free}
    numbered = [by_heading[f"f{i}"] for i in range(table.width) if f"f{i}" in by_heading]
    problems, in_table = columns.names("problem"), columns.names("table")
    for name, found in (("problem", problems), ("f1", numbered), ("table", in_table or not wanted)):
        if not found:
            table.fail_header(
                f'no column is named "{name}" ({", ".join(table.header or ["no header"])})'
            )
    assert problems
    if wanted and in_table:
        columns.keep(in_table.mask(lambda name: fold(name) == fold(wanted), columns.rows))
    columns.roles |= dict.fromkeys(columns.free, IGNORED) | dict.fromkeys(numbered, "objective")
    columns.describe()
    values = np.column_stack([table.numbers(column, columns.rows) for column in numbered])
    is_empty = np.isnan(values)  # as the last cells are, of a problem with fewer objectives
    for row in columns.rows[(is_empty[:, :-1] > is_empty[:, 1:]).any(axis=1)][:1]:
        table.fail(row, "the point lacks a value")
    points = []
    for row, own in zip(columns.rows, values, strict=True):
        point = own[~np.isnan(own)].tolist()
        units = tuple(unit_of(columns, c, np.array([row])) for c in numbered[: len(point)])
        stated = Stated(units, place=table.place)
        points.append(Point(table.line(row), problems.at(row), point, stated))
    return points
