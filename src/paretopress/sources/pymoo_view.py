"""A counted problem as pymoo's algorithms see it. They hold a design as a vector or as a dict."""

from typing import Any

import numpy as np
import pymoo.core.problem
from pymoo.core.variable import Binary, Choice, Integer, Real

from paretopress.evaluation.evaluator import BudgetExhausted
from paretopress.problems.base import Problem
from paretopress.search.own import CountedProblem
from paretopress.support.arrays import Floats
from paretopress.support.legend import Legend
from paretopress.variables.vectors import vector_of


class View:
    def __init__(self, counted: CountedProblem, posed: Problem | None) -> None:
        self.counted, self._posed = counted, posed
        known = posed.legend.by_gene() if posed else Legend.unnamed(counted.n_var, counted.n_obj)
        whole = np.flatnonzero(counted.integrality).tolist()
        options = {k: self._options(k, known.options.get(k, ())) for k in whole}
        self.legend = Legend(
            counted.n_var,
            (),
            (),
            known.names,
            tuple(whole),
            {k: v for k, v in options.items() if v},
        )

    def as_pymoo(self) -> Any:
        """Its methods are closures, so pymoo's copies of it spend from the one budget."""
        counted, theirs = self.counted, getattr(self._posed, "theirs", None)

        def evaluate(_self: Any, x: Any, out: dict[str, Any], *_args: Any, **_kwargs: Any) -> None:
            vectors = self.vectors(x)
            values = counted.evaluate(vectors[: counted.covered(vectors)])
            if len(values) < len(x):
                raise BudgetExhausted  # the answer is that of the last whole generation
            values[np.isinf(values)] = 1e30  # pymoo's sorting cannot take inf
            out["F"], out["G"] = values[:, : counted.n_obj], values[:, counted.n_obj :]

        def look_up(_self: Any, name: str) -> Any:
            """A user's operator may read the data of the user's problem, such as its weights."""
            if theirs is None or name.startswith("__"):
                raise AttributeError(f'the problem has no attribute "{name}"')
            return getattr(theirs, name)

        methods = {"_evaluate": evaluate, "__getattr__": look_up}
        made = type("Counted", (pymoo.core.problem.Problem,), methods)(
            counted.n_var, counted.n_obj, counted.n_constr, xl=counted.lower, xu=counted.upper
        )
        made.vars = {name: self._variable(k) for k, name in enumerate(self.legend.variables)}
        made.legend_of_vectors = self.legend
        return made

    def vectors(self, designs: Any) -> Floats:
        if len(designs) and isinstance(designs[0], dict):
            designs = [vector_of(self.legend, design) for design in designs]
        return np.array(designs, dtype=float)

    def like(self, example: Any, vectors: Floats) -> Any:
        """The vectors, in the form in which an algorithm holds this design."""
        if isinstance(example, dict):
            return [self.legend.design(x) for x in vectors.tolist()]
        cast = vectors.astype(example.dtype)
        return cast if (cast == vectors).all() else vectors

    def _options(self, k: int, given: tuple[Any, ...]) -> tuple[Any, ...]:
        """pymoo draws options from an array. Places stand for those that it would not keep."""
        lower, upper = self.counted.lower[k], self.counted.upper[k]
        if not self.counted.is_choice[k]:
            return (False, True) if (lower, upper) == (0, 1) else ()
        is_flat = given and not any(isinstance(o, list | tuple | np.ndarray) for o in given)
        is_kept = is_flat and np.array(given).tolist() == list(given)
        return given if is_kept else tuple(range(int(upper) + 1))

    def _variable(self, k: int) -> Any:
        lower, upper = self.counted.lower[k], self.counted.upper[k]
        if self.counted.is_choice[k]:
            return Choice(options=list(self.legend.options[k]))
        if not self.counted.integrality[k]:
            return Real(bounds=(lower, upper))
        return Binary() if k in self.legend.options else Integer(bounds=(int(lower), int(upper)))
