"""What an idle worker loads ahead, since imports are a third of a small study's time."""

import contextlib
from collections.abc import Callable
from importlib import import_module
from typing import Any

from paretopress.pipeline import jobs

_RUNS, _NUMBA, _PANDAS = "paretopress.runs.execute", "numba", "pandas"
_TESTS, _FIGURES = "scipy.stats", "paretopress.report.figures"
_PAPER = "paretopress.report.manuscript"

ORDERS = (
    (_RUNS, _NUMBA, _PANDAS, _TESTS, _FIGURES, _PAPER),
    (_RUNS, _NUMBA, _PANDAS, _FIGURES, _PAPER, _TESTS),
)
"""Workers take these in turn. A job that comes meanwhile waits for the end of one module."""
SLOWEST_IMPORT: dict[Callable[..., Any], str] = {jobs.statistics: _TESTS, jobs.figures: _FIGURES}


def load(name: str) -> None:
    with contextlib.suppress(Exception):  # the job that needs it will report this
        import_module(name)
        if name == _NUMBA:  # it sets itself up when the first kernel is loaded
            from paretopress.usercode.jitted import seed_compiled

            seed_compiled(0)


def needs_worker(job: Callable[..., Any]) -> bool:
    """One job loads nothing. It is due beside the tests, and would wait for an import's end."""
    return job is not jobs.provenance
