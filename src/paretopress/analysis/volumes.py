"""Which hypervolumes of an instance are estimated. One choice holds for all of its runs."""

from paretopress.analysis.fronts import Reference, Results
from paretopress.indicators.entry import ReferenceSet
from paretopress.indicators.volume import SAMPLES, exact_seconds, measured_volume
from paretopress.plan.records import Comparison

CURVE_SAMPLES = SAMPLES // 16  # a curve shows no small differences, and has many more fronts
_RUN_SECONDS = 0.025  # about what an estimate takes
_FRONT_SECONDS = 2.5  # the reference front is measured only once


class Volumes:
    def __init__(self, comparison: Comparison, results: Results, reference: Reference) -> None:
        def is_estimated(points: int, seconds: float) -> bool:
            n_obj = reference.point.size
            if comparison.hypervolume == "auto":
                return exact_seconds(points, n_obj) > seconds
            return comparison.hypervolume == "estimate" and n_obj > 1

        runs = (run for runs in results.values() for run in runs.values())
        largest = max(len(f) for run in runs for f in (run.f, *run.snapshots.values()))
        self._of_runs = is_estimated(largest, _RUN_SECONDS)
        self._of_front = is_estimated(len(reference.front), _FRONT_SECONDS)
        self._has_ratio = any(i.name == "hypervolume_ratio" for i in comparison.unary)
        self._front_volumes: dict[bool, float] = {}  # by whether the front is normalised

    @property
    def estimated(self) -> list[str]:
        """The indicators that are no exact values."""
        has_estimate = self._of_runs or self._of_front
        return ["hypervolume"] * self._of_runs + ["hypervolume_ratio"] * has_estimate

    def for_results(self, reference: Reference) -> ReferenceSet:
        return self._with_volume(reference, SAMPLES)

    def for_curves(self, reference: Reference) -> ReferenceSet:
        return self._with_volume(reference, CURVE_SAMPLES)

    def _with_volume(self, reference: Reference, samples: int) -> ReferenceSet:
        found = reference.reference_set(samples * self._of_runs)
        if self._has_ratio:
            if reference.normalized not in self._front_volumes:
                whole = reference.reference_set(4 * SAMPLES * self._of_front)
                self._front_volumes[reference.normalized] = measured_volume(found.front, whole)
            found.volume = self._front_volumes[reference.normalized]
        return found
