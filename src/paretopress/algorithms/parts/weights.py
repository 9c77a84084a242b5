"""Weight vectors, and the Chebyshev value that they define."""

from functools import lru_cache

import numpy as np

from paretopress.algorithms.core.options import Weights
from paretopress.errors import InputError
from paretopress.support.arrays import Floats
from paretopress.support.compiled import step
from paretopress.support.simplex import even_simplex, farthest_points, random_simplex

LEAST_WEIGHT = 1e-4  # stands in for zero, so that no objective is ignored

# The odd multiples of 1/128 that the thesis's draw took before it was cut at 100 vectors.
_THESIS_DRAW = (
    *(5, 7, 17, 23, 25, 27, 33, 35, 41, 43, 45, 47, 49, 51, 53, 57, 59, 61),
    *(65, 67, 69, 71, 77, 81, 85, 87, 89, 93, 97, 105, 107, 111, 115, 121, 123),
)


def weight_vectors(weights: Weights, n_obj: int, count: int) -> Floats:
    """One row for each subproblem. An array is taken as it is, whatever `count` says."""
    vectors = _generated(weights, n_obj, count) if isinstance(weights, str) else np.array(weights)
    return np.where(vectors == 0, LEAST_WEIGHT, vectors)


def check_weights(weights: Weights, n_obj: int) -> None:
    if isinstance(weights, str):
        return
    if len(weights) < 2 or any(len(row) != n_obj for row in weights):
        raise InputError(
            f"weights needs two or more rows of {n_obj} values, one for each objective"
        )
    if any(min(row) < 0 or max(row) == 0 for row in weights):
        raise InputError("each row of weights must be non-negative and not all zero")


@step
def chebyshev(weights: Floats, slot: int, f: Floats, i: int, ideal: Floats) -> float:
    """Equation 4.12 of the mocDE thesis, for row `i` of `f`."""
    second = min(1, ideal.size - 1)  # taking the first two apart spares most problems the loop
    value = max(
        weights[slot, 0] * abs(f[i, 0] - ideal[0]),
        weights[slot, second] * abs(f[i, second] - ideal[second]),
    )
    for k in range(2, ideal.size):
        value = max(value, weights[slot, k] * abs(f[i, k] - ideal[k]))
    return value


@step
def lower_ideal(ideal: Floats, f: Floats, i: int) -> bool:
    """Move the ideal point to cover row `i` of `f`, and tell whether it moved."""
    moved = False
    for k in range(ideal.size):
        if f[i, k] < ideal[k]:
            ideal[k] = f[i, k]
            moved = True
    return moved


@lru_cache(maxsize=32)
def _generated(kind: str, n_obj: int, count: int) -> Floats:
    return even_simplex(n_obj, count) if kind == "lattice" else _thesis_sequence(n_obj, count)


def _thesis_sequence(n_obj: int, count: int) -> Floats:
    """The corners, the centre, then each time the point farthest from those chosen."""
    given = np.vstack([np.eye(n_obj), np.full(n_obj, 1 / n_obj)])
    if n_obj == 2:
        halvings = [k / 2**level for level in range(2, 7) for k in range(1, 2**level, 2)]
        first = np.array(halvings + [k / 128 for k in _THESIS_DRAW])
        given = np.vstack([given, np.column_stack([first, 1 - first])])
    pool = np.vstack([given, random_simplex(n_obj, max(100_000, count))])
    return pool[farthest_points(pool, count, given=len(given))]
