"""The stored runs of one cell, with the times that they took."""

import json
from collections.abc import Mapping
from itertools import groupby
from pathlib import Path

from paretopress.algorithms.core.result import Result
from paretopress.errors import InputError
from paretopress.plan.records import Runs, Settings
from paretopress.runs.blocks import block_name, cover, stored_blocks
from paretopress.runs.runfile import DamagedRunFile, read_runs, write_runs
from paretopress.support.atomic import write_file


def save(
    folder: Path, settings: Settings, results: Mapping[int, Result], seconds: Mapping[int, float]
) -> None:
    """Write one file for each stretch of consecutive seeds."""
    for _, stretch in groupby(enumerate(results), key=lambda pair: pair[1] - pair[0]):
        seeds = [seed for _, seed in stretch]
        file = folder / block_name(range(seeds[0], seeds[-1] + 1))
        # Times differ from run to run, so they stand beside the file and not in it.
        write_file(file.with_suffix(".seconds"), json.dumps({s: seconds[s] for s in seeds}))
        write_runs(file, settings, {seed: results[seed] for seed in seeds})


def load(runs: Runs) -> dict[int, Result]:
    """All seeds of a cell. A damaged file is removed, so that the next call makes it again."""
    results: dict[int, Result] = {}
    for file in _files(runs):
        try:
            results |= read_runs(file).results
        except DamagedRunFile as error:
            file.unlink(missing_ok=True)
            raise InputError(f"{error}. It was removed; run the same command again.") from None
    return {seed: results[seed] for seed in runs.seeds}


def seconds(runs: Runs) -> list[float]:
    """The time of each run whose time is still known."""
    known: dict[str, float] = {}
    for file in _files(runs):
        try:
            known |= json.loads(file.with_suffix(".seconds").read_text())
        except (OSError, ValueError):
            continue
    return [known[str(seed)] for seed in runs.seeds if str(seed) in known]


def _files(runs: Runs) -> list[Path]:
    folder = Path(runs.folder)
    return [
        folder / block_name(b) for b in cover(runs.seeds, stored_blocks(folder), len(runs.seeds))
    ]
