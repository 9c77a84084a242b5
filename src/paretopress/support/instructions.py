"""What kernels ask of the processor beyond Numba's language, each with its meaning in Python."""

import ctypes
from collections.abc import Callable
from functools import cache
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from paretopress.support.arrays import Floats
from paretopress.support.compiled import step

SCRATCH = 256
LANES = 8  # the numbers in the widest vector step
_WORD = ir.IntType(64)


def in_python(meaning: Callable[..., Any]) -> Callable[[Any], Any]:
    """What stands for something that has no source to run, under `NUMBA_DISABLE_JIT`."""
    return lambda compiled: meaning if numba.config.DISABLE_JIT else compiled


def address_of(function: Any) -> int:
    """Of a function of ctypes."""
    return ctypes.c_void_p.from_buffer(function).value or 0


@cache
def c_function(integers: int, returned: Any = None) -> Any:
    return ctypes.CFUNCTYPE(returned, *[ctypes.c_int64] * integers)


def _caller(returned: Any, in_c: Any) -> Any:
    """Calls a C function of 64-bit integers by its address."""

    @in_python(lambda address, integers: c_function(len(integers), in_c)(address)(*integers))
    @intrinsic
    def call(_context: Any, address: Any, integers: Any) -> Any:
        def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            result = context.get_value_type(returned) if in_c else ir.VoidType()
            kind = ir.FunctionType(result, [_WORD] * len(integers))
            values = [builder.extract_value(arguments[1], i) for i in range(len(integers))]
            value = builder.call(builder.inttoptr(arguments[0], kind.as_pointer()), values)
            return value if in_c else context.get_dummy_value()

        return returned(address, integers), generate

    return call


call_back = _caller(types.none, None)
call_double = _caller(types.float64, ctypes.c_double)
call_word = _caller(types.uint32, ctypes.c_uint32)


@in_python(lambda bits: (int(bits) & -int(bits)).bit_length() - 1)
@intrinsic
def trailing_zeros(_context: Any, bits: Any) -> Any:
    """The place of the lowest set bit."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(0))

    return bits(bits), generate


@in_python(lambda example: np.empty(SCRATCH, type(example)))
@intrinsic
def scratch(_context: Any, example: Any) -> Any:
    """Room on the stack for `SCRATCH` numbers like `example`, until the calling step returns.

    It can only be indexed, and from 0.
    """

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        with builder.goto_entry_block():
            room = builder.alloca(arguments[0].type, _WORD(SCRATCH))
        room.align = 8 * LANES
        return room

    return types.CPointer(example)(example), generate


def _least_three_in_python(values: Floats, count: int, ceiling: float) -> tuple[float, ...]:
    return (*np.sort(np.fmin(values[:count], ceiling))[:3].tolist(), *[ceiling] * 3)[:3]


@in_python(_least_three_in_python)
@step
def least_three(values: Floats, count: int, ceiling: float) -> tuple[float, float, float]:
    """Of the first `count` values, in rising order. NaN and what is missing count as `ceiling`."""
    least, whole = scratch(0.0), count & -4
    for i in range(12):
        least[i] = ceiling
    for i in range(0, whole, 4):
        _sink_four(values.ctypes.data + 8 * i, least)
    first = second = third = ceiling
    for i in range(12 + count - whole):
        value = least[i] if i < 12 else values[whole + i - 12]
        value = value if value < ceiling else ceiling
        third = min(third, max(second, value))
        second = min(second, max(first, value))
        first = min(first, value)
    return first, second, third


@intrinsic
def _sink_four(_context: Any, address: Any, least: Any) -> Any:
    """Let four values sink through three ranks, side by side. LLVM finds no such vector step."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        pointer = ir.VectorType(ir.DoubleType(), 4).as_pointer()
        value = builder.load(builder.inttoptr(arguments[0], pointer), align=8)
        for rank in range(3):
            place = builder.gep(builder.bitcast(arguments[1], pointer), [_WORD(rank)])
            held = builder.load(place)
            builder.store(
                builder.select(builder.fcmp_ordered("<", value, held), value, held), place
            )
            value = builder.select(builder.fcmp_ordered(">", held, value), held, value)
        return context.get_dummy_value()

    return types.none(types.uint64, least), generate


@step
def whole_lanes(count: int) -> int:
    """`count`, rounded up so that a loop in vector steps leaves no rest."""
    return (count + LANES - 1) & -LANES
