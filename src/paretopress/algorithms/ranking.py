"""NSGA-II's order: non-dominated fronts under the feasibility rules, then crowding distance."""

import math
from typing import NamedTuple

import numpy as np

from paretopress.algorithms.points import Points
from paretopress.arrays import Floats, Ints
from paretopress.compiled import allocating, step


class Ranking(NamedTuple):
    """The outcome of `rank` and its work space."""

    front: Ints  # of each row, from 0
    crowding: Floats  # of each row
    order: Ints  # rows, best first
    latest: Ints  # for each front, the row that joined it last
    previous: Ints  # for each row, the one that joined its front before it
    keys: Floats
    spare: Ints
    both_extremes: bool  # whether the highest value of an objective is kept, like the lowest


@allocating
def new_ranking(rows: int, both_extremes: bool = True) -> Ranking:
    ints = np.zeros((5, rows), np.int64)
    crowding, keys = np.zeros(rows), np.zeros(rows)
    return Ranking(ints[0], crowding, ints[1], ints[2], ints[3], keys, ints[4], both_extremes)


@step
def rank(points: Points, rows: int, wanted: int, ranking: Ranking) -> None:
    """Rank the first `rows`, so that the best `wanted` of them lead `ranking.order`."""
    fronts = _sort_into_fronts(points, rows, ranking)
    start = 0
    for front in range(fronts):
        end, row = start, ranking.latest[front]
        while row >= 0:
            ranking.order[end] = row
            end, row = end + 1, ranking.previous[row]
        members = ranking.order[start:end]
        _measure_crowding(points, members, ranking)
        if end > wanted:
            for row in members:
                ranking.keys[row] = -ranking.crowding[row]
            sort_by(members, ranking.keys, ranking.spare)
        if end >= wanted:
            break
        start = end


@step
def _sort_into_fronts(points: Points, rows: int, ranking: Ranking) -> int:
    """In lexicographic order no row is dominated by a later one, so each is placed once."""
    order = ranking.order[:rows]
    for row in range(rows):
        order[row] = row
    _sort_lexicographically(points, order, ranking)
    fronts = 0
    for row in order:
        low, high = 0, fronts
        while low < high:
            middle = (low + high) // 2
            if _front_dominates(points, ranking, middle, row):
                low = middle + 1
            else:
                high = middle
        ranking.previous[row] = ranking.latest[low] if low < fronts else -1
        ranking.front[row], ranking.latest[low] = low, row
        fronts = max(fronts, low + 1)
    return fronts


@step
def _sort_lexicographically(points: Points, order: Ints, ranking: Ranking) -> None:
    violated = False
    for row in order:
        ranking.keys[row] = points.f[row, 0]
        violated |= points.violation[row] > 0
    sort_by(order, ranking.keys, ranking.spare)
    if violated:
        sort_by(order, points.violation, ranking.spare)
    for i in range(1, order.size):  # ties in both are rare, so insertion settles them
        j = i
        while j > 0 and _wins_tie(points, order[j], order[j - 1]):
            order[j - 1], order[j] = order[j], order[j - 1]
            j -= 1


@step
def _wins_tie(points: Points, a: int, b: int) -> bool:
    if points.f[a, 0] != points.f[b, 0] or points.violation[a] != points.violation[b]:
        return False
    for k in range(1, points.f.shape[1]):
        if points.f[a, k] != points.f[b, k]:
            return points.f[a, k] < points.f[b, k]
    return False


@step
def _front_dominates(points: Points, ranking: Ranking, front: int, row: int) -> bool:
    f, member = points.f, ranking.latest[front]
    if points.violation[member] < points.violation[row]:
        return True
    while member >= 0:
        covers = True
        for k in range(1, f.shape[1]):
            covers &= f[member, k] <= f[row, k]
        if covers:
            differs = False
            for k in range(f.shape[1]):
                differs |= f[member, k] != f[row, k]
            return differs
        if f.shape[1] <= 2:  # the latest member has the front's lowest second objective
            break
        member = ranking.previous[member]
    return False


@step
def _measure_crowding(points: Points, members: Ints, ranking: Ranking) -> None:
    """`members` come in falling lexicographic order, which spares the first sorts."""
    for row in members:
        ranking.crowding[row] = 0.0
    for k in range(points.f.shape[1]):
        if k > 0 and points.f.shape[1] > 2:
            for row in members:
                ranking.keys[row] = points.f[row, k]
            sort_by(members, ranking.keys, ranking.spare)
        first, last = members[0], members[members.size - 1]
        span = points.f[last, k] - points.f[first, k]
        ranking.crowding[first if span > 0 else last] = math.inf
        if ranking.both_extremes or members.size == 2:
            ranking.crowding[first] = ranking.crowding[last] = math.inf
        if 0 < abs(span) < math.inf:
            for i in range(1, members.size - 1):
                gap = points.f[members[i + 1], k] - points.f[members[i - 1], k]
                ranking.crowding[members[i]] += gap / span


@step
def sort_by(rows: Ints, keys: Floats, spare: Ints) -> None:
    """A stable merge sort of `rows` by `keys[row]`. Numba's own sorts allocate."""
    width = 1
    while width < rows.size:
        for start in range(0, rows.size, 2 * width):
            middle, end = min(start + width, rows.size), min(start + 2 * width, rows.size)
            i, j, filled = start, middle, start
            while i < middle and j < end:
                a, b = rows[i], rows[j]
                second = keys[b] < keys[a]
                spare[filled] = b if second else a
                i, j, filled = i + (not second), j + second, filled + 1
            rest = i if i < middle else j
            for k in range(end - filled):
                spare[filled + k] = rows[rest + k]
        for k in range(rows.size):
            rows[k] = spare[k]
        width *= 2
