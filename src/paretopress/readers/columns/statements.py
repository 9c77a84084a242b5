"""Collect what a table states about some of its rows: their units, budgets and populations."""

import re
from collections.abc import Sequence

import numpy as np

from paretopress.readers.columns.roles import Columns
from paretopress.readers.names import bare
from paretopress.readers.stated import Stated
from paretopress.readers.tables.vocabulary import usual_role
from paretopress.readers.units import are_at_odds, is_common_unit, plain_unit, split_unit
from paretopress.support.arrays import Ints

SETTINGS = ("budget", "generations", "population")  # roles of what a run is given before it starts
_SETTING = re.compile(
    r"([A-Za-z][\w .]{0,40}?)\s*[=:]\s*(\d{1,3}(?:,\d{3})+|\d[\d.e+]{0,17})(?!\w)"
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
                "algorithm and problem; convert the numbers to one unit"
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
    for title in table.titles:
        for key, text in _SETTING.findall(title):
            if usual_role(key)[0] in roles and re.fullmatch(r"[\d,]+(\.\d+)?(e\+?\d\d?)?\.?", text):
                return (int(float(text.replace(",", "").rstrip("."))),) * len(runs)
    return ()
