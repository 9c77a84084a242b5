"""The ways in which mocDE makes an offspring. It starts as the elite; a move sets some genes."""

import math
from typing import NamedTuple

from numpy.random import Generator

from paretopress.algorithms.compact.model import from_box, mutant_gene, sample, to_box
from paretopress.algorithms.compact.state import (
    CROSSED,
    DIFFERENCE,
    ELITE,
    EXCHANGE,
    FINE,
    FIRST_FINE_STEP,
    FIRST_JOINT_STEP,
    FLATNESS,
    FRESH,
    JOINT,
    LEAP,
    MOVE,
    MUTANT,
    OFFSPRING,
    TOLD,
    Settings,
    State,
    archived,
)
from paretopress.evaluation.points import Points, copy
from paretopress.support.arrays import Floats
from paretopress.support.compiled import apart, step
from paretopress.support.sampling import below, skip
from paretopress.variables import permutation
from paretopress.variables.space import Space, clip

_LEAST_DONORS = 4
_LONGEST_DIFFERENCE = 1.5
_EXCHANGED_SHARE = 0.2
_GROWTH, _DECAY = 1.5, 0.84  # a step keeps its length where three moves in ten succeed
_LEAST_FINE_STEP, _LEAST_JOINT_STEP = 1e-6, 1e-4
# Flatness rises by so much with a tie and else falls by 1, so it climbs past one tie in five.
_TIE, _PLATEAU = 4, 60
_FURTHER_LEAPS = 2  # genes on average, beyond the first


class Box(NamedTuple):
    lower: Floats
    upper: Floats


@step
def sample_whole(state: State, box: Box, rng: Generator) -> None:
    state.counts[CROSSED], state.counts[MOVE] = 0, MUTANT
    for k in range(state.crossed.size):
        _set_gene(state, box, k, sample(state.model, k, rng))


@step
def breed(state: State, box: Box, settings: Settings, rng: Generator) -> None:
    donors, count = archived(state, settings)
    move = LEAP if is_on_plateau(state, settings) else _choose_move(settings, count, rng)
    state.counts[CROSSED], state.counts[MOVE] = 0, move
    if move == MUTANT:
        _cross_with_mutant(state, box, settings, rng)
    elif move == FINE:
        k = below(state.crossed.size, rng)
        _nudge(state, box, k, state.fine_steps[k] * rng.standard_normal())
    elif move == JOINT:
        for k in range(state.crossed.size):
            _nudge(state, box, k, state.joint_step[0] * rng.standard_normal())
    elif move == FRESH:
        k = below(state.crossed.size, rng)
        _set_gene(state, box, k, sample(state.model, k, rng))
    elif move == LEAP:
        _leap(state, box, rng)
    elif move == DIFFERENCE:
        _add_difference(state, box, donors, count, rng)
    else:
        _exchange_genes(state, box, donors, count, rng)


@apart
def reorder(state: State, space: Space, settings: Settings, rng: Generator) -> None:
    """Where a move has touched a permutation, let that kind's own operators take its place."""
    donors, count = archived(state, settings)
    for row in range(len(space.orders)):
        first, end = space.orders[row, 0], space.orders[row, 1]
        order, touched = state.pair.x[OFFSPRING, first:end], -1
        for k in state.crossed[: state.counts[CROSSED]]:
            touched = k if first <= k < end else touched
        copy(state.pair.x[ELITE, first:end], order)
        if state.counts[TOLD] < settings.warm_up:
            permutation.shuffle(order, rng)
        elif touched >= 0 and state.counts[MOVE] == EXCHANGE:
            permutation.inherit(order, donors.x[below(count, rng), first:end], space.work, rng)
        elif touched >= 0:
            permutation.mutate(order, below(order.size, rng), rng)


@step
def is_on_plateau(state: State, settings: Settings) -> bool:
    """There a tie counts as a loss, so the steps and the model shrink, and more ties follow."""
    return settings.plateaus and state.counts[FLATNESS] >= _PLATEAU


@step
def note_tie(state: State, is_tie: bool) -> None:
    flatness = state.counts[FLATNESS] + (_TIE if is_tie else -1)
    state.counts[FLATNESS] = min(max(flatness, 0), 2 * _PLATEAU)


