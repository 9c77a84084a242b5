"""Processes that do the jobs, and stay alive between them.

A new interpreter for each job would cost seconds, and threads would share one GIL among plain
Python problems and plots. A job passes only through its arguments and files, so it makes no
difference which process, on which machine, does it.
"""

import contextlib
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from itertools import cycle
from multiprocessing.connection import Connection, Pipe
from typing import Any, NamedTuple

from paretopress.errors import UserError
from paretopress.pipeline import preloading
from paretopress.support import garbage, waiting
from paretopress.support.processes import (
    INTERRUPTED,
    Outcome,
    attempt,
    cause_of_death,
    end_with,
    unwrap,
)
from paretopress.support.threads import processors

# Each job has one core, and sums must not depend on how a library splits them.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_IDLE_AFTER = 0.04  # seconds; longer than Snakemake takes between two jobs


class _Worker(NamedTuple):
    process: "subprocess.Popen[bytes]"
    connection: Connection
    loaded: set[str]
    """It names each module as it begins to load it ahead."""

    def has_loaded(self, name: str) -> bool:
        with contextlib.suppress(EOFError, OSError):  # its next job tells how it ended
            while self.connection.poll():
                self.loaded.add(self.connection.recv())
        return name in self.loaded

    def do(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Outcome:
        self.connection.send((function, arguments))
        while isinstance(answer := self.connection.recv(), str):
            self.loaded.add(answer)
        return answer


class Workers:
    def __init__(self, preloads: bool) -> None:
        """`preloads` is for a call that may have many jobs, and a core to spare between them."""
        self._preloads = preloads and processors() > 1
        self._idle: list[_Worker] = []
        self._choosing, self._orders = threading.Lock(), cycle(preloading.ORDERS)
        # More workers than processors would only take memory, whatever --cores says.
        self._free = threading.Semaphore(processors())
        self._interrupted = False

    def start_two(self) -> None:
        """One gets ready for runs while the other plans them."""
        if self._preloads:
            self._idle += [self._start(), self._start()]

    def call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Call a function of `jobs` in a worker. Any fault comes as a `UserError`."""
        if not preloading.needs_worker(function):
            return unwrap(attempt(function, *arguments))
        with self._free:
            if self._interrupted:
                raise UserError(INTERRUPTED)
            worker = self._take(preloading.SLOWEST_IMPORT.get(function))
            try:
                outcome = worker.do(function, arguments)
            except (EOFError, OSError):
                self._interrupted |= worker.process.wait() == -signal.SIGINT
                raise UserError(cause_of_death(worker.process.returncode)) from None
            with self._choosing:
                self._idle.append(worker)
        return unwrap(outcome)

    def _take(self, needed: str | None) -> _Worker:
        """One that has the module; or else the last one used, so that the others go on loading."""
        with self._choosing:
            if not self._idle:
                return self._start()
            ready = [worker for worker in self._idle if needed and worker.has_loaded(needed)]
            self._idle.remove(chosen := (ready or self._idle)[-1])
            return chosen

    def _start(self) -> _Worker:
        ours, theirs = Pipe()
        arguments = theirs.fileno(), os.getpid(), next(self._orders) if self._preloads else ()
        with theirs:
            process = subprocess.Popen(
                # -P: a user's random.py must not hide Python's
                [sys.executable, "-P", "-c", f"import {__name__} as w; w.serve{arguments}"],
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                env=os.environ | _ONE_THREAD | {"PYTHONUNBUFFERED": "1"},
            )
        return _Worker(process, ours, set())


def serve(descriptor: int, parent: int, preloads: tuple[str, ...]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C must end a compiled kernel too
    os.set_inheritable(descriptor, False)  # a user's program must not hold the pipe open
    end_with(parent)
    garbage.collect_rarely()
    waiting.stay_silent()
    connection = Connection(descriptor)
    ahead = list(preloads)
    try:
        while True:
            is_idle = bool(ahead) and not connection.poll(_IDLE_AFTER)
            while is_idle and ahead and not connection.poll():
                connection.send(name := ahead.pop(0))
                preloading.load(name)
            function, arguments = connection.recv()
            connection.send(attempt(function, *arguments))
    except (EOFError, OSError):
        os._exit(0)
