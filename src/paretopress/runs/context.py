"""What a job of runs is told."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from paretopress.plan.records import Block, Runs
from paretopress.runs.header import Budgets
from paretopress.runs.origin import Origin, Part
from paretopress.runs.tree import Tree
from paretopress.usercode.inputs import Inputs


@dataclass(frozen=True)
class Context:
    """The package and the user's files, as they were when the project was planned."""

    parts: dict[str, Part]
    planned: Inputs
    spared: tuple[str, ...]
    """Code that the studies name. It does not count as a script beside some other program."""
    project_files: tuple[str, ...] = ()  # the files and patterns that the plan was made from
    tree: Tree = field(default_factory=Tree)
    """As the workflow found it. A plan outlives commits, so it comes without."""

    def origin(self, parts: Iterable[str], inputs: Inputs) -> Origin:
        known = sorted(self.parts.keys() & parts)
        return Origin({name: self.parts[name].version for name in known}, inputs)


@dataclass(frozen=True)
class Order:
    runs: Runs
    folder: str
    seeds: range
    budgets: Budgets | None
    spare: tuple[Block, ...] = ()
    """Stored runs whose budget a matched one has turned out to equal."""
    keys: frozenset[str] = frozenset()
    """Of the project's cells of this algorithm and problem, whose journals are their own."""
    threads: int = 1


@dataclass(frozen=True)
class Errand:
    """One run of users' code, besides its settings."""

    title: str
    seed: int
    workers: int
    """With 0, the run's own process evaluates."""
    journal: Path | None
    known: Origin
    """What its evaluations rest on, as far as that is known before it starts."""
    versions: dict[str, str]  # of all parts
