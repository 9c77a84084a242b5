"""A rule that ends a run once its front no longer advances."""

from dataclasses import dataclass

import numpy as np

from paretopress.errors import InputError
from paretopress.problems.base import whole_number
from paretopress.support.arrays import Bools, Floats

_LEAST_PATIENCE = 100
_ROWS_AT_ONCE = 256


@dataclass(frozen=True)
class Converged:
    """For `minimize`'s `stop`: ends a run once its front has shown nothing new for a while.

    Args:
        tolerance: what counts as new, as a share of the front's range: an advance of its mean, or a
            point that is better by that much in some objective than each earlier new one. With M
            objectives a point must gain the share's root of degree M - 1, since a front of more
            dimensions has more gaps to fill.
        patience: the evaluations to wait for news; by default a third of those spent, and at least
            100.
    """

    tolerance: float = 0.01
    patience: int | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.tolerance, int | float) or not 0 < self.tolerance < 1:
            raise InputError(f"tolerance must lie between 0 and 1, not {self.tolerance!r}")
        if self.patience is not None:
            whole_number("patience", self.patience, least=1)


class Progress:
    """One run's new points, as an archive of ε-dominance, in which a front's churn counts nil."""

    def __init__(self, rule: Converged) -> None:
        self._rule, self._last_news = rule, 0
        self._seen: Floats | None = None

    def has_stalled(self, front: Floats, used: int) -> bool:
        if self._seen is None:
            self._seen, self._first, self._last_news = front, front.max(axis=0), used
            self._mean = front.mean(axis=0)
        # Where a front has no range, as with one objective, its size or its gain so far serves.
        least, ranges = front.min(axis=0), np.ptp(front, axis=0)
        units = np.where(ranges > 0, ranges, np.minimum(np.abs(least), np.abs(self._first - least)))
        tolerance, mean = self._rule.tolerance, front.mean(axis=0)
        if np.mean((self._mean - mean) / np.where(units > 0, units, np.inf)) > tolerance:
            self._mean, self._last_news = mean, used
        eased = front + tolerance ** (1 / max(front.shape[1] - 1, 1)) * units
        parts = np.array_split(eased, len(front) // _ROWS_AT_ONCE + 1)
        is_old = np.concatenate([_is_covered(part, self._seen) for part in parts])
        if len(new := front[~is_old]):
            is_beaten = _is_covered(self._seen, new)
            self._seen, self._last_news = np.vstack([self._seen[~is_beaten], new]), used
        return used - self._last_news >= (self._rule.patience or max(used // 3, _LEAST_PATIENCE))


def _is_covered(points: Floats, others: Floats) -> Bools:
    return np.asarray(np.all(others <= points[:, None], axis=2).any(axis=1))
