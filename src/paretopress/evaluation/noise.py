"""What a call draws from random generators that outlive it.

An answer from a journal draws nothing. So that later calls still get the noise of an unbroken run,
a record says how its call moved each generator, and a replay moves them likewise.
"""

import random
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numba import _helperlib  # Numba has no public way to the generators of compiled code

from paretopress.support.digests import digest

GENERATORS = (np.random.Generator, np.random.RandomState, random.Random)
State = list[Any]
Draws = dict[str, State]
"""By the digest of a generator's state before: the end of its state after, as far as it differs."""


class _Generator(NamedTuple):
    get: Callable[[], State]
    set: Callable[[State], None]


class Noise:
    """The global generators of NumPy, `random` and Numba, and these of the user's own."""

    def __init__(self, own: Iterable[Any]) -> None:
        compiled = _numba_addresses()
        stateful = (item for item in own if not isinstance(item, random.SystemRandom))
        self._generators = [
            *map(_adapted, [np.random, random, *stateful]),
            *(_Generator(partial(_get_numba, at), partial(_set_numba, at)) for at in compiled),
        ]

    def states(self) -> list[State]:
        return [generator.get() for generator in self._generators]

    def restore(self, states: list[State]) -> None:
        for generator, was, now in zip(self._generators, states, self.states(), strict=True):
            if was != now:
                generator.set(was)

    def repeat(self, draws: Draws) -> None:
        """A generator that is not where it was then, such as an unseeded one, is left alone."""
        for generator, state in zip(self._generators, self.states(), strict=True):
            if end := draws.get(digest(state)):
                generator.set(state[: -len(end)] + end)


class OwnGenerators:
    """Copies of one process would all draw the same numbers from them, so they are seeded anew."""

    def __init__(self) -> None:
        self._found: dict[int, tuple[Any, int]] = {}

    def add(self, generators: Iterable[Any]) -> None:
        """The state in which one is found tells it from the others, and keeps the user's seed."""
        for item in generators:
            if id(item) not in self._found and not isinstance(item, random.SystemRandom):
                self._found[id(item)] = item, int(digest(_adapted(item).get()), 16)

    def seed(self, seed: int) -> None:
        for item, key in self._found.values():
            sequence = np.random.SeedSequence([seed, key])
            if isinstance(item, np.random.Generator):
                item.bit_generator.state = type(item.bit_generator)(sequence).state
            else:
                item.seed(int(sequence.generate_state(1)[0]))


def seed_global_generators(seed: int) -> None:
    """Each from its own part of a seed of 128 bits."""
    np.random.seed(seed % 2**32)  # noqa: NPY002
    random.seed(seed)
    for shift, address in zip((32, 64), _numba_addresses(), strict=True):
        _helperlib.rnd_seed(address, (seed >> shift) % 2**32)


def drawn(before: list[State], after: list[State]) -> Draws:
    draws = {}
    for was, now in zip(before, after, strict=True):
        if was != now:
            first = next(i for i, (a, b) in enumerate(zip(was, now, strict=True)) if a != b)
            draws[digest(was)] = now[first:]
    return draws


def _adapted(source: Any) -> _Generator:
    if isinstance(source, np.random.Generator):
        bits = source.bit_generator
        return _nested(lambda: bits.state, partial(setattr, bits, "state"))
    if hasattr(source, "get_state"):
        return _nested(partial(source.get_state, legacy=False), source.set_state)

    def get() -> State:
        version, words, gauss = source.getstate()
        return [version, *words, gauss]

    return _Generator(get, lambda state: source.setstate((state[0], (*state[1:-1],), state[-1])))


def _nested(get: Callable[[], Any], put: Callable[[Any], None]) -> _Generator:
    """NumPy's states are dicts of numbers, arrays and other dicts."""
    return _Generator(lambda: _flat(get()), lambda state: put(_filled(get(), iter(state))))


def _flat(part: Any) -> State:
    if not isinstance(part, dict):
        return part.tolist() if isinstance(part, np.ndarray) else [part]
    state = []
    for value in part.values():
        state += _flat(value)
    return state


def _filled(part: Any, numbers: Any) -> Any:
    if isinstance(part, dict):
        return {key: _filled(value, numbers) for key, value in part.items()}
    is_array = isinstance(part, np.ndarray)
    return np.fromiter(numbers, part.dtype, part.size) if is_array else next(numbers)


def _numba_addresses() -> tuple[int, int]:
    return _helperlib.rnd_get_np_state_ptr(), _helperlib.rnd_get_py_state_ptr()


def _get_numba(address: int) -> State:
    place, words = _helperlib.rnd_get_state(address)
    return [*words, place]


def _set_numba(address: int, state: State) -> None:
    _helperlib.rnd_set_state(address, (state[-1], state[:-1]))
