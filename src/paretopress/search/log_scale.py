"""A problem with reals on a log scale, as algorithms see it: by their logarithms."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from paretopress.problems.base import Problem
from paretopress.support.arrays import Floats


class OnLogScale(Problem):
    """Its bounds and vectors hold the logarithm to base 10 of each such variable."""

    def __init__(self, posed: Problem) -> None:
        vars(self).update(vars(posed))
        self._genes, self._bounds = posed.logarithmic, np.array([posed.lower, posed.upper])
        self.logarithmic, self.hessians = [], None  # those would need the first derivatives too
        # A power does not undo a logarithm to the last bit, but a user's design must stay as it is.
        self._given: dict[tuple[int, float], float] = {}
        self.lower, self.upper = self.as_searched(self._bounds)

    def as_searched(self, x: Floats) -> Floats:
        searched = x.copy()
        for k in self._genes:
            for i, value in enumerate(x[:, k].tolist()):
                searched[i, k] = exponent = math.log10(value) if value > 0 else -math.inf
                self._given[k, exponent] = value
        return searched

    def as_evaluated(self, x: Floats) -> Floats:
        values = x.copy()
        for k in self._genes:
            lower, upper = self._bounds[:, k].tolist()
            values[:, k] = [
                self._given.get((k, exponent)) or min(max(10.0**exponent, lower), upper)
                for exponent in x[:, k].tolist()
            ]
        return values

    def argument(self, x: Floats) -> Any:
        return super().argument(self.as_evaluated(x[None])[0])

    def arguments(self, x: Floats) -> Iterable[Any]:
        return super().arguments(self.as_evaluated(x))

    def columns(self, x: Floats) -> Any:
        return super().columns(self.as_evaluated(x))

    def raw_derivative(self, name: str, x: Floats) -> Floats:
        jacobian = super().raw_derivative(name, x).copy()
        if jacobian.shape[-1:] == x.shape:  # else the evaluator refuses it
            jacobian[..., self._genes] *= math.log(10) * self.as_evaluated(x[None])[0, self._genes]
        return jacobian


def as_searched(problem: Problem) -> Problem:
    return OnLogScale(problem) if problem.logarithmic else problem
