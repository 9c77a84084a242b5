"""Holds SLSQP's BLAS to one thread. With more, its rounding depends on their number."""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from threading import Lock
from typing import Any

from scipy.linalg import cython_blas

_lock = Lock()
_earlier: list[int] = []  # for each run under way, the count that it found


@contextmanager
def one_thread() -> Iterator[None]:
    """The count belongs to the process, so the last run to end restores the first one's."""
    if (controls := _openblas()) is None:
        yield
        return
    get_count, set_count = controls
    with _lock:
        _earlier.append(get_count())
        set_count(1)
    try:
        yield
    finally:
        with _lock:
            set_count(_earlier.pop())


@cache
def _openblas() -> tuple[Any, Any] | None:
    """Its thread controls, reached through a module of SciPy that links to it."""
    library = ctypes.CDLL(cython_blas.__file__)
    for prefix in ("scipy_openblas", "openblas"):
        if hasattr(library, f"{prefix}_set_num_threads"):
            return library[f"{prefix}_get_num_threads"], library[f"{prefix}_set_num_threads"]
    return None
