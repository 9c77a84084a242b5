"""Make a table for its page: in one column or across both, at 8 or 7 points, whole or in parts.

Nothing is scaled or turned. All lengths are upper bounds, in TeX's points.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

from paretopress.plan.paper import Page
from paretopress.report.tables.columns import Columns, plan_columns
from paretopress.report.tables.metrics import em, wrap
from paretopress.report.tables.model import Cell, Row, Table
from paretopress.report.tables.rows import (
    LEADING,
    balanced,
    height_of,
    joined,
    pieces,
    spaced,
    with_row_heads,
)

GROUP_GAP, NOTE_GAP = 2.5, 4
_RULE = 6.5  # with the space around it
_HEADINGS = 56  # the room that a part leaves on its page, for a section's headings
_CAPTION_LINE, _CAPTION_SKIPS = 12, 22  # the skips include IEEE's line for the number
_SQUEEZED = 0.65  # the least ease that is better than a cut
_MOST_NOTE_LINES = 5
_LONGEST_WORD = 15  # ems; a caption is justified, so longer ones need breaks


@dataclass(frozen=True)
class Part:
    """One float. Its text is broken to its columns."""

    table: Table
    columns: Columns
    page: Page
    room: float  # the width of one column, or of the page
    number: int  # 0 for the first
    note_fills_line: bool  # or else it is as wide as the table
    height: float

    @property
    def is_wide(self) -> bool:
        return self.room > self.page.column


def fit(table: Table, page: Page) -> list[Part]:
    """Columns stay side by side if any shape of the table allows it, since rows are compared."""
    shapes = [table, *(replace(t, caption=table.caption, note=table.note) for t in table.narrower)]
    for least_ease in (1, _SQUEEZED):
        for shape in shapes:
            choices = []
            for room, size in ((r, s) for r in sorted({page.column, page.width}) for s in LEADING):
                if (columns := plan_columns(shape, size, room)).ease >= least_ease:
                    choices.append(list(_cut_rows(shape, columns, room, page)))
                    if len(choices[-1]) == 1:
                        break
            if choices:
                return min(choices, key=len)
    cuts = (parts for shape in shapes for parts in _cut_columns(shape, page))
    return min(cuts, key=lambda parts: sum(part.height for part in parts))


def _cut_columns(table: Table, page: Page) -> Iterator[list[Part]]:
    """The cuts that are worth comparing, up to the first that squeezes no text."""
    cuts = list(_ever_narrower(table))
    edges = {id(row): list(accumulate(cell.span for cell in row)) for row in table.rows}
    for cut in cuts:
        planned = []
        for block in (_block(*part, edges) for part in cut):
            planned.append((block, columns := plan_columns(block, min(LEADING), page.width)))
            if columns.ease < _SQUEEZED and cut is not cuts[-1]:
                break
        else:
            parts: list[Part] = []
            for block, columns in planned:
                parts += _cut_rows(block, columns, page.width, page, len(parts))
            yield parts
            if all(columns.ease >= 1 for _, columns in planned):
                return


def _ever_narrower(table: Table) -> Iterator[list[tuple[Table, int, int]]]:
    """Ever more blocks of about equal size, each with the row heads. Units part last of all."""
    for unit in dict.fromkeys([table.unit, 1]):
        units, whole = max((table.columns - table.stubs) // unit, 1), replace(table, unit=unit)
        for count in range(min(2, units), units + 1):
            ends = [table.stubs + -(-units * i // count) * unit for i in range(count + 1)]
            yield [(whole, *both) for both in pairwise(ends)]


def _block(table: Table, start: int, end: int, edges: dict[int, list[int]]) -> Table:
    """`edges` has the column after each cell, by the `id` of its row."""
    kept = [*range(table.stubs), *range(start, end)]

    def within(row: Row) -> Iterator[Cell]:
        spans = Counter(bisect_right(edges[id(row)], column) for column in kept)
        del spans[len(row)]  # past the end of a short row
        for k, span in spans.items():
            yield row[k] if span == row[k].span else replace(row[k], span=span)

    def cut(rows: list[Row]) -> list[Row]:
        return [list(within(row)) for row in rows]

    return replace(
        table,
        head=cut(table.head),
        groups=[cut(group) for group in table.groups],
        foot=cut(table.foot),
        wrapped={i: table.wrapped[at] for i, at in enumerate(kept) if at in table.wrapped},
    )


def _cut_rows(
    table: Table, columns: Columns, room: float, page: Page, first: int = 0
) -> Iterator[Part]:
    """Into the fewest parts of about equal height. The note is the very first part's."""
    fills_line, note = _note(table, columns, room) if first == 0 else (False, ())
    caption = wrap(f"Table S000 (continued): {table.caption}", room / em(8), bold=True)
    head = height_of(table.head, columns) + _RULE * (len(table.head) + 1.5)
    frame = _CAPTION_SKIPS + _CAPTION_LINE * len(caption) + head
    above = (NOTE_GAP + LEADING[columns.size] * len(note)) * bool(note)
    below = (_RULE + height_of(table.foot, columns)) * bool(table.foot)
    free = page.height - _HEADINGS - frame - below
    groups = list(pieces(spaced(table, columns), columns, free - above))
    heights = [height_of(group, columns) + GROUP_GAP * opens for group, opens in groups]
    earlier: list[Row] = []
    for i, (start, end) in enumerate(pairwise(balanced(heights, free - above, free))):
        is_last = end == len(groups)
        own = joined(groups[start:end])
        if earlier:
            own[0][0] = with_row_heads(own[0][0], earlier, table, columns)
        earlier += (row for group, _ in groups[start:end] for row in group)
        part = replace(
            table,
            caption="".join(wrap(table.caption, _LONGEST_WORD)),
            head=[columns.broken(row, is_heading=True) for row in table.head],
            groups=[[columns.broken(row) for row in group] for group in own],
            foot=[columns.broken(row) for row in table.foot] if is_last else [],
            note="".join(note) * (i == 0),
        )
        height = frame + sum(heights[start:end]) + above * (i == 0) + below * is_last
        yield Part(part, columns, page, room, first + i, fills_line, height)


def _note(table: Table, columns: Columns, room: float) -> tuple[bool, tuple[str, ...]]:
    """Whether it fills the line, as it does where it would be tall; and its lines."""
    narrow, wide = (wrap(table.note, w / em(columns.size)) for w in (columns.width, room))
    fills_line = len(narrow) > _MOST_NOTE_LINES
    return fills_line, (wide if fills_line else narrow) if table.note else ()
