"""What the figures draw of one instance's fronts, in the user's own units and signs."""

from typing import Any

import numpy as np

from paretopress.analysis.attainment import attained, surface
from paretopress.analysis.fronts import Reference, Results, signs
from paretopress.analysis.nonparametric import quartiles
from paretopress.analysis.packed import packed, unpacked
from paretopress.plan.records import Comparison, Instance
from paretopress.support.arrays import Floats
from paretopress.support.far_out import far_out
from paretopress.support.simplex import farthest_points

_GRID = 120
Losses = dict[str, dict[int, float]]  # the leading indicator, lower better, by contender and seed


def describe_shapes(
    comparison: Comparison,
    instance: Instance,
    results: Results,
    reference: Reference,
    losses: Losses,
) -> dict[str, Any]:
    front = reference.front
    if comparison.sampling == "thesis":  # those samples repeat points, and are uneven
        front = instance.source.front("even")
    front = _thinned(front) if reference.exists else front[:0]
    shapes: dict[str, Any] = {"front": packed(front * signs(instance)), "medians": {}}
    for contender, runs in results.items():
        order = np.argsort([losses[contender][seed] for seed in runs], kind="stable")  # NaN is last
        seed = list(runs)[order[(len(order) - 1) // 2]]
        f, x = runs[seed].f * signs(instance), runs[seed].x[:, :2]
        shapes["medians"][contender] = {"seed": seed, "f": _rounded(f), "x": _rounded(x)}
    if instance.n_obj > 3:  # parallel coordinates share one axis, whatever the objectives' units
        lowest = (reference.front * signs(instance)).min(axis=0)
        shapes["scale"] = [lowest.tolist(), reference.ranges.tolist()]
    if "sets" in comparison.figures and instance.source.RUNS:
        problem = instance.source.build()
        shapes["set"] = packed(problem.pareto_set(300)[:, :2]) if problem.has_pareto_set else ""
    has_runs = reference.exists and sum(map(len, results.values())) > 1
    if "attainment" in comparison.figures and instance.n_obj == 2 and has_runs:
        shapes["attainment"] = _attainment(comparison.control, instance, results, reference, losses)
    return shapes


def _attainment(
    control: str, instance: Instance, results: Results, reference: Reference, losses: Losses
) -> dict[str, Any]:
    """Each median surface, and the difference between the control and its strongest rival."""
    fronts = {contender: [run.f for run in runs.values()] for contender, runs in results.items()}
    medians = {contender: surface(runs, 50) for contender, runs in fronts.items()}
    found: dict[str, Any] = {
        "surfaces": {c: packed(s * signs(instance)) for c, s in medians.items()}
    }
    rivals = [contender for contender in fronts if contender != control]
    if rivals and control in fronts:
        rival = min(rivals, key=lambda c: quartiles(np.array(list(losses[c].values())))[1])
        shown = medians[control], medians[rival]
        seen = np.vstack([reference.front, *(s[~far_out(s)] for s in shown)])
        low, high = seen.min(axis=0), seen.max(axis=0)
        margin = np.where(high > low, high - low, 1) / 20
        f1, f2 = np.linspace(low - margin, high + margin, _GRID).T
        lead = attained(fronts[control], f1, f2) - attained(fronts[rival], f1, f2)
        axes = np.column_stack([f1, f2]) * signs(instance)
        found |= {"rival": rival, "axes": axes.tolist(), "lead": packed(lead.round(2))}
    return found


def _thinned(front: Floats) -> Floats:
    unit = (front - front.min(axis=0)) / np.maximum(np.ptp(front, axis=0), 1e-300)
    return front[np.sort(farthest_points(unit, 400 if front.shape[1] <= 2 else 600))]


def _rounded(points: Floats) -> list[list[float]]:
    rows: list[list[float]] = unpacked(packed(points), points.shape[1] or 1).tolist()
    return rows if points.shape[1] else [[] for _ in points]
