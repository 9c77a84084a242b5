"""pymoo's problems as ours."""

import contextlib
import inspect
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any
from unittest.mock import patch

import numpy as np
import pymoo.core.problem
import pymoo.problems
from pymoo.core import variable

from paretopress.errors import InputError
from paretopress.evaluation.tracebacks import describe
from paretopress.problems.base import Problem
from paretopress.sources.pymoo_fronts import Front, true_front
from paretopress.sources.pymoo_patches import seeded
from paretopress.support.arrays import Floats
from paretopress.support.returns import NO_TRUTH_VALUE, WrongValues
from paretopress.usercode import loading
from paretopress.variables.choice import Choice
from paretopress.variables.integer import Binary, Integer
from paretopress.variables.real import Real
from paretopress.variables.space import Variable


class LentProblem(Problem):
    """With the types, names and equalities that pymoo's problem declares."""

    def __init__(self, theirs: Any, name: str, vectorized: bool = False) -> None:
        self.theirs, self._whole_type = theirs, _whole_type(theirs.vtype)
        self._their_names = list(getattr(theirs, "vars", None) or ())
        try:
            super().__init__(
                self._values,
                n_obj=theirs.n_obj,
                n_constr=theirs.n_ieq_constr,
                n_eq=theirs.n_eq_constr,
                vectorized=vectorized,
                name=name,
                **self._space(),
            )
        except InputError as error:
            raise InputError(f'the pymoo problem "{name}": {error}') from None

    @cached_property
    def known_front(self) -> Front:
        """Asked late, since finding out can take evaluations that no run should pay for."""
        return true_front(self, self.theirs)

    @property
    def has_front(self) -> bool:
        return self.known_front.points is not None

    @property
    def front_revision(self) -> int:  # type: ignore[override]
        return self.known_front.revision

    def front(self, *arguments: Any, **keywords: Any) -> Floats:
        self._front = self.known_front.points
        return super().front(*arguments, **keywords)

    def _space(self) -> dict[str, Any]:
        theirs = self.theirs
        if self._their_names:
            return {"variables": {str(k): _variable(k, v) for k, v in theirs.vars.items()}}
        lower, upper = theirs.xl, theirs.xu
        if self._whole_type is bool and lower is None and upper is None:
            lower, upper = np.zeros(theirs.n_var), np.ones(theirs.n_var)
        if lower is None or upper is None:
            raise InputError("it has no bounds")
        return {"lower": lower, "upper": upper, "integrality": self._whole_type is not None}

    def _values(self, x: Any) -> Floats:
        if self._their_names:
            columns = (c.tolist() if self.vectorized else [c] for c in x.values())
            rows = zip(*columns, strict=True)
            x = np.array(
                [dict(zip(self._their_names, row, strict=True)) for row in rows], dtype=object
            )
        else:
            x = x.astype(self._whole_type or float)
        with self._watching_constraints():
            values = self.theirs.evaluate(x, return_values_of=["F", "G", "H"])
        return np.concatenate(values, axis=-1)

    def _watching_constraints(self) -> contextlib.AbstractContextManager[Any]:
        """pymoo casts them to floats, after which a truth value cannot be told from a number."""
        if not self.n_constr + self.n_eq:
            return contextlib.nullcontext()
        checked = partial(_without_truth_values, self.name, self.theirs._evaluate)
        return patch.object(self.theirs, "_evaluate", checked)


def _without_truth_values(
    name: str, evaluate: Callable[..., None], x: Any, out: Any, *arguments: Any, **keywords: Any
) -> None:
    evaluate(x, out, *arguments, **keywords)
    for key in ("G", "H"):
        parts = out[key] if isinstance(out.get(key), list | tuple) else [out.get(key)]
        if any(getattr(part, "dtype", type(part)) == np.dtype(bool) for part in parts):
            raise WrongValues(f'{name} put a truth value into out["{key}"]; {NO_TRUTH_VALUE}')


def problem_from(theirs: Any) -> Problem:
    """An object of pymoo's `Problem`. It gets whole generations, unless it is elementwise."""
    if not isinstance(theirs, pymoo.core.problem.Problem):
        raise InputError(f"{theirs!r} is no pymoo problem; if it is a class, make an object of it")
    return LentProblem(theirs, type(theirs).__name__, vectorized=not theirs.elementwise)


def problem_maker(reference: str) -> Any:
    """A class or function that makes the problem, or the problem itself."""
    if ":" in reference:
        return loading.load(reference)
    return partial(pymoo.problems.get_problem, reference)


def as_problem(reference: str, options: dict[str, Any]) -> LentProblem:
    found = problem_maker(reference)
    if isinstance(found, pymoo.core.problem.Problem):
        unused = options.keys() - {"n_var", "n_obj"}
    else:
        try:
            with seeded(np.random.default_rng(0)):
                found = found(**options)
        except Exception as error:  # pymoo raises bare exceptions
            message = f'pymoo cannot make the problem "{reference}": {describe(error)}'
            raise InputError(message) from None
        if not isinstance(found, pymoo.core.problem.Problem):
            raise InputError(f"{reference} is no pymoo problem")
        unused = _swallowed(found, options)
    for key in sorted(unused):
        raise InputError(f'the pymoo problem "{reference}" takes no option "{key}"')
    return LentProblem(found, reference)


def _variable(name: object, theirs: Any) -> Variable:
    try:
        if isinstance(theirs, variable.Binary):
            return Binary()
        if isinstance(theirs, variable.Integer):
            return Integer(*theirs.bounds)
        if isinstance(theirs, variable.Real):
            return Real(*theirs.bounds)
        if isinstance(theirs, variable.Choice):
            options: Any = theirs.options
            return Choice(options.tolist() if isinstance(options, np.ndarray) else options)
        raise InputError(f"{type(theirs).__name__} is none of Real, Integer, Binary and Choice")
    except InputError as error:
        raise InputError(f'variable "{name}": {error}') from None


def _swallowed(problem: Any, options: dict[str, Any]) -> set[str]:
    """pymoo keeps unknown keywords in `data`, where only a user's class could look for them."""
    with contextlib.suppress(OSError, TypeError, KeyError):
        methods = (m for m in vars(type(problem)).values() if inspect.isfunction(m))
        if any("data" in method.__code__.co_names for method in methods):
            return set()
    return options.keys() & problem.data.keys() - {"n_constr"}


def _whole_type(vtype: Any) -> type | None:
    with contextlib.suppress(TypeError):
        return {"i": int, "u": int, "b": bool}.get(np.dtype(vtype).kind)
    return None
