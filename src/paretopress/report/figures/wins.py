"""The heat map of significant wins."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import PolyCollection

from paretopress.analysis.cautions import TESTS
from paretopress.analysis.findings import Compared
from paretopress.plan.paper import Page
from paretopress.plan.records import Indicator
from paretopress.report.figures.canvas import height_of, room_on, width_of, wrap
from paretopress.report.figures.grid import GAP, Panel, figures_of, shares
from paretopress.report.figures.plot import Plot
from paretopress.report.figures.scales import named
from paretopress.report.figures.style import Drawn, Look
from paretopress.report.tables.common import cautions, obstacles
from paretopress.support.arrays import Floats
from paretopress.support.wording import plural

_LONGEST_HEAD = 56  # columns with longer names are numbered
_DARK = 0.48  # from this shade on, a count is white


def wins(found: Compared, looks: Mapping[str, Look], page: Page) -> Iterator[Drawn]:
    """Left out for fewer than three algorithms, and where no test is significant."""
    comparison = found.comparison
    if len(looks) < 3 or not found.has_repeats:
        return
    for indicator in comparison.unary:
        if comparison.pairs == "control":
            scores = np.array(
                [found.score(indicator.name, r, comparison.control) for r in found.rivals]
            )
            counts = np.where(scores.any(axis=1, keepdims=True), scores[:, [0, 2]], np.nan)
            rows, columns = [looks[r].label for r in found.rivals], ["better", "worse"]
        else:
            scores = np.array([[found.score(indicator.name, a, b) for b in looks] for a in looks])
            counts = np.where(scores.any(axis=2), scores[..., 0], np.nan)
            rows = columns = [look.label for look in looks.values()]
            if max(width_of(wrap(label, 999)) for label in rows) > _LONGEST_HEAD:
                columns = [str(k + 1) for k in range(len(rows))]
                rows = [f"{label} ({k + 1})" for k, label in enumerate(rows)]
        if np.nansum(counts):
            groups, widths = _panels(counts, rows, columns, len(found.problems), page)
            caption = _caption(found, indicator, counts)
            yield from figures_of(f"wins_{indicator.stem}", groups, caption, page, widths=widths)


def _panels(
    counts: Floats, rows: list[str], columns: list[str], most: int, page: Page
) -> tuple[list[list[Panel]], tuple[float, float]]:
    """The whole table, or pieces that fit the page; and the least and most width of one."""
    _, width, height = room_on(page)
    cell = 30 if len(columns) == 2 else max(width_of(f"{np.nanmax(counts):.0f}") + 2.5, 9)
    spare = width - 2 * GAP - cell * len(columns)
    rows = [wrap(label, min(max(spare, 95), 135)) for label in rows]
    pitch = max(*map(height_of, rows), 10) + 1
    across = shares(range(len(columns)), (width - 2 * GAP - max(map(width_of, rows))) / cell)
    head = max(width_of(wrap(label, _LONGEST_HEAD)) for label in columns)
    groups = []
    for down in shares(range(len(rows)), (height - head - 20) / pitch):
        y = named([rows[k] for k in down], 0.5, down=True, ruled=False)
        for some in across:
            x = named([columns[k] for k in some], 0.5, ruled=False)
            draw = partial(_heat_map, counts[np.ix_(down, some)], most)
            groups.append([Panel(x, y, draw, height=pitch * len(down))])
    return groups, (cell * len(across[0]), max(cell, 26) * len(across[0]))


def _heat_map(counts: Floats, most: int, plot: Plot) -> None:
    """seaborn's would have the job load SciPy's statistics, which takes longer than all figures."""
    rows, columns = np.nonzero(~np.isnan(counts))
    shades = counts[rows, columns] / most
    cells = plot.place(columns[:, None] + [0, 1, 1, 0], rows[:, None] + [0, 0, 1, 1])
    colours = colormaps["Blues"](shades)
    plot.canvas.add(PolyCollection(list(cells), facecolors=colours, edgecolors="white", lw=0.5))
    for row, column, shade in zip(rows, columns, shades, strict=True):
        x, y = plot.place(column + 0.5, row + 0.5)
        colour = "white" if shade >= _DARK else "#262626"
        plot.canvas.text(x, y, f"{counts[row, column]:.0f}", colour=colour)


def _caption(found: Compared, indicator: Indicator, counts: Floats) -> str:
    comparison = found.comparison
    control = comparison.labels[comparison.control]
    against = "better than that of the column"
    if comparison.pairs == "control":
        against = f"better or worse than {control}"
    sizes = {t["family"] for t in found.tests if t["indicator"] == indicator.name and t["outcome"]}
    family = f"the {plural(max(sizes), 'test')} of this indicator"
    if comparison.holm_family == "problem":
        family = f"the tests of each problem ({'at most ' * (len(sizes) > 1)}{max(sizes):,})"
    text = (
        f"The number of problems, out of {len(found.problems):,}, on which the algorithm of the "
        f"row is significantly {against} in {indicator.label}; darker is more. The runs on each "
        f"problem are compared by Wilcoxon's two-sided rank-sum test at level "
        f"{comparison.alpha:g}, with Holm's correction over {family}."
    )
    if comparison.pairs == "control":
        text += f" Only pairs with {control} were tested."
    if np.isnan(counts).sum() > len(counts) * (comparison.pairs == "all"):
        text += " A blank pair was not tested."
    if any(t["indicator"] == indicator.name and not t["outcome"] for t in found.tests):
        text += " A problem on which a pair was not tested counts for neither."
    return " ".join([text, *obstacles(found, [indicator]), *cautions(found, TESTS, [indicator])])
