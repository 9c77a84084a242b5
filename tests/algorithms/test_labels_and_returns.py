"""Whatever carries labels gives the run that the same numbers give in the right order."""

from collections import namedtuple

import numba
import numpy as np
import pandas as pd
import pytest

import paretopress as pp
from paretopress.errors import InputError

NAMES = ["cost", "mass"]
Swapped = namedtuple("Swapped", "mass cost g")


def cost(x):
    return 1 - x[..., 0] + x[..., 1]


def mass(x):
    return 1000 + x[..., 0]


def plain(x):
    return cost(x), mass(x), 0.25 - x[..., 0]


def by_name(x):
    return {"stress": 0.25 - x[..., 0], "mass": mass(x), "cost": cost(x)}


def posed(function, **more):
    return pp.Problem(function, [0, 0], [1, 1], **{"objectives": NAMES, "n_constr": 1} | more)


def solve(problem, **more):
    return pp.minimize(problem, "nsga2", evaluations=60, population=20, **more)


def same(result, other):
    return len(result.f) and np.array_equal(np.c_[result.x, result.f], np.c_[other.x, other.f])


@numba.njit
def compiled_by_name(x):
    return Swapped(1000 + x[0], 1 - x[0] + x[1], 0.25 - x[0])


@pytest.mark.parametrize(
    ("function", "vectorized"),
    [
        (by_name, False),
        (lambda x: pd.Series(by_name(x)), False),
        (lambda x: pd.DataFrame([by_name(x)]), False),
        (lambda x: pd.Series(plain(x)), False),
        (lambda x: pd.Series(plain(x))[::-1], False),
        (lambda x: dict(sorted(by_name(x).items(), reverse=bool(x[0] > 0.5))), False),
        (lambda x: Swapped(mass(x), cost(x), 0.25 - x[0]), False),
        (compiled_by_name, False),
        (lambda x: np.array(plain(x), complex), False),
        (by_name, True),
        (lambda x: pd.DataFrame(by_name(x)), True),
        (lambda x: pd.DataFrame(by_name(x)).to_records(index=False), True),
        (lambda x: pd.DataFrame(np.column_stack(plain(x))), True),
        (lambda x: [pd.Series(by_name(row)) for row in x], True),
        (lambda x: (pd.DataFrame(by_name(x))[["mass", "cost"]], plain(x)[2]), True),
    ],
)
def test_objectives_are_found_by_name(function, vectorized):
    assert same(solve(posed(function, vectorized=vectorized)), solve(posed(plain)))


def test_workers_and_a_journal_keep_the_names(tmp_path):
    expected, journal = solve(posed(plain)), tmp_path / "journal"
    assert same(solve(posed(by_name), workers=2, journal=journal), expected)
    assert same(solve(posed(by_name), journal=journal), expected)
    turned = posed(by_name, objectives=NAMES[::-1])
    with pytest.warns(UserWarning, match="the objectives' order changed"):
        assert same(solve(turned, journal=journal), solve(turned))


@pytest.mark.parametrize(
    ("returned", "message"),
    [
        ({"cost": 1, "mas": 2, "g": 0}, r'"mas" and "g"\. The objectives are "cost" and "mass"'),
        ({"cost": 1, "mass": 2, "g": 0, "seconds": 3}, '"seconds"'),
        (pd.Series([1, 2, 3], ["cost", "cost", "g"]), '"cost" more than once'),
        ((1.0, 2.0, 1j), "real numbers"),
        ((np.complex128(1 + 1j), 2.0, 0.0), "real numbers"),
        ((1.0, 2.0, "false"), "real numbers"),
    ],
)
def test_what_cannot_be_read_ends_the_run(returned, message):
    with pytest.raises(pp.EvaluationError, match=message):
        solve(posed(lambda x: returned, on_error="fail"))


def test_the_rows_of_a_column_must_come_in_the_order_of_the_designs():
    def column(function):
        problem = pp.Problem(function, [0], [9], objectives=["cost"], vectorized=True)
        return problem.evaluate([[2], [0], [1]]).ravel().tolist()

    assert column(lambda x: pd.Series(x[:, 0], [7, 9, 4])) == [2, 0, 1]
    with pytest.raises(InputError, match="sort_index"):
        column(lambda x: pd.DataFrame({"cost": x[:, 0]}).sort_values("cost"))


