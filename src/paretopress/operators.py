"""The steps of our own algorithms, on plain arrays, to build yours from.

A matrix has one row for each solution. `f` holds objectives (minimised), and `g` constraints (met
where <= 0). No function changes its input, and all randomness comes from `rng`.
"""

from __future__ import annotations

import math
from numbers import Real

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from paretopress.algorithms.parts import directions, on_arrays
from paretopress.errors import InputError
from paretopress.problems.base import checked_bounds, whole_number
from paretopress.support.about import About, announce_use
from paretopress.support.arrays import Floats, Ints
from paretopress.support.labels import aligned, shared_labels
from paretopress.support.returns import NO_TRUTH_VALUE
from paretopress.support.simplex import lattice

ABOUT = {
    "nondominated_sort": About("the operator nondominated_sort", revision=1),
    "crowding_distance": About("the operator crowding_distance", revision=1),
    "tournament": About("the operator tournament", revision=1),
    "sbx": About("the operator sbx", revision=1),
    "polynomial_mutation": About("the operator polynomial_mutation", revision=1),
    "de": About("the operator de", revision=1),
    "reference_directions": About("the operator reference_directions", revision=1),
    "das_dennis": About("the operator das_dennis", revision=1),
}
__all__ = [*ABOUT]

_MOST_DIRECTIONS = 1_000_000


def nondominated_sort(f: ArrayLike, g: ArrayLike | None = None) -> Ints:
    """The front of each row, from 0 for the best (Deb, Pratap, Agarwal and Meyarivan, 2002).

    Less violation wins, and dominance decides among equals. Rows with NaN or inf come last.
    """
    announce_use("operators.nondominated_sort")
    return on_arrays.rank_rows(*_with_violation(f, g), 0)[0]


def crowding_distance(f: ArrayLike, g: ArrayLike | None = None) -> Floats:
    """Each row's crowding distance within its own front. The ends of a front have inf."""
    announce_use("operators.crowding_distance")
    objectives, violation = _with_violation(f, g)
    return on_arrays.rank_rows(objectives, violation, len(objectives))[1]


def tournament(loss: ArrayLike, count: int, rng: Generator) -> Ints:
    """The rows that win `count` binary tournaments, in which the lower `loss` wins.

    Entrants come from running shuffles, so that all rows compete equally often.
    """
    announce_use("operators.tournament")
    losses = _floats("loss", loss)
    if losses.ndim != 1 or not losses.size:
        raise InputError(f"loss must hold one number for each row, but has shape {losses.shape}")
    if np.isnan(losses).any():
        raise InputError("loss holds NaN; give a row that must lose inf")
    return on_arrays.hold_tournaments(-losses, whole_number("count", count, 0), _generator(rng))


def sbx(
    parents: ArrayLike,
    lower: ArrayLike,
    upper: ArrayLike,
    rng: Generator,
    *,
    eta: float = 15,
    rate: float = 0.9,
) -> Floats:
    """One child for each parent, by bounded simulated binary crossover (Deb and Agrawal, 1995).

    Rows 0 and 1 are a pair, then 2 and 3, and so on; an odd last row mates with the first. A pair
    is crossed with probability `rate`, and each of its variables then with probability 1/2.
    """
    announce_use("operators.sbx")
    x, low, high = _in_box("parents", parents, lower, upper)
    children = np.vstack([x, x[:1]]) if len(x) % 2 else x
    settings = _number("rate", rate, 1), _number("eta", eta, 1e6)
    on_arrays.cross_pairs(children, low, high, *settings, _generator(rng))
    return children[: len(x)]


def polynomial_mutation(
    x: ArrayLike,
    lower: ArrayLike,
    upper: ArrayLike,
    rng: Generator,
    *,
    eta: float = 20,
    rate: float | None = None,
) -> Floats:
    """Deb's bounded mutation of each variable with probability `rate`; by default 1 / n."""
    announce_use("operators.polynomial_mutation")
    mutants, low, high = _in_box("x", x, lower, upper)
    settings = _number("rate", 1 / low.size if rate is None else rate, 1), _number("eta", eta, 1e6)
    on_arrays.mutate_rows(mutants, low, high, *settings, _generator(rng))
    return mutants


