"""What all kinds of variable share. A search holds each design as one vector of floats."""

from typing import Any, NamedTuple

from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import step

REAL, INTEGER, CHOICE = range(3)


class Variable:
    KIND: int
    lower: float
    upper: float
    options: tuple[Any, ...] = ()

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.lower!r}, {self.upper!r})"


class Space(NamedTuple):
    """The variables as kernels see them, with an entry for each gene of a vector."""

    lower: Floats
    upper: Floats
    kinds: Ints  # empty if all are real


@step
def kind_of(space: Space, k: int) -> int:
    return space.kinds[k] if space.kinds.size else REAL


@step
def clip(value: float, lower: float, upper: float) -> float:
    return min(max(value, lower), upper)
