"""Turn an exception in the user's code into a message that says where and for what input."""

import sysconfig
import traceback
from pathlib import Path

import numpy as np

from paretopress.errors import EvaluationError
from paretopress.problems.base import Problem
from paretopress.support.arrays import Floats

_NOT_THE_USERS = (
    Path(__file__).parents[1],
    *(Path(sysconfig.get_path(folder)) for folder in ("stdlib", "purelib", "platlib")),
)


def is_users(file: str) -> bool:
    is_installed = any(Path(file).is_relative_to(folder) for folder in _NOT_THE_USERS)
    return not (is_installed or file.startswith("<frozen"))


def describe(error: BaseException) -> str:
    """The exception, after the user's deepest line that led to it."""
    if isinstance(sent := getattr(error, "described_in_worker", None), str):
        return sent
    frames = [f for f in traceback.extract_tb(error.__traceback__) if is_users(f.filename)]
    place = f"{frames[-1].filename}, line {frames[-1].lineno}: " if frames else ""
    return f"{place}{type(error).__name__}: {error}"


def evaluation_error(
    error: Exception, seed: int | None, problem: Problem | None, x: Floats | None
) -> EvaluationError:
    """Describe `error` by the user's deepest line, the seed and the point."""
    inputs = [] if seed is None else [f"seed {seed}"]
    if x is not None:
        design = problem.argument(x) if problem else x
        inputs.append(f"x = {design if isinstance(design, dict) else design.tolist()}")
        # Compiled code keeps no traceback, so its Python source is asked for the line.
        if problem and (source := getattr(problem.function, "py_func", None)):
            try:
                with np.errstate(divide="raise"):
                    problem.returns.vector(
                        source(problem.columns(x[None]) if problem.vectorized else design.copy())
                    )
            except Exception as in_python:
                error = in_python
    described = EvaluationError(describe(error) + (f" ({', '.join(inputs)})" if inputs else ""))
    described.__cause__ = error
    return described
