"""A kernel's source, run in Python, must give the compiled kernel's bytes."""

import math
import os
import subprocess
import sys
import warnings

import numba
import numpy as np
import pytest

import paretopress as pp
from paretopress import algorithms
from paretopress.algorithms.core import budget
from paretopress.algorithms.parts.dice import LocatedGenerator, dice, generator, uniform
from paretopress.algorithms.running import run
from paretopress.support.uncompiled import lanes, register, run_uncompiled

EARLY = [
    (name, variant)
    for name in algorithms.NAMES
    if algorithms.algorithm(name).Options.STARTS_UNCOMPILED
    for variant in algorithms.algorithm(name).VARIANTS
]


def holes_and_ties(x):
    return [math.nan, 1] if x[1] > 0.8 else [round(x[0], 1), round(1 - x[0] + x[1:].sum(), 1)]


def mixed(d):
    return [d["a"] + len(d["c"]) + d["n"], (1 - d["a"]) ** 2 - len(d["c"]), 2 - d["n"]]


PROBLEMS = [
    pp.problem("zdt1", n_var=60),
    pp.problem("dtlz1"),
    pp.problem("dtlz2", n_obj=5),
    pp.problem("mw2"),
    pp.problem("sphere"),
    pp.Problem(holes_and_ties, [0, 0, 0.5], [1, 1, 0.5], 2),
    pp.Problem(lambda x: [1e300 * x[0], -1e-300 * x[0] * x[1]], [-1, 0], [1, 1e-9], 2),
    pp.Problem(lambda x: [x[0], x[1], x.sum() - 1], [0, 0, 0], [1, 1, 1], 2, n_eq=1),
    pp.Problem(
        mixed,
        variables={"a": pp.Real(0, 1), "n": pp.Integer(0, 9), "c": pp.Choice(["x", "yy", "zzz"])},
        n_obj=2,
        n_constr=1,
    ),
]


@pytest.fixture
def uncompiled(monkeypatch):
    def minimize(*arguments, **options):
        calls = []
        with monkeypatch.context() as patch:
            patch.setattr(run, "_most_uncompiled", lambda *_: math.inf)
            patch.setattr(budget, "takes_head_start", lambda *_: not calls.append(1))
            result = pp.minimize(*arguments, **options)
        assert calls
        return result

    return minimize


def content(result):
    arrays = [result.x, result.f, *result.snapshots.values()]
    return [array.tobytes() for array in arrays], result.evaluations, result.failed, result.notes


@pytest.mark.parametrize(("name", "variant"), EARLY)
def test_each_variant_that_may_start_uncompiled_gives_the_same_bytes(name, variant, uncompiled):
    for seed, problem in enumerate(PROBLEMS):
        options = {"variant": variant, "population": 14, "seed": seed, "snapshots": [100]}
        expected = pp.minimize(problem, name, evaluations=401, **options)
        assert content(uncompiled(problem, name, evaluations=401, **options)) == content(expected)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("nsga2", {"population": 150}),
        ("nsga2", {"operators": "seshadri", "eta_crossover": 2.5, "eta_mutation": 0.5}),
        ("nsga2", {"eta_crossover": 1, "eta_mutation": 1, "external_archive": True}),
        ("nsga2", {"eta_crossover": 0.5, "start": [[0.5] * 5]}),
        ("mocde", {"population": 20, "evaluations": 4000}),
        ("mocde", {"strategy": "rand/2", "F": 0.7, "CR": 0.9, "decades": 3}),
        ("moead", {"constraints": "epsilon", "allocation": "utility", "population": 12}),
        ("moead", {"constraints": "penalty", "start": [[0.5] * 5]}),
    ],
)
def test_so_do_other_options(name, options, uncompiled):
    problem, options = pp.problem("cf6", n_var=5), {"evaluations": 900} | options
    assert content(uncompiled(problem, name, **options)) == content(
        pp.minimize(problem, name, **options)
    )


def test_the_users_function_warns_and_fails_as_it_does_under_the_compiled_kernel(uncompiled):
    problem = pp.Problem(lambda x: [x[0], 1 / (x[0] - x[0])], [0], [1], 2)
    with pytest.warns(RuntimeWarning, match="divide by zero"):
        assert uncompiled(problem, "mocde", evaluations=5).failed == 5
    with warnings.catch_warnings(action="error"), pytest.raises(pp.EvaluationError, match="x = "):
        uncompiled(problem, "nsga2", evaluations=5)


def arithmetic(x, whole, out):
    least, count = math.inf, 0
    for i in range(x.size):
        value = float(x[i])
        out[0, i], out[1, i], out[2, i] = value**2, value**whole, 10**value
        out[3, i], out[4, i], out[5, i] = 1 / value, math.sqrt(value), math.exp(value)
        out[6, i] = min(value, 0.5) + max(0.5, value)
    for j in lanes(x.size):
        out[7, j] = max(x[j], 0.0) if x[j] < 1 else x[j] ** 2
        least = min(least, x[j])
        count += x[j] > 0
    return least, count


@pytest.mark.parametrize("size", [0, 20_000])
def test_python_takes_numbas_meaning_of_each_operation(size):
    compiled = register(numba.njit(arithmetic, error_model="numpy"), arithmetic)
    x = np.append(np.random.default_rng(0).normal(size=size), [0, -0.0, 800, np.nan, np.inf])
    ours, theirs = np.empty((2, 8, x.size))
    assert run_uncompiled(compiled, x, 7, ours) == compiled(x, 7, theirs)
    np.testing.assert_array_equal(ours, theirs)


def draws(rng, count):
    out = np.empty((count, 3))
    for i in range(count):
        source = generator(rng)
        out[i] = uniform(rng), source.standard_normal(), source.standard_exponential()
    return out


def test_compiled_draws_are_numpys_and_leave_its_generator_where_it_would_be():
    ours, theirs = np.random.default_rng(5), np.random.default_rng(5)
    assert isinstance(dice(ours), LocatedGenerator), "PCG64's state is no longer found"
    assert numba.njit(draws)(dice(ours), 100_000).tobytes() == draws(theirs, 100_000).tobytes()
    assert ours.bit_generator.state == theirs.bit_generator.state


def test_another_generator_is_left_to_numpy():
    rng = np.random.Generator(np.random.PCG64DXSM(1))
    assert dice(rng) is rng


STEPPING = """
import sys, paretopress as pp
seen = set()
sys.setprofile(lambda frame, *_: seen.add((frame.f_code.co_name, frame.f_code.co_filename)))
pp.minimize("zdt1", "nsga2", evaluations=20, population=10)
sys.setprofile(None)
assert any(name == "tournament" and file.endswith("breeding.py") for name, file in seen)
"""
EVERY_KIND = """
import paretopress as pp
for name in "nsga3 spea2 sms_emoa rvea paes nsga2_pt mocde".split():
    print(pp.minimize("zdt3", name, evaluations=150, population=10).f.tobytes().hex())
for name in "pareto_tracer", "nbi":
    print(pp.minimize("binh", name, evaluations=150).f.tobytes().hex())
"""


def test_without_the_compiler_a_debugger_sees_the_steps_and_results_stay(capsys):
    output = subprocess.check_output(
        [sys.executable, "-c", STEPPING + EVERY_KIND],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        text=True,
    )
    exec(EVERY_KIND, {})
    assert output == capsys.readouterr().out
