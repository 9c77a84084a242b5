"""Fronts and Pareto sets: a row for each problem, and a panel for each algorithm."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure

from paretopress.analysis.packed import unpacked
from paretopress.analysis.samples import Measures
from paretopress.plan.palette import COLOURS
from paretopress.plan.paper import PLAIN, Page
from paretopress.plan.records import Instance
from paretopress.report.extent import near
from paretopress.report.figures.canvas import wrap
from paretopress.report.figures.grid import Panel, figures_of
from paretopress.report.figures.points import MOST_LINES, Space
from paretopress.report.figures.scales import Scale, named, spanning
from paretopress.report.figures.style import Drawn, Look
from paretopress.sources.benchmarks import is_test_problem
from paretopress.support.arrays import Floats
from paretopress.support.legend import Legend
from paretopress.support.wording import listing

_MOST_NAMED = 3
_PARALLEL = (
    " Past three objectives each point is a line, and each objective is scaled so that the "
    "reference front spans 0 to 1."
)


class _Shown(NamedTuple):
    """What a panel owes the caption."""

    lines: int = 0  # the points of its front, if each is a line
    outside: str = ""


def median_fronts(measures: Measures, looks: Mapping[str, Look], page: Page) -> Iterator[Drawn]:
    comparison = measures.comparison
    instances = {
        instance.id: instance
        for instance in comparison.instances
        if instance.id in measures.instances
        and instance.n_obj > 1
        and not _has_only_designs(measures, instance)
    }
    caption = f"The run with the median {comparison.unary[0].label}"
    caption = caption if measures.has_repeats else "Each run's front"
    has_front = any(measures.instances[name]["size"] for name in instances)
    caption += ", over the reference front (grey)." if has_front else "."
    shown = [instances[name] for name in comparison.highlight if name in instances]
    others = [instance for instance in instances.values() if instance not in shown]
    for name, some in (("highlight", shown), ("fronts", others)):
        groups = [_row(measures, looks, instance, "f") for instance in some]
        yield from _figures(name, groups, caption, page)


def _has_only_designs(measures: Measures, instance: Instance) -> bool:
    """Without a reference front, the figure of its designs shows all that there is."""
    has_figure = instance.id in measures.candidates and not is_test_problem(instance.source)
    return has_figure and not measures.instances[instance.id]["size"]


def pareto_sets(measures: Measures, looks: Mapping[str, Look], page: Page) -> Iterator[Drawn]:
    instances = [instance for instance in measures.comparison.instances if 0 < instance.n_var <= 2]
    known = [bool(measures.instances.get(instance.id, {}).get("set")) for instance in instances]
    under = f", over the true Pareto set (grey){' where the study has it' * (not all(known))}"
    run = "The median run" if measures.has_repeats else "Each run"
    caption = f"{run} in the space of the variables{under * any(known)}."
    groups = [_row(measures, looks, instance, "x") for instance in instances]
    yield from _figures("sets", groups, caption, page)


def true_fronts(measures: Measures, _looks: Mapping[str, Look], page: Page) -> Iterator[Drawn]:
    comparison, groups = measures.comparison, []
    for instance in comparison.instances:
        if instance.has_front and instance.n_obj > 1:
            about = measures.instances[instance.id]
            front = _points(about["front"], instance.objectives, about.get("scale"))
            panel = Space(instance.objectives, front).panel(front[:0], front, "#444444", size=1)
            shown = _Shown(len(front) * (instance.n_obj > 3))
            groups.append([replace(panel, title=instance.label, about=shown)])
    caption = "Samples of the true fronts"
    if comparison.sampling != "directions" and any(t.front for t in comparison.instances):
        caption += ", or the fronts that the study gives in their place"
    yield from _figures("true_fronts", groups, f"{caption}.", page)


def lone_front(title: str, names: Sequence[str], under: Floats, points: Floats) -> Figure:
    """Of one run, outside any study."""
    space = Space(names, near(under, [points]))
    panel = space.panel(under, points, COLOURS[0])
    panel = replace(panel, heading=title, title=_remark(space, points).strip(" ()"))
    return next(figures_of("", [[panel]], "", PLAIN.page)).figure


def _figures(name: str, groups: list[list[Panel]], opening: str, page: Page) -> Iterator[Drawn]:
    def caption(shown: list[_Shown]) -> str:
        lines = max(panel.lines for panel in shown)
        text = opening + _PARALLEL * bool(lines)
        text += f" Of more than {MOST_LINES} points, an even share is drawn." * (lines > MOST_LINES)
        if any(len(group) > 1 for group in groups):
            text += " The panels of a problem share their axes."
        if outside := [panel.outside for panel in shown if panel.outside]:
            text += " Points far from the rest lie outside them, as counted above the panels"
            text += f": those of {listing(outside)}." if len(outside) <= _MOST_NAMED else "."
        return text

    return figures_of(name, groups, caption, page, aspect=0.85)


def _row(
    measures: Measures, looks: Mapping[str, Look], instance: Instance, kind: str
) -> list[Panel]:
    about = measures.instances[instance.id]
    legend = (instance.legend or Legend.unnamed(instance.n_var, instance.n_obj)).by_gene()
    names = instance.objectives if kind == "f" else legend.variables
    scale = about.get("scale") if kind == "f" else None
    under = _points(about["front"] if kind == "f" else about.get("set", ""), names, scale)
    sets = {c: _points(run[kind], names, scale) for c, run in about["medians"].items()}
    if kind == "f":
        space = Space(names, near(under, list(sets.values()), instance.maximize))
    else:
        seen = np.vstack([under, *sets.values()])
        space = Space(names, seen, [_variable(legend, k, seen[:, k]) for k in range(len(names))])
    panels = []
    for contender, points in sets.items():
        look, has_outside = looks[contender], not space.inside(points).all()
        shown = _Shown(
            max(len(points), 1) * (len(names) > 3),
            f"{look.label} on {instance.label}" * has_outside,
        )
        title = look.label + _remark(space, points)
        panel = space.panel(under, points, look.colour)
        panels.append(replace(panel, title=title, heading=instance.label, about=shown))
    return panels


def _remark(space: Space, points: Floats) -> str:
    if not len(points):
        return " (no feasible point)"
    outside = int((~space.inside(points)).sum())
    return f" ({outside:,} of {len(points):,} outside)" if outside else ""


def _variable(legend: Legend, k: int, values: Floats) -> Scale:
    """A choice is drawn at the place of its option, which means nothing without its name."""
    if options := legend.options.get(k):
        return named([wrap(str(option), 55) for option in options], name=legend.variables[k])
    return spanning(values, legend.variables[k], whole=k in legend.whole)


def _points(rows: str | list[Any], names: Sequence[str], scale: list[Floats] | None) -> Floats:
    count = len(names)
    points = unpacked(rows, count) if isinstance(rows, str) else np.reshape(rows, (-1, count))
    return (points - scale[0]) / scale[1] if scale else points
