"""cDE: compact differential evolution (Algorithm 8 of the mocDE thesis)."""

from typing import Any

from numpy.random import Generator
from pydantic import Field

from paretopress.algorithms.budget import Budget
from paretopress.algorithms.compact import FOREVER, STRATEGIES, Strategy
from paretopress.algorithms.elitism import ElitistOptions
from paretopress.algorithms.options import Probability
from paretopress.algorithms.points import Points, take
from paretopress.algorithms.real_elitism import Mutation, evolve


class Options(ElitistOptions):
    F: float = Field(0.5, gt=0)
    """The scale of DE's differences."""
    CR: Probability = 0.3
    """The probability that a gene comes from the mutant; Algorithm 8's Cr is 1 - CR."""
    strategy: Strategy = "rand/1"
    """DE's mutation."""


VARIANTS: dict[str, dict[str, Any]] = {"pe": {}, "ne": {"eta": 50}}


def search(budget: Budget, rng: Generator, options: Options) -> Points:
    mutation = Mutation(STRATEGIES.index(options.strategy), options.F, options.CR)
    points = budget.run(evolve, options.population, options.eta or FOREVER, mutation, rng)
    return take(points, slice(1))
