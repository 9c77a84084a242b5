"""What one run leaves."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from paretopress.evaluation.history import History
from paretopress.support.arrays import Floats
from paretopress.support.legend import Legend

NO_FEASIBLE_POINT = "no feasible point was found"
ALL_TRIED = "every design was evaluated, so the run ended early"
CUT_SHORT = "the run ended before the method was done"
CONVERGED = "the front no longer advanced, so the run ended early"
TIMED_OUT = "the time was up, so the run ended early"
NO_HISTORY = "there were too many evaluations to keep as the history"
OUTAGE = "evaluations at the end that failed in a row, as in an outage"
_SAID_ONCE = (ALL_TRIED, CUT_SHORT, CONVERGED, TIMED_OUT, NO_HISTORY)
FAILURE = "failed with "  # begins the note of each reason


class Infeasible(NamedTuple):
    x: Floats
    f: Floats
    violation: float
    """The sum of what the constraints miss by."""


class Front(NamedTuple):
    x: Floats
    f: Floats


@dataclass(frozen=True, eq=False)
class Result:
    """The distinct, feasible, non-dominated points of a run, ordered by their objectives.

    Only the option `keep_dominated` leaves dominated points in.
    """

    x: Floats
    """A choice stands here as the place of its option, from 0; `to_frame` has the option."""
    f: Floats
    """Minimised: an objective that the problem maximises stands here negated."""
    evaluations: int
    """Every call of the function or of its derivatives."""
    failed: int = 0
    """The evaluations that gave NaN or inf, or an error that the problem counts as a failure."""
    snapshots: dict[int, Floats] = field(default_factory=dict)
    """For each count asked for, the last front completed within that many evaluations."""
    notes: dict[str, int] = field(default_factory=dict)
    """What went wrong without ending the run, with counts. The reasons of failures are here."""
    least_infeasible: Infeasible | None = None
    """If no point was feasible, the one that came nearest."""
    legend: Legend | None = None
    """The problem's names, signs and options."""
    snapshot_violations: dict[int, float] = field(default_factory=dict)
    """For each count of `snapshots`, the least violation within that many evaluations.

    It is inf where all of them failed. A count is absent where a run file has no record of it.
    """
    evaluated: History | None = None
    """What `history` shows, as arrays."""
    best_of_all: Front | None = None
    """In a study, which scores `x` and `f`: the non-dominated designs of all evaluations."""

    def __repr__(self) -> str:
        troubles = ({"failed evaluations": self.failed} if self.failed else {}) | self.notes
        troubles.pop(NO_FEASIBLE_POINT, None)
        listed = [what if what in _SAID_ONCE else f"{what}: {n}" for what, n in troubles.items()]
        if nearest := self.least_infeasible:
            listed.append(f"{NO_FEASIBLE_POINT}, and the least violation is {nearest.violation:g}")
        head = f"{len(self.f)} points from {self.evaluations} evaluations"
        return f"<Result: {'; '.join([head, *listed])}>"

    @cached_property
    def history(self) -> Any:
        """A DataFrame of every evaluation in its order, or None if they were not kept.

        It has the variables, objectives and constraints, as the function got and gave them.
        """
        from paretopress import designs

        return designs.history(self) if self.evaluated else None

    def to_frame(self) -> Any:
        """A DataFrame with a row for each design: variables, then objectives, as the user has them.

        Maximised objectives are not negated here, and choices stand as their options.
        """
        from paretopress import designs

        return designs.frame(self)

    def compromise(self, weights: Sequence[float] | Mapping[str, float] | None = None) -> Any:
        """The row of `to_frame` whose worst objective is least bad, as a Series.

        Each objective's shortfall from its best value is taken as a share of its range over the
        designs, times its weight, which is 1 unless it is given in order or by name. The Series's
        `name` is the row, and `attrs["rule"]` the rule.
        """
        from paretopress import designs

        return designs.compromise(self, weights)

    def knee(self) -> Any:
        """The row of `to_frame` at which the front bulges most towards the ideal point.

        Past it, a small gain in one objective costs much in another. A front that does not bulge
        has no knee, and gives the compromise; the Series's `attrs["rule"]` says which it is.
        """
        from paretopress import designs

        return designs.knee(self)

    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Draw the front in the user's signs, with the compromise marked. Returns the axes."""
        from paretopress import designs

        return designs.plot(self, ax, **style)
