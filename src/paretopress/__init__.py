"""Reproducible papers in multi-objective optimisation.

>>> import paretopress as pp
>>> result = pp.minimize("zdt1", "mocde", evaluations=20_000, seed=1)
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from paretopress import indicators as indicators
    from paretopress import operators as operators
    from paretopress.comparing import compare as compare
    from paretopress.errors import EvaluationError as EvaluationError
    from paretopress.errors import InputError as InputError
    from paretopress.evaluation.evaluator import BudgetExhausted as BudgetExhausted
    from paretopress.evaluation.result import Result as Result
    from paretopress.optimize import minimize as minimize
    from paretopress.problems import problem as problem
    from paretopress.problems.base import Problem as Problem
    from paretopress.runs.runfile import read_runs as read_runs
    from paretopress.search.asking.ask_tell import AskTell as AskTell
    from paretopress.search.stops import Converged as Converged
    from paretopress.variables.choice import Choice as Choice
    from paretopress.variables.integer import Binary as Binary
    from paretopress.variables.integer import Integer as Integer
    from paretopress.variables.permutation import Permutation as Permutation
    from paretopress.variables.real import Real as Real

__version__ = "0.3.0"

# Names load on first use, so that a Snakemake call with nothing to do never imports Numba.
_HOMES = {
    "AskTell": "search.asking.ask_tell",
    "Binary": "variables.integer",
    "BudgetExhausted": "evaluation.evaluator",
    "Choice": "variables.choice",
    "Converged": "search.stops",
    "Permutation": "variables.permutation",
    "EvaluationError": "errors",
    "InputError": "errors",
    "Integer": "variables.integer",
    "Problem": "problems.base",
    "Real": "variables.real",
    "Result": "evaluation.result",
    "compare": "comparing",
    "minimize": "optimize",
    "problem": "problems",
    "read_runs": "runs.runfile",
}
_MODULES = ("indicators", "operators")
__all__ = [*_HOMES, *_MODULES]


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return import_module(f"paretopress.{name}")
    if name in _HOMES:
        return getattr(import_module(f"paretopress.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'paretopress' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
