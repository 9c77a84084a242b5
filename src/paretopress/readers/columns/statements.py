"""Collect what a table states about some of its rows: their units, budgets and populations."""

import re
from collections.abc import Sequence

import numpy as np

from paretopress.readers.columns.roles import Columns
from paretopress.readers.names import bare
from paretopress.readers.stated import Stated
from paretopress.readers.tables.table import Table
from paretopress.readers.tables.vocabulary import usual_role
from paretopress.readers.units import are_at_odds, is_common_unit, plain_unit, split_unit
from paretopress.support.arrays import Floats, Ints

SETTINGS = ("budget", "generations", "population")  # roles of what a run is given before it starts
_SETTING = re.compile(
    r"\b([A-Za-z][A-Za-z_ ]{0,40}?)(?:\s*[=:]\s*|\s+)"
    r"(\d{1,3}(?:,\d{3}){1,4}|\d(?:\.\d+)?[eE]\+?\d|\d{1,15})(?!\w|\.\d)"
)


def effort(columns: Columns, runs: Sequence[Ints] | Ints) -> Stated:
    """`runs` has the rows of each run, or one row for each."""
    return Stated(
        evaluations=_counts(columns, runs, "evaluations", "budget"),
        generations=_counts(columns, runs, "generation", "generations"),
        population=tuple(sorted(set(_counts(columns, runs, "population")))),
        place=columns.table.place,
    )


def unit_of(columns: Columns, column: int, rows: Ints, is_name: bool = False) -> str:
    """By its heading, by the row of units, or by a column such as "unit" or "time unit".

    The brackets of a heading that `is_name` of an algorithm or a problem seldom hold a unit.
    """
    table = columns.table
    stem, in_heading = split_unit(table.heading(column))
    if is_name and not (table.heading(column).endswith((")", "]")) and is_common_unit(in_heading)):
        in_heading = ""
    found = [in_heading, plain_unit(table.units.get(column, ""))]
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


def _counts(columns: Columns, runs: Sequence[Ints] | Ints, *roles: str) -> tuple[int, ...]:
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
    if _comment_count(table.titles, roles) is None:
        return ()
    marks = dated_blocks(table, roles)
    ends = runs if isinstance(runs, np.ndarray) else [run[-1] for run in runs if len(run)]
    return tuple(np.array([*marks.values()])[np.searchsorted([*marks], ends, "right") - 1].tolist())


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
        for key, number in _SETTING.findall(text):
            if usual_role(key)[0] in roles:
                return int(float(number.replace(",", "")))
    return None
