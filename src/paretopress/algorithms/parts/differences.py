"""Finite differences of objectives and constraints. Every probe is counted and lies in the box."""

import math

import numpy as np

from paretopress.evaluation.meter import Meter, evaluate_exactly, new_points
from paretopress.evaluation.points import Points
from paretopress.support.arrays import Floats
from paretopress.support.compiled import allocating, kernel, step
from paretopress.variables.space import clip


@allocating
def probe_at(meter: Meter, x: Floats) -> Points:
    probe = new_points(meter, 1)
    for k in range(x.size):
        probe.x[0, k] = x[k]
    return probe


@step
def measure(meter: Meter, probe: Points, values: Floats) -> bool:
    """Write the probe's objectives, then its constraints, and tell whether they are finite."""
    evaluate_exactly(meter, probe, 0)
    finite = probe.violation[0] < math.inf
    for j in range(values.size):
        values[j] = meter.values[0, j] if finite else math.inf
    return finite


@kernel
def forward_jacobian(meter: Meter, x: Floats, values: Floats, jacobian: Floats) -> bool:
    """n evaluations. A probe that would leave the box, or that fails, goes backwards instead."""
    probe, moved = probe_at(meter, x), np.empty(values.size)
    for k in range(x.size):
        lower, upper = meter.space.lower[k], meter.space.upper[k]
        h = 1e-8 * clip(abs(x[k]), 0.1 * (upper - lower), upper - lower) + 1e-13 * abs(x[k])
        found = False
        for place in (x[k] + h, x[k] - h):
            if not found and lower <= place <= upper and place != x[k]:
                probe.x[0, k] = place
                found = measure(meter, probe, moved)
        if not found and upper - lower > 2 * h:
            return False
        for j in range(values.size):
            jacobian[j, k] = (moved[j] - values[j]) / (probe.x[0, k] - x[k]) if found else 0.0
        probe.x[0, k] = x[k]
    return True


@allocating
def central_jacobian(meter: Meter, x: Floats, jacobian: Floats) -> bool:
    """2n evaluations. At a bound the difference is one-sided."""
    probe, moved = probe_at(meter, x), np.empty((2, len(jacobian)))
    for k in range(x.size):
        h = 1e-6 * (meter.space.upper[k] - meter.space.lower[k])
        low, high = max(x[k] - h, meter.space.lower[k]), min(x[k] + h, meter.space.upper[k])
        for side in range(2):
            probe.x[0, k] = high if side else low
            if not measure(meter, probe, moved[side]):
                return False
        for j in range(len(jacobian)):
            jacobian[j, k] = (moved[1, j] - moved[0, j]) / (high - low) if high > low else 0.0
        probe.x[0, k] = x[k]
    return True


@allocating
def central_hessians(meter: Meter, x: Floats, hessians: Floats) -> bool:
    """4n² evaluations: four for every entry, as the hybrid thesis's counts imply."""
    h, centre, moved = np.empty(x.size), np.empty(x.size), np.empty(len(hessians))
    for k in range(x.size):
        h[k] = 1e-4 * (meter.space.upper[k] - meter.space.lower[k])
        centre[k] = clip(x[k], meter.space.lower[k] + 2.5 * h[k], meter.space.upper[k] - 2.5 * h[k])
    probe = probe_at(meter, centre)
    hessians.fill(0.0)
    for a in range(x.size):
        for b in range(x.size):
            for corner in range(4 if h[a] * h[b] > 0 else 0):
                sign_a, sign_b = 1 - 2 * (corner // 2), 1 - 2 * (corner % 2)
                probe.x[0, a] += sign_a * h[a]
                probe.x[0, b] += sign_b * h[b]
                if not measure(meter, probe, moved):
                    return False
                for j in range(moved.size):
                    hessians[j, a, b] += sign_a * sign_b * moved[j] / (4 * h[a] * h[b])
                probe.x[0, a], probe.x[0, b] = centre[a], centre[b]
    return True
