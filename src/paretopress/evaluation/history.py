"""Designs with their values: those that a user knows beforehand, and those that a run evaluates."""

from typing import NamedTuple

import numpy as np

from paretopress.support.arrays import Floats


class Measured(NamedTuple):
    x: Floats
    values: Floats  # the function's own: the objectives in their own signs, then the constraints


def none_measured(n_var: int, width: int) -> Measured:
    return Measured(np.empty((0, n_var)), np.empty((0, width)))


class History(NamedTuple):
    x: Floats
    values: Floats
    known: int  # so many of the first rows were given, and not evaluated
    constraints: tuple[str, ...]  # their names
