import math

import moocore
import numpy as np
import pytest
from scipy.spatial.distance import cdist

import paretopress as pp
from paretopress import indicators
from paretopress.indicators.nearest import Targets


@pytest.fixture(params=[(2, 7, 30), (3, 40, 25), (5, 12, 12), (3, 450, 500)])
def sets(request):
    n_obj, first, second = request.param
    rng = np.random.default_rng(first)
    return rng.random((first, n_obj)) + 0.1, rng.random((second, n_obj)) + 0.1


def test_maximised_objectives_agree_with_moocore(sets):
    a, b = sets
    up = [k % 2 == 0 for k in range(a.shape[1])]
    point = np.where(up, 0.0, 2.0)
    for ours, theirs, second in (
        (indicators.hypervolume, moocore.hypervolume, point),
        (indicators.igd_plus, moocore.igd_plus, b),
        (indicators.epsilon_additive, moocore.epsilon_additive, b),
        (indicators.epsilon_multiplicative, moocore.epsilon_mult, b),
    ):
        assert ours(a, second, maximize=up) == pytest.approx(theirs(a, second, maximise=up))


def test_distances_match_their_definitions(sets):
    a, b = sets
    to_b, to_a = cdist(a, b).min(axis=1), cdist(a, b).min(axis=0)
    l1 = cdist(a, a, "cityblock") + np.diag(np.full(len(a), np.inf))
    roots = np.linalg.norm(to_b), np.linalg.norm(to_a)
    assert indicators.gd(a, b) == pytest.approx(to_b.mean())
    assert indicators.igd(a, b) == pytest.approx(to_a.mean())
    assert indicators.igd_thesis(a, b) == pytest.approx(roots[1] / len(b))
    assert indicators.delta_p(a, b) == pytest.approx(max(roots / np.sqrt([len(a), len(b)])))
    assert indicators.delta_2_thesis(a, b) == pytest.approx(
        max(roots[0] / len(a), roots[1] / len(b))
    )
    assert indicators.spacing(a) == pytest.approx(l1.min(axis=1).std(ddof=1))


@pytest.mark.parametrize("is_reused", [False, True])
@pytest.mark.parametrize("seed", range(24))
def test_passing_over_far_blocks_changes_no_bit(seed, is_reused):
    rng = np.random.default_rng(seed)
    n_obj, sizes = (1, 2, 3, 7)[seed % 4], (rng.integers(1, 150), rng.choice([1, 64, 65, 900]))
    a, b = (rng.normal(size=(size, n_obj)).round(1 + seed % 3 * 7) for size in sizes)
    a += rng.choice([-4, 0, 4])
    gaps, targets = a[:, None] - b, Targets(b, is_reused)
    squares, worse = (sum(g[..., k] ** 2 for k in range(n_obj)) for g in (gaps, gaps.clip(0)))
    assert targets.from_front(a).tolist() == squares.min(axis=1).tolist()
    assert targets.to_front(a).tolist() == squares.min(axis=0).tolist()
    assert targets.to_front(a, only_worse=True).tolist() == worse.min(axis=0).tolist()


@pytest.mark.parametrize("n_obj", range(1, 7))
def test_epsilon_follows_its_definition_in_any_number_of_objectives(n_obj):
    a, b = np.random.default_rng(n_obj).random((2, 21, n_obj)) + 0.1
    assert indicators.epsilon_additive(a, b) == (a[:, None] - b).max(axis=2).min(axis=0).max()
    ratio = (a[:, None] / b).max(axis=2).min(axis=0).max()
    assert indicators.epsilon_multiplicative(a, b) == pytest.approx(ratio, rel=1e-14)


def test_indicators_match_moocore(sets):
    a, b = sets
    assert indicators.igd(a, b) == pytest.approx(moocore.igd(a, b))
    assert indicators.igd_plus(a, b) == pytest.approx(moocore.igd_plus(a, b))
    assert indicators.delta_p(a, b) == pytest.approx(moocore.avg_hausdorff_dist(a, b, p=2))
    assert indicators.epsilon_additive(a, b) == pytest.approx(moocore.epsilon_additive(a, b))
    assert indicators.epsilon_multiplicative(a, b) == pytest.approx(moocore.epsilon_mult(a, b))


def test_coverage_counts_distinct_weakly_dominated_points(sets):
    a, b = (points.round(1) for points in sets)
    distinct = {tuple(point) for point in b}
    covered = sum(any((p <= np.array(q)).all() for p in a) for q in distinct)
    assert indicators.coverage(a, b) == covered / len(distinct)


@pytest.mark.parametrize("n_obj", [1, 2, 3, 4])
def test_hypervolume_counts_the_dominated_cells_of_a_grid(n_obj):
    points = np.random.default_rng(n_obj).integers(0, 8, (6, n_obj))
    cells = np.indices([6] * n_obj).reshape(n_obj, -1).T
    expected = (points[:, None] <= cells).all(axis=2).any(axis=0).sum()
    assert indicators.hypervolume(points, [6] * n_obj) == expected


def test_nothing_is_normalised_in_secret():
    assert indicators.hypervolume([[0.25, 0.25]], [1, 1]) == 0.5625
    assert indicators.hypervolume_ratio([[0.5, 0.5]], [[0, 0]], [1, 1]) == 0.25
    assert indicators.hypervolume_ratio([[0, 0]], [[0.5, 0.5]], [1, 1]) == 1


def test_a_point_beyond_the_reference_point_adds_nothing():
    assert indicators.hypervolume([[2, 0.1]], [1, 1]) == 0


def test_the_two_igds_have_two_names():
    front, reference = [[0, 2], [2, 0]], [[0, 1], [1, 0]]
    assert indicators.igd(front, reference) == 1
    assert indicators.igd_thesis(front, reference) == pytest.approx(0.70711, abs=1e-5)


def test_the_multiplicative_epsilon_shifts_both_sets_as_the_thesis_did():
    assert indicators.epsilon_multiplicative([[1, 1]], [[0, 2]]) == pytest.approx(1.000001 / 1e-6)
    assert indicators.epsilon_multiplicative([[-1, 1]], [[1, 0]]) == pytest.approx(2, rel=1e-5)


def test_spacing_of_one_point_is_missing():
    assert math.isnan(indicators.spacing([[1, 1]]))


def test_an_empty_front_scores_the_worst():
    reference = [[0, 1], [1, 0]]
    for name in ("gd", "igd", "igd_plus", "delta_p", "igd_thesis", "epsilon_additive"):
        assert getattr(indicators, name)([], reference) == math.inf
    assert indicators.hypervolume([], [1, 1]) == indicators.coverage([], reference) == 0


@pytest.mark.parametrize("front", [[[1, 2, 3]], [[1, math.nan]]])
def test_a_wrong_front_is_refused(front):
    with pytest.raises(pp.InputError):
        indicators.igd(front, [[0, 1]])
