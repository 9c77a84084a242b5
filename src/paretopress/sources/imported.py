"""Results from elsewhere, and the problems that exist only in them."""

from __future__ import annotations

import glob
import re
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Self

from paretopress.errors import InputError
from paretopress.sources.base import AlgorithmSource, ProblemSource
from paretopress.support.digests import file_digest

if TYPE_CHECKING:
    from paretopress.config import schema
    from paretopress.readers.fronts import Layout
    from paretopress.support.arrays import Floats


@dataclass(frozen=True)
class ImportedProblem(ProblemSource):
    NOUN, KEYS, RUNS, IS_OURS = 'a problem with no "function"', frozenset[str](), False, True

    @classmethod
    def from_entry(cls, entry: schema.Problem) -> Self:
        return cls()


@dataclass(frozen=True)
class ImportedFronts:
    """The files of one algorithm on one problem, and how to read them."""

    files: tuple[tuple[str, str], ...]  # path, digest
    layout: Layout
    columns: list[int | str] | None
    population: int | None
    negated: bool

    def read(self, objectives: tuple[str, ...]) -> list[Floats]:
        """Each run's feasible points, in the files' own signs."""
        from paretopress.readers.fronts import read_fronts

        how = objectives, self.layout, self.columns, self.population
        return [front for file, _ in self.files for front in read_fronts(Path(file), *how)]


@dataclass(frozen=True)
class ImportedValues:
    values: dict[str, dict[int, float]]  # by indicator, then by run


@dataclass(frozen=True)
class ImportedAlgorithm(AlgorithmSource):
    """Fronts in files; or, with no `files`, rows of the study's tables of values."""

    files: str = ""
    layout: Layout = "auto"
    columns: list[int | str] | None = None
    population: int | None = None
    negated: bool = False
    NOUN, KEYS, VARIANT = "imported results", frozenset({"results"}), "imported"
    RUNS, IS_OURS = False, True

    @classmethod
    def from_entry(cls, entry: schema.Algorithm) -> Self:
        assert entry.results is not None
        return cls(**entry.results.model_dump(), options={})

    def pattern(self, problem: str) -> str:
        """Other tools write ZDT1 where we write zdt1."""
        any_case = (f"[{c.lower()}{c.upper()}]" if c.isalpha() else glob.escape(c) for c in problem)
        return self.files.replace("{problem}", "".join(any_case))

    def fronts(self, problem: str, population: int | None) -> ImportedFronts:
        files = sorted(glob.glob(self.pattern(problem)), key=natural_order)  # noqa: PTH207
        if not files:
            raise InputError(f"no file matches {self.files.replace('{problem}', problem)}")
        digests = tuple((file, file_digest(Path(file))) for file in files)
        rows = self.population or population
        return ImportedFronts(digests, self.layout, self.columns, rows, self.negated)


def natural_order(name: str) -> list[tuple[int, str]]:
    """FUN2 before FUN10."""
    return [
        (int(part), "") if part.isdecimal() else (-1, part) for part in re.split(r"(\d+)", name)
    ]
