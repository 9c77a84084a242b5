"""A sample of a front in which equal areas hold equal shares of the points, in any dimension.

Among many objectives, nearly all points of a lattice lie on the front's edges, and so do points
that are chosen for being far apart. A distance to such a sample ignores the interior.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from paretopress.support.arrays import Floats
from paretopress.support.simplex import farthest_points

Axis = Sequence[tuple[Floats, Floats]]
"""For each piece of a coordinate's range: rising values, and the front's area per unit at each."""
Map = Callable[[Floats], Floats]

GRID = 2001  # the values that resolve a piece
_CANDIDATES = 8  # for each point
_ON_EDGES = 0.1
_BITS = 30


def by_area(
    axes: Sequence[Axis],
    image: Map,
    corners: Floats,
    points: int,
    alike: int = 1,
    weight: Map | None = None,
) -> Floats:
    """About `points` rows with a coordinate for each axis, `corners` first.

    `image` maps rows to the front. The area at a row is the product of the axes' areas and of its
    `weight`. The front is symmetric in the first `alike` coordinates.
    """
    if image(corners).shape[1] > 3:
        return np.vstack([corners, _drawn(axes, points - len(corners), alike, weight, _ON_EDGES)])
    # The rim of a surface holds few points, so here they can keep their distance too.
    on_rim = min(2 / math.sqrt(points), _ON_EDGES)  # about those within half that distance of it
    pool = np.vstack([corners, _drawn(axes, 4 * points, alike, weight, on_rim)])
    return pool[farthest_points(image(pool), max(points, len(corners)), given=len(corners))]


def _drawn(
    axes: Sequence[Axis], points: int, alike: int, weight: Map | None, on_edges: float
) -> Floats:
    """Rows are drawn where the first coordinate leads, and rotated to where the others do."""
    count = max(points // alike, 1)
    lots, *shares = _sobol(len(axes) + 1, _CANDIDATES * alike * count).T
    pool = np.column_stack([_quantiles(*pair) for pair in zip(axes, shares, strict=True)])
    leading = pool[:, :alike].argmax(axis=1) == 0
    pool, lots = pool[leading], lots[leading]
    chances = (weight(pool) if weight else 1) / lots
    rows = pool[np.argsort(-chances, kind="stable")[:count]]
    _move_onto_edges(rows, axes, on_edges)
    turns = [np.roll(rows[:, :alike], turn, axis=1) for turn in range(alike)]
    return np.vstack([np.hstack([turned, rows[:, alike:]]) for turned in turns])


def _sobol(dimensions: int, least: int) -> Floats:
    """Inside the unit cube. A fixed change of their digits takes the first off its diagonal."""
    from scipy.stats.qmc import Sobol

    net = Sobol(dimensions, scramble=False, bits=_BITS).random_base2((least - 1).bit_length())
    flips = np.random.default_rng(0).integers(2**_BITS, size=dimensions)
    return (((net * 2**_BITS).astype(np.int64) ^ flips) + 0.5) / 2**_BITS


def _quantiles(axis: Axis, shares: Floats) -> Floats:
    steps = [np.append(0, np.diff(values) * (area[1:] + area[:-1])) for values, area in axis]
    below = np.cumsum(np.concatenate(steps))
    return np.interp(shares * below[-1], below, np.concatenate([values for values, _ in axis]))


def _move_onto_edges(rows: Floats, axes: Sequence[Axis], share: float) -> None:
    """Only the rows nearest to the end of a piece move, and so little that no area loses weight."""
    nearest = np.empty_like(rows)
    for k, axis in enumerate(axes):
        ends = np.concatenate([values[[0, -1]] for values, _ in axis])
        nearest[:, k] = ends[np.abs(rows[:, [k]] - ends).argmin(axis=1)]
    gaps = np.abs(rows - nearest)
    moved = np.argsort(gaps.min(axis=1), kind="stable")[: round(share * len(rows))]
    places = moved, gaps[moved].argmin(axis=1)
    rows[places] = nearest[places]
