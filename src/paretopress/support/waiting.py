"""Say what a wait is for, once it has proved long."""

import contextlib
import sys
import threading
from collections.abc import Iterator

PATIENCE = 1.0  # seconds. With the start of Python before it, a user has then waited for two.
_is_silent = False


def stay_silent() -> None:
    """For a process whose parent says what it is at."""
    global _is_silent
    _is_silent = True


def announce_after(seconds: float, activity: str) -> threading.Timer:
    """`activity` is such as "Checking the studies"."""
    line = "" if _is_silent else f"{activity} ...\n"
    # One write, so that a fork at this moment inherits no half line.
    timer = threading.Timer(seconds, lambda: sys.stderr.write(line))
    timer.daemon = True
    timer.start()
    return timer


@contextlib.contextmanager
def announced(activity: str, patience: float | None = None) -> Iterator[None]:
    timer = announce_after(PATIENCE if patience is None else patience, activity)
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
