"""Panels in rows that fit the page: how many columns, which width, and how many parts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from typing import Any, TypeVar

from paretopress.plan.paper import Page
from paretopress.report.figures.canvas import Canvas, height_of, room_on, width_of, wrap
from paretopress.report.figures.key import Key
from paretopress.report.figures.plot import Plot
from paretopress.report.figures.scales import Scale, Tick
from paretopress.report.figures.style import GREY, Drawn, Look

Item = TypeVar("Item")
GAP = 9  # between two panels
_TICK, _PAD = 2, 3.5  # a tick's length, and its label's distance from the axis


@dataclass(frozen=True, eq=False)
class Panel:
    x: Scale
    y: Scale
    draw: Callable[[Plot], object]
    title: str = ""
    heading: str = ""  # over its group
    about: Any = None  # for the caption of the part that it falls in
    height: float = 0  # by default, it goes with the width
    guides: bool = False  # a faint line at each tick of y


Panels = Sequence[Panel]


def figures_of(
    name: str,
    groups: Sequence[Panels],
    caption: str | Callable[[list[Any]], str],
    page: Page,
    legend: Sequence[Look] = (),
    widths: tuple[float, float] = (66, 200),
    aspect: float = 0.72,
) -> Iterator[Drawn]:
    """One figure, or its parts. A group stays together, and `widths` bounds a plot's width.

    A caption that is a function is given the `about` of each panel in the part.
    """
    if not (groups := [group for group in groups if group]):
        return
    column, width, limit = room_on(page)
    grid = _widest(groups, column, widths, aspect)
    key = Key(legend, column)
    is_whole = grid.columns >= max(map(len, groups)) and grid.plot >= widths[0]
    is_low = sum(map(grid.height, grid.rows)) + key.height <= 0.5 * limit or len(grid.rows) == 1
    if width > column and not (is_whole and is_low and key.height <= limit / 4):
        grid, key = _widest(groups, width, widths, aspect), Key(legend, width)
    keys = list(key.parts(limit)) if key.height > limit / 2 else []
    key = Key((), width) if keys else key
    parts = grid.parts(limit - key.height)
    count = len(parts) + len(keys)
    for k, rows in enumerate(parts):
        shown = [panel.about for row in rows for panel in row]
        text = caption if isinstance(caption, str) else caption(shown)
        yield as_part(name, text, grid.draw(rows, key), k, count)
    for k, some in enumerate(keys, start=len(parts)):
        yield as_part(name, "The legend of the preceding parts.", grid.draw([], some), k, count)


def as_part(name: str, caption: str, canvas: Canvas, k: int, count: int) -> Drawn:
    caption += f" Part {k + 1} of {count}." * (count > 1)
    return Drawn(name + f"-{k + 1}" * bool(k), caption, canvas.figure)


def shares(items: Sequence[Item], most: float) -> list[Sequence[Item]]:
    """As few and as even shares of at most `most` items as can be."""
    size = _even_size(len(items), max(int(most), 1))
    return [items[k : k + size] for k in range(0, len(items), size)]


def _even_size(count: int, most: int) -> int:
    return -(-count // -(-count // most)) if count else 1


def _widest(
    groups: Sequence[Panels], width: float, widths: tuple[float, float], aspect: float
) -> "_Grid":
    """With the most columns that leave the plots wide enough, and the groups in step."""
    size = max(map(len, groups))
    choices = {size * _even_size(len(groups), n) for n in range(1, 6 // size + 1)}
    choices |= {_even_size(size, n) for n in range(1, 7)}
    for columns in sorted(choices, reverse=True):
        grid = _Grid(groups, columns, width, widths[1], aspect)
        if grid.plot >= widths[0]:
            break
    return grid


class _Grid:
    def __init__(
        self, groups: Sequence[Panels], columns: int, width: float, widest: float, aspect: float
    ) -> None:
        self.columns, self._ticks = columns, cache(Scale.ticks)
        self._blocks: list[list[list[Panel]]] = []  # rows that belong on one page
        for group in groups:
            last = self._blocks[-1] if self._blocks else []
            if len(last) == 1 and len(last[0]) + len(group) <= columns:
                last[0] += group
            else:
                self._blocks.append([list(row) for row in shares(group, columns)])
        self.rows = [row for block in self._blocks for row in block]
        self._tall = min(max(aspect * min(width / columns - 25, widest), 52), 150)
        self._margins = [
            max((self._margin(row, k) for row in self.rows if k < len(row)), default=0)
            for k in range(columns)
        ]
        self.plot = min((width - sum(self._margins)) / columns - GAP, widest)

    def height(self, row: Panels) -> float:
        above = max(height_of(text) for text, *_ in self._headings(row))
        above += max(height_of(self._across(panel.title)) for panel in row)
        below = max(self._depth(p.x) + height_of(self._across(p.x.name)) for p in row)
        return 6 + above + max(map(self._length, row)) + below + 2

    def parts(self, limit: float) -> list[list[list[Panel]]]:
        """As few as fit, of about equal height."""
        blocks = [(block, sum(map(self.height, block))) for block in self._blocks]
        if any(height > limit for _, height in blocks):
            blocks = [([row], self.height(row)) for row in self.rows]

        def filled(most: float) -> list[list[list[Panel]]]:
            parts: list[list[list[Panel]]] = []
            left = 0.0
            for rows, height in blocks:
                if height > left:
                    parts.append([])
                    left = most
                parts[-1] += rows
                left -= height
            return parts

        tries = [filled(limit * twentieths / 20) for twentieths in range(10, 21)]
        return min(tries, key=len)

    def draw(self, rows: Sequence[Panels], key: Key) -> Canvas:
        own = sum(self._margins) + self.columns * (self.plot + GAP)
        width, height = max(own, key.width), sum(map(self.height, rows))
        canvas, top, start = Canvas(width, height + key.height), 0.0, (width - own) / 2
        for row in rows:
            headings, titles = self._headings(row), [self._across(panel.title) for panel in row]
            under = top + 4 + max(height_of(text) for text, *_ in headings)
            for text, first, last in headings:
                left, right = start + self._left(first), start + self._left(last) + self.plot
                canvas.text((left + right) / 2, under - 1.5 - height_of(text) / 2, text)
                if text and last > first:
                    canvas.rules([[(left, under - 1), (right, under - 1)]], GREY)
            under += max(map(height_of, titles))
            for k, (panel, title) in enumerate(zip(row, titles, strict=True)):
                left = start + self._left(k)
                canvas.text(left + self.plot / 2, under - height_of(title) / 2, title)
                self._draw_panel(canvas, panel, left, under + 2, _is_labelled(row, k))
            top += self.height(row)
        key.draw(canvas, (width - key.width) / 2, height)
        return canvas

    def _draw_panel(
        self, canvas: Canvas, panel: Panel, left: float, top: float, is_labelled: bool
    ) -> None:
        x, y, length = panel.x, panel.y, self._length(panel)
        right, bottom = left + self.plot, top + length
        panel.draw(Plot(canvas, x, y, (left, top, self.plot, length)))
        across, up = self._ticks(x, self.plot, True), self._ticks(y, length, False)
        rules = [[(left, bottom), (right, bottom)]] * x.ruled
        rules += [[(left + t.at, bottom), (left + t.at, bottom + _TICK)] for t in across] * x.ruled
        rules += [[(left, bottom), (left, top)]] * y.ruled
        rules += [[(left - _TICK, bottom - t.at), (left, bottom - t.at)] for t in up] * y.ruled
        if panel.guides:
            canvas.rules([[(left, bottom - t.at), (right, bottom - t.at)] for t in up], "#e8e8e8")
        canvas.rules(rules)
        for _, at, label, turned in across:
            below = _PAD if turned else _PAD - 1 + height_of(label) / 2
            write = canvas.name if x.symbols else canvas.text
            write(left + at, bottom + below, label, "right" if turned else "center", turned)
        name = self._across(x.name)
        canvas.name((left + right) / 2, bottom + self._depth(x) + height_of(name) / 2, name)
        if is_labelled:
            for tick in up:
                canvas.text(left - _PAD, bottom - tick.at, tick.label, "right")
            name = wrap(y.name, length + 6)
            at = left - _breadth(up) - 1 - height_of(name) / 2
            canvas.name(at, (top + bottom) / 2, name, turned=True)

    def _left(self, k: int) -> float:
        return sum(self._margins[: k + 1]) + k * (self.plot + GAP) + GAP / 2

    def _length(self, panel: Panel) -> float:
        return panel.height or self._tall

    def _margin(self, row: Panels, k: int) -> float:
        y, length = row[k].y, self._length(row[k])
        if not _is_labelled(row, k):
            return 0
        name = height_of(wrap(y.name, length + 6))
        return max(_breadth(self._ticks(y, length, False)) + name - 2, 0)

    def _depth(self, x: Scale) -> float:
        ticks = self._ticks(x, self.plot, True)
        depths = (width_of(t.label) + 2 if t.turned else height_of(t.label) for t in ticks)
        return _PAD - 1 + max(depths, default=0)

    def _across(self, text: str) -> str:
        return wrap(text, self.plot + GAP - 4)

    def _headings(self, row: Panels) -> list[tuple[str, int, int]]:
        """Each with the first and last column that it spans."""
        found = []
        for text, members in groupby(range(len(row)), lambda k: row[k].heading):
            first, last = (spanned := list(members))[0], spanned[-1]
            room = self._left(last) - self._left(first) + self.plot + GAP - 4
            found.append((wrap(text, room), first, last))
        return found


def _is_labelled(row: Panels, k: int) -> bool:
    """Panels that share their y axis have its labels once."""
    return k == 0 or row[k - 1].y is not row[k].y


def _breadth(ticks: Sequence[Tick]) -> float:
    return _PAD + max((width_of(tick.label) for tick in ticks), default=0)
