"""Median attainment surfaces, and where one algorithm attains more often than another."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
from matplotlib.colors import to_rgba

from paretopress.analysis.packed import unpacked
from paretopress.analysis.samples import Measures
from paretopress.plan.paper import Page
from paretopress.plan.records import Instance
from paretopress.report.extent import near
from paretopress.report.figures.grid import Panel, figures_of
from paretopress.report.figures.lines import draw_curves
from paretopress.report.figures.plot import Plot
from paretopress.report.figures.points import Space
from paretopress.report.figures.scales import Scale
from paretopress.report.figures.style import GREY, Drawn, Look
from paretopress.support.arrays import Floats

_LEVELS = (0.2, 0.4, 0.6, 0.8, 1.01)
_CROPPED = " Some surfaces run partly or wholly outside the panels."
_EMPTY = " An algorithm has no surface where fewer than half of its runs found a feasible point."


def attainment(measures: Measures, looks: Mapping[str, Look], page: Page) -> Iterator[Drawn]:
    comparison = measures.comparison
    opening = (
        "Left of each pair: the median attainment surfaces, over the reference front (grey). "
        f"Right: where {comparison.labels[comparison.control]} or its strongest rival attains more "
        "often, in that algorithm's colour; the four shades begin at a lead of 20, 40, 60 and "
        "80% of the runs."
    )
    if not measures.rivals:
        opening = "The median attainment surface, over the reference front (grey)."

    def caption(notes: list[str]) -> str:
        return opening + "".join(n for n in (_CROPPED, _EMPTY) if n in "".join(notes))

    groups = [
        list(_pair(measures, looks, instance))
        for instance in comparison.instances
        if "attainment" in measures.instances.get(instance.id, {})
    ]
    yield from figures_of("attainment", groups, caption, page, list(looks.values()), (80, 200))


def _pair(measures: Measures, looks: Mapping[str, Look], instance: Instance) -> Iterator[Panel]:
    about = measures.instances[instance.id]
    found, front = about["attainment"], unpacked(about["front"], 2)
    surfaces = {c: unpacked(corners, 2) for c, corners in found["surfaces"].items()}
    seen, own = np.vstack([front, *surfaces.values()]), []
    if "rival" in found:  # the difference is known only on its grid
        grid = zip(np.array(found["axes"]).T, instance.objectives, strict=True)
        own = [Scale(places.min(), places.max(), name) for places, name in grid]
    space = Space(instance.objectives, near(front, [*surfaces.values()], instance.maximize), own)
    notes = _CROPPED * (not space.inside(seen).all())
    notes += _EMPTY * any(not len(corners) for corners in surfaces.values())
    draw = partial(_surfaces, front, surfaces, looks)
    yield Panel(space.x, space.y, draw, heading=instance.label, about=notes)
    if "rival" in found:
        rival = looks[found["rival"]]
        draw = partial(_difference, found, looks[measures.comparison.control], rival)
        yield Panel(space.x, space.y, draw, f"against {rival.label}", instance.label, about="")


def _surfaces(
    front: Floats, surfaces: Mapping[str, Floats], looks: Mapping[str, Look], plot: Plot
) -> None:
    plot.dots(front[:, 0], front[:, 1], GREY, 1.2)
    draw_curves(surfaces, looks, plot, drawstyle="steps-post", linewidth=0.7)


def _difference(found: Mapping[str, Any], control: Look, rival: Look, plot: Plot) -> None:
    lead, axes = unpacked(found["lead"], len(found["axes"])), plot.axes()
    for look, side in ((control, lead), (rival, -lead)):
        shades = [to_rgba(look.colour, share) for share in (0.25, 0.5, 0.75, 1)]
        axes.contourf(*np.array(found["axes"]).T, side + 1e-6, levels=_LEVELS, colors=shades)
