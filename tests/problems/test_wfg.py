import moocore
import numpy as np
import pytest
from scipy.spatial import KDTree

import paretopress as pp

NAMES = [f"wfg{i}" for i in range(1, 10)]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(("n_var", "n_obj", "k"), [(24, 2, 4), (12, 3, 6), (10, 5, 4)])
def test_formula_and_box_agree_with_pymoo(name, n_var, n_obj, k):
    # pygmo departs from pymoo on WFG8, and on WFG6 and WFG9 with groups of odd size.
    oracle = pytest.importorskip("pymoo.problems").get_problem(name, n_var, n_obj, k=k)
    problem = pp.problem(name, n_var=n_var, n_obj=n_obj, k=k)
    np.testing.assert_array_equal([problem.lower, problem.upper], oracle.bounds())
    rng = np.random.default_rng(1)
    anywhere = rng.uniform(0, 1, (30, n_var))
    in_the_well = rng.uniform(0.348, 0.352, (10, n_var))
    for x in np.vstack([anywhere, in_the_well]) * problem.upper:
        np.testing.assert_allclose(problem.evaluate(x), oracle.evaluate(x), atol=1e-10, rtol=0)


@pytest.mark.parametrize("name", NAMES)
def test_front_of_two_objectives_is_whole_even_and_at_distance_zero(name):
    problem = pp.problem(name)
    x, front = problem.pareto_set(200), problem.front(200)
    assert ((problem.lower <= x) & (x <= problem.upper)).all()
    assert moocore.is_nondominated(front).all()
    np.testing.assert_allclose(front[[0, -1]], [[0, 4], [2, 0]], atol=1e-6)
    steps = np.linalg.norm(np.diff(front / ([2, 4] if name in NAMES[3:] else 1), axis=0), axis=1)
    assert np.isclose(steps, np.median(steps), rtol=0.1).mean() > (0.9 if name == "wfg2" else 0.99)


@pytest.mark.parametrize("name", NAMES[3:])
@pytest.mark.parametrize(("n_obj", "k"), [(2, 3), (3, 4)])
def test_concave_fronts_cover_the_ellipsoid(name, n_obj, k):
    unit = pp.problem(name, n_obj=n_obj, k=k).front(500) / (2 * np.arange(1, n_obj + 1))
    assert 450 <= len(unit) <= 550
    np.testing.assert_allclose(np.linalg.norm(unit, axis=1), 1, atol=1e-9)
    probes = abs(np.random.default_rng(1).normal(size=(500, n_obj)))
    assert KDTree(unit).query(probes / np.linalg.norm(probes, axis=1)[:, None])[0].max() < 0.12


@pytest.mark.parametrize("name", ["wfg1", "wfg2"])
def test_convex_fronts_of_three_objectives_are_not_dominated(name):
    assert moocore.is_nondominated(pp.problem(name, n_obj=3).front(500)).all()


@pytest.mark.parametrize("name", ["wfg1", "wfg2", "wfg4", "wfg9"])
@pytest.mark.parametrize("n_obj", [3, 5, 10, 15])
def test_fronts_hold_their_extremes_and_sizes_follow_the_objectives(name, n_obj):
    problem = pp.problem(name, n_obj=n_obj)
    np.testing.assert_allclose(problem.front().max(axis=0), 2 * np.arange(1, n_obj + 1), rtol=1e-6)
    assert problem.n_var == max(2 * (n_obj - 1), 4) + 20


def test_the_partly_known_front_is_not_offered():
    assert not pp.problem("wfg3", n_obj=3).has_front


@pytest.mark.parametrize(
    ("name", "sizes", "message"),
    [
        ("wfg1", {"n_obj": 4, "k": 4}, "multiple of"),
        ("wfg2", {"n_var": 23}, "even"),
        ("wfg4", {"n_var": 4}, "at least 5"),
    ],
)
def test_impossible_sizes_are_refused(name, sizes, message):
    with pytest.raises(pp.InputError, match=message):
        pp.problem(name, **sizes)
