"""Write and read the runs of one cell, with the times that they took and what made them."""

import contextlib
import json
from collections.abc import Iterable, Mapping
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from paretopress.algorithms.core.result import Result
from paretopress.errors import InputError
from paretopress.plan import layout
from paretopress.plan.records import Block, Runs
from paretopress.runs import provenance
from paretopress.runs.header import DamagedRunFile, set_aside
from paretopress.runs.origin import Origin
from paretopress.runs.runfile import read_runs, write_runs
from paretopress.runs.shelf import stored_file
from paretopress.sources.base import Json
from paretopress.support.atomic import write_file


class Record(NamedTuple):
    result: Result
    origin: Origin
    seconds: float | None
    made: provenance.Made | None


def save(folder: Path, settings: Json, records: Mapping[int, Record]) -> None:
    """Write one file for each stretch of consecutive seeds."""
    for _, stretch in groupby(enumerate(sorted(records)), key=lambda pair: pair[1] - pair[0]):
        seeds = [seed for _, seed in stretch]
        file = Path(layout.run_file(str(folder), seeds[0], seeds[-1]))
        # Times differ from run to run, so they stand beside the file and not in it.
        times = {s: records[s].seconds for s in seeds if records[s].seconds is not None}
        write_file(file.with_suffix(".seconds"), json.dumps(times))
        provenance.write(file, {seed: records[seed].made for seed in seeds})
        results = {seed: records[seed].result for seed in seeds}
        write_runs(file, settings, results, {seed: records[seed].origin for seed in seeds})


def load(runs: Runs) -> dict[int, Result]:
    results = {seed: result for block in runs.blocks for seed, result in _results(block).items()}
    return {seed: results[seed] for seed in runs.seeds}


def seconds(runs: Runs) -> list[float]:
    """The time of each run whose time is still known."""
    return [time for block in runs.blocks for time in _seconds(block).values()]


def copies(blocks: Iterable[Block]) -> dict[int, Record]:
    records = {}
    for block in blocks:
        results, times = _results(block), _seconds(block)
        made = provenance.read(Path(block.file))
        for origin, same in stored_file(Path(block.file)).origins or []:
            for seed in (seed for seed in same if seed in results):
                records[seed] = Record(results[seed], origin, times.get(seed), made.get(seed))
    return records


def _results(block: Block) -> dict[int, Result]:
    try:
        results = read_runs(block.file).results
    except DamagedRunFile as error:
        with contextlib.suppress(FileNotFoundError):  # another job has found it too
            set_aside(Path(block.file))
        raise InputError(f"{error}. It was set aside; run the same command again.") from None
    return {seed: results[seed] for seed in block.seeds}


def _seconds(block: Block) -> dict[int, float]:
    try:
        known = json.loads(Path(block.file).with_suffix(".seconds").read_text())
    except (OSError, ValueError):
        return {}
    return {seed: known[str(seed)] for seed in block.seeds if str(seed) in known}
