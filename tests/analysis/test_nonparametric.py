import math
from fractions import Fraction
from itertools import combinations, compress, permutations, product

import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats as scipy

from paretopress.analysis import nonparametric
from paretopress.analysis.attainment import attained, surface
from paretopress.analysis.pairwise import choose_pairs, compare_runs
from paretopress.indicators import coverage
from paretopress.report.figures.ranks import tied_groups


def test_independent_runs_get_the_rank_sum_test():
    assert nonparametric.rank_sum(np.arange(1.0, 6), np.arange(6.0, 11)) == pytest.approx(
        0.0079, abs=5e-5
    )


def test_all_values_tied_is_no_difference():
    assert nonparametric.rank_sum(np.zeros(30), np.zeros(30)) == 1
    assert nonparametric.a12(np.zeros(30), np.zeros(30)) == (0.5, 0.5, 0.5)
    assert nonparametric.friedman(np.zeros((5, 3)), 0.05).p == 1
    assert nonparametric.signed_rank(np.zeros(5), np.zeros(5))[0] == 1


@pytest.mark.parametrize("seed", range(5))
def test_tests_and_effects_equal_scipys(seed):
    rng = np.random.default_rng(seed)
    a, b = rng.normal(0.4, 1, 30).round(1), rng.normal(0, 1, 17).round(1)
    reference = scipy.mannwhitneyu(a, b)
    effect, low, high = nonparametric.a12(a, b)
    assert nonparametric.rank_sum(a, b) == reference.pvalue
    assert effect == pytest.approx(reference.statistic / (30 * 17))
    interval = scipy.bootstrap(
        (a, b),
        lambda x, y, axis: scipy.mannwhitneyu(x, y, axis=axis).statistic / (30 * 17),
        method="percentile",
        rng=rng,
    ).confidence_interval
    assert (low, high) == pytest.approx(interval, abs=0.02)
    assert nonparametric.quartiles(a) == pytest.approx(np.percentile(a, [25, 50, 75]))

    table = rng.integers(1, 6, (12, 4)) / 1.0
    friedman = nonparametric.friedman(table, 0.05)
    assert (friedman.statistic, friedman.p) == pytest.approx(scipy.friedmanchisquare(*table.T))
    x, y = rng.random((2, 12))
    assert nonparametric.signed_rank(x, y)[0] == scipy.wilcoxon((x - y) / (x + y)).pvalue
    assert nonparametric.signed_rank(x, x + y) == (2 / 2**12, True)


def test_tests_that_share_a_call_are_as_each_alone():
    rng = np.random.default_rng(0)
    sizes = [(40, 40, 9), (40, 40, 1), (40, 25, 9), (5, 400, 9), (5, 400, 2), (9000, 9000, 9)] * 16
    pairs = [(rng.random(a).round(d), rng.random(b).round(d)) for a, b, d in sizes]
    pairs = [pair for pair in pairs if len(set(pair[1])) > 120 or min(map(len, pair)) > 8]
    pairs.append((rng.random(5), np.repeat(rng.random(200), 2)))  # tied, beside untied of its size
    assert nonparametric.rank_sums(pairs) == [scipy.mannwhitneyu(*pair).pvalue for pair in pairs]


@pytest.mark.parametrize(("size_a", "size_b"), [(1, 4), (30, 17), (300, 260)])
def test_the_interval_of_an_effect_is_that_of_plain_resampling(size_a, size_b):
    rng = np.random.default_rng(size_a)
    a, b = np.sort(rng.integers(0, 40, size_a) / 1), np.sort(rng.integers(1, 40, size_b) / 1)
    a[0], rng = 0, np.random.default_rng(0)
    drawn = [s[rng.integers(s.size, size=(nonparametric.RESAMPLES, s.size))] for s in (a, b)]
    effects = scipy.mannwhitneyu(*drawn, axis=1).statistic / (size_a * size_b)
    assert nonparametric.a12(a, b)[1:] == pytest.approx(np.quantile(effects, [0.025, 0.975]))


def test_the_critical_difference_uses_the_tabulated_range():
    # The studentised range at 0.05 for four groups and infinite freedom is 3.633.
    expected = 3.633 / math.sqrt(2) * math.sqrt(4 * 5 / (6 * 14))
    assert nonparametric.friedman(np.eye(14, 4), 0.05).critical_difference == pytest.approx(
        expected, abs=1e-3
    )
    assert tied_groups(np.array([1, 1.5, 2.2, 4]), 1) == [(0, 1), (1, 2)]


def test_holm_rejects_what_the_step_down_procedure_does():
    p = np.random.default_rng(0).random(25) ** 6
    for alpha in np.geomspace(1e-6, 0.9, 40):
        rejected = []
        for i, index in enumerate(np.argsort(p)):
            if p[index] >= alpha / (25 - i):
                break
            rejected.append(index)
        assert set(np.flatnonzero(nonparametric.holm(p) < alpha)) == set(rejected)


