"""Columns that no heading and no key explains. Each is plainly harmless, or stops the import."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import starmap

import numpy as np
import pandas as pd

from paretopress.readers.columns.roles import Columns, Doubt
from paretopress.readers.tables.cells import is_figure, is_missing
from paretopress.readers.tables.rows import take
from paretopress.readers.tables.table import Table
from paretopress.support.arrays import Floats, Ints

_MANY = 20  # more names than this, each on one row, name the rows and no groups of them
_GLANCE = 500
# Lists, dates and times.
_PLAIN_TEXT = re.compile(r"[\[(].*[\])]|\d+(,\d+)+|\d+[-/.]\d+[-/.]\d+.*|.*\d:\d\d.*")


class Extra:
    """One such column."""

    def __init__(self, table: Table, column: int, rows: Ints) -> None:
        self.table, self.column = table, column
        self.is_numeric = table.is_numeric(column) or all(
            is_figure(name) or is_missing(name) for name in table.labels(column).among(rows)
        )

    def values(self, rows: Ints) -> Floats:
        """Numbers, or a code for each text; NaN where it is missing."""
        if self.table.is_numeric(self.column):
            return self.table.numbers(self.column, rows)
        return self._by_label[take(self.table.labels(self.column).codes, rows)]

    @cached_property
    def _by_label(self) -> Floats:
        def value(code: int, text: str) -> float:
            if is_missing(text):
                return np.nan
            with suppress(ValueError):
                return self.table.notation.figure(text).value if self.is_numeric else code
            return code + 0.5  # an unclear number still differs from the others

        return np.array(
            list(starmap(value, enumerate(self.table.labels(self.column).names))), float
        )

    def is_constant(self, groups: Sequence[Ints]) -> bool:
        """Within each of them."""
        return all(
            pd.unique(self.values(part)).size <= 1
            for rows in groups
            for part in (rows[:: max(len(rows) - 1, 1)], rows)  # the ends often settle it
        )

    def text(self, row: int) -> str:
        if self.table.is_numeric(self.column):
            return f"{self.table.numbers(self.column, np.array([row]))[0]:.15g}"
        return self.table.labels(self.column).at(row)

    def samples(self, rows: Ints) -> list[str]:
        """Its distinct values."""
        _, firsts = np.unique(self.values(rows), return_index=True)
        return [self.text(row) for row in rows[np.sort(firsts)[:_GLANCE]]]

    def counts(self, rows: Ints) -> bool:
        return self.is_numeric and bool((np.diff(self.values(rows)) == 1).all())

    def is_index(self, runs: Sequence[Ints]) -> bool:
        """Whole numbers that rise, as those of PISA's individuals do."""
        return self.is_numeric and all(
            (np.diff(values := self.values(rows)) > 0).all() and (values == values.round()).all()
            for rows in runs
        )

    def forms_groups(self, rows: Ints, are_rows_named: bool) -> bool:
        """Whether it might sort these rows into kinds. A measured quantity does not.

        `are_rows_named` says that another column already tells each row from the others.
        """
        glance = self.values(rows[:_GLANCE])
        if len(glance) > _MANY and pd.unique(glance).size == len(glance) and self.is_numeric:
            return False
        values = self.values(rows)
        if not self.is_numeric:
            names = self.table.labels(self.column).among(rows)
            if len(names) == 1 or all(_PLAIN_TEXT.fullmatch(n) or is_missing(n) for n in names):
                return False
            return len(names) < len(rows) or len(rows) <= (2 if are_rows_named else _MANY)
        values = values[~np.isnan(values)]
        counts = pd.Series(values).value_counts().to_numpy()
        if len(counts) < 2:
            is_flag = 0 < len(values) < len(rows) and values[0] in (0, 1)  # set, or left blank
            return is_flag and not are_rows_named
        stretches = 1 + np.count_nonzero(np.diff(values))
        if not are_rows_named and (values == values.round()).all():
            is_counting = np.ptp(values) == len(values) - 1
            is_chance = len(counts) > max(_MANY, 0.7 * len(values)) and stretches > len(counts)
            return bool((counts[0] > 1 and not is_chance) or (is_counting and len(values) <= _MANY))
        is_tidy = counts[-1] > 1 or stretches == len(counts)
        return bool(2 * len(counts) <= len(values) + 1 and is_tidy)

    def is_scattered(self, rows: Ints) -> bool:
        """Over several values, unevenly and in no order, as a variable is."""
        values = np.nan_to_num(self.values(rows), nan=np.inf)
        counts = np.unique(values, return_counts=True)[1]
        changes = np.count_nonzero(values[1:] != values[:-1])
        return bool(len(counts) > 2 and np.ptp(counts) > 1 and changes > 2 * len(counts))

    def has_plateaus(self, rows: Ints) -> bool:
        """Fractions that stay for uneven stretches, as a quantity does over snapshots."""
        values, counts = np.unique(self.values(rows), return_counts=True)
        return bool(len(counts) > 3 and np.ptp(counts) > 2 and (values % 1 != 0).mean() > 0.5)

    def looks_like_violation(self, rows: Ints) -> bool:
        """Often zero, and otherwise of one sign."""
        values = self.values(rows) if self.is_numeric else np.empty(0)
        zeros = np.count_nonzero(values == 0)
        is_signed_alike = (values > 0).any() != (values < 0).any()
        return bool(zeros >= max(2, len(values) / 4) and is_signed_alike)


def differ_in_kind(texts: Sequence[str]) -> bool:
    """Of one value for each run: whether they sort the runs into kinds, or just name them."""
    counts = Counter(texts)
    if len(counts) < 2 or all(_PLAIN_TEXT.fullmatch(text) for text in counts):
        return False
    if all(is_figure(text) or is_missing(text) for text in counts):
        return min(counts.values()) > 1
    return len(counts) < len(texts) or len(texts) == 2


def doubt(
    columns: Columns, column: int, samples: Sequence[str], kinds: str, roles: Sequence[str]
) -> None:
    columns.doubt(column, Doubt(f"might tell {kinds} apart", roles, samples))
