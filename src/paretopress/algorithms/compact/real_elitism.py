"""The loop of rcGA and cDE (Algorithms 7 and 8), which differ only in how they breed."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from paretopress.algorithms.compact.elitism import CHALLENGER, ELITE, assess, challenge
from paretopress.algorithms.compact.model import (
    from_box,
    mutant_gene,
    new_model,
    sample,
    shift_model,
    to_box,
)
from paretopress.evaluation.meter import MOVED, Meter, left, new_points
from paretopress.evaluation.points import Points, copy_point
from paretopress.support.arrays import Floats
from paretopress.support.compiled import kernel, step


class Mutation(NamedTuple):
    strategy: int
    F: float
    mutant_share: float


@kernel
def evolve(
    meter: Meter, population: int, eta: int, mutation: Mutation | None, rng: Generator
) -> Points:
    """Without a `mutation`, the challenger is a plain sample of the model."""
    n_var = meter.space.lower.size
    model, points, genes = new_model(n_var), new_points(meter, 3), np.zeros((3, n_var))
    for k in range(n_var):
        genes[ELITE, k] = sample(model, k, rng)
    _assess_genes(meter, points, genes, ELITE)
    age = 0  # θ
    while left(meter) > 0:
        for k in range(n_var):
            gene = genes[ELITE, k]
            if mutation is None:
                gene = sample(model, k, rng)
            elif rng.random() < mutation.mutant_share:
                gene = mutant_gene(model, k, gene, mutation.strategy, mutation.F, 1.0, rng)
            genes[CHALLENGER, k] = gene
        _assess_genes(meter, points, genes, CHALLENGER)
        winner, loser = challenge(points, age >= eta)
        for k in range(n_var):
            shift_model(model, k, genes[winner, k], genes[loser, k], population)
            genes[ELITE, k] = genes[winner, k]
        copy_point(points, winner, points, ELITE)
        age = age + 1 if winner == ELITE else 0
    return points


@step
def _assess_genes(meter: Meter, points: Points, genes: Floats, row: int) -> None:
    for k in range(meter.space.lower.size):
        points.x[row, k] = to_box(genes[row, k], meter.space.lower[k], meter.space.upper[k])
    assess(meter, points, row)
    for k in range(meter.space.lower.size if meter.flags[MOVED] else 0):
        genes[row, k] = from_box(points.x[row, k], meter.space.lower[k], meter.space.upper[k])
