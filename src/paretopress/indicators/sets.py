"""Checks on the sets that indicators are given."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from paretopress.errors import InputError
from paretopress.evaluation.result import Result
from paretopress.support.arrays import Floats
from paretopress.support.labels import aligned, quoted_labels, shared_labels, truths

Maximize = Any
"""One truth value for all objectives, or one for each, in order or by name."""


def by_objective(maximize: Maximize, **given: Any) -> list[Any]:
    """An indicator's arguments, and then `maximize`, with their objectives in one order.

    What has no labels is taken to be in the order of the first argument that has.
    """
    names = shared_labels(*given.values(), maximize)
    if names and maximize is None:
        for what, table in given.items():  # `Result.to_frame` marks its maximised columns
            if more := [n for n in getattr(table, "attrs", {}).get("maximised", ()) if n in names]:
                raise InputError(
                    f"{what} comes from a result that maximises {quoted_labels(more)}; pass "
                    "maximize, with all arguments in your own signs, or else use result.f"
                )
    values = [aligned(value, names, what) for what, value in given.items()]
    if maximize is None or maximize is False:
        return [*values, False]
    return [*values, truths("maximize", aligned(maximize, names, "maximize"))]


def as_set(points: ArrayLike, n_obj: int | None = None) -> Floats:
    """`points` as a matrix with one finite objective vector in each row. It may have no rows."""
    if isinstance(points, Result):
        raise InputError(
            "this takes rows of objectives: result.f, which is minimised like problem.front()"
        )
    if np.ma.is_masked(points):
        raise InputError("a front may hold no masked value")
    array = np.array(points, dtype=float, ndmin=2, order="C")
    if array.size == 0:
        return array.reshape(0, n_obj or array.shape[-1])
    if array.ndim != 2 or array.shape[1] != (n_obj or array.shape[1]):
        raise InputError(f"expected rows of {n_obj or 'some'} objectives, not shape {array.shape}")
    if not np.isfinite(array).all():
        raise InputError("a front may hold no NaN or inf")
    return array


def minimised(points: ArrayLike, maximize: ArrayLike) -> Floats:
    """`points` as a set, with the objectives negated for which `maximize` is true."""
    if maximize is False:
        return as_set(points)
    array = as_set(points, np.size(maximize) if np.ndim(maximize) else None)
    return array * np.where(maximize, -1.0, 1.0) if np.any(maximize) else array


def as_reference(points: ArrayLike, maximize: ArrayLike = False) -> Floats:
    reference = minimised(points, maximize)
    if len(reference) == 0:
        raise InputError("the reference front is empty")
    return reference


def as_pair(
    front: ArrayLike, reference: ArrayLike, maximize: Maximize = None
) -> tuple[Floats, Floats]:
    """A front, and a reference set with as many objectives and at least one point; minimised."""
    front, reference, signs = by_objective(maximize, front=front, reference=reference)
    second = as_reference(reference, signs)
    return minimised(as_set(front, second.shape[1]), signs), second
