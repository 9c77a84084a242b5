"""Spare a first result the wait for the compiler.

Where the cache lacks a kernel, another process compiles it, and this one runs its source
uncompiled meanwhile. It does so only once: from the second run on, waiting is quicker.
"""

import contextlib
import fcntl
import os
import pickle
import platform
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any, BinaryIO

import numba
from numba.core import event

from paretopress.support.compiled import cache_folder, subject_of
from paretopress.support.waiting import announced

# Elsewhere NumPy may fuse a product and a sum where Numba does not, and move a last bit.
IS_TESTED_HERE = sys.platform == "linux" and platform.machine() == "x86_64"
_FILL = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as it; it.fill()"
_begun: set[Any] = set()


def takes_head_start(kernel: Any, arguments: Callable[[], tuple[Any, ...]]) -> bool:
    """Whether to make this call uncompiled. If so, the cache is being filled."""
    is_wanted = IS_TESTED_HERE and os.environ.get("PARETOPRESS_COMPILE") != "first"
    if not is_wanted or numba.config.DISABLE_JIT or kernel.signatures:
        return False
    with contextlib.suppress(OSError):  # without a lock or a process, the kernel compiles here
        if kernel in _begun:
            _wait_for(kernel)
            return False
        signature = tuple(map(numba.typeof, arguments()))
        if not _is_cached(kernel, signature):
            _fill_elsewhere(kernel, signature)
            _begun.add(kernel)
            return True
    return False


def announced_head_start(kernel: Any) -> contextlib.AbstractContextManager[None]:
    activity = f"Running slowly this once, while {subject_of(kernel)} compiles in the background"
    return announced(activity, patience=0.3)  # the imports have taken a second


def fill() -> None:
    """The other process."""
    os.nice(10)
    module, name, signature = pickle.load(sys.stdin.buffer)
    getattr(import_module(module), name).compile(signature)


class _NotCached(Exception):
    pass


class _Refusal(event.Listener):
    def __init__(self, kernel: Any) -> None:
        self._kernel, self._thread = kernel, threading.get_ident()

    def on_start(self, started: Any) -> None:
        if started.data["dispatcher"] is self._kernel and threading.get_ident() == self._thread:
            raise _NotCached

    def on_end(self, _ended: Any) -> None:
        pass


def _is_cached(kernel: Any, signature: tuple[Any, ...]) -> bool:
    """Numba starts to compile only after it has looked in its cache."""
    try:
        with event.install_listener("numba:compile", _Refusal(kernel)):
            kernel.compile(signature)
    except _NotCached:
        return False
    return True


def _fill_elsewhere(kernel: Any, signature: tuple[Any, ...]) -> None:
    """The process inherits the lock, and may outlive this one."""
    with _lock_file(kernel) as lock, tempfile.TemporaryFile() as order:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return  # one is at work already
        pickle.dump((kernel.__module__, kernel.__name__, signature), order)
        order.seek(0)
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", _FILL, *sys.path],
            stdin=order,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            pass_fds=[lock.fileno()],
            start_new_session=True,
        )
        threading.Thread(target=process.wait, daemon=True).start()


def _wait_for(kernel: Any) -> None:
    activity = f"Waiting until {subject_of(kernel)} is compiled, once for all later runs"
    with _lock_file(kernel) as lock, announced(activity):
        fcntl.flock(lock, fcntl.LOCK_SH)


def _lock_file(kernel: Any) -> BinaryIO:
    folder = Path(cache_folder(kernel.__module__))
    folder.mkdir(parents=True, exist_ok=True)
    return (folder / f"{kernel.__name__}.lock").open("a+b")
