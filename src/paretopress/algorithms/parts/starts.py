"""Where the local methods begin."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from paretopress.algorithms.core.budget import Budget
from paretopress.errors import InputError
from paretopress.support.arrays import Floats


def check_length(name: str, vector: Sequence[float] | None, n_var: int) -> None:
    if vector is not None and len(vector) != n_var:
        raise InputError(f"{name} must hold {n_var} values, not {len(vector)}")


def inside_box(name: str, vectors: Sequence[Sequence[float]], budget: Budget) -> Floats:
    """The user's vectors as rows, provided that they lie in the box."""
    x = budget.as_searched(np.array(vectors, dtype=float))
    if ((x < budget.lower) | (x > budget.upper)).any():
        raise InputError(f"{name} must lie within the problem's bounds")
    return x


def latin_hypercube(budget: Budget, count: int, rng: Generator) -> Floats:
    """Random vectors that visit each of `count` slices of every variable once."""
    slices = rng.permuted(np.tile(np.arange(count), (budget.n_var, 1)), axis=1).T
    shares = (slices + rng.random(slices.shape)) / count
    return np.ascontiguousarray(budget.lower + shares * (budget.upper - budget.lower))


def spread(f: Floats, fallback: Floats) -> Floats:
    """The range of each objective, or `fallback` where that is lost in rounding."""
    if len(f) == 0:
        return fallback
    extent = np.ptp(f, axis=0)
    return np.where(extent > 1e-12 * np.maximum(np.abs(f).max(axis=0), fallback), extent, fallback)
