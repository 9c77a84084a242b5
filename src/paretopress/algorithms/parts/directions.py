"""Reference directions: Das and Dennis's where their number allows, and else a well-spread set.

That set is the finest lattice that fits, with its widest gaps filled. Unlike a set of least Riesz
energy, it has inner directions on five objectives and more.
"""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from paretopress.support.arrays import Floats
from paretopress.support.simplex import divisions_within, even_simplex, lattice


def reference_directions(n_obj: int, count: int) -> Floats:
    """Exactly `count` points of the unit simplex."""
    return _directions(n_obj, count).copy()


@lru_cache(maxsize=32)
def direction_count(n_obj: int, population: int) -> int:
    """Deb and Jain round their directions up to a multiple of four: a population of 92 has 91."""
    counts = range(population, population - (4 if population % 4 == 0 else 1), -1)
    return next((count for count in counts if count > 2 and _layers(n_obj, count)), population)


def directions_for(n_obj: int, population: int) -> Floats:
    return reference_directions(n_obj, direction_count(n_obj, population))


def describe_directions(n_obj: int, population: int) -> str:
    count = direction_count(n_obj, population)
    match _layers(n_obj, count):
        case (outer, inner):
            return f"{count} of Das and Dennis in two layers (H = {outer} and {inner})"
    return describe_even_simplex(n_obj, count)


def describe_even_simplex(n_obj: int, count: int) -> str:
    divisions = divisions_within(n_obj, count)
    if _layers(n_obj, count) == (divisions,):
        return f"{count} of Das and Dennis (H = {divisions})"
    return f"{count} of a lattice (H = {divisions}) with its widest gaps filled"


def _layers(n_obj: int, count: int) -> tuple[int, ...]:
    """The divisions of the one or two lattices that have `count` points together, if any do."""
    for layers in _layouts(n_obj, count):
        if sum(math.comb(divisions + n_obj - 1, divisions) for divisions in layers) == count:
            return layers
    return ()


def _layouts(n_obj: int, count: int) -> Iterator[tuple[int, ...]]:
    finest = divisions_within(n_obj, count)
    yield (finest,)
    # Only a lattice with no inner point takes a second layer.
    for outer in range(min(finest, n_obj - 1), 0, -1):
        yield from ((outer, inner) for inner in range(1, outer + 1))


@lru_cache(maxsize=32)
def _directions(n_obj: int, count: int) -> Floats:
    if layers := _layers(n_obj, count):
        outer, *inner = (lattice(n_obj, divisions) for divisions in layers)
        return np.vstack([outer, *((layer + 1 / n_obj) / 2 for layer in inner)])
    return even_simplex(n_obj, count)
