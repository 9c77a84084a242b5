"""Signs in a table's cells that it is not what its form suggests."""

import re
from collections.abc import Sequence

import numpy as np

from paretopress.readers.columns.roles import Columns
from paretopress.readers.names import bare
from paretopress.readers.tables.separators import split
from paretopress.readers.tables.table import Table
from paretopress.support.arrays import Floats, Ints

_POWER = r"10\s*\^|1e[-+]?\d|10[⁻²³⁴⁵⁶]"
_FACTOR = re.compile(
    rf"(?i)[(\[]\s*(?:[x×*·/]\s*(?:{_POWER}|100)|(?:in )?(?:{_POWER})[^a-z]*[)\]])"
)
_FEWEST = 4  # rows, in which a pattern is more than chance


def check_numbers(columns: Columns, holding: Sequence[int]) -> None:
    """Of the columns that hold objectives or values."""
    table = columns.table
    titles = [title for title in table.titles if not title.startswith(("#", "//"))]
    for text in filter(_FACTOR.search, [*map(table.heading, holding), *titles]):
        table.fail_header(
            f'"{text[:60]}" may state a factor of the numbers; multiply them out, and remove it'
        )
    if not table.text.is_ended and table.width - 1 in holding and len(table) > _FEWEST:
        last = split(table.text[table.lines[-1]], table.separator)[-1]
        lengths = [len(row[-1]) for row in table.sample[: len(table) - 1]]
        if len(last) + 2 < min(lengths):
            columns.reading.notice(table.place, f'it may be cut short, as it ends in "{last}"')


def check_objectives(columns: Columns, found: Sequence[int]) -> None:
    """Where the study does not state their columns."""
    table = columns.table
    if table.header:
        _refuse_second_front(columns, found)
    elif len(table) >= _FEWEST and len(found) > 1 and table.is_numeric(0):
        firsts = [row[0] for row in table.sample]
        if 0 in found and firsts == list(map(str, range(len(firsts)))):
            columns.reading.notice(
                table.place,
                'column 1 counts the rows, but is taken for an objective; "columns" confirms that',
            )
        sizes = {str(len(table) - 1), str(table.width)}
        if set(table.sample[0]) == sizes and not any(map(str.isdecimal, table.sample[1])):
            table.fail(0, 'this row may give the size of the table; remove it, or state "columns"')


def refuse_sum(table: Table, f: Floats, rows: Ints) -> None:
    is_last = table.header and len(f) > _FEWEST and rows[-1] == len(table) - 1
    if is_last and f[-1].all() and np.allclose(f[:-1].sum(axis=0), f[-1], rtol=1e-9, atol=0):
        table.fail(rows[-1], "this row is the sum of those above; remove it")


def _refuse_second_front(columns: Columns, found: Sequence[int]) -> None:
    """As cost.1 and time.1, which pandas makes of two fronts side by side."""
    table = columns.table
    free = {bare(table.heading(column)): column for column in columns.free}
    endings = [
        {
            match[1]: column
            for name, column in free.items()
            if (match := re.fullmatch(rf"{re.escape(own)}_?((?:run|seed)?\d+)", name))
        }
        for own in (bare(table.heading(column)) for column in found)
    ]
    for ending, column in endings[0].items():
        if all(ending in others for others in endings):
            table.fail_header(
                f'the column "{table.name(column)}" may begin a second front; put the fronts below '
                'each other with a column "run", or choose one with "columns"'
            )
