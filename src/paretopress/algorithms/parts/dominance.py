"""How one point stands to all others under the feasibility rules, found in vector steps."""

from typing import NamedTuple

import numpy as np

from paretopress.evaluation.points import Points
from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import allocating, step

_BETTER, _WORSE = 1, 2


class Standings(NamedTuple):
    columns: Floats  # by objective and row
    violation: Floats
    relation: Ints  # 1 where the point dominates that row, -1 where that row dominates it, or 0


@allocating
def new_standings(n_obj: int, rows: int) -> Standings:
    return Standings(np.zeros((n_obj, rows)), np.zeros(rows), np.zeros(rows, np.int64))


@step
def place(standings: Standings, points: Points, row: int) -> None:
    for k in range(len(standings.columns)):
        standings.columns[k, row] = points.f[row, k]
    standings.violation[row] = points.violation[row]


@step
def relate(standings: Standings, row: int, rows: int) -> None:
    """Fill in `standings.relation` of `row` to the first `rows`."""
    columns, violation, relation = standings
    for k in range(len(columns)):
        column, value = columns[k], columns[k, row]
        for i in range(rows):
            found = _BETTER * (value < column[i]) | _WORSE * (value > column[i])
            relation[i] = found | (relation[i] if k else 0)
    own = violation[row]
    for i in range(rows):
        by_objectives = (relation[i] & _BETTER) - (relation[i] >> 1)
        by_violation = np.int64(own < violation[i]) - np.int64(own > violation[i])
        relation[i] = by_violation if by_violation else by_objectives
