"""What kernels ask of the processor beyond Numba's language, each with its meaning in Python."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from paretopress.support.compiled import step
from paretopress.support.uncompiled import in_python

SCRATCH = 256
LANES = 8  # the numbers in the widest vector step
_WORD = ir.IntType(64)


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


@step
def whole_lanes(count: int) -> int:
    """`count`, rounded up so that a loop in vector steps leaves no rest."""
    return (count + LANES - 1) & -LANES
