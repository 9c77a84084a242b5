"""The spread of each indicator over the runs."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np
from matplotlib.cbook import boxplot_stats
from matplotlib.colors import to_rgba

from paretopress.analysis.samples import Measures, Sample
from paretopress.plan.paper import Page
from paretopress.plan.records import Indicator
from paretopress.report.figures.canvas import height_of, room_on, width_of, wrap
from paretopress.report.figures.grid import Panel, figures_of, shares
from paretopress.report.figures.plot import Plot
from paretopress.report.figures.scales import Scale, needs_log, spanning
from paretopress.report.figures.style import Drawn, Look
from paretopress.report.tables.common import (
    direction,
    has_averages,
    normalized_note,
    value_cautions,
)
from paretopress.support.arrays import Floats
from paretopress.support.wording import plural

_HIGHLIGHTED = 4
_NARROWEST = 72
_HALF_BOX = 3


def boxplots(measures: Measures, looks: Mapping[str, Look], page: Page) -> Iterator[Drawn]:
    spread = [indicator for indicator in measures.comparison.unary if not indicator.is_rate]
    for indicator in spread if measures.has_repeats else ():
        problems = measures.measured_problems(indicator)
        yield from _figures(measures, looks, page, indicator, indicator.stem, problems)
        if len(problems) > _HIGHLIGHTED and indicator == measures.comparison.unary[0]:
            places = np.unique(np.linspace(0, len(problems) - 1, _HIGHLIGHTED).round().astype(int))
            rule = (
                f" These {len(places)} of the {plural(len(problems), 'problem')} are taken at even "
                "steps through their list, whatever the results."
            )
            some = [problems[place] for place in places]
            yield from _figures(measures, looks, page, indicator, "highlight", some, rule)


def _figures(
    measures: Measures,
    looks: Mapping[str, Look],
    page: Page,
    indicator: Indicator,
    name: str,
    problems: list[str],
    rule: str = "",
) -> Iterator[Drawn]:
    labels = {contender: wrap(look.label, 125) for contender, look in looks.items()}
    heights, room = [height_of(label) for label in labels.values()], room_on(page)[2] - 90
    samples = {p: {c: measures.sample(p, indicator.name, c) for c in looks} for p in problems}
    values = {p: np.concatenate([s.finite for s in samples[p].values()]) for p in problems}
    groups = []
    for some in shares(list(looks), room / max(heights) if sum(heights) > room else len(looks)):
        # A row is as high as its name.
        edges = np.cumsum([0, *(max(height_of(labels[c]), 26 / len(some)) for c in some)])
        places = (edges[:-1] + edges[1:]) / 2
        y = Scale(
            edges[-1], 0, labels=dict(zip(places, map(labels.__getitem__, some), strict=True))
        )
        for problem in problems:
            own = [samples[problem][contender] for contender in some]
            x = _axis(values[problem], samples[problem].values())
            title = measures.comparison.labels[problem] + measures.marks(problem, indicator.name)
            draw = partial(_boxes, own, places, [looks[contender].colour for contender in some])
            groups.append([Panel(x, y, draw, title, about=problem, height=y.low, guides=True)])

    def caption(shown: list[str]) -> str:
        what = "values, which include averages" if has_averages(measures, [indicator]) else "runs"
        text = (
            f"{direction(indicator)} over the {what}. A box has the median and quartiles, whiskers "
            "reach the last values within 1.5 interquartile ranges of it, and dots are the others."
        )
        text += rule
        if any(needs_log(values[problem]) for problem in shown):
            text += " An axis is logarithmic where positive values span more than a factor of 15."
        if any(_absent(sample) for problem in shown for sample in samples[problem].values()):
            text += " A number in brackets counts runs with no finite value, which the box omits."
        text += normalized_note(measures, shown, indicator)
        return text + value_cautions(measures, [indicator], shown)

    yield from figures_of(f"boxplots_{name}", groups, caption, page, widths=(_NARROWEST, 200))


def _axis(values: Floats, samples: Iterable[Sample]) -> Scale:
    """With room at its end for the counts of absent runs."""
    x = spanning(values, log=needs_log(values))
    room = max(width_of(_absent(sample)) for sample in samples)
    more = room / (_NARROWEST - room)
    if x.log:
        return replace(x, high=min(x.high * float(x.high**more / x.low**more), 1e307))
    return replace(x, high=x.high + (x.high - x.low) * more)


def _absent(sample: Sample) -> str:
    count = sample.values.size - sample.finite.size
    return f"({count})" if count else "" if sample.values.size else "no runs"


def _boxes(samples: list[Sample], places: Floats, colours: list[str], plot: Plot) -> None:
    whiskers, medians, others = [], [], []
    for sample, y, colour in zip(samples, places, colours, strict=True):
        if text := _absent(sample):
            plot.text(plot.x.high, y, text, "right")
        if not sample.finite.size:
            continue
        (box,) = boxplot_stats(sample.finite)
        low, high, edges = box["q1"], box["q3"], y + _HALF_BOX * np.array([-1, 1])
        corners = plot.place([low, low, high, high], [*edges, *edges[::-1]])
        style = {"facecolor": to_rgba(colour, 0.55), "edgecolor": colour, "linewidth": 0.5}
        plot.canvas.shapes([corners], **style)
        whiskers.append(plot.place([low, box["whislo"], high, box["whishi"]], y))
        medians.append(plot.place(box["med"], edges))
        others += [(value, y) for value in box["fliers"]]
    plot.canvas.strokes(whiskers, "black", 0.5)
    plot.canvas.strokes(medians, "black", 1)
    plot.dots([x for x, _ in others], [y for _, y in others], "black", 1.6)
