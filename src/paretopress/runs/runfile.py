"""Run files: NumPy archives of a block of seeds, with no pickle. See `docs/results.md`."""

import io
import json
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from paretopress.algorithms.core.result import Result
from paretopress.errors import InputError
from paretopress.plan.records import Settings
from paretopress.support.arrays import Floats, Ints
from paretopress.support.atomic import write_file

FORMAT = 1


class DamagedRunFile(InputError):
    """The file is cut short or fails its checksum."""


@dataclass(frozen=True)
class StoredRuns:
    settings: Settings
    results: dict[int, Result]
    """By seed."""


def write_runs(path: Path, settings: Settings, results: Mapping[int, Result]) -> None:
    runs = list(results.values())
    counts = sorted(runs[0].snapshots)
    snapshots = [run.snapshots[count] for run in runs for count in counts]
    arrays = {
        "format": np.array(FORMAT),
        "settings": np.array(json.dumps(settings, sort_keys=True)),
        "seeds": np.array(list(results)),
        "evaluations": np.array([run.evaluations for run in runs]),
        "failed": np.array([run.failed for run in runs]),
        "notes": np.array(json.dumps([run.notes for run in runs], sort_keys=True)),
        "points": np.array([len(run.f) for run in runs]),
        "x": np.concatenate([run.x for run in runs]),
        "f": np.concatenate([run.f for run in runs]),
        "snapshot_counts": np.array(counts, dtype=np.int64),
        "snapshot_points": np.array([len(front) for front in snapshots], dtype=np.int64),
        "snapshot_f": np.concatenate([runs[0].f[:0], *snapshots]),
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, array in arrays.items():
            # A bare ZipInfo has a fixed date, unlike np.savez's, so equal runs give equal bytes.
            with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w", force_zip64=True) as member:
                np.lib.format.write_array(member, array, allow_pickle=False)
    write_file(path, content.getvalue())


def read_runs(path: str | PathLike[str]) -> StoredRuns:
    """The settings and results in a run file."""
    with Path(path).open("rb") as file:
        try:
            with np.load(file, allow_pickle=False) as archive:
                arrays = dict(archive)
            version = int(arrays["format"])
            if version <= FORMAT:
                return _unpack(arrays)
        except Exception as error:  # zipfile, zlib and NumPy each have several ways to say so
            raise DamagedRunFile(f"{path}: the run file is damaged ({error})") from None
    raise InputError(f"{path}: format {version} needs a newer paretopress; this one reads {FORMAT}")


def _unpack(arrays: Mapping[str, Any]) -> StoredRuns:
    x, f = (_split(arrays[name], arrays["points"]) for name in ("x", "f"))
    snapshots = iter(_split(arrays["snapshot_f"], arrays["snapshot_points"]))
    notes = json.loads(str(arrays["notes"]))
    results = {
        int(seed): Result(
            x[i],
            f[i],
            int(arrays["evaluations"][i]),
            int(arrays["failed"][i]),
            {int(count): next(snapshots) for count in arrays["snapshot_counts"]},
            notes[i],
        )
        for i, seed in enumerate(arrays["seeds"])
    }
    return StoredRuns(json.loads(str(arrays["settings"])), results)


def _split(rows: Floats, sizes: Ints) -> list[Floats]:
    return np.split(rows, np.cumsum(sizes)[:-1])
