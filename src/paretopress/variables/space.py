"""What all kinds of variable share. A search holds each design as one vector of floats."""

from typing import Any, NamedTuple

import numpy as np

from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import step

REAL, INTEGER, CHOICE, PERMUTATION = range(4)
_NO_ORDERS = np.zeros((0, 2), np.int64)


class Variable:
    KIND: int
    lower: float
    upper: float
    options: tuple[Any, ...] = ()
    size = 1  # in genes
    log = False

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.lower!r}, {self.upper!r})"


class Space(NamedTuple):
    """The variables as kernels see them, with an entry for each gene of a vector."""

    lower: Floats
    upper: Floats
    kinds: Ints  # empty if all are real
    orders: Ints  # for each permutation, its first gene and one past its last
    work: Floats  # two rows, with room for any of them


def new_space(lower: Floats, upper: Floats, kinds: Ints | None = None) -> Space:
    if kinds is None or not kinds.any():
        return Space(lower, upper, _NO_ORDERS.ravel(), _NO_ORDERS, np.empty((2, 0)))
    orders = [(span.start, span.stop) for span in permutations_in(kinds, upper)]
    spans = np.array(orders, np.int64).reshape(-1, 2)
    return Space(lower, upper, kinds, spans, np.empty((2, kinds.size)))


def permutations_in(kinds: Ints, upper: Floats) -> list[slice]:
    spans = [slice(0, 0)]
    for k in np.flatnonzero(kinds == PERMUTATION).tolist():
        if k >= spans[-1].stop:
            spans.append(slice(k, k + int(upper[k]) + 1))
    return spans[1:]


@step
def kind_of(space: Space, k: int) -> int:
    return space.kinds[k] if space.kinds.size else REAL


@step
def clip(value: float, lower: float, upper: float) -> float:
    return min(max(value, lower), upper)