def test_a_run_with_no_point_ranks_below_one_that_scores_zero():
    losses = nonparametric.as_losses([0, 0, 0.5], [0, 3, 3], higher_is_better=True)
    assert losses[0] > losses[1] > losses[2]
    assert nonparametric.quartiles(np.array([1, np.inf, np.inf, np.nan])) == (np.inf,) * 3
    assert nonparametric.rank_sum(np.arange(5.0), np.full(5, np.inf)) < 0.01


def test_attainment_equals_moocores():
    rng = np.random.default_rng(0)
    runs = [np.unique(moocore.filter_dominated(rng.random((15, 2))), axis=0) for _ in range(7)]
    grid = np.linspace(0, 1, 40)
    shares = attained(runs, grid, grid)
    sets = np.repeat(np.arange(7) + 1, [len(run) for run in runs])
    levels = moocore.eaf(np.vstack(runs), sets=sets)
    for i, j in rng.integers(0, 40, (200, 2)):
        reached = levels[(levels[:, :2] <= (grid[j], grid[i])).all(axis=1), 2]
        assert 100 * shares[i, j] == pytest.approx(reached.max(initial=0))
    np.testing.assert_array_equal(attained([surface(runs, 50)], grid, grid), shares >= 0.5)
    with_empty = [*runs, *[np.empty((0, 2))] * 3]
    np.testing.assert_array_equal(attained([surface(with_empty, 50)], grid, grid), shares >= 5 / 7)


@pytest.mark.parametrize(("a", "b", "pairs"), [(30, 30, 900), (300, 300, 900), (10, 3000, 9000)])
def test_pairs_are_all_or_a_balanced_sample(a, b, pairs):
    rows, columns = choose_pairs(a, b)
    assert len(set(zip(rows, columns, strict=True))) == pairs
    assert set(np.bincount(rows)) == {pairs // a}
    assert set(np.bincount(columns)) == {pairs // b}


def test_a_binary_mean_and_its_error_match_a_simulation():
    rng = np.random.default_rng(0)

    def runs():
        return list(rng.random((10, 4, 2)))

    a, b = runs(), runs()
    mean = np.mean([coverage(x, y) for x in a for y in b])
    assert compare_runs(a, b, ["coverage"])[0]["mean"] == pytest.approx(mean)
    repeats = [compare_runs(runs(), runs(), ["coverage"])[0] for _ in range(200)]
    true_error = np.std([row["mean"] for row in repeats])
    assert np.mean([row["error"] for row in repeats]) == pytest.approx(true_error, rel=0.2)


def enumerated(statistic, arrangements, seen):
    """The share of arrangements that are at least as far from the centre as the one seen."""
    values = np.array([statistic(arrangement) for arrangement in arrangements])
    return np.mean(np.abs(values - values.mean()) >= abs(statistic(seen) - values.mean()) - 1e-9)


FEW = st.lists(st.sampled_from([0.0, 1.0, 2.0, 2.5, 7.0, math.inf]), min_size=1, max_size=6)


@given(FEW, FEW)
def test_few_runs_get_the_p_of_an_enumeration(a, b):
    ranks = scipy.rankdata(a + b)
    splits = combinations(range(ranks.size), len(a))
    p = enumerated(lambda own: ranks[list(own)].sum(), splits, range(len(a)))
    assert nonparametric.rank_sum(np.array(a), np.array(b)) == pytest.approx(p)


@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), min_size=1, max_size=9))
def test_few_problems_get_the_p_of_an_enumeration(pairs):
    differences = [Fraction(a - b, a + b) for a, b in pairs if a != b]
    ranks = scipy.rankdata([float(abs(difference)) for difference in differences])
    signs = product((False, True), repeat=len(differences))
    p = enumerated(lambda up: sum(compress(ranks, up)), signs, [d > 0 for d in differences])
    assert nonparametric.signed_rank(*np.array(pairs, float).T)[0] == pytest.approx(p)


@given(st.lists(st.lists(st.integers(0, 5), min_size=3, max_size=3), min_size=1, max_size=4))
def test_a_small_friedman_test_gets_the_p_of_an_enumeration(rows):
    ranks = scipy.rankdata(rows, axis=1)
    spreads = [(np.sum(t, axis=0) ** 2).sum() for t in product(*map(permutations, ranks))]
    p = np.mean(np.array(spreads) >= (ranks.sum(axis=0) ** 2).sum())
    assert nonparametric.friedman(np.array(rows, float), 0.05).p == pytest.approx(p)


def test_four_problems_without_ties_are_not_significant_by_approximation():
    table = np.array([[1, 2, 3], [1, 2, 3], [1, 3, 2], [1, 3, 2]], float)
    assert scipy.friedmanchisquare(*table.T).pvalue < 0.05
    assert nonparametric.friedman(table, 0.05).p == pytest.approx(90 / 6**4)


def test_ties_make_no_impossible_p():
    assert nonparametric.rank_sum(np.zeros(3), np.ones(3)) == pytest.approx(0.1)
    assert nonparametric.signed_rank(np.zeros(4), np.arange(1.0, 5)) == (0.125, True)
    three_of_thirty = np.r_[np.zeros(27), 1, 2, 3]
    expected = 2 * math.comb(30, 3) / math.comb(60, 3)
    assert nonparametric.rank_sum(three_of_thirty, np.zeros(30)) == pytest.approx(expected)
