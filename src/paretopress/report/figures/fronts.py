"""Fronts and Pareto sets: in the plane, in space, or as parallel coordinates."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection

from paretopress.analysis.samples import Measures
from paretopress.plan.records import Instance
from paretopress.report.figures.style import GREY, Drawn, Look, pages, panels, wrap
from paretopress.support.arrays import Floats

Panel = tuple[Instance, str]


def median_fronts(measures: Measures, looks: Mapping[str, Look]) -> Iterator[Drawn]:
    comparison = measures.comparison
    instances = [
        instance
        for instance in comparison.instances
        if instance.id in measures.instances and instance.n_obj > 1
    ]
    caption = (
        f"The run with the median {comparison.unary[0].label}, over the reference front (grey)."
    )
    shown = [
        instance for name in comparison.highlight for instance in instances if instance.id == name
    ]
    others = [instance for instance in instances if instance not in shown]
    for name, some in (("highlight", shown), ("fronts", others)):
        yield from _grids(measures, looks, some, name, caption, "f")


def pareto_sets(measures: Measures, looks: Mapping[str, Look]) -> Iterator[Drawn]:
    instances = [instance for instance in measures.comparison.instances if 0 < instance.n_var <= 2]
    known = [bool(measures.instances.get(instance.id, {}).get("set")) for instance in instances]
    under = f", over the true Pareto set (grey){' where it is known' * (not all(known))}"
    caption = f"The median run in the space of the variables{under * any(known)}."
    yield from _grids(measures, looks, instances, "sets", caption, "x")


def true_fronts(measures: Measures, _looks: Mapping[str, Look]) -> Iterator[Drawn]:
    instances = [
        instance
        for instance in measures.comparison.instances
        if instance.has_front and instance.n_obj > 1
    ]
    for suffix, some in pages(instances, 20):
        figure, axes = panels(len(some), 4, 1.5, [instance.n_obj == 3 for instance in some])
        for panel, instance in zip(axes, some, strict=True):
            front = np.array(measures.instances[instance.id]["front"])
            draw_points(panel, front[:0], front, "#444444", instance.objectives, size=1)
            panel.set_title(wrap(instance.label))
        yield Drawn(f"true_fronts{suffix}", "The true fronts, evenly sampled.", figure)


def _grids(
    measures: Measures,
    looks: Mapping[str, Look],
    instances: Sequence[Instance],
    name: str,
    caption: str,
    space: str,
) -> Iterator[Drawn]:
    if not instances:
        return
    drawn = list(measures.instances[instances[0].id]["medians"])
    columns = len(drawn) if 2 < len(drawn) <= 5 else 2 if len(drawn) * len(instances) <= 2 else 4
    for suffix, some in pages(instances, max(1, 5 * columns // len(drawn))):
        for part, cells in pages([(instance, c) for instance in some for c in drawn], 5 * columns):
            solid = [space == "f" and instance.n_obj == 3 for instance, _ in cells]
            figure, axes = panels(len(cells), columns, 1.6 if columns > 2 else 2.2, solid, gap=0.62)
            for panel, (instance, contender) in zip(axes, cells, strict=True):
                about, look = measures.instances[instance.id], looks[contender]
                names = instance.objectives if space == "f" else ("x1", "x2")[: instance.n_var]
                under = about["front"] if space == "f" else about.get("set", [])
                draw_points(
                    panel,
                    _points(under, names),
                    _points(about["medians"][contender][space], names),
                    look.colour,
                    names,
                )
                panel.set_title(
                    f"{wrap(instance.label, 104 // columns)}\n{wrap(look.label, 104 // columns)}",
                    fontsize=6.5,
                )
            yield Drawn(name + suffix + part.replace("-", "_"), caption, figure)


def _points(rows: list[list[float]], names: Sequence[str]) -> Floats:
    return np.array(rows, dtype=float).reshape(-1, len(names))


def draw_points(
    panel: Any, under: Floats, points: Floats, colour: str, names: Sequence[str], size: float = 2.2
) -> None:
    layers = ((under, GREY, 1.2), (points, colour, size))
    if len(points) == 0:
        panel.annotate("no feasible point", (0.5, 0.8), xycoords="axes fraction", ha="center")
    if len(names) > 3:
        for rows, tint, _ in layers:
            lines = [np.column_stack([np.arange(len(names)), row]) for row in rows[:300]]
            panel.add_collection(LineCollection(lines, colors=tint, linewidths=0.3))
        panel.autoscale_view()
        panel.set_xticks(range(len(names)), names, rotation=30 if max(map(len, names)) > 3 else 0)
        return
    for rows, tint, diameter in layers:
        columns = [*rows.T, np.zeros(len(rows))][: max(len(names), 2)]
        panel.plot(*columns, "o", color=tint, markersize=diameter, markeredgewidth=0)
    is_solid = len(names) == 3
    for axis, name in zip("xyz", names, strict=False):
        getattr(panel, f"set_{axis}label")(
            wrap(name, 22), fontsize=6, labelpad=-11 if is_solid else 1
        )
    if is_solid:
        panel.view_init(24, 42)
        panel.set_box_aspect(None, zoom=1.12)
        panel.tick_params(pad=-4, labelsize=5)
        for axis in (panel.xaxis, panel.yaxis, panel.zaxis):
            axis.set_pane_color((1, 1, 1, 0))
    elif len(names) == 1:
        panel.set_yticks([])
