"""Exact p values of rank tests, given the ties. Ranks are doubled, so that they are whole."""

import math
from functools import lru_cache
from itertools import permutations

import numpy as np
import scipy

from paretopress.support.arrays import Floats, Ints

_MOST_STATES = 300_000


def doubled_ranks(values: Floats) -> Ints:
    return (2 * scipy.stats.rankdata(values, axis=-1)).astype(np.int64)


def rank_sum(a: Floats, b: Floats) -> float:
    """The share of all splits of the pooled values whose rank sum is as far from its mean."""
    a, b = sorted((a, b), key=len)
    ranks = doubled_ranks(np.concatenate([a, b]))
    sums, chances = _rank_sums(tuple(np.sort(ranks).tolist()), a.size)
    mean = a.size * (ranks.size + 1)
    return min(float(chances[np.abs(sums - mean) >= abs(ranks[: a.size].sum() - mean)].sum()), 1.0)


def signed_rank(differences: Floats) -> float:
    """The share of all choices of signs whose rank sum is as far from its mean."""
    ranks = doubled_ranks(np.abs(differences))
    chances = np.eye(1, ranks.sum() + 1)[0]
    for rank in ranks:
        chances = (chances + np.roll(chances, rank)) / 2
    smaller = min(ranks[differences > 0].sum(), ranks[differences < 0].sum())
    return min(2 * float(chances[: smaller + 1].sum()), 1.0)


def friedman(losses: Floats) -> float | None:
    """The share of all shuffles within rows whose rank sums lie as far apart; None if too many."""
    ranks = doubled_ranks(losses)
    # Sorted, so that the order of the problems cannot decide whether there are too many.
    found = _spreads(tuple(sorted(map(tuple, np.sort(ranks).tolist()))))
    if found is None:
        return None
    spreads, chances = found
    return min(float(chances[spreads >= (ranks.sum(axis=0) ** 2).sum()].sum()), 1.0)


@lru_cache(maxsize=64)
def _spreads(rows: tuple[tuple[int, ...], ...]) -> tuple[Ints, Floats] | None:
    """The sums of the squared rank sums, with their chances."""
    sums, chances = np.array(rows[:1]), np.ones(1)
    digits = (2 * len(rows) * len(rows[0]) + 1) ** np.arange(len(rows[0]))
    for row in rows[1:]:
        orders = np.array(list(set(permutations(row))))
        if len(sums) * len(orders) > _MOST_STATES:
            return None
        # The statistic does not ask whose sum is which, so sorted sums stand for all their orders.
        following = np.sort((sums[:, None] + orders).reshape(-1, len(row)))
        _, first, merged = np.unique(following @ digits, return_index=True, return_inverse=True)
        sums = following[first]
        chances = np.bincount(merged, np.repeat(chances, len(orders))) / len(orders)
    return (sums**2).sum(axis=1), chances


@lru_cache(maxsize=256)
def _rank_sums(ranks: tuple[int, ...], drawn: int) -> tuple[Ints, Floats]:
    """The sums of `drawn` ranks, with their chances. The largest tie supplies what others leave."""
    levels, sizes = np.unique(ranks, return_counts=True)
    *smaller, largest = np.argsort(sizes, kind="stable")
    states = np.zeros(1, np.int64)  # a state is sum * (drawn + 1) + count
    ways: Floats = np.ones(1)
    for level, size in zip(levels[smaller], sizes[smaller], strict=True):
        taken = np.arange(min(size, drawn) + 1)
        fits = states[:, None] % (drawn + 1) + taken <= drawn
        following = (states[:, None] + taken * (level * (drawn + 1) + 1))[fits]
        weights = np.outer(ways, [float(math.comb(size, count)) for count in taken])[fits]
        states, merged = np.unique(following, return_inverse=True)
        ways = np.bincount(merged, weights).astype(float)
    sums, counts = np.divmod(states, drawn + 1)
    others = len(ranks) - sizes[largest]
    of_count = scipy.stats.hypergeom.pmf(np.arange(counts.max() + 1), len(ranks), others, drawn)
    chances = ways * (of_count / np.bincount(counts, ways))[counts]
    return sums + (drawn - counts) * levels[largest], chances
