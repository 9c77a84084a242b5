"""pymoo's problems and algorithms, and users' classes built on them. `pymoo_bridge` adapts them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from importlib.util import find_spec
from types import ModuleType
from typing import TYPE_CHECKING, Any, Self

from paretopress.errors import InputError
from paretopress.sources.base import (
    AlgorithmSource,
    Json,
    ProblemSource,
    Sizes,
    failure_reasons,
    given_sizes,
    plain_defaults,
    printable,
    refuse_all_failed,
)
from paretopress.sources.box import MANNER_KEYS, Manner
from paretopress.support.about import About
from paretopress.usercode import loading

if TYPE_CHECKING:
    from paretopress.algorithms.core.result import Result
    from paretopress.config import schema
    from paretopress.problems.base import Problem

CITATION = "Blank and Deb (2020), pymoo: Multi-Objective Optimization in Python"
ABOUT = About(
    "the adapter for pymoo",
    CITATION,
    revision=2,
    change="an algorithm's result is its whole final population, a last generation that the "
    "budget cuts short counts, and RVEA spends its whole budget",
)
_PARTS = ("sources.pymoo", "pymoo")


@dataclass(frozen=True)
class PymooProblem(ProblemSource):
    reference: str
    options: Json
    manner: Manner
    searched: tuple[str, ...] = ()
    NOUN, KEYS = "a pymoo problem", MANNER_KEYS | {"pymoo", "options", "n_eq"}

    @classmethod
    def from_entry(cls, entry: schema.Problem) -> Self:
        assert entry.pymoo is not None
        return cls(entry.pymoo, given_sizes(entry) | entry.options, Manner.from_entry(entry))

    def settings(self) -> Json:
        own = {"pymoo": self.reference, "options": self.options}
        return own | dict.fromkeys(self.searched, True) | self.manner.settings()

    def searched_with(self, *, whole_numbers: bool, equalities: bool) -> Self:
        """Older run files lack these marks. Their runs saw only real numbers and inequalities."""
        marks = {"search of whole numbers": whole_numbers, "search along equalities": equalities}
        return replace(self, searched=tuple(mark for mark in marks if marks[mark]))

    @property
    def parts(self) -> tuple[str, ...]:
        return _PARTS

    @property
    def file(self) -> str | None:
        return loading.split(self.reference)[0] if ":" in self.reference else None

    def scales(self) -> bool:
        return True  # or else building it shows that it does not

    def about(self) -> About:
        return About("", CITATION)

    def preload(self) -> None:
        _bridge().problem_maker(self.reference)

    def build(self) -> Problem:
        with loading.inside(self.file):
            problem = _bridge().as_problem(self.reference, self.options)
        problem.function = loading.bound(self.file, problem.function)
        return self.manner.imposed_on(problem)

    def finish(self, problem: Problem, result: Result) -> Result:
        if problem.on_error == "fail" or failure_reasons(result):
            refuse_all_failed(self.reference, result)
        return result


@dataclass(frozen=True)
class PymooAlgorithm(AlgorithmSource):
    reference: str
    NOUN, KEYS, VARIANT = "a pymoo algorithm", frozenset({"pymoo"}), "pymoo"
    POPULATION_OPTIONS = frozenset({"pop_size", "ref_dirs"})

    @classmethod
    def from_entry(cls, entry: schema.Algorithm) -> Self:
        assert entry.pymoo is not None
        return cls(entry.pymoo, options={}).at(entry.options)

    def grid(self) -> Json:
        """Rows of directions are one value, and only a list of such matrices is a grid."""
        return {
            key: values
            for key, values in super().grid().items()
            if key not in ("ref_dirs", "ref_points") or _depth(values) > 2
        }

    def at(self, options: Json) -> Self:
        kind = _bridge().algorithm_class(self.reference)
        from paretopress.sources.pymoo_options import flattened

        return replace(self, options=flattened(kind, options))

    def takes_population(self, n_obj: int) -> bool:
        with loading.inside(self.file):
            return bool(_bridge().takes_population(self.reference, n_obj, self.options))

    def on(self, sizes: Sizes) -> Self:
        options = self.options | ({"pop_size": sizes.population} if sizes.population else {})
        with loading.inside(self.file):
            _bridge().check_options(self.reference, sizes, options)
        return replace(self, options=options)

    def in_effect(self, sizes: Sizes) -> Json:
        from paretopress.sources.pymoo_settings import settings_of

        with loading.inside(self.file):
            held = settings_of(
                _bridge().as_set_up(self.reference, sizes, self.options), self.options
            )
        # Some keywords are handed on to a part, and are not kept under their own name.
        defaults = plain_defaults(_bridge().algorithm_class(self.reference).__init__)
        stated = {key: value for key, value in defaults.items() if value is not None} | self.options
        return held | {k: printable(v) for k, v in stated.items() if k.split(".")[0] not in held}

    def remarks(self, n_obj: int) -> dict[str, str]:
        return dict(_bridge().remarks(self.reference, n_obj, self.options))

    def settings(self) -> Json:
        return {"pymoo": self.reference, "options": self.options}

    def defaults(self) -> Json:
        kind = _bridge().algorithm_class(self.reference)
        return plain_defaults(kind.__init__) | {"external_archive": False}

    @property
    def parts(self) -> tuple[str, ...]:
        return _PARTS

    @property
    def file(self) -> str | None:
        if ":" in self.reference:
            return loading.split(self.reference)[0]
        return "" if "." in self.reference else None

    def about(self) -> About:
        return About("", CITATION)

    def preload(self) -> None:
        self.build()

    def is_generational(self, n_obj: int) -> bool:
        with loading.inside(self.file):
            return bool(_bridge().is_generational(self.reference, n_obj, self.options))

    def build(self, problem: Problem | None = None) -> Callable[..., Any]:
        return loading.bound(self.file, _bridge().as_algorithm(self.reference, problem))


def _depth(value: Any) -> int:
    return 1 + max(map(_depth, value), default=0) if isinstance(value, list) else 0


def _bridge() -> ModuleType:
    if find_spec("pymoo") is None:
        raise InputError('this needs pymoo; install it with "pip install pymoo"')
    from paretopress.sources import pymoo_bridge

    return pymoo_bridge
