"""A run's own time: that of the wall clock, less what goes to compiling and to importing."""

import builtins
import contextlib
import importlib
import os
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

from numba.core import event


class Stopwatch(event.Listener):
    def __init__(self) -> None:
        self.seconds = 0.0
        self._thread, self._depth, self._since = threading.get_ident(), 0, 0.0
        self._stopped: dict[int, float] = {}  # for how long, by process

    @contextlib.contextmanager
    def running(self) -> Iterator[None]:
        usual = builtins.__import__, importlib.import_module
        builtins.__import__, importlib.import_module = map(self._untimed, usual)
        start = time.perf_counter()
        try:
            # Numba holds this lock while it compiles, and while it loads from its cache.
            with event.install_listener("numba:compiler_lock", self):
                yield
        finally:
            builtins.__import__, importlib.import_module = usual
        own = self._stopped.pop(os.getpid(), 0.0)
        of_workers = max(self._stopped.values(), default=0.0)  # they compile side by side
        self.seconds = max(time.perf_counter() - start - own - of_workers, 0.0)

    def news(self) -> dict[int, float]:
        """In a worker that the run has forked: what `hear` is to get in the run."""
        return {os.getpid(): self._stopped.get(os.getpid(), 0.0)}

    def hear(self, news: dict[int, float]) -> None:
        self._stopped |= news

    def on_start(self, _event: object = None) -> None:
        if threading.get_ident() == self._thread:
            if not self._depth:
                self._since = time.perf_counter()
            self._depth += 1

    def on_end(self, _event: object = None) -> None:
        if threading.get_ident() == self._thread:
            self._depth -= 1
            if not self._depth:
                pause, process = time.perf_counter() - self._since, os.getpid()
                self._stopped[process] = self._stopped.get(process, 0.0) + pause

    def _untimed(self, importer: Any) -> Callable[..., Any]:
        def untimed_import(*arguments: Any, **named: Any) -> Any:
            self.on_start()
            try:
                return importer(*arguments, **named)
            finally:
                self.on_end()

        return untimed_import
