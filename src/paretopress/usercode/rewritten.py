"""Files that runs both read and change, such as settings with a count of calls in them.

Their content tells nothing, so a run depends on the file's *edition*, which changes only when the
file is found otherwise than the last run left it.
"""

import json
from contextlib import suppress
from pathlib import Path

from paretopress.support.atomic import write_file
from paretopress.support.digests import content_digest, digest

_RECORDS = Path("results/runs/.rewritten")
_FIRST = "first"


def edition(name: str) -> str:
    if (record := _read(name)) is None:
        return _FIRST
    return record["edition"] if (now := content_digest(name)) == record["left"] else now


def left_by_run(name: str) -> str:
    """Note what a run has left, and return the edition that it had."""
    record = (_read(name) or {"name": name, "edition": _FIRST}) | {"left": content_digest(name)}
    write_file(_RECORDS / f"{digest(name)}.json", json.dumps(record))
    return record["edition"]


def take_up_edits() -> None:
    """Before any run. Later, the user's edit could not be told from a run's."""
    for file in _RECORDS.glob("*.json"):
        record = json.loads(file.read_bytes())
        if (now := content_digest(record["name"])) != record["left"]:
            write_file(file, json.dumps(record | {"edition": now, "left": now}))


def _read(name: str) -> dict[str, str] | None:
    with suppress(FileNotFoundError):
        return dict(json.loads((_RECORDS / f"{digest(name)}.json").read_bytes()))
    return None
