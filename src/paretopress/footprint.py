"""What an algorithm costs between evaluations: its memory and its time, measured in real runs."""

import gc
import itertools
import time
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from paretopress import algorithms
from paretopress.algorithms.core.budget import Budget
from paretopress.algorithms.core.choice import choose_options
from paretopress.errors import InputError, unknown
from paretopress.evaluation.meter import Meter
from paretopress.problems.base import Formula, Problem, whole_number
from paretopress.problems.zdt import _zdt1
from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import kernel, step

HAS_ARCHIVE = {"mocde": True, "nsga2": False, "moead": False, "paes": True}
# Places in the stamping objective's constants; the stamps follow.
_CLOCK, _EPOCH, _STAMPED, _STAMPS = range(4)


class StateBytes(NamedTuple):
    without_archive: int
    """A population is not an archive, so for NSGA-II and MOEA/D this is all of the state."""
    with_archive: int
    vectors: int
    """The vectors of length n outside the archive."""


def state_bytes(
    algorithm: str, variant: str | None, n_var: int, n_obj: int = 2, population: int = 100
) -> StateBytes:
    """The content of all arrays that the kernel is given or allocates, seen during a run.

    The archive is whatever grows with `population`. Left out are scalars, the random generator,
    what every algorithm needs alike (the bounds, and the function's argument and result), and the
    fixed room on the stack, some kilobytes, in which SBX, sorts and counts work.
    """
    n, m = whole_number("n_var", n_var, least=1), whole_number("n_obj", n_obj, least=1)
    population = whole_number("population", population, least=2)
    total = _array_bytes(algorithm, variant, n, m, population)

    def without_archive(n: int) -> int:
        if not HAS_ARCHIVE[algorithm]:
            return _array_bytes(algorithm, variant, n, m, population)
        ten, twenty = (_array_bytes(algorithm, variant, n, m, size) for size in (10, 20))
        return 2 * ten - twenty  # an archive of no points

    outside = without_archive(n)
    return StateBytes(outside, total, (without_archive(n + 1) - outside) // np.float64().nbytes)


def step_times(
    algorithm: str, variant: str | None, n_var: int, evaluations: int = 2000, seed: int = 1
) -> Ints:
    """The nanoseconds from the end of each evaluation of ZDT1 to the start of the next.

    Each includes one reading of the clock.
    """
    n = whole_number("n_var", n_var, least=2)
    count = whole_number("evaluations", evaluations, least=2)
    epoch = int(time.clock_gettime(time.CLOCK_MONOTONIC))
    constants = (time.CLOCK_MONOTONIC, epoch, *[0.0] * (1 + 2 * count))
    problem = Problem(Formula(_stamped_zdt1, constants), np.zeros(n), np.ones(n), n_obj=2)
    budget = _WatchedBudget(problem, count)
    _search(algorithm, variant, budget, whole_number("seed", seed, least=0))
    starts, ends = budget.meter.constants[_STAMPS:].reshape(-1, 2).T
    return (starts[1:] - ends[:-1]).astype(np.int64)


class _WatchedBudget(Budget):
    """Keeps what the kernel was called with, and calls it from a line that tracing can name."""

    def run(self, kernel: Callable[..., Any], *arguments: Any) -> Any:
        def watched(meter: Meter, *_: Any) -> Any:
            self.meter, self.arguments = meter, arguments
            return _call(kernel, (meter, *arguments))

        return super().run(watched, *arguments)


def _call(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    return function(*arguments)


def _search(algorithm: str, variant: str | None, budget: Budget, seed: int, **given: Any) -> None:
    if algorithm not in HAS_ARCHIVE:
        raise InputError(unknown("algorithm to measure", algorithm, HAS_ARCHIVE))
    if numba.config.DISABLE_JIT:
        raise InputError(
            "memory and step times are those of compiled code; unset NUMBA_DISABLE_JIT"
        )
    module = algorithms.algorithm(algorithm)
    options = choose_options(module, variant, given)
    options.check(budget.n_var, budget.n_obj, budget.n_constr)
    rng = np.random.default_rng(seed)
    _ = rng.bit_generator.ctypes  # built on first use, which would be traced as the kernel's
    module.search(budget, rng, options)


@lru_cache(maxsize=256)
def _array_bytes(algorithm: str, variant: str | None, n: int, n_obj: int, population: int) -> int:
    blocks: list[int] = []
    calls = itertools.count()

    def objective(x: Floats) -> Floats:
        if next(calls) == population + 1:  # the main loop is under way
            blocks.extend(_live_blocks())
        return np.full(n_obj, x[0])

    problem = Problem(objective, np.zeros(n), np.ones(n), n_obj)
    budget = _WatchedBudget(problem, 1)
    _search(algorithm, variant, budget, seed=1, population=population)  # compiles, untraced
    header, budget = _header_bytes(), _WatchedBudget(problem, population + 2)
    with _tracing():
        _search(algorithm, variant, budget, seed=1, population=population)
    given = sum(part.nbytes for part in budget.arguments if isinstance(part, np.ndarray))
    # Smaller blocks are the interpreter's own, made for the call.
    return given + sum(size - header for size in blocks if size >= header)


@cache
def _header_bytes() -> int:
    """What Numba adds to the content of each array."""
    _allocate(0)
    with _tracing():
        array = _call(_allocate, (1000,))
        return max(_live_blocks()) - array.nbytes


@contextmanager
def _tracing() -> Iterator[None]:
    ours = not tracemalloc.is_tracing()
    # `_live_blocks` collects garbage, and need not search all that the process held before.
    may_freeze = not gc.get_freeze_count()
    if may_freeze:
        gc.freeze()
    if ours:
        tracemalloc.start()
    try:
        yield
    finally:
        if ours:
            tracemalloc.stop()
        if may_freeze:
            gc.unfreeze()


def _live_blocks() -> list[int]:
    """The sizes of the blocks allocated under `_call`. Numba takes its memory from Python."""
    gc.collect()  # empties the free lists, whose dead objects still count as allocated
    code = _call.__code__
    here = tracemalloc.Filter(True, code.co_filename, code.co_firstlineno + 1)
    return [trace.size for trace in tracemalloc.take_snapshot().filter_traces([here]).traces]


@kernel
def _allocate(size: int) -> Floats:
    return np.empty(size)


@kernel
def _stamped_zdt1(x: Floats, f: Floats, constants: Floats) -> None:
    start = _now(constants)
    _zdt1(x, f)
    place = _STAMPS + int(constants[_STAMPED])
    constants[_STAMPED] += 2
    constants[place] = start
    constants[place + 1] = _now(constants)


@step
def _now(constants: Floats) -> int:
    return _nanoseconds(int(constants[_CLOCK]), int(constants[_EPOCH]))


@intrinsic
def _nanoseconds(_context: Any, clock: Any, epoch: Any) -> Any:
    """POSIX's `clock_gettime`, counted from the second `epoch` so that a float holds it exactly."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        int32, int64 = ir.IntType(32), ir.IntType(64)
        with builder.goto_entry_block():
            timespec = builder.alloca(ir.LiteralStructType([int64, int64]))
        kind, name = ir.FunctionType(int32, [int32, timespec.type]), "clock_gettime"
        read = builder.module.globals.get(name) or ir.Function(builder.module, kind, name)
        builder.call(read, [builder.trunc(arguments[0], int32), timespec])
        seconds, rest = (builder.extract_value(builder.load(timespec), i) for i in range(2))
        return builder.add(builder.mul(builder.sub(seconds, arguments[1]), int64(10**9)), rest)

    return types.int64(types.int64, types.int64), generate
