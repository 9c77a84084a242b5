import numpy as np
import pytest

import paretopress as pp

BINARY = [("cga", "plain"), ("cga", "pe"), ("cga", "ne")]
REAL = [("rcga", "pe"), ("rcga", "ne"), ("cde", "pe"), ("cde", "ne")]


def recorded(function, n_var, n_constr=0):
    calls = []

    def evaluate(x):
        calls.append(x)
        return function(x)

    return pp.Problem(evaluate, [0] * n_var, [1] * n_var, 1, n_constr), calls


@pytest.mark.parametrize(("name", "variant"), BINARY)
def test_cga_solves_onemax(name, variant):
    result = pp.minimize(pp.problem("onemax", n_var=40), name, variant=variant, seed=1001)
    assert result.x.tolist() == [[1] * 40]


@pytest.mark.parametrize(("variant", "gain"), [("pe", 100), ("ne", 3)])
def test_cde_beats_random_search(variant, gain):
    problem = pp.problem("sphere")
    blind = np.random.default_rng(1).uniform(problem.lower, problem.upper, (20_000, 10))
    found = [pp.minimize(problem, "cde", variant=variant, seed=1001 + i).f[0, 0] for i in range(5)]
    assert np.median(found) < (blind**2).sum(axis=1).min() / gain


def test_rcga_starts_uniform_and_closes_in_on_the_minimum():
    problem, calls = recorded(lambda x: [((x - 0.65) ** 2).sum()], 2)
    pp.minimize(problem, "rcga", evaluations=8000, seed=1001, population=10)
    np.testing.assert_allclose(np.std(calls[:500], axis=0), 12**-0.5, atol=0.03)
    assert np.median(abs(np.array(calls[-100:]) - 0.65)) < 0.05


@pytest.mark.parametrize("variant", ["plain", "pe", "ne"])
def test_cga_follows_the_printed_algorithms(variant):
    n, p, eta = 12, 20, {"ne": 3}.get(variant)
    problem, calls = recorded(lambda x: [x @ np.arange(-4, 8)], n)
    pp.minimize(problem, "cga", variant=variant, evaluations=200, seed=1001, population=p, eta=eta)

    rng, v, drawn, age = np.random.default_rng(1001), np.full(n, 0.5), [], 0
    while len(drawn) < 200:
        if variant == "plain" or not drawn:
            drawn.append(elite := 1.0 * (rng.random(n) < v))
        drawn.append(new := 1.0 * (rng.random(n) < v))
        wins = (new - elite) @ np.arange(-4, 8) < 0 or age == eta
        v = np.clip(v + (new - elite if wins else elite - new) / p, 0, 1)
        elite, age = (new, 0) if wins else (elite, age + 1)
    np.testing.assert_array_equal(calls, drawn)


@pytest.mark.parametrize(("name", "variant"), BINARY + REAL)
def test_answer_and_snapshots_are_the_best_feasible_point_so_far(name, variant):
    def values(x):
        return [np.nan if x[0] > 0.8 else -x.sum(), x[1] + x[2] - 1]

    problem, calls = recorded(values, 8, n_constr=1)
    result = pp.minimize(problem, name, variant=variant, evaluations=301, seed=1001, snapshots=[25])
    f, constraint = np.array([values(x) for x in calls]).T
    assert result.evaluations == len(calls) == 301
    assert result.failed == np.isnan(f).sum() > 0
    f[constraint > 0] = np.nan
    assert result.f.tolist() == [[np.nanmin(f)]]
    assert result.snapshots[25].tolist() == [[np.nanmin(f[:25])]]


def test_cde_takes_the_share_cr_of_its_genes_from_the_mutant():
    problem, calls = recorded(lambda x: [0.0], 50)
    pp.minimize(problem, "cde", evaluations=101, seed=1001, CR=0.2)
    assert (np.array(calls[1:]) != calls[0]).mean() == pytest.approx(0.2, abs=0.03)


@pytest.mark.parametrize("name", ["cga", "rcga", "cde"])
def test_more_than_one_objective_is_refused(name):
    with pytest.raises(pp.InputError, match="one objective, not 2"):
        pp.minimize("zdt1", name)
