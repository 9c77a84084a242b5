"""Dense linear algebra for small matrices. Plain loops give the same bytes under any BLAS."""

import math

import numpy as np

from paretopress.support.arrays import Floats
from paretopress.support.compiled import allocating, step


@step
def dot(a: Floats, b: Floats) -> float:
    """Over the length of `b`."""
    total = 0.0
    for k in range(b.size):
        total += a[k] * b[k]
    return total


@step
def assign(target: Floats, source: Floats) -> None:
    """`target[:] = source`, which is slow to compile."""
    for k in range(source.size):
        target.flat[k] = source.flat[k]


@step
def set_identity(matrix: Floats) -> None:
    for a in range(len(matrix)):
        for b in range(len(matrix)):
            matrix[a, b] = a == b


@allocating
def solve(system: Floats) -> tuple[Floats, bool]:
    """Gaussian elimination, in place, on [A | b]. Also tells whether A is regular."""
    size = len(system)
    solution = np.zeros(size)
    for k in range(size):
        pivot = k
        for i in range(k + 1, size):
            if abs(system[i, k]) > abs(system[pivot, k]):
                pivot = i
        if not 0 < abs(system[pivot, k]) < math.inf:
            return solution, False
        for j in range(k, size + 1):
            system[k, j], system[pivot, j] = system[pivot, j], system[k, j]
        for i in range(k + 1, size):
            factor = system[i, k] / system[k, k]
            if factor != 0:
                for j in range(k + 1, size + 1):
                    system[i, j] -= factor * system[k, j]
    for k in range(size - 1, -1, -1):
        rest = system[k, size]
        for j in range(k + 1, size):
            rest -= system[k, j] * solution[j]
        solution[k] = rest / system[k, k]
    return solution, math.isfinite(dot(solution, solution))


@allocating
def make_definite(matrix: Floats) -> None:
    """Raise the diagonal until the matrix is positive definite."""
    shift = 1e-6
    while not _is_definite(matrix) and shift < 1e30:
        for k in range(len(matrix)):
            matrix[k, k] += shift
        shift *= 4


@allocating
def _is_definite(matrix: Floats) -> bool:
    factor = np.zeros(matrix.shape)  # Cholesky's
    for a in range(len(matrix)):
        for b in range(a + 1):
            rest = matrix[a, b] - dot(factor[a], factor[b, :b])
            if a == b and not rest > 1e-7:
                return False
            factor[a, b] = math.sqrt(rest) if a == b else rest / factor[b, b]
    return True
