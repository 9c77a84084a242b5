"""The real workflow on two cores: the mocDE thesis's two comparisons, from nothing to the PDF."""

import json
import shutil
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from benchmarks.kernels import run_pygmo
from benchmarks.projects import part_of, snakemake
from benchmarks.timing import medians, print_table
from paretopress.shipped import ROOT

RUNS = 7 * 12 * 30


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        project = part_of("mocde", Path(scratch, "project"), ["variants", "rivals"])
        cache = str(Path(scratch, "cache"))

        def from_nothing(*arguments: str) -> tuple[float, int]:
            for folder in ("results", ".snakemake"):
                shutil.rmtree(project / folder, ignore_errors=True)
            return snakemake(project, *arguments, watch=True, PARETOPRESS_CACHE=cache)

        cold, cold_peak = from_nothing()
        one, two = (from_nothing("--until", "run", "--cores", cores)[0] for cores in "12")
        warm, peak = from_nothing()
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
        print(f"Up to the last run, start-up included: one core / two = {one / two:.2f}")
        print(f"Nothing to do / a one-rule Snakefile: {_idle(project, Path(scratch)):.2f}")
        if (ROOT / "results/manuscript.pdf").exists():
            print(f"The same for all four studies: {_idle(ROOT, Path(scratch)):.2f}")


def _pygmo() -> float:
    start = time.perf_counter()
    with ProcessPoolExecutor(2) as pool:
        list(pool.map(partial(run_pygmo, "nsga2", "zdt1"), range(RUNS), chunksize=30))
    return time.perf_counter() - start


def _shares(project: Path) -> str:
    records = (
        json.loads(f.read_text())
        for f in (project / ".snakemake/metadata").rglob("*")
        if f.is_file()
    )
    jobs = {(record["rule"], record["job_hash"]): record for record in records}
    seconds: Counter[str] = Counter()
    for (rule, _), record in jobs.items():
        seconds[rule] += record["endtime"] - record["starttime"]
    return ", ".join(f"{rule} {s / seconds.total():.0%}" for rule, s in seconds.most_common())


def _idle(project: Path, scratch: Path) -> float:
    trivial = scratch / "trivial"
    trivial.mkdir(exist_ok=True)
    (trivial / "Snakefile").write_text('rule one:\n    output:\n        touch("done")\n')
    tasks = {"ours": partial(snakemake, project), "trivial": partial(snakemake, trivial)}
    medians(tasks, 1)
    seconds = medians(tasks, 7)
    return seconds["ours"] / seconds["trivial"]
