"""How far a long run has come. A thread reads the count, so that the search pays nothing for it."""

import contextlib
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import Any, NamedTuple

_PATIENCE = 2.0  # seconds, before a run that did not ask for a bar counts as long
_EVERY = 0.2

# A process that was forked in the middle of a drawing would inherit its locks.
_drawing = threading.RLock()
if sys.platform != "win32":
    os.register_at_fork(
        before=_drawing.acquire, after_in_parent=_drawing.release, after_in_child=_drawing.release
    )


class Standing(NamedTuple):
    used: int
    total: int
    replayed: int
    """What a journal answers costs no time, and so must not enter the time left."""
    seconds: float


Listener = Callable[[Standing], None]
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_shared: ContextVar["_Follower | None"] = ContextVar("shared", default=None)


def nobody(_: Standing) -> None:
    """The listener to runs that are part of something larger."""


@contextlib.contextmanager
def reporting_to(listener: Listener | None) -> Iterator[None]:
    """A long run within this draws no bar, and calls `listener` from another thread instead."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextlib.contextmanager
def one_follower() -> Iterator[None]:
    """The runs within this share a thread. One for each would cost short runs a twentieth."""
    with contextlib.closing(_Follower()) as follower:
        token = _shared.set(follower)
        try:
            yield
        finally:
            _shared.reset(token)


@contextlib.contextmanager
def progress_bar(
    wanted: bool | None, total: int, used: Callable[[], int], replayed: Callable[[], int]
) -> Iterator[None]:
    """With None, only a long run in a terminal or a notebook gets one."""
    listener = _listener.get()
    if listener is nobody or not (listener or (_is_watched() if wanted is None else wanted)):
        yield
        return
    start, bar = time.monotonic(), _Bar()

    def show() -> None:
        count, seconds = min(used(), total), time.monotonic() - start
        if wanted or seconds >= _PATIENCE:
            (listener or bar.show)(Standing(count, total, min(replayed(), count), seconds))

    shared = _shared.get() if listener else None
    follower = shared or _Follower()
    follower.follow(show)
    try:
        with reporting_to(None if listener is None else nobody):  # of runs within this one
            yield
    finally:
        if shared:
            shared.follow(None)
        else:
            follower.close()
        bar.close()


def _is_watched() -> bool:
    with contextlib.suppress(AttributeError, OSError, ValueError):
        return "ipykernel" in sys.modules or os.isatty(sys.stderr.fileno())
    return False


class _Follower:
    """A thread that calls a function again and again, and a last time when it is closed."""

    def __init__(self) -> None:
        self._show: Callable[[], None] | None = None
        self._ended = threading.Event()
        self._thread = threading.Thread(target=self._repeat, daemon=True)
        self._thread.start()

    def follow(self, show: Callable[[], None] | None) -> None:
        """Once this returns, the earlier function is at rest."""
        with _drawing:
            self._show = show

    def close(self) -> None:
        self._ended.set()
        self._thread.join()

    def _repeat(self) -> None:
        is_last = False
        while not is_last:
            is_last = self._ended.wait(_EVERY)
            with _drawing:
                if self._show:
                    self._show()


class _Bar:
    def __init__(self) -> None:
        self._bar: Any = None

    def show(self, now: Standing) -> None:
        if self._bar is None:
            from tqdm import tqdm

            # tqdm's own monitor would be a thread that outlives the run.
            unmonitored = type("Bar", (tqdm,), {"monitor_interval": 0})
            self._bar = unmonitored(
                total=now.total, initial=now.used, unit=" evaluations", smoothing=0, file=sys.stderr
            )
            self._bar.start_t -= now.seconds
        self._bar.n, self._bar.initial = now.used, now.replayed
        self._bar.refresh()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
