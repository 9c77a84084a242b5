"""NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002), with SBX and polynomial mutation."""

from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.random import Generator
from pydantic import Field

from paretopress.algorithms.core.budget import Budget
from paretopress.algorithms.core.meter import Meter, evaluate, left, new_points, report
from paretopress.algorithms.core.options import BaseOptions, EvolutionaryOptions, Probability
from paretopress.algorithms.core.points import BETTER, WORSE, Points, compare, copy_point, take
from paretopress.algorithms.parts.operators import (
    draw_next,
    hazard,
    mutate_polynomially,
    populate,
    simulated_binary,
    vary_every_gene,
)
from paretopress.algorithms.parts.ranking import Ranking, new_ranking, rank
from paretopress.errors import InputError
from paretopress.support.about import About
from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import kernel, step

ABOUT = About(
    "NSGA-II",
    "Deb, Pratap, Agarwal and Meyarivan (2002), A Fast and Elitist Multiobjective Genetic "
    "Algorithm: NSGA-II",
    revision=1,
)


class OperatorOptions(BaseOptions):
    crossover_rate: Probability = 0.9
    """The probability that a pair of parents is crossed."""
    eta_crossover: float = Field(15, ge=0, le=1e6)
    """SBX's distribution index."""
    mutation_rate: Probability | None = None
    """The probability that a gene mutates; by default 1 / n."""
    eta_mutation: float = Field(20, ge=0, le=1e6)
    """The polynomial mutation's distribution index."""
    operators: Literal["deb", "seshadri"] = "deb"
    """Deb's, or those of Seshadri's MATLAB program, which crosses or else mutates all genes."""

    def check(self, n_var: int, n_obj: int, n_constr: int) -> None:
        super().check(n_var, n_obj, n_constr)
        if self.operators == "seshadri" and self.mutation_rate is not None:
            raise InputError('the operators "seshadri" mutate every gene; remove mutation_rate')


class Options(OperatorOptions, EvolutionaryOptions):
    skip_clones: bool = True
    """Spend no evaluation on a child that equals its parent."""
    extremes: Literal["both", "lowest"] = "both"
    """The ends of each objective that always survive: both (the paper) or the lowest (its code)."""
    ties: Literal["ordered", "random"] = "ordered"
    """How crowding sorts points with equal values: by their other objectives, or by lot."""


VARIANTS: dict[str, dict[str, Any]] = {
    "standard": {},
    "thesis": {
        "eta_crossover": 5,
        "eta_mutation": 5,
        "mutation_rate": 0.01,
        "skip_clones": False,
        "extremes": "lowest",
        "ties": "random",
    },
}


class Variation(NamedTuple):
    crossover_rate: float
    eta_crossover: float
    mutation_rate: float
    eta_mutation: float
    skip_clones: bool
    either_or: bool


def variation(options: OperatorOptions, n_var: int, skip_clones: bool = False) -> Variation:
    rate = 1 / n_var if options.mutation_rate is None else options.mutation_rate
    etas = float(options.eta_crossover), float(options.eta_mutation)
    # Where clones are all that the operators can make, skipping them would never end.
    skips, either_or = skip_clones and rate > 0, options.operators == "seshadri"
    return Variation(options.crossover_rate, etas[0], rate, etas[1], skips, either_or)


def search(budget: Budget, rng: Generator, options: Options) -> Points:
    settings = variation(options, budget.n_var, options.skip_clones)
    crowding = options.extremes == "both", budget.n_obj * (options.ties == "random")
    points = budget.run(_evolve, options.population, settings, *crowding, rng)
    return take(points, slice(options.population))


@kernel
def _evolve(
    meter: Meter, size: int, settings: Variation, both_extremes: bool, lots: int, rng: Generator
) -> Points:
    # Parents fill the first `size` rows and children follow; a pair may need one row more.
    points, survivors = new_points(meter, 2 * size + 1), new_points(meter, 2 * size + 1)
    ranking = new_ranking(2 * size, both_extremes, lots)
    crowding, entrants = np.zeros(size), np.arange(size)
    populate(meter, points, size, rng)
    rows = size
    while True:
        for k in range(lots):
            for row in range(rows):
                ranking.lots[k, row] = rng.random()
        _select(points, rows, survivors, crowding, ranking)
        points, survivors = survivors, points
        report(meter, points, size, size)
        if left(meter) == 0:
            return points
        rows = size + min(size, left(meter))
        _breed(meter, points, rows, crowding, entrants, settings, rng)
        for child in range(size, rows):
            evaluate(meter, points, child)


@step
def _select(points: Points, rows: int, kept: Points, crowding: Floats, ranking: Ranking) -> None:
    rank(points, rows, crowding.size, ranking)
    for i in range(crowding.size):
        copy_point(points, ranking.order[i], kept, i)
        crowding[i] = ranking.crowding[ranking.order[i]]


@step
def _breed(
    meter: Meter,
    points: Points,
    rows: int,
    crowding: Floats,
    entrants: Ints,
    settings: Variation,
    rng: Generator,
) -> None:
    child, entered, clones = crowding.size, 0, 0
    while child < rows:
        mother = _tournament(points, crowding, entrants, entered, rng)
        father = _tournament(points, crowding, entrants, entered + 2, rng)
        entered += 4
        mate(meter, points, mother, father, child, settings, rng)
        born = child
        for offset, parent in enumerate((mother, father)):
            if (
                settings.skip_clones
                and clones < 10 * rows
                and _same(points.x, born + offset, parent)
            ):
                clones += 1
                continue
            if child != born + offset:
                copy_point(points, born + offset, points, child)
            child += 1


@step
def mate(
    meter: Meter,
    points: Points,
    mother: int,
    father: int,
    child: int,
    settings: Variation,
    rng: Generator,
) -> None:
    """Write two children, not yet evaluated, to rows `child` and `child + 1`."""
    copy_point(points, mother, points, child)
    copy_point(points, father, points, child + 1)
    crosses = rng.random() < settings.crossover_rate
    if settings.either_or:
        eta = settings.eta_crossover if crosses else settings.eta_mutation
        vary_every_gene(meter, points.x, child, child + 1, crosses, eta, rng)
        return
    if crosses:
        simulated_binary(meter, points.x, child, child + 1, settings.eta_crossover, rng)
    gene_hazard = hazard(settings.mutation_rate)
    for row in range(child, child + 2):
        mutate_polynomially(meter, points.x, row, gene_hazard, settings.eta_mutation, rng)


@step
def _tournament(
    points: Points, crowding: Floats, entrants: Ints, entered: int, rng: Generator
) -> int:
    """Entrants come from running shuffles, so that each parent competes equally often."""
    size = entrants.size
    a = draw_next(entrants, entered % size, size, rng)
    b = draw_next(entrants, (entered + 1) % size, size, rng)
    outcome = compare(points, a, points, b, 0.0)
    if outcome == BETTER:
        return a
    return b if outcome == WORSE or crowding[b] > crowding[a] else a


@step
def _same(x: Floats, a: int, b: int) -> bool:
    k = 0
    while k < x.shape[1] and x[a, k] == x[b, k]:
        k += 1
    return k == x.shape[1]
