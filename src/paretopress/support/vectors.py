"""Passes over a vector that kernels of several layers need."""

import numpy as np

from paretopress.support.arrays import Floats
from paretopress.support.compiled import step


@step
def squared_distances(columns: Floats, first: int, point: Floats, squares: Floats) -> None:
    """From `point` to the `columns` from `first` on, as many as `squares` has places."""
    for k in range(point.size):
        column, value = columns[k, first:], point[k]
        for i in range(squares.size):
            squares[i] = (squares[i] if k else 0.0) + (column[i] - value) ** 2


@step
def first_least(values: Floats) -> int:
    """Its place, or 0 if there is none."""
    first, least = 0, values[0] if values.size else np.inf
    for i in range(values.size):
        if values[i] < least:
            first, least = i, values[i]
    return first


@step
def first_highest(values: Floats) -> int:
    best = 0
    for i in range(values.size):
        best = i if values[i] > values[best] else best
    return best
