"""A measured comparison, as statistics, tables and figures read it."""

import copy
import json
import math
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from paretopress.analysis.nonparametric import as_losses, quartiles
from paretopress.errors import InputError
from paretopress.plan import layout
from paretopress.plan.records import SCALE_FREE, Comparison, Indicator
from paretopress.support.arrays import Floats

_NORMALIZED_DECIMALS = 11
ESTIMATED = "estimated)"  # ends the label of an indicator that is not exact on every problem


@dataclass(frozen=True)
class Sample:
    """One indicator over the runs of one contender on one instance."""

    values: Floats
    points: Floats
    evaluations: Floats
    higher_is_better: bool
    is_normalized: bool = False

    @property
    def sign(self) -> int:
        return -1 if self.higher_is_better else 1

    @cached_property
    def losses(self) -> Floats:
        """What tests rank: no missing values, and inf for a run with no feasible point."""
        losses = as_losses(self._settled, self.points, self.higher_is_better)
        return losses[~np.isnan(losses)]

    @cached_property
    def _settled(self) -> Floats:
        """Normalising leaves noise in the last bits, which must not break ties."""
        return self.values.round(_NORMALIZED_DECIMALS) if self.is_normalized else self.values

    @cached_property
    def finite(self) -> Floats:
        """The values that a mean can take in; `left_out` counts the others."""
        return self.values[np.isfinite(self.values)]

    @cached_property
    def left_out(self) -> int:
        return int((~np.isfinite(self.values) | (self.points == 0)).sum())

    @property
    def mean(self) -> float:
        return math.fsum(self.finite) / self.finite.size if self.finite.size else math.nan

    def deviation(self, ddof: int) -> float:
        """Exactly 0 for equal values, where rounding in their mean would leave 1e-18."""
        if self.finite.size <= ddof:
            return math.nan
        return float(self.finite.std(ddof=ddof)) if np.ptp(self.finite) else 0.0

    def loss(self, average: str) -> float:
        """The median or mean, turned so that lower is better. One inf makes a mean inf."""
        turned = np.sort(self.sign * self._settled[~np.isnan(self.values)])
        if average == "median":
            return quartiles(turned)[1]
        return float(turned.mean()) if turned.size else math.nan


