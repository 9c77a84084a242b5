"""The user's own Python: a function or a `Problem`, and an algorithm, each as `file.py:name`."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial, update_wrapper
from typing import TYPE_CHECKING, Any, Self

from paretopress.errors import InputError, unknown
from paretopress.readers.entries import Misplaced
from paretopress.sources.base import (
    AlgorithmSource,
    Json,
    ProblemSource,
    Sizes,
    plain_defaults,
    printable,
)
from paretopress.sources.box import BOX_KEYS, Box, Manner
from paretopress.support.about import About
from paretopress.support.legend import has_moved
from paretopress.support.wording import listing
from paretopress.support.written_labels import written_labels
from paretopress.usercode import loading

if TYPE_CHECKING:
    from paretopress.config import schema
    from paretopress.problems.base import Problem

ABOUT = About("the adapter for Python functions", revision=1)


@dataclass(frozen=True)
class PythonProblem(ProblemSource):
    reference: str
    options: Json
    box: Box
    manner: Manner
    objectives: tuple[str, ...] = ()
    written: tuple[str, ...] = ()  # the labels in the function's text
    NOUN, KEYS = "a Python function", BOX_KEYS | {"function", "options"}

    @classmethod
    def from_entry(cls, entry: schema.Problem) -> Self:
        from paretopress.problems.base import Problem

        assert entry.function is not None
        found = loading.load(entry.function)
        # Options slow a jitted function down, so it is not told what it assumes anyway.
        size = _parameters(found).get("n_obj")
        is_told = size and entry.n_obj and entry.n_obj != size.default
        options = ({"n_obj": entry.n_obj} if is_told else {}) | entry.options
        box, own = Box.from_entry(entry), found if isinstance(found, Problem) else None
        names = tuple(objective.name for objective in entry.objectives or ())
        if own:
            _check_space(entry, own)
            if has_moved(own.objectives, names):
                message = f"{entry.function} has them in the order {listing(own.objectives)}"
                raise Misplaced(("objectives",), message)
            box = replace(box, n_eq=0)  # it is checked against the object's, and changes nothing
            names = names or (own.objectives if own.returns.are_named else ())
        written = written_labels(own.function if own else found, names)
        return cls(entry.function, options, box, Manner.from_entry(entry, own), names, written)

    def objective_names(self) -> tuple[str, ...]:
        return self.objectives

    def misreads(self, labels: Sequence[str]) -> bool:
        return has_moved(labels, self.objectives) or has_moved(self.written, self.objectives)

    def scales(self) -> bool:
        return "n_obj" in _parameters(loading.load(self.reference))

    def settings(self) -> Json:
        own = {"function": self.reference, "options": self.options}
        return own | self.box.settings() | self.manner.settings()

    def defaults(self) -> Json:
        from paretopress.problems.base import Problem

        found = loading.load(self.reference)
        # Options take a `Problem`'s true front away, and so always make a difference.
        return {} if isinstance(found, Problem) else plain_defaults(found)

    @property
    def parts(self) -> tuple[str, ...]:
        return ("sources.python",)

    @property
    def file(self) -> str:
        return loading.split(self.reference)[0]

    def preload(self) -> None:
        from paretopress.evaluation.native import native_function

        native_function(self.build())

    def build(self) -> Problem:
        from paretopress.problems.base import Problem

        found = loading.load(self.reference)
        if isinstance(found, Problem):
            problem = self._adapted(found)
        else:
            problem = self.box.around(self._with_options(found))
        if len(self.objectives) == problem.n_obj and not problem.returns.are_named:
            problem.returns = problem.returns.named(self.objectives)
        return self.manner.imposed_on(problem)

    def _adapted(self, given: Problem) -> Problem:
        """A copy under the study's options, bounds and integrality."""
        import copy

        import numpy as np

        from paretopress.problems.base import checked_bounds
        from paretopress.variables.vectors import kinds_of, whole_bounds

        problem = copy.copy(given)
        for role in ("function", "jacobian", "hessians"):
            if (function := getattr(given, role)) is not None:
                setattr(problem, role, self._with_options(function))
        problem.lower, problem.upper = checked_bounds(
            self.box.lower or given.lower, self.box.upper or given.upper
        )
        if problem.lower.size != given.n_var:
            raise InputError(
                f"the bounds have {problem.lower.size} values, but {self.reference} has "
                f"{given.n_var} variables"
            )
        if self.box.integrality is not None:
            problem.kinds = kinds_of(self.box.integrality, given.n_var)
        problem.lower, problem.upper = whole_bounds(problem.lower, problem.upper, problem.kinds)
        if self.options or not np.array_equal(
            [problem.lower, problem.upper, problem.kinds], [given.lower, given.upper, given.kinds]
        ):
            problem.forget_front()
        return problem

    def _with_options(self, function: Any) -> Any:
        if self.options:
            _check_keywords(function, self.options)
            function = update_wrapper(partial(function, **self.options), function, ["__name__"], [])
        return loading.bound(self.file, function)


