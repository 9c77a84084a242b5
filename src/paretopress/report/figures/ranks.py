"""The critical-difference diagram."""

from collections.abc import Iterator, Mapping

import numpy as np
from matplotlib.figure import Figure

from paretopress.analysis.nonparametric import friedman
from paretopress.analysis.samples import Measures
from paretopress.analysis.significance import median_losses
from paretopress.report.figures.style import Drawn, Look
from paretopress.support.arrays import Floats
from paretopress.support.wording import p_value


def critical_difference(measures: Measures, looks: Mapping[str, Look]) -> Iterator[Drawn]:
    comparison, indicator = measures.comparison, measures.comparison.unary[0]
    medians = median_losses(measures, indicator.name, measures.ids, measures.problems)
    if min(medians.shape) < 2:
        return
    test = friedman(medians, comparison.alpha)
    order = np.argsort(test.mean_ranks, kind="stable")
    ranks, count = test.mean_ranks[order], len(order)
    differs = test.p < comparison.alpha  # Nemenyi's test only follows a significant Friedman test
    bars = tied_groups(ranks, test.critical_difference) if differs else [(0, count - 1)]
    half, top = (count + 1) // 2, 0.6 + 0.45 * len(bars)
    figure = Figure(figsize=(3.4, 0.3 + 0.15 * (top + half)))
    axes = figure.add_axes((0, 0, 1, 0.85))
    for i, (rank, look) in enumerate(
        zip(ranks, np.array(list(looks.values()))[order], strict=True)
    ):
        on_left = i < half
        depth, edge = top + (i if on_left else count - 1 - i), 1 if on_left else count
        axes.plot([rank, rank, edge], [0, depth, depth], color=look.colour, clip_on=False)
        text = f"{look.label} ({rank:.2f})  " if on_left else f"  ({rank:.2f}) {look.label}"
        axes.text(edge, depth, text, ha="right" if on_left else "left", va="center")
    for i, (first, last) in enumerate(bars):
        axes.plot(
            ranks[[first, last]],
            [0.45 * (i + 1)] * 2,
            color="black",
            linewidth=2,
            solid_capstyle="round",
            clip_on=False,
        )
    axes.set(
        xlim=(1, count),
        ylim=(top + half - 0.5, 0),
        xticks=range(1, count + 1, 1 + count // 16),
        yticks=[],
    )
    axes.xaxis.tick_top()
    axes.spines[["left", "bottom"]].set_visible(False)
    axes.spines["top"].set_visible(True)
    over = f"{len(medians)} problems"
    if len(medians) < len(measures.problems):
        over = f"the {over} on which every algorithm has one"
    caption = (
        f"Mean ranks by the median {indicator.label} over {over} (Friedman's p: "
        f"{p_value(test.p)}). "
    )
    if differs:
        caption += (
            "A bar joins algorithms within Nemenyi's critical difference, "
            f"{test.critical_difference:.2f}."
        )
    else:
        caption += "That is not significant, so one bar joins all."
    caption += " There are too few problems for any two to differ." * bool(
        test.critical_difference > count - 1
    )
    yield Drawn("critical_difference", caption, figure)


def tied_groups(ranks: Floats, difference: float) -> list[tuple[int, int]]:
    """The longest stretches of rising `ranks` that span less than `difference`."""
    ends = np.searchsorted(ranks, ranks + difference) - 1
    return [
        (i, int(end)) for i, end in enumerate(ends) if end > i and (i == 0 or end > ends[i - 1])
    ]
