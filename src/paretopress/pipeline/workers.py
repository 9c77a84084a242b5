"""Processes that do the jobs, and stay alive between them.

A new interpreter for each job would cost seconds, and threads would share one GIL among plain
Python problems and plots. A job passes only through its arguments and files, so it makes no
difference which process, on which machine, does it.
"""

import os
import pkgutil
import signal
import subprocess
import sys
import threading
import time
import traceback
from multiprocessing.connection import Connection, Pipe
from queue import Empty, SimpleQueue
from typing import Any

from paretopress.errors import UserError

INTERRUPTED = "interrupted"
# Each job has one core, and sums must not depend on how a library splits them.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Workers:
    def __init__(self) -> None:
        self._idle: SimpleQueue[tuple[subprocess.Popen[bytes], Connection]] = SimpleQueue()
        # More workers than processors would only take memory, whatever --cores says.
        self._free = threading.Semaphore(_processors())
        self._interrupted = False

    def call(self, function: str, *arguments: Any) -> Any:
        """Call `paretopress.<module>:<function>` in a worker. Any fault comes as a `UserError`."""
        with self._free:
            if self._interrupted:
                raise UserError(INTERRUPTED)
            return self._call(function, arguments)

    def _call(self, function: str, arguments: tuple[Any, ...]) -> Any:
        try:
            process, connection = self._idle.get_nowait()
        except Empty:
            process, connection = _start()
        try:
            connection.send((f"paretopress.{function}", arguments))
            succeeded, outcome = connection.recv()
        except (EOFError, OSError):
            self._interrupted |= process.wait() == -signal.SIGINT
            raise UserError(_cause_of_death(process.returncode)) from None
        self._idle.put((process, connection))
        if not succeeded:
            raise UserError(outcome)
        return outcome


def _processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start() -> tuple["subprocess.Popen[bytes]", Connection]:
    ours, theirs = Pipe()
    code = f"import {__name__} as w; w.serve({theirs.fileno()}, {os.getpid()})"
    with theirs:
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", code],  # -P: a user's random.py must not hide Python's
            stdin=subprocess.DEVNULL,
            pass_fds=[theirs.fileno()],
            env=os.environ | _ONE_THREAD | {"PYTHONUNBUFFERED": "1"},
        )
    return process, ours


def _cause_of_death(status: int) -> str:
    if status == -signal.SIGINT:
        return INTERRUPTED
    how = signal.strsignal(-status) if status < 0 else f"exit status {status}"
    return f"the job's process ended ({how}); it may have crashed or run out of memory"


def serve(descriptor: int, parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C must end a compiled kernel too
    threading.Thread(target=_end_with, args=[parent], daemon=True).start()
    connection = Connection(descriptor)
    try:
        while True:
            connection.send(_attempt(*connection.recv()))
    except (EOFError, OSError):
        os._exit(0)


def _attempt(function: str, arguments: tuple[Any, ...]) -> tuple[bool, Any]:
    try:
        return True, pkgutil.resolve_name(function)(*arguments)
    except UserError as error:
        return False, str(error)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        return (
            False,
            f"{place}{error.strerror or error}. Mend that, and run the same command again.",
        )
    except Exception:
        return False, traceback.format_exc()


def _end_with(parent: int) -> None:
    """A worker that outlived a killed workflow could write into the next one's results."""
    while os.getppid() == parent:
        time.sleep(0.1)
    os._exit(1)
