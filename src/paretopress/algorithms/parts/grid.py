"""PAES's adaptive grid: equal cells over the box that a set of objective vectors spans."""

from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import step
from paretopress.support.instructions import SCRATCH, scratch


@step
def locate(f: Floats, rows: int, divisions: int, cells: Ints) -> None:
    """Fit the grid to the first `rows` of `f`, and write the cell of each to `cells`."""
    cells[:rows] = 0
    for k in range(f.shape[1]):
        low = high = f[0, k]
        for i in range(1, rows):
            low, high = min(low, f[i, k]), max(high, f[i, k])
        scale = divisions / (high - low) if high > low else 0.0
        for i in range(rows):
            # With very many objectives the number wraps round, and serves as a hash.
            cells[i] = cells[i] * (divisions | 1) + min(int((f[i, k] - low) * scale), divisions - 1)


@step
def crowd(cells: Ints, rows: int, cell: int) -> int:
    """How many of the first `rows` lie in `cell`."""
    count = 0
    for i in range(rows):
        count += cells[i] == cell
    return count


@step
def most_crowded(cells: Ints, rows: int) -> int:
    """A row, of the first `rows`, whose cell holds the most."""
    bounds = scratch(0)  # cells may share a place here, so only those that might win are counted
    for place in range(SCRATCH):
        bounds[place] = 0
    for i in range(rows):
        bounds[cells[i] % SCRATCH] += 1
    worst, most = 0, 0
    for i in range(rows):
        count = crowd(cells, rows, cells[i]) if bounds[cells[i] % SCRATCH] > most else 0
        if count > most:
            worst, most = i, count
    return worst
