"""A comparison's indicators along the way: their quartiles over the runs, at each snapshot."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from paretopress.analysis.fronts import Reference, Results, Spread
from paretopress.analysis.nonparametric import quartiles
from paretopress.analysis.scores import at_snapshot, scorer
from paretopress.analysis.volumes import Volumes
from paretopress.indicators.binary import shortfall
from paretopress.plan.records import Comparison, Indicator, Instance


def anytime_rows(
    comparison: Comparison,
    instance: Instance,
    results: Results,
    reference: Reference,
    volumes: Volumes,
    spread: Spread,
) -> Iterator[dict[str, Any]]:
    """Coverage is of the control's front, run by run; the control's is of its first rival's."""
    counts = {c: next(iter(runs.values())).snapshots.keys() for c, runs in results.items()}
    if not any(counts.values()):
        return
    indicators = curve_indicators(comparison)
    reference_set = volumes.for_curves(reference)
    scorers = {
        i.name: scorer(i, instance, reference, reference_set) for i in indicators if not i.binary
    }
    first_rival = next((c for c in results if c != comparison.control and counts[c]), "")
    for contender, runs in results.items():
        opponent = first_rival if contender == comparison.control else comparison.control
        for count in counts[contender]:
            stood = [at_snapshot(run, count) for run in runs.values()]
            for indicator in indicators:
                if not indicator.binary:
                    each = map if indicator.function else spread  # it may not be safe in threads
                    values = list(each(scorers[indicator.name], runs, stood))
                elif count in counts.get(opponent, ()):
                    pairs = zip(stood, results[opponent].values(), strict=False)
                    values = [shortfall(a.f, b.snapshots[count], False)[0] for a, b in pairs]
                else:
                    continue
                about = {"contender": contender, "indicator": indicator.name, "evaluations": count}
                summary = _summary(indicator, values)
                yield about | dict(zip(("q1", "median", "q3"), summary, strict=True))


def curve_indicators(comparison: Comparison) -> list[Indicator]:
    """All but the evaluations, which are a curve's other axis, and the binary ε indicators."""
    return [
        indicator
        for indicator in comparison.indicators
        if indicator.name == "coverage" or not (indicator.binary or indicator.name == "evaluations")
    ]


def _summary(indicator: Indicator, values: list[float]) -> tuple[float, float, float]:
    sample = np.array(values)
    if indicator.is_rate:
        share = float(sample.mean())
        return share, share, share
    if indicator.scores_empty and np.isnan(sample).any():
        return math.nan, math.nan, math.nan  # the runs that are left would be the feasible ones
    return quartiles(sample)
