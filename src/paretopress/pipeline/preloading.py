"""What an idle worker loads ahead, since imports are a third of a small study's time."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

from paretopress.pipeline import jobs

_AFTER_RUNS = ("analysis.summarize", "report.figures", "report.manuscript")


def steps() -> list[Callable[[], object]]:
    """A job that comes meanwhile waits for the end of one."""
    later = (partial(import_module, f"paretopress.{name}") for name in _AFTER_RUNS)
    return [partial(import_module, "paretopress.runs.execute"), _start_numba, *later]


def needs_worker(job: Callable[..., Any]) -> bool:
    """One job loads nothing. It is due beside the tests, and would wait for a step's end."""
    return job is not jobs.provenance


def needs_most(job: Callable[..., Any]) -> bool:
    """Such a job goes to the worker that has been idle longest, and any other leaves it to load."""
    return job is jobs.figures


def _start_numba() -> None:
    """It sets itself up when the first kernel is loaded."""
    from paretopress.usercode.jitted import seed_compiled

    seed_compiled(0)
