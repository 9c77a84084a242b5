"""Hypervolume contributions of many objectives, estimated along rays from the reference point.

Each ray passes through a uniform point of the box below the reference point, and is followed as far
as the points dominate it. The hypervolume is in proportion to the mean of length^M. So a point
contributes, on each ray that it takes farthest, its lead over the runner-up. Rays of uniform angle
would leave few near the diagonal, where most of the volume lies. Lengths have single precision,
which halves the time.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import allocating, step
from paretopress.support.instructions import trailing_zeros

Singles = NDArray[np.float32]
_NOBODY = -1  # so the last place of `volumes` and `owned` belongs to no row
_WORD = 64  # rays whose tests fill the bits of one integer, which takes vector steps
_DRIFT = 0.05  # the share of a range by which it may move before the rays are cast anew


class Rays(NamedTuple):
    slopes: Singles  # by objective and ray: 1 / its direction
    lengths: Singles  # of each ray's leader, and of its runner-up
    leaders: NDArray[np.int32]  # their rows
    corner: Floats  # the reference point
    ranges: Floats
    gaps: Singles  # by objective and row: from the point to the corner; 0 unless it is held
    held: NDArray[np.bool_]
    volumes: Floats  # by row, up to a common factor
    owned: Ints  # by row: the rays that it leads
    work: Singles


@allocating
def new_rays(n_obj: int, count: int, rows: int, rng: Generator) -> Rays:
    slopes = np.zeros((n_obj, count), np.float32)
    for ray in range(count):
        longest = 0.0
        for k in range(n_obj):
            slopes[k, ray] = 1 - rng.random()
            longest = max(longest, slopes[k, ray])
        for k in range(n_obj):
            slopes[k, ray] = longest / slopes[k, ray]
    return Rays(
        slopes=slopes,
        lengths=np.zeros((2, count), np.float32),
        leaders=np.full((2, count), _NOBODY, np.int32),
        corner=np.zeros(n_obj),
        ranges=np.zeros(n_obj),
        gaps=np.zeros((n_obj, rows), np.float32),
        held=np.zeros(rows, np.bool_),
        volumes=np.zeros(rows + 1),
        owned=np.zeros(rows + 1, np.int64),
        work=np.zeros(max(count, rows), np.float32),
    )


@step
def aim(rays: Rays, corner: Floats, ranges: Floats) -> None:
    """Start from another reference point, if it has moved enough."""
    has_moved = False
    for k in range(corner.size):
        drift = max(abs(corner[k] - rays.corner[k]), abs(ranges[k] - rays.ranges[k]))
        has_moved |= drift > _DRIFT * ranges[k]
    if has_moved:
        for k in range(corner.size):
            rays.corner[k], rays.ranges[k] = corner[k], ranges[k]
        rays.lengths[:], rays.leaders[:], rays.gaps[:] = 0, _NOBODY, 0
        rays.held[:], rays.volumes[:], rays.owned[:] = False, 0.0, 0


@step
def measure_rays(rays: Rays, f: Floats, members: Ints) -> None:
    """Bring the volumes of the non-dominated `members` up to date."""
    for row in members:
        if not rays.held[row]:
            _hold(rays, f[row], row)


@step
def release(rays: Rays, row: int) -> None:
    """The point in `row` leaves."""
    if not rays.held[row]:
        return
    rays.held[row], rays.gaps[:, row] = False, 0
    for start in range(0, rays.slopes.shape[1], _WORD):
        first, second = rays.leaders[0, start : start + _WORD], rays.leaders[1, start:]
        concerned = 0
        for i in range(first.size):
            concerned |= ((first[i] == row) | (second[i] == row)) << i
        while concerned:
            _recast(rays, start + trailing_zeros(concerned))
            concerned &= concerned - 1


@step
def _recast(rays: Rays, ray: int) -> None:
    """Find its leaders anew. A length's bits keep its order, and leave room for its row."""
    _credit(rays, ray, -1)
    lengths, ceiling = rays.work[: rays.held.size], np.int64(2**63 - 1)
    _least_products(rays.gaps, rays.slopes[:, ray], lengths)
    for place in range(2):
        best = np.int64(0)
        for row in range(lengths.size):
            key = np.int64(np.float32(lengths[row]).view(np.int32)) << 32 | row
            best = max(best, key if key < ceiling else np.int64(0))
        ceiling, leader = best, best & 0xFFFFFFFF
        rays.lengths[place, ray] = lengths[leader] if best >> 32 else 0
        rays.leaders[place, ray] = leader if best >> 32 else _NOBODY
    _credit(rays, ray, 1)


@step
def _hold(rays: Rays, f: Floats, row: int) -> None:
    rays.held[row] = True
    for k in range(f.size):
        rays.gaps[k, row] = min(max((rays.corner[k] - f[k]) / rays.ranges[k], 0.0), 1e3)
    lengths = rays.work[: rays.slopes.shape[1]]
    _least_products(rays.slopes, rays.gaps[:, row], lengths)
    for start in range(0, lengths.size, _WORD):
        own, second = lengths[start : start + _WORD], rays.lengths[1, start:]
        concerned = 0
        for i in range(own.size):
            concerned |= (own[i] > second[i]) << i
        while concerned:
            ray = start + trailing_zeros(concerned)
            _enter(rays, ray, row, lengths[ray])
            concerned &= concerned - 1


@step
def _least_products(table: Singles, factors: Singles, least: Singles) -> None:
    """A ray's length is the least gap × slope: for one point on all rays, or the other way."""
    for k in range(factors.size):
        line, factor = table[k], factors[k]
        for i in range(least.size):
            least[i] = np.minimum(least[i], line[i] * factor) if k else line[i] * factor


@step
def _enter(rays: Rays, ray: int, row: int, length: float) -> None:
    _credit(rays, ray, -1)
    place = 1
    if length > rays.lengths[0, ray]:
        rays.lengths[1, ray], rays.leaders[1, ray] = rays.lengths[0, ray], rays.leaders[0, ray]
        place = 0
    rays.lengths[place, ray], rays.leaders[place, ray] = length, row
    _credit(rays, ray, 1)


@step
def _credit(rays: Rays, ray: int, sign: int) -> None:
    row, n_obj = rays.leaders[0, ray], len(rays.slopes)
    lead = np.float64(rays.lengths[0, ray]) ** n_obj - np.float64(rays.lengths[1, ray]) ** n_obj
    rays.owned[row] += sign
    # The count rids a point that leads no ray of what rounding has left it.
    rays.volumes[row] = rays.volumes[row] + sign * lead if rays.owned[row] else 0.0
