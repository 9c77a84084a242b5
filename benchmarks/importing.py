"""Reading a table of a million rows, beside `pandas.read_csv`."""

import multiprocessing
import re
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import medians, print_table
from paretopress.readers.fronts.runs import read_fronts
from paretopress.readers.options import FrontOptions, Source, ValueOptions, Wanted
from paretopress.readers.reading import Reading
from paretopress.readers.tables.cache import Tables
from paretopress.readers.values.layouts import Knowledge
from paretopress.readers.values.series import read_values

ROWS = 1_000_000
Reader = Callable[[Path], int]


def main() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, (make, read) in TABLES.items():
            small, large = Path(folder, "small.csv"), Path(folder, "large.csv")
            for file, size in ((small, ROWS // 4), (large, ROWS)):
                make(size).to_csv(
                    file, index=False, lineterminator="\r\n" if "CRLF" in name else "\n"
                )
                assert read(file) == size
            tasks = {"ours": partial(read, large), "pandas": partial(pd.read_csv, large)}
            seconds = medians(tasks, rounds=31)
            peaks = [_peak(read, file) for file in (small, large)]
            ratios = (
                seconds["ours"] / seconds["pandas"],
                peaks[1] / large.stat().st_size,
                peaks[1] / peaks[0],
            )
            rows.append([name, f"{seconds['ours']:.2f}", *(f"{ratio:.1f}" for ratio in ratios)])
    head = ["Table", "Seconds", "Ours / pandas", "Memory / file", "Memory at 4 times the rows"]
    print_table(head, rows)


def _runs(size: int) -> pd.DataFrame:
    f = np.random.default_rng(0).random((size, 2))
    return pd.DataFrame({"run": np.arange(size) * 100 // size, "f1": f[:, 0], "f2": f[:, 1]})


def _labelled_runs(size: int) -> pd.DataFrame:
    x = np.random.default_rng(1).random(size)
    return _runs(size).assign(algorithm="NSGA-II", problem="ZDT1", x1=x, cv=0.0)


def _values(size: int) -> pd.DataFrame:
    names = [[f"{kind}{i}" for i in range(n)] for kind, n in (("A", 10), ("P", 50))]
    levels = [*names, ["HV", "IGD"], range(size // 1000)]
    cells = pd.MultiIndex.from_product(levels, names=["algorithm", "problem", "indicator", "run"])
    return cells.to_frame(index=False).assign(value=np.random.default_rng(2).random(size))


def _read_fronts(file: Path) -> int:
    wanted = Wanted(
        objectives=("f1", "f2"), maximize=(False, False), algorithm=("NSGA-II",), problem=("zdt1",)
    )
    runs, _ = read_fronts([Source(str(file))], wanted, FrontOptions(), Tables(), Reading())
    return sum(len(run.f) for run in runs)


def _read_values(file: Path) -> int:
    study = Knowledge({"HV": "hypervolume", "IGD": "igd"}.get, None)
    found = read_values(Source(str(file)), ValueOptions(), study, Tables(), Reading())
    return sum(len(series.values()) for series in found)


def _peak(read: Reader, file: Path) -> int:
    """In a new process, since pandas' parser allocates where `tracemalloc` does not see it."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(_growth, (read, file))


def _growth(read: Reader, file: Path) -> int:
    def most_bytes() -> int:
        return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) << 10

    before = most_bytes()
    read(file)
    return most_bytes() - before


TABLES: dict[str, tuple[Callable[[int], pd.DataFrame], Reader]] = {
    "Fronts: run, f1, f2": (_runs, _read_fronts),
    "The same, with algorithm, problem, x1 and cv, and CRLF": (_labelled_runs, _read_fronts),
    "Values: algorithm, problem, indicator, run, value": (_values, _read_values),
}
