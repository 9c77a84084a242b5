"""A run's random numbers: those of NumPy's generator, to the bit, without a call for each.

Numba reaches a generator through a function pointer, which costs a cheap algorithm a fifth of its
time. `uniform` instead advances the generator's own state in place, by the published rule of PCG64
(O'Neill, 2014). Every step also takes a plain `Generator` for its `Dice`.
"""

import ctypes
import sys
from typing import Any, NamedTuple

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, overload
from numpy.random import PCG64, Generator

_MULTIPLIER = 0x2360ED051FC65DA44385DF649FCCF645


class LocatedGenerator(NamedTuple):
    generator: Generator
    address: int  # of its state and its increment, each of 128 bits


Dice = LocatedGenerator | Generator


def dice(rng: Generator) -> Dice:
    """NumPy does not say where the state lies, so it is looked for. Without it, `rng` will do."""
    source = rng.bit_generator
    if type(source) is not PCG64:
        return rng
    words = source.state["state"]
    wanted = b"".join(words[name].to_bytes(16, sys.byteorder) for name in ("state", "inc"))
    place = ctypes.string_at(id(source), PCG64.__basicsize__).find(wanted)
    return rng if place < 0 else LocatedGenerator(rng, id(source) + place)


def generator(rng: Dice) -> Generator:
    """For the other distributions."""
    return rng.generator if isinstance(rng, LocatedGenerator) else rng


def uniform(rng: Dice) -> float:
    """As `Generator.random`."""
    return (rng.generator if type(rng) is LocatedGenerator else rng).random()  # type: ignore[union-attr]


@overload(generator, jit_options={"forceinline": True})
def _compiled_generator(rng):  # type: ignore[no-untyped-def]
    if isinstance(rng, types.NamedTuple):
        return lambda rng: rng.generator
    return lambda rng: rng


@overload(uniform, jit_options={"forceinline": True})
def _compiled_uniform(rng):  # type: ignore[no-untyped-def]
    if isinstance(rng, types.NamedTuple):
        return lambda rng: _next_bits(rng.address) * 2.0**-53
    return lambda rng: rng.random()


@intrinsic
def _next_bits(_context: Any, address: Any) -> Any:
    """The upper 53 bits of PCG64's next output."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        word, wide = ir.IntType(64), ir.IntType(128)
        place = builder.inttoptr(arguments[0], wide.as_pointer())
        increment = builder.load(builder.gep(place, [word(1)]), align=8)
        state = builder.add(builder.mul(builder.load(place, align=8), wide(_MULTIPLIER)), increment)
        builder.store(state, place, align=8)
        high = builder.trunc(builder.lshr(state, wide(64)), word)
        mixed, turn = builder.xor(high, builder.trunc(state, word)), builder.lshr(high, word(58))
        rest = builder.and_(builder.neg(turn), word(63))
        turned = builder.or_(builder.lshr(mixed, turn), builder.shl(mixed, rest))
        return builder.lshr(turned, word(11))

    return types.int64(address), generate
