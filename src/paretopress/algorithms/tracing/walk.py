"""Continuation: predictor, corrector and step control, from the site along its piece of front."""

import math

import numpy as np

from paretopress.algorithms.tracing.corrector import (
    END_RATIO,
    correct,
    diagonal_goal,
    find_multipliers,
    height,
    meet_constraints,
    sum_goal,
)
from paretopress.algorithms.tracing.model import differentiate, move_to
from paretopress.algorithms.tracing.predictor import tangent
from paretopress.algorithms.tracing.state import (
    NO_VALUE,
    NOT_CONVERGED,
    Site,
    Tracer,
    copy_site,
    forget,
    record,
    restore,
    violation,
)
from paretopress.evaluation.meter import Meter, left
from paretopress.support.arrays import Floats
from paretopress.support.compiled import allocating, inlined, kernel, step
from paretopress.support.linear import assign

ATTEMPTS = 4  # at one step
_ONWARD, _LAST, _ENDED, _FAILED = range(4)


@kernel
def stand_at(meter: Meter, tracer: Tracer, x: Floats) -> bool:
    """Evaluate `x` and make it the site, with nothing known of its surroundings."""
    forget(tracer.site)
    return move_to(meter, tracer, x, np.zeros(x.size), 0.0)


@kernel
def trace(meter: Meter, tracer: Tracer, tau: float, steps: int) -> None:
    """Record the site and up to `steps` more points, `tau` apart, half of them on each side.

    A side that ends early leaves its steps to the other.
    """
    site, half = tracer.site, (steps + 1) // 2
    record(tracer)
    if not differentiate(meter, tracer):
        return
    start = copy_site(site)
    made, ended = _walk(meter, tracer, -1.0, tau, half)
    first_end = copy_site(site)
    restore(site, start)
    made += _walk(meter, tracer, 1.0, tau, steps - made)[0]
    if not ended:
        restore(site, first_end)
        _walk(meter, tracer, -1.0, tau, steps - made)


@allocating
def _walk(meter: Meter, tracer: Tracer, sense: float, tau: float, steps: int) -> tuple[int, bool]:
    """The points made, and whether the piece ended."""
    for made in range(steps):
        if not differentiate(meter, tracer):
            return made, True
        if not tracer.corrects:
            find_multipliers(meter, tracer)
        outcome = _step(meter, tracer, sense, tau)
        if outcome >= _ENDED:
            return made, True
        record(tracer)
        if outcome == _LAST:
            return made + 1, True
    return steps, False


@inlined
def _step(meter: Meter, tracer: Tracer, sense: float, tau: float) -> int:
    """After a failure the corrector gets half the step; a predictor alone steps over the spot."""
    before = copy_site(tracer.site)
    nu = tangent(meter, tracer, sense)
    for attempt in range(ATTEMPTS):
        if tracer.corrects:
            outcome = _predict_and_correct(meter, tracer, before, nu, sense, tau / 2**attempt)
        else:
            outcome = _predict(meter, tracer, before, nu, sense, tau * (attempt + 1))
        if outcome != _FAILED or left(meter) == 0:
            return outcome
        restore(tracer.site, before)
    tracer.troubles[NOT_CONVERGED] += tracer.corrects
    return _FAILED


@inlined
def _predict(meter: Meter, tracer: Tracer, before: Site, nu: Floats, sense: float, t: float) -> int:
    spent = left(meter) == 0
    move_to(meter, tracer, before.x, nu, t)  # equation 3.28
    if tracer.first_equality < before.values.size:  # every tangent leaves a curved equality
        meet_constraints(meter, tracer)
    tracer.troubles[NO_VALUE] += violation(tracer) > 0 and not spent
    if tracer.site.values[0] == math.inf:
        return _FAILED
    first, second = _change(tracer, before)
    return _ONWARD if (second if sense > 0 else first) < 0 else _ENDED


@inlined
def _predict_and_correct(
    meter: Meter, tracer: Tracer, before: Site, nu: Floats, sense: float, t: float
) -> int:
    site, scale = tracer.site, tracer.scale
    # A step t along the tangent of the front, which is normal to α, changes f1 - f2 by `shift`.
    a, b = abs(before.multipliers[0]) * scale[0], abs(before.multipliers[1]) * scale[1]
    shift = t * (a + b) / math.hypot(a, b) if a + b > 0 else t
    goal = diagonal_goal(before.values)
    goal.origin[0] += sense * shift / 2 * scale[0]
    goal.origin[1] -= sense * shift / 2 * scale[1]
    move_to(meter, tracer, before.x, nu, t)
    if (
        not max(height(goal, 0, site.values, scale), height(goal, 1, site.values, scale))
        < shift / 2
    ):
        assign(site.x, before.x)
        assign(site.values, before.values)
    if not correct(meter, tracer, goal):
        return _FAILED
    first, second = _change(tracer, before)
    if math.hypot(first, second) > 3 * t or max(first, second) < -0.01 * t:
        return _ENDED  # it fell to another piece
    if sense * (first - second) >= 0.99 * shift:
        return _ONWARD
    return _finish(meter, tracer, before, sense, t)


@inlined
def _finish(meter: Meter, tracer: Tracer, before: Site, sense: float, t: float) -> int:
    """The corrector fell short, at a minimum of one objective. Make that minimum a proper one."""
    site, rough = tracer.site, copy_site(tracer.site)
    first, second = _change(tracer, before)
    if sense * (first - second) < 0.02 * t:
        return _ENDED
    polished = correct(meter, tracer, sum_goal(site.values, END_RATIO**-sense))
    first, second = _change(tracer, before)
    if not polished or math.hypot(first, second) > 3 * t or sense * (first - second) <= 0:
        restore(site, rough)
    return _LAST


@step
def _change(tracer: Tracer, before: Site) -> tuple[float, float]:
    values, scale = tracer.site.values, tracer.scale
    return (values[0] - before.values[0]) / scale[0], (values[1] - before.values[1]) / scale[1]
