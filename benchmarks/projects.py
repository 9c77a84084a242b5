"""Scratch projects made from the shipped studies, and Snakemake run in them."""

import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import psutil
import yaml

from paretopress.cli.new import new_project


def part_of(
    study: str, folder: Path, comparisons: list[str], change: Callable[[Any], None] | None = None
) -> Path:
    """A project with these comparisons of a shipped study, and the claims that concern them."""
    new_project(folder, [study])
    file = folder / f"config/studies/{study}.yaml"
    data = yaml.safe_load(file.read_text("utf-8"))
    data["comparisons"] = {name: data["comparisons"][name] for name in comparisons}
    data["claims"] = {k: c for k, c in data["claims"].items() if c.get("comparison") in comparisons}
    data |= {"chapter": None, "footprint": None}
    if change:
        change(data)
    file.write_text(yaml.safe_dump(data, sort_keys=False), "utf-8")
    return folder


class Cost(NamedTuple):
    seconds: float
    busy: float
    """Seconds of all the machine's processors, and so of any other work as well."""
    memory: int
    """The peak of all the workflow's processes together, if it was watched."""


def clear(project: Path) -> None:
    for folder in ("results", ".snakemake"):
        shutil.rmtree(project / folder, ignore_errors=True)


def snakemake(folder: Path, *arguments: str, watch: bool = False, **environment: str) -> Cost:
    start, busy, peak = time.perf_counter(), _busy(), 0
    command = [sys.executable, "-m", "snakemake", "--cores", "2", *arguments]
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(
            command, cwd=folder, stdout=log, stderr=subprocess.STDOUT, env=os.environ | environment
        )
        while watch and process.poll() is None:
            with contextlib.suppress(psutil.Error):
                family = [top := psutil.Process(process.pid), *top.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.2)
        if process.wait():
            log.seek(0)
            raise RuntimeError(log.read())
    return Cost(time.perf_counter() - start, _busy() - busy, peak)


def _busy() -> float:
    times = psutil.cpu_times()
    return float(times.user + times.system)
