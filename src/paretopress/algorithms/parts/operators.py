"""Variation operators that several algorithms share. Each works in place on rows of an array."""

import math

import numpy as np

from paretopress.algorithms.core.meter import Meter, evaluate_rows
from paretopress.algorithms.core.points import Points
from paretopress.algorithms.parts.dice import Dice, generator, uniform
from paretopress.problems.variables import CHOICE, REAL
from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import step
from paretopress.support.instructions import trailing_zeros

BITS = 52  # of one uniform draw


@step
def below(count: int, rng: Dice) -> int:
    """A uniform integer in [0, count)."""
    return int(uniform(rng) * count)


@step
def draw_next(order: Ints, drawn: int, count: int, rng: Dice) -> int:
    """One step of a shuffle of order[:count], whose first `drawn` places are settled."""
    other = drawn + below(count - drawn, rng)
    order[drawn], order[other] = order[other], order[drawn]
    return order[drawn]


@step
def hazard(probability: float) -> float:
    """Prepare a probability for each gene for use in `skip`."""
    return math.inf if probability >= 1 else -math.log1p(-probability)


@step
def skip(gene_hazard: float, rng: Dice) -> int:
    """The genes passed over before the next chosen one: one draw instead of one for each gene."""
    if gene_hazard == math.inf:
        return 0
    return int(min(generator(rng).standard_exponential() / gene_hazard, 1e15))


@step
def clip(value: float, lower: float, upper: float) -> float:
    return min(max(value, lower), upper)


@step
def kind_of(meter: Meter, k: int) -> int:
    return meter.kinds[k] if meter.kinds.size else REAL


@step
def populate(meter: Meter, points: Points, rows: int, rng: Dice) -> None:
    """Draw the first `rows` uniformly in the box, and evaluate them as far as the budget goes."""
    for i in range(rows):
        for k in range(meter.lower.size):
            width = meter.upper[k] - meter.lower[k]
            is_real = kind_of(meter, k) == REAL
            drawn = uniform(rng) * width if is_real else below(int(width) + 1, rng)
            points.x[i, k] = meter.lower[k] + drawn
    evaluate_rows(meter, points, 0, rows)


@step
def repair(meter: Meter, child: Floats, parent: Floats, redraw: bool, rng: Dice) -> None:
    """Put each gene that is out of bounds on the bound, or anywhere between it and the parent."""
    for first in range(0, child.size, BITS):
        genes, lower, upper = child[first : first + BITS], meter.lower[first:], meter.upper[first:]
        outside = 0
        for k in range(genes.size):
            outside |= ((genes[k] < lower[k]) | (genes[k] > upper[k])) << k
        while outside:
            k = trailing_zeros(outside)
            bound = clip(genes[k], lower[k], upper[k])
            genes[k] = bound + (uniform(rng) * (parent[first + k] - bound) if redraw else 0.0)
            outside &= outside - 1


@step
def cross_binomially(mutant: Floats, parent: Floats, child: Floats, rate: float, rng: Dice) -> None:
    """DE's crossover: each gene is the mutant's with probability `rate`, and one for certain."""
    forced = below(child.size, rng)
    for first in range(0, child.size, BITS):
        genes, new, old = child[first : first + BITS], mutant[first:], parent[first:]
        taken = 0  # a loop that stores nothing keeps the generator in registers
        for k in range(genes.size):
            taken |= (uniform(rng) < rate) << k
        for k in range(genes.size):
            either, other = new[k], old[k]
            genes[k] = either if taken >> k & 1 else other
    child[forced] = mutant[forced]


@step
def _power(base: float, exponent: float) -> float:
    whole = int(exponent)
    if whole != exponent:
        return base**exponent
    result = 1.0  # repeated squaring is several times as fast as pow
    while whole:
        if whole & 1:
            result *= base
        base *= base
        whole >>= 1
    return result


@step
def mutate_polynomially(
    meter: Meter, x: Floats, i: int, gene_hazard: float, eta: float, rng: Dice
) -> None:
    """Deb's bounded polynomial mutation of row `i`."""
    k = skip(gene_hazard, rng)
    while k < x.shape[1]:
        lower, upper = meter.lower[k], meter.upper[k]
        if upper > lower:
            u = uniform(rng)
            room = abs(x[i, k] - (lower if u < 0.5 else upper)) / (upper - lower)
            tail = 1 - abs(2 * u - 1)
            size = 1 - (tail + (1 - tail) * _power(1 - room, eta + 1)) ** (1 / (eta + 1))
            move = math.copysign(size, u - 0.5) * (upper - lower)
            x[i, k] = _mutated(meter, k, x[i, k], move, rng)
        k += 1 + skip(gene_hazard, rng)


@step
def _mutated(meter: Meter, k: int, value: float, move: float, rng: Dice) -> float:
    """An integer moves by at least 1, so a bit flips. A choice takes any other option."""
    lower, upper, kind = meter.lower[k], meter.upper[k], kind_of(meter, k)
    if kind == CHOICE:
        return (np.rint(value) + 1 + below(int(upper), rng)) % (upper + 1)
    if kind != REAL:
        value, move = np.rint(value), math.copysign(max(abs(move), 1.0), move)
        move = -move if value == (upper if move > 0 else lower) else move
    return clip(value + move, lower, upper)


@step
def mutate_normally(
    meter: Meter, x: Floats, i: int, gene_hazard: float, divisor: float, rng: Dice
) -> None:
    """Gaussian mutation of row `i`, with σ = range / `divisor`, clipped to the box."""
    k = skip(gene_hazard, rng)
    while k < x.shape[1]:
        move = generator(rng).standard_normal() * (meter.upper[k] - meter.lower[k]) / divisor
        x[i, k] = _mutated(meter, k, x[i, k], move, rng)
        k += 1 + skip(gene_hazard, rng)
