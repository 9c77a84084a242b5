"""A new process with an empty cache."""

import os
import subprocess
import sys

import pytest

import paretopress as pp
from paretopress.support import head_start

pytestmark = [
    pytest.mark.stress,
    pytest.mark.skipif(not head_start.IS_TESTED_HERE, reason="no head start here"),
]
SCRIPT = """
import sys, paretopress as pp
from paretopress.algorithms.nsga2 import _evolve
for evaluations in sys.argv[1:]:
    result = pp.minimize("zdt1", "nsga2", evaluations=int(evaluations))
    way = "loaded" if _evolve.stats.cache_hits else "compiled" if _evolve.signatures else "source"
    print(result.f.tobytes().hex(), way)
"""


def runs(cache, *budgets, **settings):
    environment = os.environ | {"PARETOPRESS_CACHE": str(cache), "PARETOPRESS_COMPILE": ""}
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT, *map(str, budgets)],
        env=environment | settings,
        capture_output=True,
        text=True,
        check=True,
    )
    fronts, ways = zip(*map(str.split, done.stdout.splitlines()), strict=True)
    for front, budget in zip(fronts, budgets, strict=True):
        assert front == pp.minimize("zdt1", "nsga2", evaluations=budget).f.tobytes().hex()
    return ways, done.stderr


def test_the_first_run_goes_ahead_and_the_later_ones_load_what_was_compiled_meanwhile(tmp_path):
    ways, said = runs(tmp_path / "a cache", 10_000, 10_000)
    assert ways == ("source", "loaded")
    assert "while algorithms.nsga2 compiles in the background" in said
    assert runs(tmp_path / "a cache", 10_000) == (("loaded",), "")


def test_a_long_run_waits_for_the_compiler_and_says_so(tmp_path):
    ways, said = runs(tmp_path, 100_000)
    assert ways == ("compiled",)
    assert said.count("Compiling algorithms.nsga2") == 1


def test_a_head_start_can_be_declined(tmp_path):
    assert runs(tmp_path, 200, PARETOPRESS_COMPILE="first")[0] == ("compiled",)
