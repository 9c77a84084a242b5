"""The critical-difference diagram."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from paretopress.analysis.findings import Compared
from paretopress.plan.paper import Page
from paretopress.report.figures.canvas import Canvas, height_of, room_on, width_of, wrap
from paretopress.report.figures.grid import as_part, shares
from paretopress.report.figures.scales import Scale
from paretopress.report.figures.style import Drawn, Look
from paretopress.support.arrays import Floats
from paretopress.support.wording import p_value

_AXIS = 22  # from the top
_SHORTEST_AXIS = 80


def critical_difference(found: Compared, looks: Mapping[str, Look], page: Page) -> Iterator[Drawn]:
    comparison, indicator = found.comparison, found.comparison.unary[0]
    if (problems := found.ranked_problems(indicator.name)) < 2:
        return
    rows = found.ranking(indicator.name)
    ranks, count = np.array([row["mean_rank"] for row in rows]), len(rows)
    p, difference = rows[0]["p"], rows[0]["critical_difference"]
    differs = p < comparison.alpha  # Nemenyi's test only follows a significant Friedman test
    bars = tied_groups(ranks, difference) if differs else [(0, count - 1)]
    over = f"{problems} problems"
    if problems < len(found.problems):
        over = f"the {over} that can be ranked"
    average = f"{found.average(indicator.name, 'median')} {indicator.label}"
    caption = f"Mean ranks by the {average} over {over} (Friedman's p: {p_value(p)}). "
    if differs:
        caption += f"A bar joins algorithms within Nemenyi's critical difference, {difference:.2f}."
    else:
        caption += "That is not significant, so one bar joins all."
    caption += " There are too few problems for any two to differ." * bool(difference > count - 1)
    ranked = [looks[row["contender"]] for row in rows]
    canvases = list(_diagrams(ranks, ranked, bars, page))
    for k, canvas in enumerate(canvases):
        yield as_part("critical_difference", caption, canvas, k, len(canvases))


def _diagrams(
    ranks: Floats, looks: Sequence[Look], bars: list[tuple[int, int]], page: Page
) -> Iterator[Canvas]:
    """The better half is named on the left, and the other on the right."""
    column, width, limit = room_on(page)
    labels = [f"{look.label} ({rank:.2f})" for look, rank in zip(looks, ranks, strict=True)]
    axis: float = max(_SHORTEST_AXIS, min(6 * len(looks), 150))
    if all(wrap(label, (column - axis) / 2 - 5).count("\n") < 2 for label in labels):
        width = column
    labels = [wrap(label, (width - axis) / 2 - 5) for label in labels]
    side, pitch = max(map(width_of, labels)) + 5, max(map(height_of, labels)) + 1.5
    axis = min(width - 2 * side, 2 * axis)
    step = min(4.5, limit / 3 / max(len(bars), 1))
    top = _AXIS + 4 + step * len(bars)
    scale = Scale(1, len(looks), whole=True)
    places = side + axis * scale.shares(ranks)
    for some in shares(range(len(looks)), 2 * ((limit - top - 2) // pitch)):
        half = (len(some) + 1) // 2
        canvas = Canvas(2 * side + axis, top + half * pitch + 2)
        ticks = scale.ticks(axis, across=True)
        marks = [[(side + tick.at, _AXIS - 2), (side + tick.at, _AXIS)] for tick in ticks]
        canvas.rules([[(side, _AXIS), (side + axis, _AXIS)], *marks])
        canvas.text(side + axis / 2, 5.5, "mean rank")
        for tick in ticks:
            canvas.text(side + tick.label_at, _AXIS - 7, tick.label)
        for row, k in enumerate(some):
            on_left = row < half
            depth = top + pitch * (0.5 + (row if on_left else len(some) - 1 - row))
            edge = side if on_left else side + axis
            canvas.line([places[k], places[k], edge], [_AXIS, depth, depth], color=looks[k].colour)
            canvas.text(edge + 3 - 6 * on_left, depth, labels[k], "right" if on_left else "left")
        for row, bar in enumerate(bars):
            style = {"color": "black", "linewidth": step / 2.2, "solid_capstyle": "round"}
            canvas.line(places[list(bar)].tolist(), [_AXIS + step * (row + 1)] * 2, **style)
        yield canvas


def tied_groups(ranks: Floats, difference: float) -> list[tuple[int, int]]:
    """The longest stretches of rising `ranks` that span less than `difference`."""
    ends = np.searchsorted(ranks, ranks + difference) - 1
    return [
        (i, int(end)) for i, end in enumerate(ends) if end > i and (i == 0 or end > ends[i - 1])
    ]
