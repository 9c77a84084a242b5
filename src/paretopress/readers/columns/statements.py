"""Collect what a table states about some of its rows: their units, budgets and populations."""

import re
from collections.abc import Sequence

import numpy as np

from paretopress.readers.columns.roles import IGNORED, SELECTING, Columns, comparable
from paretopress.readers.counts import budget_in, count_of, counts_in
from paretopress.readers.names import bare, without_unit
from paretopress.readers.stated import Stated
from paretopress.readers.tables.cells import is_missing
from paretopress.readers.tables.table import Table
from paretopress.readers.tables.vocabulary import usual_role
from paretopress.readers.units import are_at_odds, is_common_unit, plain_unit, split_unit
from paretopress.support.arrays import Floats, Ints

SETTINGS = ("budget", "generations", "population")  # roles of what a run is given before it starts
_OTHER_CONDITION = re.compile(
    r"time(limit|budget|out)|max(run)?time|ref(erence)?(point|front|set)|normali[sz](ed|ation)"
)


def effort(columns: Columns, runs: Sequence[Ints] | Ints, heading: str = "") -> Stated:
    """`runs` has the rows of each run, or one row for each. `heading` is that of their values."""
    table = columns.table
    named = budget_in(f"{table.place}/{heading}")
    ends = runs if isinstance(runs, np.ndarray) else np.array([r[-1] for r in runs if len(r)], int)
    return Stated(
        evaluations=_counts(columns, runs, ends, "evaluations", "budget")
        or ((named,) * len(ends) if named else ()),
        generations=_counts(columns, runs, ends, "generation", "generations"),
        population=tuple(sorted(set(_counts(columns, runs, ends, "population")))),
        others=tuple(
            (table.heading(column).lower(), comparable(text))
            for column in _passed_over(columns)
            if _OTHER_CONDITION.fullmatch(bare(without_unit(table.heading(column))))
            for text in table.labels(column).among(ends)
            if not is_missing(text)
        ),
        place=table.place,
    )


def unit_of(columns: Columns, column: int, rows: Ints, is_name: bool = False) -> str:
    """By its heading or indicator, by the row of units, or by a column such as "time unit".

    The brackets of a heading that `is_name` of an algorithm or a problem seldom hold a unit.
    """
    table = columns.table
    stem, in_heading = split_unit(table.heading(column))
    if is_name and not (table.heading(column).endswith((")", "]")) and is_common_unit(in_heading)):
        in_heading = ""
    found = [in_heading, plain_unit(table.units.get(column, ""))]
    for other in columns.of("indicator"):
        found += filter(is_common_unit, (split_unit(n)[1] for n in table.labels(other).among(rows)))
    for other in columns.of("unit"):
        subject = re.sub("^units?(of)?|units?$", "", bare(table.heading(other)))
        if subject == bare(stem) or (not subject and not any(found)):
            found += map(plain_unit, table.labels(other).among(rows))
    first = next(filter(None, found), "")
    for other_unit in found:
        if are_at_odds(first, other_unit):
            table.fail_header(
                f'"{table.name(column)}" is in both "{first}" and "{other_unit}" for one '
                'algorithm and problem; convert it, or "ignore" a column that holds no unit'
            )
    return first


def _counts(
    columns: Columns, runs: Sequence[Ints] | Ints, ends: Ints, *roles: str
) -> tuple[int, ...]:
    """From the first of these roles that a column has; or else from a line such as "# N = 100"."""
    table = columns.table
    for role in roles:
        if (column := columns.counting(role)) is not None:
            if isinstance(runs, np.ndarray):
                counts = table.numbers(column, runs)
            else:
                counts = np.array(
                    [np.fmax.reduce(table.numbers(column, r), initial=0) for r in runs]
                )
            return tuple(map(int, counts[np.isfinite(counts) & (counts > 0)]))
    for column in _passed_over(columns):  # as it holds "10k", or `where` picks one of its values
        if usual_role(table.heading(column))[0] in roles:
            texts = map(table.labels(column, as_written=False).at, ends)
            if written := tuple(filter(None, map(count_of, texts))):
                return written
    if _comment_count(table.titles, roles) is None:
        return ()
    marks = dated_blocks(table, roles)
    return tuple(np.array([*marks.values()])[np.searchsorted([*marks], ends, "right") - 1].tolist())


def _passed_over(columns: Columns) -> list[int]:
    """Those that have no other use, and that the study does not ignore."""
    return [
        column
        for column, role in columns.roles.items()
        if role.startswith((IGNORED, SELECTING)) and column not in columns.stated
    ]


def are_snapshots(counts: Floats) -> bool:
    """Whether generations or evaluations rise as within a run, and do not just scatter."""
    steps = np.diff(counts)
    is_steady = len(steps) > 3 and (steps > 0).all() and steps.max() < 2 * steps.min()
    return bool(is_steady or ((steps > 0) & (counts[1:] >= 1.5 * counts[:-1])).any())


def dated_blocks(table: Table, roles: Sequence[str]) -> dict[int, int]:
    """The count in comments such as "# gen = 10", by the first row that it holds for."""
    comments = [(0, table.titles), *((gap.row, gap.texts) for gap in table.gaps())]
    counts = {row: _comment_count(texts, roles) for row, texts in comments}
    return {row: count for row, count in counts.items() if count is not None}


def _comment_count(texts: Sequence[str], roles: Sequence[str]) -> int | None:
    for text in reversed(texts):
        for role, count in counts_in(text):
            if role in roles:
                return count
    return None
