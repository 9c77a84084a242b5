"""Scalar subproblems, solved by SciPy's SLSQP within the budget, the box and the constraints."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import qr
from scipy.optimize import minimize

from paretopress.algorithms.core.budget import Budget
from paretopress.algorithms.parts.differences import forward_jacobian
from paretopress.evaluation.evaluator import BudgetExhausted
from paretopress.evaluation.meter import Meter
from paretopress.evaluation.points import Points, is_finite
from paretopress.support.arrays import Floats, Ints

_TOLERANCE = 1e-9  # SLSQP's, where the front spans 1
_MARGIN = 1e-8  # in shares of the box; a result must meet its constraints exactly
_SLACK = 1e-6  # by which a result may pass a subproblem's own limits
_PATIENCE = 30  # trial points without progress, after which SLSQP is going round in circles
_SOLVED = (0, 8)  # 8 means that no step descends: a kink, or the noise of the differences
_PENALTY = 10  # times what a point gains by the equalities' tolerance, so that this never pays
_ROUNDS = 4  # the most runs of SLSQP for one descent along equalities


class Solution(NamedTuple):
    x: Floats
    values: Floats  # objectives, then constraints


class Goals(NamedTuple):
    """A price for each unit by which an objective lies above its goal, and one for below."""

    values: Floats
    above: Floats
    below: Floats

    def costs(self, f: Floats) -> Floats:
        return np.maximum(self.above * (f - self.values), self.below * (self.values - f))


@dataclass(frozen=True)
class Subproblem:
    """Minimise weights · f, subject to f <= limits, in normalised objectives.

    With a `direction`, minimise weights · f + t, subject to f <= limits + t · direction.
    With `goals` in the place of limits, minimise weights · f + the sum of their costs.
    """

    weights: Floats
    limits: Floats | None = None  # inf leaves an objective free
    direction: Floats | None = None
    goals: Goals | None = None


class Solver:
    """Holds one run's normalisation, its starting points and its answer so far."""

    def __init__(self, budget: Budget, meter: Meter, iterations: int) -> None:
        self.budget, self.meter, self.iterations = budget, meter, iterations
        self.ideal, self.scale = np.zeros(budget.n_obj), np.ones(budget.n_obj)
        self.width = budget.upper - budget.lower
        self.pool: list[Solution] = []
        """Points that a subproblem may start from."""
        self.known: list[Solution] = []
        """Those of the pool that are the user's designs."""
        self.answer: list[Solution] = []
        self.latest: list[Solution] = []
        """What the last run of SLSQP visited, even if the budget cut it short."""
        self.prices = np.zeros(budget.n_eq)
        """About the most that an objective gains by a unit of each |h|."""
        self._jacobians: dict[bytes, Floats] = {}

    def normalised(self, solutions: Sequence[Solution]) -> Floats:
        values = np.array([solution.values for solution in solutions])
        return (values[:, : self.budget.n_obj] - self.ideal) / self.scale

    def points(self) -> Points:
        return self.budget.points([s.x for s in self.answer], [s.values for s in self.answer])

    def evaluate(self, x: Floats) -> Solution:
        self._announce(1)
        inside = np.minimum(np.maximum(x, self.budget.lower), self.budget.upper)
        return Solution(inside, self.budget.evaluate(inside))

    def jacobian(self, at: Solution) -> Floats | None:
        """The user's if it is finite, else by differences. Starts recur, so the last are kept."""
        key = at.x.tobytes()
        if key not in self._jacobians:
            if (jacobian := self._differentiate(at)) is None:
                return None
            if len(self._jacobians) >= 64:
                del self._jacobians[next(iter(self._jacobians))]
            self._jacobians[key] = jacobian
        return self._jacobians[key]

    def ranked(self, problem: Subproblem, solutions: Sequence[Solution]) -> list[Solution]:
        """Those with finite values, the most promising first."""
        finite = [solution for solution in solutions if solution.values[0] < np.inf]
        if not finite:
            return []
        merit, excess, violation = self.judge(problem, finite)
        return [finite[i] for i in np.lexsort((merit + 10 * excess, violation))]

    def judge(self, problem: Subproblem, solutions: Sequence[Solution]) -> tuple[Floats, ...]:
        """For each: the subproblem's objective, the excess over its limits, and the violation."""
        f, excess = self.normalised(solutions), np.zeros(len(solutions))
        values = np.array([solution.values for solution in solutions])
        merit = f @ problem.weights
        gain = self.unfair_gain(values)
        if problem.limits is not None and problem.direction is not None:
            merit += ((f - problem.limits) / problem.direction).max(axis=1)
        elif problem.limits is not None:
            excess = np.maximum(f + gain[:, None] - problem.limits, 0).max(axis=1)
        elif problem.goals is not None:
            merit += problem.goals.costs(f).sum(axis=1)
        merit += _PENALTY * gain
        constraints = self.budget.as_inequalities(values)[:, self.budget.n_obj :]
        return merit, excess, np.maximum(constraints, 0).sum(axis=1)

    def unfair_gain(self, values: Floats) -> Floats:
        """About the most that a normalised objective owes to missing the equalities."""
        return np.abs(values[..., values.shape[-1] - self.budget.n_eq :]) @ self.prices

    def best_admitted(self, problem: Subproblem, solutions: Sequence[Solution]) -> Solution | None:
        """The best of those that meet the constraints and the subproblem's limits."""
        merit, excess, violation = self.judge(problem, solutions)
        merit[(excess > _SLACK) | (violation > 0)] = np.inf
        return solutions[int(merit.argmin())] if merit.min() < np.inf else None

    def promising(self, problem: Subproblem, count: int, among: list[Solution]) -> list[Solution]:
        """The best of the user's designs, and as many of the others."""
        known = {id(design) for design in self.known}
        parts = self.known, [other for other in among if id(other) not in known]
        return [start for part in parts for start in self.ranked(problem, part)[:count]]

    def solve(self, problem: Subproblem, guesses: Sequence[Solution] = ()) -> Solution | None:
        """Start from the best of the pool and the guesses; after a failure, from another."""
        ranked = self.ranked(problem, [*self.pool, *guesses])
        if not ranked:
            return None
        others = self.ranked(problem, [guess for guess in guesses if guess is not ranked[0]])
        for start in [ranked[0], *others, *ranked[1:]][:2]:
            solution, converged = self.descend(problem, start)
            if solution is not None and converged:
                break
        else:
            return None
        # An earlier solution can be a stationary point that is no minimum of this subproblem.
        if np.abs(np.diff(self.normalised([start, solution]), axis=0)).max() < 1e-6:
            return self.best_from(problem, others if start is ranked[0] else [], solution)
        return solution

    def best_from(
        self, problem: Subproblem, starts: Sequence[Solution], held: Solution
    ) -> Solution:
        """The best of `held` and of what SLSQP finds from each start."""
        found = [self.descend(problem, start)[0] for start in starts]
        return self.ranked(problem, [held, *filter(None, found)])[0]

    def descend(self, problem: Subproblem, start: Solution) -> tuple[Solution | None, bool]:
        """The best feasible point of a run of SLSQP, and whether that run converged."""
        self.latest = visited = [start]
        for _ in range(_ROUNDS):
            run = _Run(self, problem, visited)
            try:
                converged = run.minimise() in _SOLVED
            except _Stalled:
                converged = True
            except _NoDerivatives:
                self.budget.notes["derivatives not finite"] += 1
                converged = False
                break
            if not run.has_outgrown_its_equalities():
                break
        return self.best_admitted(problem, visited), converged

    def _differentiate(self, at: Solution) -> Floats | None:
        if self.budget.has_jacobian:
            self._announce(1)
            jacobian = self.budget.jacobian(at.x)
            if np.isfinite(jacobian).all():
                return jacobian
        self._announce(2 * at.x.size)
        jacobian = np.empty((at.values.size, at.x.size))
        if forward_jacobian(self.meter, at.x, at.values, jacobian):
            return jacobian
        if self.budget.left == 0:
            raise BudgetExhausted
        return None

    def _announce(self, upcoming: int) -> None:
        if self.budget.report_due(upcoming):
            self.budget.report(self.points(), upcoming)


