"""Say what a wait is for, once it has become long. The logger "paretopress" carries the words."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from numba.core import event

_PATIENCE = 1.0  # seconds; with Python's own start, a silence then stays under two
_told: set[str] = set()


@contextmanager
def explained(reason: str, patience: float = _PATIENCE) -> Iterator[None]:
    timer = _tell_after(patience, reason)
    try:
        yield
    finally:
        timer.cancel()
        timer.join()


def explain_compiling(function: object, reason: str) -> None:
    """Give the reason for a wait in which Numba compiles this function."""
    _COMPILING.reasons[function] = reason


def _tell_after(seconds: float, reason: str) -> threading.Timer:
    def tell() -> None:
        if reason not in _told:
            _told.add(reason)
            logging.getLogger("paretopress").warning("paretopress: %s", reason)

    timer = threading.Timer(seconds, tell)
    timer.daemon = True
    timer.start()
    return timer


class _Compiling(event.Listener):
    """Short waits that follow each other count as one. Numba compiles in one thread at a time."""

    def __init__(self) -> None:
        self.reasons: dict[object, str] = {}
        self._outermost: tuple[object, threading.Timer] | None = None
        self._since = self._ended = -_PATIENCE

    def on_start(self, started: Any) -> None:
        function, now = started.data["dispatcher"], time.monotonic()
        if self._outermost is None and function in self.reasons:
            self._since = self._since if now - self._ended < _PATIENCE / 2 else now
            left = self._since + _PATIENCE - now
            self._outermost = function, _tell_after(left, self.reasons[function])

    def on_end(self, ended: Any) -> None:
        if self._outermost and self._outermost[0] is ended.data["dispatcher"]:
            (_, timer), self._outermost, self._ended = self._outermost, None, time.monotonic()
            if timer.finished.is_set():
                self._since = self._ended
            timer.cancel()
            timer.join()


_COMPILING = _Compiling()
event.register("numba:compile", _COMPILING)
