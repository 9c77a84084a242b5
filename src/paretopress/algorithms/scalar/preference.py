"""The course of a method that seeks the point which the user prefers, and not the whole front."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np
from numpy.random import Generator
from pydantic import Field

from paretopress.algorithms.core.budget import Budget
from paretopress.algorithms.parts.starts import spread
from paretopress.algorithms.scalar.anchors import find_anchors, set_units
from paretopress.algorithms.scalar.course import NO_ANCHORS, SolverOptions, run_solver
from paretopress.algorithms.scalar.solver import Solution, Solver, Subproblem
from paretopress.errors import InputError
from paretopress.evaluation.evaluator import BudgetExhausted
from paretopress.evaluation.points import Points
from paretopress.support.arrays import Floats
from paretopress.support.simplex import even_simplex, farthest_points

CUT_SHORT = "the run ended before the search for the preferred point did"
TIE = 1e-8  # the room that a limit leaves an objective which is to stay as it is
_FAR = 1e3  # a limit that never binds
_GUESSES = 10  # for each objective


class PreferenceOptions(SolverOptions):
    starts: int = Field(3, ge=1, le=10_000)
    """From how many of the most promising points each subproblem is solved."""


def check_objectives(name: str, vector: Sequence[float] | None, n_obj: int) -> None:
    if vector is not None and len(vector) != n_obj:
        raise InputError(
            f"{name} must hold {n_obj} values, one for each objective, not {len(vector)}"
        )


class Search:
    """Works in the solver's normalised objectives, in which the ideal point is 0.

    Once the budget is spent, its methods choose among the points that are known.
    """

    def __init__(self, solver: Solver, starts: int) -> None:
        self.solver, self.starts, self.n_obj = solver, starts, solver.budget.n_obj
        self.is_cut_short = False
        self.chosen: list[Solution] = []
        """The finished part of the answer."""
        self.nadir = np.ones(self.n_obj)
        self._between: list[Solution] = []

    def survey(self, normalize: bool) -> None:
        """Find the ends of the front, which set the units, and evaluate points between them."""
        solver, k = self.solver, self.n_obj
        with suppress(BudgetExhausted):
            if find_anchors(solver, self.starts, True, normalize):
                ends = self._find_ends()
                set_units(solver, ends, normalize)
                f = solver.normalised(ends)
                self.nadir = f.max(axis=0)
                anchors = np.array([ends[row].x for row in farthest_points(f, k)])
                # An end itself is often a stationary point, which a descent cannot leave.
                for beta in (np.full(k, 1 / k), *(0.8 * np.eye(k) + 0.2 / k)):
                    self._between.append(solver.evaluate(beta @ anchors))
                for beta in even_simplex(k, _GUESSES * k):
                    if beta.max() < 1:
                        solver.pool.append(solver.evaluate(beta @ anchors))
            else:
                solver.budget.notes[NO_ANCHORS] += 1
        solver.pool += solver.answer + solver.latest[-1:]

    def point(self, values: Sequence[float] | None) -> Floats:
        """From the user's units and signs. By default the ideal point."""
        if values is None:
            return np.zeros(self.n_obj)
        return (np.array(values) * self.solver.budget.signs - self.solver.ideal) / self.solver.scale

    def f(self, solution: Solution) -> Floats:
        return self.solver.normalised([solution])[0]

    def best(self, problem: Subproblem, held: Solution | None = None) -> Solution:
        """Descend from all over the front, since a concave one has a local optimum at each end."""
        promising = self.solver.promising(problem, self.starts, self.solver.pool)
        return self._best_from(problem, [*promising, *self._between], held)

    def refine(self, problem: Subproblem, held: Solution) -> Solution:
        """As `best`, where the limits are so tight that `held` may be all that meets them."""
        return self._if_better(problem, held, self.best(problem, held))

    def near(self, problem: Subproblem, held: Solution) -> Solution:
        """As `refine`, but cheaper, for limits that keep to the surroundings of `held`."""
        starts = [held, *self.solver.ranked(problem, self._between)[:1]]
        return self._if_better(problem, held, self._best_from(problem, starts, held))

    def project(self, origin: Floats, direction: Floats) -> Solution:
        """The Pareto-optimal point with the least achievement function, max (f - origin) / d."""
        direction = direction / direction.max()
        found = self.best(Subproblem(np.zeros(self.n_obj), origin, direction))
        return self.undominated(found)

    def undominated(self, held: Solution) -> Solution:
        """If `held` is a weak optimum, a point that dominates it."""
        problem = Subproblem(np.ones(self.n_obj), self.f(held) + TIE)
        return self._if_better(problem, held, self._best_from(problem, [held], held))

    def _find_ends(self) -> list[Solution]:
        """Pareto-optimal points that span the front. Weights act on its ranges, so these count.

        Past two objectives the individual minima can all share the best value of one objective.
        Minimising the worst of the others shows how bad that one gets.
        """
        solver, sample, ends = self.solver, list(self.solver.pool), list(self.solver.answer)
        solver.pool += ends
        if self.n_obj > 2:
            f = np.array([s.values[: self.n_obj] for s in sample if s.values[0] < np.inf])
            ranges = spread(f, solver.scale)
            solver.scale = ranges * (solver.scale / ranges).max()
            for limits in np.diag(np.full(self.n_obj, _FAR)):
                problem = Subproblem(np.zeros(self.n_obj), limits, np.ones(self.n_obj))
                starts = solver.promising(problem, self.starts, sample)
                ends.append(self._best_from(problem, starts, None))
        return [self.undominated(end) for end in ends]

    def _if_better(self, problem: Subproblem, held: Solution, found: Solution) -> Solution:
        """At a smooth minimum of one objective, passing its limit by ε buys √ε of another."""
        assert problem.limits is not None
        before, after = self.f(held), self.f(found)
        passed = (after - np.maximum(problem.limits - TIE, before)).max(initial=0)
        passed += self.solver.unfair_gain(found.values)
        return found if (before - after) @ problem.weights > 5 * passed**0.5 else held

    def _best_from(
        self, problem: Subproblem, starts: list[Solution], held: Solution | None
    ) -> Solution:
        solver = self.solver
        rivals = solver.ranked(problem, [*filter(None, [held]), *solver.pool, *self._between])
        best = solver.best_admitted(problem, rivals) or held or rivals[0]
        for start in {s.x.tobytes(): s for s in starts if s.values[0] < np.inf}.values():
            solver.answer = [*self.chosen, best]
            try:
                solver.descend(problem, start)
            except BudgetExhausted:
                self.is_cut_short = True
            best = solver.best_admitted(problem, [best, *solver.latest]) or best
        solver.pool.append(best)
        return best


def run_search(
    budget: Budget,
    rng: Generator,
    options: PreferenceOptions,
    method: Callable[[Search], Solution | None],
    normalize: bool = True,
) -> Points:
    """The answer is the point that `method` returns, with any that it has put in `chosen`."""

    def seek(solver: Solver) -> None:
        search = Search(solver, options.starts)
        search.survey(normalize)
        has_values = any(point.values[0] < np.inf for point in solver.pool)
        found = method(search) if has_values else None
        solver.answer = [*search.chosen, *filter(None, [found])]
        if search.is_cut_short:
            budget.notes[CUT_SHORT] = 1

    return run_solver(budget, rng, options, seek)
