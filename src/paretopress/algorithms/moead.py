"""MOEA/D with Chebyshev subproblems.

One loop serves MOEA/D-DE (Li and Zhang, 2009), its form with dynamic resource allocation (Zhang,
Liu and Li, 2009) and the course's algorithm; the options choose among their parts.
"""

import math
from functools import lru_cache
from typing import Any, Literal, NamedTuple, get_args

import numpy as np
from numpy.random import Generator
from pydantic import Field, field_validator

from paretopress.algorithms.allocation import pick_by_utility, update_utilities
from paretopress.algorithms.budget import Budget
from paretopress.algorithms.meter import Meter, evaluate, left, new_points, report
from paretopress.algorithms.operators import (
    below,
    clip,
    draw_next,
    hazard,
    mutate_normally,
    mutate_polynomially,
    populate,
    simulated_binary,
)
from paretopress.algorithms.options import EvolutionaryOptions, Probability, Weights
from paretopress.algorithms.points import Points, copy_point, take
from paretopress.algorithms.weights import chebyshev, check_weights, lower_ideal, weight_vectors
from paretopress.arrays import Floats, Ints
from paretopress.compiled import kernel, step
from paretopress.errors import InputError

Operator = Literal["current/1", "rand/1", "sbx"]
CURRENT_1, RAND_1, SBX = range(3)
CHILD = 0


class Options(EvolutionaryOptions):
    weights: Weights = "lattice"
    """The subproblems: a lattice, the mocDE thesis's sequence, or one row for each."""
    hidden_subproblems: bool = False
    """Solve 3 (two objectives) or 6 times `population` subproblems, and return only the first."""
    neighbourhood: int | float = Field(20, gt=0)
    """The size of a neighbourhood: a count, or (below 1) a share of the subproblems."""
    local_mating: Probability = 0.9
    """The probability that a child's parents and rivals are neighbours, not anyone."""
    replacements: int | float | None = Field(2, gt=0)
    """The most solutions that a child replaces: a count, a share of a neighbourhood, or all."""
    replace_ties: bool = False
    """Replace a solution that is as good as the child, too."""
    allocation: Literal["in_turn", "shuffled", "utility"] = "shuffled"
    """Which subproblems breed: all in turn, all in random order, or the fifth that gains most."""
    operator: Operator = "current/1"
    """DE from the subproblem's own solution, DE from a random mate, or SBX."""
    F: float = Field(0.5, gt=0)
    """The scale of DE's difference."""
    CR: Probability = 1.0
    """The probability that a gene comes from DE's mutant. One gene always does."""
    repair: Literal["clip", "redraw"] = "redraw"
    """A gene out of bounds goes to the bound, or anywhere between it and the parent."""
    mutation: Literal["polynomial", "gaussian"] = "polynomial"
    """The mutation that follows."""
    mutation_rate: Probability | None = None
    """The probability that a gene mutates; by default 1 / n."""
    eta: float = Field(20, ge=0, le=1e6)
    """The distribution index of SBX and of the polynomial mutation."""
    SIG: float = Field(20, gt=0)
    """The Gaussian mutation's σ is a variable's range divided by this."""
    constraints: Literal["feasibility", "penalty", "epsilon"] = "feasibility"
    """Less violation wins; or violation is added to the value; or a shrinking level is forgiven."""
    penalty: float = Field(10, gt=0)
    """The weight of the violation under `penalty`."""
    epsilon_until: float = Field(0.5, gt=0, le=1)
    """The share of the budget by which the ε level has fallen to zero."""

    @field_validator("neighbourhood", "replacements")
    @classmethod
    def _count_or_share(cls, size: float | None) -> float | None:
        if size is not None and size > 1 and size != int(size):
            raise ValueError(f"should be a whole number, or a share below 1, but is {size}")
        return size

    def check(self, n_var: int, n_obj: int, n_constr: int) -> None:
        check_weights(self.weights, n_obj)
        if (self.population if isinstance(self.weights, str) else len(self.weights)) < 3:
            raise InputError("moead needs a population of at least 3")


