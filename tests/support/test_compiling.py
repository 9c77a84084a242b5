"""A first run waits for the compiler, a damaged cache mends itself, and kernels can be debugged."""

import os
import subprocess
import sys

import numpy as np
import pytest

import paretopress as pp

pytestmark = pytest.mark.stress


def python(code, **environment):
    done = subprocess.run(
        [sys.executable, "-c", f"import paretopress as pp\n{code}"],
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return done


def test_a_first_run_says_why_it_waits_and_a_damaged_cache_is_compiled_again(tmp_path):
    code = "print(pp.minimize('zdt1', 'paes', evaluations=400).f.sum())"
    first = python(code, PARETOPRESS_CACHE=str(tmp_path))
    assert "Compiling algorithms.paes" in first.stderr
    for pattern, share in ("*.nbi", 0), ("*.nbc", 0.5):
        for file in tmp_path.rglob(pattern):
            file.write_bytes(file.read_bytes()[: int(share * file.stat().st_size)])
        assert python(code, PARETOPRESS_CACHE=str(tmp_path)).stdout == first.stdout
    again = python(code, PARETOPRESS_CACHE=str(tmp_path))
    assert (again.stdout, "Compiling" in again.stderr) == (first.stdout, False)


RUNS = """
from paretopress import algorithms
whole = {"n": pp.Integer(0, 9), "c": pp.Choice([1, 2]), "order": pp.Permutation(4)}
typed = pp.Problem(lambda d: (d["n"] + d["c"], d["order"][0] - d["n"]), n_obj=2, variables=whole)
found = {}
tests = pp.problem("zdt1", n_var=3), pp.problem("dtlz2", n_var=4), pp.problem("sphere")
for name in algorithms.NAMES:
    for problem in (*tests, typed):
        try:
            found[name, problem.name] = pp.minimize(problem, name, evaluations=100).evaluated.x[:20]
        except pp.InputError:
            pass
"""


def test_every_algorithm_runs_in_plain_python_and_begins_as_its_kernel_does(tmp_path):
    file = tmp_path / "found.npy"
    code = f"{RUNS}\nimport numpy\nnumpy.save({str(file)!r}, found)"
    python(code, NUMBA_DISABLE_JIT="1")
    exec(RUNS, compiled := {"pp": pp})
    uncompiled = np.load(file, allow_pickle=True).item()
    assert uncompiled.keys() == compiled["found"].keys()
    assert len(uncompiled) > 35
    for key, x in uncompiled.items():
        np.testing.assert_allclose(
            x, compiled["found"][key], rtol=1e-6, atol=1e-9, err_msg=str(key)
        )
