"""SPEA2's two uses of distances: the density of a point, and the truncation of the archive."""

import math
from typing import NamedTuple

import numpy as np

from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import allocating, step
from paretopress.support.vectors import first_least, squared_distances


class Neighbours(NamedTuple):
    """Work space. No matrix of distances is kept, which a large population could not hold."""

    squares: Floats  # two rows, each from one point to all
    nearest: Floats  # by rank and point: the least squared distances
    partner: Ints  # each point's nearest


@allocating
def new_neighbours(points: int) -> Neighbours:
    nearest = np.zeros((int(math.sqrt(points)) + 1, points))
    return Neighbours(np.zeros((2, points)), nearest, np.zeros(points, np.int64))


@step
def measure_kth(columns: Floats, count: int, wanted: int, k: int, work: Neighbours) -> None:
    """Leave in `work.nearest[k]` the square from the first `wanted` points to their k-th nearest.

    Each distance sinks through the ranks by minimum and maximum, for all points in vector steps.
    """
    sinking = work.squares[0, :wanted]
    work.nearest[: k + 1, :wanted] = math.inf
    for other in range(count):
        squared_distances(columns, 0, columns[:, other], sinking)
        for rank in range(min(other, k) + 1):  # rank 0 ends with the point itself
            held = work.nearest[rank]
            for i in range(wanted):
                a, b = held[i], sinking[i]
                held[i], sinking[i] = np.minimum(a, b), np.maximum(a, b)


@step
def truncate(columns: Floats, rows: Ints, size: int, work: Neighbours) -> None:
    """Move the most crowded point to the end of `columns` and `rows`, until `size` are left."""
    nearest, partner = work.nearest[0], work.partner
    for i in range(rows.size):
        _find_partner(columns, i, rows.size, work)
    for count in range(rows.size, size, -1):
        crowded = first_least(nearest[:count])
        for i in range(crowded + 1, count):
            if nearest[i] == nearest[crowded] and _is_nearer(columns, i, crowded, count, work):
                crowded = i
        last = count - 1
        for k in range(len(columns)):
            columns[k, crowded], columns[k, last] = columns[k, last], columns[k, crowded]
        rows[crowded], rows[last] = rows[last], rows[crowded]
        nearest[crowded], partner[crowded] = nearest[last], partner[last]
        for i in range(last):
            if partner[i] == crowded:
                _find_partner(columns, i, last, work)
            elif partner[i] == last:
                partner[i] = crowded


@step
def _find_partner(columns: Floats, i: int, count: int, work: Neighbours) -> None:
    squares = work.squares[0, :count]
    squared_distances(columns, 0, columns[:, i], squares)
    squares[i] = math.inf
    work.partner[i] = first_least(squares)
    work.nearest[0, i] = squares[work.partner[i]]


@step
def _is_nearer(columns: Floats, a: int, b: int, count: int, work: Neighbours) -> bool:
    """Whether `a`'s sorted distances come before `b`'s, as words do."""
    first, second = work.squares[0, :count], work.squares[1, :count]
    squared_distances(columns, 0, columns[:, a], first)
    if first[b] == 0:
        return False
    squared_distances(columns, 0, columns[:, b], second)
    first[a] = second[b] = math.inf
    while True:
        i, j = first_least(first), first_least(second)
        if first[i] != second[j] or first[i] == math.inf:
            return first[i] < second[j]
        first[i] = second[j] = math.inf
