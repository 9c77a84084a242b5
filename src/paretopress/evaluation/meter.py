"""The kernels' side of the evaluator, and their only way to evaluate a point.

A kernel has two ways out, both by an address: it calls a compiled function, or it hands rows to
Python. So one compiled, cached kernel serves every problem.
"""

import math
from typing import Any, NamedTuple

from numba import types
from numba.extending import intrinsic

from paretopress.evaluation.duplicates import Tried, make_new, untried
from paretopress.evaluation.points import Points, blank_points, copy
from paretopress.evaluation.tally import LIMIT, UNSET, USED, Tally, record, violation_of
from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import allocating, step
from paretopress.support.instructions import call_back
from paretopress.variables.space import Space

# Places in `Meter.flags`.
CALLS_PYTHON = 0  # whether values come from Python, and not from `Meter.function`
REPAIRS = 1  # whether Python also chooses the vectors of children, and records what it evaluates
MOVED = 2  # whether the last rows may have come back with other vectors
STARTS = 3  # how many of the first rows become the user's designs
NEXT_REPORT = 4  # the count of evaluations that may not be passed without a `report`
RAISED = 5


class Meter(NamedTuple):
    space: Space
    n_obj: int
    tally: Tally
    tried: Tried
    flags: Ints
    values: Floats  # of the rows under way; those of a compiled function all come to the first
    function: int  # the address of a compiled function `(x, values)`, or 0
    constants: Floats  # its third argument, if it has one
    culprit: Floats  # the vector for which it raised
    serve: int  # the address of `Evaluator._serve`
    observe: int  # the address of `Evaluator._observe_for_kernel`


@step
def left(meter: Meter) -> int:
    """The evaluations that remain."""
    return max(meter.tally.counts[LIMIT] - meter.tally.counts[USED], 0)


@allocating
def new_points(meter: Meter, rows: int) -> Points:
    return blank_points(rows, meter.space.lower.size, meter.n_obj)


@step
def evaluate(meter: Meter, points: Points, i: int) -> None:
    """As `evaluate_rows`, for one."""
    _evaluate(meter, points, i, i + 1, True)


@step
def evaluate_rows(meter: Meter, points: Points, first: int, end: int) -> None:
    """Fill in these rows from their `x`. Those past the budget fail without a call.

    A row may come back with another `x`: one of the user's designs, whole numbers, or one that
    meets the equalities. The last can cost several evaluations.
    """
    for start in range(first, end, len(meter.values)):
        _evaluate(meter, points, start, min(start + len(meter.values), end), True)


@step
def evaluate_exactly(meter: Meter, points: Points, i: int) -> None:
    """At this very `x`. All of its values are left in the first row of `meter.values`."""
    _evaluate(meter, points, i, i + 1, False)


@step
def _evaluate(meter: Meter, points: Points, first: int, end: int, may_move: bool) -> None:
    flags, rows = meter.flags, min(end - first, left(meter))
    is_repaired = may_move and flags[REPAIRS] != 0
    is_made_new = may_move and meter.space.kinds.size > 0 and not is_repaired
    in_python = is_repaired or flags[CALLS_PYTHON] != 0
    flags[MOVED] = is_repaired or is_made_new
    if is_made_new:
        rows = make_new(meter.space, meter.tried, points.x[first : first + rows])
    if in_python and rows:
        rows = end - first if is_repaired else rows
        for i in range(rows):
            meter.values[i, 0] = UNSET
        _call_python(meter, meter.serve, (points.x[first].ctypes.data, rows, int(is_repaired)))
    for i in range(first, end):
        x, values = points.x[i], meter.values[i - first if in_python else 0]
        violation = math.inf
        if i - first < rows and (values[0] != UNSET if in_python else _call(meter, x, values)):
            violation = (
                violation_of(meter.tally, values) if is_repaired else record(meter.tally, x, values)
            )
        points.violation[i] = violation
        for k in range(meter.n_obj):
            points.f[i, k] = values[k] if violation < math.inf else math.inf
    if flags[RAISED] or (is_made_new and not untried(meter.tried)):
        _halt(meter)


@step
def report(meter: Meter, answer: Points, rows: int, upcoming: int) -> None:
    """Offer the first `rows` as the answer so far, before spending `upcoming` evaluations.

    Snapshots and stop rules are served here, so neither touches the search.
    """
    if meter.tally.counts[USED] + min(upcoming, left(meter)) > meter.flags[NEXT_REPORT]:
        places = answer.f.ctypes.data, answer.violation.ctypes.data
        _call_python(meter, meter.observe, (*places, rows, upcoming))
        if meter.flags[RAISED]:
            _halt(meter)


@step
def _halt(meter: Meter) -> None:
    meter.tally.counts[LIMIT] = meter.tally.counts[USED]


@step
def _call_python(meter: Meter, address: int, integers: tuple[int, ...]) -> None:
    # The callback clears the flag, so that even an interrupt on its first line is noticed.
    if not meter.flags[RAISED]:
        meter.flags[RAISED] = 1
        call_back(address, integers)


@step
def _call(meter: Meter, x: Floats, values: Floats) -> bool:
    """Call the compiled function, and tell whether that went well."""
    if meter.flags[RAISED]:
        return False
    if meter.constants.size:
        has_raised = _call_compiled(meter.function, (x, values, meter.constants))
    else:
        has_raised = _call_compiled(meter.function, (x, values))
    if has_raised:
        meter.flags[RAISED] = 1
        meter.tally.counts[USED] += 1
        copy(x, meter.culprit)
    return not has_raised


@intrinsic
def _call_compiled(_context: Any, address: Any, vectors: Any) -> Any:
    """Call a compiled function of vectors by its address, and tell whether it raised."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        kinds = list(vectors)
        kind = context.call_conv.get_function_type(types.none, kinds)
        callee = builder.inttoptr(arguments[0], kind.as_pointer())
        values = [builder.extract_value(arguments[1], i) for i in range(len(kinds))]
        status, _ = context.call_conv.call_function(builder, callee, types.none, kinds, values)
        return status.is_error

    return types.boolean(address, vectors), generate
