"""The multi-objective Newton method (equation 3.30), with bounds and constraints.

The objectives share one curvature, W_α, and are measured from a fixed origin. So the corrector ends
where the diagonal through that origin meets the front, and does not undo the predictor's step.

An equality enters the programme as two inequalities a hair apart, of which the second comes last.
"""

import math
from typing import NamedTuple

import numpy as np

from paretopress.algorithms.tracing.model import differentiate, move_to, weigh_hessians
from paretopress.algorithms.tracing.quadratic import Programme, solve_programme
from paretopress.algorithms.tracing.state import Tracer, violation
from paretopress.evaluation.meter import Meter, left
from paretopress.support.arrays import Floats
from paretopress.support.compiled import allocating, inlined, kernel, step
from paretopress.support.linear import assign, dot, make_definite, set_identity

TRIALS = 12  # the most step lengths that one line search tries
END_RATIO = 1e3  # an end of the front is where one objective counts this many times the other
_MARGIN = 1e-8  # in shares of the box; a result must meet its constraints exactly
_BAND = 1e-7  # the same way: half the room between an equality's two rows, above the slopes' noise


class Goal(NamedTuple):
    """Minimise the larger entry of mix · (f - origin) / scale."""

    mix: Floats
    origin: Floats


@kernel
def diagonal_goal(origin: Floats) -> Goal:
    mix = np.zeros((2, 2))
    mix[0, 0] = mix[1, 1] = 1.0
    return Goal(mix, origin[:2].copy())


@kernel
def sum_goal(origin: Floats, ratio: float) -> Goal:
    """A weighted sum, in which f1 counts `ratio` times f2. It cannot end at a weak optimum."""
    mix = np.zeros((2, 2))
    mix[0, 0] = mix[1, 0] = max(ratio, 1.0)
    mix[0, 1] = mix[1, 1] = max(1 / ratio, 1.0)
    return Goal(mix, origin[:2].copy())


@step
def height(goal: Goal, row: int, values: Floats, scale: Floats) -> float:
    first, second = (values[0] - goal.origin[0]) / scale[0], (values[1] - goal.origin[1]) / scale[1]
    return goal.mix[row, 0] * first + goal.mix[row, 1] * second


@kernel
def correct(meter: Meter, tracer: Tracer, goal: Goal) -> bool:
    """Move the site to a feasible point that no step improves, and tell whether that succeeded."""
    site, penalty, stalls = tracer.site, 0.0, 0
    trusted = len(site.hessians) > 0
    for _ in range(tracer.iterations):
        if not differentiate(meter, tracer):
            return False
        qp, units = _linearise(meter, tracer, goal)
        if stalls == 2:
            _hold_bounds(qp)
        z, needed = _newton_step(tracer, goal, qp, units)
        penalty = max(2 * needed, (penalty + 2 * needed) / 2)
        gain = _merit(qp.levels, penalty) - z[-2] - penalty * z[-1]
        feasible = violation(tracer) == 0
        if gain <= tracer.tolerance and feasible:
            if trusted or _is_stationary(tracer, z):
                return True
            trusted = True  # only an overblown W makes the gain small, so start afresh, once
            set_identity(site.curvature)
        elif _search_line(meter, tracer, goal, qp, units, z, penalty, gain):
            stalls = 2 if stalls == 2 else 0
        elif stalls == 2 or left(meter) == 0:
            return feasible and left(meter) > 0  # a kink, or the noise of the differences
        else:  # first suspect the curvature, then the slopes at the bounds
            stalls += 1
            set_identity(site.curvature)
    return False


@step
def _is_stationary(tracer: Tracer, z: Floats) -> bool:
    """Whether Wν, the gradient of the Lagrangian, is small beside the objectives' gradients."""
    site, residual, slopes = tracer.site, 0.0, 0.0
    for k in range(tracer.width.size):
        residual += dot(z, site.curvature[k]) ** 2
        for j in range(2):
            slopes += (site.jacobian[j, k] * tracer.width[k] / tracer.scale[j]) ** 2
    return residual <= 1e-4 * slopes


@step
def _hold_bounds(qp: Programme) -> None:
    """Keep variables on their bounds. An infinite slope there would spoil every step."""
    for k in range(len(qp.curvature)):
        if qp.low[k] == 0 or qp.high[k] == 0:
            qp.low[k] = qp.high[k] = 0.0


@allocating
def find_multipliers(meter: Meter, tracer: Tracer) -> None:
    """α at a site that was not corrected: the weights that bring Σ αᵢ ∇fᵢ nearest to zero."""
    goal = diagonal_goal(tracer.site.values)
    qp, units = _linearise(meter, tracer, goal)
    steepest = np.zeros(qp.curvature.shape)
    for k in range(len(steepest)):  # so steep that only the bounds at the site itself matter
        steepest[k, k] = 1e3 * math.sqrt(dot(qp.rows[0], qp.rows[0]) + dot(qp.rows[1], qp.rows[1]))
    duals = solve_programme(Programme(steepest, qp.rows, qp.levels, qp.low, qp.high))[1]
    _keep_multipliers(tracer, goal, duals, units)


@allocating
def meet_constraints(meter: Meter, tracer: Tracer) -> None:
    """Take the shortest steps back onto the constraints, by the slopes that the site holds."""
    site, n = tracer.site, tracer.width.size
    aimless, identity = Goal(np.zeros((2, 2)), np.zeros(2)), np.zeros((n, n))
    set_identity(identity)
    for _ in range(TRIALS):
        if not 0 < violation(tracer) < math.inf:
            return
        qp = _linearise(meter, tracer, aimless)[0]
        z = solve_programme(Programme(identity, qp.rows, qp.levels, qp.low, qp.high))[0]
        if dot(z[:n], z[:n]) == 0:
            return
        move_to(meter, tracer, site.x.copy(), z, 1.0)


