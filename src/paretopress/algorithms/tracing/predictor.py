"""The tangent of the Pareto set (equations 3.23 to 3.29), within the active constraints."""

import math

import numpy as np

from paretopress.algorithms.tracing.model import weigh_hessians
from paretopress.algorithms.tracing.quadratic import constrained_move
from paretopress.algorithms.tracing.state import SINGULAR, Tracer
from paretopress.evaluation.meter import Meter
from paretopress.support.arrays import Bools, Floats
from paretopress.support.compiled import allocating
from paretopress.support.linear import dot, set_identity


@allocating
def tangent(meter: Meter, tracer: Tracer, sense: float) -> Floats:
    """ν / ‖Jν‖, in shares of the box: f1 rises if `sense` is 1. Zero where nothing can move."""
    site, n, m = tracer.site, tracer.width.size, tracer.site.values.size
    rows, pull, active = np.zeros((m, n)), np.zeros(n), np.zeros(m, np.bool_)
    for j in range(m):
        active[j] = 2 <= j < tracer.first_equality and site.multipliers[j] > 0
        for k in range(n):
            rows[j, k] = site.jacobian[j, k] * tracer.width[k] / (tracer.scale[j] if j < 2 else 1.0)
    for k in range(n):
        pull[k] = rows[0, k] - rows[1, k]  # Jᵀμ: with two objectives, Σ μᵢ = 0 leaves μ = (1, -1)
    if len(site.hessians):
        weigh_hessians(site, tracer.width)
    held, duals = _held_by_bounds(meter, tracer), np.zeros(m)
    _activate_equalities(rows, tracer.first_equality, held, active)
    nu, regular = constrained_move(site.curvature, pull, rows, held, active, duals)  # 3.25
    if not regular:
        set_identity(site.curvature)
        nu, regular = constrained_move(site.curvature, pull, rows, held, active, duals)
        # If the identity fails too, the site is a vertex, and the Hessian is not to blame.
        tracer.troubles[SINGULAR] += regular and len(site.hessians) > 0
    first, second = dot(rows[0], nu), dot(rows[1], nu)
    length = math.hypot(first, second)
    for k in range(n):  # equation 3.29
        nu[k] *= math.copysign(1 / length, sense * (first - second)) if length > 0 else 0.0
    return nu


@allocating
def _activate_equalities(rows: Floats, first: int, held: Bools, active: Bools) -> None:
    """All but those that follow from the earlier ones, which would make the system singular."""
    basis = np.zeros(rows.shape)
    for j in range(first, len(rows)):
        for k in range(held.size):
            basis[j, k] = 0.0 if held[k] else rows[j, k]
        for i in range(first, j):  # Gram and Schmidt
            share = dot(basis[i], basis[j])
            for k in range(held.size):
                basis[j, k] -= share * basis[i, k]
        length = math.sqrt(dot(basis[j], basis[j]))
        active[j] = length > 1e-5 * math.sqrt(dot(rows[j], rows[j]))
        for k in range(held.size):
            basis[j, k] = basis[j, k] / length if active[j] else 0.0


@allocating
def _held_by_bounds(meter: Meter, tracer: Tracer) -> Bools:
    """The variables that lie on a bound and are pressed against it."""
    site = tracer.site
    held = np.zeros(site.x.size, np.bool_)
    weight = dot(site.multipliers, tracer.scale)
    for k in range(held.size):
        pressure = 0.0
        for j in range(site.values.size):
            pressure += site.multipliers[j] * site.jacobian[j, k]
        slopes = abs(site.jacobian[0, k]) / tracer.scale[0]
        slopes += abs(site.jacobian[1, k]) / tracer.scale[1]
        least = 2e-3 * weight * slopes
        held[k] = site.x[k] == meter.space.lower[k] and pressure >= least
        held[k] |= site.x[k] == meter.space.upper[k] and pressure <= -least
        held[k] |= tracer.width[k] == 0
    return held
