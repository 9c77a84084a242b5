"""The course of a scalarising method: starts, anchors, then one subproblem for each point."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.random import Generator
from pydantic import Field

from paretopress.algorithms.core.budget import Budget
from paretopress.algorithms.scalar.anchors import find_anchors, set_units
from paretopress.algorithms.scalar.course import NO_ANCHORS, SolverOptions, run_solver
from paretopress.algorithms.scalar.solver import Solution, Solver, Subproblem
from paretopress.errors import InputError
from paretopress.evaluation.evaluator import BudgetExhausted
from paretopress.evaluation.points import Points, best_rows
from paretopress.support.arrays import Floats
from paretopress.support.simplex import even_simplex, farthest_points


class ScalarOptions(SolverOptions):
    points: int = Field(20, ge=2, le=100_000)
    """The number of subproblems, individual minima included; so the most points returned."""
    normalize: bool = True
    """Scale each objective by its range over the individual minima."""
    break_ties: bool = True
    """Where an objective has many minima, take one that no other dominates."""
    warm_start: bool = True
    """Let a subproblem start from earlier solutions, or from a point between them."""
    keep_dominated: bool = False
    """Return every distinct, feasible solution of a subproblem, even one that another dominates."""

    def check(self, n_var: int, n_obj: int, n_constr: int) -> None:
        super().check(n_var, n_obj, n_constr)
        if self.points < n_obj:
            raise InputError(f"points must be at least {n_obj}, one for each objective's minimum")


THESIS: dict[str, Any] = {
    "start": "origin",
    "starts": 1,
    "normalize": False,
    "break_ties": False,
    "warm_start": False,
    "keep_dominated": True,
}


class Sweep:
    """What a method works with once the anchors are known."""

    def __init__(self, solver: Solver, options: ScalarOptions) -> None:
        self.solver, self.options = solver, options
        self.anchors = list(solver.answer)
        self.payoff = solver.normalised(self.anchors)
        """Φ, transposed: one row for each individual minimum."""
        self.tie_break = np.full(len(self.anchors), 1e-4 if options.break_ties else 0.0)
        """Weights that steer a subproblem off weak optima."""
        if options.warm_start:
            solver.pool += self.anchors

    def inner_weights(self) -> Floats:
        """Even points of the simplex, but for its corners, which the anchors stand for."""
        weights = even_simplex(len(self.anchors), self.options.points)
        return weights[weights.max(axis=1) < 1]

    def between_anchors(self, beta: Floats) -> Floats:
        return beta @ [anchor.x for anchor in self.anchors]

    def solve(
        self, problem: Subproblem, guess: Floats, may_be_empty: bool = False
    ) -> Solution | None:
        """A subproblem's solution. If none comes where one was due, the budget's notes say so."""
        solver, warm = self.solver, self.options.warm_start
        found = solver.solve(problem, [solver.evaluate(guess)] if warm else [])
        if found is None and not may_be_empty:
            solver.budget.notes["subproblems without a solution"] += 1
        if found is not None and warm:
            solver.pool.append(found)
        return found

    def add(self, problem: Subproblem, guess: Floats) -> None:
        """Solve, and keep the solution unless it repeats one to within the solver's accuracy."""
        found = self.solve(problem, guess)
        if found is not None and self.options.break_ties:
            found = self._use_up_slack(problem, found)
        if found is not None and self.distance(found) > 1e-6:
            self.solver.answer.append(found)

    def distance(self, solution: Solution) -> float:
        """To the nearest point of the answer, in normalised objectives."""
        f = self.solver.normalised([solution, *self.solver.answer])
        return float(np.linalg.norm(f[1:] - f[0], axis=1).min(initial=np.inf))

    def _use_up_slack(self, problem: Subproblem, found: Solution) -> Solution:
        """A solution that leaves a limit slack may be a weak optimum. Seek one that is better."""
        if problem.limits is None:
            return found
        f = self.solver.normalised([found])[0]
        room = problem.limits - f
        if problem.direction is not None:
            room -= (room / problem.direction).min() * problem.direction
        if room[room < np.inf].max() < 1e-4:
            return found
        return self.solver.best_from(Subproblem(np.ones(f.size), f + 1e-8), [found], found)


def run_sweep(
    budget: Budget,
    rng: Generator,
    options: ScalarOptions,
    method: Callable[[Sweep], None],
    anchors: Floats | None = None,
) -> Points:
    """Run `method` until it or the budget ends, and return the points found."""

    def sweep(solver: Solver) -> None:
        with suppress(BudgetExhausted):
            if _set_anchors(solver, options, anchors):
                method(Sweep(solver, options))
                return
            budget.notes[NO_ANCHORS] += 1
        if not budget.left:
            budget.cut_short()
        _fill_from_known(solver, options.points)
        solver.answer = solver.answer or solver.pool[: options.points]

    return run_solver(budget, rng, options, sweep)


def _fill_from_known(solver: Solver, points: int) -> None:
    """A run that ends early gives the room that is left to the best of the user's designs."""
    known = solver.budget.points([s.x for s in solver.known], [s.values for s in solver.known])
    best = [solver.known[row] for row in best_rows(known.f, known.violation)]
    if best:
        both = solver.answer + best
        rows = farthest_points(solver.normalised(both), points, max(len(solver.answer), 1))
        solver.answer = [both[row] for row in rows]


def _set_anchors(solver: Solver, options: ScalarOptions, given: Floats | None) -> bool:
    if given is None:
        return find_anchors(solver, options.starts, options.break_ties, options.normalize)
    for x in given:
        solver.answer.append(solver.evaluate(x))
    if any(anchor.values[0] == np.inf for anchor in solver.answer):
        return False
    set_units(solver, solver.answer, options.normalize)
    return True
