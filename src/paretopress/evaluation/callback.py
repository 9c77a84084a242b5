"""Snapshots and the stop rule. Both only look at the answers that an algorithm offers."""

from collections.abc import Callable, Sequence

import numpy as np

from paretopress.evaluation.points import best_rows
from paretopress.support.arrays import Floats

_NEVER = np.iinfo(np.int64).max


class Callback:
    def __init__(
        self,
        snapshots: Sequence[int] = (),
        stop: Callable[[Floats], bool] | None = None,
        stop_every: int = 1,
        steps_overrun: bool = False,
        sees_history: bool = False,
    ) -> None:
        self.counts = sorted(set(snapshots))
        self.sees_history = sees_history
        """Whether it looks at the best of all evaluations, in the place of those answers."""
        self.steps_overrun = steps_overrun
        """Whether a step may cost more than the algorithm announces, as repairs make it."""
        self._stop, self._stop_every = stop, stop_every
        self._next_check = stop_every if stop else _NEVER
        self._waiting = self.counts.copy()
        self._snapshots: dict[int, Floats] = {}
        self._earlier: tuple[Floats, Floats] | None = None

    @property
    def due(self) -> int:
        """The count that may not be passed without an offer."""
        if self.steps_overrun and self._waiting:
            return 0
        return min([self._next_check, *self._waiting[:1]])

    def offer(self, f: Floats, violation: Floats, used: int, upcoming: int, left: int) -> bool:
        """Look at the answer before `upcoming` more evaluations, and tell whether to stop."""
        self._settle_passed(used, f)
        if self.steps_overrun:
            self._earlier = f.copy(), violation.copy()
        self._settle(used + min(upcoming, left), f, violation)
        if self._stop and self._next_check < used + upcoming:
            self._next_check = used + self._stop_every
            front = f[best_rows(f, violation)]
            return bool(len(front) and self._stop(front))
        return False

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
