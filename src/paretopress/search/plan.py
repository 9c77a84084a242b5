"""What fixes a run's course besides its arguments. A journal notes it, for later calls."""

from collections.abc import Mapping
from contextlib import closing
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from paretopress.algorithms.core.options import SMALL_BUDGET
from paretopress.evaluation.journal_file import JournalFile, Record
from paretopress.search.method import Method

_WORTH_FOLLOWING = 0.1  # the share of a budget that a journal must hold


@dataclass(frozen=True)
class Plan:
    algorithm: str | None = None  # if it is built in, and known
    evaluations: int | None = None
    fitted_to: int = SMALL_BUDGET  # the budget that has set the population
    seeds_by_designs: bool = False
    held: int = field(default=0, compare=False)  # by the journal

    @classmethod
    def following(cls, earlier: Self | None, algorithm: str | None, evaluations: int) -> Self:
        """With another population, a run would ask for other designs than the journal holds."""
        fresh = cls(algorithm, evaluations, evaluations, seeds_by_designs=True)
        if not earlier or earlier.algorithm not in (None, algorithm):
            return fresh
        is_same = earlier.evaluations in (None, evaluations)
        if is_same or earlier.held >= _WORTH_FOLLOWING * evaluations:
            return replace(earlier, algorithm=algorithm, evaluations=evaluations)
        return replace(fresh, seeds_by_designs=earlier.seeds_by_designs)

    def obstacle(self, new: Self, method: Method, given: Mapping[str, Any], n_obj: int) -> str:
        """Why a run with another budget cannot just go on from this one, if it cannot."""
        is_other = self.algorithm == new.algorithm and self.evaluations != new.evaluations
        if not (method.options and is_other):
            return ""
        before = type(method.options)().fitted_to(self.fitted_to, n_obj)
        changed = [k for k in before if k not in given and before[k] != getattr(method.options, k)]
        if method.options.follows_budget:
            cause = f"{new.algorithm} spreads its schedule over the whole budget"
        elif changed and self.fitted_to != new.fitted_to:
            cause = f"the {changed[0]} was {before[changed[0]]} then, and now fits the new budget"
        else:
            return ""
        return (
            f"the journal was written under a budget of {self.evaluations:,}, and {cause}. So this "
            "run will soon ask for other designs, and pay for them. To build on the earlier "
            "evaluations instead, pass that run's result as known="
        )

    def as_note(self) -> Record:
        return {"plan": {key: value for key, value in asdict(self).items() if key != "held"}}


def earlier_plan(journal: Path | None) -> Plan | None:
    """The defaults of `Plan` are what version 0.2 did, which noted none."""
    if journal is None or not journal.is_file():
        return None
    with closing(JournalFile(journal)) as file:
        lines = file.read()
    noted = [line["plan"] for line in lines if "plan" in line] or [{}]
    held = sum("x" in line for line in lines)
    return Plan(**noted[-1], held=held) if held else None
