"""Algorithms by name. To add one, write a module and list it here.

A module defines `Options`, a model of its settings; `VARIANTS`, named sets of them, with the
recommended one first; and `search(budget, rng, options)`, which returns `Points`.
"""

from importlib import import_module
from types import ModuleType

from paretopress.errors import InputError, unknown

LABELS = {
    "mocde": "mocDE",
    "nsga2": "NSGA-II",
    "moead": "MOEA/D",
    "paes": "PAES",
    "weighted_sum": "Weighted sum",
    "adaptive_weighted_sum": "Adaptive sum",
    "epsilon_constraint": "ε-constraint",
    "chebyshev": "Chebyshev",
    "nbi": "NBI",
    "pareto_tracer": "Pareto Tracer",
    "nsga2_pt": "NSGA-II + PT",
    "cga": "cGA",
    "rcga": "rcGA",
    "cde": "cDE",
}


def algorithm(name: str) -> ModuleType:
    """The module of a built-in algorithm."""
    if name not in LABELS:
        raise InputError(unknown("algorithm", name, LABELS))
    return import_module(f"{__name__}.{name}")
