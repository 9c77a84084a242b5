"""A plan with all that the rules need of it, kept between calls. Checking a study loads Numba and
the user's code, which a call with nothing to do should not wait for."""

import contextlib
import glob
import os
import pickle
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from paretopress.plan import layout
from paretopress.plan.records import Project
from paretopress.runs.context import Context
from paretopress.support import memo
from paretopress.support.atomic import write_file
from paretopress.support.fingerprint import PACKAGE
from paretopress.usercode.inputs import changes

_PLAN, _MEMO = layout.STATE / "plan", layout.STATE / "files"


@dataclass(frozen=True)
class Prepared:
    project: Project
    context: Context
    keys: dict[str, str]
    """By each job's output: a digest of the settings and code behind it."""
    kernels: dict[str, str]
    """By part: the fingerprint of its code."""
    config: str
    """A digest of the whole plan."""


class Cache:
    def __init__(self) -> None:
        # Installing anything touches site-packages, and pymoo's version is part of a plan.
        installed = [folder for folder in sys.path if folder.endswith("site-packages")]
        self._installation = [str(Path.cwd()), package_state(), _states(installed)]
        memo.inherited.update(self._read(_MEMO) or {})

    def plan(
        self, overrides: Mapping[str, Any], make: Callable[[], Prepared], keeps: bool
    ) -> Prepared:
        asked = [repr(dict(overrides)), *map(os.environ.get, ("PATH", "PYTHONPATH"))]
        match self._read(_PLAN):
            case (was_asked, states, Prepared() as prepared) if was_asked == asked:
                is_same = states == _states(prepared.project.watched)
                if is_same and not changes(prepared.context.planned):
                    return prepared
        prepared = make()
        if keeps:
            self._write(_PLAN, (asked, _states(prepared.project.watched), prepared))
        return prepared

    def keep_memo(self) -> None:
        if memo.known.keys() != memo.inherited.keys() or any(
            entry is not memo.inherited[key] for key, entry in memo.known.items()
        ):
            self._write(_MEMO, memo.known)

    def _read(self, path: Path) -> Any:
        with contextlib.suppress(Exception), path.open("rb") as file:  # any fault means: anew
            if pickle.load(file) == self._installation:
                return pickle.load(file)
        return None

    def _write(self, path: Path, content: object) -> None:
        write_file(path, pickle.dumps(self._installation) + pickle.dumps(content))


def package_state() -> list[tuple[str, memo.Signature | None]]:
    names = []
    for folder, inner, files in os.walk(PACKAGE):
        inner[:] = [name for name in inner if name != "__pycache__"]
        names += [f"{folder}/{name}" for name in files if name.endswith((".py", ".json"))]
    return [(name, memo.signature(name)) for name in sorted(names)]


def _states(patterns: Iterable[str]) -> list[tuple[str, memo.Signature | None]]:
    names = (name for pattern in patterns for name in _matches(pattern))
    return [(name, memo.signature(name)) for name in names]


def _matches(pattern: str) -> list[str]:
    if Path(pattern).exists():
        return [pattern]
    return sorted(glob.glob(pattern, recursive=True))  # noqa: PTH207
