"""A job's list of the files that it made. The list is written last, and so vouches for them."""

import json
from collections.abc import Mapping
from pathlib import Path

from paretopress.support.atomic import write_file


def write_listed(listing: Path, files: Mapping[str, tuple[bytes | str, str]], owned: str) -> None:
    """Write name -> (content, note) beside `listing`, and remove others matching `owned`."""
    for stale in listing.parent.glob(owned):
        if stale.is_file() and stale.relative_to(listing.parent).as_posix() not in files:
            stale.unlink()
    for name, (content, _) in files.items():
        write_file(listing.parent / name, content)
    write_file(listing, json.dumps({name: note for name, (_, note) in files.items()}, indent=1))
