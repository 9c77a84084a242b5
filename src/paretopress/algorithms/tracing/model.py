"""Keeps the site's values, derivatives and curvature up to date."""

import math

import numpy as np

from paretopress.algorithms.parts.differences import (
    central_hessians,
    central_jacobian,
    forward_jacobian,
    measure,
    probe_at,
)
from paretopress.algorithms.tracing.state import NO_DERIVATIVES, Site, Tracer
from paretopress.evaluation.meter import Meter, left, report
from paretopress.support.arrays import Floats
from paretopress.support.compiled import allocating, inlined, step
from paretopress.support.instructions import call_back
from paretopress.support.linear import assign, dot
from paretopress.variables.space import clip


@allocating
def move_to(meter: Meter, tracer: Tracer, origin: Floats, direction: Floats, t: float) -> bool:
    """Evaluate origin + t · direction, clipped. `direction` is in shares of the box."""
    x = tracer.site.x
    for k in range(x.size):
        lower, upper, near = meter.space.lower[k], meter.space.upper[k], 1e-14 * tracer.width[k]
        place = clip(origin[k] + t * direction[k] * tracer.width[k], lower, upper)
        # Rounding must not leave a variable just short of the bound that holds it.
        x[k] = lower if place - lower < near else upper if upper - place < near else place
    _announce(meter, tracer, 1)
    return measure(meter, probe_at(meter, x), tracer.site.values)


@step
def derivative_cost(tracer: Tracer) -> int:
    """The most evaluations that `differentiate` can take."""
    n = tracer.width.size
    second = 1 if tracer.user_hessians else 4 * n * n if len(tracer.site.hessians) else 0
    return (1 if tracer.user_jacobian else 2 * n) + second


@allocating
def differentiate(meter: Meter, tracer: Tracer) -> bool:
    """Bring the derivatives to the site's point, unless they are there. Tell whether they are."""
    site, moved = tracer.site, False
    for k in range(site.x.size):
        moved |= site.x[k] != site.base[k]
    if not moved:
        return True
    _announce(meter, tracer, derivative_cost(tracer))
    earlier = site.jacobian.copy()
    if not (_take_jacobian(meter, tracer) and _take_hessians(meter, tracer)):
        site.base.fill(np.nan)
        tracer.troubles[NO_DERIVATIVES] += left(meter) > 0
        return False
    if len(site.hessians) == 0:
        _update_bfgs(site, earlier, tracer.width)
    assign(site.base, site.x)
    return True


@step
def weigh_hessians(site: Site, width: Floats) -> None:
    """W_α = Σ αᵢ ∇²fᵢ, with the constraints' share."""
    for a in range(width.size):
        for b in range(width.size):
            total = 0.0
            for j in range(len(site.hessians)):
                total += site.multipliers[j] * (site.hessians[j, a, b] + site.hessians[j, b, a])
            site.curvature[a, b] = total / 2 * width[a] * width[b]


@step
def _announce(meter: Meter, tracer: Tracer, upcoming: int) -> None:
    if tracer.reports:
        report(meter, tracer.trail, tracer.length[0], upcoming)


@inlined
def _take_jacobian(meter: Meter, tracer: Tracer) -> bool:
    site = tracer.site
    if tracer.user_jacobian:
        call_back(tracer.callback, (1,))
        if _finite(site.jacobian):
            return True
        # A true slope may be infinite where a difference is not, as at the end of ZDT1.
    elif len(site.hessians) and not tracer.user_hessians:
        return central_jacobian(meter, site.x, site.jacobian)
    _announce(meter, tracer, 2 * site.x.size)
    return forward_jacobian(meter, site.x, site.values, site.jacobian)


@inlined
def _take_hessians(meter: Meter, tracer: Tracer) -> bool:
    site = tracer.site
    if tracer.user_hessians:
        _announce(meter, tracer, 1)
        call_back(tracer.callback, (2,))
        if not _finite(site.hessians):  # the first derivatives alone still give a descent
            site.hessians.fill(0.0)
        return True
    return len(site.hessians) == 0 or central_hessians(meter, site.x, site.hessians)


@step
def _finite(array: Floats) -> bool:
    total = 0.0
    for value in array.flat:
        total += value
    return math.isfinite(total)


@allocating
def _update_bfgs(site: Site, earlier: Floats, width: Floats) -> None:
    """Powell's damped update, which keeps W positive definite on concave fronts too."""
    n = width.size
    s, y, ws = np.zeros(n), np.zeros(n), np.zeros(n)
    for k in range(n):
        s[k] = (site.x[k] - site.base[k]) / width[k] if width[k] > 0 else 0.0
        for j in range(len(earlier)):
            y[k] += site.multipliers[j] * (site.jacobian[j, k] - earlier[j, k]) * width[k]
    for k in range(n):
        ws[k] = dot(site.curvature[k], s)
    sws, sy = dot(s, ws), dot(s, y)
    # Differences over a tiny step are noise, and endless damping would make W singular.
    usable = dot(s, s) > 1e-18 and sws > 0 and max(sws, sy) > 1e-4 * dot(s, s)
    if not usable or dot(site.multipliers, site.multipliers) == 0:
        return
    # What W learnt near a cusp would make every later step look converged, so it fades.
    fade = clip(math.sqrt(dot(s, s) * dot(y, y)) / sws, 0.1, 1.0)
    sws *= fade
    trust = 1.0 if sy >= 0.2 * sws else 0.8 * sws / (sws - sy)
    for k in range(n):
        ws[k] *= fade
        y[k] = trust * y[k] + (1 - trust) * ws[k]
    sy = dot(s, y)
    for a in range(n):
        for b in range(n):
            site.curvature[a, b] *= fade
            site.curvature[a, b] += y[a] * y[b] / sy - ws[a] * ws[b] / sws
