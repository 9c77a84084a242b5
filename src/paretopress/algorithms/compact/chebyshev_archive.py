"""mocDE's archive (Algorithm 9): one slot for each weight vector."""

import math
from typing import NamedTuple

import numpy as np

from paretopress.algorithms.parts.weights import chebyshev, lower_ideal
from paretopress.evaluation.points import Points, blank_points, copy_point
from paretopress.support.arrays import Floats
from paretopress.support.compiled import allocating, step


class ChebyshevArchive(NamedTuple):
    points: Points
    weights: Floats  # one row a slot
    columns: Floats  # the same, transposed, so that all slots are scored in vector steps
    ideal: Floats
    values: Floats  # of each slot's own point; they stay valid until the ideal point moves
    offered: Floats  # of the latest candidate, in each slot


@allocating
def new_archive(weights: Floats, n_var: int) -> ChebyshevArchive:
    slots, n_obj = weights.shape
    return ChebyshevArchive(
        blank_points(slots, n_var, n_obj),
        weights,
        weights.T.copy(),
        np.full(n_obj, np.inf),
        np.full(slots, np.inf),
        np.zeros(slots),
    )


@step
def offer(archive: ChebyshevArchive, points: Points, i: int) -> bool:
    """Put row `i` in every slot that it improves, and tell whether there was one.

    Less violation comes first, so all slots always hold the same violation.
    """
    slots, violation = archive.values.size, points.violation[i]
    if violation == math.inf or violation > archive.points.violation[0]:
        return False
    if violation < archive.points.violation[0]:
        archive.ideal[:] = math.inf
        for slot in range(slots):
            archive.values[slot] = math.inf
        lower_ideal(archive.ideal, points.f, i)
    elif lower_ideal(archive.ideal, points.f, i):
        for slot in range(slots):
            value = chebyshev(archive.weights, slot, archive.points.f, slot, archive.ideal)
            archive.values[slot] = value
    if _count_improved(archive, points, i) == 0:
        return False
    for slot in range(slots):
        if archive.offered[slot] < archive.values[slot]:
            archive.values[slot] = archive.offered[slot]
            copy_point(points, i, archive.points, slot)
    return True


@step
def _count_improved(archive: ChebyshevArchive, points: Points, i: int) -> int:
    offered, f, ideal = archive.offered, points.f[i], archive.ideal
    second = min(1, f.size - 1)
    xs, x, ys, y = (
        archive.columns[0],
        f[0] - ideal[0],
        archive.columns[second],
        f[second] - ideal[second],
    )
    for slot in range(offered.size):  # one pass serves two objectives
        offered[slot] = max(xs[slot] * x, ys[slot] * y)
    for k in range(2, f.size):
        distance, column = f[k] - ideal[k], archive.columns[k]
        for slot in range(offered.size):
            offered[slot] = np.maximum(offered[slot], column[slot] * distance)
    improved = 0
    for slot in range(offered.size):
        improved += offered[slot] < archive.values[slot]
    return improved
