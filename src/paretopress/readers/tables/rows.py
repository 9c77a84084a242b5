"""Sets of a table's rows, as rising arrays of their places."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from paretopress.support.arrays import Ints


def take(values: Any, rows: Ints) -> Any:
    """`values[rows]` for rising rows; with no copy where they follow each other."""
    if len(rows) and rows[-1] - rows[0] == len(rows) - 1:
        return values[rows[0] : rows[-1] + 1]
    return values[rows]


def grouped(keys: Sequence[Ints], rows: Ints) -> list[Ints]:
    """The rows that share all keys, in the order in which they first appear."""
    if not keys or not len(rows):
        return [rows] * bool(len(rows))
    keys = [take(key, rows) for key in keys]
    changes = np.zeros(len(rows) - 1, bool)
    for key in keys:
        changes |= key[1:] != key[:-1]
    starts = np.r_[0, np.flatnonzero(changes) + 1]
    groups = np.zeros(len(starts), int)  # of each stretch of rows
    for key in keys:
        groups = pd.factorize(groups * (int(key.max()) + 1) + key[starts])[0]
    if groups[-1] == len(starts) - 1:
        return np.split(rows, starts[1:])
    groups = np.repeat(
        groups.astype(np.min_scalar_type(groups.max())), np.diff(starts, append=len(rows))
    )
    return np.split(rows[np.argsort(groups, kind="stable")], np.bincount(groups).cumsum()[:-1])
