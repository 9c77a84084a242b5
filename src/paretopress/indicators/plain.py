"""Indicators that are read off a run, with no reference to measure against."""

import math

from paretopress.indicators.entry import Entry

INDICATORS = {
    "best": Entry(
        "Best value",
        meaning="the best value of the first objective, in its own sign",
        measure=lambda front, _: float(front[:, 0].min(initial=math.inf)),
    ),
    "points": Entry(
        "Points",
        meaning="the number of points in a run's result",
        measure=lambda front, _: len(front),
        higher_is_better=True,
    ),
    "feasible_rate": Entry(
        "Feasible rate",
        meaning="the share of runs that found a feasible point",
        measure=lambda front, _: float(len(front) > 0),
        higher_is_better=True,
        aliases=("feasibilityrate",),
    ),
    # Read from the run, not from its front.
    "violation": Entry(
        "Violation",
        meaning="the least sum of the amounts by which a design of a run misses its constraints",
    ),
    "evaluations": Entry(
        "Evaluations", meaning="the number of calls of the function, derivatives included"
    ),
}
