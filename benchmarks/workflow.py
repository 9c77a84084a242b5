"""The real workflow on two cores: the mocDE thesis's two comparisons, from nothing to the PDF."""

import json
import statistics
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.idle import idle_ratio
from benchmarks.peers import run_pygmo
from benchmarks.projects import Cost, clear, part_of, snakemake
from benchmarks.timing import print_table

RUNS = 7 * 12 * 30


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        project = part_of("mocde", Path(scratch, "project"), ["variants", "rivals"])
        cache = str(Path(scratch, "cache"))

        def from_nothing() -> Cost:
            clear(project)
            return snakemake(project, watch=True, PARETOPRESS_CACHE=cache)

        cold, _, cold_peak = from_nothing()
        gains = [_run_stage(project, cache, 1) / _run_stage(project, cache, 2) for _ in range(3)]
        warm, _, peak = from_nothing()
        shares, peer = _shares(project), _pygmo()
        rows = [
            [f"pygmo, {RUNS:,} runs of NSGA-II on ZDT1", f"{peer:.0f}", "1", ""],
            ["To the PDF, warm cache", f"{warm:.0f}", f"{warm / peer:.2f}", f"{peak / 1e9:.2f}"],
            [
                "To the PDF, cold cache",
                f"{cold:.0f}",
                f"{cold / peer:.2f}",
                f"{cold_peak / 1e9:.2f}",
            ],
        ]
        print_table(["", "Seconds", "Against pygmo", "Peak memory (GB)"], rows)
        print(f"Shares of the jobs' time, warm: {shares}")
        print(f"From the first run to the last, one core / two: {statistics.median(gains):.2f}")
        print(f"Nothing to do / a one-rule Snakefile: {idle_ratio(project):.2f}")


def _pygmo() -> float:
    start = time.perf_counter()
    with ProcessPoolExecutor(2) as pool:
        list(pool.map(partial(run_pygmo, "nsga2", "zdt1"), range(RUNS), chunksize=30))
    return time.perf_counter() - start


def _jobs(project: Path) -> list[dict[str, Any]]:
    """Snakemake's record of each finished job."""
    files = (file for file in (project / ".snakemake/metadata").rglob("*") if file.is_file())
    records = (json.loads(file.read_text()) for file in files)
    return list({(record["rule"], record["job_hash"]): record for record in records}.values())


def _run_stage(project: Path, cache: str, cores: int) -> float:
    clear(project)
    snakemake(project, "--until", "run", "--cores", str(cores), PARETOPRESS_CACHE=cache)
    runs = [job for job in _jobs(project) if job["rule"] == "run"]
    return max(job["endtime"] for job in runs) - min(job["starttime"] for job in runs)


def _shares(project: Path) -> str:
    seconds: Counter[str] = Counter()
    for job in _jobs(project):
        seconds[job["rule"]] += job["endtime"] - job["starttime"]
    return ", ".join(f"{rule} {s / seconds.total():.0%}" for rule, s in seconds.most_common())
