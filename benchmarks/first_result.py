"""A new process, from its start to its first result, beside pymoo's."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from benchmarks.timing import print_table

ROUNDS = 5
OURS = "import paretopress as pp; pp.minimize('zdt1', {!r}, evaluations=20_000)"
PYMOO = """
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize
from pymoo.problems import get_problem
minimize(get_problem("zdt1"), NSGA2(100), ("n_eval", 20_000), seed=1)
"""


def main() -> None:
    rows = []
    for algorithm in ("nsga2", "mocde", "moead"):
        rounds = [_round(OURS.format(algorithm)) for _ in range(ROUNDS)]
        pymoo, cold, warm = map(statistics.median, zip(*rounds, strict=True))
        rows.append([algorithm, *(f"{n:.2f}" for n in (pymoo, cold, cold / pymoo, warm / pymoo))])
    head = ["Algorithm", "pymoo (s)", "Empty cache (s)", "Empty cache / pymoo", "Warm / pymoo"]
    print_table(head, rows)


def _round(script: str) -> tuple[float, float, float]:
    with tempfile.TemporaryDirectory() as cache:
        pymoo, cold = _seconds(PYMOO, cache), _seconds(script, cache)
        return pymoo, cold, _seconds(script, cache)


def _seconds(script: str, cache: str) -> float:
    start, settings = time.perf_counter(), os.environ | {"PARETOPRESS_CACHE": cache}
    subprocess.run([sys.executable, "-c", script], env=settings, check=True, capture_output=True)
    return time.perf_counter() - start
