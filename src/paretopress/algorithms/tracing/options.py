"""The options that the Pareto Tracer has both alone and inside an archive."""

from typing import Literal

from pydantic import Field

from paretopress.algorithms.core.options import BaseOptions


class TracerOptions(BaseOptions):
    corrector: bool = True
    """Correct every step. Alone, the tracer then also restarts, and spaces its result evenly."""
    curvature: Literal["bfgs", "exact"] = "bfgs"
    """Quasi-Newton updates, or Hessians by differences. The problem's own Hessians come first."""
    iterations: int = Field(200, ge=1)
    """The most Newton steps for one point."""

    def numbers_held(self, n_var: int, n_obj: int) -> float:
        return (1 + n_obj * (self.curvature == "exact")) * n_var**2
