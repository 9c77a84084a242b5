"""Choices. A gene holds the place of an option, and nothing lies between two options."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator

from paretopress.errors import InputError
from paretopress.support.arrays import Floats
from paretopress.support.compiled import step
from paretopress.variables.space import CHOICE, Variable


class Choice(Variable):
    """One of some options, which have no order. They may be texts, numbers or any objects."""

    KIND = CHOICE

    def __init__(self, options: Iterable[Any]) -> None:
        # A set has another order in each process, and so would a run's result.
        if isinstance(options, str | bytes | set | frozenset) or not isinstance(options, Iterable):
            raise InputError(f"a choice takes a list of its options, not {options!r}")
        self.options = tuple(options)
        if not self.options:
            raise InputError("a choice needs at least one option")
        for place, option in enumerate(self.options):
            if place_of(option, self.options) < place:
                raise InputError(f"a choice lists the option {option!r} twice")
        self.lower, self.upper = 0, len(self.options) - 1

    def __repr__(self) -> str:
        return f"Choice({list(self.options)!r})"


def place_of(value: Any, options: Sequence[Any]) -> int:
    """Its length if the value is not among the options, which may be arrays."""
    for place, option in enumerate(options):
        same = option is value or (type(option) is not np.ndarray and option == value)
        if same is True or same is np.True_:
            return place
    return len(options)


@step
def exchange(a: Floats, b: Floats, k: int, rng: Generator) -> None:
    if rng.random() < 0.5:
        a[k], b[k] = b[k], a[k]


@step
def other(value: float, upper: float, skipped: int) -> float:
    """Any other option, for `skipped` below `upper`."""
    return (np.rint(value) + 1 + skipped) % (upper + 1)


@step
def differential(base: float, plus: float, minus: float, F: float, rng: Generator) -> float:
    """DE's mutation: options have no difference, but can differ."""
    return plus if plus != minus and rng.random() < F else base
