"""What a user is told of a job that keeps them waiting."""

from collections.abc import Callable
from typing import Any

from paretopress.pipeline import jobs


def activity(job: Callable[..., Any], subject: Any, output: str) -> str:
    """`subject` is the job's first argument."""
    match job:
        case jobs.compile_kernels:
            return f"compiling the kernels of {subject.rpartition('.')[2]}"
        case jobs.run:
            return f"running {subject.runs.title}"
        case jobs.measure:
            return f"making true fronts and indicators for {subject.study}/{subject.name}"
        case jobs.figures:
            return f"drawing {subject.study}/{subject.name}"
        case jobs.manuscript:
            return f"typesetting {output}"
    return f"making {output}" if output else f"doing {job.__name__}"