class Measures:
    def __init__(self, comparison: Comparison, data: dict[str, Any] | None = None) -> None:
        """By default, `data` is what the step `measure` has stored."""
        self.ids = [contender.id for contender in comparison.contenders]
        self.rivals = [contender for contender in self.ids if contender != comparison.control]
        self.problems = [instance.id for instance in comparison.instances]
        data = data or read_json(layout.measures(comparison.study, comparison.stem))
        self.rows: dict[str, list[dict[str, Any]]] = defaultdict(list, data["rows"])
        self.instances: dict[str, dict[str, Any]] = data["instances"]
        self.candidates: dict[str, list[Any]] = data.get("designs", {})
        labelled = tuple(map(self._labelled, comparison.indicators))
        self.comparison = replace(comparison, indicators=labelled)
        self._samples: dict[tuple[str, str, str], Sample] = {}
        self._pairs: dict[tuple[str, str, str, str], dict[str, Any]] = {}
        self._take(self.rows["values"], self.rows["pairwise"])

    @cached_property
    def raw(self) -> "Measures":
        """With the values that published numbers meet in the objectives' own units."""
        raw = copy.copy(self)
        raw._take(self.rows["raw_values"], self.rows["raw_pairwise"])
        return raw

    def _labelled(self, indicator: Indicator) -> Indicator:
        """Whatever prints an estimate takes its label from here."""
        estimated = [self.is_estimated(problem, indicator.name) for problem in self.problems]
        label = f"{indicator.label} ({'partly ' * (not all(estimated))}{ESTIMATED}"
        return replace(indicator, label=label) if any(estimated) else indicator

    def _take(self, values: list[dict[str, Any]], pairs: list[dict[str, Any]]) -> None:
        cells = defaultdict(list)
        for row in values:
            cells[row["problem"], row["indicator"], row["contender"]].append(
                (row["value"], row["points"], row["evaluations"])
            )
        self._samples = self._samples | {
            key: self._sample(key, runs) for key, runs in cells.items()
        }
        self._pairs = self._pairs | {
            (r["problem"], r["indicator"], r["a"], r["b"]): r for r in pairs
        }

    def _sample(self, key: tuple[str, str, str], runs: list[Any]) -> Sample:
        problem, indicator = key[0], self.comparison.indicator(key[1])
        values, points, spent = np.array(runs, dtype=float).reshape(-1, 3).T
        is_normalized = self.is_normalized(problem, indicator.name)
        return Sample(values, points, spent, indicator.is_higher_on(problem), is_normalized)

    def sample(self, problem: str, indicator: str, contender: str) -> Sample:
        """An imported table may lack a cell, which then has no runs."""
        key = problem, indicator, contender
        return self._samples.get(key) or self._sample(key, [])

    def pair(self, problem: str, indicator: str, a: str, b: str) -> dict[str, Any] | None:
        return self._pairs.get((problem, indicator, a, b))

    def succeeds(self, problem: str, contender: str) -> bool:
        """Whether the leading indicator's mean is better than the comparison's `success`."""
        sample, level = (
            self.sample(problem, self.comparison.unary[0].name, contender),
            self.comparison.success,
        )
        if level is None or sample.left_out:
            return False
        return sample.sign * sample.mean < sample.sign * level

    @cached_property
    def has_repeats(self) -> bool:
        """Whether any cell has more than one run. Without, there is no spread, and no test."""
        return any(sample.values.size > 1 for sample in self._samples.values())

    def has_union(self, problem: str) -> bool:
        """Whether the union of several runs stands in for its true front."""
        about = self.instances.get(problem)
        return bool(about and about["size"] and not about["is_true"])

    def is_withheld(self, problem: str, indicator: str) -> bool:
        """Whether a run has no value because it would be measured against itself."""
        return indicator in self.instances.get(problem, {}).get("withheld", ())

    def measured_problems(self, *indicators: Indicator) -> list[str]:
        return [p for p in self.problems if any(self.is_measured(p, i.name) for i in indicators)]

    def is_measured(self, problem: str, indicator: str) -> bool:
        """Not where every value is withheld, or a lone algorithm found no point."""
        if not self.rivals and problem in self._unsolved:
            return False
        values = (self.sample(problem, indicator, c).values for c in self.ids)
        is_withheld = self.is_withheld(problem, indicator)
        return not is_withheld or not all(np.isnan(v).all() for v in values)

    @cached_property
    def _unsolved(self) -> set[str]:
        runs = self.rows["runs"]
        return {r["problem"] for r in runs} - {r["problem"] for r in runs if r["points"]}

    def is_normalized(self, problem: str, indicator: str) -> bool:
        scaled = self.instances.get(problem, {}).get("normalized", False)
        return bool(scaled) and indicator not in SCALE_FREE

    def is_estimated(self, problem: str, indicator: str) -> bool:
        return indicator in self.instances.get(problem, {}).get("estimated", ())

    def marks(self, problem: str, *indicators: str) -> str:
        """What follows a problem's label: † if it is normalised, and ‡ for an estimate."""
        kinds = {"†": self.is_normalized, "‡": self.is_estimated}
        return "".join(
            m for m, is_so in kinds.items() if any(is_so(problem, i) for i in indicators)
        )

    def stored_name(self, problem: str, indicator: str) -> str:
        """An estimated or normalised indicator goes by a name of its own in the CSV files."""
        name = indicator + "_estimate" * self.is_estimated(problem, indicator)
        return name + "_normalized" * self.is_normalized(problem, indicator)


def read_json(path: Path) -> Any:
    """A file that an earlier step made. If damaged it is removed, so that it is made again."""
    try:
        return json.loads(path.read_bytes())
    except ValueError:
        path.unlink(missing_ok=True)
        raise InputError(
            f"{path} is damaged. It was removed; run the same command again."
        ) from None
