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
            "n_eq",
            "integrality",
            "is_choice",
            "kinds",
            "permutations",
            "known",
            "covered",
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


def patchy(x):
    return x[0], (np.nan if x[0] > 0.8 else x[1] * x[0]), 0.2 - x[1]


PROBLEMS = {
    "formula": lambda: pp.problem("cf6"),
    "formula with constants": lambda: pp.problem("wfg4", n_obj=3),
    "python": lambda: pp.Problem(patchy, [0, 0], [1, 1], 2, 1, maximize=[False, True]),
}


def sampling(problem, rng, at_once, reports):
    while True:
        x = rng.uniform(problem.lower, problem.upper, (30, problem.n_var))
        values = problem.evaluate(x) if at_once else [problem.evaluate(row) for row in x]
        if reports and problem.left:
            problem.report(x[np.argsort(np.asarray(values)[:, 0])[:9]])


@pytest.mark.parametrize("kind", PROBLEMS)
def test_a_problem_evaluates_a_matrix_as_its_rows(kind):
    problem = PROBLEMS[kind]()
    x = np.random.default_rng(1).uniform(problem.lower, problem.upper, (9, problem.n_var))
    expected = np.array([problem.evaluate(row) for row in x])
    assert problem.evaluate(np.asfortranarray(x)).tobytes() == expected.tobytes()
    assert problem.evaluate(x[:0]).shape == (0, expected.shape[1])
    with pytest.raises(pp.InputError, match=r"or rows of them, but has shape \(\d+, 9\)"):
        problem.evaluate(x.T)


@pytest.mark.parametrize("kind", PROBLEMS)
@pytest.mark.parametrize("reports", [False, True])
@pytest.mark.parametrize(
    "keywords",
    [{}, {"external_archive": True}, {"stop": lambda front: len(front) > 2, "stop_every": 37}],
    ids=["plain", "archive", "stop"],
)
def test_a_matrix_makes_the_same_run_as_its_rows(kind, reports, keywords):
    keywords = keywords | {
        "evaluations": 200,
        "snapshots": [1, 30, 44, 45, 190],
        "reports": reports,
    }
    one, many = (
        pp.minimize(PROBLEMS[kind](), sampling, at_once=at_once, **keywords)
        for at_once in (False, True)
    )
    assert (one.evaluations, one.failed) == (many.evaluations, many.failed)
    arrays = ([run.x, run.f, *run.snapshots.values()] for run in (one, many))
    for expected, found in zip(*arrays, strict=True):
        assert expected.tobytes() == found.tobytes()


def test_rows_past_the_budget_are_not_evaluated_and_enter_no_answer():
    calls, x = [], np.linspace(0, 1, 5)[:, None]

    def line(x):
        calls.append(x[0])
        return x[0], 1 - x[0]

    def at_once(problem, rng):
        assert np.isinf(problem.evaluate(x[[0, 1, 2, 3, 0]])[:, 0]).tolist() == [0, 0, 0, 1, 1]
        return x[:4]

    result = pp.minimize(pp.Problem(line, [0], [1], 2), at_once, evaluations=3)
    assert calls == result.x.ravel().tolist() == [0, 0.25, 0.5]
    assert (result.evaluations, result.failed) == (3, 0)


def test_an_error_in_a_matrix_names_its_row():
    problem = pp.Problem(lambda x: [1 / float(x[0]), 0], [0], [1], 2)
    with pytest.raises(pp.EvaluationError, match=r"ZeroDivisionError.*x = \[0\.0\]"):
        pp.minimize(problem, lambda problem, rng: problem.evaluate([[1], [0], [0.5]]))
    with pytest.raises(pp.EvaluationError, match=r"x = \[2\.0\] lies outside"):
        pp.minimize(problem, lambda problem, rng: problem.evaluate([[1], [2], [0.5]]))
