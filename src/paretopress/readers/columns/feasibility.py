"""Which rows of a table of points are infeasible, failed or unfinished."""

import math
import re
from typing import NamedTuple

import numpy as np

from paretopress.readers.columns.roles import Columns, Doubt
from paretopress.readers.names import bare, fold
from paretopress.readers.tables.cells import Notation, is_missing
from paretopress.readers.tables.vocabulary import MAYBE_CONSTRAINT
from paretopress.support.arrays import Bools, Floats, Ints

TELLING = ("violation", "constraint", "constraint_ge", "feasible", "infeasible")
_MET, _BROKEN, _FAILED, _UNFINISHED = range(4)
_SLACK = 1e-4  # what is commonly allowed to an equality
_SUMS_UP = re.compile("feas|viol|^cv|^systemattrs|valid$")
_TRUTHS = {
    True: "true t yes y 1 1.0 wahr ja verdadero sí si vrai oui",
    False: "false f no n 0 0.0 falsch nein falso faux non",
}
_STATES = {
    _MET: "complete completed ok success succeeded successful done finished feasible valid optimal "
    "converged terminated",
    _BROKEN: "infeasible invalid",
    _FAILED: "fail failed failure error crashed timeout abandoned aborted stale",
    _UNFINISHED: "pruned running waiting pending candidate staged earlystopped",
}
_TRUTH = {word: truth for truth, spelt in _TRUTHS.items() for word in spelt.split()}
_STATE = {word: state for state, spelt in _STATES.items() for word in spelt.split()}


class Outcomes(NamedTuple):
    infeasible: Bools
    failed: Bools
    unfinished: Bools


def settle_roles(columns: Columns) -> None:
    """Keep the roles that the cells bear out, and refuse what only the user can know."""
    table, rows = columns.table, columns.rows
    settle_states(columns)
    for column in set(columns.of("violation")) - columns.stated:
        values = _worst(columns, column, rows)
        if (values < 0).any() and ((values > 0).any() or not (values == 0).any()):
            cause = "is negative somewhere, though a violation is 0 where it is met"
            columns.doubt(column, Doubt(cause, ("violation", "constraint", "constraint_ge")))
    doubtful = [c for c in columns.free if MAYBE_CONSTRAINT.fullmatch(bare(table.heading(c)))]
    told = outcomes(columns, rows) if doubtful and is_known(columns) else None
    for column in doubtful:
        if _agrees(columns, column, told) if told else _is_zero(columns, column):
            columns.roles[column] = "ignored, as feasibility is known"
        else:
            doubt(columns, column)


def is_known(columns: Columns) -> bool:
    """Whether a column sums up all constraints. One constraint does not, nor does "success"."""
    return any(
        _SUMS_UP.search(bare(columns.table.heading(column)))
        or (column in columns.stated and not columns.roles[column].startswith("constraint"))
        for column in columns.of(*TELLING)
    )


def doubt(columns: Columns, column: int, is_positive: bool = False) -> None:
    roles = ["constraint", "constraint_ge", "violation"]
    roles.insert(0 if is_positive else len(roles), "variable")
    columns.doubt(column, Doubt("might be a constraint, whose sign tools disagree on", roles))


def settle_states(columns: Columns) -> None:
    """A column of that name may hold anything."""
    for column in set(columns.of("state")) - columns.stated:
        names = columns.table.labels(column).among(columns.rows)
        if not any(_state_word(name) in _STATE for name in names):
            del columns.roles[column]


def outcomes(columns: Columns, rows: Ints) -> Outcomes | None:
    """None if no column tells."""
    table, found = columns.table, []
    for column in columns.of(*TELLING, "state"):
        role = columns.roles[column]
        if role == "state":
            states, codes = table.parsed(column, rows, _state)
            found.append(np.array(states, int)[codes])
            continue
        if role in ("feasible", "infeasible"):
            truths, codes = table.parsed(column, rows, _truth)
            excess = np.array(truths, float)[codes] - (role == "feasible")
            is_broken = excess != 0
        else:
            excess = _worst(columns, column, rows, -1 if role == "constraint_ge" else 1)
            # Tools disagree on the sign of a violation, but all write zero for a feasible point.
            is_broken = excess != 0 if role == "violation" else excess > 0
        found.append(np.where(np.isnan(excess), _FAILED, is_broken))
    if not found:
        return None
    worst = np.max(found, axis=0)
    return Outcomes(worst == _BROKEN, worst == _FAILED, worst == _UNFINISHED)


def _worst(columns: Columns, column: int, rows: Ints, sign: int = 1) -> Floats:
    """A cell may list several constraints, as Optuna's do."""
    table = columns.table
    if table.is_numeric(column):
        return sign * table.numbers(column, rows)

    is_violation = columns.roles.get(column) == "violation"

    def worst(notation: Notation, text: str) -> float:
        if text[:1] + text[-1:] not in ("()", "[]"):
            return sign * notation.number(text)
        most = 0.0
        for value in _listed(text):
            if math.isnan(value):
                return value
            most = max(most, abs(value) if is_violation else sign * value)
        return most

    values, codes = table.parsed(column, rows, worst)
    return np.array(values, float)[codes]


def _listed(text: str) -> list[float]:
    try:
        return list(map(float, text[1:-1].rstrip(",").split(",")))
    except ValueError:  # as NumPy prints them
        parts = re.findall(r"[^\s,;\[\]()]+", re.sub(r"(np\.\w+|array)\(", "(", text))
        return list(map(Notation().number, parts))


def _agrees(columns: Columns, column: int, told: Outcomes) -> bool:
    """A constraint that the other columns have counted keeps one sign in all feasible rows."""
    if not columns.table.is_numeric(column):
        return True
    values = columns.table.numbers(column, columns.rows[~np.any(told, axis=0)])
    return not ((values > _SLACK).any() and (values < -_SLACK).any())


def _is_zero(columns: Columns, column: int) -> bool:
    table = columns.table
    return table.is_numeric(column) and not np.nan_to_num(table.numbers(column, columns.rows)).any()


def _truth(_: Notation, text: str) -> float:
    word = text.strip("[]() ").lower().replace(",", ".")
    if is_missing(word) or word == "nan":
        return np.nan
    if word not in _TRUTH:
        raise ValueError('is neither true nor false; give the column its role under "roles"')
    return float(_TRUTH[word])


def _state_word(text: str) -> str:
    return fold(text.rpartition(".")[2])  # as in TrialState.COMPLETE


def _state(_: Notation, text: str) -> int:
    if _state_word(text) not in _STATE:
        raise ValueError(
            'is no state that we know; pick the rows that count with "where", '
            'and list the column under "ignore"'
        )
    return _STATE[_state_word(text)]
