"""What tells one problem from another, as far as a journal can see without calling it."""

import contextlib
import json
import os
import sys
from collections import deque
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import partial
from hashlib import sha256
from logging import Logger
from pathlib import Path, PurePath
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any, NamedTuple

import numpy as np

from paretopress.evaluation.noise import GENERATORS
from paretopress.evaluation.tracebacks import is_users
from paretopress.problems.base import Problem
from paretopress.support.digests import digest

_PLAIN: tuple[type, ...] = (bool, int, float, complex, str, bytes, type(None), PurePath, np.generic)
_PLAIN += (range, date, timedelta, Decimal, Fraction)
_MOST_OBJECTS, _LONGEST_NAME = 100_000, 1000


class Fingerprint(NamedTuple):
    """Of a function, with the user's other functions and the data that it names."""

    code: str
    data: str


def outline(problem: Problem) -> dict[str, Any]:
    """What the numbers of a record mean. Keys are worded for the refusal of another problem."""
    legend = json.loads(json.dumps(problem.legend.as_json()))  # as a header gives it back
    names = [*problem.variables]
    return {
        "variables": [problem.n_var, names, problem.kinds.tolist(), legend["options"]],
        "bounds": [problem.lower.tolist(), problem.upper.tolist()],
        "objectives": [*legend["maximize"]],
        "constraints": [problem.n_constr, problem.n_eq],
    }


class Reach:
    """All that a problem's functions lead to by name: code, data, generators and files."""

    def __init__(self, problem: Problem) -> None:
        code: list[str] = []
        data: list[str] = []
        waiting: list[Any] = [problem.function, problem.jacobian, problem.hessians]
        seen: dict[int, Any] = {}  # holds each object, so that no other takes its id
        self._words: set[str] = set()
        self.scripts = {getattr(sys.modules.get("__main__"), "__file__", "")}
        """The files of that code, and of the program that runs it."""
        while waiting and len(seen) < _MOST_OBJECTS:
            item = waiting.pop()
            if isinstance(item, _PLAIN):
                data.append(repr(item))
                self._words.update(_file_names_in([item]))
            elif isinstance(item, np.ndarray) and item.dtype != object:
                content = sha256(item.tobytes()).hexdigest()
                data.append(digest([item.shape, str(item.dtype), content]))
            elif id(item) not in seen:
                seen[id(item)] = item
                with contextlib.suppress(Exception):  # users' objects may refuse any question
                    code.append(_code_of(item))
                    waiting.extend(_parts_of(item))
        for item in seen.values():
            if isinstance(item, CodeType) and is_users(item.co_filename):
                self.scripts.add(item.co_filename)
                modules = (f"{name}.py" for name in item.co_names)  # it may import as it runs
                words = _file_names_in([*item.co_consts, *modules])
                self._words.update(words, (str(Path(item.co_filename).parent / w) for w in words))
        self.scripts = {name for name in self.scripts if os.path.isfile(name) and is_users(name)}  # noqa: PTH113
        self.generators = [item for item in seen.values() if isinstance(item, GENERATORS)]
        # Where the walk was cut short, nothing is vouched for.
        self.fingerprint = Fingerprint(
            digest([*filter(None, code)]), "" if waiting else digest(data)
        )

    def files(self) -> list[str]:
        """Those that its strings name, from the working folder or from beside the code."""
        return sorted(filter(os.path.isfile, self._words))


def _file_names_in(values: list[Any]) -> list[str]:
    texts = (str(value) for value in values if isinstance(value, str | PurePath))
    short = (text for text in texts if len(text) < _LONGEST_NAME and ("." in text or "/" in text))
    return [word for text in short for word in (text, *text.split())]


def _code_of(item: Any) -> str:
    if isinstance(item, CodeType):
        return repr(
            (item.co_code, item.co_names, [c for c in item.co_consts if isinstance(c, _PLAIN)])
        )
    is_opaque = callable(item) and not isinstance(item, FunctionType | MethodType)
    return str(getattr(item, "__name__", "")) if is_opaque else ""


def _parts_of(item: Any) -> Iterator[Any]:
    if isinstance(item, dict):
        yield from (*item.keys(), *item.values())
    elif isinstance(item, list | tuple | deque):
        yield from item
    elif isinstance(item, set | frozenset):
        yield from sorted(item, key=repr)
    elif isinstance(item, CodeType):
        yield from (constant for constant in item.co_consts if not isinstance(constant, _PLAIN))
    elif isinstance(item, FunctionType):
        yield from _named_by(item)
    elif isinstance(item, MethodType):
        yield from (item.__func__, item.__self__)
    elif isinstance(item, partial):
        yield from (item.func, item.args, item.keywords)
    elif hasattr(item, "py_func"):
        yield item.py_func
    elif isinstance(item, ModuleType):
        if is_users(getattr(item, "__file__", None) or "<frozen"):
            yield {key: value for key, value in vars(item).items() if not key.startswith("__")}
    elif isinstance(item, type):
        members = (member for kind in item.__mro__ for member in vars(kind).items())
        yield [value for name, value in members if _is_own(name, value)]
    elif isinstance(item, property):
        yield item.fget
    elif isinstance(item, staticmethod | classmethod):
        yield item.__func__
    elif isinstance(item, (*GENERATORS, Logger)):
        return  # their state differs from process to process, and makes no other problem
    elif hasattr(item, "to_numpy"):
        yield item.to_numpy()
    elif isinstance(item, np.ndarray):
        yield item.tolist()
    else:
        yield from (type(item), getattr(item, "__dict__", None))
        yield from (getattr(item, name, None) for name in getattr(item, "__slots__", ()))


def _is_own(name: str, member: Any) -> bool:
    """Whether this member of a class is the user's code, or data."""
    function = getattr(member, "fget", None) or getattr(member, "__func__", member)
    if isinstance(function, FunctionType):
        return is_users(function.__code__.co_filename)
    is_data = isinstance(member, (*_PLAIN, list, tuple, dict, np.ndarray))
    return isinstance(member, int | float) or (is_data and not name.startswith("_"))


def _named_by(function: FunctionType) -> Iterator[Any]:
    yield from (function.__code__, function.__defaults__, function.__kwdefaults__)
    if is_users(function.__code__.co_filename):
        names = _names_in(function.__code__)
        yield from (function.__globals__[name] for name in names if name in function.__globals__)
    yield from (cell.cell_contents for cell in function.__closure__ or ())


def _names_in(code: CodeType) -> list[str]:
    inner = (constant for constant in code.co_consts if isinstance(constant, CodeType))
    return [*code.co_names, *(name for part in inner for name in _names_in(part))]
