"""The user's known designs, from the forms in which `start` takes them."""

from numbers import Number
from typing import Any

import numpy as np

from paretopress.errors import InputError
from paretopress.evaluation.result import Infeasible, Result
from paretopress.problems.base import Problem
from paretopress.support.arrays import Floats
from paretopress.support.legend import Legend
from paretopress.variables.permutation import items_of
from paretopress.variables.space import permutations_in
from paretopress.variables.vectors import designs_in, vector_of


def start_rows(problem: Problem, start: Any) -> Floats:
    """The distinct vectors of one design or several: rows, dicts, a DataFrame or a `Result`."""
    if start is None:
        return np.empty((0, problem.n_var))
    rows = {}
    for number, design in enumerate(_designs(problem, start), 1):
        try:
            x = checked_vector(problem, design)
        except InputError as error:
            raise InputError(f"start, design {number}: {error}") from None
        rows[x.tobytes()] = x
    return np.array([*rows.values()]).reshape(-1, problem.n_var)


def earlier_rows(problem: Problem, start: Any) -> Floats | None:
    """If `start` is a result in the same variables: all that its run has evaluated."""
    if isinstance(start, Result) and start.evaluated and _is_alike(start.legend, problem):
        return start.evaluated.x
    return None


def _is_alike(legend: Legend | None, problem: Problem) -> bool:
    return legend is not None and legend.plain() == problem.legend.plain()


def checked_vector(problem: Problem, design: Any) -> Floats:
    legend = problem.legend
    x, names = np.array(vector_of(legend, design)) + 0.0, legend.by_gene().variables  # no -0.0
    for k in np.flatnonzero(~((problem.lower <= x) & (x <= problem.upper))):
        bounds = f"[{problem.lower[k]:g}, {problem.upper[k]:g}]"
        raise InputError(f"{names[k]} is {x[k]}, outside its bounds {bounds}")
    for k in np.flatnonzero(problem.kinds * (x != np.rint(x))):
        raise InputError(f"{names[k]} is {x[k]}, which is no whole number")
    spans = permutations_in(problem.kinds, problem.upper)
    for (place, size), genes in zip(legend.permutations.items(), spans, strict=True):
        items_of(legend.variables[place], x[genes].tolist(), size)
    return x


def _designs(problem: Problem, start: Any) -> list[Any]:
    if isinstance(start, Result) and start.legend and start.legend.names and problem.legend.names:
        return [start.legend.design(x) for x in start.x.tolist()]  # the options may have moved
    if isinstance(start, Result | Infeasible):
        return _decoded(problem, start.x)
    if isinstance(start, np.ndarray) and start.dtype.kind in "iuf":
        _refuse_numeric_choices(problem)
        return _decoded(problem, start)
    if hasattr(start, "columns"):
        # The values of a history are passed over, as those of `to_frame` are.
        values = set(problem.returns.constraints) - set(problem.legend.variables)
        return designs_in(start.drop(columns=list(values), errors="ignore"))
    if hasattr(start, "keys"):
        return [start]
    if isinstance(start, str | bytes) or not hasattr(start, "__iter__"):
        raise InputError(f"start takes designs, as rows of values or as dicts, not {start!r}")
    return [start] if is_one_row(start) else list(start)


def _decoded(problem: Problem, vectors: Floats) -> list[Any]:
    """With the options whose places they hold. What is no place is left to be refused."""
    rows = np.atleast_2d(vectors).tolist() if vectors.size else []
    for k, options in problem.legend.by_gene().options.items():
        for row in (row for row in rows if k < len(row) and row[k] in range(len(options))):
            row[k] = options[int(row[k])]
    return rows


def _refuse_numeric_choices(problem: Problem) -> None:
    for name, variable in problem.variables.items():
        numbers = ((k, own) for k, own in enumerate(variable.options) if isinstance(own, Number))
        if any(place != option for place, option in numbers):
            raise InputError(
                f'start: in an array, a value of "{name}" could be an option or its place; pass '
                "the result itself, or lists or dicts that hold the options"
            )


def is_one_row(start: Any) -> bool:
    """Whether these are the bare values of one design."""
    if isinstance(start, Infeasible) or hasattr(start, "keys"):
        return False
    if not hasattr(start, "__len__") or len(start) == 0:
        return False
    first = next(iter(start))
    return isinstance(first, str) or not hasattr(first, "__len__")