VARIANTS: dict[str, dict[str, Any]] = {
    "standard": {},
    "thesis": {
        "weights": "thesis",
        "hidden_subproblems": True,
        "neighbourhood": 100,
        "replacements": 0.1,
        "allocation": "utility",
    },
    "course": {
        "neighbourhood": 0.2,
        "local_mating": 1,
        "replacements": None,
        "replace_ties": True,
        "allocation": "in_turn",
        "operator": "rand/1",
        "CR": 0.5,
        "repair": "clip",
        "mutation": "gaussian",
    },
}


class Breeding(NamedTuple):
    operator: int
    F: float
    CR: float
    redraw: bool
    gaussian: bool
    mutation_rate: float
    eta: float
    SIG: float


class Selection(NamedTuple):
    reported: int
    local_mating: float
    replacements: int
    replace_ties: bool
    shuffled: bool
    by_utility: bool
    penalty: float  # 0 unless violation is penalised
    epsilon_until: float  # 0 unless an ε level is used


class Subproblems(NamedTuple):
    points: Points
    weights: Floats
    ideal: Floats
    values: Floats  # of each subproblem's solution; they stay valid until the ideal point moves


def search(budget: Budget, rng: Generator, options: Options) -> Points:
    count, size = options.population, options.neighbourhood
    if options.hidden_subproblems:
        # The thesis's program had 300 subproblems and 100 neighbours, or 600 and 150.
        count *= 3 if budget.n_obj <= 2 else 6
        size = size if budget.n_obj <= 2 else 1.5 * size
    weights = weight_vectors(options.weights, budget.n_obj, count)
    size = min(max(_count(size, len(weights)), 3), len(weights))
    selection = Selection(
        min(options.population, len(weights)) if options.hidden_subproblems else len(weights),
        float(options.local_mating),
        len(weights) if options.replacements is None else _count(options.replacements, size),
        options.replace_ties,
        options.allocation == "shuffled",
        options.allocation == "utility",
        float(options.penalty if options.constraints == "penalty" else 0),
        float(options.epsilon_until if options.constraints == "epsilon" else 0),
    )
    breeding = Breeding(
        get_args(Operator).index(options.operator),
        options.F,
        options.CR,
        options.repair == "redraw",
        options.mutation == "gaussian",
        1 / budget.n_var if options.mutation_rate is None else options.mutation_rate,
        float(options.eta),
        float(options.SIG),
    )
    neighbours = _nearest(weights.tobytes(), budget.n_obj, size).copy()
    points = budget.run(_evolve, weights, neighbours, breeding, selection, rng)
    return take(points, slice(selection.reported))


def _count(count_or_share: float, whole: int) -> int:
    return max(1, round(count_or_share * whole if count_or_share < 1 else count_or_share))


@lru_cache(maxsize=8)
def _nearest(weights: bytes, n_obj: int, size: int) -> Ints:
    vectors = np.frombuffer(weights).reshape(-1, n_obj)
    distances = (((vectors - vector) ** 2).sum(axis=1) for vector in vectors)
    return np.array([np.argsort(row, kind="stable")[:size].copy() for row in distances])


@kernel
def _evolve(
    meter: Meter,
    weights: Floats,
    neighbours: Ints,
    breeding: Breeding,
    selection: Selection,
    rng: Generator,
) -> Points:
    size, budget = len(weights), left(meter)
    points, brood = new_points(meter, size), new_points(meter, 2)
    subproblems = Subproblems(points, weights, np.full(meter.n_obj, np.inf), np.zeros(size))
    populate(meter, points, size, rng)
    for i in range(size):
        lower_ideal(subproblems.ideal, points.f, i)
    _revalue(subproblems)
    first_level = _typical_violation(points)
    order, everyone = np.arange(size), np.arange(size)
    utility, saved = np.ones(size), points.f.copy()
    generation = 0
    while left(meter) > 0:
        turns = pick_by_utility(order, utility, meter.n_obj, rng) if selection.by_utility else size
        for turn in range(turns):
            report(meter, points, selection.reported, 1)
            if left(meter) == 0:
                break
            i = draw_next(order, turn, size, rng) if selection.shuffled else order[turn]
            pool = neighbours[i] if rng.random() < selection.local_mating else everyone
            _breed(meter, points, i, pool, brood, breeding, rng)
            evaluate(meter, brood, CHILD)
            if lower_ideal(subproblems.ideal, brood.f, CHILD):
                _revalue(subproblems)
            level = _level(first_level, 1 - left(meter) / budget, selection.epsilon_until)
            _replace(subproblems, brood, pool, level, selection, rng)
        generation += 1
        if selection.by_utility and generation % 50 == 0:
            update_utilities(utility, saved, points.f, weights, subproblems.ideal)
    return points


