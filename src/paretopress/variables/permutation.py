"""Permutations. One of n items takes n genes, which hold 0 to n - 1 in some order."""

import math
from numbers import Integral
from typing import Any

import numpy as np
from numpy.random import Generator

from paretopress.errors import InputError
from paretopress.support.arrays import Floats
from paretopress.support.compiled import apart, step
from paretopress.support.sampling import below
from paretopress.variables.space import PERMUTATION, Variable

_MOST_ITEMS = 100_000
_INVERTED = 0.75  # the share of mutations


class Permutation(Variable):
    """An order of `size` items. The function gets an array of 0 to `size` - 1."""

    KIND = PERMUTATION

    def __init__(self, size: int) -> None:
        if not isinstance(size, Integral) or not 2 <= size <= _MOST_ITEMS:
            raise InputError(
                f"a permutation takes its number of items, from 2 to {_MOST_ITEMS:,}, not {size!r}"
            )
        self.size, self.lower, self.upper = int(size), 0, int(size) - 1

    def __repr__(self) -> str:
        return f"Permutation({self.size})"


def items_of(name: str, given: Any, size: int) -> list[float]:
    """From a sequence, or from a text such as "2 0 1" or "[2, 0, 1]"."""
    words = given.translate(_SPACED).split() if isinstance(given, str) else given
    try:
        items = [float(item) for item in words]
    except (TypeError, ValueError):
        items = []
    if sorted(items) != list(range(size)):
        raise InputError(f"{name} must hold each of 0 to {size - 1} once, unlike {given!r}")
    return items


_SPACED = str.maketrans("[](),;", "      ")


def ranks(keys: Floats) -> Floats:
    """Each row as the permutation whose items are in the order of its keys."""
    return np.argsort(np.argsort(keys, kind="stable"), kind="stable").astype(float)


@apart
def shuffle(order: Floats, rng: Generator) -> None:
    for k in range(order.size):
        other = below(k + 1, rng)
        order[k] = order[other]
        order[other] = k


@apart
def cross(a: Floats, b: Floats, work: Floats, rng: Generator) -> None:
    """Order crossover: each keeps a stretch, and takes its other items in the order of its mate."""
    first, end = _stretch(a.size, rng)
    for k in range(a.size):
        work[0, k] = a[k]
    _fill_around(a, first, end, b, work[1])
    _fill_around(b, first, end, work[0, : a.size], work[1])


@apart
def inherit(child: Floats, mate: Floats, work: Floats, rng: Generator) -> None:
    """One half of `cross`."""
    first, end = _stretch(child.size, rng)
    _fill_around(child, first, end, mate, work[1])


@apart
def mutate(order: Floats, k: int, rng: Generator) -> None:
    """Invert the stretch from `k` to another place, or else move the item at `k` there.

    An inversion changes only two links of a tour, and a move keeps the rest of a schedule in order.
    """
    other = (k + 1 + below(order.size - 1, rng)) % order.size
    if rng.random() < _INVERTED:
        invert(order, k, other)
        return
    item, towards = order[k], 1 if other > k else -1
    for place in range(k, other, towards):
        order[place] = order[place + towards]
    order[other] = item


@step
def invert(order: Floats, one_end: int, other_end: int) -> None:
    low, high = min(one_end, other_end), max(one_end, other_end)
    while low < high:
        order[low], order[high] = order[high], order[low]
        low, high = low + 1, high - 1


@apart
def mend(order: Floats, work: Floats) -> None:
    """As `ranks`, for genes that were varied as reals."""
    seen, distinct = work[0], 0
    seen[: order.size] = 0
    for item in order:
        if item == math.floor(item) and not seen[int(item)]:
            seen[int(item)], distinct = 1, distinct + 1
    if distinct == order.size:
        return
    for k in range(order.size):
        seen[k] = order[k]
    for k in range(order.size):
        order[k] = 0
        for j in range(order.size):
            order[k] += seen[j] < seen[k] or (seen[j] == seen[k] and j < k)


@apart
def advance(order: Floats) -> bool:
    """To the next permutation of a dictionary. After the last comes the first, and False."""
    k = order.size - 2
    while k >= 0 and order[k] > order[k + 1]:
        k -= 1
    invert(order, k + 1, order.size - 1)
    for j in range(k + 1, order.size if k >= 0 else 0):
        if order[j] > order[k]:
            order[j], order[k] = order[k], order[j]
            break
    return k >= 0


@step
def _stretch(size: int, rng: Generator) -> tuple[int, int]:
    one, other = below(size, rng), below(size, rng)
    return min(one, other), max(one, other) + 1


@step
def _fill_around(child: Floats, first: int, end: int, mate: Floats, is_kept: Floats) -> None:
    is_kept[: child.size] = 0
    for k in range(first, end):
        is_kept[int(child[k])] = 1
    place = 0
    for item in mate:
        if not is_kept[int(item)]:
            place = end if place == first else place
            child[place] = item
            place += 1
