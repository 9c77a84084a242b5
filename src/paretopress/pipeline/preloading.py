"""What an idle worker loads ahead, since imports would be a third of a small study's time.

The first worker gets ready to measure and the second to draw, and such jobs go to them by choice.
"""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

from paretopress.pipeline import jobs

_MEASURING = ("analysis.measure", "analysis.summarize", "report.page", "report.manuscript")
_DRAWING = ("report.views", "report.figures")
_MODULES = (_MEASURING, _DRAWING)


def steps(worker: int) -> list[Callable[[], object]]:
    """Each is short, since a job that comes meanwhile has to wait for its end."""
    names = ("runs.execute", *(_MODULES[worker] if worker < len(_MODULES) else ()))
    imports = [partial(import_module, f"paretopress.{name}") for name in names]
    return [imports[0], _start_numba, *imports[1:]]


def needs_worker(job: Callable[..., Any]) -> bool:
    """One job loads nothing. It is due beside the tests, and would hold up the second worker."""
    return job is not jobs.provenance


def preferred_worker(job: Callable[..., Any]) -> int:
    return 1 if job is jobs.figures else 0


def _start_numba() -> None:
    """It sets itself up when the first kernel is loaded."""
    from paretopress.usercode.jitted import seed_compiled

    seed_compiled(0)
