import moocore
import numpy as np
import pytest
from pymoo.problems import get_problem
from scipy.spatial import KDTree

import paretopress as pp

ZDT = ["zdt1", "zdt2", "zdt3", "zdt4", "zdt6"]
DTLZ = [f"dtlz{i}" for i in range(1, 8)]
SIZES = [(name, {"n_var": n}) for name in ZDT for n in (2, 10, 30)]
SIZES += [(name, {"n_var": n, "n_obj": m}) for name in DTLZ for n, m in ((5, 2), (12, 3), (14, 6))]


@pytest.mark.parametrize(("name", "sizes"), SIZES)
def test_values_and_bounds_match_pymoo(name, sizes):
    ours, theirs = pp.problem(name, **sizes), get_problem(name, **sizes)
    x = np.random.default_rng(0).uniform(ours.lower, ours.upper, (50, ours.n_var))
    np.testing.assert_array_equal([ours.lower, ours.upper], [theirs.xl, theirs.xu])
    np.testing.assert_allclose([ours.evaluate(v) for v in x], theirs.evaluate(x), 1e-12, 1e-12)


@pytest.mark.parametrize("name", ZDT + DTLZ)
def test_the_front_is_reached_and_nothing_dominates_it(name):
    problem = pp.problem(name)
    x, front = problem.pareto_set(400), problem.front(400)
    assert ((problem.lower <= x) & (x <= problem.upper)).all()
    oracle = get_problem(name, n_var=problem.n_var, **({"n_obj": 3} if name in DTLZ else {}))
    np.testing.assert_allclose(oracle.evaluate(x), front, atol=1e-12)
    assert moocore.is_nondominated(front).all()
    # Optimal distance variables with any position: the whole surface, dominated parts included.
    others = np.repeat(x[:1], 3000, axis=0)
    others[:, : problem.n_obj - 1] = np.random.default_rng(0).random((3000, problem.n_obj - 1))
    surface = oracle.evaluate(others)
    assert pp.indicators.coverage(surface + 1e-6, front) == 0
    assert pp.indicators.epsilon_additive(front, surface) < 0.12


@pytest.mark.parametrize("name", ZDT + DTLZ)
def test_the_front_is_evenly_spread(name):
    front = pp.problem(name).front(400)
    gaps = KDTree(front).query(front, 2)[0][:, 1]
    assert np.percentile(gaps, 95) < 2 * np.percentile(gaps, 5)


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("zdt1", 500),
        ("zdt3", 136),
        ("zdt4", 200),
        ("dtlz1", 2500),
        ("dtlz5", 10201),
        ("dtlz7", 9409),
    ],
)
def test_the_thesis_sample_has_its_size(name, size):
    assert len(pp.problem(name).front(sampling="thesis")) == size


def test_a_front_that_is_not_known_is_not_invented():
    assert not pp.problem("dtlz5", n_obj=5).has_front
    with pytest.raises(pp.InputError, match="not known"):
        pp.problem("dtlz5", n_obj=5).front()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pp.problem("zdt11"), 'did you mean "zdt1"'),
        (lambda: pp.problem("zdt1", nvar=3), 'did you mean "n_var"'),
        (lambda: pp.problem("dtlz2", n_var=2), "n_var must be a whole number of at least 3"),
        (lambda: pp.problem("zdt1").evaluate([0.5]), "must hold 30 values"),
        (lambda: pp.Problem(sum, [0, 2], [1, 1], 2), r"variable 2 has bounds \[2.0, 1.0\]"),
        (lambda: pp.Problem(sum, [0], [np.inf], 2), "must be finite"),
        (lambda: pp.Problem(sum, [0], [1], 2).evaluate([0]), "must return 2 objectives"),
    ],
)
def test_wrong_arguments_are_explained(call, message):
    with pytest.raises(pp.InputError, match=message):
        call()


@pytest.mark.parametrize("n_obj", [4, 8, 15])
def test_dtlz_fronts_hold_their_extremes(n_obj):
    for name, highest in (("dtlz1", 0.5), ("dtlz2", 1), ("dtlz4", 1)):
        front = pp.problem(name, n_obj=n_obj).front()
        np.testing.assert_allclose(front.max(axis=0), highest, rtol=1e-6)
    assert pp.problem("dtlz7", n_obj=n_obj).front()[:, -1].max() == pytest.approx(2 * n_obj)
