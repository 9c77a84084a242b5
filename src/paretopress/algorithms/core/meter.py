"""The kernels' side of the budget: their only way to evaluate a point.

The objective function is reached through its address. So one compiled, cached kernel serves every
problem, whether that is a built-in formula, a user's jitted function or plain Python.
"""

import ctypes
import math
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from paretopress.algorithms.core.points import Points, blank_points, copy, copy_point
from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import allocating, step
from paretopress.support.uncompiled import call_outside, in_python

# Places in `Meter.counts`.
USED, FAILED, LIMIT, NEXT_REPORT, RAISED = range(5)
RELAYED = 5  # whether rows are handed to Python, and not evaluated here
MOVED = 6  # whether Python put other vectors in the place of the last rows
STARTS = 7  # how many of the first rows become the user's known designs
BATCH = 128
_ALONE = -1  # in the place of a row of the batch
VECTOR = types.float64[::1]


class Meter(NamedTuple):
    """A problem's box and function, with the count of evaluations. `Budget` builds it."""

    lower: Floats
    upper: Floats
    kinds: Ints  # of the variables; none if all are real
    n_obj: int
    counts: Ints
    x: Floats  # the function's argument
    values: Floats  # its result
    batch: Floats  # the results of a plain Python function for `BATCH` rows; else no rows
    signs: Floats
    constants: Floats
    function: int  # the address of a compiled function, or 0
    python_function: int  # the address of a callback that fills `values` from `x`
    batch_function: int  # the same, for `batch` from some rows
    observer: int  # the address of a callback that receives `report`s
    relay: int  # the address of a callback that evaluates rows
    history: Points  # every evaluation, if an external archive is wanted; else no rows
    closest: Points  # one row: the first evaluation with the least violation
    milestones: Floats  # for each snapshot, its count and the least violation within that


@cache
def callback_type(integers: int) -> Any:
    return ctypes.CFUNCTYPE(None, *[ctypes.c_int64] * integers)


@lru_cache(maxsize=1024)  # a view owns nothing, so it is right for whatever lies there later
def view_at(address: int, rows: int, columns: int) -> Floats:
    memory = (ctypes.c_double * (rows * columns)).from_address(address)
    return np.ctypeslib.as_array(memory).reshape(rows, columns)


@step
def left(meter: Meter) -> int:
    """The evaluations that remain."""
    return meter.counts[LIMIT] - meter.counts[USED]


@allocating
def new_points(meter: Meter, rows: int) -> Points:
    return blank_points(rows, meter.lower.size, meter.n_obj)


@step
def evaluate(meter: Meter, points: Points, i: int) -> None:
    """As `evaluate_rows`, for one."""
    _evaluate_row(meter, points, i, True)


@step
def evaluate_rows(meter: Meter, points: Points, first: int, end: int) -> None:
    """Fill in these rows from their `x`. Those past the budget fail without a call.

    A row may come back with another `x`: a known design, whole numbers, or one that meets the
    equalities. The last can cost several evaluations.
    """
    if meter.counts[RELAYED]:
        _relay(meter, points, first, end, True)
        return
    for i in range(first, end):
        place = (i - first) % BATCH if meter.batch.size else _ALONE
        if place == 0 and left(meter) > 0:
            rows = min(end - i, BATCH, left(meter))
            _call_python(meter, meter.batch_function, (points.x[i].ctypes.data, rows))
        _evaluate_here(meter, points, i, place)


@step
def evaluate_exactly(meter: Meter, points: Points, i: int) -> None:
    """At this very `x`. All of its values are left in `meter.values`."""
    _evaluate_row(meter, points, i, False)


@step
def _evaluate_row(meter: Meter, points: Points, i: int, may_move: bool) -> None:
    if meter.counts[RELAYED]:
        _relay(meter, points, i, i + 1, may_move)
    else:
        _evaluate_here(meter, points, i, _ALONE)