class _NoDerivatives(Exception):
    """SLSQP stands where the function has no slope to give."""


class _Stalled(Exception):
    """SLSQP gets no further, but would not say so: at a kink, or where the limits conflict."""


class _Run:
    """A subproblem as SLSQP sees it. Its variables z are (x - start) / unit, then t, if any.

    Row 0 of `mix · values + offset + lift · t` is to be minimised. The last rows, one for each of
    `equalities`, must be 0, and those between must be >= 0.
    """

    def __init__(self, solver: Solver, problem: Subproblem, visited: list[Solution]) -> None:
        """It starts from the last of `visited`, and adds to them."""
        self.solver, self.problem, self.visited = solver, problem, visited
        self.start = self.current = self.differentiated = visited[-1]
        self.n = self.start.x.size
        self.key, self.slopes_key = np.zeros(self.n).tobytes(), b""
        self.rows_key, self.record, self.idle = b"", np.inf, 0

    def minimise(self) -> int:
        """SLSQP's status."""
        budget, problem = self.solver.budget, self.problem
        jacobian = self._jacobian() * self.solver.width
        self._set_rows(jacobian)
        # SLSQP's first step is the gradient itself. These units keep that step within the box.
        slopes = np.abs(jacobian[: budget.n_obj] / self.solver.scale[:, None]).max(axis=0)
        width = np.where(self.solver.width > 0, self.solver.width, 1)
        self.unit = width / np.sqrt(np.maximum(slopes, 1))
        z = np.zeros(self.n)
        bounds = np.column_stack([budget.lower - self.start.x, budget.upper - self.start.x])
        bounds /= self.unit[:, None]
        f = self.solver.normalised([self.start])[0]
        if problem.limits is not None and problem.direction is not None:
            z = np.append(z, ((f - problem.limits) / problem.direction).max())
        elif problem.goals is not None:
            z = np.append(z, problem.goals.costs(f))
        bounds = np.vstack([bounds, np.tile([-np.inf, np.inf], (z.size - self.n, 1))])
        split = len(self.mix) - len(self.equalities)
        constraints = [
            {
                "type": kind,
                "fun": lambda z, rows=rows: self._rows(z)[rows],
                "jac": lambda z, rows=rows: self._slopes(z)[rows],
            }
            for kind, rows in (("ineq", slice(1, split)), ("eq", slice(split, None)))
            if len(self.mix[rows])
        ]
        outcome = minimize(
            lambda z: self._rows(z)[0],
            z,
            jac=lambda z: self._slopes(z)[0],
            method="SLSQP",
            bounds=bounds,
            constraints=constraints,
            options={"maxiter": self.solver.iterations, "ftol": _TOLERANCE},
        )
        return int(outcome.status)

    def has_outgrown_its_equalities(self) -> bool:
        """Whether more or fewer are independent at its end than at its start."""
        if not self.solver.budget.n_eq:
            return False
        self.current = self.differentiated
        return len(self._independent(self._jacobian() * self.solver.width)) != len(self.equalities)

    def _independent(self, jacobian: Floats) -> Ints:
        """The rows of equalities that do not follow from others. SLSQP stops at one that does."""
        first = len(jacobian) - self.solver.budget.n_eq
        lengths = np.linalg.norm(jacobian[first:], axis=1)
        # One that the whole box could not mend at this slope has no slope to speak of.
        rows = first + np.flatnonzero(lengths > 1e-6 * np.abs(self.current.values[first:]))
        if rows.size < 2:
            return rows
        r, order = qr(jacobian[rows].T / lengths[rows - first], mode="r", pivoting=True)
        return np.sort(rows[order[: np.count_nonzero(np.abs(np.diag(r)) > 1e-5)]])

    def _set_rows(self, jacobian: Floats) -> None:
        solver, problem, k = self.solver, self.problem, self.solver.budget.n_obj
        first = len(jacobian) - solver.budget.n_eq
        limits = np.full(k, np.inf) if problem.limits is None else problem.limits
        limited = np.flatnonzero(limits < np.inf)
        sizes = np.maximum(np.linalg.norm(jacobian[k:], axis=1), np.abs(self.start.values[k:]))
        sizes = np.concatenate([solver.scale, np.where(sizes > 0, sizes, 1)])
        steepest = (np.linalg.norm(jacobian[:k], axis=1) / solver.scale).max()
        solver.prices = max(steepest, 1) / sizes[first:]
        # SLSQP is content within its own tolerance, which must be the stricter one.
        strict = solver.budget.eq_tolerance / (10 * _TOLERANCE)
        sizes[first:] = np.clip(strict, 1e-5 * sizes[first:], sizes[first:])
        units, self.equalities = np.diag(1 / sizes), self._independent(jacobian)
        own, offset = -units[limited], limits[limited]
        lift = np.zeros((1 + limited.size, 0))
        if problem.direction is not None:
            lift = np.append(1, problem.direction)[:, None]
        elif problem.goals is not None:  # each t bounds both sides of one goal's cost
            goals, slopes = problem.goals, np.append(-problem.goals.above, problem.goals.below)
            own = slopes[:, None] * np.vstack([units[:k], units[:k]])
            offset = -slopes * np.tile(goals.values, 2)
            lift = np.vstack([np.ones(k), np.eye(k), np.eye(k)])
        constraints = np.vstack([-units[k:first], units[self.equalities]])
        margins = np.append(np.full(first - k, -_MARGIN), np.zeros(len(self.equalities)))
        self.mix = np.vstack([problem.weights @ units[:k], own, constraints])
        self.offset = np.concatenate([[0], offset, margins]) - self.mix[:, :k] @ solver.ideal
        self.lift = np.vstack([lift, np.zeros((len(constraints), lift.shape[1]))])

    def _rows(self, z: Floats) -> Floats:
        if z.tobytes() != self.rows_key:
            self._go_to(z)
            self.rows_key = z.tobytes()
            if self.current.values[0] < np.inf:
                self.rows = self.mix @ self.current.values + self.offset
                if self.lift.size:
                    self.rows += self.lift @ z[self.n :]
            else:  # a steep rise sends the line search back
                self.rows = np.append(1e30, np.zeros(len(self.mix) - 1))
            self._watch_progress(*self.rows[: len(self.rows) - len(self.equalities)].tolist())
        return self.rows

    def _watch_progress(self, cost: float, *margins: float) -> None:
        merit = cost - 1e3 * min((0.0, *margins))
        if self.solver.budget.n_eq:
            merit += _PENALTY * float(self.solver.unfair_gain(self.current.values))
        self.idle = 0 if merit < self.record - 10 * _TOLERANCE else self.idle + 1
        self.record = min(self.record, merit)
        if self.idle > _PATIENCE:
            raise _Stalled

    def _slopes(self, z: Floats) -> Floats:
        self._go_to(z)
        if self.slopes_key != self.key:
            self.slopes, self.slopes_key = np.empty((len(self.mix), z.size)), self.key
            self.slopes[:, self.n :] = self.lift
            self.slopes[:, : self.n] = self.mix @ self._jacobian() * self.unit
        return self.slopes

    def _jacobian(self) -> Floats:
        if (
            self.current.values[0] == np.inf
            or (found := self.solver.jacobian(self.current)) is None
        ):
            raise _NoDerivatives
        self.differentiated = self.current
        return found

    def _go_to(self, z: Floats) -> None:
        key = z[: self.n].tobytes()
        if key != self.key:
            if not is_finite(z):
                raise _NoDerivatives
            self.key = key
            self.current = self.solver.evaluate(self.start.x + z[: self.n] * self.unit)
            if self.current.values[0] < np.inf:
                self.visited.append(self.current)
