"""mocDE one vector at a time, in a memory that does not grow, as a device needs it."""

from __future__ import annotations

from collections.abc import Mapping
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
from paretopress.algorithms.compact.steps import absorb, propose
from paretopress.algorithms.core.choice import choose_options
from paretopress.errors import InputError
from paretopress.evaluation.evaluator import Evaluator
from paretopress.evaluation.points import best_rows, copy, take
from paretopress.evaluation.result import Result
from paretopress.evaluation.tally import FAILED, Tally, record
from paretopress.problems.base import Problem
from paretopress.search.asking.state_format import fill, pack
from paretopress.support.arrays import Floats
from paretopress.support.compiled import kernel


class FixedMemory:
    def __init__(
        self, problem: Problem, variant: str | None, seed: int, options: Mapping[str, Any]
    ) -> None:
        self.problem, self._seed = problem, seed
        self._box = Box(problem.lower, problem.upper)
        self._n_obj, self._n_constr = problem.n_obj, problem.n_constr
        chosen = choose_options(mocde, variant, options, problem.legend)
        assert isinstance(chosen, mocde.Options)
        self._options = chosen
        weights, self._settings = mocde.prepare(chosen, self._n_obj)
        self._state = _start(self._box.lower.size, weights, self._settings)
        self._rng = np.random.default_rng(seed)
        self._tally = Evaluator(problem, 0).tally
        self._pending = False  # a vector waits for its values

    @property
    def evaluations(self) -> int:
        return int(self._state.counts[TOLD])

    def pending(self) -> dict[int, Floats]:
        return {self.evaluations: self._state.pair.x[OFFSPRING]} if self._pending else {}

    def ask(self) -> Floats:
        """The next vector, or else the one that still waits."""
        if not self._pending:
            _propose(self._state, self._box, self._settings, self._rng)
        self._pending = True
        return self._state.pair.x[OFFSPRING]

    def tell(self, values: ArrayLike | Mapping[str, float]) -> None:
        if not self._pending:
            raise InputError("no vector waits for values: call ask before each tell")
        told = self.problem.returns.vector(values).copy()
        _absorb(self._state, self._settings, self._tally, told)
        self._pending = False

    def result(self) -> Result:
        points = answer(self._state)
        best = take(points, best_rows(points.f, points.violation))
        return Result(
            best.x,
            best.f,
            self.evaluations,
            self._tally.counts.item(FAILED),
            legend=self.problem.legend,
        )

    def to_bytes(self) -> bytes:
        header = {
            "lower": self._box.lower.tolist(),
            "upper": self._box.upper.tolist(),
            "n_obj": self._n_obj,
            "n_constr": self._n_constr,
            "options": self._options.model_dump(mode="json"),
            "generator": self._rng.bit_generator.state,
            "failed": self._tally.counts.item(FAILED),
            "pending": self._pending,
            "seed": self._seed,
        }
        legend, returns = self.problem.legend, self.problem.returns
        if legend.names:
            header["variables"] = legend.names
        if returns.are_named:
            header["objectives"] = legend.objectives
        if any(legend.maximize):
            header["maximize"] = legend.maximize
        if returns.labels:
            header["labels"] = returns.labels
        return pack(header, self._state, 1)

    @classmethod
    def resumed(cls, header: dict[str, Any], content: bytes) -> Self:
        lower = header["lower"]
        if "variables" in header:
            lower = dict(zip(header["variables"], lower, strict=True))
        given = {key: header[key] for key in ("upper", "n_obj", "n_constr")}
        given |= {key: header.get(key) for key in ("objectives", "maximize")}
        problem = Problem(untold, lower, **given)
        problem.returns.labels = header.get("labels", [])
        # An option that is newer than the state takes the default, which changes nothing.
        resumed = cls(problem, "pe", header.get("seed", 1), header["options"])
        resumed._rng.bit_generator.state = header["generator"]
        resumed._tally.counts[FAILED], resumed._pending = header["failed"], bool(header["pending"])
        fill(resumed._state, content)
        _check_ranges(resumed._state)
        return resumed


def untold(_x: Any) -> None:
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
def _absorb(state: State, settings: Settings, tally: Tally, values: Floats) -> None:
    pair = state.pair
    pair.violation[OFFSPRING] = record(tally, pair.x[OFFSPRING], values)
    copy(values[: tally.n_obj], pair.f[OFFSPRING])
    absorb(state, settings)
