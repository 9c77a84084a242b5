"""mocDE with the loop in the user's hands, for a device or a costly simulator."""

from __future__ import annotations

import math
from os import PathLike
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from paretopress.algorithms import mocde
from paretopress.algorithms.compact.moves import Box
from paretopress.algorithms.compact.state import (
    CROSSED,
    OFFSPRING,
    TOLD,
    Settings,
    State,
    answer,
    new_state,
)
from paretopress.algorithms.compact.state_format import fill, pack, unpack
from paretopress.algorithms.compact.steps import absorb, propose
from paretopress.algorithms.core.choice import choose_options
from paretopress.algorithms.core.points import best_rows, take
from paretopress.algorithms.core.result import Result
from paretopress.algorithms.parts.dice import Dice
from paretopress.errors import InputError
from paretopress.problems.base import checked_bounds, whole_number
from paretopress.support.arrays import Floats
from paretopress.support.atomic import write_file
from paretopress.support.compiled import kernel


class AskTell:
    """Call `ask` for a vector, evaluate it by any means, and `tell` its values.

    For the same seed and options, the vectors and the result are those of `minimize`.

    Args:
        lower, upper: finite bounds, one for each variable.
        n_obj, n_constr: how many objectives (minimised) and constraints (met where <= 0).
        variant: a variant of mocDE; by default the recommended one.
        seed: the same seed and values give the same vectors.
        options: override the variant's. Unknown ones are refused.
    """

    def __init__(
        self,
        lower: ArrayLike,
        upper: ArrayLike,
        n_obj: int,
        n_constr: int = 0,
        *,
        variant: str | None = None,
        seed: int = 1,
        **options: Any,
    ) -> None:
        self._box = Box(*checked_bounds(lower, upper))
        self._n_obj = whole_number("n_obj", n_obj, least=1)
        self._n_constr = whole_number("n_constr", n_constr, least=0)
        chosen = choose_options(mocde, variant, options)
        assert isinstance(chosen, mocde.Options)
        chosen.check(self._box.lower.size, self._n_obj, self._n_constr)
        if chosen.external_archive:
            raise InputError("AskTell has a fixed memory, so it keeps no external archive")
        chosen.check_memory(self._box.lower.size, self._n_obj, 0)
        self._options = chosen
        weights, self._settings = mocde.prepare(chosen, self._n_obj)
        self._state = _start(self._box.lower.size, weights, self._settings)
        self._rng = np.random.default_rng(whole_number("seed", seed, least=0))
        self._failed = 0
        self._pending = False  # a vector waits for its values
        self._handed_out = False  # and this object, not one before a save, has returned it

    @property
    def evaluations(self) -> int:
        """How many values have been told."""
        return int(self._state.counts[TOLD])

    def ask(self) -> Floats:
        """The next vector. A state that was saved between `ask` and `tell` repeats its last."""
        if self._handed_out:
            raise InputError("mocDE takes one vector at a time: tell its values, then ask again")
        if not self._pending:
            _propose(self._state, self._box, self._settings, self._rng)
        self._pending = self._handed_out = True
        return self._state.pair.x[OFFSPRING].copy()

    def tell(self, values: ArrayLike) -> None:
        """Give the last vector's objectives, then its constraints. NaN or inf marks a failure."""
        if not self._pending:
            raise InputError("no vector waits for values: call ask before each tell")
        told = self._checked(values)
        violation = 0.0 if np.isfinite(told).all() else math.inf
        if violation:
            self._failed += 1
        else:
            for value in told[self._n_obj :].tolist():  # in the meter's order, for the same bytes
                violation += max(value, 0.0)
        self._state.pair.f[OFFSPRING] = told[: self._n_obj] if violation < math.inf else math.inf
        self._state.pair.violation[OFFSPRING] = violation
        _absorb(self._state, self._settings)
        self._pending = self._handed_out = False

    def result(self) -> Result:
        """The front so far. The search may go on."""
        points = answer(self._state)
        best = take(points, best_rows(points.f, points.violation))
        return Result(x=best.x, f=best.f, evaluations=self.evaluations, failed=self._failed)

    def to_bytes(self) -> bytes:
        """The whole state, for `from_bytes`."""
        header = {
            "lower": self._box.lower.tolist(),
            "upper": self._box.upper.tolist(),
            "n_obj": self._n_obj,
            "n_constr": self._n_constr,
            "options": self._options.model_dump(mode="json"),
            "generator": self._rng.bit_generator.state,
            "failed": self._failed,
            "pending": self._pending,
        }
        return pack(header, self._state)

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Resume where `to_bytes` was called."""
        if not isinstance(data, bytes | bytearray | memoryview):
            raise InputError(f"from_bytes takes bytes, not {type(data).__name__}; see also load")
        header, values = unpack(bytes(data))
        try:
            sizes = (header[key] for key in ("lower", "upper", "n_obj", "n_constr"))
            # An option that is newer than the state takes the default, which changes nothing.
            resumed = cls(*sizes, variant="pe", **header["options"])
            resumed._rng.bit_generator.state = header["generator"]
            resumed._failed, resumed._pending = int(header["failed"]), bool(header["pending"])
            fill(resumed._state, values)
            _check_ranges(resumed._state)
        except (KeyError, OverflowError, TypeError, ValueError) as error:
            raise InputError(f"the saved state is damaged: {error}") from None
        return resumed

    def save(self, path: str | PathLike[str]) -> None:
        """Write the state. If the process dies meanwhile, the file keeps its former content."""
        write_file(Path(path), self.to_bytes(), durable=True)

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Self:
        """Resume from a file that `save` wrote."""
        try:
            return cls.from_bytes(Path(path).read_bytes())
        except InputError as error:
            raise InputError(f"{path}: {error}") from None

    def _checked(self, values: ArrayLike) -> Floats:
        try:
            told = np.asarray(values, dtype=float).ravel()
        except (TypeError, ValueError):
            told = np.empty(0)
        if values is None or told.size != self._n_obj + self._n_constr:
            raise InputError(
                f"tell takes {self._n_obj} objectives and {self._n_constr} constraints "
                f"as one sequence of numbers, not {values!r}"
            )
        return told


def _check_ranges(state: State) -> None:
    """Kernels check no index, and sampling never ends if the model has left its box."""
    n_var = state.crossed.size
    if not (
        0 <= state.counts[CROSSED] <= n_var
        and ((state.crossed >= 0) & (state.crossed < n_var)).all()
        and 0 <= state.spread.size[0] <= state.spread.worth.size
        and (abs(state.model.mean) <= 1).all()
        and (state.model.deviation >= 0).all()
    ):
        raise InputError("its arrays hold values that no run can reach")


@kernel
def _start(n_var: int, weights: Floats, settings: Settings) -> State:
    return new_state(n_var, weights, settings)


@kernel
def _propose(state: State, box: Box, settings: Settings, rng: Dice) -> None:
    propose(state, box, settings, rng)


@kernel
def _absorb(state: State, settings: Settings) -> None:
    absorb(state, settings)
