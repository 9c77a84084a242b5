"""Write and read the runs of one cell, with the times that they took and what made them."""

import contextlib
import json
from collections.abc import Iterable, Mapping
from itertools import groupby
from pathlib import Path
from statistics import median
from typing import NamedTuple

from paretopress.errors import InputError
from paretopress.evaluation.result import Result
from paretopress.plan import layout
from paretopress.plan.records import Block, Runs
from paretopress.runs import provenance
from paretopress.runs.header import DamagedRunFile, set_aside
from paretopress.runs.origin import Origin
from paretopress.runs.runfile import read_runs, write_runs
from paretopress.runs.shelf import stored_file
from paretopress.sources.base import Json
from paretopress.support.atomic import write_file


class Time(NamedTuple):
    seconds: float
    is_own: bool = True  # earlier releases counted compiling and importing too


class Record(NamedTuple):
    result: Result
    origin: Origin
    time: Time | None
    made: provenance.Made | None


def save(folder: Path, settings: Json, records: Mapping[int, Record]) -> None:
    """Write one file for each stretch of consecutive seeds."""
    for _, stretch in groupby(enumerate(sorted(records)), key=lambda pair: pair[1] - pair[0]):
        seeds = [seed for _, seed in stretch]
        file = Path(layout.run_file(str(folder), seeds[0], seeds[-1]))
        # Times differ from run to run, so they stand beside the file and not in it.
        times = {s: time for s in seeds if (time := records[s].time)}
        own = {s: time.seconds for s, time in times.items() if time.is_own}
        gross = {str(s): time.seconds for s, time in times.items() if not time.is_own}
        write_file(file.with_suffix(".seconds"), json.dumps({"own": own, **gross}))
        provenance.write(file, {seed: records[seed].made for seed in seeds})
        results = {seed: records[seed].result for seed in seeds}
        write_runs(file, settings, results, {seed: records[seed].origin for seed in seeds})


def load(runs: Runs) -> dict[int, Result]:
    results = {seed: result for block in runs.blocks for seed, result in _results(block).items()}
    return {seed: results[seed] for seed in runs.seeds}


def median_time(runs: Runs) -> Time | None:
    """Of the runs whose own time is known; failing those, of the runs of earlier releases."""
    times = [time for block in runs.blocks for time in _times(block).values()]
    alike = [time for time in times if time.is_own] or times
    return Time(median(time.seconds for time in alike), alike[0].is_own) if alike else None


def copies(blocks: Iterable[Block]) -> dict[int, Record]:
    records = {}
    for block in blocks:
        results, times = _results(block), _times(block)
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


def _times(block: Block) -> dict[int, Time]:
    try:
        known = json.loads(Path(block.file).with_suffix(".seconds").read_text())
    except (OSError, ValueError):
        return {}
    own = {seed: Time(seconds) for seed, seconds in known.pop("own", {}).items()}
    times = {seed: Time(seconds, is_own=False) for seed, seconds in known.items()} | own
    return {seed: times[str(seed)] for seed in block.seeds if str(seed) in times}
