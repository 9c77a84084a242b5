"""The stops on convergence and on time, and the knee of a front."""

import itertools

import numpy as np
import pytest

import paretopress as pp


@pytest.mark.parametrize("algorithm", ["nsga2", "moead", "mocde", "sms_emoa"])
@pytest.mark.parametrize("name", ["zdt1", "zdt3", "dtlz2"])
def test_a_run_ends_once_it_has_converged_and_not_before(name, algorithm):
    result = pp.minimize(name, algorithm, evaluations=1_000_000, stop=pp.Converged())
    assert result.evaluations < 1_000_000
    assert "no longer advanced" in repr(result)
    long = pp.minimize(name, algorithm, evaluations=100_000)
    stopped, best = (pp.indicators.igd_plus(r.f, pp.problem(name).front()) for r in (result, long))
    assert stopped < best + 0.01


def test_convergence_knows_no_units_and_serves_one_objective():
    rule, zdt1 = pp.Converged(), pp.problem("zdt1", n_var=5)
    scaled = pp.Problem(lambda x: zdt1.evaluate(x) * [1, 1024], zdt1.lower, zdt1.upper, 2)
    assert len({pp.minimize(p, "nsga2", stop=rule).evaluations for p in (zdt1, scaled)}) == 1
    bowl = pp.Problem(lambda x: 1000 + x @ x, [-1] * 3, [1] * 3, 1)
    result = pp.minimize(bowl, "nsga2", stop=pp.Converged(1e-4, patience=1000))
    assert result.evaluations < 20_000
    assert result.f[0, 0] < 1000.001


@pytest.fixture
def ticking(monkeypatch):
    """Each look at the clock finds a second gone."""
    monkeypatch.setattr("paretopress.evaluation.callback.perf_counter", itertools.count().__next__)


@pytest.mark.parametrize("keywords", [{}, {"workers": 2}, {"journal": "j"}])
def test_the_time_limit_ends_a_generation_half_way(keywords, ticking, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problem = pp.Problem(lambda x: (x[0], 1 - x[0]), [0], [1], 2)
    result = pp.minimize(problem, "nsga2", max_seconds=29.5, **keywords)
    assert 30 <= result.evaluations == len(result.history) == len(result.f) <= 33
    assert "the time was up" in repr(result)


@pytest.mark.parametrize("algorithm", ["nsga2", "paes", "nbi"])
def test_it_ends_a_compiled_run_too(algorithm, ticking):
    result = pp.minimize("zdt1", algorithm, evaluations=10**12, max_seconds=20)
    assert 0 < result.evaluations < 10_000


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pp.Converged(tolerance=0), "between 0 and 1"),
        (lambda: pp.minimize("zdt1", "nsga2", max_seconds="1"), "a number above 0"),
        (lambda: pp.minimize("zdt1", "nsga2", stop=0.01), "a function of the front, or Converged"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(pp.InputError, match=message):
        call()


def result_with(f):
    return pp.Result(np.arange(len(f), dtype=float)[:, None], np.array(f, dtype=float), len(f))


def test_the_knee_is_farthest_from_the_chord_whatever_the_units():
    f = np.array([[0, 1], [0.05, 0.45], [0.2, 0.4], [0.35, 0.35], [1, 0]])
    for units in ([1, 1], [1e6, 0.1]):
        result = result_with(f * units)
        assert (result.knee().name, result.compromise().name) == (1, 3)
    assert "farthest" in result.knee().attrs["rule"]


@pytest.mark.parametrize("name", ["zdt2", "dtlz2", "dtlz1"])
def test_a_front_that_does_not_bulge_has_no_knee(name):
    result = result_with(pp.problem(name).front(200))
    assert result.knee().name == result.compromise().name
    assert "has no knee" in result.knee().attrs["rule"]
