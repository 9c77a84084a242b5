"""pymoo's own operators for variables that are not real, where the user has chosen none.

Its algorithms come with operators for real numbers, which would make them weak rivals here.
"""

import copy
import inspect
from typing import Any

import numpy as np
from pymoo.algorithms.moo.ctaea import CTAEA
from pymoo.core import mixed
from pymoo.core.crossover import Crossover
from pymoo.core.duplicate import NoDuplicateElimination
from pymoo.core.mating import Mating
from pymoo.core.population import Population
from pymoo.core.repair import NoRepair, Repair
from pymoo.core.sampling import Sampling
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.crossover.pntx import TwoPointCrossover
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.mutation.nom import NoMutation
from pymoo.operators.mutation.pm import PM
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.operators.sampling.rnd import (
    BinaryRandomSampling,
    IntegerRandomSampling,
    PermutationRandomSampling,
)
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding

from paretopress.errors import InputError
from paretopress.sources.base import Space
from paretopress.variables.vectors import vector_of


def fitted_copy(given: Any, space: Space, n_obj: int) -> Any:
    """As in pymoo's `minimize`, a run uses a copy: default operators are shared, and keep state."""
    algorithm = copy.deepcopy(given)
    first = getattr(algorithm, "initialization", None)
    if first and isinstance(first.sampling, Population):  # values from elsewhere were not counted
        first.sampling = Population.new(X=first.sampling.get("X"))
    if isinstance(given, mixed.MixedVariableGA) and n_obj > 1 and _is_usual(given, given.survival):
        algorithm.survival = RankAndCrowding()  # the usual one takes a single objective
    if space == "mixed with a permutation":
        raise InputError("pymoo has no operators for a permutation among other variables")
    if space == "real" or first is None:
        return algorithm
    if isinstance(given, CTAEA):  # it never ends with fewer designs than directions
        first.eliminate_duplicates = NoDuplicateElimination()
    mating: Any = getattr(given, "mating", None)
    if type(mating) is Mating and _is_usual(given, mating.crossover, mating.mutation):
        sampling, algorithm.mating.crossover, algorithm.mating.mutation = _operators(space)
        if _is_usual(given, given.initialization.sampling):
            first.sampling = sampling
    for holder in (first, getattr(algorithm, "mating", None)):
        if type(getattr(holder, "repair", None)) is NoRepair:
            holder.repair = _WholeNumbers()  # type: ignore[union-attr]
    return algorithm


def _is_usual(algorithm: Any, *operators: Any) -> bool:
    """Whether these are the very objects that pymoo's classes have as defaults."""
    classes = (kind for kind in type(algorithm).__mro__ if kind.__module__.startswith("pymoo."))
    signatures = (inspect.signature(kind.__init__) for kind in classes)  # type: ignore[misc]
    usual = {id(p.default) for signature in signatures for p in signature.parameters.values()}
    return all(id(operator) in usual for operator in operators)


def _operators(space: Space) -> tuple[Any, Any, Any]:
    """Sampling, crossover and mutation, as pymoo's manual sets them for such a problem."""
    if space == "binary":
        return BinaryRandomSampling(), TwoPointCrossover(vtype=bool), BitflipMutation()
    if space == "permutation":
        return PermutationRandomSampling(), OrderCrossover(), InversionMutation()
    if space == "integer":
        wide: dict[str, Any] = {"prob": 1.0, "eta": 3.0, "vtype": float, "repair": RoundingRepair()}
        return IntegerRandomSampling(), SBX(**wide), PM(**wide)
    return MixedVariableSampling(), MixedVariableMating(), NoMutation()


class MixedVariableSampling(Sampling):
    """pymoo's, with vectors for its dicts."""

    def _do(self, problem: Any, n_samples: int, **keywords: Any) -> Any:
        return _vectors(problem, mixed.MixedVariableSampling().do(problem, n_samples, **keywords))


class MixedVariableMating(Crossover):
    """pymoo's, which crosses and mutates, as a crossover of vectors.

    So an algorithm keeps its own selection, and those such as MOEA/D, which take no dicts, run too.
    """

    def __init__(self) -> None:
        super().__init__(n_parents=2, n_offsprings=2)
        self._mating, self.prob = mixed.MixedVariableMating(), None  # each type has its own

    def do(self, problem: Any, pairs: Any, random_state: Any = None, **_keywords: Any) -> Any:
        design = problem.legend_of_vectors.design
        named = [Population.new(X=[design(parent.X.tolist()) for parent in pair]) for pair in pairs]
        children = self._mating._do(
            problem, named, 2 * len(named), parents=True, random_state=random_state
        )
        return Population.new(X=_vectors(problem, children))


class _WholeNumbers(Repair):
    """So that an algorithm holds what is evaluated, and can tell duplicates."""

    def _do(self, problem: Any, x: Any, **_keywords: Any) -> Any:
        is_whole = np.isin(np.arange(problem.n_var), problem.legend_of_vectors.whole)
        return np.where(is_whole, np.rint(x), x) if x.dtype == float and len(x) else x


def _vectors(problem: Any, population: Any) -> Any:
    return np.array([vector_of(problem.legend_of_vectors, one.X) for one in population])
