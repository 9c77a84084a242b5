"""Designs that the user has measured already, from the forms in which `known` takes them."""

from collections.abc import Mapping
from typing import Any

import moocore
import numpy as np

from paretopress.errors import InputError, unknown
from paretopress.evaluation.history import Measured, none_measured
from paretopress.evaluation.result import Result
from paretopress.problems.base import Problem
from paretopress.search.start import checked_vector
from paretopress.support.labels import quoted_labels
from paretopress.support.returns import WrongValues


def measured_rows(problem: Problem, table: Any, what: str) -> Measured:
    """Of a DataFrame, dicts or a `Result`. Its columns are found by name, in any order."""
    if table is None:
        return none_measured(problem.n_var, problem.signs.size)
    table = _as_table(table, what)
    if hasattr(table, "columns") and (plain := _plain_rows(problem, table)):
        return plain
    vectors, values, names = [], [], problem.legend.variables
    for number, row in enumerate(
        table.to_dict("records") if hasattr(table, "columns") else table, 1
    ):
        try:
            for name in (name for name in names if name not in row):
                raise InputError(f'the variable "{name}" has no column among {quoted_labels(row)}')
            vectors.append(checked_vector(problem, {name: row[name] for name in names}))
            found = {key: row[key] for key in _value_columns(problem, row)}
            values.append(problem.returns.vector([*found.values()]))
        except WrongValues:
            raise InputError(
                f"{what}, row {number}: values must be numbers, or NaN for a failure, and a "
                f"constraint is met where it is at most 0; but they are {found}"
            ) from None
        except InputError as error:
            raise InputError(f"{what}, row {number}: {error}") from None
    x = np.array(vectors).reshape(-1, problem.n_var)
    return Measured(x, np.array(values).reshape(-1, problem.signs.size))


def best_first(problem: Problem, known: Measured) -> Measured:
    """So that a first population is the best that is known."""
    is_finite = np.isfinite(known.values.sum(axis=1))
    values = np.where(is_finite[:, None], known.values * problem.signs, 0)
    f, g, h = np.split(values, [problem.n_obj, problem.n_obj + problem.n_constr], axis=1)
    miss = np.hstack([g, np.abs(h) - problem.eq_tolerance]).clip(0).sum(axis=1)
    miss[~is_finite], ranks = np.inf, np.zeros(len(f))
    if (is_met := miss == 0).any():
        ranks[is_met] = moocore.pareto_rank(f[is_met]) if problem.n_obj > 1 else f[is_met, 0]
    order = np.lexsort((ranks, miss))
    return Measured(known.x[order], known.values[order])


def _as_table(table: Any, what: str) -> Any:
    """A DataFrame, or a list of dicts."""
    if isinstance(table, Result):
        from paretopress import designs

        return designs.history(table, with_known=True) if table.evaluated else table.to_frame()
    if hasattr(table, "columns"):
        if not table.columns.is_unique:
            name = table.columns[table.columns.duplicated()][0]
            raise InputError(f'{what}: two columns are named "{name}"')
        return table
    rows = [table] if hasattr(table, "keys") else table
    if isinstance(rows, list | tuple) and all(hasattr(row, "keys") for row in rows):
        return [dict(row) for row in rows]
    raise InputError(
        f"{what} takes designs with their values by name, as a DataFrame, dicts or a result, not "
        f"{type(table).__name__}"
    )


def _plain_rows(problem: Problem, table: Any) -> Measured | None:
    """A table of numbers in which nothing is amiss, all at once. Any other goes row by row."""
    legend, cells = problem.legend, table.to_numpy()
    places = {name: k for k, name in enumerate(table.columns.tolist())}
    if cells.dtype.kind not in "fi" or legend.options or legend.permutations:
        return None
    try:
        x = cells[:, [places[name] for name in legend.variables]] + 0.0
        values = cells[:, [places[name] for name in _value_columns(problem, places)]]
    except (KeyError, InputError):
        return None
    is_valid = (
        (problem.lower <= x)
        & (x <= problem.upper)
        & ((x == np.rint(x)) | ~problem.kinds.astype(bool))
    )
    contiguous = (np.ascontiguousarray(part, dtype=float) for part in (x, values))
    return Measured(*contiguous) if is_valid.all() else None


def _value_columns(problem: Problem, row: Mapping[Any, Any]) -> list[Any]:
    """The constraints are g1, g2, … and h1, h2, …, or else the other columns in their order."""
    legend, returns = problem.legend, problem.returns
    variables = set(legend.variables)
    others = [name for name in row if name not in variables]
    objectives: list[Any] = list(legend.objective_columns)
    if not returns.are_named and not set(objectives) <= set(others):
        if len(others) != returns.size:
            raise InputError(
                f"the columns {quoted_labels(others)} are not just the {returns.size} values; "
                'name the objectives, or head their columns "f1", "f2" and so on'
            )
        objectives = others[: problem.n_obj]
    for name in (name for name in objectives if name not in row):
        raise InputError(unknown("column for the objective", name, map(str, others)))
    others = [name for name in others if name not in objectives]
    for constraints in (returns.constraints, returns.numbered_constraints):
        if set(constraints) <= set(others):
            return [*objectives, *constraints]
    if len(others) != len(returns.constraints):
        raise InputError(
            f"the constraints need the columns {quoted_labels(returns.constraints)}, or else just "
            f"{len(returns.constraints)} further columns, but there are {quoted_labels(others)}"
        )
    returns.labels = returns.labels or [*objectives, *others]  # later tables go by these names
    return [*objectives, *others]
