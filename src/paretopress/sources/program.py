"""An external program as an objective function."""

import contextlib
import math
import os
import signal
import subprocess
from collections.abc import Sequence

from paretopress.support.arrays import Floats


class Program:
    """Runs `command x1 x2 ...` with no shell, and reads the values from its last line of output.

    An error exit, a timeout or unreadable output is a failed evaluation.
    """

    def __init__(self, command: Sequence[str], timeout: float, values: int) -> None:
        self.command, self.timeout, self.values = list(command), timeout, values
        self.last_failure = ""

    def __call__(self, x: Floats) -> list[float]:
        with subprocess.Popen(
            [*self.command, *map(repr, x.tolist())],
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
