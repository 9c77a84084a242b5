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
from multiprocessing.connection import Connection, Pipe
from typing import Any, NamedTuple

from paretopress.errors import UserError
from paretopress.pipeline import preloading
from paretopress.support import garbage
from paretopress.support.processes import INTERRUPTED, attempt, cause_of_death, end_with, unwrap
from paretopress.support.threads import processors

# Each job has one core, and sums must not depend on how a library splits them.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_IDLE_AFTER = 0.04  # seconds; longer than Snakemake takes between two jobs


class _Worker(NamedTuple):
    process: "subprocess.Popen[bytes]"
    connection: Connection


class Workers:
    def __init__(self, preloads: bool) -> None:
        """`preloads` is for a call that may have many jobs, and a core to spare between them."""
        self._preloads = preloads and processors() > 1
        self._idle: list[_Worker] = []  # the one that has been so longest comes first
        self._choosing = threading.Lock()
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
            worker = self._take(0 if preloading.needs_most(function) else -1)
            try:
                worker.connection.send((function, arguments))
                outcome = worker.connection.recv()
            except (EOFError, OSError):
                self._interrupted |= worker.process.wait() == -signal.SIGINT
                raise UserError(cause_of_death(worker.process.returncode)) from None
            with self._choosing:
                self._idle.append(worker)
        return unwrap(outcome)

    def _take(self, place: int) -> _Worker:
        with self._choosing:
            return self._idle.pop(place) if self._idle else self._start()

    def _start(self) -> _Worker:
        ours, theirs = Pipe()
        arguments = theirs.fileno(), os.getpid(), self._preloads
        with theirs:
            process = subprocess.Popen(
                # -P: a user's random.py must not hide Python's
                [sys.executable, "-P", "-c", f"import {__name__} as w; w.serve{arguments}"],
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                env=os.environ | _ONE_THREAD | {"PYTHONUNBUFFERED": "1"},
            )
        return _Worker(process, ours)


def serve(descriptor: int, parent: int, preloads: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C must end a compiled kernel too
    os.set_inheritable(descriptor, False)  # a user's program must not hold the pipe open
    end_with(parent)
    garbage.collect_rarely()
    connection = Connection(descriptor)
    ahead = preloading.steps() if preloads else []
    try:
        while True:
            is_idle = bool(ahead) and not connection.poll(_IDLE_AFTER)
            while is_idle and ahead and not connection.poll():
                with contextlib.suppress(Exception):  # the job that needs it will report this
                    ahead.pop(0)()
            function, arguments = connection.recv()
            connection.send(attempt(function, *arguments))
    except (EOFError, OSError):
        os._exit(0)
