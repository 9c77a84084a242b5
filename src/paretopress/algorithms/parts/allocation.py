"""MOEA/D-DRA's allocation of effort: subproblems that gained lately breed more often."""

import math

from numpy.random import Generator

from paretopress.algorithms.parts.subproblems import Subproblems, scalar_value
from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import step
from paretopress.support.sampling import below

_DEPTH = 10
_GAIN = 0.001


@step
def pick_by_utility(order: Ints, utility: Floats, n_obj: int, rng: Generator) -> int:
    """Move a fifth of the subproblems to the head of `order`, and return their number.

    The first `n_obj` always breed; tournaments choose the others.
    """
    turns = min(max(order.size // 5, n_obj + 1), order.size)
    for turn in range(n_obj, turns):
        best = turn + below(order.size - turn, rng)
        for _ in range(_DEPTH - 1):
            rival = turn + below(order.size - turn, rng)
            if utility[order[rival]] > utility[order[best]]:
                best = rival
        order[turn], order[best] = order[best], order[turn]
    return turns


@step
def update_utilities(utility: Floats, saved: Floats, subproblems: Subproblems) -> None:
    """Rate each subproblem by its relative gain since `saved`, which is then renewed."""
    f = subproblems.points.f
    for j in range(utility.size):
        before = scalar_value(subproblems, j, saved, j, math.inf)
        gain = (before - scalar_value(subproblems, j, f, j, math.inf)) / before
        if gain > _GAIN or not math.isfinite(gain):
            utility[j] = 1.0
        else:
            utility[j] *= 0.95 + 0.05 * gain / _GAIN
        for k in range(f.shape[1]):
            saved[j, k] = f[j, k]
