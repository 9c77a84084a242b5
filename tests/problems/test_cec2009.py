import moocore
import numpy as np
import pytest

import paretopress as pp

NAMES = [f"{family}{i}" for family in ("cf", "uf") for i in range(1, 11)]
SIZES = [(name, n) for name in NAMES for n in (5, 10, 30)] + [("cf6", 4), ("cf6", 16)]


@pytest.mark.parametrize(("name", "n_var"), SIZES)
def test_formula_and_box_agree_with_pygmo(name, n_var):
    pygmo = pytest.importorskip("pygmo")
    oracle = pygmo.problem(pygmo.cec2009(int(name[2:]), name.startswith("cf"), n_var))
    problem = pp.problem(name, n_var=n_var)
    np.testing.assert_array_equal([problem.lower, problem.upper], oracle.get_bounds())
    for x in np.random.default_rng(1).uniform(problem.lower, problem.upper, (30, n_var)):
        np.testing.assert_allclose(problem.evaluate(x), oracle.fitness(x), rtol=1e-12, atol=1e-12)


def test_cf6_gives_the_values_of_the_course():
    values = pp.problem("cf6", n_var=4).evaluate([0.5758273, 0.1161506, 0.3459767, 0.4545745])
    np.testing.assert_allclose(values, [0.576331, 0.212726, -0.001767, -0.220473], atol=2e-6)


@pytest.mark.parametrize("name", NAMES)
def test_front_is_feasible_and_no_neighbour_beats_it(name):
    problem, rng = pp.problem(name, n_var=6), np.random.default_rng(1)
    x, front = problem.pareto_set(300), problem.front(300)
    assert len(x) == 21 if name in ("cf1", "uf5") else 250 <= len(x) <= 350
    assert ((problem.lower <= x) & (x <= problem.upper)).all()
    assert all((problem.evaluate(row)[problem.n_obj :] <= 1e-9).all() for row in x)
    assert moocore.is_nondominated(front).all()

    near = x[rng.integers(len(x), size=1500)]
    near += rng.normal(0, 0.1, near.shape) * (rng.random(near.shape) < 0.3)
    values = np.array([problem.evaluate(row) for row in near.clip(problem.lower, problem.upper)])
    rivals = values[(values[:, problem.n_obj :] <= 0).all(axis=1), : problem.n_obj]
    gaps = rivals[:, None] - front
    assert gaps.max(axis=2).min() > -1e-9
    assert (-gaps).max(axis=2).min(axis=1).max() < 0.08  # nor is a piece missing


def test_cf6_front_has_the_published_form():
    f1, f2 = pp.problem("cf6").front().T
    pieces = [(1 - f1) ** 2, 0.5 * (1 - f1), 0.25 * np.sqrt(1 - f1)]
    np.testing.assert_allclose(f2, np.select([f1 <= 0.5, f1 <= 0.75, f1 <= 1], pieces), atol=1e-12)


@pytest.mark.parametrize(("name", "n_var"), [("uf1", 2), ("cf6", 3), ("cf9", 4)])
def test_too_few_variables_are_refused(name, n_var):
    with pytest.raises(pp.InputError, match=f"at least {n_var + 1}"):
        pp.problem(name, n_var=n_var)