@step
def _relay(meter: Meter, points: Points, first: int, end: int, may_move: bool) -> None:
    x, f, violation = points.x[first:], points.f[first:], points.violation[first:]
    places = x.ctypes.data, f.ctypes.data, violation.ctypes.data
    for i in range(first, end):
        points.violation[i] = math.inf
    _call_python(meter, meter.relay, (*places, end - first, int(may_move)))


@step
def _evaluate_here(meter: Meter, points: Points, i: int, place: int) -> None:
    violation = math.inf
    if left(meter) > 0:
        if place == _ALONE:
            copy(points.x[i], meter.x)
            _call_function(meter)
        else:
            copy(meter.batch[place], meter.values)
        violation = _spend(meter)
    points.violation[i] = violation
    for k in range(meter.n_obj):
        points.f[i, k] = meter.values[k] * meter.signs[k] if violation < math.inf else math.inf
    if violation == 0 and meter.history.violation.size:
        copy_point(points, i, meter.history, meter.counts[USED] - 1)
    if violation < meter.closest.violation[0]:
        copy_point(points, i, meter.closest, 0)
        for k in range(len(meter.milestones)):
            if meter.counts[USED] <= meter.milestones[k, 0]:
                meter.milestones[k, 1] = violation


@step
def report(meter: Meter, answer: Points, rows: int, upcoming: int) -> None:
    """Offer the first `rows` as the answer so far, before spending `upcoming` evaluations.

    Snapshots and stop rules are served here, so neither touches the search.
    """
    if meter.counts[USED] + min(upcoming, left(meter)) > meter.counts[NEXT_REPORT]:
        places = answer.f.ctypes.data, answer.violation.ctypes.data
        _call_python(meter, meter.observer, (*places, rows, upcoming))


@step
def _call_python(meter: Meter, address: int, integers: tuple[int, ...]) -> None:
    # The callback clears the flag, so that even an interrupt on its first line is noticed.
    if not meter.counts[RAISED]:
        meter.counts[RAISED] = 1
        call_back(address, integers)
        _halt_if_raised(meter)


@step
def _call_function(meter: Meter) -> None:
    if meter.function == 0:
        _call_python(meter, meter.python_function, ())
    elif meter.constants.size:
        meter.counts[RAISED] = _call(meter.function, (meter.x, meter.values, meter.constants))
    else:
        meter.counts[RAISED] = _call(meter.function, (meter.x, meter.values))


@step
def _spend(meter: Meter) -> float:
    """Count the evaluation in `meter.values`, and return its violation."""
    meter.counts[USED] += 1
    _halt_if_raised(meter)
    violation = 0.0
    for k in range(meter.values.size):
        if not math.isfinite(meter.values[k]):
            meter.counts[FAILED] += 1
            return math.inf
        if k >= meter.n_obj:
            violation += max(meter.values[k], 0.0)
    return violation


@step
def _halt_if_raised(meter: Meter) -> None:
    if meter.counts[RAISED]:
        meter.counts[LIMIT] = meter.counts[USED]


@intrinsic
def _call(_context: Any, address: Any, vectors: Any) -> Any:
    """Call a compiled function of vectors by its address, and tell whether it raised."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        kinds = list(vectors)
        kind = context.call_conv.get_function_type(types.none, kinds)
        callee = builder.inttoptr(arguments[0], kind.as_pointer())
        values = [builder.extract_value(arguments[1], i) for i in range(len(kinds))]
        status, _ = context.call_conv.call_function(builder, callee, types.none, kinds, values)
        return status.is_error

    return types.boolean(address, vectors), generate


def _call_back_in_python(address: int, integers: tuple[int, ...]) -> None:
    call_outside(callback_type(len(integers))(address), *integers)


@in_python(_call_back_in_python)
@intrinsic
def call_back(_context: Any, address: Any, integers: Any) -> Any:
    """Call a C function of 64-bit integers by its address."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(ir.VoidType(), [ir.IntType(64)] * len(integers))
        values = [builder.extract_value(arguments[1], i) for i in range(len(integers))]
        builder.call(builder.inttoptr(arguments[0], kind.as_pointer()), values)
        return context.get_dummy_value()

    return types.none(address, integers), generate
