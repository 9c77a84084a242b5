"""The first population."""

from numpy.random import Generator

from paretopress.evaluation.meter import Meter, evaluate_rows
from paretopress.evaluation.points import Points
from paretopress.support.compiled import step
from paretopress.variables.variation import sample


@step
def populate(meter: Meter, points: Points, rows: int, rng: Generator) -> None:
    """Draw the first `rows` uniformly, and evaluate them as far as the budget goes."""
    for i in range(rows):
        sample(meter.space, points.x[i], rng)
    evaluate_rows(meter, points, 0, rows)
