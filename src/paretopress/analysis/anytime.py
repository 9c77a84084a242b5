"""Indicators along the way: the median and quartiles over runs, at each snapshot."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from paretopress.analysis.fronts import Reference, Results, Spread, signs
from paretopress.analysis.nonparametric import quartiles
from paretopress.analysis.volumes import Volumes
from paretopress.indicators.binary import shortfall
from paretopress.indicators.catalogue import UNARY
from paretopress.indicators.entry import ReferenceSet
from paretopress.plan.records import Instance
from paretopress.support.arrays import Floats


def anytime_rows(
    instance: Instance,
    results: Results,
    reference: Reference,
    volumes: Volumes,
    control: str,
    spread: Spread,
) -> Iterator[dict[str, Any]]:
    """Coverage is of the control's front, run by run; the control's is of its first rival's."""
    single = instance.n_obj == 1
    reference = replace(reference, normalized=False) if single else reference
    reference_set = volumes.for_curves(reference)
    fronts = {contender: _snapshots(results, contender, reference) for contender in results}
    first_rival = next((contender for contender in fronts if contender != control), "")
    for contender, snapshots in fronts.items():
        opponent = fronts.get(first_rival if contender == control else control, {})
        for count, runs in snapshots.items():
            values = {
                name: list(spread(partial(_value, name, reference_set), results[contender], runs))
                for name in (["best"] if single else ["hypervolume", "igd_plus", "spacing"])
            }
            if single:
                values["best"] = [signs(instance)[0] * value for value in values["best"]]
            elif count in opponent:
                pairs = zip(runs, opponent[count], strict=False)
                values["coverage"] = [shortfall(a, b, False)[0] for a, b in pairs]
            for name, sample in values.items():
                summary = dict(
                    zip(("q1", "median", "q3"), quartiles(np.array(sample)), strict=True)
                )
                yield {"contender": contender, "indicator": name, "evaluations": count} | summary


def _value(indicator: str, reference: ReferenceSet, seed: int, front: Floats) -> float:
    measure = UNARY[indicator].measure
    assert measure is not None
    return measure(front, reference.seeded(seed))


def _snapshots(results: Results, contender: str, reference: Reference) -> dict[int, list[Floats]]:
    runs = list(results[contender].values())
    return {n: [reference.scaled(run.snapshots[n]) for run in runs] for n in runs[0].snapshots}
