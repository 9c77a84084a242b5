"""A table from a user's file: its columns, and the line behind each row."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, NoReturn, TypeVar

import numpy as np
import pandas as pd

from paretopress.errors import InputError
from paretopress.readers.tables.cells import MISSING, Figure, Notation, is_figure, is_missing
from paretopress.readers.tables.lines import Lines
from paretopress.readers.tables.parsing import Column, parse
from paretopress.readers.tables.rows import take
from paretopress.readers.tables.separators import split, trimmed, usual_width
from paretopress.readers.tables.vocabulary import usual_role
from paretopress.support.arrays import Bools, Floats, Ints

Meaning = TypeVar("Meaning")
_NOT_A_NUMBER = [*MISSING, "nan", "NaN", "NA", "N/A", "None"]


class Labels(NamedTuple):
    """A column as text: each distinct one, and for each row its place among them."""

    names: list[str]
    codes: Ints

    def mask(self, test: Callable[[str], bool], rows: Ints) -> Bools:
        return np.array([test(name) for name in self.names], bool)[self.codes[rows]]

    def among(self, rows: Ints) -> list[str]:
        return [self.names[code] for code in pd.unique(self.codes[rows])]

    def at(self, row: int) -> str:
        return self.names[self.codes[row]]


class Gap(NamedTuple):
    """Blank lines, comments or a repeated header."""

    row: int  # that follows it
    line: int
    texts: list[str]


@dataclass
class Table:
    place: str  # the file, and the sheet of a workbook
    text: Lines
    lines: Ints  # of each row, as `text` counts them
    separator: str
    sample: list[list[str]]  # the first rows
    notation: Notation
    header: list[str] | None
    header_line: int
    titles: list[str]  # the comments and other lines before the rows
    sheet: str = ""
    repeats: Ints = field(default_factory=lambda: np.empty(0, int))  # rows after another header
    skipped: list[str] = field(default_factory=list)  # what was left out, in words
    units: dict[int, str] = field(default_factory=dict)  # the cells of a row of units, by column
    _labels: dict[tuple[int, bool], Labels] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.lines)

    @cached_property
    def width(self) -> int:
        return len(self.header) if self.header else usual_width(map(trimmed, self.sample))

    @cached_property
    def rows(self) -> Ints:
        content = self.text.content[: len(self)]  # spares an array, where no line is left out
        return content if len(content) and content[-1] == len(self) - 1 else np.arange(len(self))

    @property
    def has_commented_header(self) -> bool:
        return bool(self.header and len(self)) and self.header_line == self.line(0)

    def line(self, row: int) -> int:
        return self.text.number(self.lines[row])

    def heading(self, column: int) -> str:
        return self.header[column] if self.header else ""

    def name(self, column: int) -> str:
        """How a study file names the column."""
        return self.heading(column) or f"column {column + 1}"

    def first_cells(self, column: int) -> list[str]:
        return [row[column] for row in self.sample if column < len(row)]

    def fail(self, row: int, message: str) -> NoReturn:
        self.fail_at(self.line(row), message)

    def fail_header(self, message: str) -> NoReturn:
        self.fail_at(self.header_line, message)

    def fail_at(self, line: int, message: str) -> NoReturn:
        raise self.error(line, message)

    def error(self, line: int, message: str) -> InputError:
        return InputError(f"{self.place}, {'row' if self.sheet else 'line'} {line}: {message}")

    def gaps(self) -> Iterator[Gap]:
        """Between the rows, and after the last."""
        if not len(self):
            return
        edges = np.append(self.lines, len(self.text))
        for row in (np.flatnonzero(np.diff(edges) > 1) + 1).tolist():
            between = range(edges[row - 1] + 1, edges[row])
            texts = [self.text[line].strip() for line in between]
            yield Gap(row, self.text.number(between[0]), texts)

    def labels(self, column: int, as_written: bool = True) -> Labels:
        """Unless `as_written`, 1 and 1.0 are one label, which spares a second pass."""
        key = column, as_written or not self.is_numeric(column)
        if key not in self._labels:
            self._labels[key] = self._read_labels(*key)
        return self._labels[key]

    def is_numeric(self, column: int) -> bool:
        """Whether it holds nothing but plain numbers and missing ones."""
        return self._cells[column].dtype.kind in "if"

    def numbers(self, column: int, rows: Ints) -> Floats:
        if self.is_numeric(column):
            return take(self._cells[column], rows).astype(float, copy=False)
        values, codes = self.parsed(column, rows, Notation.number)
        return np.array(values, float)[codes]

    def figures(self, column: int, rows: Ints) -> list[Figure]:
        """With the printed digits and spreads."""
        figures, codes = self.parsed(column, rows, Notation.figure)
        return [figures[code] for code in codes]

    def parsed(
        self, column: int, rows: Ints, meaning: Callable[[Notation, str], Meaning]
    ) -> tuple[list[Meaning], Ints]:
        """The meaning of each distinct text, and for each of the rows its place among them."""
        labels = self.labels(column)
        codes, used = pd.factorize(labels.codes[rows])
        texts = [labels.names[code] for code in used]
        notation, meanings = self.notation.with_evidence(texts), []
        if usual_role(self.heading(column))[0] in ("evaluations", "budget"):
            notation = replace(notation, groups_digits=True)  # a count has no decimals
        for i, text in enumerate(texts):
            try:
                meanings.append(meaning(notation, text))
            except ValueError as error:
                shown = text if len(text) < 60 else f"{text[:57]}..."
                self.fail(
                    rows[codes.tolist().index(i)], f'"{shown}" in column {column + 1} {error}'
                )
        return meanings, codes

    def require_whole(self, rows: Ints) -> None:
        """Refuse a row that lacks cells. One that leaves its last cells empty does not."""
        if self.sheet or not len(rows):
            return
        last = take(self._cells[self.width - 1], rows)
        lacks = pd.isna(last) if last.dtype.kind in "if" else pd.isna(last) | (last == "")
        for row in rows[lacks].tolist():
            if (count := len(split(self.text[self.lines[row]], self.separator))) < self.width:
                self._fail_width(row, count)

    def _fail_width(self, row: int, count: int) -> NoReturn:
        others = "the header" if self.header else "the others"
        self.fail(row, f"the row has {count} value{'s' * (count != 1)}, but {others} {self.width}")

    def _read_labels(self, column: int, as_written: bool) -> Labels:
        cells = self._cells[column]
        if not as_written:
            codes, values = _factorized(cells)
            return Labels([_label(value) for value in values.tolist()], codes)
        if column not in self._text_columns and len(self):
            try:
                (cells,) = self._parse(len(self._cells), usecols=[column], dtype=object)
            except ValueError:  # pandas refuses `usecols` where all rows are short
                cells = self._parse(len(self._cells), dtype=object)[column]
        if isinstance(cells, pd.Categorical):
            codes, texts = cells.codes, cells.categories
        else:
            codes, texts = pd.factorize(cells)
        places: dict[str, int] = {}
        # The code -1 stands for a cell that a short row lacks.
        merged = [places.setdefault(" ".join(t.split()), len(places)) for t in [*texts, ""]]
        is_same = merged == list(range(len(merged))) and not (codes < 0).any()
        return Labels(list(places), codes if is_same else np.array(merged)[codes])

    @cached_property
    def _text_columns(self) -> dict[int, Any]:
        """Those that the first rows show not to be numbers, with the type to read them as."""
        kinds: dict[int, Any] = {}
        for column in range(self.width):
            cells = self.first_cells(column)
            if not all(is_figure(cell) or is_missing(cell) for cell in cells):
                is_few = len(self) > 10_000 and 2 * len(set(cells)) < len(cells)
                kinds[column] = "category" if is_few else object
        return kinds

    @cached_property
    def _cells(self) -> list[Column]:
        """By column. Those beyond the table's width are empty."""
        if not len(self):
            return [np.empty(0)] * self.width
        with suppress(ValueError):
            cells = self._typed(max(self.width, *map(len, self.sample)))
            if all(pd.isna(column).all() for column in cells[self.width :]):
                return cells
        width = self._checked_width()
        with suppress(ValueError):
            return self._typed(width)
        self.fail(0, "the rows from here on cannot be told apart; save the file as plain CSV")

    def _typed(self, width: int) -> list[Column]:
        missing = {c: _NOT_A_NUMBER for c in range(width) if c not in self._text_columns}
        decimal = "," if self.notation.has_commas and self.separator != "," else "."
        return self._parse(width, dtype=self._text_columns, na_values=missing, decimal=decimal)

    def _parse(self, width: int, **options: Any) -> list[Column]:
        return parse(self.text, self.lines, self.separator, width, **options)

    def _checked_width(self) -> int:
        """Row by row, to find the one that is at fault; or else the most empty cells at an end."""
        widest = self.width
        for row, line in enumerate(self.lines.tolist()):
            text = self.text[line]
            cells = split(text, self.separator)
            if '"' in text and len(split(f"{text}{self.separator}x", self.separator)) == len(cells):
                self.fail(row, "a quotation mark opens a cell, and none closes it")
            if len(trimmed(cells)) > self.width:
                self._fail_width(row, len(trimmed(cells)))
            widest = max(widest, len(cells))
        return widest


def _factorized(values: Any) -> tuple[Ints, Any]:
    if values.dtype.kind == "i" and len(values) and 0 <= values.min() <= values.max() < 1000:
        return values, np.arange(values.max() + 1)
    return pd.factorize(values, use_na_sentinel=False)


def _label(value: float) -> str:
    if isinstance(value, int) or (value.is_integer() and abs(value) < 2**53):
        return str(int(value))
    return "" if math.isnan(value) else repr(value)
