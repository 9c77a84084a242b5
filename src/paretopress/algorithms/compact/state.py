"""All that mocDE keeps between two evaluations. Only arrays change, so it is easy to save."""

import math
from typing import NamedTuple

import numpy as np

from paretopress.algorithms.compact.chebyshev_archive import ChebyshevArchive, new_archive
from paretopress.algorithms.compact.model import Model, new_model
from paretopress.algorithms.compact.spread_archive import SpreadArchive, new_spread_archive
from paretopress.evaluation.points import Points, blank_points, take
from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import allocating, step

ELITE, OFFSPRING = 0, 1
# Places in `State.counts`: evaluations, θ, the genes in `crossed`, and the offspring's move.
TOLD, AGE, CROSSED, MOVE = range(4)
FLATNESS = 4  # a fifth count, kept only under the option `plateaus`
FINE, JOINT, FRESH, DIFFERENCE, EXCHANGE, MUTANT, LEAP = range(7)
FIRST_FINE_STEP, FIRST_JOINT_STEP = 0.2, 0.05


class Settings(NamedTuple):
    population: int
    F: float
    gene_hazard: float  # of crossing over from the mutant
    eta: int
    strategy: int
    tolerance: float
    spread: bool
    warm_up: int
    forced_gene: bool
    decades: float
    redraw: float
    plateaus: bool
    shares: tuple[float, ...]  # of the moves before MUTANT, which takes the rest


class State(NamedTuple):
    model: Model
    pair: Points  # the elite and its offspring, which are equal between steps
    genes: Floats  # the same two, in [-1, 1]
    crossed: Ints  # the genes in which they may differ
    fine_steps: Floats  # one for each gene, if fine moves are made
    joint_step: Floats  # one number
    counts: Ints
    slots: ChebyshevArchive  # one of the two archives has no rows
    spread: SpreadArchive


@allocating
def new_state(n_var: int, weights: Floats, settings: Settings) -> State:
    n_obj = weights.shape[1]
    return State(
        new_model(n_var),
        blank_points(2, n_var, n_obj),
        np.zeros((2, n_var)),
        np.zeros(n_var, np.int64),
        np.full(n_var if settings.shares[FINE] > 0 else 0, FIRST_FINE_STEP),
        np.full(1, FIRST_JOINT_STEP),
        np.zeros(FLATNESS + settings.plateaus, np.int64),
        new_archive(weights, n_var),
        new_spread_archive(settings.population if settings.spread else 0, n_var, n_obj),
    )


@step
def archived(state: State, settings: Settings) -> tuple[Points, int]:
    """The archive's points, and how many of their rows are in use.

    Only steps may call this: a kernel would release arrays that a step has not counted.
    """
    if settings.spread:
        return state.spread.points, state.spread.size[0]
    violation = state.slots.points.violation
    return state.slots.points, violation.size if violation[0] < math.inf else 0


def answer(state: State) -> Points:
    """The archive, for Python."""
    if len(state.slots.weights):
        return state.slots.points
    return take(state.spread.points, slice(state.spread.size[0]))