@step
def adapt_step(state: State, won: bool) -> None:
    """Lengthen the step that was just used if it won. One that has dwindled starts afresh."""
    factor = _GROWTH if won else _DECAY
    if state.counts[MOVE] == FINE:
        length = min(state.fine_steps[state.crossed[0]] * factor, 1.0)
        length = length if length >= _LEAST_FINE_STEP else FIRST_FINE_STEP
        state.fine_steps[state.crossed[0]] = length
    elif state.counts[MOVE] == JOINT:
        length = min(state.joint_step[0] * factor, 0.5)
        state.joint_step[0] = length if length >= _LEAST_JOINT_STEP else FIRST_JOINT_STEP


@step
def _choose_move(settings: Settings, donors: int, rng: Generator) -> int:
    u = rng.random() if max(settings.shares) > 0 else 1.0
    for move, share in enumerate(settings.shares):
        if u < share:
            return move if move < DIFFERENCE or donors >= _LEAST_DONORS else MUTANT
        u -= share
    return MUTANT


@step
def _cross_with_mutant(state: State, box: Box, settings: Settings, rng: Generator) -> None:
    """Algorithm 10's move. Only the genes that cross over are sampled."""
    n_var, gene_hazard = state.crossed.size, settings.gene_hazard
    reach = 10 ** (-settings.decades * rng.random()) if settings.decades else 1.0
    forced = below(n_var, rng) if settings.forced_gene else n_var
    chosen = skip(gene_hazard, rng)
    while min(chosen, forced) < n_var:
        k = min(chosen, forced)
        elite = state.genes[ELITE, k]
        gene = mutant_gene(state.model, k, elite, settings.strategy, settings.F, reach, rng)
        _set_gene(state, box, k, gene)
        if k == forced:
            forced = n_var
        if k == chosen:
            chosen += 1 + skip(gene_hazard, rng)


@step
def _add_difference(state: State, box: Box, donors: Points, count: int, rng: Generator) -> None:
    """Move all genes along the line through two archived points, which follows linked genes."""
    a = _near_donor(state, donors, count, -1, rng)
    b = _near_donor(state, donors, count, a, rng)
    length = _LONGEST_DIFFERENCE * rng.random()
    for k in range(state.crossed.size):
        if donors.x[a, k] != donors.x[b, k]:
            difference = 2 * (donors.x[a, k] - donors.x[b, k]) / (box.upper[k] - box.lower[k])
            _nudge(state, box, k, length * difference)


@step
def _exchange_genes(state: State, box: Box, donors: Points, count: int, rng: Generator) -> None:
    """Take some genes from an archived point, so that a gain at one end reaches the other."""
    donor, forced = below(count, rng), below(state.crossed.size, rng)
    for k in range(state.crossed.size):
        if rng.random() < _EXCHANGED_SHARE or k == forced:
            _set_gene(state, box, k, from_box(donors.x[donor, k], box.lower[k], box.upper[k]))
            state.pair.x[OFFSPRING, k] = donors.x[donor, k]  # free of rounding


@step
def _leap(state: State, box: Box, rng: Generator) -> None:
    """Draw some genes anywhere in the other half of their range."""
    n_var = state.crossed.size
    forced = below(n_var, rng)
    for k in range(n_var):
        if rng.random() * n_var < _FURTHER_LEAPS or k == forced:
            _set_gene(state, box, k, -math.copysign(rng.random(), state.genes[ELITE, k]))


@step
def _near_donor(state: State, donors: Points, count: int, barred: int, rng: Generator) -> int:
    """Of two random rows other than `barred`, the one whose objectives are nearer the elite's."""
    nearest, least = -1, math.inf
    for _ in range(2):
        j = below(count, rng) if barred < 0 else (barred + 1 + below(count - 1, rng)) % count
        distance = 0.0
        for k in range(donors.f.shape[1]):
            distance += ((donors.f[j, k] - state.pair.f[ELITE, k]) * state.spread.scale[k]) ** 2
        if nearest < 0 or distance < least:
            nearest, least = j, distance
    return nearest


@step
def _nudge(state: State, box: Box, k: int, change: float) -> None:
    """A bound reflects the gene. Clipping would gather linked genes in a corner of the box."""
    gene = state.genes[ELITE, k] + change
    gene = gene if abs(gene) <= 1 else clip(math.copysign(2.0, gene) - gene, -1.0, 1.0)
    _set_gene(state, box, k, gene)


@step
def _set_gene(state: State, box: Box, k: int, gene: float) -> None:
    state.genes[OFFSPRING, k] = gene
    state.pair.x[OFFSPRING, k] = to_box(gene, box.lower[k], box.upper[k])
    state.crossed[state.counts[CROSSED]] = k
    state.counts[CROSSED] += 1
