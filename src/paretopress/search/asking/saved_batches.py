"""The saved state of a search in batches: how it was posed, and all that was asked and told."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from paretopress.errors import InputError
from paretopress.evaluation.history import Measured
from paretopress.problems.base import Problem
from paretopress.search.asking.batches import Batches
from paretopress.search.asking.state_format import fill, pack
from paretopress.search.asking.told import Entry
from paretopress.search.run import RunSpec
from paretopress.support.arrays import Floats
from paretopress.variables.choice import Choice
from paretopress.variables.integer import Binary, Integer
from paretopress.variables.permutation import Permutation
from paretopress.variables.real import Real
from paretopress.variables.space import Variable

VERSION = 2
_PLAIN = (bool, int, float, str, type(None))


def to_bytes(problem: Problem, search: dict[str, Any], spec: RunSpec, batches: Batches) -> bytes:
    """`search` has the algorithm, its options, the seed and the budget."""
    n, width = problem.n_var, problem.signs.size
    told = [[entry.number, *entry.x, *entry.values] for entry in batches.told]
    pending = [[number, *x] for number, x in batches.pending.items()]
    arrays = [
        np.array(told, dtype=float).reshape(-1, 1 + n + width),
        np.array(pending, dtype=float).reshape(-1, 1 + n),
        np.hstack(spec.known) if spec.known else np.empty((0, n + width)),
        *(np.empty((0, n)) if x is None else x for x in (spec.start, spec.avoided)),
    ]
    header = {
        "problem": _posing(problem),
        "labels": problem.returns.labels,
        "search": search,
        "shapes": [array.shape for array in arrays],
    }
    return pack(header, tuple(arrays), VERSION)


def problem_keywords(header: dict[str, Any], given: Mapping[str, Variable] | None) -> Any:
    keywords = dict(header["problem"])
    if "items" in keywords:
        keywords["variables"] = Permutation(keywords.pop("items"))
    elif "variables" in keywords:
        keywords["variables"] = {
            name: _variable(name, kind, values, given or {})
            for name, kind, values in keywords["variables"]
        }
    elif names := keywords.pop("names"):
        keywords["lower"] = dict(zip(names, keywords["lower"], strict=True))
    return keywords


def arrays_in(header: dict[str, Any], content: bytes) -> list[Floats]:
    """The told rows, the pending ones, `known`, `start`, and the designs to avoid."""
    if 8 * sum(rows * columns for rows, columns in header["shapes"]) != len(content):
        raise ValueError("its arrays do not have the sizes that its header gives")
    fill(tuple(arrays := [np.empty(shape) for shape in header["shapes"]]), content)
    return arrays


def restore(batches: Batches, told: Floats, pending: Floats, n_var: int) -> None:
    batches.told += [Entry(int(row[0]), row[1 : 1 + n_var], row[1 + n_var :]) for row in told]
    batches.pending |= {int(row[0]): row[1:] for row in pending}


def known_in(rows: Floats, n_var: int) -> Measured | None:
    return Measured(rows[:, :n_var].copy(), rows[:, n_var:].copy()) if len(rows) else None


def _posing(problem: Problem) -> dict[str, Any]:
    posing = {key: getattr(problem, key) for key in ("n_obj", "n_constr", "n_eq", "eq_tolerance")}
    posing["maximize"] = problem.maximize
    posing["objectives"] = problem.objectives if problem.returns.are_named else None
    if problem.takes_order:
        return posing | {"items": problem.n_var}
    if problem.variables:
        return posing | {"variables": [[n, *_described(v)] for n, v in problem.variables.items()]}
    box = {"lower": problem.lower, "upper": problem.upper, "integrality": problem.kinds > 0}
    return posing | {k: v.tolist() for k, v in box.items()} | {"names": problem.legend.names}


def _described(variable: Variable) -> tuple[str, list[Any]]:
    if isinstance(variable, Choice):
        options = [o.item() if isinstance(o, np.generic) else o for o in variable.options]
        is_plain = all(type(option) in _PLAIN for option in options)
        return ("Choice", options) if is_plain else ("objects", [len(options)])
    if isinstance(variable, Real):
        kind = "log" if variable.log else type(variable).__name__
        return kind, [float(variable.lower), float(variable.upper)]
    return type(variable).__name__, [variable.size] if isinstance(variable, Permutation) else []


def _variable(name: str, kind: str, values: list[Any], given: Mapping[str, Variable]) -> Variable:
    if kind == "objects":
        if name not in given or len(given[name].options) != values[0]:
            raise InputError(
                f'the {values[0]} options of "{name}" are objects, which are not saved; pass the '
                "variables again, as in load(path, variables=...)"
            )
        return given[name]
    if kind in ("Choice", "log"):
        return Choice(values) if kind == "Choice" else Real(*values, log=True)
    kinds: dict[str, Any] = {kind.__name__: kind for kind in (Real, Integer, Binary, Permutation)}
    return kinds[kind](*values)
