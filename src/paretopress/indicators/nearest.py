"""Squared distances between the nearest points of a front and a reference front.

The reference front is cut into blocks, and a block is passed over where its bounding box is too far
away. Rounding never lifts the box's distance above a member's, so no bit of a result depends on the
cut.
"""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import kernel, step
from paretopress.support.vectors import first_least

_BLOCK = 64
_TREE_POINTS = 400  # past this size of both sets, a k-d tree is faster


class _Blocks(NamedTuple):
    members: Floats  # by block, objective and member
    lows: Floats  # by objective and block
    highs: Floats
    places: Ints  # of each point among all members


class Targets:
    """A reference front with at least one point. It and the fronts are checked sets."""

    def __init__(self, points: Floats, is_reused: bool = False) -> None:
        """If `is_reused`, it pays to bring near points into the same block."""
        self.points, self._is_reused = points, is_reused

    def from_front(self, front: Floats) -> Floats:
        """For each point of the front."""
        if self._needs_trees(front):
            return np.asarray(self._tree.query(front)[0] ** 2)
        return _nearest(front, *self._blocks[:3], -np.inf, True)

    def to_front(self, front: Floats, only_worse: bool = False) -> Floats:
        """For each target. `only_worse` counts just the objectives in which the front is worse."""
        if self._needs_trees(front) and not only_worse:
            return np.asarray(_tree_of(front).query(self.points)[0] ** 2)
        floor = 0.0 if only_worse else -np.inf
        return _nearest(front, *self._blocks[:3], floor, False)[self._blocks.places]

    def _needs_trees(self, front: Floats) -> bool:
        return min(len(front), len(self.points)) > _TREE_POINTS

    @cached_property
    def _tree(self) -> Any:
        return _tree_of(self.points)

    @cached_property
    def _blocks(self) -> _Blocks:
        count, n_obj = self.points.shape
        order = places = np.arange(count)
        if self._is_reused:
            order = _compact(np.ascontiguousarray(self.points.T), order)
            places = np.argsort(order)
        filled = np.append(order, [order[-1]] * (-count % _BLOCK)).astype(int)
        members = self.points[filled].reshape(-1, _BLOCK, n_obj).transpose(0, 2, 1).copy()
        return _Blocks(members, members.min(axis=2).T.copy(), members.max(axis=2).T.copy(), places)


def _tree_of(points: Floats) -> Any:
    from scipy.spatial import KDTree

    return KDTree(points)


def _compact(columns: Floats, rows: Ints) -> Ints:
    """In the order of a k-d tree's leaves."""
    if len(rows) <= _BLOCK:
        return rows
    own = columns.take(rows, axis=1)
    half = -(-len(rows) // (2 * _BLOCK)) * _BLOCK
    rows = rows[own[np.ptp(own, axis=1).argmax()].argpartition(half)]
    return np.concatenate([_compact(columns, rows[:half]), _compact(columns, rows[half:])])


@kernel
def _nearest(
    front: Floats, members: Floats, lows: Floats, highs: Floats, floor: float, from_front: bool
) -> Floats:
    """The least Σ max(point - member, floor)², for each point of the front or for each member."""
    squares, least = np.empty(_BLOCK), np.empty(_BLOCK)
    if from_front:
        nearest, bounds = np.empty(len(front)), np.empty(len(members))
        for i in range(len(front)):
            _bound_blocks(front[i], lows, highs, bounds)
            first, best = first_least(bounds), np.inf
            for turn in range(-1, len(members)):
                block = first if turn < 0 else turn
                if bounds[block] < best and turn != first:
                    _measure(front[i], members[block], floor, squares)
                    best = min(best, squares[first_least(squares)])
            nearest[i] = best
        return nearest
    nearest, bounds = np.empty(len(members) * _BLOCK), np.empty(len(front))
    columns = np.empty((front.shape[1], len(front)))
    for i in range(len(front)):
        for k in range(front.shape[1]):
            columns[k, i] = front[i, k]
    for block in range(len(members)):
        _bound_points(columns, lows[:, block], highs[:, block], floor, bounds)
        first, worst = first_least(bounds), np.inf
        for j in range(_BLOCK):
            least[j] = np.inf
        for turn in range(-1 if len(front) else 0, len(front)):
            i = first if turn < 0 else turn
            if bounds[i] < worst and turn != first:
                _measure(front[i], members[block], floor, squares)
                worst = _lower(least, squares)
        for j in range(_BLOCK):
            nearest[block * _BLOCK + j] = least[j]
    return nearest


@step
def _measure(point: Floats, members: Floats, floor: float, squares: Floats) -> None:
    for j in range(_BLOCK):
        squares[j] = 0.0
    for k in range(point.size):
        value, column = point[k], members[k]
        for j in range(squares.size):
            gap = value - column[j]
            gap = gap if gap > floor else floor
            squares[j] += gap * gap


@step
def _lower(least: Floats, squares: Floats) -> float:
    """Returns the highest that is left, from four maxima that need not wait for each other."""
    a = b = c = d = 0.0
    for j in range(least.size):
        least[j] = np.minimum(least[j], squares[j])
    for j in range(0, _BLOCK, 4):
        a, b = max(a, least[j]), max(b, least[j + 1])
        c, d = max(c, least[j + 2]), max(d, least[j + 3])
    return max(max(a, b), max(c, d))


@step
def _bound_points(columns: Floats, low: Floats, high: Floats, floor: float, bounds: Floats) -> None:
    """From each point to one box."""
    for i in range(bounds.size):
        bounds[i] = 0.0
    for k in range(len(columns)):
        column, start, end = columns[k], low[k], high[k]
        for i in range(bounds.size):
            bounds[i] += _square_outside(column[i], start, end, floor)


@step
def _bound_blocks(point: Floats, lows: Floats, highs: Floats, bounds: Floats) -> None:
    """From one point to each box."""
    for i in range(bounds.size):
        bounds[i] = 0.0
    for k in range(point.size):
        value, low, high = point[k], lows[k], highs[k]
        for i in range(bounds.size):
            bounds[i] += _square_outside(value, low[i], high[i], -np.inf)


@step
def _square_outside(value: float, low: float, high: float, floor: float) -> float:
    inside = low if value < low else value
    gap = value - (high if inside > high else inside)
    gap = gap if gap > floor else floor
    return gap * gap
