"""The problem as an algorithm sees it: a box and a counted function, but no name and no front."""

import copy
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from paretopress.algorithms.core.blame import blame
from paretopress.algorithms.core.caller import Caller, Raised
from paretopress.algorithms.core.meter import (
    FAILED,
    LIMIT,
    NEXT_REPORT,
    STARTS,
    USED,
)
from paretopress.algorithms.core.observer import Observer
from paretopress.algorithms.core.points import (
    Points,
    best_rows,
    blank_points,
    distinct_rows,
    is_finite,
    take,
)
from paretopress.algorithms.core.result import NO_FEASIBLE_POINT, Infeasible, Result
from paretopress.errors import InputError
from paretopress.problems.base import Problem
from paretopress.support.arrays import Floats
from paretopress.support.compiled import source_of


class BudgetExhausted(Exception):
    """An algorithm asked for one evaluation too many."""


class Account:
    """Counts every evaluation of one run, and keeps what its result needs."""

    def __init__(
        self,
        problem: Problem,
        evaluations: int,
        *,
        seed: int | None = None,
        snapshots: Sequence[int] = (),
        stop: Callable[[Floats], bool] | None = None,
        stop_every: int = 1,
        external_archive: bool = False,
        caller: Caller | None = None,
        start: Floats | None = None,
        steps_overrun: bool = False,
    ) -> None:
        self.lower, self.upper = problem.lower.copy(), problem.upper.copy()
        self.kinds, self.n_var, self.n_obj = problem.kinds.copy(), problem.n_var, problem.n_obj
        self.n_constr = problem.n_constr + problem.n_eq
        """All constraints. The last `n_eq` are equalities."""
        self.n_eq, self.eq_tolerance = problem.n_eq, problem.eq_tolerance
        self.signs = problem.signs[: self.n_obj].copy()
        """-1 for each maximised objective, to read preferences that are in the user's signs."""
        self.start = np.empty((0, self.n_var)) if start is None else start
        """The user's known designs."""
        self.has_jacobian = problem.jacobian is not None
        self.has_hessians = problem.hessians is not None
        self.notes: Counter[str] = Counter()
        """What went wrong without ending the run, such as a solver's failure, with counts."""
        self._problem, self._seed = problem, seed
        self._observer = Observer(snapshots, stop, stop_every, steps_overrun)
        self._caller = caller or Caller(problem)
        self._counts = np.zeros(STARTS + 1, dtype=np.int64)
        self._counts[[LIMIT, NEXT_REPORT, STARTS]] = (
            evaluations,
            self._observer.due,
            len(self.start),
        )
        self._history = self.blank(evaluations if external_archive else 0)
        self._closest = self.blank(1)
        self._milestones = np.array([[n, np.inf] for n in sorted(set(snapshots))]).reshape(-1, 2)

    @property
    def used(self) -> int:
        return self._counts.item(USED)

    @property
    def left(self) -> int:
        return self._counts.item(LIMIT) - self._counts.item(USED)

    def end(self) -> None:
        """Let no evaluation follow."""
        self._counts[LIMIT] = self.used

    def evaluate(self, x: ArrayLike) -> Floats:
        """Objectives (minimised), then constraints. A failed evaluation gives all inf."""
        vector = np.array(x, dtype=float)
        if vector.shape != self.lower.shape:
            raise InputError(f"x must hold {self.n_var} values, but has shape {vector.shape}")
        values = self._spend(self._caller.one, vector) * self._problem.signs
        if not is_finite(values):
            self._counts[FAILED] += 1
            values[:] = np.inf
        else:
            self._keep(vector[None], values[None])
        return values

    def evaluate_rows(self, x: Floats) -> Floats:
        """As `evaluate` for each row, but far quicker. The budget must cover them all."""
        if len(x) > self.left:
            raise BudgetExhausted
        values = np.empty((len(x), self._values_size))
        try:
            self._caller.fill(x, values)
        except Raised as raised:
            self._record(x[: raised.row], values[: raised.row])
            self._counts[USED] += 1
            is_of_one = len(x) == 1 or not self._problem.vectorized
            raise self._blame(raised.error, x[raised.row] if is_of_one else None) from raised.error
        self._record(x, values)
        return values

    def evaluate_within(self, x: Floats) -> Floats:
        """As `evaluate_rows`. The rows past the budget get inf, and no call."""
        covered = self.left
        if covered >= len(x):
            return self.evaluate_rows(x)
        values = np.full((len(x), self._values_size), np.inf)
        values[:covered] = self.evaluate_rows(x[:covered])
        return values

    def jacobian(self, x: Floats) -> Floats:
        """The user's first derivatives, one row for each value. A call costs one evaluation."""
        return self._derivative("jacobian", x, (self.n_var,))

    def hessians(self, x: Floats) -> Floats:
        """The user's second derivatives, one matrix for each value. A call costs one evaluation."""
        return self._derivative("hessians", x, (self.n_var, self.n_var))

    def blank(self, rows: int) -> Points:
        """Rows that lose to any evaluated solution."""
        return source_of(blank_points)(rows, self.n_var, self.n_obj)

    def points(self, x: ArrayLike, values: ArrayLike) -> Points:
        """Vectors, and what `evaluate` returned for them, as a set of solutions."""
        table = np.array(values, dtype=float).reshape(-1, self._values_size)
        vectors = np.array(x, dtype=float).reshape(-1, self.n_var)
        return Points(vectors, np.ascontiguousarray(table[:, : self.n_obj]), self.violation(table))

    def as_inequalities(self, values: Floats) -> Floats:
        """A copy of what `evaluate` returned, in which every constraint is met where <= 0."""
        folded = values.copy()
        if self.n_eq:
            folded[..., -self.n_eq :] = np.abs(values[..., -self.n_eq :]) - self.eq_tolerance
        return folded

    def violation(self, values: Floats) -> Floats:
        """Of each row of what `evaluate` returned."""
        if not self.n_constr:
            return np.where(values[:, 0] < np.inf, 0.0, np.inf)
        excess = np.maximum(self.as_inequalities(values)[:, self.n_obj :], 0)
        return np.add.accumulate(excess, axis=1)[:, -1].copy()  # in the meter's order, to the bit

    @property
    def until_report(self) -> int:
        """The evaluations that may be spent at once, before a snapshot or a stop rule is due."""
        return min(max(int(self._counts[NEXT_REPORT]) - self.used, 1), self.left)

    def report_due(self, upcoming: int = 1) -> bool:
        """Whether a snapshot or a stop rule waits for the answer before `upcoming` evaluations."""
        return bool(self.used + min(upcoming, self.left) > self._counts.item(NEXT_REPORT))

    def report(self, answer: Points, upcoming: int = 1) -> None:
        """Offer the answer so far, before spending `upcoming` evaluations."""
        if self.report_due(upcoming):
            self._observe(answer.f, answer.violation, upcoming)

    def result(self, answer: Points, keep_dominated: bool = False) -> Result:
        """End the run with the algorithm's answer, or with the external archive if one is kept."""
        if self._history.violation.size:
            answer = self._history
        choose = distinct_rows if keep_dominated else best_rows
        best = take(answer, choose(answer.f, answer.violation))
        x, f, violation = (column[0] for column in self._closest)
        x = self._problem.as_evaluated(x[None])[0]
        nearest = Infeasible(x, f, float(violation)) if 0 < violation < np.inf else None
        return Result(
            x=self._problem.as_evaluated(best.x),
            f=best.f,
            evaluations=self.used,
            failed=int(self._counts[FAILED]),
            snapshots=self._observer.snapshots(best.f, self.used),
            notes=dict(self.notes)
            | self._caller.notes()
            | ({NO_FEASIBLE_POINT: 1} if nearest else {}),
            least_infeasible=nearest,
            legend=self._problem.legend,
            snapshot_violations={int(n): least for n, least in self._milestones.tolist()},
        )

    @property
    def _values_size(self) -> int:
        return self.n_obj + self.n_constr

    def _spend(self, function: Callable[[Floats], Floats], x: Floats) -> Floats:
        if self.left <= 0:
            raise BudgetExhausted
        self._counts[USED] += 1
        try:
            return function(x)
        except Exception as error:
            raise self._blame(error, x) from error

    def _record(self, x: Floats, values: Floats) -> None:
        """Count these rows, and turn their raw values into those that `evaluate` returns."""
        values *= self._problem.signs
        if not np.isfinite(values).all():
            failed = ~np.isfinite(values).all(axis=1)
            values[failed] = np.inf
            self._counts[FAILED] += np.count_nonzero(failed)
        self._counts[USED] += len(x)
        self._keep(x, values)

    def _keep(self, x: Floats, values: Floats) -> None:
        """Note the latest evaluations in the history, and the closest of them."""
        if self._history.violation.size:
            for kept, new in zip(self._history, self.points(x, values), strict=True):
                kept[self.used - len(x) : self.used] = new
        if self._closest.violation[0] > 0 and len(x):
            violation = self.violation(values)
            if violation[best := violation.argmin()] < self._closest.violation[0]:
                for kept, new in zip(
                    self._closest, self.points(x[best], values[best]), strict=True
                ):
                    kept[:] = new
                counts, least = self._milestones.T
                within = np.clip(counts - (self.used - len(x)), 0, len(x)).astype(int)
                np.minimum(least, np.minimum.accumulate([np.inf, *violation])[within], out=least)

    def _derivative(self, name: str, x: Floats, shape: tuple[int, ...]) -> Floats:
        values = self._spend(partial(self._caller.derivative, name), x)
        if values.shape != (self._values_size, *shape):
            expected = (self._values_size, *shape)
            raise InputError(f"the derivatives must have shape {expected}, not {values.shape}")
        return (values.T * self._problem.signs).T

    def _blame(self, error: Exception, x: Floats | None) -> Exception:
        if x is None:
            return blame(error, self._seed, None)
        # Compiled code keeps no traceback, so its Python source is asked for the line.
        if source := getattr(self._problem.function, "py_func", None):
            twin = copy.copy(self._problem)
            twin.function = source
            try:
                with np.errstate(divide="raise"):
                    twin.raw_values(x.copy())
            except Exception as in_python:
                error = in_python
        return blame(error, self._seed, self._problem.argument(x))

    def _observe(self, f: Floats, violation: Floats, upcoming: int) -> None:
        if self._history.violation.size:
            f, violation = self._history.f[: self.used], self._history.violation[: self.used]
        if self._observer.offer(f, violation, self.used, upcoming, self.left):
            self.end()
        self._counts[NEXT_REPORT] = self._observer.due
