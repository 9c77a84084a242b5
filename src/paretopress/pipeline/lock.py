"""One live workflow in a folder. The system drops this lock however the process ends, so unlike
Snakemake's own it never needs `--unlock`."""

import fcntl
import os
from pathlib import Path

from paretopress.errors import UserError

_FILE = Path(".snakemake/paretopress/lock")


def hold_lock() -> None:
    _FILE.parent.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(_FILE, os.O_RDWR | os.O_CREAT)  # stays open for the life of the process
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise UserError(
            f"another workflow is running in {Path.cwd()}; wait for it, or end it"
        ) from None
    except OSError as error:
        print(f"This file system has no locks ({error.strerror}): start no second workflow here.")
