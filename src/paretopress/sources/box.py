"""What a study says of a problem whose function cannot say it: variables, objectives,
constraints, and how it is called."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any, Self

from paretopress.errors import InputError
from paretopress.readers.entries import Misplaced, unspelt
from paretopress.sources.base import Json, given_sizes

if TYPE_CHECKING:
    from paretopress.config import schema
    from paretopress.problems.base import Problem
    from paretopress.variables.space import Variable

MANNER_KEYS = frozenset({"eq_tolerance", "vectorized", "on_error", "workers"})
BOX_KEYS = MANNER_KEYS | {"lower", "upper", "integrality", "variables", "n_constr", "n_eq"}


@dataclass(frozen=True)
class Manner:
    """How a problem is evaluated, where the study says otherwise than the problem itself."""

    eq_tolerance: float | None = None
    vectorized: bool | None = None
    on_error: str | None = None

    @classmethod
    def from_entry(cls, entry: schema.Problem, own: Problem | None = None, **usual: Any) -> Self:
        """A key that changes nothing is dropped, so that writing it out redoes no run."""
        from paretopress.problems.base import EQ_TOLERANCE

        usual = {"eq_tolerance": EQ_TOLERANCE, "vectorized": False, "on_error": "raise"} | usual
        given = {key.name: getattr(entry, key.name) for key in fields(cls)}
        return cls(**{key: v for key, v in given.items() if v != getattr(own, key, usual[key])})

    def settings(self) -> Json:
        return {key: value for key, value in vars(self).items() if value is not None}

    def imposed_on(self, problem: Problem) -> Problem:
        vars(problem).update(self.settings())
        return problem


@dataclass(frozen=True)
class Box:
    lower: list[float] | None
    upper: list[float] | None
    maximize: list[bool] | None
    n_constr: int
    n_eq: int = 0
    integrality: bool | list[bool] | None = None
    variables: list[list[Any]] | None = None  # name, kind, and bounds or options; in their order

    @classmethod
    def from_entry(cls, entry: schema.Problem, option: Callable[[Any], Any] = unspelt) -> Self:
        """`option` tells what an option of a choice stands for, from how it is written."""
        unnamed = [False] * given_sizes(entry).get("n_obj", 0)
        maximize = [objective.maximize for objective in entry.objectives or []] or unnamed
        box = cls(entry.lower, entry.upper, maximize or None, entry.n_constr, entry.n_eq)
        if entry.variables is None:
            return replace(box, integrality=entry.integrality)
        for key in (k for k in ("lower", "upper", "integrality") if getattr(entry, k) is not None):
            raise InputError(f'"variables" take the place of "{key}"; give only one of them')
        declared = [[name, *_declared(own, option)] for name, own in entry.variables.items()]
        return replace(box, variables=declared)

    def settings(self) -> Json:
        """Those that a problem need not have are left out, as they are in older run files."""
        flags = self.integrality
        if isinstance(flags, list) and len(set(flags)) == 1:
            flags = flags[0]
        given = vars(self) | {"n_eq": self.n_eq or None, "integrality": flags or None}
        return {key: value for key, value in given.items() if value is not None}

    def around(self, function: Any) -> Problem:
        from paretopress.problems.base import Problem

        if not self.variables and (self.lower is None or self.upper is None):
            key = "lower" if self.lower is None else "upper"
            raise InputError(
                f'your own problem needs "{key}", a bound for each variable; or else "variables"'
            )
        if self.maximize is None:
            raise InputError('your own problem needs "objectives" or "n_obj"')
        return Problem(
            function,
            self.lower,
            self.upper,
            len(self.maximize),
            self.n_constr,
            n_eq=self.n_eq,
            integrality=self.integrality,
            variables={own[0]: _variable(*own) for own in self.variables or ()} or None,
            maximize=self.maximize,
        )


def declared_variables(variables: Mapping[str, schema.Variable]) -> dict[str, Variable]:
    return {name: _variable(name, *_declared(own, unspelt)) for name, own in variables.items()}


def _declared(variable: schema.Variable, option: Callable[[Any], Any]) -> tuple[str, list[Any]]:
    if variable.choice is not None:
        return "choice", [option(written) for written in variable.choice]
    if variable.binary:
        return "binary", []
    if variable.permutation:
        return "permutation", [variable.permutation]
    if variable.log and variable.real:
        return "log", list(variable.real)
    return "real" if variable.real else "integer", list(variable.real or variable.integer or ())


def _variable(name: str, kind: str, values: list[Any]) -> Variable:
    from paretopress.variables.choice import Choice
    from paretopress.variables.integer import Binary, Integer
    from paretopress.variables.permutation import Permutation
    from paretopress.variables.real import Real

    try:
        if kind == "choice":
            return Choice(values)
        if kind == "permutation":
            return Permutation(*values)
        if kind == "log":
            return Real(*values, log=True)
        return Binary() if kind == "binary" else (Real if kind == "real" else Integer)(*values)
    except InputError as error:
        raise Misplaced(("variables", name), str(error)) from None
