"""A stable sort of rows by their keys, which allocates nothing."""

import math

import numpy as np

from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import step
from paretopress.support.instructions import SCRATCH, scratch, whole_lanes

_FEW = SCRATCH  # up to here, counting in vector steps is faster than merging


@step
def sort_rows(rows: Ints, keys: Floats, spare: Ints) -> None:
    """Sort `rows` stably by `keys[row]`. `spare` is work space of at least their length."""
    if rows.size > _FEW:
        _merge_sort(rows, keys, spare)
        return
    # Counting in single precision takes half the steps. It only merges keys that nearly tie.
    rounded, lower = scratch(np.float32(0)), scratch(np.int32(0))
    given, taken, padded = scratch(0), scratch(0), whole_lanes(rows.size)
    for i in range(padded):
        rounded[i], lower[i], taken[i] = math.inf, 0, 0
    for i in range(rows.size):
        rounded[i], given[i] = keys[np.uint64(rows[i])], rows[i]
    for i in range(0, padded, 4):  # each pass loads and stores all counts, so it takes four keys
        a, b, c, d = rounded[i], rounded[i + 1], rounded[i + 2], rounded[i + 3]
        for j in range(padded):
            own = rounded[j]
            lower[j] += 1 * (a < own) + (b < own) + (c < own) + (d < own)
    for i in range(rows.size):
        first, row = lower[i], given[i]
        place = first + taken[first]
        taken[first] += 1
        while place > first and keys[row] < keys[rows[place - 1]]:
            rows[place] = rows[place - 1]
            place -= 1
        rows[np.uint64(place)] = row


@step
def _merge_sort(rows: Ints, keys: Floats, spare: Ints) -> None:
    """A stable merge sort of `rows` by `keys[row]`. Numba's own sorts allocate."""
    width = 1
    while width < rows.size:
        for start in range(0, rows.size, 2 * width):
            middle, end = min(start + width, rows.size), min(start + 2 * width, rows.size)
            i, j, filled = start, middle, start
            while i < middle and j < end:
                a, b = rows[i], rows[j]
                second = keys[b] < keys[a]
                spare[filled] = b if second else a
                i, j, filled = i + (not second), j + second, filled + 1
            rest = i if i < middle else j
            for k in range(end - filled):
                spare[filled + k] = rows[rest + k]
        for k in range(rows.size):
            rows[k] = spare[k]
        width *= 2
