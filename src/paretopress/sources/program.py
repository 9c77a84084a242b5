"""An external program as a problem."""

from __future__ import annotations

import contextlib
import math
import os
import shutil
import signal
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Self

from paretopress.errors import EvaluationError, InputError
from paretopress.sources.base import Json, ProblemSource
from paretopress.sources.box import BOX_KEYS, Box
from paretopress.support.about import About

if TYPE_CHECKING:
    from paretopress.algorithms.core.result import Result
    from paretopress.config import schema
    from paretopress.problems.base import Problem
    from paretopress.support.arrays import Floats

ABOUT = About("the adapter for programs", revision=1)


@dataclass(frozen=True)
class ProgramProblem(ProblemSource):
    command: tuple[str, ...]
    timeout: float
    box: Box
    NOUN, KEYS = "a program", BOX_KEYS | {"command", "timeout"}

    @classmethod
    def from_entry(cls, entry: schema.Problem) -> Self:
        assert entry.command is not None
        if not shutil.which(entry.command[0]):
            raise InputError(f'the program "{entry.command[0]}" is not found, or may not be run')
        return cls(tuple(entry.command), entry.timeout, Box.from_entry(entry))

    def settings(self) -> Json:
        return {"command": list(self.command), "timeout": self.timeout} | self.box.settings()

    @property
    def parts(self) -> tuple[str, ...]:
        return ("sources.program",)

    def words(self) -> tuple[str, ...]:
        return self.command

    def build(self) -> Problem:
        values = len(self.box.maximize or ()) + self.box.n_constr
        return self.box.around(Program(self.command, self.timeout, values))

    def finish(self, problem: Problem, result: Result) -> Result:
        assert isinstance(problem.function, Program)
        if result.failed == result.evaluations:
            cause = problem.function.last_failure or "its values are not finite"
            raise EvaluationError(f"every call of {list(self.command)} failed: {cause}")
        return result


class Program:
    """Runs `command x1 x2 ...` with no shell, and reads the values from its last line of output.

    An error exit, a timeout or unreadable output is a failed evaluation.
    """

    def __init__(self, command: Sequence[str], timeout: float, values: int) -> None:
        self.command, self.timeout, self.values = list(command), timeout, values
        self.last_failure = ""
        self._folder = Path.cwd()  # an algorithm may work in another

    def __call__(self, x: Floats) -> list[float]:
        with subprocess.Popen(
            [*self.command, *map(repr, x.tolist())],
            cwd=self._folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            start_new_session=True,  # so that a timeout ends its children too
        ) as process:
            try:
                output, complaints = process.communicate(timeout=self.timeout)
            except subprocess.TimeoutExpired:
                return self._failed(f"no answer within {self.timeout:g} s")
            finally:
                if process.returncode is None:
                    with contextlib.suppress(ProcessLookupError):
                        os.killpg(process.pid, signal.SIGKILL)
        if process.returncode:
            return self._failed(f"exit status {process.returncode}: {_last_line(complaints)}")
        words = _last_line(output).replace(",", " ").replace(";", " ").split()
        with contextlib.suppress(ValueError):
            if len(words) == self.values:
                return [float(word) for word in words]
        return self._failed(f'expected {self.values} numbers, not "{_last_line(output)}"')

    def _failed(self, cause: str) -> list[float]:
        self.last_failure = cause
        return [math.nan] * self.values


def _last_line(text: str) -> str:
    return text.strip().rpartition("\n")[2]
