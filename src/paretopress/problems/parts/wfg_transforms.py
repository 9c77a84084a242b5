"""The WFG toolkit's transformations and shapes, with the parameters that WFG1 to WFG9 give them."""

import math

from paretopress.support.arrays import Floats
from paretopress.support.compiled import step

OPTIMUM = 0.35  # of each distance variable, as a share of its range
APERTURE = 0.001  # half the width of the deceptive shift's true well
CONCAVE, CONVEX, LINEAR = range(3)


@step
def _unit(y: float) -> float:
    """Undo what rounding has pushed out of [0, 1]."""
    return min(max(y, 0.0), 1.0)


@step
def s_linear(z: float, width: float) -> float:
    """The linear shift of z / width.

    Subtracting before dividing lets a float give exactly 0. WFG1 takes the 50th root of the
    result, which would turn a rounding error into a distance of 0.5 from the front.
    """
    gap = (z - OPTIMUM * width) / width
    return _unit(-gap / OPTIMUM if gap < 0 else gap / (1 - OPTIMUM))


@step
def s_decept(y: float) -> float:
    """A narrow well of depth 1 at the optimum, between slopes that fall to 0.05 at the bounds."""
    gap = abs(y - OPTIMUM)
    if gap <= APERTURE:
        return gap / APERTURE
    return 1 - 0.95 * (gap - APERTURE) / ((OPTIMUM if y < OPTIMUM else 1 - OPTIMUM) - APERTURE)


@step
def s_multi(y: float, hill_size: float) -> float:
    gap = s_linear(y, 1.0) / 2
    waves = math.cos(122 * math.pi * (0.5 - gap))
    return _unit((1 + waves + 4 * hill_size * gap**2) / (hill_size + 2))


@step
def b_flat(y: float) -> float:
    return 0.8 * y / 0.75 if y < 0.75 else _unit(0.8 + 0.2 * max(y - 0.85, 0.0) / 0.15)


@step
def b_param_exponent(u: float) -> float:
    """The power to which a variable is raised where other variables have the mean `u`."""
    return 0.02 + 1.96 * u if u <= 0.5 else 1 + 98 * (u - 0.5)


@step
def r_sum(y: Floats, start: int, end: int, weighted: bool) -> float:
    total = weights = 0.0
    for i in range(start, end):
        weight = i + 1.0 if weighted else 1.0
        total += weight * y[i]
        weights += weight
    return total / weights


@step
def r_nonsep(y: Floats, start: int, end: int) -> float:
    """The non-separable reduction of y[start:end], each variable linked with all the others."""
    total = 0.0
    for i in range(start, end):
        total += y[i]
        for j in range(start, i):
            total += 2 * abs(y[i] - y[j])
    half = (end - start + 1) // 2
    return _unit(total / (half * (1 + 2 * (end - start - half))))


@step
def shape(t: Floats, f: Floats, kind: int) -> None:
    """Objectives from the positions t[:M - 1] and the distance t[M - 1]."""
    last, product = f.size - 1, 1.0
    for i in range(last):
        if kind == LINEAR:
            rising, falling = t[i], 1 - t[i]
        else:
            sine, cosine = math.sin(t[i] * math.pi / 2), math.cos(t[i] * math.pi / 2)
            rising, falling = (sine, cosine) if kind == CONCAVE else (1 - cosine, 1 - sine)
        f[last - i] = t[last] + 2 * (last - i + 1) * product * falling
        product *= rising
    f[0] = t[last] + 2 * product