@step
def _breed(
    meter: Meter,
    points: Points,
    i: int,
    pool: Ints,
    brood: Points,
    breeding: Breeding,
    rng: Generator,
) -> None:
    x, child = points.x, brood.x[CHILD]
    a, b = draw_next(pool, 0, pool.size, rng), draw_next(pool, 1, pool.size, rng)
    if breeding.operator == SBX:
        copy_point(points, a, brood, 0)
        copy_point(points, b, brood, 1)
        simulated_binary(meter, brood.x, 0, 1, breeding.eta, rng)
    else:
        base = draw_next(pool, 2, pool.size, rng) if breeding.operator == RAND_1 else i
        for k in range(child.size):
            child[k] = x[base, k] + breeding.F * (x[a, k] - x[b, k])
        if breeding.CR < 1:
            forced = below(child.size, rng)
            for k in range(child.size):
                child[k] = child[k] if (rng.random() < breeding.CR) | (k == forced) else x[i, k]
        for k in range(child.size):
            bound = clip(child[k], meter.lower[k], meter.upper[k])
            if bound != child[k]:
                child[k] = bound + (rng.random() * (x[i, k] - bound) if breeding.redraw else 0.0)
    gene_hazard = hazard(breeding.mutation_rate)
    if breeding.gaussian:
        mutate_normally(meter, brood.x, CHILD, gene_hazard, breeding.SIG, rng)
    else:
        mutate_polynomially(meter, brood.x, CHILD, gene_hazard, breeding.eta, rng)


@step
def _replace(
    subproblems: Subproblems,
    brood: Points,
    pool: Ints,
    level: float,
    selection: Selection,
    rng: Generator,
) -> None:
    """The child replaces a random choice, up to the limit, of the solutions that it beats."""
    points, weights, ideal, values = subproblems
    violation, beaten = brood.violation[CHILD], 0
    if violation == math.inf:
        return
    for place in range(pool.size):
        j = pool[place]
        new, old = chebyshev(weights, j, brood.f, CHILD, ideal), values[j]
        if selection.penalty:
            new += selection.penalty * violation
            old += selection.penalty * points.violation[j]
        elif max(violation, level) != max(points.violation[j], level):
            new, old = violation, points.violation[j]
        if new < old or (selection.replace_ties and new == old):
            pool[place], pool[beaten] = pool[beaten], j
            beaten += 1
    for place in range(min(beaten, selection.replacements)):
        j = draw_next(pool, place, beaten, rng) if beaten > selection.replacements else pool[place]
        copy_point(brood, CHILD, points, j)
        values[j] = chebyshev(weights, j, brood.f, CHILD, ideal)


@step
def _revalue(subproblems: Subproblems) -> None:
    points, weights, ideal, values = subproblems
    for j in range(values.size):
        failed = points.violation[j] == math.inf
        values[j] = math.inf if failed else chebyshev(weights, j, points.f, j, ideal)


@step
def _typical_violation(points: Points) -> float:
    """The first ε level: the mean violation of the first population's evaluated points."""
    total, count = 0.0, 0
    for violation in points.violation:
        if violation < math.inf:
            total, count = total + violation, count + 1
    return total / max(count, 1)


@step
def _level(first: float, spent: float, until: float) -> float:
    """The violation that is forgiven when the share `spent` of the budget is gone."""
    return first * (1 - spent / until) ** 4 if spent < until else 0.0
