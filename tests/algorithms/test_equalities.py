"""The evolutionary algorithms spread along equality constraints."""

from itertools import combinations

import numpy as np
import pytest
from engineering import line, portfolio, share_of_true_volume, sphere

import paretopress as pp

FIVE = ["nsga2", "nsga3", "sms_emoa", "moead", "mocde"]


@pytest.mark.parametrize("name", [*FIVE, "spea2"])
@pytest.mark.parametrize(("pose", "budget"), [(line, 600), (portfolio, 1500), (sphere, 2500)])
def test_nine_tenths_of_the_true_hypervolume(name, pose, budget):
    problem, calls = pose(), []
    function = problem.function
    problem.function = lambda x: calls.append(x) or function(x)
    result = pp.minimize(problem, name, evaluations=budget, population=30)
    assert len(calls) == result.evaluations == budget
    assert (problem.lower <= np.array(calls)).all() and (np.array(calls) <= problem.upper).all()
    values = pose().evaluate(result.x)
    assert np.array_equal(values[:, :2], result.f)
    assert abs(values[:, 2]).max() <= 1e-4
    assert share_of_true_volume(problem, result.f) >= 0.9


def test_the_tolerance_an_inequality_and_a_redundant_equality():
    def values(x):
        return x[0], x[1], 0.25 - x[0], x @ x - 1, 2 * (x @ x - 1)

    problem = pp.Problem(values, [0, 0], [2, 2], 2, 1, n_eq=2, eq_tolerance=1e-9)
    x = pp.minimize(problem, "nsga2", evaluations=3000, population=30, external_archive=False).x
    assert len(x) == 30
    assert abs((x**2).sum(axis=1) - 1).max() <= 1e-9
    assert 0.25 <= x[:, 0].min() < 0.27 and x[:, 0].max() > 0.99


def test_a_count_of_bits():
    costs = np.random.default_rng(0).random((2, 14))
    box = [0] * 14, [1] * 14
    problem = pp.Problem(lambda x: (*costs @ x, x.sum() - 4), *box, 2, n_eq=1, integrality=True)
    everything = [costs[:, list(taken)].sum(axis=1) for taken in combinations(range(14), 4)]
    result = pp.minimize(problem, "nsga2", evaluations=600, population=20)
    assert (result.x.sum(axis=1) == 4).all()
    assert pp.indicators.hypervolume_ratio(result.f, everything, [3, 3]) > 0.98


def test_an_equality_that_depends_on_a_choice_and_a_region_that_fails():
    variables = {"a": pp.Real(0, 2), "b": pp.Real(0, 2), "total": pp.Choice([2.5, 1, 1.5])}

    def values(d):
        return d["a"], d["b"], np.nan if d["a"] > 1.2 else d["a"] + d["b"] - d["total"]

    problem = pp.Problem(values, n_obj=2, n_eq=1, variables=variables)
    result = pp.minimize(problem, "nsga2", evaluations=2000, population=30, seed=4)
    assert result.failed > 0
    assert pp.indicators.hypervolume(result.f, [1, 1]) > 0.47


@pytest.mark.parametrize("name", ["nsga2", "mocde"])
def test_snapshots_hold_only_what_was_known_by_then(name):
    calls, problem, counts = [], sphere(), [10, 333, 700, 999, 1000]
    function = problem.function
    problem.function = lambda x: calls.append(tuple(x[:2])) or function(x)
    result = pp.minimize(problem, name, evaluations=1000, population=20, snapshots=counts)
    assert np.array_equal(result.f, pp.minimize(sphere(), name, evaluations=1000, population=20).f)
    for count in counts[1:]:
        assert set(map(tuple, result.snapshots[count])) <= set(calls[:count])
        assert len(result.snapshots[count]) > 1


def test_an_own_algorithm_sees_an_equality_as_an_inequality():
    def search(problem, rng):
        assert (problem.n_constr, problem.n_eq) == (1, 1)
        assert problem.evaluate([0.25, 0.25])[2] == 0.5 - 1e-4
        assert problem.evaluate([[0.5, 0.5], [1, 1]])[:, 2].tolist() == [-1e-4, 1 - 1e-4]

    assert pp.minimize(line(), search, evaluations=3).x.tolist() == [[0.5, 0.5]]


def test_an_equality_that_cannot_hold():
    problem = pp.Problem(lambda x: (*x, x.sum() - 3), [0, 0], [1, 1], 2, n_eq=1)
    result = pp.minimize(problem, "nsga2", evaluations=300)
    assert (len(result.f), result.least_infeasible.x.tolist()) == (0, [1, 1])
    assert result.least_infeasible.violation == pytest.approx(1 - 1e-4)
