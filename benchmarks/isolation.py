"""What it costs to give each run of a user's code a process of its own, and to watch it."""

import shutil
import tempfile
from contextlib import chdir
from functools import partial
from pathlib import Path

import paretopress as pp
from benchmarks.timing import medians, print_table
from paretopress.pipeline.direct import complete_runs
from paretopress.usercode import loading

SEEDS = 100
CODE = """
import math, numba

def plain(x):
    g = 1 + 9 * x[1:].mean()
    return x[0], g * (1 - math.sqrt(x[0] / g))

jitted = numba.njit(plain)
"""
STUDY = """
{{seeds: {seeds}, seeds_per_job: {seeds}, algorithms: [nsga2],
 problems: [{{name: p, function: own.py:{name}, lower: {lower}, upper: {upper}, n_obj: 2}}]}}
"""
LOWER, UPPER = [0] * 30, [1] * 30


def main() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        Path("config").mkdir()
        Path("config/config.yaml").write_text("studies: [study.yaml]")
        Path("own.py").write_text(CODE)
        for name in ("plain", "jitted"):
            study = STUDY.format(seeds=SEEDS, name=name, lower=LOWER, upper=UPPER)
            Path("study.yaml").write_text(study)
            seconds = medians({"apart": _stored, "together": partial(_in_a_loop, name)}, 3)
            times = (f"{seconds[way] / SEEDS * 1000:.0f}" for way in ("together", "apart"))
            rows.append([name, *times, f"{seconds['apart'] / seconds['together']:.2f}"])
    print_table(["Function", "In a loop (ms)", "In a study (ms)", "Ratio"], rows)


def _stored() -> None:
    shutil.rmtree("results", ignore_errors=True)
    complete_runs()


@loading.session()
def _in_a_loop(name: str) -> None:
    problem = pp.Problem(loading.load(f"own.py:{name}"), LOWER, UPPER, 2)
    for seed in range(SEEDS):
        pp.minimize(problem, "nsga2", seed=seed)
