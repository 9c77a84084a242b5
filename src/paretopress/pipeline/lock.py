"""One live workflow in a folder. The system drops this lock however the process ends, so unlike
Snakemake's own it never needs `--unlock`."""

import fcntl
import os

from paretopress.plan import layout

ANOTHER_IS_LIVE = "another workflow is running in this folder; wait, or end it"
_FILE = layout.STATE / "lock"


def take_lock() -> bool:
    """Hold the lock until the process ends, unless another workflow has it."""
    _FILE.parent.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(_FILE, os.O_RDWR | os.O_CREAT)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    except OSError as error:
        print(f"This file system has no locks ({error.strerror}): start no second workflow here.")
    return True
