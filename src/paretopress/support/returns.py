"""Reads what a user's function returns: its objectives, then inequalities, then equalities."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from paretopress.errors import InputError
from paretopress.support.arrays import Floats
from paretopress.support.labels import aligned, has_names, in_order, labels_of, quoted_labels

NUMBERS = frozenset({float, int, np.float64, np.float32, np.int64, np.int32})
"""The usual types of a value, which need no closer look."""
_DOUBLE = np.dtype(float)
NO_TRUTH_VALUE = (
    "a constraint is a number that is met where it is at most 0, so a true test would count as "
    "violated; for x <= 0.5, give x - 0.5"
)


class WrongValues(InputError):
    """A function does not return what its problem says. That is never just a failed evaluation."""


@dataclass
class Returns:
    """Labelled objectives are found by name. The other labels are the constraints, in order."""

    whose: str
    objectives: tuple[str, ...]
    n_constr: int
    n_eq: int = 0
    are_named: bool = False
    labels: list[Any] = field(default_factory=list)
    """Those of the first labelled return, which fix the order of all later ones."""

    knows_rows: bool = False
    """Whether a vectorised function has returned a table of the right shape."""

    def __post_init__(self) -> None:
        self.size = len(self.objectives) + self.n_constr + self.n_eq

    def named(self, objectives: Sequence[str]) -> Self:
        return replace(self, objectives=tuple(objectives), are_named=True, labels=[])

    @property
    def names(self) -> tuple[str, ...]:
        """Of the objectives. Where the problem has none, the function's labels are all we know."""
        return tuple(map(str, self.labels[: len(self.objectives)])) or self.objectives

    @property
    def numbered_constraints(self) -> tuple[str, ...]:
        inequalities = (f"g{k + 1}" for k in range(self.n_constr))
        return *inequalities, *(f"h{k + 1}" for k in range(self.n_eq))

    @property
    def constraints(self) -> tuple[str, ...]:
        """Their names: the function's labels, if it has any."""
        return tuple(map(str, self.labels[len(self.objectives) :])) or self.numbered_constraints

    def vector(self, returned: Any) -> Floats:
        """The values of one design. A missing or masked one is NaN."""
        kind = type(returned)
        if kind is tuple or kind is list:
            for value in returned:
                if type(value) not in NUMBERS:
                    break
            else:
                if len(returned) == self.size:
                    return np.array(returned, float)
        elif kind is np.ndarray and returned.dtype is _DOUBLE and returned.size == self.size:
            return returned.ravel()
        try:
            if hasattr(returned, "iloc") and returned.shape[1:] == (1,) and len(returned) > 1:
                returned = returned.iloc[:, 0]  # a table of one column has its labels at the side
            entries = self._in_order(returned)
            if entries is returned and isinstance(returned, list | tuple):
                entries = [self._part(part) for part in returned]
            cells = _cells(entries).ravel()
            if returned is not None and cells.size == self.size:
                return self._floats(cells)
        except WrongValues:
            raise
        except (TypeError, ValueError):
            pass
        raise WrongValues(
            f"{self.whose} must return {self._sizes()} as one sequence of real numbers, "
            f"but returned {returned!r}"
        )

    def rows(self, returned: Any, count: int) -> Floats:
        """The values of `count` designs, from rows, a tuple of columns or labelled columns."""
        found = None
        try:
            cells = self._table(returned)
            cells = cells[:, None] if cells.ndim == 1 and self.size == 1 else cells
            if cells.shape == (count, self.size):
                self.knows_rows = True
                return self._floats(cells)
            found = f"the shape {cells.shape}" if cells.ndim else None
        except WrongValues:
            raise
        except (TypeError, ValueError):
            pass
        raise WrongValues(
            f"{self.whose} is vectorised, so it must return {self._sizes()} for each row: real "
            f"numbers in the shape {(count, self.size)}, or a tuple of columns. It returned "
            f"{found or reprlib.repr(returned)}"
        )

    def derivative(self, returned: Any, variables: Sequence[str], axes: int) -> Floats:
        """An entry for each value, with so many `axes` of variables."""

        def by_variable(entry: Any, left: int) -> Any:
            entry = in_order(_by_row(entry), variables, f"a derivative of {self.whose}")
            return [by_variable(row, left - 1) for row in entry] if left > 1 else entry

        entries = self._in_order(_by_row(returned))
        if isinstance(entries, list | tuple):
            entries = [by_variable(entry, axes) for entry in entries]
        return np.asarray(entries, dtype=float)

    def _table(self, returned: Any) -> Any:
        if isinstance(returned, list):
            return _cells([self._in_order(row) for row in returned])
        is_column = getattr(returned, "ndim", 0) == 1 and hasattr(returned, "keys")
        columns = [returned] if is_column else self._in_order(returned)
        if not isinstance(columns, list | tuple):
            return _cells(returned)
        for column in columns:
            if type(column) is not np.ndarray and _is_shuffled(column):
                raise WrongValues(
                    f"{self.whose} returned rows whose labels are out of order; end with "
                    "sort_index() if the labels number the designs, or else reset_index(drop=True)"
                )
        return np.column_stack([_cells(self._part(column)) for column in columns])

    def _part(self, part: Any) -> Any:
        """The objectives may stand together in one labelled part, such as a DataFrame."""
        if set(labels_of(part) or ()).isdisjoint(self.objectives):
            return part
        return aligned(part, self.objectives, "a part of the return")

    def _in_order(self, returned: Any) -> Any:
        fields = getattr(returned, "_fields", ()) if isinstance(returned, tuple) else ()
        if fields and not set(fields).isdisjoint(self.objectives):
            returned = returned._asdict()
        labels = labels_of(returned)
        if labels is None or (isinstance(returned, Mapping) and not has_names(labels)):
            return returned
        try:
            names = self._names(labels) if has_names(labels) else self.objectives
            return in_order(returned, names, f"what {self.whose} returned")
        except InputError as error:
            raise WrongValues(str(error)) from None

    def _names(self, labels: list[Any]) -> Sequence[Any]:
        numbered = [*self.objectives, *self.numbered_constraints]
        if set(labels) == set(numbered):
            return numbered
        names = labels
        if is_by_name := self.are_named or set(labels) >= set(self.objectives):
            names = [*self.objectives, *(label for label in labels if label not in self.objectives)]
        if len(names) != self.size or len(labels) != self.size:
            wanted = f" The objectives are {quoted_labels(self.objectives)}." if is_by_name else ""
            raise InputError(
                f"{self.whose} must return {self._sizes()}, but returned the labels "
                f"{quoted_labels(labels)}.{wanted}"
            )
        self.labels = self.labels or names
        if names != self.labels and (not is_by_name or (self.n_constr and self.n_eq)):
            raise InputError(
                f"{self.whose} returned {quoted_labels(self.labels)}, and later "
                f"{quoted_labels(names)}; keep to one order, since it tells what each value is"
            )
        return self.labels

    def _floats(self, cells: Any) -> Floats:
        if cells.dtype != object:
            return cells.astype(float, copy=False)
        values = [_item(cell) for cell in cells.flat]
        for place, value in enumerate(values):
            if type(value) is bool and (k := place % self.size - len(self.objectives)) >= 0:
                raise WrongValues(
                    f"{self.whose} returned the truth value {value} as constraint {k + 1}; "
                    f"{NO_TRUTH_VALUE}"
                )
        return np.array([_real(value) for value in values]).reshape(cells.shape)

    def _sizes(self) -> str:
        equalities = f", then {self.n_eq} equalities," if self.n_eq else ""
        return f"{len(self.objectives)} objectives and {self.n_constr} constraints{equalities}"


