"""Tables of indicator values: one for each run, or the means that a paper printed."""

import math
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from paretopress.readers.delimited import Row, Table, read_table
from paretopress.support.spreadsheet import looks_like_formula

_ALGORITHM = ("a", "algorithm_name", "method")
_PROBLEM = ("instance", "problem_name")
_INDICATOR = ("metric_name", "indicator_name", "metric")
_VALUE = ("metric_value", "indicator_value", "mean")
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


def read_values(path: Path, columns: Mapping[str, str] | None = None) -> list[Value]:
    """One value a row; or, with `columns` (name in the file -> indicator), several."""
    table = read_table(path)
    wanted: dict[str, tuple[str, ...]] = {"algorithm": _ALGORITHM, "problem": _PROBLEM}
    wanted |= dict.fromkeys(columns, ()) if columns else {"indicator": _INDICATOR, "value": _VALUE}
    at = table.required(wanted)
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
            values.append(Value(row.line, *names, number, _last_digit(row.cells[at[key]], number)))
    return values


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
