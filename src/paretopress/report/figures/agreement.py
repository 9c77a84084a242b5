"""Our numbers against the published ones, on logarithmic axes."""

import math
from functools import partial
from typing import Any

import numpy as np

from paretopress.analysis.samples import read_json
from paretopress.plan import layout
from paretopress.plan.palette import COLOURS
from paretopress.plan.paper import Page
from paretopress.plan.records import Study
from paretopress.report.figures.grid import Panel, figures_of
from paretopress.report.figures.plot import Plot
from paretopress.report.figures.scales import Scale
from paretopress.report.figures.style import GREY, Look, as_files
from paretopress.support.arrays import Floats
from paretopress.support.listing import write_listed
from paretopress.support.wording import plural

Row = dict[str, Any]
_LOOKS = {  # in the order of drawing, so that the few lie on top
    "inconclusive": Look("inconclusive", "#8c8c8c", "s", None),
    "agrees": Look("agrees", COLOURS[0], "o", None),
    "better": Look("ours is better", COLOURS[2], "^", None),
    "worse": Look("ours is worse", COLOURS[1], "v", None),
}


def draw_agreement(study: Study, page: Page) -> None:
    rows = read_json(layout.statistics(study.name))["replication"]
    comparable = [row for row in rows if row["comparable"]]
    drawn = [row for row in comparable if row["published"] > 0 and 0 < row["ours"] < math.inf]
    caption = (
        "Our numbers against the published ones, on logarithmic axes. They are equal on the "
        "line, and a factor of two apart at the edges of the grey band."
    )
    if off_axes := len(comparable) - len(drawn):
        caption += f" Not drawn, as not positive and finite: {plural(off_axes, 'pair')}."
    if unlike := len(rows) - len(comparable):
        caption += f" Not drawn, as not comparable: {plural(unlike, 'pair')}."
    verdicts = {row["verdict"] for row in drawn}
    legend = [look for verdict, look in _LOOKS.items() if verdict in verdicts]
    figures = figures_of("agreement", [_panels(drawn)], caption, page, legend, (85, 170), aspect=1)
    write_listed(layout.agreement_list(study.name), as_files(figures), "agreement*.pdf")


def _panels(rows: list[Row]) -> list[Panel]:
    costs = [row for row in rows if row["indicator"] == "evaluations"]
    kinds = {
        "Unary indicators": [r for r in rows if not r["b"] and r["indicator"] != "evaluations"],
        "Binary indicators": [row for row in rows if row["b"]],
        "Evaluations": costs,
    }
    kinds = {title: some for title, some in kinds.items() if some}
    panels = []
    for title, some in kinds.items():
        values = [row[key] for row in some for key in ("published", "ours")]
        ends = min(values) / 2.5, max(values) * 2.5
        x, y = (Scale(*ends, name, log=True) for name in ("published", "ours"))
        panels.append(
            Panel(x, y, partial(_scatter, some, np.array(ends)), title * (len(kinds) > 1))
        )
    return panels


def _scatter(rows: list[Row], ends: Floats, plot: Plot) -> None:
    import seaborn as sns

    axes = plot.axes()
    axes.fill_between(ends, ends / 2, ends * 2, color=GREY, alpha=0.35, linewidth=0)
    axes.plot(ends, ends, color="black", linewidth=0.4, zorder=1)
    rows = sorted(rows, key=lambda row: list(_LOOKS).index(row["verdict"]))
    sns.scatterplot(
        {key: [row[key] for row in rows] for key in ("published", "ours", "verdict")},
        x="published",
        y="ours",
        hue="verdict",
        style="verdict",
        palette={verdict: look.colour for verdict, look in _LOOKS.items()},
        markers={verdict: look.marker for verdict, look in _LOOKS.items()},
        s=5 if len(rows) > 150 else 10,
        linewidth=0,
        legend=False,
        ax=axes,
    )
