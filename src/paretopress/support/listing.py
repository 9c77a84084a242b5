"""A job's list of the files that it made. The list is written last, and so vouches for them."""

import json
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from paretopress.support.atomic import write_file


def write_listed(listing: Path, files: Mapping[str, tuple[bytes | str, str]], usual: str) -> None:
    """Write name -> (content, note) beside `listing`. The job's names fit the pattern `usual`."""
    folder = listing.parent
    remove_stale(listing, files, (file.relative_to(folder) for file in folder.glob(usual)))
    for name, (content, _) in files.items():
        write_file(folder / name, content)
    write_file(listing, json.dumps({name: note for name, (_, note) in files.items()}, indent=1))


def remove_stale(output: Path, names: Collection[str], presumed: Iterable[Path] = ()) -> None:
    """Remove what the job of `output` wrote beside it before, and note what it will write now.

    Snakemake removes an output before its job starts, so the names are kept in a hidden file.
    Results of version 0.2 have none, and the `presumed` files are then taken for the job's.
    """
    record = output.with_name(f".{output.name}.written")
    for name in json.loads(record.read_bytes()) if record.exists() else list(presumed):
        if (stale := output.parent / name).is_file():
            stale.unlink()
    write_file(record, json.dumps(list(names)))
