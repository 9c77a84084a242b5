"""Measure all runs of one comparison. This is the only step that opens them for numbers."""

import json
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from paretopress.algorithms.core.blame import describe
from paretopress.algorithms.core.result import Result
from paretopress.analysis.anytime import anytime_rows
from paretopress.analysis.fronts import (
    UNKNOWN,
    Reference,
    Results,
    find_reference,
    load_results,
    signs,
)
from paretopress.analysis.nonparametric import as_losses
from paretopress.analysis.pairwise import pairwise_rows
from paretopress.analysis.shapes import Losses, describe_shapes
from paretopress.errors import EvaluationError
from paretopress.indicators.catalogue import UNARY
from paretopress.plan import layout
from paretopress.plan.records import Comparison, Indicator, Instance, Runs
from paretopress.readers.tables.cache import Tables
from paretopress.runs import store
from paretopress.runs.solver import seed_globals
from paretopress.runs.warm_up import compile_kernels
from paretopress.sources.imported import ImportedValues
from paretopress.sources.python import load_function
from paretopress.support.atomic import write_file
from paretopress.usercode import loading
from paretopress.usercode.inputs import Inputs
from paretopress.usercode.processes import in_child
from paretopress.usercode.watch import Watch

Row = dict[str, Any]


def measure(comparison: Comparison) -> Inputs:
    """Returns the user's files that own indicators and true fronts have read."""
    if comparison.has_users_code:
        compile_kernels("indicators")
        return in_child(_watched, comparison)
    _write_measures(comparison)
    return {}


@loading.session()
def _watched(comparison: Comparison) -> Inputs:
    watch = Watch()
    seed_globals(None)
    _write_measures(comparison)
    return watch.seen().inputs


def _write_measures(comparison: Comparison) -> None:
    """Write the comparison's rows, by kind, and for each instance what the figures need."""
    rows: dict[str, list[Row]] = defaultdict(list)
    instances, tables = {}, Tables()
    for instance in comparison.instances:  # one at a time, so that memory does not grow
        results = load_results(comparison, instance, tables)
        found = {"values": list(_imported_values(comparison, instance))}
        if results:
            reference = find_reference(comparison, instance, results)
            values = list(_values(comparison, instance, results, reference))
            found["values"] += values
            found["runs"] = list(_runs(results))
            found["pairwise"] = list(pairwise_rows(comparison, results, reference))
            found["anytime"] = list(anytime_rows(instance, results, reference, comparison.control))
            if reference.normalized and instance.id in comparison.published_raw:
                raw = replace(reference, normalized=False)
                found["raw_values"] = list(_values(comparison, instance, results, raw))
                found["raw_pairwise"] = list(pairwise_rows(comparison, results, raw))
            shapes = describe_shapes(
                comparison, instance, results, reference, _losses(comparison, instance, values)
            )
            instances[instance.id] = shapes | _describe_reference(instance, results, reference)
        if "costs" in comparison.tables:
            found["seconds"] = list(_seconds(comparison, instance))
        for kind, new in found.items():
            rows[kind] += [{"problem": instance.id} | row for row in new]
    write_file(
        layout.measures(comparison.study, comparison.stem),
        json.dumps({"rows": rows, "instances": instances}),
    )


def _values(
    comparison: Comparison, instance: Instance, results: Results, reference: Reference
) -> Iterator[Row]:
    measures = {i.name: _measurer(i, instance, reference) for i in comparison.unary}
    for contender, runs in results.items():
        for seed, run in runs.items():
            spent = None if run.evaluations == UNKNOWN else run.evaluations
            about = {
                "contender": contender,
                "seed": seed,
                "evaluations": spent,
                "points": len(run.f),
            }
            for name, measure_run in measures.items():
                yield about | {"indicator": name, "value": measure_run(run)}


def _measurer(
    indicator: Indicator, instance: Instance, reference: Reference
) -> Callable[[Result], float]:
    reference_set = reference.reference_set()
    if indicator.name == "evaluations":
        return lambda run: math.nan if run.evaluations == UNKNOWN else run.evaluations
    if indicator.function is None:
        builtin = UNARY[indicator.name].measure
        assert builtin is not None
        scaled = reference.scaled if indicator.depends_on_scale else np.asarray
        sign = signs(instance)[0] if indicator.name == "best" else 1
        return lambda run: float(sign * builtin(scaled(run.f), reference_set))
    function = load_function(indicator.function)

    def own(run: Result) -> float:
        if len(run.f) == 0:
            return -math.inf if indicator.higher_is_better else math.inf
        try:
            return float(function(reference.scaled(run.f).copy(), reference_set.front.copy()))
        except Exception as error:
            raise EvaluationError(
                f"{describe(error)} ({indicator.name} on {instance.id})"
            ) from None

    return own


def _imported_values(comparison: Comparison, instance: Instance) -> Iterator[Row]:
    for contender in comparison.contenders:
        if isinstance(cell := comparison.cells[contender.id, instance.id], ImportedValues):
            about = {"contender": contender.id, "evaluations": None, "points": None}
            for name, runs in cell.values.items():
                yield from (
                    about | {"seed": s, "indicator": name, "value": runs[s]} for s in sorted(runs)
                )


def _losses(comparison: Comparison, instance: Instance, values: list[Row]) -> Losses:
    leading = comparison.unary[0]
    losses: Losses = defaultdict(dict)
    for row in values:
        if row["indicator"] == leading.name:
            loss = as_losses(row["value"], row["points"], leading.is_higher_on(instance.id))
            losses[row["contender"]][row["seed"]] = float(loss)
    return losses


def _runs(results: Results) -> Iterator[Row]:
    for contender, runs in results.items():
        for seed, run in runs.items():
            counts = {"points": len(run.f), "failed": run.failed, "notes": run.notes}
            yield {"contender": contender, "seed": seed} | counts


def _seconds(comparison: Comparison, instance: Instance) -> Iterator[Row]:
    for contender in comparison.contenders:
        cell = comparison.cells[contender.id, instance.id]
        if isinstance(cell, Runs) and (times := store.seconds(cell)):
            yield {"contender": contender.id, "median": float(np.median(times))}


def _describe_reference(instance: Instance, results: Results, reference: Reference) -> Row:
    seen = np.vstack([run.f for runs in results.values() for run in runs.values()])
    worst = seen.max(axis=0, initial=-np.inf)
    return {
        "is_true": reference.is_true,
        "size": len(reference.front),
        "normalized": reference.normalized,
        "narrowest": float(np.ptp(reference.front, axis=0).min()),
        "point": (reference.point * signs(instance)).tolist(),
        # The mocDE thesis's rule: just past the worst value of any run.
        "past_worst": (np.ceil(10 * worst + 0.001) / 10 * signs(instance)).tolist(),
    }