def _check_space(entry: schema.Problem, own: Problem) -> None:
    """A study cannot change what the function of a `Problem` is given."""
    from paretopress.variables.vectors import kinds_of

    keys = ("variables", *(("lower", "upper", "integrality") if own.variables else ()))
    for key in (key for key in keys if getattr(entry, key) is not None):
        message = f"{entry.function} is a Problem with variables of its own; change them there"
        raise Misplaced((key,), message)
    if entry.vectorized and not callable(own.function):
        raise Misplaced(("vectorized",), "a test problem takes one vector at a time")
    flags = entry.integrality
    if flags is not None and (own.kinds > kinds_of(flags, own.n_var)).any():
        message = f"{entry.function} says that a variable is whole, so it cannot be made real here"
        raise Misplaced(("integrality",), message)


def _parameters(function: Any) -> Mapping[str, inspect.Parameter]:
    try:
        return inspect.signature(getattr(function, "py_func", function)).parameters
    except (TypeError, ValueError):
        return {}


def _check_keywords(function: Any, options: Json) -> None:
    from paretopress.algorithms.core.choice import OptionError

    if not callable(function):
        raise InputError("this problem's function takes no options")
    parameters = _parameters(function)  # a compiled function has none, and complains when called
    if parameters and all(p.kind is not p.VAR_KEYWORD for p in parameters.values()):
        name, known = getattr(function, "__name__", "the function"), list(parameters)[1:]
        for key in (key for key in options if key not in known):
            raise OptionError(key, unknown(f"option of {name}", key, known))


@dataclass(frozen=True)
class PythonAlgorithm(AlgorithmSource):
    reference: str
    NOUN, KEYS, VARIANT = "a Python function", frozenset({"function"}), "own"

    @classmethod
    def from_entry(cls, entry: schema.Algorithm) -> Self:
        assert entry.function is not None
        load_function(entry.function)
        return cls(entry.function, options=entry.options)

    def takes_population(self, n_obj: int) -> bool:
        return "population" in _parameters(load_function(self.reference))

    def on(self, sizes: Sizes) -> Self:
        from paretopress.search.own import check_parameters

        function, options = load_function(self.reference), dict(self.options)
        if sizes.population and self.takes_population(sizes.n_obj):
            options["population"] = sizes.population
        if sizes.has_start and "start" not in _parameters(function):
            raise InputError(
                f'the problem has known designs, so {self.reference} needs a parameter "start" '
                "for them, as in (problem, rng, start=None)"
            )
        if sizes.has_start and "start" in options:
            raise InputError(
                'the problem\'s "start" sets the option "start"; give only one of them'
            )
        passed = options | ({"start": None} if sizes.has_start else {})
        check_parameters(function, {k: v for k, v in passed.items() if k != "external_archive"})
        return replace(self, options=options)

    def in_effect(self, sizes: Sizes) -> Json:
        options = list(_parameters(load_function(self.reference)).values())[2:]
        defaults = {p.name: p.default for p in options if p.default is not p.empty}
        if sizes.has_start:
            defaults.pop("start", None)
        return {key: printable(value) for key, value in (defaults | self.options).items()}

    def settings(self) -> Json:
        return {"function": self.reference, "options": self.options}

    def defaults(self) -> Json:
        return plain_defaults(load_function(self.reference)) | {"external_archive": False}

    @property
    def parts(self) -> tuple[str, ...]:
        return ("sources.python",)

    @property
    def file(self) -> str:
        return loading.split(self.reference)[0]

    def preload(self) -> None:
        self.build()

    def build(self, problem: Problem | None = None) -> Callable[..., Any]:
        return load_function(self.reference)


def load_function(reference: str) -> Callable[..., Any]:
    function = loading.load(reference)
    if not callable(function):
        raise InputError(f"{reference} is not a function")
    return loading.bound(loading.split(reference)[0], function)
