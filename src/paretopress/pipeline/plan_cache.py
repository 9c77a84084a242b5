"""Keep the plan between calls. Checking a study loads Numba and the user's code, which a call
with nothing to do should not wait for."""

import contextlib
import glob
import os
import pickle
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from paretopress.pipeline.workers import Workers
from paretopress.plan.records import Project
from paretopress.support.atomic import write_file
from paretopress.support.fingerprint import PACKAGE

_FILE = Path(".snakemake/paretopress/plan")


def cached_plan(overrides: Mapping[str, Any], workers: Workers) -> tuple[Project, dict[str, str]]:
    # Installing anything touches site-packages, and pymoo's version is part of a plan.
    installed = [folder for folder in sys.path if folder.endswith("site-packages")]
    setting = [
        dict(overrides),
        str(Path.cwd()),
        _states([f"{glob.escape(str(PACKAGE))}/**/*.py", *installed]),
    ]
    with contextlib.suppress(Exception), _FILE.open("rb") as file:  # any fault means: plan anew
        if pickle.load(file) == setting:
            states, project, keys = pickle.load(file)
            if states == _states(project.watched):
                return project, keys
    project, keys = workers.call("pipeline.prepare:prepare", dict(overrides))
    content = (_states(project.watched), project, keys)
    write_file(_FILE, pickle.dumps(setting) + pickle.dumps(content))
    return project, keys


def _states(patterns: Iterable[str]) -> list[tuple[str, int, int]]:
    states = []
    for pattern in patterns:
        matches = [pattern] if Path(pattern).exists() else glob.glob(pattern, recursive=True)  # noqa: PTH207
        for name in sorted(matches):
            status = os.stat(name)  # noqa: PTH116
            states.append((name, status.st_ctime_ns, status.st_size))
    return states
