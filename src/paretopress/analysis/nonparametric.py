"""Statistics on plain samples. In a sample of losses, lower is better and inf is the worst."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
import scipy  # which loads its slow `stats` only for a job that tests
from numpy.typing import ArrayLike

from paretopress.analysis import exact
from paretopress.support.arrays import Floats

RESAMPLES = 2000
# Up to these sizes, p values are exact.
_FEW_RUNS, _FEW_LEVELS, _FEW_UNTIED = 8, 120, 30
_FEW_PAIRS = 50
_FEW_PROBLEMS, _FEW_ALGORITHMS = 10, 7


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
    """The two-sided p of Wilcoxon's rank-sum test; NaN if a sample is empty.

    It is exact if a sample is small, or if ties leave few values to tell the samples apart.
    """
    if a.size == 0 or b.size == 0:
        return math.nan
    both = np.concatenate([a, b])
    ties = np.unique(both, return_counts=True)[1]
    if ties.size == 1:
        return 1.0
    is_small = min(a.size, b.size) <= _FEW_RUNS and ties.size <= _FEW_LEVELS
    if ties.max() > 1 and (is_small or both.size - ties.max() <= _FEW_UNTIED):
        return exact.rank_sum(a, b)
    ranks = scipy.stats.rankdata(both)
    return float(scipy.stats.mannwhitneyu(ranks[: a.size], ranks[a.size :]).pvalue)


@cache
def least_p(runs_a: int, runs_b: int) -> float:
    """The p of `rank_sum` where the samples do not overlap."""
    return rank_sum(np.arange(runs_a, dtype=float), runs_a + np.arange(runs_b, dtype=float))


def least_signed_p(problems: int) -> float:
    """The p of `signed_rank` where one side wins every problem."""
    return min(2 * 0.5**problems, 1.0)


def a12(a: Floats, b: Floats, level: float = 0.95) -> tuple[float, float, float]:
    """Vargha and Delaney's P(a > b) + P(a = b) / 2, and its percentile bootstrap interval."""
    if a.size == 0 or b.size == 0:
        return math.nan, math.nan, math.nan
    a, ordered = np.sort(a), np.sort(b)
    if a.tolist() > ordered.tolist():  # so that the draw does not depend on which is named first
        effect, low, high = a12(b, a, level)
        return 1 - effect, 1 - high, 1 - low
    rng = np.random.default_rng(0)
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
    ranks = scipy.stats.rankdata(losses, axis=1)
    centre = (k + 1) / 2
    spread = ((ranks - centre) ** 2).sum()  # allows for ties
    statistic = (k - 1) * ((ranks.sum(axis=0) - n * centre) ** 2).sum() / spread if spread else 0.0
    q = scipy.stats.studentized_range.ppf(1 - alpha, k, np.inf) / math.sqrt(2)
    difference = q * math.sqrt(k * (k + 1) / (6 * n))
    p = _exact_friedman(losses) or float(scipy.stats.chi2.sf(statistic, k - 1))
    return Friedman(ranks.mean(axis=0), statistic, p, difference)


def _exact_friedman(losses: Floats) -> float | None:
    """Where χ² can promise more than the design allows: two algorithms, or few rows with ties."""
    n, k = losses.shape
    if k == 2:
        wins = (losses[:, 0] < losses[:, 1]).sum(), (losses[:, 0] > losses[:, 1]).sum()
        return min(2 * float(scipy.stats.binom.cdf(min(wins), sum(wins), 0.5)), 1.0)
    is_tied = any(np.unique(row).size < k for row in losses)
    is_small = n <= _FEW_PROBLEMS and k <= _FEW_ALGORITHMS
    return exact.friedman(losses) if is_tied and is_small else None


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
    # 0.1 against 0.2 must tie with 0.3 against 0.6.
    differences = np.array([float(f"{difference:.11e}") for difference in differences])
    if a.size <= _FEW_PAIRS:
        p = exact.signed_rank(differences)
    else:
        p = scipy.stats.wilcoxon(differences, method="asymptotic").pvalue
    return float(p), bool(np.sign(differences) @ scipy.stats.rankdata(np.abs(differences)) < 0)


def _resample(size: int, rng: np.random.Generator) -> Floats:
    drawn = rng.integers(size, size=(RESAMPLES, size)) + size * np.arange(RESAMPLES)[:, None]
    return np.bincount(drawn.ravel(), minlength=drawn.size).reshape(drawn.shape).astype(float)
