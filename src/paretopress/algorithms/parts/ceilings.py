"""Tell an objective's ordinary values from a penalty, which must not set its scale.

A penalty is a value, or a band of values, with a wide void between it and all the others. They are
measured from the ideal point, so the objective's unit does not matter.
"""

import math
import sys

import numpy as np

from paretopress.evaluation.points import BETTER, Points, compare
from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import step

_LARGEST = sys.float_info.max
_VOID = 30.0  # a penalty lies more than so many times as far out as any ordinary value


@step
def follow_ceiling(ceiling: float, values: Floats, rows: Ints, ideal: float) -> float:
    """The highest ordinary value so far, once these `rows` have been seen.

    It is infinite until three values differ. It then never falls, because a population that has
    converged has voids of its own.
    """
    if ceiling == math.inf:
        return _first_ceiling(values, rows, ideal)
    return max(ceiling, highest(values, rows, ideal + _VOID * (ceiling - ideal)))


@step
def highest(values: Floats, rows: Ints, limit: float) -> float:
    """Of the finite values up to `limit`."""
    high, limit = -math.inf, min(limit, _LARGEST)
    for row in rows:
        value = values[np.uint64(row)]  # an unsigned index needs no test for wrapping round
        high = max(high, value if value <= limit else -math.inf)
    return high


@step
def highest_but_stragglers(points: Points, k: int, rows: Ints, limit: float, ideal: float) -> float:
    """As `highest` in objective `k`, without dominated points that have a void beneath them.

    A penalty that grows smoothly leaves no void at first, and so lies beneath the ceiling.
    """
    values = points.f[:, k]
    top = edge = highest(values, rows, limit)
    while True:
        below = highest(values, rows, ideal + (edge - ideal) / 2)
        if not ideal < below < edge:
            return top
        for row in rows:
            if below < values[row] <= edge and not _is_dominated(points, row, rows):
                return top
        if edge - ideal > _VOID * (below - ideal):
            top = below
        edge = below


@step
def _is_dominated(points: Points, row: int, rows: Ints) -> bool:
    for other in rows:  # noqa: SIM110
        if compare(points, other, points, row, 0.0) == BETTER:
            return True
    return False


@step
def _first_ceiling(values: Floats, rows: Ints, ideal: float) -> float:
    """Go down from the top by halves, and pass over each band that has a void beneath it."""
    top = edge = highest(values, rows, math.inf)
    if not _count_between(values, rows, ideal, top):
        return math.inf
    while True:
        below = highest(values, rows, ideal + (edge - ideal) / 2)
        if not ideal < below < edge:
            return top
        band, void = (top - ideal) / (edge - ideal), (edge - ideal) / (below - ideal)
        # A few values beneath a wide band may differ from the ideal point just by rounding.
        is_apart = edge == top or 2 * _count_between(values, rows, ideal, below) > rows.size
        if is_apart and void > _VOID * band:
            top = below
        edge = below


@step
def _count_between(values: Floats, rows: Ints, low: float, high: float) -> int:
    count = 0
    for row in rows:
        count += low < values[row] < high
    return count
