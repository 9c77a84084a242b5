"""pymoo's problems, and users' classes built on them. `pymoo_bridge` adapts them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from importlib.util import find_spec
from types import ModuleType
from typing import TYPE_CHECKING, Self

from paretopress.errors import InputError
from paretopress.sources.base import (
    Json,
    ProblemSource,
    given_sizes,
)
from paretopress.sources.box import MANNER_KEYS, Manner
from paretopress.support.about import About
from paretopress.usercode import loading

if TYPE_CHECKING:
    from paretopress.config import schema
    from paretopress.problems.base import Problem

CITATION = "Blank and Deb (2020), pymoo: Multi-Objective Optimization in Python"
ABOUT = About("the adapter for pymoo", CITATION, revision=1)
PARTS = ("sources.pymoo", "pymoo")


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
        return PARTS

    @property
    def file(self) -> str | None:
        return loading.split(self.reference)[0] if ":" in self.reference else None

    def scales(self) -> bool:
        return True  # or else building it shows that it does not

    def about(self) -> About:
        return About("", CITATION)

    def preload(self) -> None:
        bridge().problem_maker(self.reference)

    def build(self) -> Problem:
        with loading.inside(self.file):
            problem = bridge().as_problem(self.reference, self.options)
        problem.function = loading.bound(self.file, problem.function)
        return self.manner.imposed_on(problem)


def bridge() -> ModuleType:
    if find_spec("pymoo") is None:
        raise InputError('this needs pymoo; install it with "pip install pymoo"')
    from paretopress.sources import pymoo_bridge

    return pymoo_bridge
