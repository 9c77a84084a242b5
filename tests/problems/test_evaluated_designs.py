"""The RE problems round some variables as they evaluate, and their designs show that."""

import numpy as np
import pytest
from projects import Project

import paretopress as pp
from paretopress import problems


@pytest.mark.parametrize("name", problems.family("re21").ABOUT)
def test_a_shown_design_is_the_one_that_was_evaluated(name):
    problem = pp.problem(name)
    x = np.random.default_rng(0).uniform(problem.lower, problem.upper, (200, problem.n_var))
    shown, f = problem.as_evaluated(x), problem.evaluate(x)
    np.testing.assert_array_equal(problem.evaluate(shown), f)
    assert ((problem.lower <= shown) & (shown <= problem.upper)).all()
    # A variable is rounded exactly where a small step in it changes no value.
    for k, step in enumerate(np.diag(problem.upper - problem.lower) * 1e-7):
        is_discrete = (problem.evaluate(x + step) == f).all()
        assert (shown[:, k] != x[:, k]).all() if is_discrete else (shown[:, k] == x[:, k]).all()


def test_gears_have_whole_teeth():
    result = pp.minimize("re36", "nsga2", evaluations=400)
    a, b, c, d = result.to_frame()[["x1", "x2", "x3", "x4"]].to_numpy().T
    assert (result.x % 1 == 0).all()
    np.testing.assert_allclose(abs(6.931 - c * d / (a * b)), result.f[:, 0])


def test_a_studys_designs_have_a_wire_of_a_standard_gauge(tmp_path):
    study = "{seeds: 2, evaluations: 300, algorithms: [nsga2], problems: [re25]}"
    designs = Project(tmp_path, study).analyse().csv("designs")
    coils, diameter, wire = designs[["x1", "x2", "x3"]].to_numpy().T
    assert (coils % 1 == 0).all()
    np.testing.assert_allclose((np.pi * wire / 2) ** 2 * diameter * (coils + 2), designs["volume"])
