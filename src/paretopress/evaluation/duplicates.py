"""Where not all variables are real, children often repeat a design. None is evaluated twice."""

import random
from typing import Any, NamedTuple

import numpy as np
from numpy.random import MT19937, Generator

from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import apart, kernel, step
from paretopress.support.instructions import in_python
from paretopress.support.sampling import Stream, next_below, stream_of
from paretopress.variables.space import Space
from paretopress.variables.variation import (
    count_designs,
    count_on,
    draw_any,
    make_valid,
    step_aside,
)

_STEPS = 30  # of a walk in search of a new design, before any other will do
_MOST_SLOTS = 2**25
_FORGOTTEN = 2  # no hash is even
# Places in `Tried.counts`.
_HELD, _DESIGNS = range(2)
_ENDLESS, _COUNTLESS = 2**62, 2**61  # designs: with a real variable, and too many to count


class Tried(NamedTuple):
    """The designs of a run, as a set of their hashes."""

    slots: Ints  # a power of two of them; 0 is vacant
    counts: Ints
    free: Ints  # the genes that can change
    rounding: Stream
    walk: Stream
    spare: Floats


_NONE = np.zeros(0, np.int64)
NONE_TRIED = Tried(_NONE, _NONE, _NONE, Stream(), Stream(), np.zeros(0))


def new_slots(designs: int) -> Ints:
    return np.zeros(min(4 << designs.bit_length(), _MOST_SLOTS), np.int64)


def new_tried(space: Space, evaluations: int, rng: Generator) -> tuple[Tried, MT19937]:
    """With the generator of its walks. That and `rng` must outlive it."""
    free = np.flatnonzero(space.upper > space.lower)
    designs = count_designs(space, _COUNTLESS) if space.kinds[free].all() else _ENDLESS
    slots = new_slots(min(evaluations, designs))
    *key, place = random.Random(int(rng.integers(2**63))).getstate()[1]
    walk = MT19937(0)
    walk.state = {"bit_generator": "MT19937", "state": {"key": np.array(key), "pos": place}}
    streams = stream_of(rng.bit_generator), stream_of(walk)
    return Tried(slots, np.array([0, designs]), free, *streams, np.full(1, np.nan)), walk


@step
def untried(tried: Tried) -> int:
    return tried.counts[_DESIGNS] - tried.counts[_HELD]


@apart
def make_new(space: Space, tried: Tried, x: Floats) -> int:
    """Make each row a valid design that is new. Return for how many rows there was one left."""
    make_valid(space, x, tried.rounding)
    return _claim(space, tried, x)


@kernel
def make_rows_valid(space: Space, tried: Tried, x: Floats) -> None:
    make_valid(space, x, tried.rounding)


@kernel
def claim_rows(space: Space, tried: Tried, x: Floats) -> int:
    return _claim(space, tried, x)


@kernel
def stir_rows(space: Space, tried: Tried, x: Floats, is_stirred: Ints) -> None:
    """Move each row that has been tried by one step, and mark those rows."""
    for i in range(len(x)):
        is_stirred[i] = _is_tried(tried, x[i])
        if is_stirred[i] and tried.free.size:
            _step(space, tried, x[i])


@kernel
def remember_rows(tried: Tried, x: Floats) -> None:
    for i in range(len(x)):
        _add(tried, x[i])


@kernel
def forget_rows(tried: Tried, x: Floats) -> None:
    """Their slots stay taken, or the designs behind them would not be found."""
    for i in range(len(x)):
        if _is_tried(tried, x[i]):
            tried.slots[_slot(tried.slots, _hash(x[i]))] = _FORGOTTEN
            tried.counts[_HELD] -= 1


@step
def _claim(space: Space, tried: Tried, x: Floats) -> int:
    for i in range(len(x)):
        if not untried(tried):
            return i
        steps = 0
        while not _add(tried, x[i]):
            steps += 1
            if steps <= _STEPS:
                _step(space, tried, x[i])
            if steps < _STEPS:
                continue
            if tried.counts[_DESIGNS] == _ENDLESS:  # with real variables the walk has done
                _add(tried, x[i])
                break
            if steps == _STEPS:
                for k in tried.free:
                    draw_any(space, x[i], k, tried.walk)
            else:
                count_on(space, x[i])
    return len(x)


@step
def _step(space: Space, tried: Tried, x: Floats) -> None:
    k = tried.free[next_below(tried.free.size, tried.walk)]
    step_aside(space, x, k, tried.walk, tried.spare)


@step
def _is_tried(tried: Tried, x: Floats) -> bool:
    return tried.slots[_slot(tried.slots, _hash(x))] != 0


@step
def _add(tried: Tried, x: Floats) -> bool:
    """Tell whether it was new. A set that is half full is emptied, to keep the search quick."""
    if 2 * tried.counts[_HELD] >= tried.slots.size:
        tried.slots[:] = tried.counts[_HELD] = 0
    key = _hash(x)
    slot = _slot(tried.slots, key)
    is_new = tried.slots[slot] == 0
    tried.slots[slot] = key
    tried.counts[_HELD] += is_new
    return is_new


@step
def _slot(slots: Ints, key: int) -> int:
    slot = key >> 1 & slots.size - 1
    while slots[slot] != 0 and slots[slot] != key:
        slot = slot + 1 & slots.size - 1
    return slot


@in_python(lambda x: hash(x.tobytes()) | 1)
@step
def _hash(x: Floats) -> Any:
    """Never 0. Each gene is mixed with its place by SplitMix64, so that they run side by side."""
    total = np.uint64(0)
    for k in range(x.size):
        word = np.float64(x[k]).view(np.uint64) + np.uint64(k + 1) * np.uint64(0x9E3779B97F4A7C15)
        word = (word ^ word >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
        word = (word ^ word >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
        total += word ^ word >> np.uint64(31)
    return np.int64(total) | 1
