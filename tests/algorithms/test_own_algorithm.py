import numpy as np
import pytest

import paretopress as pp


def random_search(problem, rng, keep=5):
    x = rng.uniform(problem.lower, problem.upper, (problem.left, problem.n_var))
    return x[np.argsort([problem.evaluate(row)[0] for row in x])[:keep]]


def test_its_answer_costs_no_further_evaluation():
    result = pp.minimize("zdt1", random_search, evaluations=200, keep=1)
    assert (len(result.f), result.evaluations) == (1, 200)
    np.testing.assert_array_equal(result.f[0], pp.problem("zdt1").evaluate(result.x[0]))


def test_an_endless_algorithm_is_ended_with_its_last_report():
    reported = []

    def endless(problem, rng):
        while True:
            x = rng.uniform(problem.lower, problem.upper)
            problem.evaluate(x)
            problem.report([x])
            reported.append(x)

    result = pp.minimize("zdt1", endless, evaluations=50, snapshots=[10])
    assert result.evaluations == len(reported) == 50
    np.testing.assert_array_equal(result.x, reported[-1:])
    np.testing.assert_array_equal(result.snapshots[10], [pp.problem("zdt1").evaluate(reported[9])])


def test_it_sees_neither_the_name_nor_the_front():
    def spy(problem, rng):
        public = {name for name in dir(problem) if not name.startswith("_")}
        assert public == {
            "lower",
            "upper",
            "n_var",
            "n_obj",
            "n_constr",
            "used",
            "left",
            "evaluate",
            "report",
        }

    assert len(pp.minimize("zdt1", spy).f) == 0


@pytest.mark.parametrize(
    ("algorithm", "options", "message"),
    [
        (random_search, {"kep": 3}, 'did you mean "keep"'),
        (lambda problem, rng: [problem.lower], {}, "vectors that it has evaluated"),
        (lambda problem: None, {}, r"must take \(problem, rng"),
    ],
)
def test_misuse_is_explained(algorithm, options, message):
    with pytest.raises(pp.InputError, match=message):
        pp.minimize("zdt1", algorithm, evaluations=20, **options)


def test_leaving_the_box_names_the_line():
    with pytest.raises(
        pp.EvaluationError, match=r"test_own_algorithm.py, line \d+.*outside the bounds.*seed 1"
    ):
        pp.minimize("zdt1", lambda problem, rng: problem.evaluate(problem.upper + 1))
