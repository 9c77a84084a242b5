"""Compiled runs of 20,000 evaluations, in turns with the same runs of the last release."""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.history import version
from benchmarks.kernels import CONTENDERS
from benchmarks.timing import print_table

RELEASE, ROUNDS, PROBLEMS = "1051627", 101, ("zdt1", "dtlz2")
TIMER = """
import sys, time, paretopress as pp
for line in sys.stdin:
    name, algorithm = line.split()
    problem, start = pp.problem(name), time.perf_counter()
    pp.minimize(problem, algorithm)
    print(time.perf_counter() - start, flush=True)
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        sources = (version(commit, Path(scratch)).folder / "src" for commit in (None, RELEASE))
        now, then = map(_timer, sources)
        with now, then:
            rows = [
                [algorithm, *(_ratio(now, then, f"{name} {algorithm}") for name in PROBLEMS)]
                for algorithm in [*CONTENDERS, "paes"]
            ]
    print_table([f"Time / that of {RELEASE}", *map(str.upper, PROBLEMS)], rows)


def _timer(source: Path) -> subprocess.Popen[str]:
    # Without the second variable, that release would make its first run uncompiled.
    settings = os.environ | {"PYTHONPATH": str(source), "PARETOPRESS_COMPILE": "first"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    return subprocess.Popen([sys.executable, "-c", TIMER], env=settings, text=True, **pipes)


def _ratio(now: subprocess.Popen[str], then: subprocess.Popen[str], task: str) -> str:
    def seconds(timer: subprocess.Popen[str]) -> float:
        print(task, file=timer.stdin, flush=True)
        return float(timer.stdout.readline())

    return f"{statistics.median(seconds(now) / seconds(then) for _ in range(ROUNDS)):.2f}"