@allocating
def _linearise(meter: Meter, tracer: Tracer, goal: Goal) -> tuple[Programme, Floats]:
    """The programme at the site, and each constraint's unit: its change across the box."""
    site, width = tracer.site, tracer.width
    n, m = width.size, site.values.size
    rows, units = np.zeros((2 * m - tracer.first_equality, n + 2)), np.zeros(m)
    low, high = np.zeros(n + 2), np.zeros(n + 2)
    low[n], high[n], high[n + 1] = -math.inf, math.inf, math.inf
    for k in range(n):
        if width[k] > 0:
            low[k] = (meter.space.lower[k] - site.x[k]) / width[k]
            high[k] = (meter.space.upper[k] - site.x[k]) / width[k]
        for j in range(2):
            for i in range(2):
                rows[j, k] += goal.mix[j, i] * site.jacobian[i, k] * width[k] / tracer.scale[i]
    rows[0, n] = rows[1, n] = -1.0
    for j in range(2, m):
        for k in range(n):
            units[j] += (site.jacobian[j, k] * width[k]) ** 2
        units[j] = max(math.sqrt(units[j]), abs(site.values[j]), 1e-300)
        for k in range(n):
            rows[j, k] = site.jacobian[j, k] * width[k] / units[j]
        rows[j, n + 1] = -1.0
    for j in range(tracer.first_equality, m):
        for k in range(n):
            rows[_mirror(tracer, j), k] = -rows[j, k]
        rows[_mirror(tracer, j), n + 1] = -1.0
    return Programme(site.curvature, rows, _levels(tracer, goal, units), low, high), units


@step
def _mirror(tracer: Tracer, j: int) -> int:
    """The programme's row for -h, where row `j` is for h."""
    return j + tracer.site.values.size - tracer.first_equality


@allocating
def _levels(tracer: Tracer, goal: Goal, units: Floats) -> Floats:
    values, levels = tracer.site.values, np.zeros(2 * units.size - tracer.first_equality)
    for j in range(tracer.first_equality):
        levels[j] = (
            height(goal, j, values, tracer.scale) if j < 2 else values[j] / units[j] + _MARGIN
        )
    for j in range(tracer.first_equality, values.size):
        # Each has its own width, so that an equality and its repeat are never active together.
        band = min(_BAND, tracer.eq_tolerance / units[j] / 2) * (j + 1) / values.size
        levels[j] = values[j] / units[j] - band
        levels[_mirror(tracer, j)] = -values[j] / units[j] - band
    return levels


@inlined
def _newton_step(tracer: Tracer, goal: Goal, qp: Programme, units: Floats) -> tuple[Floats, float]:
    """The step, and the sum of the constraints' multipliers."""
    site = tracer.site
    z, duals = solve_programme(qp)
    _keep_multipliers(tracer, goal, duals, units)
    if len(site.hessians):  # α gives W_α, and W_α a better α
        weigh_hessians(site, tracer.width)
        make_definite(site.curvature)
        z, duals = solve_programme(qp)
        _keep_multipliers(tracer, goal, duals, units)
    needed = 0.0
    for j in range(2, duals.size):
        needed += abs(duals[j])
    return z, needed


@step
def _keep_multipliers(tracer: Tracer, goal: Goal, duals: Floats, units: Floats) -> None:
    for j in range(units.size):
        if j < 2:
            weight = duals[0] * goal.mix[0, j] + duals[1] * goal.mix[1, j]
            tracer.site.multipliers[j] = weight / tracer.scale[j]
        elif j < tracer.first_equality:
            tracer.site.multipliers[j] = duals[j] / units[j]
        else:
            tracer.site.multipliers[j] = (duals[j] - duals[_mirror(tracer, j)]) / units[j]


@step
def _merit(levels: Floats, penalty: float) -> float:
    worst = 0.0
    for j in range(2, levels.size):
        worst = max(worst, levels[j])
    return max(levels[0], levels[1]) + penalty * worst


@inlined
def _search_line(
    meter: Meter,
    tracer: Tracer,
    goal: Goal,
    qp: Programme,
    units: Floats,
    z: Floats,
    penalty: float,
    gain: float,
) -> bool:
    """Armijo's rule. If no trial passes, the site stays where it was."""
    site = tracer.site
    x, values, merit = site.x.copy(), site.values.copy(), _merit(qp.levels, penalty)
    t = 1.0
    for trial in range(TRIALS if gain > 0 else 0):
        finite = move_to(meter, tracer, x, z, t)
        levels = _levels(tracer, goal, units)
        change = _merit(levels, penalty) - merit if finite else math.inf
        if change <= -1e-4 * t * gain:
            return True
        if trial == 0 and change < 10 * gain:
            # Curved rows can spoil a good step (the Maratos effect), so allow for what they did.
            for j in range(levels.size):
                levels[j] -= dot(qp.rows[j], z[:-2])
            curved = Programme(qp.curvature, qp.rows, levels, qp.low, qp.high)
            bent = move_to(meter, tracer, x, solve_programme(curved)[0], t)
            if bent and _merit(_levels(tracer, goal, units), penalty) <= merit - 1e-4 * gain:
                return True
        parabola = t * gain / (2 * (change + t * gain)) if finite else 0.3
        t *= min(max(parabola, 0.1), 0.5 if trial < 2 else 0.2)
    assign(site.x, x)
    assign(site.values, values)
    return False
