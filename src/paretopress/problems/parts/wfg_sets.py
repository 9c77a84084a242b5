"""Pareto sets of the WFG problems: even positions on the front, with each transformation undone."""

import numpy as np

from paretopress.problems.parts import portable
from paretopress.problems.parts.by_area import GRID, by_area
from paretopress.problems.parts.sampling import even_along, falling_pieces, padded
from paretopress.problems.parts.surfaces import on_sphere
from paretopress.problems.parts.wfg_transforms import APERTURE, OPTIMUM, b_param_exponent, s_multi
from paretopress.support.arrays import Floats
from paretopress.support.compiled import kernel

_STEP = 1e-6  # of a position, for a slope


def optimal_vectors(number: int, n_var: int, n_obj: int, k: int, points: int) -> Floats:
    """About `points` optimal vectors of WFG`number`."""
    group = k // (n_obj - 1)
    t = np.repeat(_positions(number, n_obj, points), group, axis=1)
    if number in (6, 9):  # the non-separable reduction of (t, 0, t, 0, ...) is t
        t *= np.arange(k) % group % 2 == 0
    if number == 1:
        t = portable.power(t, 50)
    elif number == 4:
        _undo_multimodal_shift(t.reshape(-1))
    elif number in (5, 9):
        t = OPTIMUM + APERTURE * t
    y = padded(t, n_var, OPTIMUM)
    if number == 8:
        _undo_bias(y, k, n_var, False)
    elif number in (7, 9):
        _undo_bias(y, 0, k if number == 7 else n_var - 1, True)
    return y * (2.0 * np.arange(1, n_var + 1))


def _positions(number: int, n_obj: int, points: int) -> Floats:
    def section(t: Floats) -> Floats:
        return _heights(number, t[:, None]) * [2, 4]

    if number > 3:
        return 1 - on_sphere(n_obj, points)[::-1]
    pieces = falling_pieces(_disconnected) if number == 2 else [(0.0, 1.0)]
    if n_obj == 2:
        return even_along(section, pieces, points)[:, None]
    return _on_convex(number, pieces, n_obj, points)


def _on_convex(number: int, pieces: list[tuple[float, float]], n_obj: int, points: int) -> Floats:
    """Each position shrinks the front of the later ones by `rising`, and lifts it by `falling`.

    The area that this sweeps depends on how far that front's tangent plane is from the origin. The
    axes assume a usual distance, and the weight corrects them.
    """

    def sweep(k: int, t: Floats, distance: Floats | float) -> tuple[Floats, Floats]:
        """The area for each unit of the position and of the later front, and the new distance."""
        around = [t, t - _STEP, t + _STEP]
        (rising, falling), before, after = (_factors(number, near, k == 0) for near in around)
        rise, fall = np.abs(np.subtract(after, before)) / (2 * _STEP)
        speed = np.sqrt(fall**2 + (rise * distance) ** 2)
        area = portable.power(rising, n_obj - 2 - k) * speed
        return area, distance * (fall * rising + rise * falling) / np.maximum(speed, 1e-300)

    def usual_area(k: int, t: Floats) -> Floats:
        return sweep(k, t, 1 / (n_obj - 1 - k) ** 2)[0]

    def weight(rows: Floats) -> Floats:
        ratio, distance = np.ones((2, len(rows)))
        for k in reversed(range(n_obj - 1)):
            area, distance = sweep(k, rows[:, k], distance)
            ratio *= area / usual_area(k, rows[:, k])
        return ratio

    ranges = [pieces, *[[(0.0, 1.0)]] * (n_obj - 2)]
    grids = [[np.linspace(*piece, GRID) for piece in own] for own in ranges]
    axes = [[(t, usual_area(k, t)) for t in own] for k, own in enumerate(grids)]
    corners = np.tri(n_obj, n_obj - 1, -1)  # each objective's greatest value
    return by_area(axes, lambda t: _heights(number, t), corners, points, weight=weight)


def _disconnected(t: Floats) -> Floats:
    return 1 - t * np.cos(5 * np.pi * t) ** 2


def _factors(number: int, t: Floats, is_first: bool) -> tuple[Floats, Floats]:
    """What a position of WFG1 to WFG3 gives to the earlier objectives, and to its own."""
    if number == 3:
        return t, 1 - t
    rising = 1 - np.cos(t * np.pi / 2)
    if not is_first:
        return rising, 1 - np.sin(t * np.pi / 2)
    if number == 2:
        return rising, _disconnected(t)
    return rising, 1 - t + np.sin(10 * np.pi * t) / (10 * np.pi)


def _heights(number: int, t: Floats) -> Floats:
    """The front before it is scaled, for each row of positions."""
    heights = np.ones((len(t), 1))
    for k in reversed(range(t.shape[1])):
        rising, falling = _factors(number, t[:, k], k == 0)
        heights = np.column_stack([heights * rising[:, None], falling])
    return heights


@kernel
def _undo_multimodal_shift(t: Floats) -> None:
    """By bisection: the shift runs, with ripples, from 0 at the optimum to 1 at the bound."""
    for i in range(t.size):
        low, high = OPTIMUM, 1.0
        for _ in range(50):
            middle = (low + high) / 2
            low, high = (middle, high) if s_multi(middle, 10.0) < t[i] else (low, middle)
        t[i] = low


@kernel
def _undo_bias(y: Floats, start: int, end: int, by_later: bool) -> None:
    n = y.shape[1]
    for row in y:
        total = 0.0
        for seen in range(n):
            i = n - 1 - seen if by_later else seen
            if start <= i < end:
                row[i] **= 1 / b_param_exponent(total / seen)
            total += row[i]
