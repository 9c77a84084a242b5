"""Linear models of the equalities, and the least move that meets one. Variables span 1 here."""

import numpy as np

from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import allocating, kernel, step
from paretopress.support.linear import dot, solve
from paretopress.variables.space import CHOICE, INTEGER, REAL

# A box has the rows LOWER, UPPER and WIDTH, which is 1 where the bounds are equal.
LOWER, UPPER, WIDTH = range(3)
# A model is one matrix. Row 0 holds a vector, then a spare 0. Each further row holds the slopes of
# an equality there, then its value.
_LEAST_ROOM = 0.01
_ROUNDS_OF_CLIPPING = 12


@kernel
def nearest_models(known: Floats, x: Floats, box: Floats, kinds: Ints) -> Floats:
    """For each row of `x`, a copy of the model whose vector is nearest."""
    rows = np.zeros(len(x), np.int64)
    for i in range(len(x)):
        least = np.inf
        for j in range(len(known)):
            distance = 0.0
            for k in range(kinds.size):
                gap = (x[i, k] - known[j, 0, k]) / box[WIDTH, k]
                distance += 1.0 * (gap != 0) if kinds[k] == CHOICE else gap * gap
            if distance < least:
                rows[i], least = j, distance
    return known[rows]


@kernel
def project(
    models: Floats, x: Floats, box: Floats, kinds: Ints, orders: Ints, tolerance: float
) -> None:
    """Move each row to where its model meets the equalities, as far as the box allows.

    Real variables move first. What they leave falls to the integers, in each row's own order.
    """
    residual = np.empty(models.shape[1] - 1)
    for i in range(len(x)):
        _move_reals(models[i], x[i], box, kinds, residual)
        for k in orders[i]:
            if _predict(models[i], x[i], box, residual) <= tolerance:
                break
            if kinds[k] == INTEGER:
                _move_integer(models[i], x[i], k, box, residual)


@kernel
def learn(models: Floats, x: Floats, h: Floats, box: Floats, kinds: Ints, enters: Floats) -> None:
    """Move each model to its row, and make it fit both places by the least change of its slopes.

    That is Broyden's update, kept to the variables that enter each equality, as Schubert's is.
    """
    n, predicted, moved = kinds.size, np.empty(h.shape[1]), np.empty(kinds.size)
    for i in range(len(x)):
        model, same_choices = models[i], True
        _predict(model, x[i], box, predicted)
        for k in range(n):
            moved[k] = (x[i, k] - model[0, k]) / box[WIDTH, k]
            same_choices &= kinds[k] != CHOICE or moved[k] == 0
            model[0, k] = x[i, k]
        for j in range(h.shape[1]):
            length = 0.0
            for k in range(n):
                length += enters[j, k] * moved[k] ** 2
            if same_choices and length > 1e-20:
                for k in range(n):
                    model[1 + j, k] += (h[i, j] - predicted[j]) * enters[j, k] * moved[k] / length
            model[1 + j, n] = h[i, j]


@step
def _predict(model: Floats, x: Floats, box: Floats, residual: Floats) -> float:
    """Write what the model expects at `x`, and return the largest of it."""
    largest = 0.0
    for j in range(residual.size):
        residual[j] = model[1 + j, x.size]
        for k in range(x.size):
            residual[j] += model[1 + j, k] * (x[k] - model[0, k]) / box[WIDTH, k]
        largest = max(largest, abs(residual[j]))
    return largest


@allocating
def _move_reals(model: Floats, x: Floats, box: Floats, kinds: Ints, residual: Floats) -> None:
    """A variable near a bound moves little, since the search has drawn it there for a reason."""
    m, freedom = residual.size, np.zeros(x.size)
    for k in range(x.size):
        room = min(x[k] - box[LOWER, k], box[UPPER, k] - x[k]) / box[WIDTH, k]
        if kinds[k] == REAL and box[UPPER, k] > box[LOWER, k]:
            freedom[k] = room + _LEAST_ROOM
    for _ in range(_ROUNDS_OF_CLIPPING):
        _predict(model, x, box, residual)
        system = np.zeros((m, m + 1))
        for a in range(m):
            for b in range(m):
                for k in range(x.size):
                    system[a, b] += model[1 + a, k] * freedom[k] * model[1 + b, k]
            # One equality may follow from the others, or have no free variable left.
            system[a, a] = system[a, a] * (1 + 1e-12) if system[a, a] > 0 else 1.0
            system[a, m] = residual[a]
        multipliers, is_regular = solve(system)
        is_clipped = False
        for k in range(x.size if is_regular else 0):
            wanted = x[k] - freedom[k] * box[WIDTH, k] * dot(model[1:, k], multipliers)
            x[k] = min(max(wanted, box[LOWER, k]), box[UPPER, k])
            if x[k] != wanted:
                freedom[k], is_clipped = 0.0, True
        if not is_clipped:
            return


@step
def _move_integer(model: Floats, x: Floats, k: int, box: Floats, residual: Floats) -> None:
    slopes = model[1:, k]
    square = dot(slopes, slopes)
    if square > 0:
        steps = np.rint(dot(slopes, residual) / square * box[WIDTH, k])
        x[k] = min(max(x[k] - steps, box[LOWER, k]), box[UPPER, k]) + 0.0
