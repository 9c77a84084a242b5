"""Tables in text files, whatever their separator and decimal mark."""

import csv
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, NoReturn

from paretopress.errors import InputError
from paretopress.readers.text import read_text

MOST_BYTES = 256 << 20
_SEPARATORS = ("\t", ";", "|", " ", ",")
_NUMBER = re.compile(r"[-+]?((\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?|inf|infinity|nan)", re.IGNORECASE)
# A spreadsheet's #DIV/0! or #N/A is a cell, not a comment.
_COMMENT = re.compile(r"\s*(#(?!N/A|[A-Z/0]+[!?])|sep=)")
_MISSING = {"", "na", "n/a", "#n/a", "null", "none", "-", "--", "–", "—"}


class Row(NamedTuple):
    line: int
    cells: list[str]
    after_gap: bool  # a blank or comment line stands between it and the row before


@dataclass
class Table:
    path: Path
    header: list[str] | None
    rows: list[Row]
    comments: list[str]
    has_points: bool  # some number is written with a decimal point
    has_commas: bool  # some number can only be read with a decimal comma

    def fail(self, line: int, message: str) -> NoReturn:
        raise InputError(f"{self.path}, line {line}: {message}")

    def fail_header(self, message: str) -> NoReturn:
        self.fail(max(self.rows[0].line - 1, 1), message)

    def column(self, *names: str) -> int | None:
        """The column with the first of these names, in any letter case or spacing."""
        header = [fold(name) for name in self.header or []]
        for name in map(fold, names):
            if header.count(name) > 1:
                self.fail_header(f'two columns are named "{name}"')
            if name in header:
                return header.index(name)
        return None

    def required(self, wanted: Mapping[str, Sequence[str]]) -> dict[str, int]:
        """The column of each key, found by any of its names."""
        found = {key: self.column(key, *others) for key, others in wanted.items()}
        for key, column in found.items():
            if column is None:
                have = ", ".join(self.header or ["no header"])
                self.fail_header(f'no column is named "{key}" ({have})')
        return {key: column for key, column in found.items() if column is not None}

    def number(self, row: Row, column: int) -> float:
        """A cell's value; NaN if the cell says that it is missing."""
        text = _plain(row.cells[column])
        if text.lower() in _MISSING:
            return math.nan
        if not _NUMBER.fullmatch(text):
            self.fail(row.line, f'"{row.cells[column]}" in column {column + 1} is not a number')
        if "," in text and (self.has_points or not self.has_commas):
            self.fail(
                row.line,
                f'the comma in "{text}" could mark decimals or thousands; '
                "write all numbers with a decimal point and no grouping",
            )
        return float(text.replace(",", "."))


def fold(name: str) -> str:
    """A name without its letter case, spaces and underscores."""
    return re.sub(r"[\s_-]+", "", unicodedata.normalize("NFKC", name).casefold())


def read_table(path: Path) -> Table:
    """Read rows of equal width, past any title lines, comments and blank rows."""
    lines = read_text(path, MOST_BYTES).replace("\xa0", " ").split("\n")
    comments = [line for line in lines if _COMMENT.match(line)]
    separator = _separator([line for line in lines if _has_content(line)][:200])
    rows = list(_rows(path, lines, separator))
    widths = Counter(len(row.cells) for row in rows if _is_data(row.cells))
    if not widths:
        raise InputError(f"{path}: the file holds no row of numbers")
    width = widths.most_common(1)[0][0]
    first = next(i for i, row in enumerate(rows) if _is_data(row.cells, width))
    # A first row with a missing or mistyped value must not pass for the header.
    headers = [i for i in range(first) if _is_header(rows[i].cells, width)]
    header = rows[headers[-1]].cells if headers else None
    rows = [row for row in rows[headers[-1] if headers else first :] if row.cells != header]
    width = len(header) if header else width
    cells = [cell for row in rows for cell in row.cells]
    table = Table(
        path,
        header,
        rows,
        comments,
        has_points=any(re.fullmatch(r"[-+]?\d*\.\d+(e.+)?", c, re.I) and "." in c for c in cells),
        has_commas=any(
            re.fullmatch(r"[-+−]?(0?,\d+|\d+,(?!\d{3}$)\d+)(e.+)?", c, re.I) for c in cells
        ),
    )
    for row in rows:
        if len(row.cells) > width or (len(row.cells) < width and not header):
            table.fail(row.line, f"the row has {len(row.cells)} values, but the others {width}")
        row.cells.extend([""] * (width - len(row.cells)))
    return table


def _plain(cell: str) -> str:
    return cell.replace("−", "-")


def _has_content(line: str) -> bool:
    return bool(line.strip(' \t,;|"')) and not _COMMENT.match(line)


def _is_data(cells: list[str], width: int | None = None) -> bool:
    """A title may hold a year or a version. It seldom has a fraction and the table's width too."""
    is_number = [bool(_NUMBER.fullmatch(_plain(cell))) for cell in cells]
    if all(is_number):
        return True
    has_fraction = any(n and not c.isdecimal() for n, c in zip(is_number, cells, strict=True))
    looks_it = has_fraction or (is_number[-1] and len(cells) > 2)
    return looks_it and (width in (None, len(cells)) or is_number[-1] + sum(is_number) > 2)


def _is_header(cells: list[str], width: int) -> bool:
    return len(cells) >= max(width, 2) and not any(_NUMBER.fullmatch(_plain(c)) for c in cells)


def _split(line: str, separator: str) -> list[str]:
    if separator == " " and '"' not in line:
        return line.split()
    stripped = line.strip() if separator == " " else line
    cells = [
        c.strip() for c in next(csv.reader([stripped], delimiter=separator, skipinitialspace=True))
    ]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _separator(sample: list[str]) -> str:
    """The first separator that cuts the most lines into several cells with clean numbers."""

    def score(separator: str) -> tuple[int, int]:
        try:
            rows = [_split(line, separator) for line in sample]
        except csv.Error:
            return 0, 0
        rows = [cells for cells in rows if len(cells) > 1 and _is_data(cells)]
        glued = sum(
            bool(re.search(r"\d[,;|\t]\s|\d[;|\t]|[,;|]$|\.\d+,", c)) for r in rows for c in r
        )
        return len(rows), -glued

    return max(_SEPARATORS, key=score)


def _rows(path: Path, lines: list[str], separator: str) -> Iterator[Row]:
    gap = False
    for number, line in enumerate(lines, start=1):
        if not _has_content(line):
            gap = True
            continue
        try:
            yield Row(number, _split(line, separator), gap)
        except csv.Error as error:
            raise InputError(f"{path}, line {number}: {error}") from None
        gap = False