def test_labels_without_names_keep_their_order_or_are_refused():
    unnamed = {"objectives": None, "n_obj": 2}
    assert posed(lambda x: {"b": 1, "a": 2, "c": 3}, **unnamed).evaluate([0, 0]).tolist() == [
        1,
        2,
        3,
    ]
    numbered = posed(lambda x: {"h1": 4, "f2": 2, "g1": 3, "f1": 1}, n_eq=1, **unnamed)
    assert numbered.evaluate([0, 0]).tolist() == [1, 2, 3, 4]
    fickle = posed(lambda x: dict.fromkeys("abc" if x[0] else "bac", 0.0), **unnamed)
    with pytest.raises(InputError, match="keep to one order"):
        fickle.evaluate([[0, 0], [1, 1]])


@pytest.mark.parametrize(
    ("function", "vectorized"),
    [
        (lambda x: (x[0], 1 - x[0], x[0] <= 0.5), False),
        (lambda x: [1.0, 2.0, float(x[0]) <= 0.5], False),
        (lambda x: (1.0, 2.0, np.array(True)), False),
        (lambda x: pd.Series({"ok": True, "cost": 1.0, "mass": 2.0}), False),
        (numba.njit(lambda x: (x[0], 1 - x[0], x[0] <= 0.5)), False),
        (numba.njit(lambda x: (x[0] > 0.1, x[1] > 0.1, x[0] <= 0.5)), False),
        (lambda x: (cost(x), mass(x), x[:, 0] <= 0.5), True),
        (lambda x: [(a, b, a <= 0.5) for a, b in x], True),
        (lambda x: pd.DataFrame(by_name(x) | {"stress": x[:, 0] <= 0.5}), True),
    ],
)
def test_a_truth_value_is_no_constraint(function, vectorized):
    with pytest.raises(pp.EvaluationError, match=r"truth value \w+ as constraint 1.*x - 0.5"):
        solve(posed(function, vectorized=vectorized, on_error="fail"))


def test_a_truth_value_may_be_an_objective():
    assert posed(lambda x: (True, np.False_, 0)).evaluate([0, 0]).tolist() == [1, 0, 0]


def masked(x):
    return np.ma.masked_where(x[..., 0] < 0.5, cost(x))


@pytest.mark.parametrize(
    ("function", "vectorized"),
    [
        (lambda x: np.ma.array(plain(x), mask=[x[0] < 0.5, 0, 0]), False),
        (lambda x: (masked(x), *plain(x)[1:]), False),
        (lambda x: (np.ma.masked if x[0] < 0.5 else cost(x), *plain(x)[1:]), False),
        (lambda x: (None if x[0] < 0.5 else cost(x), *plain(x)[1:]), False),
        (lambda x: by_name(x) | ({"mass": pd.NA} if x[0] < 0.5 else {}), False),
        (lambda x: (masked(x), *plain(x)[1:]), True),
        (lambda x: np.ma.column_stack([masked(x), *plain(x)[1:]]), True),
        (lambda x: [np.ma.array(plain(row), mask=[row[0] < 0.5, 0, 0]) for row in x], True),
    ],
)
def test_a_masked_or_missing_value_fails_as_nan_does(function, vectorized):
    expected = solve(posed(lambda x: plain(x) if x[0] >= 0.5 else [np.nan] * 3))
    result = solve(posed(function, vectorized=vectorized))
    assert same(result, expected)
    assert result.failed == expected.failed > 0


@pytest.mark.parametrize(
    "words",
    [
        {"maximize": ["minimize", "maximize"]},
        {"maximize": ["False", "True"]},
        {"maximize": [-1, 1]},
        {"maximize": {"cost": "min", "mass": "max"}},
        {"integrality": "no"},
        {"integrality": ["0", "1"]},
        {"vectorized": "false"},
    ],
)
def test_a_problem_takes_no_word_for_a_truth_value(words):
    with pytest.raises(InputError, match=f"{next(iter(words))} takes True or False"):
        posed(plain, **words)


@pytest.mark.parametrize("keyword", ["external_archive", "progress"])
@pytest.mark.parametrize("algorithm", ["nsga2", lambda problem, rng: None])
def test_a_run_takes_no_word_for_a_truth_value(algorithm, keyword):
    with pytest.raises(InputError, match=f"{keyword} takes True or False"):
        pp.minimize("zdt1", algorithm, **{keyword: "no"})


