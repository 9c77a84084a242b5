"""Tables of indicator values: one for each run, or the means that a paper printed."""

import math
import re
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from paretopress.readers.delimited import Row, Table, fold, read_table
from paretopress.support.spreadsheet import looks_like_formula

_ALGORITHM = ("a", "algorithm_name", "method")
_PROBLEM = ("instance", "problem_name")
_INDICATOR = ("metric_name", "indicator_name", "metric")
_VALUE = ("metric_value", "indicator_value", "mean", "median")
_DEVIATION = ("deviation", "std", "sd", "stdev", "stddev", "standarddeviation", "sigma", "σ")
_IQR = ("iqr", "interquartilerange")
_IQR_IN_DEVIATIONS = 1.349  # of a normal distribution
_RUN = ("seed", "run", "execution_id")


class Value(NamedTuple):
    line: int
    table: str
    problem: str
    indicator: str
    algorithm: str
    against: str  # the second algorithm of a binary indicator
    run: str
    value: float
    last_digit: float  # the unit of the last printed digit
    is_median: bool
    deviation: float  # NaN where the table has none


def read_values(
    path: Path, columns: Mapping[str, str] | None = None, average: str | None = None
) -> list[Value]:
    """One value a row; or, with `columns` (name in the file -> indicator), several.

    `average` chooses where a table has both means and medians.
    """
    table = read_table(path)
    wanted: dict[str, tuple[str, ...]] = {"algorithm": _ALGORITHM, "problem": _PROBLEM}
    wanted |= dict.fromkeys(columns, ()) if columns else {"indicator": _INDICATOR, "value": _VALUE}
    at = table.required(wanted)
    if average and not columns:
        at["value"] = _averages(table, at["value"], average)
    headings = [fold(name) for name in table.header or []]
    spreads = {key: _spread_column(table, key if columns else "") for key in columns or ["value"]}
    optional = [table.column(*names) for names in (["table"], ["b"], _RUN, ["variant"])]
    values: list[Value] = []
    for row in table.rows:
        source, against, run, variant = ("" if i is None else row.cells[i] for i in optional)
        algorithm, problem = (_name(table, row, at, key) for key in ("algorithm", "problem"))
        algorithm += f"/{variant}" if variant else ""
        cells = columns or {"value": _name(table, row, at, "indicator")}
        for key, indicator in cells.items():
            number = table.number(row, at[key])
            names = source, problem, indicator, algorithm, against, run
            digit, is_median = (
                _last_digit(row.cells[at[key]], number),
                "median" in headings[at[key]],
            )
            deviation = _deviation(table, row, spreads[key])
            values.append(Value(row.line, *names, number, digit, is_median, deviation))
    return values


def _averages(table: Table, usual: int, average: str) -> int:
    """The column of that average, or one whose name says nothing against it."""
    named, other = table.column(average), "median" if average == "mean" else "mean"
    if named is None and table.column(other) == usual:
        table.fail_header(f"the table has {other}s, but no {average}s")
    return usual if named is None else named


def _spread_column(table: Table, heading: str) -> tuple[int, float] | None:
    """The column of deviations, or else of IQRs, with what turns them into deviations."""
    stem = re.sub("mean|median", "", _bare(heading))
    headings = [_bare(name) for name in table.header or []]
    for names, factor in ((_DEVIATION, 1.0), (_IQR, 1 / _IQR_IN_DEVIATIONS)):
        spellings = {spelling for name in names for spelling in (stem + name, name + stem)}
        columns = [column for column, name in enumerate(headings) if name in spellings]
        if len(columns) > 1:
            table.fail_header("two columns give a spread; keep one")
        if columns:
            return columns[0], factor
    return None


def _bare(heading: str) -> str:
    """Also without the stops and brackets of "Std. dev." or "HV (s.d.)"."""
    return re.sub(r"[.()\[\]]", "", fold(heading))


def _deviation(table: Table, row: Row, spread: tuple[int, float] | None) -> float:
    if spread is None:
        return math.nan
    value = table.number(row, spread[0])
    if value < 0 or math.isinf(value):
        table.fail(row.line, f"a spread cannot be {row.cells[spread[0]]}")
    return value * spread[1]


def _name(table: Table, row: Row, at: Mapping[str, int], key: str) -> str:
    name = " ".join(row.cells[at[key]].split())
    if not name or looks_like_formula(name):
        table.fail(
            row.line, f'the {key} needs a name that begins with none of = + - @, not "{name}"'
        )
    return name


def _last_digit(text: str, number: float) -> float:
    if not math.isfinite(number):
        return 0.0
    return 10.0 ** int(Decimal(text.replace(",", ".").replace("−", "-")).as_tuple().exponent)
