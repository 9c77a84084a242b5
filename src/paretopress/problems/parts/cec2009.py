"""What the UF and CF problems of CEC 2009 (Zhang, Zhou, Zhao, Suganthan, Liu and Tiwari) share.

The first n_obj - 1 variables give the position on the front. Each later x_j has an optimum that
depends on the position, and pays for its offset y_j in one objective. As in the report, j counts
from 1.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from paretopress.problems.base import Formula, Problem, whole_number
from paretopress.problems.parts.sampling import even_along, padded
from paretopress.support.arrays import Floats
from paretopress.support.compiled import kernel, step

CITATION = (
    "Zhang, Zhou, Zhao, Suganthan, Liu and Tiwari (2008), Multiobjective Optimization Test "
    "Instances for the CEC 2009 Special Session and Competition"
)

# The shapes of the Pareto set.
SINE, POWER, PETALS, HELIX, MIRRORED_HELIX, CONE, SPIRAL = range(7)
# The costs of an offset.
SQUARE, PEAK, RIPPLE, FINE_RIPPLE = range(4)

Pieces = Sequence[tuple[float, float]]


def cec_problem(
    name: str,
    formula: Callable[[Floats, Floats], None],
    n_var: int,
    shape: int,
    positions: Callable[[int], Floats],
    bounds: tuple[float, float],
    n_obj: int = 2,
    n_constr: int = 0,
    detour: Callable[[Floats], None] | None = None,
) -> Problem:
    """`detour` moves optimal vectors to where the constraints let them lie."""
    # Each objective needs a variable of its own, and a second constraint reads x_4.
    n = whole_number("n_var", n_var, least=max(2 * n_obj - 1, 2 * n_constr))

    def pareto_set(points: int) -> Floats:
        x = padded(positions(points), n, 0.0)
        _place_on_shape(x, n_obj, shape)
        if detour:
            detour(x)
        return x

    return Problem(
        Formula(formula),
        lower=[0] * (n_obj - 1) + [bounds[0]] * (n - n_obj + 1),
        upper=[1] * (n_obj - 1) + [bounds[1]] * (n - n_obj + 1),
        n_obj=n_obj,
        n_constr=n_constr,
        name=name,
        pareto_set=pareto_set,
    )


def along(
    height: Callable[[Floats], Floats], pieces: Pieces = ((0, 1),)
) -> Callable[[int], Floats]:
    """Even values of x_1 for the front (x_1, height(x_1)). A first piece may be the point 0."""
    return lambda points: even_along(lambda t: np.column_stack([t, height(t)]), pieces, points)


def twentieths(_points: int) -> Floats:
    """A front of 21 separate points."""
    return np.arange(21) / 20


def on_sphere(bands: Pieces, pole: bool) -> Callable[[int], Floats]:
    """Even (x_1, x_2) on circles of latitude, with x_2 in `bands`. A band may be one meridian."""

    def positions(points: int) -> Floats:
        # The points number about area * rings² + len(bands) * rings.
        area, edges = sum(end - start for start, end in bands) * 2 / np.pi, len(bands)
        rings = max(1, round(2 * points / (edges + math.sqrt(edges**2 + 4 * area * points))))
        found = [(1.0, 0.0)] * pole
        for x1 in np.arange(rings) / rings:
            for start, end in bands:
                count = 1 + round((end - start) * rings * math.cos(x1 * np.pi / 2))
                found += [(x1, x2) for x2 in np.linspace(start, end, count)]
        return np.array(found)

    return positions


@kernel
def _place_on_shape(x: Floats, n_obj: int, shape: int) -> None:
    for i in range(len(x)):
        for j in range(n_obj, x.shape[1] + 1):
            x[i, j - 1] = _optimum(x[i], j, shape)


@step
def _optimum(x: Floats, j: int, shape: int) -> float:
    if shape == POWER:
        return x[0] ** (0.5 * (1 + 3 * (j - 2) / (x.size - 2)))
    if shape == SPIRAL:
        return 2 * x[1] * math.sin(2 * math.pi * x[0] + j * math.pi / x.size)
    angle = 6 * math.pi * x[0] + j * math.pi / x.size
    cosine = shape != SINE and j % 2 == (0 if shape == MIRRORED_HELIX else 1)
    wave = math.cos(angle) if cosine else math.sin(angle)
    if shape == PETALS:
        return 0.3 * x[0] * (x[0] * math.cos(4 * angle) + 2) * wave
    return 0.8 * x[0] * wave if shape == CONE else wave


@step
def offset(x: Floats, j: int, shape: int) -> float:
    """y_j."""
    return x[j - 1] - _optimum(x, j, shape)


@step
def total_cost(x: Floats, first: int, stride: int, shape: int, cost: int) -> float:
    """The summed cost of y_first, y_(first + stride), ..."""
    total = 0.0
    for j in range(first, x.size + 1, stride):
        y = offset(x, j, shape)
        if cost == SQUARE:
            total += y * y
        elif cost == PEAK:
            total += abs(y) / (1 + math.exp(2 * abs(y)))
        elif cost == RIPPLE:
            total += 2 * y * y - math.cos(4 * math.pi * y) + 1
        else:
            total += 4 * y * y - math.cos(8 * math.pi * y) + 1
    return total


@step
def distance(x: Floats, first: int, stride: int, shape: int, cost: int) -> float:
    """Twice the mean cost of y_first, y_(first + stride), ..."""
    return 2 * total_cost(x, first, stride, shape, cost) / ((x.size - first) // stride + 1)


@step
def coupled_distance(x: Floats, first: int, shape: int) -> float:
    """Griewank's function of y_first, y_(first + 2), ..., scaled as `distance` is."""
    total, product = 0.0, 1.0
    for j in range(first, x.size + 1, 2):
        y = offset(x, j, shape)
        total += y * y
        product *= math.cos(20 * y * math.pi / math.sqrt(j))
    return 2 * (4 * total - 2 * product + 2) / ((x.size - first) // 2 + 1)


@step
def sphere(x: Floats, f: Floats, cost: int) -> None:
    """The three objectives of UF8, UF10 and CF8 to CF10."""
    up, around = 0.5 * math.pi * x[0], 0.5 * math.pi * x[1]
    f[0] = math.cos(up) * math.cos(around) + distance(x, 4, 3, SPIRAL, cost)
    f[1] = math.cos(up) * math.sin(around) + distance(x, 5, 3, SPIRAL, cost)
    f[2] = math.sin(up) + distance(x, 3, 3, SPIRAL, cost)
