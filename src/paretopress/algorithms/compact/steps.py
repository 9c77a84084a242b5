"""One turn of mocDE's loop, cut in two at the evaluation: `propose`, then `absorb`."""

import math

from numpy.random import Generator

from paretopress.algorithms.compact.chebyshev_archive import offer
from paretopress.algorithms.compact.model import from_box, shift_model
from paretopress.algorithms.compact.moves import (
    Box,
    adapt_step,
    breed,
    is_on_plateau,
    note_tie,
    sample_whole,
)
from paretopress.algorithms.compact.spread_archive import SpreadArchive, admit, worth
from paretopress.algorithms.compact.state import (
    AGE,
    CROSSED,
    ELITE,
    OFFSPRING,
    TOLD,
    Settings,
    State,
    archived,
)
from paretopress.evaluation.points import BETTER, EQUAL, INCOMPARABLE, compare, copy_point
from paretopress.support.compiled import step
from paretopress.support.sampling import below

_TOURNAMENT = 20
_TRIES = 20  # a box may leave no room for anything but clones


@step
def propose(state: State, box: Box, settings: Settings, rng: Generator) -> None:
    """Write the next vector to the offspring's row."""
    if state.counts[TOLD] < settings.warm_up:
        sample_whole(state, box, rng)
        return
    if settings.redraw and rng.random() < settings.redraw:
        _redraw_elite(state, box, settings, rng)
    for _ in range(_TRIES):
        breed(state, box, settings, rng)
        if not settings.forced_gene or _differs(state):
            return
        _settle(state, ELITE, OFFSPRING)


@step
def adopt(state: State, box: Box) -> None:
    """Another vector was evaluated in the offspring's place, so any gene may have changed."""
    first = state.crossed[0]  # a fine move finds its gene there
    for k in range(state.crossed.size):
        state.crossed[k] = k
        state.genes[OFFSPRING, k] = from_box(state.pair.x[OFFSPRING, k], box.lower[k], box.upper[k])
    state.crossed[0], state.crossed[first] = first, 0
    state.counts[CROSSED] = state.crossed.size


@step
def absorb(state: State, settings: Settings) -> None:
    """Let the evaluated offspring meet the elite, and learn from the outcome."""
    won = _compete(state, settings)
    winner, loser = (OFFSPRING, ELITE) if won else (ELITE, OFFSPRING)
    if state.counts[TOLD] > 0:  # the first vector had no rival
        for i in range(state.counts[CROSSED]):
            k = state.crossed[i]
            gained, lost = state.genes[winner, k], state.genes[loser, k]
            shift_model(state.model, k, gained, lost, settings.population)
    adapt_step(state, won)
    _settle(state, winner, loser)
    state.counts[AGE] = 0 if won else state.counts[AGE] + 1
    state.counts[TOLD] += 1


@step
def _redraw_elite(state: State, box: Box, settings: Settings, rng: Generator) -> None:
    """Go on from an archived point: if the archive measures worth, one from a thin stretch."""
    points, count = archived(state, settings)
    if count == 0:
        return
    chosen = below(count, rng)
    # A plateau's archive is so small that the tournament would only ever choose its ends.
    if settings.spread and not (is_on_plateau(state, settings) and rng.random() < 0.5):
        chosen = _tournament(state.spread, chosen, rng)
    for row in (ELITE, OFFSPRING):
        copy_point(points, chosen, state.pair, row)
    for k in range(state.crossed.size):
        gene = from_box(points.x[chosen, k], box.lower[k], box.upper[k])
        state.genes[ELITE, k] = state.genes[OFFSPRING, k] = gene
    state.counts[AGE] = 0


@step
def _tournament(archive: SpreadArchive, chosen: int, rng: Generator) -> int:
    most = worth(archive, chosen)
    for _ in range(_TOURNAMENT - 1):
        rival = below(archive.size[0], rng)
        value = worth(archive, rival)
        if value > most:
            chosen, most = rival, value
    return chosen


@step
def _differs(state: State) -> bool:
    for k in state.crossed[: state.counts[CROSSED]]:
        if state.pair.x[OFFSPRING, k] != state.pair.x[ELITE, k]:
            return True
    return False


@step
def _compete(state: State, settings: Settings) -> bool:
    pair = state.pair
    outcome = compare(pair, OFFSPRING, pair, ELITE, settings.tolerance)
    if settings.plateaus:
        note_tie(state, outcome == EQUAL and pair.violation[ELITE] < math.inf)
    expired = state.counts[AGE] >= settings.eta
    # A failed elite yields to anything, or a run that starts in a failing region stays there.
    wins = outcome == BETTER or expired or pair.violation[ELITE] == math.inf
    if wins or outcome == INCOMPARABLE:
        if settings.spread:
            wins |= admit(state.spread, pair, OFFSPRING)
        else:
            wins |= offer(state.slots, pair, OFFSPRING)
    return wins


@step
def _settle(state: State, winner: int, loser: int) -> None:
    """Let the winner stand in both rows."""
    pair, genes = state.pair, state.genes
    for i in range(state.counts[CROSSED]):
        k = state.crossed[i]
        genes[loser, k], pair.x[loser, k] = genes[winner, k], pair.x[winner, k]
    for k in range(pair.f.shape[1]):
        pair.f[loser, k] = pair.f[winner, k]
    pair.violation[loser] = pair.violation[winner]
