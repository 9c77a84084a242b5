"""Refuse at once what could never be held, and not after the system has run out of memory."""

import contextlib
from pathlib import Path

from paretopress.errors import InputError

NUMBER = 8  # bytes
_SURELY_FITS = 2**28
_CONTAINER = Path("/sys/fs/cgroup/memory.max")


def check_fits(size: float, what: str, advice: str, doubt: float = 1) -> None:
    """`size` is in bytes. Where it may be too high, `doubt` says by what factor."""
    if size > _SURELY_FITS and size > doubt * (memory := _memory()):
        raise InputError(
            f"{what} would take {size / 1e9:,.0f} GB of memory at once, and this machine has "
            f"{memory / 1e9:,.0f} GB; {advice}"
        )


def _memory() -> int:
    import psutil

    memory: int = psutil.virtual_memory().total
    with contextlib.suppress(OSError, ValueError):  # there is no such file, or it says "max"
        memory = min(memory, int(_CONTAINER.read_text()))
    return memory + psutil.swap_memory().total
