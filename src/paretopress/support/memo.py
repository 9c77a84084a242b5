"""What is known of files, for as long as they stay untouched."""

import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

Value = TypeVar("Value")
Signature = tuple[int, int, int, int]
Entries = dict[tuple[str, str], tuple[Signature, Any]]

# Some file systems keep whole seconds, and so hide a second edit within one.
_SETTLING_NS = 2 * 10**9

inherited: Entries = {}
"""From an earlier call of the workflow. What is still asked for moves to `known`."""
known: Entries = {}


def signature(path: str | Path) -> Signature | None:
    """Differs after any write to the file; None if there is none."""
    try:
        status = os.stat(path)  # noqa: PTH116  (this is on the path of a call with nothing to do)
    except (OSError, ValueError):
        return None
    return status.st_ctime_ns, status.st_mtime_ns, status.st_size, status.st_ino


def is_settled(found: Signature, at_ns: int) -> bool:
    """Whether any write after this time would show in the signature."""
    return at_ns - found[0] > _SETTLING_NS


def remembered(read: Callable[[Path], Value], path: Path) -> Value:
    key, now = (read.__name__, str(path)), signature(path)
    entry = known.get(key) or inherited.get(key)
    if entry and entry[0] == now:
        known[key] = entry
        return entry[1]
    value = read(path)
    if now and is_settled(now, time.time_ns()):
        known[key] = now, value
    return value
