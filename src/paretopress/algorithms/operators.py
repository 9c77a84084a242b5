"""Variation operators that several algorithms share. Each works in place on rows of an array."""

import math

from numpy.random import Generator

from paretopress.algorithms.meter import Meter, evaluate
from paretopress.algorithms.points import Points
from paretopress.arrays import Floats, Ints
from paretopress.compiled import step


@step
def below(count: int, rng: Generator) -> int:
    """A uniform integer in [0, count)."""
    return int(rng.random() * count)


@step
def draw_next(order: Ints, drawn: int, count: int, rng: Generator) -> int:
    """One step of a shuffle of order[:count], whose first `drawn` places are settled."""
    other = drawn + below(count - drawn, rng)
    order[drawn], order[other] = order[other], order[drawn]
    return order[drawn]


@step
def hazard(probability: float) -> float:
    """Prepare a probability for each gene for use in `skip`."""
    return math.inf if probability >= 1 else -math.log1p(-probability)


@step
def skip(gene_hazard: float, rng: Generator) -> int:
    """The genes passed over before the next chosen one: one draw instead of one for each gene."""
    if gene_hazard == math.inf:
        return 0
    return int(min(rng.standard_exponential() / gene_hazard, 1e15))


@step
def clip(value: float, lower: float, upper: float) -> float:
    return min(max(value, lower), upper)


@step
def populate(meter: Meter, points: Points, rows: int, rng: Generator) -> None:
    """Draw the first `rows` uniformly in the box, and evaluate them as far as the budget goes."""
    for i in range(rows):
        for k in range(meter.lower.size):
            points.x[i, k] = meter.lower[k] + rng.random() * (meter.upper[k] - meter.lower[k])
        evaluate(meter, points, i)


@step
def simulated_binary(meter: Meter, x: Floats, a: int, b: int, eta: float, rng: Generator) -> None:
    """Cross rows `a` and `b` by Deb's bounded SBX, each gene with probability 1/2."""
    for k in range(x.shape[1]):
        # One draw serves three choices: whether to cross, whether to swap, and how far to spread.
        draw = 4 * rng.random()
        low, high = min(x[a, k], x[b, k]), max(x[a, k], x[b, k])
        gap = high - low
        if draw >= 2 or gap <= 1e-14:
            continue
        swap = int(draw)
        u = draw - swap
        down = _reach(1 + 2 * (low - meter.lower[k]) / gap, eta)
        up = _reach(1 + 2 * (meter.upper[k] - high) / gap, eta)
        spread_down = _spread(u * down, eta)
        spread_up = spread_down if up == down else _spread(u * up, eta)
        first = max(0.5 * (low + high - spread_down * gap), meter.lower[k])
        second = min(0.5 * (low + high + spread_up * gap), meter.upper[k])
        x[a, k], x[b, k] = (second, first) if swap else (first, second)


@step
def _reach(beta: float, eta: float) -> float:
    """Twice the share of SBX's distribution that lies inside a bound."""
    return 2 - 1 / _power(beta, eta + 1)


@step
def _spread(u: float, eta: float) -> float:
    return (u if u <= 1 else 1 / (2 - u)) ** (1 / (eta + 1))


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
    meter: Meter, x: Floats, i: int, gene_hazard: float, eta: float, rng: Generator
) -> None:
    """Deb's bounded polynomial mutation of row `i`."""
    k = skip(gene_hazard, rng)
    while k < x.shape[1]:
        lower, upper = meter.lower[k], meter.upper[k]
        if upper > lower:
            u = rng.random()
            downwards = u <= 0.5
            room = (x[i, k] - lower if downwards else upper - x[i, k]) / (upper - lower)
            tail = 2 * min(u, 1 - u)
            size = 1 - (tail + (1 - tail) * _power(1 - room, eta + 1)) ** (1 / (eta + 1))
            move = (-size if downwards else size) * (upper - lower)
            x[i, k] = clip(x[i, k] + move, lower, upper)
        k += 1 + skip(gene_hazard, rng)


@step
def mutate_normally(
    meter: Meter, x: Floats, i: int, gene_hazard: float, divisor: float, rng: Generator
) -> None:
    """Gaussian mutation of row `i`, with σ = range / `divisor`, clipped to the box."""
    k = skip(gene_hazard, rng)
    while k < x.shape[1]:
        lower, upper = meter.lower[k], meter.upper[k]
        x[i, k] = clip(x[i, k] + rng.standard_normal() * (upper - lower) / divisor, lower, upper)
        k += 1 + skip(gene_hazard, rng)
