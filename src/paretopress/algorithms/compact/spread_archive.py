"""An archive of non-dominated points that, once full, drops the one that it misses least.

The loss of letting point b stand in for point a is their squared distance, with each objective
divided by its range in the archive; objectives in which b is better count for a tenth. A point's
worth is the product of its three least losses. So a point is worth little if it is crowded, or if
it lags behind its neighbours.
"""

import math
from typing import NamedTuple

import numpy as np

from paretopress.evaluation.points import Points, blank_points, copy_point
from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import allocating, step
from paretopress.support.instructions import least_three

_GAIN_WEIGHT = 0.1  # at 0, the steep and the flat ends of a front are left nearly bare
_FAR = 1e9  # the loss to a neighbour that does not exist
_STALE = -1.0  # a worth that must be measured anew
_DRIFT = 0.1  # how far a range may drift before it is renewed, and with it every worth


class SpreadArchive(NamedTuple):
    points: Points
    size: Ints  # one number: the rows in use
    columns: Floats  # their objectives, transposed, so that losses are found in vector steps
    scale: Floats  # 1 / range, for each objective
    worth: Floats
    reach: Floats  # the greatest of the three losses in each worth
    losses: Floats  # work space
    rival_losses: Floats  # each point's loss to the latest candidate


@allocating
def new_spread_archive(capacity: int, n_var: int, n_obj: int) -> SpreadArchive:
    return SpreadArchive(
        blank_points(capacity, n_var, n_obj),
        np.zeros(1, np.int64),
        np.zeros((n_obj, capacity)),
        np.ones(n_obj),
        np.full(capacity, _STALE),
        np.zeros(capacity),
        np.zeros(capacity),
        np.zeros(capacity),
    )


@step
def admit(archive: SpreadArchive, points: Points, i: int) -> bool:
    """Offer row `i`, and tell whether it entered. Less violation comes first."""
    if points.violation[i] == math.inf:
        return False
    if not _clear_way(archive, points.f[i], points.violation[i]):
        return False
    if archive.size[0] == archive.worth.size:
        victim = _least_worth(archive, points.f[i])
        if victim < 0:
            return False
        _remove(archive, victim)
    _unsettle_neighbours(archive, points.f[i])
    _place(archive, points, i, archive.size[0])
    archive.worth[archive.size[0]] = _STALE
    archive.size[0] += 1
    _renew_scale(archive)
    return True


@step
def worth(archive: SpreadArchive, j: int) -> float:
    """The worth of row `j`. It is kept until a neighbour comes or goes."""
    if archive.worth[j] == _STALE:
        _measure_losses(archive, archive.points.f[j], 1.0, archive.losses)
        archive.losses[j] = _FAR
        archive.worth[j], archive.reach[j] = _least_three(archive.losses, archive.size[0])
    return archive.worth[j]


@step
def _clear_way(archive: SpreadArchive, f: Floats, violation: float) -> bool:
    """Remove what the point dominates, unless a member is as good as it."""
    size, held = archive.size[0], archive.points.violation[0]  # all members have the same
    if size and violation > held:
        return False
    highest, lowest = archive.losses, archive.rival_losses  # of each member's excesses over `f`
    for k in range(f.size):
        column, own = archive.columns[k], f[k]
        for j in range(size):
            excess = column[j] - own
            highest[j] = np.maximum(highest[j], excess) if k else excess
            lowest[j] = np.minimum(lowest[j], excess) if k else excess
    covering = beaten = 0
    for j in range(size):
        covering += highest[j] <= 0
        beaten += lowest[j] >= 0
    if covering and violation == held:
        return False
    if beaten or violation < held:
        for j in range(size - 1, -1, -1):
            if lowest[j] >= 0 or violation < held:
                _remove(archive, j)
    return True


@step
def _least_worth(archive: SpreadArchive, f: Floats) -> int:
    """The row that is worth least once `f` has joined, or -1 if that is `f` itself."""
    _measure_losses(archive, f, 1.0, archive.losses)
    victim, least = -1, _least_three(archive.losses, archive.size[0])[0]
    _measure_losses(archive, f, -1.0, archive.rival_losses)
    size, values = archive.size[0], archive.rival_losses
    for j in range(size):
        if archive.worth[j] == _STALE:
            worth(archive, j)
    for j in range(size):
        loss, reach = values[j], archive.reach[j]
        values[j] = archive.worth[j] * (loss / reach if loss < reach else 1.0)
    for j in range(size):
        if values[j] < least:
            victim, least = j, values[j]
    return victim


@step
def _measure_losses(archive: SpreadArchive, f: Floats, sign: float, losses: Floats) -> None:
    """The loss of `f` to each point; with `sign` -1, the loss of each point to `f`."""
    size, second = archive.size[0], min(1, f.size - 1)
    xs, x, x_scale = archive.columns[0], f[0], sign * archive.scale[0]
    ys, y, y_scale = archive.columns[second], f[second], sign * archive.scale[second] * second
    for j in range(size):  # one pass serves two objectives
        losses[j] = _loss((xs[j] - x) * x_scale) + _loss((ys[j] - y) * y_scale)
    for k in range(2, f.size):
        column, own, scale = archive.columns[k], f[k], sign * archive.scale[k]
        for j in range(size):
            losses[j] += _loss((column[j] - own) * scale)


@step
def _loss(excess: float) -> float:
    return excess * excess * (1.0 if excess > 0 else _GAIN_WEIGHT)


@step
def _least_three(losses: Floats, size: int) -> tuple[float, float]:
    """Their product, and the greatest of them."""
    first, second, third = least_three(losses, size, _FAR)
    return first * second * third, third


@step
def _unsettle_neighbours(archive: SpreadArchive, f: Floats) -> None:
    _measure_losses(archive, f, -1.0, archive.losses)
    for j in range(archive.size[0]):
        archive.worth[j] = _STALE if archive.losses[j] <= archive.reach[j] else archive.worth[j]


@step
def _remove(archive: SpreadArchive, j: int) -> None:
    _unsettle_neighbours(archive, archive.points.f[j])
    last = archive.size[0] = archive.size[0] - 1
    _place(archive, archive.points, last, j)
    archive.worth[j], archive.reach[j] = archive.worth[last], archive.reach[last]


@step
def _place(archive: SpreadArchive, points: Points, i: int, j: int) -> None:
    copy_point(points, i, archive.points, j)
    for k in range(archive.scale.size):
        archive.columns[k, j] = points.f[i, k]


@step
def _renew_scale(archive: SpreadArchive) -> None:
    for k in range(archive.scale.size):
        low = high = archive.columns[k, 0]
        for j in range(archive.size[0]):
            low = min(low, archive.columns[k, j])
            high = max(high, archive.columns[k, j])
        span = high - low
        if 0 < 1 / span < math.inf and abs(span * archive.scale[k] - 1) > _DRIFT:
            archive.scale[k] = 1 / span
            archive.worth[:] = _STALE
