"""Say what a wait is for, once it has proved long."""

import contextlib
import sys
import threading
from collections.abc import Iterator

PATIENCE = 1.0  # seconds. With the start of Python before it, a user has then waited for two.


@contextlib.contextmanager
def announced(activity: str) -> Iterator[None]:
    """`activity` is such as "Checking the studies"."""
    # One write, so that a fork at this moment inherits no half line.
    timer = threading.Timer(PATIENCE, lambda: sys.stderr.write(f"{activity} ...\n"))
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
