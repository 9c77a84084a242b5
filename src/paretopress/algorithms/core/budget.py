"""What an algorithm is handed: an account that kernels can spend from, too."""

import ctypes
from collections.abc import Callable
from typing import Any, Protocol

import numpy as np

from paretopress.algorithms.core.account import Account
from paretopress.algorithms.core.caller import Raised
from paretopress.algorithms.core.meter import (
    BATCH,
    MOVED,
    RAISED,
    RELAYED,
    Meter,
    callback_type,
    view_at,
)
from paretopress.algorithms.core.native import native_function
from paretopress.problems.base import Problem
from paretopress.support.arrays import Floats
from paretopress.support.head_start import announced_head_start, takes_head_start
from paretopress.support.uncompiled import run_uncompiled


class Steering(Protocol):
    """Chooses the vectors that are evaluated in the place of those that a kernel proposes."""

    @property
    def is_active(self) -> bool: ...

    def evaluate(self, budget: "Budget", x: Floats) -> Floats:
        """Change the rows, and return their values as `Budget.evaluate_within` does."""


class Budget(Account):
    """Algorithms in Python call `evaluate`. Kernels are started by `run`, and get a meter."""

    def __init__(
        self,
        problem: Problem,
        evaluations: int,
        *,
        steering: Steering | None = None,
        head_start: bool = False,
        **account: Any,
    ) -> None:
        super().__init__(
            problem, evaluations, steps_overrun=bool(steering and problem.n_eq), **account
        )
        self._steering, self._head_start, self._is_native = steering, head_start, False
        self._error: BaseException | None = None
        self._x, self._values = np.empty(self.n_var), np.empty(problem.signs.size)
        self._batch = np.empty((BATCH, problem.signs.size))

    def run(self, kernel: Callable[..., Any], *arguments: Any) -> Any:
        """Call `kernel(meter, *arguments)`, and raise what the user's code raised under it."""
        callbacks = (
            callback_type(0)(self._evaluate_for_kernel),
            callback_type(2)(self._fill_for_kernel),
            callback_type(4)(self._observe_for_kernel),
            callback_type(5)(self._relay_for_kernel),
        )
        addresses = [ctypes.c_void_p.from_buffer(callback).value or 0 for callback in callbacks]
        is_early = self._head_start and takes_head_start(
            kernel, lambda: (self._meter(0, addresses), *arguments)
        )
        address, _alive = (0, None) if is_early else native_function(self._problem)
        self._is_native = bool(address)
        self._choose_route()
        meter = self._meter(address, addresses)
        if is_early:
            with announced_head_start(kernel):
                outcome = run_uncompiled(kernel, meter, *arguments)
        else:
            outcome = kernel(meter, *arguments)
        if self._counts[RAISED]:
            is_compiled = self._is_native and not self._counts[RELAYED]
            raise self._error or (self._compiled_error() if is_compiled else KeyboardInterrupt())
        return outcome

    def _meter(self, function: int, callbacks: list[int]) -> Meter:
        constants = np.array(getattr(self._problem.function, "constants", ()), dtype=float)
        kinds = self.kinds if self.kinds.any() else self.kinds[:0]
        single, rows, observer, relay = callbacks
        batch = self._batch if not function and self._caller.takes_batches else self._batch[:0]
        return Meter(
            lower=self.lower,
            upper=self.upper,
            kinds=kinds,
            n_obj=self.n_obj,
            counts=self._counts,
            x=self._x,
            values=self._values,
            batch=batch,
            signs=self._problem.signs,
            constants=constants,
            function=function,
            python_function=single,
            batch_function=rows,
            observer=observer,
            relay=relay,
            history=self._history,
            closest=self._closest,
            milestones=self._milestones,
        )

    def _choose_route(self) -> None:
        """Relaying rows costs microseconds, so kernels do so only for as long as it is needed."""
        caller = self._caller
        is_steered = self._steering is not None and self._steering.is_active
        is_watched = self._is_native and caller.must_see_all
        self._counts[RELAYED] = is_steered or is_watched or caller.takes_rows or self.n_eq > 0

    def _evaluate_for_kernel(self) -> None:
        try:
            self._values[:] = self._caller.one(self._x)
            self._counts[RAISED] = 0
        except BaseException as error:
            self._error = self._blame(error, self._x) if isinstance(error, Exception) else error

    def _fill_for_kernel(self, at_x: int, rows: int) -> None:
        try:
            self._caller.fill(x := view_at(at_x, rows, self.n_var), self._batch[:rows])
            self._counts[RAISED] = 0
        except Raised as raised:
            self._error = self._blame(raised.error, x[raised.row])
        except BaseException as error:
            self._error = error

    def _relay_for_kernel(self, at_x: int, at_f: int, at_v: int, rows: int, may_move: int) -> None:
        try:
            x, steering = view_at(at_x, rows, self.n_var), self._steering
            steering = steering if may_move and steering and steering.is_active else None
            values = steering.evaluate(self, x) if steering else self.evaluate_within(x)
            view_at(at_f, rows, self.n_obj)[:] = values[:, : self.n_obj]
            view_at(at_v, 1, rows)[:] = self.violation(values)
            if not may_move:
                self._values[:] = values[0] * self._problem.signs
            self._choose_route()
            self._counts[MOVED], self._counts[RAISED] = steering is not None, 0
        except BaseException as error:
            self._error = error

    def _compiled_error(self) -> Exception:
        return self._blame(RuntimeError("the compiled function failed"), self._x)

    def _observe_for_kernel(self, f: int, violation: int, rows: int, upcoming: int) -> None:
        try:
            self._observe(view_at(f, rows, self.n_obj), view_at(violation, 1, rows)[0], upcoming)
            self._counts[RAISED] = 0
        except BaseException as error:
            self._error = error
