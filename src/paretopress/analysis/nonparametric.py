"""Statistics on plain samples. In a sample of losses, lower is better and inf is the worst."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from paretopress.support.arrays import Floats

RESAMPLES = 2000


class Friedman(NamedTuple):
    mean_ranks: Floats
    statistic: float
    p: float
    critical_difference: float


def as_losses(values: ArrayLike, points: ArrayLike, higher_is_better: bool) -> Floats:
    """Values turned so that lower is better. A run without a point is worse than any other."""
    turned = np.asarray(values, dtype=float) * (-1 if higher_is_better else 1)
    return np.where(np.asarray(points, dtype=float) == 0, np.inf, turned)


def quartiles(sample: Floats) -> tuple[float, float, float]:
    """NumPy's quartiles of the values that are not missing, where inf stays inf and not NaN."""
    ordered = np.sort(sample[~np.isnan(sample)]).tolist()
    if not ordered:
        return math.nan, math.nan, math.nan

    def at(share: float) -> float:
        place, weight = divmod(share * (len(ordered) - 1), 1)
        low, high = ordered[int(place)], ordered[int(place) + (weight > 0)]
        return float(low if low == high else (1 - weight) * low + weight * high)

    return at(0.25), at(0.5), at(0.75)


def rank_sum(a: Floats, b: Floats) -> float:
    """The two-sided p of Wilcoxon's rank-sum test: exact for small samples without ties."""
    both = np.concatenate([a, b])
    if a.size == 0 or b.size == 0 or (both == both[0]).all():
        return 1.0
    ranks = stats.rankdata(both)
    return float(stats.mannwhitneyu(ranks[: a.size], ranks[a.size :]).pvalue)


def least_p(runs_a: int, runs_b: int) -> float:
    """The p of `rank_sum` where the samples do not overlap."""
    return rank_sum(np.arange(runs_a, dtype=float), runs_a + np.arange(runs_b, dtype=float))


def a12(a: Floats, b: Floats, level: float = 0.95) -> tuple[float, float, float]:
    """Vargha and Delaney's P(a > b) + P(a = b) / 2, and its percentile bootstrap interval."""
    if a.size == 0 or b.size == 0:
        return math.nan, math.nan, math.nan
    rng = np.random.default_rng(0)
    ordered = np.sort(b)
    below, within = (np.searchsorted(ordered, a, side) for side in ("left", "right"))
    # A resample is a count for each run; running sums of b's counts then score each run of a.
    counts_a, counts_b = (_resample(size, rng) for size in (a.size, b.size))
    sums = np.pad(counts_b.cumsum(axis=1), ((0, 0), (1, 0)))
    pairs = 2 * a.size * b.size
    resampled = (counts_a * (sums[:, below] + sums[:, within])).sum(axis=1) / pairs
    low, high = np.quantile(resampled, [(1 - level) / 2, (1 + level) / 2])
    return float((below + within).sum() / pairs), float(low), float(high)


def holm(p: ArrayLike) -> Floats:
    """Holm's step-down correction of one family of tests."""
    raw = np.asarray(p, dtype=float)
    order = np.argsort(raw, kind="stable")
    corrected = np.empty(raw.size)
    corrected[order] = np.maximum.accumulate(raw[order] * np.arange(raw.size, 0, -1))
    return np.minimum(corrected, 1)


def friedman(losses: Floats, alpha: float) -> Friedman:
    """Friedman's test on one row for each problem, with Nemenyi's critical difference."""
    n, k = losses.shape
    ranks = stats.rankdata(losses, axis=1)
    centre = (k + 1) / 2
    spread = ((ranks - centre) ** 2).sum()  # allows for ties
    statistic = (k - 1) * ((ranks.sum(axis=0) - n * centre) ** 2).sum() / spread if spread else 0.0
    q = stats.studentized_range.ppf(1 - alpha, k, np.inf) / math.sqrt(2)
    difference = q * math.sqrt(k * (k + 1) / (6 * n))
    return Friedman(
        ranks.mean(axis=0), statistic, float(stats.chi2.sf(statistic, k - 1)), difference
    )


def signed_rank(a: Floats, b: Floats) -> tuple[float, bool]:
    """Wilcoxon's signed-rank test on a pair of losses for each problem: p, and whether a leads.

    Differences are relative, (a - b) / (|a| + |b|), since problems have scales of their own.
    """
    a, b = a[a != b], b[a != b]
    if a.size == 0:
        return 1.0, False
    with np.errstate(invalid="ignore"):
        relative = (a - b) / (np.abs(a) + np.abs(b))
    differences = np.where(np.isnan(relative), np.sign(a - b), relative)
    tied = np.unique(np.abs(differences)).size < a.size
    exact = a.size <= 50 and not tied
    p = stats.wilcoxon(differences, method="exact" if exact else "asymptotic").pvalue
    return float(p), bool(np.sign(differences) @ stats.rankdata(np.abs(differences)) < 0)


def _resample(size: int, rng: np.random.Generator) -> Floats:
    drawn = rng.integers(size, size=(RESAMPLES, size)) + size * np.arange(RESAMPLES)[:, None]
    return np.bincount(drawn.ravel(), minlength=drawn.size).reshape(drawn.shape).astype(float)
