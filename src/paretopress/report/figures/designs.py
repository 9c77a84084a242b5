"""The front of each problem's designs, in the user's signs and with the compromise marked."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

import numpy as np

from paretopress.analysis.designs import Answer, reported_answers
from paretopress.analysis.samples import read_json
from paretopress.plan import layout
from paretopress.plan.palette import COLOURS
from paretopress.plan.paper import Page
from paretopress.plan.records import Study
from paretopress.report.designs import objective_names, spelt
from paretopress.report.figures.canvas import LINE, width_of
from paretopress.report.figures.grid import Panel, figures_of
from paretopress.report.figures.plot import Plot
from paretopress.report.figures.scales import Scale, named, spanning
from paretopress.report.figures.style import GREY, Drawn, as_files
from paretopress.report.figures.typeface import SIZE
from paretopress.support.arrays import Floats
from paretopress.support.listing import write_listed

_MOST_POINTS, _MOST_LINES = 2000, 300
_BLUE, _RED = COLOURS[:2]
_HEIGHT = 120  # of parallel axes


def draw_designs(study: Study, page: Page) -> None:
    merged = read_json(layout.statistics(study.name)).get("designs", {})
    files = as_files(
        drawn
        for answer in reported_answers(study, merged)
        if answer.designs and answer.instance.n_obj > 1
        for drawn in design_front(answer, page)
    )
    write_listed(layout.design_figure_list(study.name), files, "*.pdf")


def design_front(answer: Answer, page: Page) -> Iterator[Drawn]:
    has_many, count = answer.instance.n_obj > 3, len(answer.designs)
    most = _MOST_LINES if has_many else _MOST_POINTS
    f, near = answer.objectives(answer.designs), answer.near_imported
    rows = [row for row in answer.thinned(most) if not answer.is_far_out[row]]
    imported = answer.objectives(near[:: len(near) // most + 1])
    some = f"{len(rows):,} of the {count:,}" if len(rows) < count else "the"
    caption = f"{answer.instance.label}: {some} non-dominated designs"
    caption += ", for each pair of objectives" * (answer.instance.n_obj == 3)
    caption += ", each as a line between the objectives' own scales" * has_many
    caption += f". The {'bold line' if has_many else 'star'} is the recommended one."
    caption += " Imported points are grey." * bool(answer.imported)
    if answer.is_far_out.any() or len(near) < len(answer.imported):
        caption += " Points far from the rest are left out."
    names, layers = objective_names(answer.legend), (imported, f[rows], f[[answer.recommended]])
    if has_many:
        panels, widths = [_parallel(names, layers)], (45.0 * len(names), 90.0 * len(names))
    else:
        scales = [spanning(np.vstack(layers)[:, k], name) for k, name in enumerate(names)]
        panels, widths = [], (70, 200)
        for a, b in combinations(range(len(names)), 2):
            panels.append(Panel(scales[a], scales[b], partial(_points, [a, b], layers)))
    return figures_of(f"{answer.stem}_front", [panels], caption, page, widths=widths, aspect=0.85)


def _points(pair: list[int], layers: tuple[Floats, ...], plot: Plot) -> None:
    for points, colour in zip(layers, (GREY, _BLUE), strict=False):
        plot.dots(points[:, pair[0]], points[:, pair[1]], colour, 2.8)
    x, y = layers[-1][:, pair].T
    plot.line(x, y, marker="*", color=_RED, markersize=11, mec="white", mew=0.5, clip_on=False)


def _parallel(names: list[str], layers: tuple[Floats, ...]) -> Panel:
    seen, places = np.vstack(layers), np.arange(len(names))
    low, high = seen.min(axis=0), seen.max(axis=0)
    ends = [spelt([a, b]) for a, b in zip(low, high, strict=True)]
    longest = max(width_of(text) for pair in ends for text in pair)
    is_turned = len(names) * (longest + 3) > 330  # the narrowest page
    room = 3 + (longest if is_turned else LINE)

    def draw(plot: Plot) -> None:
        styles = (GREY, 0.4, 0.6), (_BLUE, 0.4, 0.4), (_RED, 1.8, 1)
        for points, (colour, width, alpha) in zip(layers, styles, strict=True):
            heights = _HEIGHT * (points - low) / np.where(high > low, high - low, 1)
            lines = [np.column_stack([places, row]) for row in heights]
            plot.lines(lines, colors=colour, lw=width, alpha=alpha)
        bottoms, tops = plot.place(places, 0), plot.place(places, _HEIGHT)
        plot.canvas.strokes(np.hstack([bottoms, tops]), "black", 0.5, zorder=2)
        gap = 2 if is_turned else 2 + SIZE / 2
        under, over = ("right", "left") if is_turned else ("center", "center")
        for (x, bottom), (_, top), (least, most) in zip(bottoms, tops, ends, strict=True):
            plot.canvas.text(x, bottom + gap, least, under, is_turned)
            plot.canvas.text(x, top - gap, most, over, is_turned)

    y = Scale(-room, _HEIGHT + room, labels={}, ruled=False)
    return Panel(named(names, symbols=True, ruled=False), y, draw, height=y.high - y.low)
