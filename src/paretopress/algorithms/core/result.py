"""What one run leaves."""

from dataclasses import dataclass, field

from paretopress.support.arrays import Floats


@dataclass(frozen=True, eq=False)
class Result:
    """The distinct, feasible, non-dominated points of a run, ordered by their objectives.

    Only the option `keep_dominated` leaves dominated points in.
    """

    x: Floats
    f: Floats
    """Minimised: an objective that the problem maximises stands here negated."""
    evaluations: int
    """Every call of the function or of its derivatives."""
    failed: int = 0
    """The evaluations that gave NaN or inf."""
    snapshots: dict[int, Floats] = field(default_factory=dict)
    """For each count asked for, the last front completed within that many evaluations."""
    notes: dict[str, int] = field(default_factory=dict)
    """What went wrong without ending the run, with counts."""

    def __repr__(self) -> str:
        troubles = ({"failed evaluations": self.failed} if self.failed else {}) | self.notes
        listed = "".join(f"; {what}: {count}" for what, count in troubles.items())
        return f"<Result: {len(self.f)} points from {self.evaluations} evaluations{listed}>"