def de(
    x: ArrayLike,
    lower: ArrayLike,
    upper: ArrayLike,
    rng: Generator,
    *,
    F: float = 0.5,
    CR: float = 0.9,
) -> Floats:
    """A trial vector for each row, by DE/rand/1/bin (Storn and Price, 1997).

    Its three donors are other rows, all different. A value beyond a bound is put on it.
    """
    announce_use("operators.de")
    targets, low, high = _in_box("x", x, lower, upper)
    if len(targets) < 4:
        raise InputError(f"de needs at least 4 rows, but x has {len(targets)}")
    settings = _number("F", F, 2), _number("CR", CR, 1)
    return on_arrays.differential_trials(targets, low, high, *settings, _generator(rng))


def reference_directions(n_obj: int, count: int) -> Floats:
    """Exactly `count` rows that sum to 1.

    They are Das and Dennis's where one lattice has so many, or two layers as Deb and Jain (2014)
    lay them. Otherwise they are the finest lattice that fits, with its widest gaps filled.
    """
    announce_use("operators.reference_directions")
    sizes = whole_number("n_obj", n_obj, 2), whole_number("count", count, 1)
    _check_count(sizes[1])
    return directions.reference_directions(*sizes)


def das_dennis(n_obj: int, divisions: int) -> Floats:
    """All rows of multiples of 1 / `divisions` that sum to 1 (Das and Dennis, 1998)."""
    announce_use("operators.das_dennis")
    sizes = whole_number("n_obj", n_obj, 2), whole_number("divisions", divisions, 1)
    _check_count(math.comb(sum(sizes) - 1, sizes[1]))
    return lattice(*sizes)


def _check_count(count: int) -> None:
    if count > _MOST_DIRECTIONS:
        raise InputError(f"this makes {count:,} directions; the limit is {_MOST_DIRECTIONS:,}")


def _floats(name: str, values: ArrayLike) -> Floats:
    """Always a copy, and of the one type that the kernels are compiled for."""
    try:
        return np.array(values, dtype=float, order="C")
    except (TypeError, ValueError):
        raise InputError(f"{name} must be an array of numbers, with rows of one length") from None


def _matrix(name: str, values: ArrayLike) -> Floats:
    matrix = _floats(name, values)
    if matrix.ndim != 2 or not matrix.shape[1]:
        raise InputError(
            f"{name} must have one row for each solution, but has shape {matrix.shape}"
        )
    return matrix


def _with_violation(f: ArrayLike, g: ArrayLike | None) -> tuple[Floats, Floats]:
    objectives = _matrix("f", f)
    constraints = np.zeros((len(objectives), 0)) if g is None else _floats("g", g)
    if constraints.ndim not in (1, 2) or len(constraints) != len(objectives):
        raise InputError(f"g must have {len(objectives)} rows as f has, not {constraints.shape}")
    if g is not None and np.asarray(g).dtype == bool:
        raise InputError(f"g holds truth values; {NO_TRUTH_VALUE}")
    constraints = constraints[:, None] if constraints.ndim == 1 else constraints
    violation = np.maximum(constraints, 0).sum(axis=1)
    failed = ~(np.isfinite(objectives).all(axis=1) & np.isfinite(constraints).all(axis=1))
    objectives[failed] = violation[failed] = np.inf
    return objectives, violation


def _in_box(
    name: str, x: ArrayLike, lower: ArrayLike, upper: ArrayLike
) -> tuple[Floats, Floats, Floats]:
    if names := shared_labels(x, lower, upper):
        x = aligned(x, names, name)
        lower, upper = aligned(lower, names, "lower"), aligned(upper, names, "upper")
    matrix = _matrix(name, x)
    n_var, bounds = matrix.shape[1], (_floats("lower", lower), _floats("upper", upper))
    low, high = checked_bounds(*(b if b.ndim else np.full(n_var, b) for b in bounds))
    if low.size != n_var:
        raise InputError(f"{name} has {n_var} columns, but the bounds have {low.size} values")
    if not (inside := (low <= matrix) & (matrix <= high)).all():
        row, k = np.argwhere(~inside)[0]
        raise InputError(
            f"{name}[{row}, {k}] = {matrix[row, k]} lies outside the bounds [{low[k]}, {high[k]}]"
        )
    return matrix, low, high


def _number(name: str, value: object, most: float) -> float:
    if not isinstance(value, Real) or not 0 <= float(value) <= most:
        raise InputError(f"{name} must be a number from 0 to {most:,.0f}, not {value!r}")
    return float(value)


def _generator(rng: object) -> Generator:
    if not isinstance(rng, Generator):
        raise InputError(f"rng must come from numpy.random.default_rng, but is {rng!r}")
    return rng
