"""A measured comparison, as statistics, tables and figures read it."""

import json
import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from paretopress.analysis.nonparametric import as_losses, quartiles
from paretopress.errors import InputError
from paretopress.plan import layout
from paretopress.plan.records import SCALE_FREE, Comparison, Indicator
from paretopress.support.arrays import Floats


@dataclass(frozen=True)
class Sample:
    """One indicator over the runs of one contender on one instance."""

    values: Floats
    points: Floats
    evaluations: Floats
    higher_is_better: bool

    @cached_property
    def losses(self) -> Floats:
        """Without the missing values. Runs with no feasible point are inf."""
        losses = as_losses(self.values, self.points, self.higher_is_better)
        return losses[~np.isnan(losses)]

    @cached_property
    def finite(self) -> Floats:
        """The values that a mean can take in; `left_out` counts the others."""
        return self.values[np.isfinite(self.values)]

    @property
    def left_out(self) -> int:
        return int((~np.isfinite(self.values) | (self.points == 0)).sum())

    @property
    def mean(self) -> float:
        return float(self.finite.mean()) if self.finite.size else math.nan

    def loss(self, average: str) -> float:
        """The median or mean loss. A single run with no feasible point makes the mean inf."""
        if average == "median":
            return quartiles(self.losses)[1]
        return float(self.losses.mean()) if self.losses.size else math.nan


class Measures:
    def __init__(self, comparison: Comparison) -> None:
        self.comparison = comparison
        self.ids = [contender.id for contender in comparison.contenders]
        self.rivals = [contender for contender in self.ids if contender != comparison.control]
        self.problems = [instance.id for instance in comparison.instances]
        data = read_json(layout.measures(comparison.study, comparison.stem))
        self.rows: dict[str, list[dict[str, Any]]] = defaultdict(list, data["rows"])
        self.instances: dict[str, dict[str, Any]] = data["instances"]
        cells = defaultdict(list)
        for row in self.rows["values"]:
            cells[row["problem"], row["indicator"], row["contender"]].append(
                (row["value"], row["points"], row["evaluations"])
            )
        self._samples = {
            key: Sample(values, points, spent, comparison.indicator(key[1]).higher_is_better)
            for key, runs in cells.items()
            for values, points, spent in [np.array(runs, dtype=float).T]
        }
        self._pairs = {
            (r["problem"], r["indicator"], r["a"], r["b"]): r for r in self.rows["pairwise"]
        }

    def sample(self, problem: str, indicator: str, contender: str) -> Sample:
        return self._samples[problem, indicator, contender]

    def pair(self, problem: str, indicator: str, a: str, b: str) -> dict[str, Any] | None:
        return self._pairs.get((problem, indicator, a, b))

    def succeeds(self, problem: str, contender: str) -> bool:
        """Whether the leading indicator's mean is below the comparison's `success`."""
        sample, level = (
            self.sample(problem, self.comparison.unary[0].name, contender),
            self.comparison.success,
        )
        return level is not None and sample.left_out == 0 and sample.mean < level

    def is_normalized(self, problem: str, indicator: Indicator | None = None) -> bool:
        scaled = self.instances.get(problem, {}).get("normalized", False)
        return bool(scaled) and (indicator is None or indicator.depends_on_scale)

    def stored_name(self, problem: str, indicator: str) -> str:
        """A normalised indicator goes by a name of its own in the CSV files."""
        scaled = self.is_normalized(problem) and indicator not in SCALE_FREE
        return f"{indicator}_normalized" if scaled else indicator


def read_json(path: Path) -> Any:
    """A file that an earlier step made. If damaged it is removed, so that it is made again."""
    try:
        return json.loads(path.read_bytes())
    except ValueError:
        path.unlink(missing_ok=True)
        raise InputError(
            f"{path} is damaged. It was removed; run the same command again."
        ) from None
