"""Find what parts the cells of a table."""

import csv
import re
from collections import Counter
from collections.abc import Iterable

from paretopress.readers.tables.cells import is_figure, is_number

SPACE = " "
_SEPARATORS = ("\t", ";", "|", SPACE, ",")
_ENCLOSED = re.compile(r'"[^"]*"|\([^()]*\)|\[[^][]*\]')
_GLUE = re.compile(r"\d\s*[,;|\t]|[,;|\t]\s*[-+.]?\d")


def split(line: str, separator: str) -> list[str]:
    """The cells of one line, with the empty ones at its end."""
    if '"' not in line:
        return line.split() if separator == SPACE else [c.strip() for c in line.split(separator)]
    line = " ".join(line.split()) if separator == SPACE else line
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:  # a cell beyond the module's limit
        return [line]
    return [cell.strip() for cell in cells]


def trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def usual_width(rows: Iterable[list[str]]) -> int:
    """That of most rows; of two as common, the greater."""
    widths = Counter(map(len, rows))
    return max(widths, key=lambda width: (widths[width], width), default=0)


def find_separator(sample: list[str]) -> str:
    """The one that leaves the fewest numbers glued to other text, and the most rows alike."""
    for separator in ("\t", ";", "|", ","):
        # Their spaces would pass for separators, above all while no other cell holds a number.
        rows = [split(line, separator) for line in sample if separator in line]
        if 2 * sum(any(map(_is_permutation, row)) for row in rows) >= len(rows) > 1:
            return separator
    sample = [line[:2000] for line in sample]

    def score(separator: str) -> tuple[bool, int, int, int, int]:
        rows = [trimmed(split(line, separator)) for line in sample]
        width = usual_width(row for row in rows if any(map(is_figure, row)))
        unquoted = (split(_ENCLOSED.sub("x", line), separator) for line in sample)
        glued = sum(_glued(cell) for row in unquoted for cell in row)
        fractions = sum("." in cell and is_figure(cell) for row in rows for cell in row)
        alike = sum(len(row) == width for row in rows) * (width > 1)
        commas = sum(cell.endswith(",") for row in rows for cell in row)
        return width > 0, -glued, alike, fractions if width else sum(map(len, rows)), -commas

    # A tab stands for no separator too, as in a file of one value a line.
    present = (s for s in _SEPARATORS if s == "\t" or any(s in line for line in sample))
    return max(present, key=score)


def _is_permutation(cell: str) -> bool:
    items = cell.split()
    return len(items) > 1 and set(items) == set(map(str, range(len(items))))


def _glued(cell: str) -> int:
    if is_number(cell) or re.fullmatch(r"\d+(,\d+)+", cell):  # or a permutation
        return 0
    if cell == "±":  # cut off from its mean and its spread
        return 1
    parts = cell.split()
    if len(parts) > 1 and all(map(is_number, parts)):
        return len(parts) - 1
    return 0 if is_figure(cell.removesuffix(" x")) else len(_GLUE.findall(cell))
