"""Say that a wait is for the compiler. Short waits that follow each other count as one."""

import time
from threading import Timer
from typing import Any

from numba.core import event

from paretopress.support.waiting import PATIENCE, announce_after


class _Compiling(event.Listener):
    """Numba compiles in one thread at a time."""

    def __init__(self) -> None:
        self.activities: dict[object, str] = {}
        self._outermost: tuple[object, Timer] | None = None
        self._since = self._ended = -PATIENCE

    def on_start(self, started: Any) -> None:
        function, now = started.data["dispatcher"], time.monotonic()
        if self._outermost is None and function in self.activities:
            self._since = self._since if now - self._ended < PATIENCE / 2 else now
            left = self._since + PATIENCE - now
            self._outermost = function, announce_after(left, self.activities[function])

    def on_end(self, ended: Any) -> None:
        if self._outermost and self._outermost[0] is ended.data["dispatcher"]:
            (_, timer), self._outermost, self._ended = self._outermost, None, time.monotonic()
            if timer.finished.is_set():
                self._since = self._ended
            timer.cancel()
            timer.join()


_COMPILING = _Compiling()
event.register("numba:compile", _COMPILING)


def announce_compiling(function: object, activity: str) -> None:
    """Name the wait in which Numba compiles this function."""
    _COMPILING.activities[function] = activity