def _cells(part: Any) -> Any:
    """An array of plain numbers, or else of objects, since a cast would hide what they were."""
    if isinstance(part, list | tuple):
        entries = [_cells(e) if isinstance(e, np.ma.MaskedArray) else e for e in part]
        return np.array(entries, dtype=object)
    array = np.asanyarray(part)
    if isinstance(array, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(array), math.nan, array.data.astype(object))
    return np.asarray(array, dtype=None if array.dtype.kind in "fiu" else object)


def _item(cell: Any) -> Any:
    """NumPy's scalars, and arrays of one value, as Python's."""
    if cell is np.ma.masked:
        return None
    return cell.item() if hasattr(cell, "item") else cell


def _real(value: Any) -> float:
    if value is None or type(value).__name__ == "NAType":  # pandas is slow to import
        return math.nan
    return float(value.real if isinstance(value, complex) and value.imag == 0 else value)


def _is_shuffled(column: Any) -> bool:
    """A sort leaves such an index, but so may a look-up in a table, so it cannot just be undone."""
    rows = list(column.index) if hasattr(column, "iloc") else []
    places = list(range(len(rows)))
    return rows != places and set(rows) == set(places)


def _by_row(matrix: Any) -> Any:
    """A DataFrame's rows by name, or else in a list."""
    if not hasattr(matrix, "iterrows"):
        return matrix
    rows = dict(matrix.iterrows())
    return rows if has_names(list(rows)) else list(rows.values())
