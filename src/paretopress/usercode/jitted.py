"""Users' Numba functions compile on their first call. Each run has a process of its own, so the
parent repeats what the first run compiled, and the later runs inherit it."""

import contextlib
import hashlib
import pickle
import random
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.extending import is_jitted

from paretopress.support.compiled import kernel
from paretopress.support.fingerprint import PACKAGE
from paretopress.support.processes import new_objects


class Jitted:
    """The functions that loading has defined."""

    def __init__(self) -> None:
        self._functions = [
            function
            for function in new_objects(type(seed_compiled))
            if is_jitted(function)
            and not Path(function.py_func.__code__.co_filename).is_relative_to(PACKAGE)
        ]

    def signatures(self) -> list[list[Any]]:
        return [function.signatures for function in self._functions]

    def news(self, before: list[list[Any]]) -> bytes:
        """In a run's process: what it has compiled since."""
        with contextlib.suppress(Exception):  # not every type can be pickled
            if (now := self.signatures()) != before:
                return pickle.dumps((now, self._constants()))
        return b""

    def catch_up(self, news: bytes) -> None:
        """In the parent. Numba freezes globals, so not if the run had changed any of them."""
        with contextlib.suppress(Exception):  # then each run compiles for itself
            signatures, constants = pickle.loads(news)
            if constants == self._constants():
                for function, wanted in zip(self._functions, signatures, strict=True):
                    for signature in set(wanted) - set(function.signatures):
                        function.compile(signature)

    def _constants(self) -> list[object]:
        return [_state(value) for function in self._functions for value in _read_by(function)]


def has_thread_pool() -> bool:
    """The pool behind `parallel=True` does not survive a fork."""
    try:
        return bool(numba.threading_layer())
    except ValueError:
        return False


def _read_by(function: Any) -> Iterator[object]:
    names = sorted(_names(function.py_func.__code__))
    yield from (cell.cell_contents for cell in function.py_func.__closure__ or ())
    spaces, visited = [function.py_func.__globals__], set()
    while spaces:
        space = spaces.pop()
        for value in (space[name] for name in names if name in space):
            if not isinstance(value, ModuleType):
                yield value
            elif value not in visited:
                visited.add(value)
                spaces.append(vars(value))


def _names(code: CodeType) -> set[str]:
    inner = (_names(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return set(code.co_names).union(*inner)


def _state(value: object) -> object:
    if isinstance(value, np.ndarray):
        return value.shape, hashlib.sha256(value.tobytes()).digest()
    if isinstance(value, tuple):
        return [_state(item) for item in value]
    return repr(value) if np.isscalar(value) else id(value)


@kernel
def seed_compiled(seed: int) -> None:
    """Compiled code has generators of its own."""
    np.random.seed(seed)  # noqa: NPY002
    random.seed(seed)
