"""Say what a wait is for, once it has proved long."""

import contextlib
import sys
import threading
from collections.abc import Iterator

PATIENCE = 1.0  # seconds. With the start of Python before it, a user has then waited for two.


def announce_after(seconds: float, activity: str) -> threading.Timer:
    """`activity` is such as "Checking the studies"."""
    # One write, so that a fork at this moment inherits no half line.
    timer = threading.Timer(seconds, lambda: sys.stderr.write(f"{activity} ...\n"))
    timer.daemon = True
    timer.start()
    return timer


@contextlib.contextmanager
def announced(activity: str, patience: float = PATIENCE) -> Iterator[None]:
    timer = announce_after(patience, activity)
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
