import numpy as np
import pytest

import paretopress as pp


@pytest.mark.parametrize(
    ("name", "x", "value"),
    [
        ("onemax", [0.0, 0.5, 0.51], 2),
        ("sphere", [1, -2, 3], 14),
        ("rastrigin", [1, -2, 0.5], 25.25),
        ("rosenbrock", [0, 1, 2], 201),
    ],
)
def test_values_and_minimum(name, x, value):
    problem = pp.problem(name, n_var=3)
    assert problem.evaluate(x) == pytest.approx([value])
    assert problem.front().tolist() == [[0]]


@pytest.mark.parametrize(("name", "scales"), [("zdt1", [1, 1e3]), ("dtlz2", [1, 1e3, 1e6])])
def test_scaled_problem_is_the_plain_one_stretched(name, scales):
    plain, scaled = pp.problem(name), pp.problem(f"scaled_{name}")
    x = np.random.default_rng(1).random(plain.n_var)
    np.testing.assert_allclose(scaled.evaluate(x), plain.evaluate(x) * scales)
    np.testing.assert_allclose(scaled.front(50), plain.front(50) * scales)


@pytest.mark.parametrize("factor", [0, -1, np.nan, "10"])
def test_a_wrong_factor_is_refused(factor):
    with pytest.raises(pp.InputError, match="positive number"):
        pp.problem("scaled_zdt1", factor=factor)
