"""The shared steps as kernels that Python can call. `paretopress.operators` checks their input."""

from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from paretopress.algorithms.core.points import Points, blank_points
from paretopress.algorithms.parts.breeding import Parents, tournament
from paretopress.algorithms.parts.operators import (
    below,
    draw_next,
    hazard,
    mutate_polynomially,
    repair,
)
from paretopress.algorithms.parts.ranking import new_ranking, rank
from paretopress.algorithms.parts.sbx import simulated_binary
from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import allocating, kernel


class _Box(NamedTuple):
    """All that the steps of variation ask of a meter."""

    lower: Floats
    upper: Floats
    kinds: Ints


@allocating
def _as_meter(lower: Floats, upper: Floats) -> Any:
    return _Box(lower, upper, np.zeros(0, np.int64))


@kernel
def rank_rows(f: Floats, violation: Floats, wanted: int) -> tuple[Ints, Floats]:
    """Each row's front; and its crowding, in the fronts that hold the best `wanted`."""
    ranking = new_ranking(len(f), True, 0)
    rank(Points(f, f, violation), len(f), wanted, ranking)
    return ranking.front, ranking.crowding


@kernel
def hold_tournaments(merit: Floats, count: int, rng: Generator) -> Ints:
    parents, unused = Parents(np.arange(merit.size), merit, False), blank_points(0, 0, 0)
    winners = np.empty(count, np.int64)
    for i in range(count):
        winners[i] = tournament(unused, parents, 2 * i, rng)
    return winners


@kernel
def cross_pairs(
    x: Floats, lower: Floats, upper: Floats, rate: float, eta: float, rng: Generator
) -> None:
    box = _as_meter(lower, upper)
    for first in range(0, len(x), 2):
        if rng.random() < rate:
            simulated_binary(box, x, first, first + 1, eta, False, rng)


@kernel
def mutate_rows(
    x: Floats, lower: Floats, upper: Floats, rate: float, eta: float, rng: Generator
) -> None:
    box, gene_hazard = _as_meter(lower, upper), hazard(rate)
    for i in range(len(x)):
        mutate_polynomially(box, x, i, gene_hazard, eta, rng)


@kernel
def differential_trials(
    x: Floats, lower: Floats, upper: Floats, F: float, CR: float, rng: Generator
) -> Floats:
    box, trials, others = _as_meter(lower, upper), x.copy(), np.arange(len(x) - 1)
    donors = np.empty(3, np.int64)
    for i in range(len(x)):
        for drawn in range(3):
            other = draw_next(others, drawn, others.size, rng)
            donors[drawn] = other + (other >= i)
        forced = below(x.shape[1], rng)
        for k in range(x.shape[1]):
            if rng.random() < CR or k == forced:
                trials[i, k] = x[donors[0], k] + F * (x[donors[1], k] - x[donors[2], k])
        repair(box, trials[i], x[i], False, rng)
    return trials
