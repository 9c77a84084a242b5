"""MOEA/D's subproblems, and which of their solutions a child replaces."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from paretopress.algorithms.core.points import Points, copy_point
from paretopress.algorithms.parts.operators import draw_next
from paretopress.algorithms.parts.weights import chebyshev
from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import step

CHILD = 0  # its row in a brood


class Selection(NamedTuple):
    reported: int
    local_mating: float
    replacements: int
    replace_ties: bool
    shuffled: bool
    by_utility: bool
    penalty: float  # 0 unless violation is penalised
    epsilon_until: float  # 0 unless an ε level is used


class Subproblems(NamedTuple):
    points: Points
    weights: Floats
    ideal: Floats
    values: Floats  # of each subproblem's solution; they stay valid until the ideal point moves
    neighbours: Ints
    everyone: Ints
    beaten: Ints  # work space


@step
def find_beaten(
    subproblems: Subproblems, brood: Points, pool: Ints, level: float, selection: Selection
) -> int:
    """List the members of `pool` whose solution the child beats, and return their number."""
    violations, values, beaten = (
        subproblems.points.violation,
        subproblems.values,
        subproblems.beaten,
    )
    violation, count = brood.violation[CHILD], 0
    for place in range(_shortlist(subproblems, brood, pool)):
        j = beaten[place]
        new, old = chebyshev(subproblems.weights, j, brood.f, CHILD, subproblems.ideal), values[j]
        if violation != violations[j]:
            if selection.penalty:
                new += selection.penalty * violation
                old += selection.penalty * violations[j]
            elif max(violation, violations[j]) > level:
                new, old = violation, violations[j]
        beaten[count] = j
        count += (new < old) | (selection.replace_ties & (new == old))
    return count


@step
def _shortlist(subproblems: Subproblems, brood: Points, pool: Ints) -> int:
    """Most of `pool` is ruled out by three objectives alone, in a loop with no branch."""
    f, ideal, violation = brood.f[CHILD], subproblems.ideal, brood.violation[CHILD]
    second, third = min(1, f.size - 1), min(2, f.size - 1)
    gaps = f[0] - ideal[0], f[second] - ideal[second], f[third] - ideal[third]
    count = 0
    for member in pool:
        j = np.uint64(member)  # an unsigned index needs no test for wrapping round
        weights = subproblems.weights[j]
        value = subproblems.values[j]
        may_win = (
            (weights[0] * gaps[0] <= value)
            & (weights[second] * gaps[1] <= value)
            & (weights[third] * gaps[2] <= value)
        )
        subproblems.beaten[np.uint64(count)] = member
        count += may_win | (violation != subproblems.points.violation[j])
    return count


@step
def replace_beaten(
    subproblems: Subproblems, brood: Points, beaten: Ints, limit: int, rng: Generator
) -> None:
    """The child replaces all that it beats or, past the limit, a random choice of them."""
    for place in range(min(beaten.size, limit)):
        j = draw_next(beaten, place, beaten.size, rng) if beaten.size > limit else beaten[place]
        copy_point(brood, CHILD, subproblems.points, j)
        subproblems.values[j] = chebyshev(subproblems.weights, j, brood.f, CHILD, subproblems.ideal)


@step
def revalue(subproblems: Subproblems) -> None:
    points, weights, ideal, values = subproblems[:4]
    for j in range(values.size):
        failed = points.violation[j] == math.inf
        values[j] = math.inf if failed else chebyshev(weights, j, points.f, j, ideal)


@step
def typical_violation(points: Points) -> float:
    """The first ε level: the mean violation of the first population's evaluated points."""
    total, count = 0.0, 0
    for violation in points.violation:
        if violation < math.inf:
            total, count = total + violation, count + 1
    return total / max(count, 1)


@step
def epsilon_level(first: float, spent: float, until: float) -> float:
    """The violation that is forgiven when the share `spent` of the budget is gone."""
    return first * (1 - spent / until) ** 4 if spent < until else 0.0
