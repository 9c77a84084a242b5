"""Quality indicators: arrays of objectives in, numbers out.

Objectives are minimised. `maximize` says otherwise, of every argument: one truth value for all
objectives, or one for each. `Result.f` and `Problem.front()` are minimised already, and need none.
The labels of DataFrames, Series and dicts tell which objective is which, and must agree.
"""

from paretopress.indicators.binary import coverage, epsilon_additive, epsilon_multiplicative
from paretopress.indicators.distance import (
    delta_2_thesis,
    delta_p,
    gd,
    igd,
    igd_plus,
    igd_thesis,
    spacing,
)
from paretopress.indicators.utility import r2
from paretopress.indicators.volume import hypervolume, hypervolume_estimate, hypervolume_ratio

__all__ = [
    "coverage",
    "delta_2_thesis",
    "delta_p",
    "epsilon_additive",
    "epsilon_multiplicative",
    "gd",
    "hypervolume",
    "hypervolume_estimate",
    "hypervolume_ratio",
    "igd",
    "igd_plus",
    "igd_thesis",
    "r2",
    "spacing",
]