def test_bounds_directions_and_the_front_go_by_their_labels():
    problem = pp.Problem(
        lambda x: {"mass": x[1], "cost": x[0]},
        pd.Series({"width": 0, "tubes": 10}),
        {"tubes": 20, "width": 1},
        integrality=pd.Series({"tubes": True, "width": False}),
        maximize={"cost": False, "mass": True},
        front=pd.DataFrame({"mass": [20], "cost": [0]}),
    )
    assert [problem.upper.tolist(), problem.kinds.tolist()] == [[1, 20], [0, 1]]
    assert problem.front().tolist() == [[0, -20]]
    assert problem.evaluate(pd.Series({"tubes": 12, "width": 0.5})).tolist() == [0.5, -12]
    best = solve(problem, start=pd.DataFrame({"tubes": [20], "width": [0]})).to_frame()
    assert best.to_dict("records") == [{"width": 0, "tubes": 20, "cost": 0, "mass": 20}]
    with pytest.raises(InputError, match='upper lacks "b", and has the unknown "c"'):
        pp.Problem(plain, {"a": 0, "b": 0}, {"a": 1, "c": 1}, 2)


def test_derivatives_go_by_their_labels():
    slopes = pd.DataFrame([[6, 5], [4, 3], [2, 1]], ["stress", "mass", "cost"], ["x2", "x1"])
    curves = pd.DataFrame([[4, 3], [2, 1]], ["x2", "x1"], ["x2", "x1"])
    problem = posed(
        by_name, jacobian=lambda x: slopes, hessians=lambda x: dict.fromkeys(by_name(x), curves)
    )
    assert problem.raw_derivative("jacobian", np.zeros(2)).tolist() == [[1, 2], [3, 4], [5, 6]]
    assert problem.raw_derivative("hessians", np.zeros(2)).tolist() == [[[1, 2], [3, 4]]] * 3


@pytest.mark.parametrize(
    ("algorithm", "labelled", "listed"),
    [
        (
            "goal_programming",
            {"goals": {"mass": 1000.5, "cost": 0.1}, "weights": pd.Series({"mass": 1, "cost": 3})},
            {"goals": [0.1, 1000.5], "weights": [3, 1]},
        ),
        (
            "lexicographic",
            {"order": ["mass", "cost"], "tolerance": {"mass": 0.1}},
            {"order": [2, 1], "tolerance": [0.1]},
        ),
    ],
)
def test_preferences_go_by_their_labels(algorithm, labelled, listed):
    assert same(*(pp.minimize(posed(plain), algorithm, **given) for given in (labelled, listed)))


def test_stop_sees_the_users_own_signs():
    problem = pp.Problem(lambda x: (x[0], x[0] ** 0.5), [0], [1], 2, maximize=[False, True])
    seen = []
    result = solve(problem, stop=lambda f: seen.append(f) or f[:, 1].max() >= 0.5)
    assert result.evaluations == 20
    np.testing.assert_array_equal(seen[-1], result.to_frame()[["f1", "f2"]])


def test_ask_and_tell_keeps_names_and_signs_through_a_save():
    keys = {"objectives": NAMES, "maximize": [False, True], "n_constr": 1}
    search = pp.AskTell({"a": 0, "b": 0}, {"b": 1, "a": 2}, **keys)
    for _ in range(60):
        search.tell(pd.Series(by_name(search.ask())))
        search = pp.AskTell.from_bytes(search.to_bytes())
    expected = pp.minimize(pp.Problem(plain, [0, 0], [2, 1], **keys), "mocde", evaluations=60)
    assert same(search.result(), expected)
    assert [*search.result().to_frame()] == ["a", "b", *NAMES]
    search.ask()
    with pytest.raises(InputError, match="truth value"):
        search.tell([1, 2, True])


def test_operators_go_by_labels_and_take_no_truth_values():
    x, rng = pd.DataFrame({"a": [0.5], "b": [15]}), np.random.default_rng(1)
    mutant = pp.operators.polynomial_mutation(x, {"b": 10, "a": 0}, [1, 20], rng, rate=1)
    assert 0 <= mutant[0, 0] <= 1 < 10 <= mutant[0, 1] <= 20
    with pytest.raises(InputError, match="truth values"):
        pp.operators.nondominated_sort([[1, 2]], [True])


def test_an_algorithm_that_names_no_answer_gets_a_population_of_its_best():
    def sweep(problem, rng, population=11):
        problem.evaluate(np.linspace(0, 1, 401)[:, None])

    line = pp.Problem(lambda x: (x[0], 1000 - 1000 * x[0]), [0], [1], 2)
    np.testing.assert_allclose(
        pp.minimize(line, sweep, history=False, population=5).x.ravel(), np.arange(5) / 4
    )
    assert len(pp.minimize(line, sweep, history=False).f) == 11
    unlimited = lambda problem, rng: sweep(problem, rng)  # noqa: E731
    assert len(pp.minimize(line, unlimited, history=False).f) == 100
    assert len(pp.minimize(line, unlimited).f) == 401
    assert len(pp.minimize(line, sweep, external_archive=True).f) == 401
