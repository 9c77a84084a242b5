"""The widths of a table's columns, in points, and its text broken to them."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from paretopress.report.tables.metrics import BREAK, em, ems, longest_word, tail, whole_part, wrap
from paretopress.report.tables.model import Cell, Row, Table, placed

PADDING = 2  # on each side of a cell; shading covers it
UNIT_GAP = 4  # more between two units
_LEAST_GAP, _GOOD_GAP = 3, 9  # between two cells
# In ems: what text keeps on a line before its table counts as squeezed.
_NAME, _PROSE, _HEADING, _WORD = 14, 36, 4, 11
_WIDEST_HEADING = 9
_MOST_EASE = 8


class _Text(NamedTuple):
    """What one cell asks of its columns, in ems."""

    span: int
    column: int
    unbroken: float
    word: float  # its longest
    line: float  # at an ease of 1
    tail: float

    def width(self, ease: float) -> float:
        longest = _WORD * min(2 * ease, max(ease, 1))  # a longer word is broken anyway
        word = self.word if self.word <= longest else 0.6 * longest
        return min(self.unbroken, max(self.line * ease, word, 2)) + self.tail


@dataclass(frozen=True)
class Columns:
    size: int
    widths: list[float]
    width: float  # of the table
    ease: float  # below 1, text is broken into shorter lines than read well
    wholes: list[str]  # of each column's numbers, the widest part before the decimal point
    wrapping: frozenset[int]  # the columns whose text may take several lines

    def room(self, column: int, cell: Cell) -> float:
        """For the cell's text, in ems."""
        width = _spanned(self.widths, column, cell.span)
        return (self.width - 2 * PADDING if cell.is_remark else width) / em(self.size) - tail(cell)

    def lines(self, column: int, cell: Cell) -> tuple[str, ...]:
        return (
            (cell.text,) if cell.is_number else wrap(cell.text, self.room(column, cell), cell.bold)
        )

    def broken(self, row: Row, is_heading: bool = False) -> Row:
        """A paragraph is left to the typesetter, which needs only the breaks within words."""

        def text(column: int, cell: Cell) -> str:
            lines = self.lines(column, cell)
            if not is_heading and self.is_paragraph(column, cell):
                return "".join(lines)
            return "\n".join(line.rstrip(f" \n{BREAK}") for line in lines)

        return [c if c.is_number else replace(c, text=text(at, c)) for at, c in placed(row)]

    def is_paragraph(self, column: int, cell: Cell) -> bool:
        return cell.is_remark or (column in self.wrapping and cell.span == 1)

    def indent(self, column: int, cell: Cell) -> tuple[str, str] | None:
        """Two texts whose widths differ by the space that aligns this number, if it needs any."""
        widest, own = self.wholes[column], whole_part(cell)
        is_level = ems(widest) == ems(own) and not (cell.bold and len(own) > 1)
        return (widest, own) if cell.is_number and cell.text and not is_level else None


def plan_columns(table: Table, size: int, room: float) -> Columns:
    """With lines as long as `room` allows. If even the shortest are too wide, the ease is 0."""
    wholes, fixed = _numbers(table)
    texts = sorted(_texts(table))
    gaps = 2 * PADDING * len(fixed) + UNIT_GAP * len(table.unit_starts)

    def widths_at(ease: float) -> list[float]:
        widths = [width * em(size) for width in fixed]
        for text in texts:
            lack = text.width(ease) * em(size) - _spanned(widths, text.column, text.span)
            widths[text.column + text.span - 1] += max(lack, 0)
        return widths

    def total(ease: float, gap: float) -> float:
        return sum(widths_at(ease)) + gaps + gap * (len(fixed) - 1)

    def most_ease(gap: float) -> float:
        low, high = 0.0, float(_MOST_EASE)
        if total(low, gap) > room or total(high, gap) <= room:
            return low if total(low, gap) > room else high
        while high - low > 0.01:
            middle = (low + high) / 2
            low, high = (middle, high) if total(middle, gap) <= room else (low, middle)
        return low

    ease = most_ease(_LEAST_GAP)
    ease = max(most_ease(_GOOD_GAP), 1) if ease > 1 else ease
    widths, width = widths_at(ease), total(ease, _GOOD_GAP)
    has_remarks = any(cell.is_remark for row in table.body for cell in row)
    width = max(room, total(ease, _LEAST_GAP)) if width > 0.85 * room or has_remarks else width
    columns = Columns(size, widths, width, ease, wholes, frozenset())
    wrapping = frozenset(
        column
        for row in [*table.body, *table.foot]
        for column, cell in placed(row)
        if cell.span == 1 and len(columns.lines(column, cell)) > 1
    )
    return replace(columns, wrapping=wrapping)


def _spanned(widths: list[float], column: int, span: int) -> float:
    return sum(widths[column : column + span]) + 2 * PADDING * (span - 1)


def _numbers(table: Table) -> tuple[list[str], list[float]]:
    """For each column: the widest whole part, and the ems that its aligned numbers take."""
    wholes, rests = [""] * table.columns, [0.0] * table.columns
    for row in table.rows:
        for column, cell in placed(row):
            if cell.is_number:
                whole = whole_part(cell)
                wholes[column] = max(wholes[column], whole, key=ems)
                # A bold whole part may stay where it is, or stand out to the left.
                width = max(ems(cell.text, cell.bold) + tail(cell), ems(cell.under))
                rest = width - ems(whole, cell.bold and len(whole) > 1 and not cell.under)
                rests[column] = max(rests[column], rest)
    return wholes, [ems(whole) + rest for whole, rest in zip(wholes, rests, strict=True)]


def _texts(table: Table) -> set[_Text]:
    found = set()
    for i, row in enumerate(table.rows):
        for column, cell in placed(row):
            if cell.is_number or cell.is_remark or not cell.text:
                continue
            unbroken = max(ems(line, cell.bold) for line in cell.text.split("\n"))
            word = longest_word(cell.text, cell.bold)
            line = _PROSE * table.wrapped[column] if column in table.wrapped else _NAME
            if i < len(table.head):
                line = min(max(_HEADING, unbroken / 3), _WORD)
                unbroken = min(unbroken, max(_WIDEST_HEADING * cell.span, unbroken / 1.7, word))
            found.add(_Text(cell.span, column, unbroken, word, line, tail(cell)))
    return found
