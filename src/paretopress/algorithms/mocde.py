"""mocDE: multi-objective compact differential evolution (Osorio Velázquez, 2012, Algorithm 10)."""

from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.random import Generator
from pydantic import Field

from paretopress.algorithms.budget import Budget
from paretopress.algorithms.chebyshev_archive import ChebyshevArchive, new_archive, offer
from paretopress.algorithms.compact import (
    STRATEGIES,
    Model,
    Strategy,
    mutant_gene,
    new_model,
    sample,
    shift_model,
    to_box,
)
from paretopress.algorithms.meter import Meter, evaluate, left, new_points, report
from paretopress.algorithms.operators import hazard, skip
from paretopress.algorithms.options import EvolutionaryOptions, Probability, Weights
from paretopress.algorithms.points import BETTER, INCOMPARABLE, Points, compare, copy_point
from paretopress.algorithms.weights import check_weights, weight_vectors
from paretopress.arrays import Floats, Ints
from paretopress.compiled import kernel, step

ELITE, OFFSPRING = 0, 1
TOLERANCE = 1e-9  # objectives this close count as equal, as in the author's program
_FOREVER = np.iinfo(np.int64).max


class Options(EvolutionaryOptions):
    F: float = Field(1.0, gt=0)
    """The scale of DE's differences."""
    CR: Probability = 0.1
    """The probability that a gene comes from the mutant."""
    eta: int | None = Field(None, ge=1)
    """The steps after which an unbeaten elite is replaced; by default it persists."""
    strategy: Strategy = "rand-to-best/1"
    """DE's mutation."""
    weights: Weights = "thesis"
    """The archive's slots: the thesis's sequence, a lattice, or one row for each."""
    crossover: Literal["as_run", "printed"] = "as_run"
    """Algorithm 10 is printed with the elite and the mutant exchanged."""

    def check(self, n_var: int, n_obj: int, n_constr: int) -> None:
        check_weights(self.weights, n_obj)


VARIANTS: dict[str, dict[str, Any]] = {
    "pe": {},
    "ne50": {"eta": 50},
    "ne20": {"eta": 20},
    "ne10": {"eta": 10},
}


class Settings(NamedTuple):
    population: int
    F: float
    mutant_share: float
    eta: int
    strategy: int


def search(budget: Budget, rng: Generator, options: Options) -> Points:
    settings = Settings(
        options.population,
        options.F,
        1 - options.CR if options.crossover == "printed" else options.CR,
        options.eta or _FOREVER,
        STRATEGIES.index(options.strategy),
    )
    weights = weight_vectors(options.weights, budget.n_obj, options.population)
    return budget.run(_evolve, weights, settings, rng)


@kernel
def _evolve(meter: Meter, weights: Floats, settings: Settings, rng: Generator) -> Points:
    n_var = meter.lower.size
    model, archive = new_model(n_var), new_archive(weights, n_var)
    pair, genes, crossed = new_points(meter, 2), np.zeros((2, n_var)), np.zeros(n_var, np.int64)
    for k in range(n_var):
        genes[ELITE, k] = sample(model, k, rng)
        pair.x[ELITE, k] = to_box(genes[ELITE, k], meter.lower[k], meter.upper[k])
    evaluate(meter, pair, ELITE)
    offer(archive, pair, ELITE)
    copy_point(pair, ELITE, pair, OFFSPRING)
    age = 0  # θ
    while True:
        report(meter, archive.points, len(weights), 1)
        if left(meter) == 0:
            return archive.points
        count = _breed(meter, model, pair, genes, crossed, settings, rng)
        evaluate(meter, pair, OFFSPRING)
        won = _compete(archive, pair, age >= settings.eta)
        _learn(model, pair, genes, crossed[:count], won, settings.population)
        age = 0 if won else age + 1


@step
def _breed(
    meter: Meter,
    model: Model,
    pair: Points,
    genes: Floats,
    crossed: Ints,
    settings: Settings,
    rng: Generator,
) -> int:
    """The offspring starts as the elite, so only the genes that cross over are sampled."""
    gene_hazard = hazard(settings.mutant_share)
    count, k = 0, skip(gene_hazard, rng)
    while k < crossed.size:
        gene = mutant_gene(model, k, genes[ELITE, k], settings.strategy, settings.F, rng)
        genes[OFFSPRING, k] = gene
        pair.x[OFFSPRING, k] = to_box(gene, meter.lower[k], meter.upper[k])
        crossed[count] = k
        count, k = count + 1, k + 1 + skip(gene_hazard, rng)
    return count


@step
def _compete(archive: ChebyshevArchive, pair: Points, elite_expired: bool) -> bool:
    outcome = compare(pair, OFFSPRING, pair, ELITE, TOLERANCE)
    # A failed elite yields to anything, or a run that starts in a failing region stays there.
    wins = outcome == BETTER or elite_expired or pair.violation[ELITE] == np.inf
    if wins or outcome == INCOMPARABLE:
        wins |= offer(archive, pair, OFFSPRING)
    return wins


@step
def _learn(
    model: Model, pair: Points, genes: Floats, crossed: Ints, won: bool, population: int
) -> None:
    """Shift the model towards the winner, which then stands in both rows of `pair`."""
    winner, loser = (OFFSPRING, ELITE) if won else (ELITE, OFFSPRING)
    for k in crossed:
        shift_model(model, k, genes[winner, k], genes[loser, k], population)
        genes[loser, k], pair.x[loser, k] = genes[winner, k], pair.x[winner, k]
    for k in range(pair.f.shape[1]):
        pair.f[loser, k] = pair.f[winner, k]
    pair.violation[loser] = pair.violation[winner]
