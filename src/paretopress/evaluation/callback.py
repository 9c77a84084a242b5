"""Snapshots, the stop rule and the time limit. None of them touches the search."""

import math
from collections.abc import Callable, Sequence
from time import perf_counter

import numpy as np

from paretopress.evaluation.points import best_rows
from paretopress.support.arrays import Floats

_NEVER = np.iinfo(np.int64).max
_LOOKS = 50  # A rule with no interval of its own looks again after this fraction of the run so far.

Stop = Callable[[Floats, int], bool]
"""Is shown the front and the evaluations spent, and tells whether to end the run."""


class Callback:
    """Looks at the answers that an algorithm offers.

    Args:
        steps_overrun: whether a step may cost more than the algorithm announces, as repairs do.
        sees_history: whether it gets all evaluations in the place of those answers.
    """

    def __init__(
        self,
        snapshots: Sequence[int] = (),
        stop: Stop | None = None,
        stop_every: int | None = 1,
        max_seconds: float | None = None,
        steps_overrun: bool = False,
        sees_history: bool = False,
    ) -> None:
        self.counts, self.max_seconds = sorted(set(snapshots)), max_seconds
        self.steps_overrun, self.sees_history = steps_overrun, sees_history
        self.has_stopped = self.has_timed_out = False
        self._stop, self._stop_every = stop, stop_every
        self._next_check = (stop_every or 1) if stop else _NEVER
        self._next_clock, self._deadline = 1 if max_seconds else _NEVER, math.inf
        self._waiting = self.counts.copy()
        self._snapshots: dict[int, Floats] = {}
        self._earlier: tuple[Floats, Floats] | None = None

    @property
    def due(self) -> int:
        """The count that may not be passed without an offer."""
        if self.steps_overrun and self._waiting:
            return 0
        return min([self._next_check, self._next_clock, *self._waiting[:1]])

    def offer(self, f: Floats, violation: Floats, used: int, upcoming: int, left: int) -> bool:
        """Look at the answer before `upcoming` more evaluations, and tell whether to stop."""
        self._settle_passed(used, f)
        if self.steps_overrun:
            self._earlier = f.copy(), violation.copy()
        self._settle(used + min(upcoming, left), f, violation)
        if self._stop and self._next_check < used + upcoming:
            self._next_check = used + (self._stop_every or used // _LOOKS + 1)
            front = f[best_rows(f, violation)]
            self.has_stopped = bool(len(front) and self._stop(front, used))
        if self.max_seconds and not self.has_stopped:
            self._next_clock = used + used // _LOOKS + 1
            return self.is_late(0.0)
        return self.has_stopped

    def is_late(self, seconds_of_call: float) -> bool:
        """The clock starts with the first evaluation, so that compiling does not count."""
        now = perf_counter()
        self._deadline = min(self._deadline, now - seconds_of_call + (self.max_seconds or math.inf))
        self.has_timed_out = now >= self._deadline
        return self.has_timed_out

    def snapshots(self, final: Floats, used: int) -> dict[int, Floats]:
        if self.steps_overrun:
            self._settle_passed(used, final)
        return self._snapshots | dict.fromkeys(self._waiting, final)

    def _settle_passed(self, used: int, like: Floats) -> None:
        self._settle(used, *(self._earlier or (like[:0], np.empty(0))))

    def _settle(self, before: int, f: Floats, violation: Floats) -> None:
        if self._waiting and self._waiting[0] < before:
            front = f[best_rows(f, violation)]
            while self._waiting and self._waiting[0] < before:
                self._snapshots[self._waiting.pop(0)] = front
