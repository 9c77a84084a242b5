import moocore
import numpy as np
import pytest

import paretopress as pp
from paretopress.algorithms import mocde


def run(problem, evaluations=3000, seed=1001, **options):
    return pp.minimize(problem, "mocde", evaluations=evaluations, seed=seed, **options)


def recorded(function, lower, upper, n_obj=2, n_constr=0):
    calls = []

    def evaluate(x):
        calls.append(x)
        return function(x)

    return pp.Problem(evaluate, lower, upper, n_obj, n_constr), calls


@pytest.mark.parametrize(
    ("variant", "problem", "points", "sum_of_x"),
    [
        ("pe", "zdt1", 31, 15.106701924093986),
        ("pe", "dtlz2", 50, 294.6129715639573),
        ("ne50", "zdt1", 25, 12.960972964077419),
        ("ne50", "dtlz2", 37, 214.00892356721124),
        ("ne20", "zdt1", 21, 13.148084814652918),
        ("ne20", "dtlz2", 36, 213.81334386862795),
        ("ne10", "zdt1", 17, 13.812356336170758),
        ("ne10", "dtlz2", 23, 136.27126121771926),
    ],
)
def test_the_thesis_variants_give_what_they_gave_before_plus(variant, problem, points, sum_of_x):
    x = run(problem, variant=variant).x
    assert (len(x), x.sum()) == (points, pytest.approx(sum_of_x, rel=1e-12))


def test_plus_is_the_default_and_its_options_are_all_that_sets_it_apart():
    assert run("zdt1").x.tobytes() == run("zdt1", variant="plus").x.tobytes()
    off = {key: getattr(mocde.Options(), key) for key in mocde.VARIANTS["plus"]}
    assert run("zdt1", **off).x.tobytes() == run("zdt1", variant="pe").x.tobytes()


@pytest.mark.parametrize("key", mocde.VARIANTS["plus"])
def test_each_change_can_be_switched_off_or_on_alone(key):
    on, off = mocde.VARIANTS["plus"][key], getattr(mocde.Options(), key)
    problem = "re36" if key == "plateaus" else "dtlz4"  # RE36 rounds its variables
    for variant, value in (("plus", off), ("pe", on)):
        changed = run(problem, variant=variant, **{key: value})
        assert changed.x.tobytes() != run(problem, variant=variant).x.tobytes()


@pytest.mark.parametrize("name", ["zdt1", "zdt4", "dtlz1", "dtlz7", "wfg3", "uf1", "cf9"])
def test_plus_beats_pe_and_nsga2(name):
    problem = pp.problem(name)
    front = problem.front(500)

    def median(algorithm, variant):
        runs = [pp.minimize(problem, algorithm, variant=variant, seed=1001 + i) for i in range(5)]
        return np.median([pp.indicators.igd_plus(result.f, front) for result in runs])

    assert median("mocde", "plus") < 0.85 * min(median("mocde", "pe"), median("nsga2", "standard"))


@pytest.mark.parametrize("factor", [2.0**-40, 2.0**40])
def test_the_scale_of_an_objective_changes_nothing(factor):
    np.testing.assert_array_equal(run(pp.problem("scaled_dtlz2", factor=factor)).x, run("dtlz2").x)


@pytest.mark.parametrize("n_obj", [2, 3])
def test_the_archive_agrees_with_its_slow_definition(n_obj):
    optimiser = pp.AskTell([0], [1], n_obj, population=15, eta=1, redraw=0)
    rng, kept, scale = np.random.default_rng(1), np.empty((0, n_obj)), np.ones(n_obj)
    for step in range(400):
        f = rng.dirichlet(np.ones(n_obj)) * rng.uniform(1, 1.1) * 10.0 ** np.arange(n_obj)
        # A failure outlives η and becomes the elite, so that the archive is offered every point.
        for values in ([np.nan] * n_obj, [np.nan] * n_obj, f):
            optimiser.ask()
            optimiser.tell(values)
        kept = moocore.filter_dominated(np.vstack([kept, f]))
        if len(kept) > 15:
            excess = (kept - kept[:, None]) * scale
            losses = np.sort((excess**2 * np.where(excess > 0, 1, 0.1)).sum(axis=2))
            kept = np.delete(kept, losses[:, 1:4].prod(axis=1).argmin(), axis=0)
        if step:
            span = np.ptp(kept, axis=0)
            drifted = (span > 0) & (abs(span * scale - 1) > 0.1)
            scale[drifted] = 1 / span[drifted]
        np.testing.assert_array_equal(optimiser.result().f, np.unique(kept, axis=0))
    assert len(kept) > 10


def test_constraints_failures_and_the_budget():
    def values(x):
        return [x[0], np.nan if x[0] > 0.8 else 1 - x[0] + x[1:].sum(), 0.5 - x[1]]

    problem, calls = recorded(values, [0, 0, 0, 0.25], [1, 1, 1, 0.25], n_constr=1)
    result, x = run(problem, population=20, external_archive=False), np.array(calls)
    assert result.evaluations == len(x) == 3000
    assert result.failed == (x[:, 0] > 0.8).sum() > 0
    assert ((problem.lower <= x) & (x <= problem.upper)).all()
    assert len(result.f) == 20
    assert (result.x[:, 1] >= 0.5).all()
    np.testing.assert_array_equal(result.f, [values(row)[:2] for row in result.x])
    np.testing.assert_allclose(result.f.sum(axis=1), 1.75, atol=0.03)


@pytest.mark.parametrize("values", [[np.nan, 0, 0], [0, 0, 1]])
def test_a_run_without_a_feasible_point_ends_empty(values):
    result = run(recorded(lambda x: values, [0, 1], [0, 1], n_constr=1)[0], 200, snapshots=[100])
    assert (result.evaluations, len(result.f), len(result.snapshots[100])) == (200, 0, 0)


def test_a_snapshot_is_the_result_of_a_shorter_run():
    result = run("zdt3", snapshots=[1, 1500])
    assert result.f.tobytes() == run("zdt3").f.tobytes()
    for count, front in result.snapshots.items():
        np.testing.assert_array_equal(front, run("zdt3", count).f)


def test_one_objective_and_many():
    assert run("sphere", 20_000).f[0, 0] < 1e-4
    f = run(pp.problem("dtlz2", n_obj=8), 20_000).f
    assert len(f) == 100
    assert np.median(np.linalg.norm(f, axis=1)) < 1.15


@pytest.mark.parametrize(
    ("options", "message"),
    [({"weights": "lattice"}, "chebyshev"), ({"fine_moves": 0.9}, "above 1")],
)
def test_options_at_odds_are_refused(options, message):
    with pytest.raises(pp.InputError, match=message):
        run("zdt1", **options)
