"""What a user passes or returns, read by its labels: a dict, a Series, a DataFrame or records.

Only text is a name. The labels 0, 1, … that pandas gives by default are positions.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from paretopress.errors import InputError
from paretopress.support.wording import listing


def labels_of(given: Any) -> list[Any] | None:
    """A vector's labels, or those of a table's columns. Lists and plain arrays have none."""
    if isinstance(given, list | tuple):
        return None
    if isinstance(given, np.ndarray | np.void):
        return list(given.dtype.names) if given.dtype.names else None
    if hasattr(given, "columns"):
        return list(given.columns)
    return list(given.keys()) if hasattr(given, "keys") else None


def has_names(labels: Sequence[Any] | None) -> bool:
    return labels is not None and any(isinstance(label, str) for label in labels)


def shared_labels(*given: Any) -> list[Any] | None:
    """The order in which to read several arguments: that of the first with names, or labels."""
    found = (labels_of(one[0] if _is_records(one) else one) for one in given)
    return max(filter(None, found), key=has_names, default=None)


def in_order(given: Any, names: Sequence[Any] | None, what: str) -> Any:
    """Its entries or columns, as a list in the order of `names`. Without labels it stays as is."""
    labels = labels_of(given)
    if labels is None or names is None:
        return given
    distinct = set(labels)
    if len(distinct) < len(labels):
        twice = dict.fromkeys(label for label in labels if labels.count(label) > 1)
        raise InputError(f"{what} has {quoted_labels(twice)} more than once")
    if distinct == set(names):
        return [given[name] for name in names]
    if distinct == set(range(len(labels))):
        return [given[place] for place in range(len(labels))]
    if not has_names(labels) and not isinstance(given, Mapping):
        return [given[label] for label in labels]  # such as a slice of a table without headings
    faults = {
        "lacks": [name for name in names if name not in distinct],
        "has the unknown": [label for label in labels if label not in names],
    }
    found = ", and ".join(f"{verb} {quoted_labels(some)}" for verb, some in faults.items() if some)
    raise InputError(f"{what} {found}; its labels must be {quoted_labels(names)}")


def aligned(given: Any, names: Sequence[Any] | None, what: str) -> Any:
    """A vector or rows, in the order of `names`. Without labels it stays as it is."""
    if _is_records(given):
        return [in_order(row, names, f"a row of {what}") for row in given]
    entries = in_order(given, names, what)
    if entries is given or not any(np.ndim(entry) for entry in entries):
        return entries
    if len({np.shape(column) for column in entries}) > 1:
        raise InputError(f"the columns of {what} differ in length")
    return np.transpose(entries)


def quoted_labels(labels: Any) -> str:
    return listing(f'"{label}"' for label in labels)


def truth(name: str, value: object) -> bool:
    """True, False, 1 or 0. Python would take any word for true, even "no" or "minimize"."""
    if not isinstance(value, int | float | np.bool_ | np.number) or value not in (0, 1):
        raise InputError(f"{name} takes True or False, not {value!r}")
    return bool(value)


def truths(name: str, given: Any) -> Any:
    """One truth value or several, as an array of that shape."""
    flags = np.array(given, dtype=object)
    return np.array([truth(name, flag) for flag in flags.flat], dtype=bool).reshape(flags.shape)


def _is_records(given: Any) -> bool:
    return isinstance(given, list | tuple) and bool(given) and labels_of(given[0]) is not None
