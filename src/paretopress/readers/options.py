"""What a study file can say about a table. This is plain data, and loads without NumPy."""

from dataclasses import dataclass, field
from typing import Literal

from paretopress.readers.names import fold

Layout = Literal["auto", "front", "sets", "deb"]
Generations = Literal["last", "all"]
Spread = Literal["deviation", "iqr", "error", "none"]
Role = Literal[
    "algorithm",
    "variant",
    "problem",
    "n_obj",
    "n_var",
    "run",
    "generation",
    "evaluations",
    "population",
    "indicator",
    "value",
    "variable",
    "constraint",
    "constraint_ge",
    "violation",
    "feasible",
    "infeasible",
    "state",
]


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """The keys of `config.schema.TableKeys`."""

    roles: dict[str, Role] = field(default_factory=dict)
    ignore: list[str] = field(default_factory=list)
    where: dict[str, list[str]] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    header: bool | None = None
    sheet: str | None = None
    encoding: str | None = None
    # No key: the options of choices. A row that begins with "mean" or "max" may be a design.
    choices: frozenset[str] = field(default=frozenset(), repr=False)


@dataclass(frozen=True, kw_only=True)
class FrontOptions(TableOptions):
    layout: Layout = "auto"
    columns: list[int | str] | None = None
    population: int | None = None
    evaluations: int | None = None
    factors: dict[str, float] = field(default_factory=dict)
    negated: bool | None = None
    generations: Generations | None = None
    empty_sets: bool | None = None


@dataclass(frozen=True)
class Source:
    """A file, or one sheet of it, with the names that its path or its sheet gives to its rows."""

    path: str
    sheet: str | None = None
    names: dict[str, str] = field(default_factory=dict)  # by role


@dataclass(frozen=True, kw_only=True)
class Wanted:
    """The fronts to take from files. Names are listed from the most exact spelling on."""

    objectives: tuple[str, ...]
    maximize: tuple[bool, ...]
    n_var: int = 0
    variables: tuple[str, ...] = ()  # their names, if the user has given any
    may_have_constraints: bool = True
    shape: tuple[int, int] | None = None
    algorithm: tuple[str, ...] = ()
    problem: tuple[str, ...] = ()
    # They only decide on refusals, and so stay out of the digests that redo a step.
    others: frozenset[tuple[str, str]] = field(default=frozenset(), repr=False)  # role, folded name

    def signs(self, are_negated: bool | None) -> list[int]:
        """The factors that make a file's objectives minimised."""
        return [-1 if is_maximised and not are_negated else 1 for is_maximised in self.maximize]

    def is_other_algorithm(self, name: str) -> bool:
        return self._is_other("algorithm", name, self.algorithm)

    def is_other_problem(self, name: str) -> bool:
        return self._is_other("problem", name, self.problem)

    def _is_other(self, role: str, name: str, own: tuple[str, ...]) -> bool:
        return (role, fold(name)) in self.others and fold(name) not in map(fold, own)


@dataclass(frozen=True, kw_only=True)
class ValueOptions(TableOptions):
    columns: dict[str, str] = field(default_factory=dict)
    average: Literal["mean", "median"] | None = None
    spread: Spread | None = None
    rows: Literal["runs", "snapshots"] | None = None
