"""Run a user's algorithm: one function `(problem, rng, **parameters)` that returns its vectors."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from paretopress.algorithms.core.blame import blame
from paretopress.algorithms.core.budget import Budget, BudgetExhausted
from paretopress.algorithms.core.choice import OptionError
from paretopress.algorithms.core.points import Points
from paretopress.errors import EvaluationError, InputError, unknown
from paretopress.support.arrays import Floats


class CountedProblem:
    """What a user's algorithm is handed. It remembers values, so an answer costs nothing more."""

    def __init__(self, budget: Budget) -> None:
        self.lower, self.upper = budget.lower.copy(), budget.upper.copy()
        self.n_var, self.n_obj, self.n_constr = budget.n_var, budget.n_obj, budget.n_constr
        self._budget = budget
        self._seen: dict[bytes, Floats] = {}
        self._reported: Floats | None = None

    @property
    def used(self) -> int:
        """The evaluations spent."""
        return self._budget.used

    @property
    def left(self) -> int:
        """The evaluations that remain. One more raises `BudgetExhausted`, which ends the run."""
        return self._budget.left

    def evaluate(self, x: ArrayLike) -> Floats:
        """Objectives (minimised), then constraints (met where <= 0). A failure gives all inf."""
        vector = np.array(x, dtype=float)
        if self._budget.report_due():
            self._budget.report(self._answer(None))
        if vector.shape == self.lower.shape and not self._inside(vector):
            raise InputError(f"x = {vector.tolist()} lies outside the bounds")
        values = self._seen[vector.tobytes()] = self._budget.evaluate(vector)
        return values.copy()

    def report(self, x: ArrayLike) -> None:
        """Name the evaluated vectors that are your answer so far, for snapshots and early ends."""
        self._reported = np.array(x, dtype=float)

    def _inside(self, x: Floats) -> bool:
        return bool(((self._budget.lower <= x) & (x <= self._budget.upper)).all())

    def _answer(self, returned: ArrayLike | None) -> Points:
        x = self._reported if returned is None else np.array(returned, dtype=float)
        if x is None:
            vectors = np.frombuffer(b"".join(self._seen))
            return self._budget.points(vectors, list(self._seen.values()))
        rows = np.atleast_2d(x) if x.size else x.reshape(0, self.n_var)
        if any(row.tobytes() not in self._seen for row in rows):
            raise InputError("an algorithm must return vectors that it has evaluated, one a row")
        return self._budget.points(rows, [self._seen[row.tobytes()] for row in rows])


def search_with(
    function: Callable[..., Any],
    budget: Budget,
    rng: Generator,
    seed: int,
    parameters: Mapping[str, Any],
) -> Points:
    """The function's answer; failing that its last report; failing that all that it evaluated."""
    problem = CountedProblem(budget)
    try:
        returned = function(problem, rng, **parameters)
    except BudgetExhausted:
        returned = None
    except EvaluationError:
        raise
    except Exception as error:
        last = np.frombuffer(next(reversed(problem._seen))) if problem._seen else None
        raise blame(error, seed, last) from error
    return problem._answer(returned)


def check_parameters(function: Callable[..., Any], parameters: Mapping[str, Any]) -> None:
    """Refuse parameters that the function does not take, and notice missing ones."""
    signature = inspect.signature(function)
    name = getattr(function, "__name__", "the algorithm")
    if all(p.kind is not p.VAR_KEYWORD for p in signature.parameters.values()):
        known = list(signature.parameters)[2:]
        for key in parameters:
            if key not in known:
                raise OptionError(key, unknown(f"option of {name}", key, known))
    try:
        signature.bind(None, None, **parameters)
    except TypeError as error:
        raise InputError(f"{name} must take (problem, rng, **options): {error}") from None
