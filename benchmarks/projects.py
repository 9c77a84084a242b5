"""Scratch projects made from the shipped studies, and Snakemake run in them."""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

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


def snakemake(
    folder: Path, *arguments: str, watch: bool = False, **environment: str
) -> tuple[float, int]:
    """Wall seconds; and, if `watch`, the peak of the memory of all its processes together."""
    start, peak = time.perf_counter(), 0
    command = [sys.executable, "-m", "snakemake", "--cores", "2", *arguments]
    with tempfile.TemporaryFile("w+") as log:
        process = psutil.Popen(
            command, cwd=folder, stdout=log, stderr=subprocess.STDOUT, env=os.environ | environment
        )
        while watch and process.poll() is None:
            with contextlib.suppress(psutil.Error):
                peak = max(
                    peak,
                    sum(p.memory_info().rss for p in [process, *process.children(recursive=True)]),
                )
            time.sleep(0.2)
        if process.wait():
            log.seek(0)
            raise RuntimeError(log.read())
    return time.perf_counter() - start, peak
