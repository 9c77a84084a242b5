"""The public face of ask and tell."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from paretopress import algorithms, designs
from paretopress.errors import InputError
from paretopress.evaluation.history import Measured
from paretopress.evaluation.result import Result
from paretopress.problems.base import EQ_TOLERANCE, Problem, whole_number
from paretopress.search.asking import saved_batches
from paretopress.search.asking.batches import Batches
from paretopress.search.asking.compact import FixedMemory, untold
from paretopress.search.asking.state_format import unpack
from paretopress.search.known import measured_rows
from paretopress.search.method import choose_method
from paretopress.search.run import RunSpec
from paretopress.search.start import earlier_rows, start_rows
from paretopress.support.arrays import Floats
from paretopress.support.atomic import write_file
from paretopress.support.labels import truth
from paretopress.variables.permutation import Permutation
from paretopress.variables.space import Variable

_ENDLESS = 10**12


class AskTell:
    """Call `ask` for designs, evaluate them by any means, and `tell` their values.

    Args:
        lower, upper, n_obj, n_constr, n_eq, eq_tolerance, integrality, variables, objectives,
            maximize: as for a `Problem`. Values are told in the user's own signs.
        algorithm: the name or label of an evolutionary algorithm; by default mocDE.
        evaluations: the budget, past which nothing is asked for. A small one sets the population.
        variant, seed, start, known, options: as for `minimize`.

    >>> search = AskTell([0, 0], [1, 1], objectives=["a", "b"], algorithm="nsga2", evaluations=80)
    >>> while len(batch := search.ask(8)):
    ...     search.tell(batch.assign(a=batch.x1, b=1 - batch.x1 + batch.x2))
    >>> search.result().evaluations
    80
    """

    _fixed: FixedMemory | None = None  # in the place of `_batches`
    _single: Floats | None = None  # what `ask()` has taken from those, until it is told
    _is_handed_out = False  # by this object, and not by one before a save

    def __init__(
        self,
        lower: ArrayLike | None = None,
        upper: ArrayLike | None = None,
        n_obj: int | None = None,
        n_constr: int = 0,
        *,
        n_eq: int = 0,
        eq_tolerance: float = EQ_TOLERANCE,
        integrality: ArrayLike | None = None,
        variables: Mapping[str, Variable] | Permutation | None = None,
        objectives: Sequence[str] | None = None,
        maximize: Sequence[bool] | Mapping[str, bool] | None = None,
        algorithm: str | None = None,
        variant: str | None = None,
        evaluations: int | None = None,
        seed: int = 1,
        start: Any = (),
        known: Any = None,
        **options: Any,
    ) -> None:
        problem = Problem(
            *(untold, lower, upper, n_obj, n_constr),
            n_eq=n_eq,
            eq_tolerance=eq_tolerance,
            integrality=integrality,
            variables=variables,
            objectives=objectives,
            maximize=maximize,
        )
        if not isinstance(algorithm, str | None):
            raise InputError(f"AskTell takes the name of a built-in algorithm, not {algorithm!r}")
        name, variant = algorithms.with_variant(algorithm or "mocde", variant)
        budget = None if evaluations is None else whole_number("evaluations", evaluations, least=1)
        measured = measured_rows(problem, known, "known")
        spec = RunSpec(
            budget or _ENDLESS,
            whole_number("seed", seed, least=0),
            start=start_rows(problem, start),
            avoided=earlier_rows(problem, start),
            known=measured if len(measured.x) else None,
        )
        self._set_up(problem, spec, name, variant, options, budget)
        is_plain = not (problem.variables or problem.kinds.any() or n_eq or budget or algorithm)
        has_designs = spec.known or (spec.start is not None and len(spec.start))
        if is_plain and not (has_designs or "external_archive" in options):
            self._fixed = FixedMemory(problem, variant, spec.seed, options)

    @property
    def evaluations(self) -> int:
        """How many values have been told."""
        return self._fixed.evaluations if self._fixed else len(self._batches.told)

    @property
    def pending(self) -> Any:
        """A DataFrame of the designs that were asked for and have no values yet."""
        return self._table(self._fixed.pending() if self._fixed else self._batches.pending)

    def ask(self, count: int | None = None) -> Any:
        """Up to `count` new designs, as a DataFrame that is empty once the search has ended.

        A batch is shorter where the budget or a generation ends. Without `count`, the next design
        comes as a problem's function would get it, and its values must be told before the next.
        """
        if count is not None:
            return self._table(self._in_batches().ask(whole_number("count", count, least=1)))
        if self._is_handed_out:
            raise InputError("ask() gives one vector at a time: tell its values, then ask again")
        if self._fixed:
            x = self._fixed.ask()
        elif self._single is not None:  # it was saved before its values came
            x = self._single
        elif asked := self._batches.ask(1):
            x = self._single = next(iter(asked.values()))
        else:
            raise InputError("the search has ended: its budget is spent, or every design is tried")
        self._is_handed_out = True
        return self._problem.argument(x.copy())

    def tell(self, values: Any) -> None:
        """Give designs with their values by name, or else the values for the last `ask()`.

        The designs are a DataFrame or dicts, in any order: any part of those that were asked for,
        or others. NaN or inf marks a failure. What does not fit is refused, and changes nothing.
        """
        problem = self._problem
        if self._has_designs(values):
            batches = self._in_batches()
            batches.tell(measured_rows(problem, values, "tell"))
            waiting = batches.pending.values()
            if self._single is not None and batches.is_near(self._single, np.array([*waiting])):
                return
        elif self._fixed:
            self._fixed.tell(values)
        elif self._single is None:
            names = ", ".join(problem.legend.variables[:4])
            raise InputError(
                "no vector waits for values: call ask before each tell, or tell a table that has "
                f"the variables ({names}) as well"
            )
        else:
            self._batches.tell(
                Measured(self._single[None], problem.returns.vector(values)[None].copy())
            )
        self._single, self._is_handed_out = None, False

    def result(self) -> Result:
        """The best designs so far. The search may go on."""
        return self._fixed.result() if self._fixed else self._batches.result()

    def to_bytes(self) -> bytes:
        """The whole state, for `from_bytes`."""
        if self._fixed:
            return self._fixed.to_bytes()
        search = self._search | {"single": None if self._single is None else self._single.tolist()}
        return saved_batches.to_bytes(self._problem, search, self._spec, self._batches)

    @classmethod
    def from_bytes(cls, data: bytes, variables: Mapping[str, Variable] | None = None) -> Self:
        """Resume where `to_bytes` was called. Options that are objects need their `variables`."""
        if not isinstance(data, bytes | bytearray | memoryview):
            raise InputError(f"from_bytes takes bytes, not {type(data).__name__}; see also load")
        version, header, content = unpack(bytes(data))
        resumed = cls.__new__(cls)
        try:
            if version == saved_batches.VERSION:
                resumed._resume(header, content, variables)
            else:
                fixed = FixedMemory.resumed(header, content)
                spec = RunSpec(_ENDLESS, header.get("seed", 1))
                options = header["options"] | {"external_archive": True}
                resumed._set_up(fixed.problem, spec, "mocde", "pe", options, None)
                resumed._fixed = fixed
        except (KeyError, IndexError, OverflowError, TypeError, ValueError) as error:
            if "are not saved" in str(error):
                raise
            raise InputError(f"the saved state is damaged: {error}") from None
        return resumed

    def save(self, path: str | PathLike[str]) -> None:
        """Write the state. If the process dies meanwhile, the file keeps its former content."""
        write_file(Path(path), self.to_bytes(), durable=True)

    @classmethod
    def load(
        cls, path: str | PathLike[str], variables: Mapping[str, Variable] | None = None
    ) -> Self:
        """Resume from a file that `save` wrote."""
        try:
            return cls.from_bytes(Path(path).read_bytes(), variables)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None

    def __reduce__(self) -> tuple[Any, ...]:
        return self.from_bytes, (self.to_bytes(), self._problem.variables)

    def _set_up(
        self,
        problem: Problem,
        spec: RunSpec,
        algorithm: str,
        variant: str | None,
        options: dict[str, Any],
        budget: int | None,
    ) -> None:
        problem.returns.whose = "the evaluation"
        plain = {key: value for key, value in options.items() if key != "external_archive"}
        method = choose_method(problem, algorithm, variant, plain, budget or 1, budget)
        assert method.options is not None
        if method.uses_gradients:
            raise InputError(f"{algorithm} needs a function for its gradients; use minimize")
        if method.options.follows_budget and budget is None:
            raise InputError(f"{algorithm} spreads its schedule over the budget; give evaluations")
        offers_all = truth("external_archive", options.get("external_archive", True))
        self._problem, self._spec = (
            problem,
            replace(spec, best_of_all="instead" if offers_all else "no"),
        )
        self._search = {
            "algorithm": algorithm,
            "options": method.options.model_dump(mode="json") | {"external_archive": offers_all},
            "seed": spec.seed,
            "evaluations": budget,
        }
        self._batches = Batches(problem, method, self._spec)

    def _resume(
        self, header: dict[str, Any], content: bytes, variables: Mapping[str, Variable] | None
    ) -> None:
        problem = Problem(untold, **saved_batches.problem_keywords(header, variables))
        problem.returns.labels, search = header["labels"], header["search"]
        told, pending, known, start, avoided = saved_batches.arrays_in(header, content)
        spec = RunSpec(
            search["evaluations"] or _ENDLESS,
            search["seed"],
            start=start,
            avoided=avoided if len(avoided) else None,
            known=saved_batches.known_in(known, problem.n_var),
        )
        self._set_up(
            problem, spec, search["algorithm"], None, search["options"], search["evaluations"]
        )
        saved_batches.restore(self._batches, told, pending, problem.n_var)
        self._single = None if search["single"] is None else np.array(search["single"])

    def _in_batches(self) -> Batches:
        if self._fixed and (self._fixed.evaluations or self._fixed.pending()):
            raise InputError(
                "this search has begun one vector at a time, in a fixed memory. For batches, "
                'begin another with algorithm="mocde" and known=search.result()'
            )
        self._fixed = None
        return self._batches

    def _has_designs(self, told: Any) -> bool:
        """An objective may have the name of a variable, but then not every value does."""
        if isinstance(told, list | tuple):
            return (
                all(hasattr(row, "keys") for row in told)
                and len(told) > 0
                and self._has_designs(told[0])
            )
        legend = self._problem.legend
        names = set(legend.variables) - set(legend.objectives)
        return isinstance(told, Result) or (
            hasattr(told, "keys") and not names.isdisjoint(told.keys())
        )

    def _table(self, asked: dict[int, Floats]) -> Any:
        x = np.array([*asked.values()]).reshape(-1, self._problem.n_var)
        return designs.variables_table(self._problem.legend, x, [*asked])
