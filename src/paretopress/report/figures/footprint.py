"""Memory and the time of a step, against the number of variables."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from paretopress.analysis.samples import read_json
from paretopress.plan import layout
from paretopress.plan.paper import Page
from paretopress.plan.records import Study
from paretopress.report.figures.grid import Panel, figures_of
from paretopress.report.figures.lines import draw_curves
from paretopress.report.figures.scales import spanning
from paretopress.report.figures.style import as_files, looks_of
from paretopress.support.listing import write_listed

_PANELS = {  # by their unit, which is a thousand of the stored one
    "kB": {"bytes": "State without the archive", "bytes_with_archive": "State with the archive"},
    "μs": {"median_ns": "Median step", "p99_ns": "99th percentile"},
}


def draw_footprint(study: Study, colours: Mapping[str, int], page: Page) -> None:
    rows = read_json(layout.footprint(study.name))
    looks = looks_of({row["contender"]: row["label"] for row in rows}, colours)
    x, groups = spanning([row["n_var"] for row in rows], "variables", log=True), []

    def draw(key: str) -> partial[None]:
        own = {c: [(r["n_var"], r[key] / 1000) for r in rows if r["contender"] == c] for c in looks}
        return partial(draw_curves, {c: np.array(points) for c, points in own.items()}, looks)

    for unit, titles in _PANELS.items():
        y = spanning([row[key] / 1000 for row in rows for key in titles], unit, log=True)
        groups.append([Panel(x, y, draw(key), title) for key, title in titles.items()])
    caption = (
        "State and the time between two evaluations, against the number of variables, on "
        "logarithmic axes."
    )
    files = as_files(figures_of("timed_growth", groups, caption, page, list(looks.values())))
    write_listed(layout.figure_list(study.name, "footprint"), files, "timed_growth*.pdf")
