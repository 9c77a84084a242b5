"""mocDE with the loop in the user's hands, for a device or a costly simulator."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.random import Generator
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
from paretopress.errors import InputError
from paretopress.evaluation.points import best_rows, take
from paretopress.evaluation.result import Result
from paretopress.problems.base import Problem, whole_number
from paretopress.support.arrays import Floats
from paretopress.support.atomic import write_file
from paretopress.support.compiled import kernel


class AskTell:
    """Call `ask` for a vector, evaluate it by any means, and `tell` its values.

    For the same seed and options, the vectors and the result are those of `minimize`.

    Args:
        lower, upper: finite bounds, one for each variable. With labels, a vector has the order of
            `lower`.
        n_obj, n_constr: how many objectives and constraints (met where <= 0).
        objectives, maximize: as for a `Problem`. Values are told in the user's own signs.
        variant: a variant of mocDE; by default the recommended one.
        seed: the same seed and values give the same vectors.
        options: override the variant's. Unknown ones are refused.
    """

    def __init__(
        self,
        lower: ArrayLike,
        upper: ArrayLike,
        n_obj: int | None = None,
        n_constr: int = 0,
        *,
        objectives: Sequence[str] | None = None,
        maximize: Sequence[bool] | Mapping[str, bool] | None = None,
        variant: str | None = None,
        seed: int = 1,
        **options: Any,
    ) -> None:
        self._problem = problem = Problem(
            _told, lower, upper, n_obj, n_constr, objectives=objectives, maximize=maximize
        )
        problem.returns.whose = "the evaluation"
        self._box = Box(problem.lower, problem.upper)
        self._n_obj, self._n_constr = problem.n_obj, problem.n_constr
        chosen = choose_options(mocde, variant, options, problem.legend)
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

    def tell(self, values: ArrayLike | Mapping[str, float]) -> None:
        """Give the last vector's objectives, then its constraints. NaN or inf marks a failure.

        A dict or a Series is read as the return of a `Problem`'s function is.
        """
        if not self._pending:
            raise InputError("no vector waits for values: call ask before each tell")
        told = self._problem.returns.vector(values) * self._problem.signs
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
        return Result(best.x, best.f, self.evaluations, self._failed, legend=self._problem.legend)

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
        legend, returns = self._problem.legend, self._problem.returns
        if legend.names:
            header["variables"] = legend.names
        if returns.are_named:
            header["objectives"] = legend.objectives
        if any(legend.maximize):
            header["maximize"] = legend.maximize
        if returns.labels:
            header["labels"] = returns.labels
        return pack(header, self._state)

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Resume where `to_bytes` was called."""
        if not isinstance(data, bytes | bytearray | memoryview):
            raise InputError(f"from_bytes takes bytes, not {type(data).__name__}; see also load")
        header, values = unpack(bytes(data))
        try:
            lower = header["lower"]
            given = {key: header[key] for key in ("upper", "n_obj", "n_constr")}
            if "variables" in header:
                lower = dict(zip(header["variables"], lower, strict=True))
            given |= {key: header.get(key) for key in ("objectives", "maximize")}
            # An option that is newer than the state takes the default, which changes nothing.
            resumed = cls(lower, variant="pe", **given, **header["options"])
            resumed._problem.returns.labels = header.get("labels", [])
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


def _told(_x: Floats) -> None:
    """Stands for the function, which is the user's to call."""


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
def _propose(state: State, box: Box, settings: Settings, rng: Generator) -> None:
    propose(state, box, settings, rng)


@kernel
def _absorb(state: State, settings: Settings) -> None:
    absorb(state, settings)
