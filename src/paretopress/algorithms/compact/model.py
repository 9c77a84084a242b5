"""What the real-valued compact algorithms share: a population kept as one truncated normal
distribution for each gene, on [-1, 1] (section 4.1 of the mocDE thesis), and DE's mutations."""

import math
from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.random import Generator

from paretopress.support.arrays import Floats
from paretopress.support.compiled import allocating, step
from paretopress.variables.space import clip

Strategy = Literal[
    "rand/1", "best/1", "cur-to-best/1", "best/2", "rand/2", "rand-to-best/1", "rand-to-best/2"
]
STRATEGIES: tuple[str, ...] = get_args(Strategy)
RAND_1, BEST_1, CUR_TO_BEST_1, BEST_2, RAND_2, RAND_TO_BEST_1, RAND_TO_BEST_2 = range(7)
INITIAL_DEVIATION = 10.0  # α: so wide that the first samples are nearly uniform
FOREVER = np.iinfo(np.int64).max  # the η of a persistent elite


class Model(NamedTuple):
    mean: Floats
    deviation: Floats


@allocating
def new_model(n_var: int) -> Model:
    return Model(np.zeros(n_var), np.full(n_var, INITIAL_DEVIATION))


@step
def sample(model: Model, k: int, rng: Generator) -> float:
    """Gene `k` from equation 4.1. Rejection gives the same law as inverting it, far faster."""
    mean, deviation = model.mean[k], model.deviation[k]
    if deviation < 1e-8:
        return mean
    while deviation < 1:
        value = mean + deviation * rng.standard_normal()
        if abs(value) <= 1:
            return value
    while True:
        value = 2 * rng.random() - 1
        fall, u = 0.5 * ((value - mean) / deviation) ** 2, rng.random()
        if u < 1 - fall or u < math.exp(-fall):  # the first test is a cheap bound of the second
            return value


@step
def mutant_gene(
    model: Model, k: int, elite: float, strategy: int, F: float, reach: float, rng: Generator
) -> float:
    """Gene `k` of DE's mutant, or of the point at the share `reach` of the way to it.

    The elite is both the current and the best vector.
    """
    if strategy == BEST_1 or strategy == CUR_TO_BEST_1 or strategy == BEST_2:  # noqa: SIM109
        value = elite
    elif strategy >= RAND_TO_BEST_1 and F == 1:
        value = elite  # x_t + F (elite - x_t) does not depend on x_t
    else:
        value = sample(model, k, rng)
        if strategy >= RAND_TO_BEST_1:
            value += F * (elite - value)
    twice = strategy in (BEST_2, RAND_2, RAND_TO_BEST_2)
    for _ in range(1 + twice):
        value += F * (sample(model, k, rng) - sample(model, k, rng))
    return clip(value if reach == 1 else elite + reach * (value - elite), -1.0, 1.0)


@step
def shift_model(model: Model, k: int, winner: float, loser: float, population: int) -> None:
    """Equations 4.6 and 4.11 for gene `k`: the winner takes the loser's place."""
    before = model.mean[k]
    after = clip(before + (winner - loser) / population, -1.0, 1.0)
    variance = model.deviation[k] ** 2 + before**2 - after**2 + (winner**2 - loser**2) / population
    model.mean[k], model.deviation[k] = after, math.sqrt(abs(variance))


@step
def to_box(gene: float, lower: float, upper: float) -> float:
    return min(lower + (upper - lower) / 2 * (gene + 1), upper)


@step
def from_box(x: float, lower: float, upper: float) -> float:
    return 2 * ((x - lower) / (upper - lower)) - 1 if upper > lower else 0.0
