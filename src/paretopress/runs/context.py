"""What a job of runs is told."""

from collections.abc import Iterable
from dataclasses import dataclass

from paretopress.plan.records import Block, Runs
from paretopress.runs.origin import Origin, Part
from paretopress.usercode.inputs import Inputs


@dataclass(frozen=True)
class Context:
    """The package and the user's files, as they were when the project was planned."""

    parts: dict[str, Part]
    planned: Inputs
    spared: tuple[str, ...]
    """Code that the studies name. It does not count as a script beside some other program."""

    def origin(self, parts: Iterable[str], inputs: Inputs) -> Origin:
        known = sorted(self.parts.keys() & parts)
        return Origin({name: self.parts[name].version for name in known}, inputs)


@dataclass(frozen=True)
class Order:
    runs: Runs
    folder: str
    seeds: range
    spare: dict[int, tuple[Block, ...]]
    """Stored runs by their budget, one of which a matched budget may turn out to equal."""
