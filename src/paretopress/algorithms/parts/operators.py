"""Variation operators that several algorithms share. Each works in place on rows of an array."""

import math

import numpy as np

from paretopress.algorithms.core.meter import Meter, evaluate_rows
from paretopress.algorithms.core.points import Points
from paretopress.algorithms.parts.dice import Dice, generator, uniform
from paretopress.problems.variables import CHOICE, REAL
from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import step
from paretopress.support.instructions import LANES, scratch, trailing_zeros, whole_lanes
from paretopress.support.uncompiled import lanes

_BITS = 52  # of one uniform draw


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
    for first in range(0, child.size, _BITS):
        genes, lower, upper = child[first : first + _BITS], meter.lower[first:], meter.upper[first:]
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
    for first in range(0, child.size, _BITS):
        genes, new, old = child[first : first + _BITS], mutant[first:], parent[first:]
        taken = 0  # a loop that stores nothing keeps the generator in registers
        for k in range(genes.size):
            taken |= (uniform(rng) < rate) << k
        for k in range(genes.size):
            either, other = new[k], old[k]
            genes[k] = either if taken >> k & 1 else other
    child[forced] = mutant[forced]


@step
def simulated_binary(
    meter: Meter, x: Floats, a: int, b: int, eta: float, single: bool, rng: Dice
) -> None:
    """Cross rows `a` and `b` by Deb's bounded SBX, each gene with probability 1/2.

    With `single`, the spread is drawn in single precision, whose powers cost far less.
    """
    for first in range(0, x.shape[1], _BITS):
        # The bits of one draw choose among many genes, with no branch to mispredict.
        chosen = below(1 << min(_BITS, x.shape[1] - first), rng)
        for k in range(first, min(first + _BITS, meter.kinds.size)):
            if meter.kinds[k] == CHOICE and chosen >> (k - first) & 1:
                chosen ^= 1 << (k - first)
                if uniform(rng) < 0.5:  # nothing lies between two options
                    x[a, k], x[b, k] = x[b, k], x[a, k]
        _cross_genes(meter, x[a], x[b], first, chosen, eta, single, rng)


@step
def _cross_genes(
    meter: Meter, a: Floats, b: Floats, first: int, chosen: int, eta: float, single: bool, rng: Dice
) -> None:
    """The genes are gathered first, so that their roots are taken in vector steps.

    Each has two places in a row: for the child below its parents, and for the one above.
    """
    genes, draws, gaps, spreads = scratch(0), scratch(0.0), scratch(0.0), scratch(0.0)
    count = 0
    while chosen:
        k = np.uint64(first + trailing_zeros(chosen))
        low, high = min(a[k], b[k]), max(a[k], b[k])
        genes[count] = k
        draws[count] = draws[count + 1] = 2 * uniform(rng)
        gaps[count] = gaps[count + 1] = high - low
        spreads[count], spreads[count + 1] = low - meter.lower[k], meter.upper[k] - high
        count += 2 * (high - low > 1e-14)
        chosen &= chosen - 1
    _draw_spreads(spreads, gaps, draws, count, eta, single)
    for place in range(0, count, 2):
        k = np.uint64(genes[place])
        both, gap = a[k] + b[k], gaps[place]
        down = max(0.5 * (both - spreads[place] * gap), meter.lower[k])
        up = min(0.5 * (both + spreads[place + 1] * gap), meter.upper[k])
        swaps = draws[place] >= 1
        a[k], b[k] = up if swaps else down, down if swaps else up


@step
def _draw_spreads(
    rooms: Floats, gaps: Floats, draws: Floats, count: int, eta: float, single: bool
) -> None:
    """Replace each room between a parent and its bound by a spread that stays within it."""
    padded, shares = whole_lanes(count), scratch(0.0)
    for j in range(count, count + LANES):
        rooms[j] = gaps[j] = draws[j] = 1.0
    for j in lanes(padded):
        # Below the floor the power is lost beside 2 anyway, and would be slow to underflow.
        rooms[j] = max(gaps[j] / (gaps[j] + 2 * rooms[j]), 1e-18)
    _powers(rooms, padded, eta + 1, shares)
    for j in lanes(padded):
        # Twice the share of SBX's distribution that lies inside the bound is 2 - shares[j].
        u = (draws[j] - 1 if draws[j] >= 1 else draws[j]) * (2 - shares[j])
        rooms[j] = min(u, 1.0) / min(2 - u, 1.0)
    if eta == 15:
        for j in lanes(padded):
            rooms[j] = np.sqrt(np.sqrt(np.sqrt(np.sqrt(rooms[j]))))
    else:
        for j in range(count):
            rooms[j] = _root(rooms[j], eta, single)


@step
def _root(base: float, eta: float, single: bool) -> float:
    if eta == 15:  # the usual index, whose 16th root is far cheaper than pow
        return math.sqrt(math.sqrt(math.sqrt(math.sqrt(base))))
    if single:
        return float(np.float32(base) ** np.float32(1 / (eta + 1)))
    return base ** (1 / (eta + 1))


@step
def _powers(bases: Floats, count: int, exponent: float, powers: Floats) -> None:
    """As `_power`, of the first `count` bases, which are lost."""
    whole = int(exponent)
    if whole != exponent:
        for j in range(count):
            powers[j] = bases[j] ** exponent
        return
    for j in lanes(count):
        powers[j] = 1.0
    while whole:
        for j in lanes(count):
            powers[j] *= bases[j] if whole & 1 else 1.0
            bases[j] *= bases[j]
        whole >>= 1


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
def vary_every_gene(
    meter: Meter, x: Floats, a: int, b: int, crosses: bool, eta: float, rng: Dice
) -> None:
    """SBX of rows `a` and `b`, or polynomial mutation of both, blind to the box and its size."""
    for k in range(x.shape[1]):
        if crosses:
            middle = (x[a, k] + x[b, k]) / 2
            u = 2 * uniform(rng)
            half = _root(min(u, 1.0) / min(2 - u, 1.0), eta, False) * (x[a, k] - x[b, k]) / 2
            x[a, k], x[b, k] = middle + half, middle - half
        for row in (a, b):
            if not crosses:
                u = 2 * uniform(rng) - 1
                x[row, k] += math.copysign(1 - (1 - abs(u)) ** (1 / (eta + 1)), u)
            x[row, k] = clip(x[row, k], meter.lower[k], meter.upper[k])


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
