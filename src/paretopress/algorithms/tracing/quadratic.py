"""The corrector's quadratic programme, by a primal active-set method.

    minimise    δ + ½ νᵀWν + PENALTY · u      over  low <= ν <= high,  u >= 0
    subject to  levels[j] + slopes[j] · ν <= δ     for the two objectives (equation 3.30)
                levels[j] + slopes[j] · ν <= u     for the constraints

Thanks to u, ν = 0 is always a feasible start, even where the linearised constraints conflict.
"""

from typing import NamedTuple

import numpy as np

from paretopress.support.arrays import Bools, Floats, Ints
from paretopress.support.compiled import allocating, inlined, step
from paretopress.support.linear import dot, solve

PENALTY = 1e6


class Programme(NamedTuple):
    """In the variables z = (ν, δ, u): levels + rows · z <= 0 and low <= z <= high."""

    curvature: Floats
    rows: Floats
    levels: Floats
    low: Floats
    high: Floats


@allocating
def solve_programme(qp: Programme) -> tuple[Floats, Floats]:
    """z and the rows' multipliers. A degenerate programme gives the best z so far."""
    z, held, active = _start(qp)
    multipliers = np.zeros(qp.levels.size)
    for _ in range(5 * (z.size + active.size)):
        move, regular = _best_move(qp, z, held, active, multipliers)
        if not regular:
            break
        if _advance(qp, z, move, held, active) and not _release(qp, z, held, active, multipliers):
            break
    return z, multipliers


@allocating
def _start(qp: Programme) -> tuple[Floats, Bools, Bools]:
    n = len(qp.curvature)
    z, held, active = np.zeros(n + 2), np.zeros(n + 2, np.bool_), np.zeros(len(qp.rows), np.bool_)
    highest = 0 if qp.levels[0] >= qp.levels[1] else 1
    z[n], active[highest], worst = qp.levels[highest], True, -1
    for j in range(2, active.size):
        if qp.levels[j] > z[n + 1]:
            z[n + 1], worst = qp.levels[j], j
    if worst >= 0:
        active[worst] = True
    for k in range(z.size):
        held[k] = z[k] == qp.low[k] or z[k] == qp.high[k]
    return z, held, active


@allocating
def where(flags: Bools, wanted: bool) -> Ints:
    places, count = np.empty(flags.size, np.int64), 0
    for k in range(flags.size):
        if flags[k] == wanted:
            places[count] = k
            count += 1
    return places[:count]


@allocating
def constrained_move(
    curvature: Floats, gradient: Floats, rows: Floats, held: Bools, active: Bools, duals: Floats
) -> tuple[Floats, bool]:
    """The stationary move of a quadratic that changes no held variable and no active row."""
    free, tight = where(held, False), where(active, True)
    size = free.size + tight.size
    system = np.zeros((size, size + 1))
    for a in range(free.size):
        for b in range(free.size):
            if max(free[a], free[b]) < len(curvature):
                system[a, b] = curvature[free[a], free[b]]
        for j in range(tight.size):
            system[a, free.size + j] = system[free.size + j, a] = rows[tight[j], free[a]]
        system[a, size] = -gradient[free[a]]
    solution, regular = solve(system)
    move = np.zeros(held.size)
    if regular:
        duals.fill(0.0)
        for a in range(free.size):
            move[free[a]] = solution[a]
        for j in range(tight.size):
            duals[tight[j]] = solution[free.size + j]
    return move, regular


@inlined
def _best_move(
    qp: Programme, z: Floats, held: Bools, active: Bools, multipliers: Floats
) -> tuple[Floats, bool]:
    gradient = np.zeros(z.size)
    for k in range(z.size):
        if not held[k]:
            gradient[k] = _gradient(qp, z, k)
    return constrained_move(qp.curvature, gradient, qp.rows, held, active, multipliers)


@step
def _gradient(qp: Programme, z: Floats, k: int) -> float:
    n = len(qp.curvature)
    if k < n:
        return dot(z, qp.curvature[k])
    return 1.0 if k == n else PENALTY


@step
def _advance(qp: Programme, z: Floats, move: Floats, held: Bools, active: Bools) -> bool:
    """Go as far as the first obstacle, which joins the active set. Tell whether there was none."""
    share, variable, row = 1.0, -1, -1
    for k in range(z.size):
        if abs(move[k]) > 1e-15:
            room = ((qp.high[k] if move[k] > 0 else qp.low[k]) - z[k]) / move[k]
            if room < share:
                share, variable = max(room, 0.0), k
    for j in range(active.size):
        rise, noise = dot(qp.rows[j], move), 1e-15
        for k in range(z.size):
            noise += 1e-11 * abs(qp.rows[j, k] * move[k])
        if not active[j] and rise > noise:
            room = -(qp.levels[j] + dot(qp.rows[j], z)) / rise
            if room < share:
                share, row = max(room, 0.0), j
    for k in range(z.size):
        z[k] += share * move[k]
    if row >= 0:
        active[row] = True
    elif variable >= 0:
        z[variable] = qp.high[variable] if move[variable] > 0 else qp.low[variable]
        held[variable] = True
    return row < 0 and variable < 0


@step
def _release(qp: Programme, z: Floats, held: Bools, active: Bools, multipliers: Floats) -> bool:
    """Drop the row or bound with the most negative multiplier. Tell whether there was one."""
    lowest, variable, row = -1e-11, -1, -1
    for k in range(z.size):
        if held[k] and qp.low[k] < qp.high[k]:
            pull = _gradient(qp, z, k)
            for j in range(active.size):
                pull += multipliers[j] * qp.rows[j, k]
            pull = pull if z[k] == qp.low[k] else -pull
            if pull < lowest:
                lowest, variable = pull, k
    for j in range(active.size):
        if active[j] and multipliers[j] < lowest:
            lowest, row = multipliers[j], j
    if row >= 0:
        active[row] = False
    elif variable >= 0:
        held[variable] = False
    return row >= 0 or variable >= 0
