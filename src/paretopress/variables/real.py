"""Real variables. Their crossover is in `sbx.py`."""

import math
from numbers import Number

from numpy.random import Generator

from paretopress.errors import InputError
from paretopress.support.compiled import step
from paretopress.support.labels import truth
from paretopress.variables.space import REAL, Variable, clip

_NEAR = 0.02  # of the range


class Real(Variable):
    """Any number from `lower` to `upper`. With `log`, each power of ten is searched alike."""

    KIND = REAL

    def __init__(self, lower: float, upper: float, *, log: bool = False) -> None:
        is_finite = all(isinstance(b, Number) and math.isfinite(b) for b in (lower, upper))
        if not is_finite or lower > upper:
            raise InputError(f"the bounds [{lower!r}, {upper!r}] must be finite numbers, in order")
        self.lower, self.upper, self.log = lower, upper, truth("log", log)
        if self.log and lower <= 0:
            raise InputError(f"on a log scale the bounds must be above 0, unlike {lower!r}")

    def __repr__(self) -> str:
        return f"Real({self.lower!r}, {self.upper!r}, log=True)" if self.log else super().__repr__()


@step
def sample(lower: float, upper: float, rng: Generator) -> float:
    return lower + rng.random() * (upper - lower)


@step
def polynomial_move(value: float, lower: float, upper: float, eta: float, rng: Generator) -> float:
    """Deb's bounded polynomial mutation."""
    u = rng.random()
    room = abs(value - (lower if u < 0.5 else upper)) / (upper - lower)
    tail = 1 - abs(2 * u - 1)
    size = 1 - (tail + (1 - tail) * _power(1 - room, eta + 1)) ** (1 / (eta + 1))
    return math.copysign(size, u - 0.5) * (upper - lower)


@step
def neighbour(value: float, lower: float, upper: float, normal: float) -> float:
    return turned(value, normal * _NEAR * (upper - lower), lower, upper)


@step
def turned(value: float, move: float, lower: float, upper: float) -> float:
    """A move that would leave the bounds goes the other way."""
    return clip(value + (move if lower <= value + move <= upper else -move), lower, upper)


@step
def _power(base: float, exponent: float) -> float:
    whole = int(exponent)
    if whole != exponent:
        return base**exponent
    result = 1.0  # repeated squaring is several times as fast as pow
    while whole:
        if whole & 1:
            result *= base
        base *= base
        whole >>= 1
    return result
