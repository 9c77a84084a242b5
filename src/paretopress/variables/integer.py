"""Whole numbers and bits. They are crossed as reals are, and rounded before their evaluation."""

import math

import numpy as np
from numpy.random import Generator

from paretopress.errors import InputError
from paretopress.support.compiled import step
from paretopress.support.sampling import below
from paretopress.variables.real import Real, turned
from paretopress.variables.space import INTEGER, Variable, clip

_LARGEST_WHOLE = 2**53  # beyond it, floats skip whole numbers


class Integer(Real):
    """A whole number from `lower` to `upper`, both included."""

    KIND = INTEGER

    def __init__(self, lower: float, upper: float) -> None:
        super().__init__(lower, upper)
        self.lower, self.upper = math.ceil(lower), math.floor(upper)
        if self.lower > self.upper:
            raise InputError(f"no whole number lies within the bounds [{lower}, {upper}]")
        if max(-self.lower, self.upper) > _LARGEST_WHOLE:
            raise InputError(f"the bounds [{lower}, {upper}] of an integer must lie within ±2**53")


class Binary(Variable):
    """False or True."""

    KIND, lower, upper, options = INTEGER, 0, 1, (False, True)

    def __init__(self) -> None:
        pass

    def __repr__(self) -> str:
        return "Binary()"


@step
def sample(lower: float, upper: float, rng: Generator) -> float:
    return lower + below(int(upper - lower) + 1, rng)


@step
def mutated(value: float, move: float, lower: float, upper: float) -> float:
    """It moves by at least 1, so a bit flips."""
    value, move = np.rint(value), math.copysign(max(abs(move), 1.0), move)
    return clip(value + (-move if value == (upper if move > 0 else lower) else move), lower, upper)


@step
def rounded(value: float, upper: float, uniform: float) -> float:
    """At random, so that a step of 0.1 is a step of 1 once in ten times."""
    return min(np.floor(value + uniform), upper)


@step
def neighbour(value: float, lower: float, upper: float, normal: float) -> float:
    return turned(value, math.copysign(1.0, normal), lower, upper)
