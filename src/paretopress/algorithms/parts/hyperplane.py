"""NSGA-III's normalisation: by the intercepts of the plane through the extreme points.

The fallbacks are those of Blank, Deb and Roy (2019). Their thresholds are here shares of the last
estimate instead of absolute values, so that the objectives' units do not matter. Penalty values
are left out.
"""

import math
from typing import NamedTuple

import numpy as np

from paretopress.algorithms.parts.ceilings import follow_ceiling, highest
from paretopress.evaluation.points import copy
from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import allocating, step

_OFF_AXIS = 1e6  # how much more the other objectives weigh in the search for an extreme point
_ON_AXIS = 1e-3  # nearer than this, only progress along the axis counts
_DEGENERATE = 1e-6


class Hyperplane(NamedTuple):
    ideal: Floats
    ranges: Floats  # from the ideal point to the intercepts; 0 before the first update
    ceilings: Floats  # the worst values of all points so far, but for penalties
    reach: Floats  # from the ideal point to the worst of the fronts that survive
    extremes: Floats  # a row for each objective
    system: Floats  # work space


@allocating
def new_hyperplane(n_obj: int) -> Hyperplane:
    ideal, ceilings = np.full(n_obj, np.inf), np.full(n_obj, np.inf)
    extremes, system = np.full((n_obj, n_obj), np.inf), np.zeros((n_obj, n_obj + 1))
    return Hyperplane(ideal, np.zeros(n_obj), ceilings, np.zeros(n_obj), extremes, system)


@step
def update_hyperplane(plane: Hyperplane, f: Floats, rows: Ints, best: int, kept: int) -> None:
    """Take in the feasible `rows`. The first `best` are non-dominated, and `kept` may survive."""
    n_obj, ideal, ceilings = f.shape[1], plane.ideal, plane.ceilings
    for k in range(n_obj):
        for row in rows:
            ideal[k] = min(ideal[k], f[row, k])
        if ceilings[k] == math.inf:
            plane.ranges[k] = 0.0  # it may have been a penalty's
        ceilings[k] = follow_ceiling(ceilings[k], f[:, k], rows, ideal[k])
        plane.reach[k] = max(highest(f[:, k], rows[:kept], ceilings[k]) - ideal[k], 0.0)
        plane.ranges[k] = plane.ranges[k] or plane.reach[k] or 1.0
    _find_extremes(plane, f, rows[:best])
    has_intercepts = _solve(plane)
    for k in range(n_obj):
        if has_intercepts:
            most = ceilings[k] - ideal[k] if ceilings[k] < math.inf else plane.reach[k]
            found = min(plane.ranges[k] / plane.system[k, n_obj], most)
        else:
            found = highest(f[:, k], rows[:best], ceilings[k]) - ideal[k]
        whole = plane.reach[k]
        plane.ranges[k] = found if found > _DEGENERATE * whole else whole or plane.ranges[k]


@step
def _find_extremes(plane: Hyperplane, f: Floats, rows: Ints) -> None:
    for axis in range(f.shape[1]):
        least = _achievement(plane, plane.extremes[axis], axis)
        other = (axis + 1) % f.shape[1]  # most points are ruled out by this objective alone
        slack = max(least / _OFF_AXIS, _ON_AXIS) if other != axis else math.inf
        bound = plane.ideal[other] + slack * plane.ranges[other]
        for row in rows:
            value = _achievement(plane, f[row], axis) if f[row, other] <= bound else least
            if value < least:
                least = value
                copy(f[row], plane.extremes[axis])


@step
def _achievement(plane: Hyperplane, f: Floats, axis: int) -> float:
    value = 0.0
    for k in range(f.size):
        if f[k] > plane.ceilings[k]:
            return math.inf
        share = (f[k] - plane.ideal[k]) / plane.ranges[k]
        value = max(value, share if k == axis else _OFF_AXIS * share * (share >= _ON_AXIS))
    return value


@step
def _solve(plane: Hyperplane) -> bool:
    """Gauss-Jordan elimination. It leaves 1 / intercept, in the last ranges, in the last column."""
    system, n = plane.system, plane.ideal.size
    for i in range(n):
        system[i, n] = 1.0
        for k in range(n):
            system[i, k] = (plane.extremes[i, k] - plane.ideal[k]) / plane.ranges[k]
    for k in range(n):
        pivot = k
        for i in range(k + 1, n):
            pivot = i if abs(system[i, k]) > abs(system[pivot, k]) else pivot
        divisor = system[pivot, k]
        if abs(divisor) < 1e-12:
            return False
        for j in range(k, n + 1):
            system[pivot, j], system[k, j] = system[k, j], system[pivot, j] / divisor
        for i in range(n):
            factor = system[i, k] if i != k else 0.0
            for j in range(k, n + 1):
                system[i, j] -= factor * system[k, j]
    usable = True
    for k in range(n):
        usable &= 0 < system[k, n] < 1 / _DEGENERATE
    return usable
