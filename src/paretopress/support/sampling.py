"""Random draws for kernels."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.random import BitGenerator, Generator

from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import step
from paretopress.support.instructions import address_of, call_double, call_word

BITS = 52  # of one uniform draw


@step
def below(count: int, rng: Generator) -> int:
    """A uniform integer in [0, count)."""
    return int(rng.random() * count)


@step
def draw_next(order: Ints, drawn: int, count: int, rng: Generator) -> int:
    """One step of a shuffle of order[:count], whose first `drawn` places are settled."""
    other = drawn + below(count - drawn, rng)
    order[drawn], order[other] = order[other], order[drawn]
    return order[drawn]


@step
def hazard(probability: float) -> float:
    """Prepare a probability for each gene for use in `skip`."""
    return math.inf if probability >= 1 else -math.log1p(-probability)


@step
def skip(gene_hazard: float, rng: Generator) -> int:
    """The genes passed over before the next chosen one: one draw instead of one for each gene."""
    if gene_hazard == math.inf:
        return 0
    return int(min(rng.standard_exponential() / max(gene_hazard, 1e-300), 1e15))


class Stream(NamedTuple):
    """A bit generator by NumPy's C interface.

    Numba takes a hundred times as long to enter a kernel with a tuple that holds a `Generator`.
    """

    state: int = 0
    next_double: int = 0
    next_word: int = 0


def stream_of(bits: BitGenerator) -> Stream:
    """It is valid for as long as `bits` lives."""
    interface = bits.ctypes
    functions = interface.next_double, interface.next_uint32
    return Stream(interface.state_address, *map(address_of, functions))


@step
def next_uniform(stream: Stream) -> float:
    return call_double(stream.next_double, (stream.state,))


@step
def next_below(count: int, stream: Stream) -> int:
    """A uniform integer in [0, count), by rejection."""
    bits = 1
    while count >> bits:
        bits += 1
    drawn = count
    while drawn >= count:
        drawn = _next_bits(min(bits, 32), stream)
        if bits > 32:
            drawn |= _next_bits(bits - 32, stream) << 32
    return drawn


@step
def _next_bits(count: int, stream: Stream) -> Any:
    return np.int64(call_word(stream.next_word, (stream.state,))) >> (32 - count)


@step
def next_normal(stream: Stream, spare: Floats) -> float:
    """Box and Muller's pairs. The second of a pair waits in `spare`, which is else NaN."""
    drawn, spare[0] = spare[0], math.nan
    if math.isnan(drawn):
        angle = next_uniform(stream) * 2 * math.pi
        radius = math.sqrt(-2 * math.log(1 - next_uniform(stream)))
        drawn, spare[0] = math.cos(angle) * radius, math.sin(angle) * radius
    return drawn
