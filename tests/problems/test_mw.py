import moocore
import numpy as np
import pytest
from problems.samples import points_and_corners, values
from pymoo.problems import get_problem
from scipy.spatial import KDTree

import paretopress as pp

SCALABLE = (4, 8, 14)
SHAPES = [(number, {}) for number in range(1, 15)]
SHAPES += [(number, {"n_obj": m}) for number in SCALABLE for m in (2, 5)]


def genoxides(number, sizes):
    problems = pytest.importorskip("genoxide.problems")
    return getattr(problems, f"Mw{number}")(*sizes.values())


@pytest.mark.parametrize(("number", "sizes"), SHAPES)
@pytest.mark.parametrize("variables", [{}, {"n_var": 6}])
def test_values_and_bounds_match_pymoo(number, sizes, variables):
    ours = pp.problem(f"mw{number}", **sizes, **variables)
    theirs = get_problem(f"mw{number}", **sizes, **variables)
    np.testing.assert_array_equal([ours.lower, ours.upper], [theirs.xl, theirs.xu])
    x = points_and_corners(ours)
    assert np.isfinite(values(ours, x)).all()
    if number in (6, 11):  # At the upper bound of x1, pymoo takes the root of a rounding error.
        x = x[x[:, 0] < ours.upper[0]]
    np.testing.assert_allclose(values(ours, x), np.hstack(theirs.evaluate(x)), 1e-10, 1e-10)


@pytest.mark.parametrize("number", [6, 11])
def test_values_at_the_upper_bound_match_genoxide(number):
    ours, theirs = pp.problem(f"mw{number}"), genoxides(number, {})
    expected = [*theirs(ours.upper)[0], *theirs.constraints(ours.upper)]
    np.testing.assert_allclose(ours.evaluate(ours.upper), expected, 1e-10, 1e-10)


@pytest.mark.parametrize(("number", "sizes"), SHAPES)
def test_the_front_is_reached_evenly_and_is_genoxides(number, sizes):
    problem = pp.problem(f"mw{number}", **sizes, n_var=sizes.get("n_obj", 3) + 1)
    x = problem.pareto_set(400)
    assert len(x) == 18 if number == 5 else 330 <= len(x) <= 410
    assert ((problem.lower <= x) & (x <= problem.upper)).all()
    front, constraints = np.hsplit(values(problem, x), [problem.n_obj])
    assert constraints.max() < 1e-12
    assert moocore.is_nondominated(front).all()
    gaps = KDTree(front).query(front, 2)[0][:, 1]
    # Points that keep their distance crowd the edges of a front of more objectives.
    is_regular = number != 5 and problem.n_obj <= 3
    assert not is_regular or np.percentile(gaps, 95) < 2 * np.percentile(gaps, 5)

    theirs = genoxides(number, sizes).optimal_front(1000)
    assert (theirs[:, None] - front).max(axis=2).min() > -1e-9  # None of theirs beats one of ours,
    assert (front[:, None] - theirs).max(axis=2).min() > -1e-6  # nor the other way round,
    front = problem.front() if problem.n_obj > 3 else front
    assert KDTree(front).query(theirs)[0].max() < 3 * np.median(gaps)  # nor is a piece missing.


@pytest.mark.parametrize("number", range(1, 15))
def test_no_run_beats_the_front(number):
    problem = pp.problem(f"mw{number}", n_var=4)
    run = pp.minimize(problem, "nsga2", evaluations=20_000, seed=1)
    assert -1e-9 < (run.f[:, None] - problem.front(300)).max(axis=2).min() < 0.01


def test_too_few_variables_are_refused():
    with pytest.raises(pp.InputError, match="n_var must be a whole number of at least 6"):
        pp.problem("mw4", n_obj=5, n_var=5)
