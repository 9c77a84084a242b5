"""One live workflow in a folder. The system drops this lock however the process ends, so unlike
Snakemake's own it never needs `--unlock`."""

import fcntl
from typing import BinaryIO

from paretopress.plan import layout

ANOTHER_IS_LIVE = "another workflow is running in this folder; wait, or end it"
_FILE = layout.STATE / "lock"


def take_lock() -> BinaryIO | None:
    """The lock is held while this file stays open. None if another workflow has it."""
    _FILE.parent.mkdir(parents=True, exist_ok=True)
    file = _FILE.open("ab")
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        file.close()
        return None
    except OSError as error:
        print(f"This file system has no locks ({error.strerror}): start no second workflow here.")
    return file
