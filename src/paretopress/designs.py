"""A result as its user reads it: by name, and in the problem's own values and signs."""

from __future__ import annotations

import contextlib
from collections.abc import Mapping, Sequence
from itertools import compress
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from paretopress.errors import InputError, unknown
from paretopress.support.far_out import far_out
from paretopress.support.labels import aligned, has_names, labels_of
from paretopress.support.legend import Legend
from paretopress.support.wording import number

if TYPE_CHECKING:
    import pandas as pd

    from paretopress.evaluation.history import History
    from paretopress.support.arrays import Floats

RULE = (
    "the design whose worst objective is least bad, where each objective's shortfall from its best "
    "value is taken as a share of its range over the non-dominated designs"
)
KNEE_RULE = (
    "the design that lies farthest before the plane through the ends of the front, where each "
    "objective is taken as a share of its range over the non-dominated designs"
)
_LEAST_BULGE = 1e-9
_ALL = slice(None)


class Result(Protocol):
    """What is read of a run's result, whose methods lead here."""

    @property
    def x(self) -> Floats: ...

    @property
    def f(self) -> Floats: ...

    @property
    def legend(self) -> Legend | None: ...

    @property
    def evaluated(self) -> History | None: ...


def table(legend: Legend, x: Floats, f: Floats) -> pd.DataFrame:
    """Variables, then objectives. `f` is minimised."""
    import pandas as pd

    objectives = pd.DataFrame(in_own_signs(legend, f), columns=list(legend.objective_columns))
    return pd.concat([variables_table(legend, x), objectives], axis=1)


def variables_table(legend: Legend, x: Floats, index: list[int] | None = None) -> pd.DataFrame:
    import pandas as pd

    if not legend.whole:
        return pd.DataFrame(x.copy(), index, list(legend.variables))
    rows = [legend.values(vector) for vector in x.tolist()]
    columns = {}
    for k, name in enumerate(legend.variables):
        kinds = {type(option) for option in legend.options.get(k, ())}
        is_mixed = len(kinds) > 1 or k in legend.permutations  # pandas would make NaN of None
        columns[name] = pd.Series([row[k] for row in rows], index, object if is_mixed else None)
    return pd.DataFrame(columns)


def history(result: Result, with_known: bool = False) -> pd.DataFrame:
    import pandas as pd

    assert result.evaluated is not None
    legend, (x, values, known, constraints) = legend_of(result), result.evaluated
    taken, first = {*legend.variables, *legend.objective_columns}, 0 if with_known else known
    names = [f"{name} (constraint)" if name in taken else name for name in constraints]
    table = pd.DataFrame(values[first:].copy(), columns=[*legend.objective_columns, *names])
    return pd.concat([variables_table(legend, x[first:]), table], axis=1)


def in_own_signs(legend: Legend, f: Floats) -> Floats:
    return np.where(legend.maximize, -f, f) + 0.0  # no -0.0


def compromise_row(f: Floats, weights: Floats | float = 1.0) -> int:
    """By `RULE`; among equals, the least sum of the shares decides. `f` is minimised.

    Far-out rows, such as one with a penalty value, set no range and are never chosen.
    """
    rows = np.flatnonzero(~far_out(f))
    f = f[rows]
    ranges = np.ptp(f, axis=0)
    shares = weights / np.max(weights) * (f - f.min(axis=0)) / np.where(ranges > 0, ranges, 1)
    return int(rows[np.lexsort((shares.sum(axis=1).round(12), shares.max(axis=1).round(12)))[0]])


def legend_of(result: Result) -> Legend:
    return result.legend or Legend.unnamed(result.x.shape[1], result.f.shape[1])


def frame(result: Result) -> pd.DataFrame:
    legend = legend_of(result)
    designs = table(legend, result.x, result.f)
    if any(legend.maximize):  # so that no indicator takes these columns for minimised ones
        designs.attrs["maximised"] = list(compress(legend.objective_columns, legend.maximize))
    return designs


def compromise(result: Result, weights: Sequence[float] | Mapping[str, float] | None) -> pd.Series:
    if not len(result.f):
        raise InputError(f"there is no design to choose from in {result!r}")
    legend = legend_of(result)
    given = _checked_weights(weights, legend.objectives)
    row = frame(result).astype(object).iloc[_recommended(result, given)]
    weighted = f", times its weight in {given.tolist()}" * (weights is not None)
    row.attrs["rule"] = RULE + weighted
    return row


def knee(result: Result) -> pd.Series:
    row = compromise(result, None)
    rows = _non_dominated(result.f)
    f = result.f[rows := rows[~far_out(result.f[rows])]]
    ranges = np.ptp(f, axis=0)
    sums = ((f - f.min(axis=0)) / np.where(ranges > 0, ranges, 1)).sum(axis=1)
    if sums.min() < sums[f.argmax(axis=0)].min() - _LEAST_BULGE:
        row = frame(result).astype(object).iloc[rows[sums.argmin()]]
        row.attrs["rule"] = KNEE_RULE
    else:
        row.attrs["rule"] = f"the front has no knee, so this is {RULE}"
    return row


def plot(result: Result, ax: Any, **style: Any) -> Any:
    """Points for up to three objectives, and else a line for each design."""
    import matplotlib.pyplot as plt

    legend = legend_of(result)
    f, names = in_own_signs(legend, result.f), legend.objectives
    if ax is None:
        ax = plt.figure(layout="constrained").add_subplot(
            projection="3d" * (len(names) == 3) or None
        )
    is_solid = len(names) == 3 and ax.name == "3d"
    draw = _draw_points if len(names) <= 2 or is_solid else _draw_lines
    draw(ax, legend, f, style)
    if len(f) > 1:
        mark = {"color": "black", "label": "compromise", "zorder": 3}
        chosen = _recommended(result, 1.0)
        draw(ax, legend, f, mark | {"marker": "*", "markersize": 12}, slice(chosen, chosen + 1))
        handles, labels = ax.get_legend_handles_labels()
        once = dict(zip(labels, handles, strict=True))
        ax.legend(once.values(), once.keys())
    elif not len(f):
        ax.set_title("no feasible point")
    return ax


def _draw_points(
    ax: Any, legend: Legend, f: Floats, style: dict[str, Any], rows: slice = _ALL
) -> None:
    columns = [*f[rows].T, np.zeros(len(f[rows]))][: max(f.shape[1], 2)]
    ax.plot(*columns, **{"marker": "o", "markersize": 4, "linestyle": ""} | style)
    for axis, title in zip("xyz", _titles(legend), strict=False):
        getattr(ax, f"set_{axis}label")(title, parse_math=False)


def _draw_lines(
    ax: Any, legend: Legend, f: Floats, style: dict[str, Any], rows: slice = _ALL
) -> None:
    """Parallel coordinates. Each axis has its own range, which stands under its name."""
    places, titles = np.arange(f.shape[1]), _titles(legend)
    if len(f):
        low, high = f.min(axis=0), f.max(axis=0)
        shares = (f[rows] - low) / np.where(high > low, high - low, 1)
        lifts = np.full((len(shares), 1), np.nan)  # one artist, so that a label stands once
        path = np.tile([*places, np.nan], len(shares)), np.hstack([shares, lifts]).ravel()
        ax.plot(*path, **{"linewidth": 0.6 if rows == _ALL else 2} | style)
        titles = [
            f"{t}\n{number(a)}\nto {number(b)}" for t, a, b in zip(titles, low, high, strict=True)
        ]
    ax.set_xticks(places, titles, parse_math=False)
    ax.set_yticks([0, 1], ["lowest", "highest"])


def _titles(legend: Legend) -> list[str]:
    pairs = zip(legend.objectives, legend.maximize, strict=True)
    return [name + " (maximised)" * more for name, more in pairs]


def _recommended(result: Result, weights: Floats | float) -> int:
    rows = _non_dominated(result.f)
    return int(rows[compromise_row(result.f[rows], weights)])


def _non_dominated(f: Floats) -> Any:
    """The option `keep_dominated` leaves rows that must not stretch the ranges."""
    import moocore

    return np.flatnonzero(moocore.is_nondominated(f)) if f.shape[1] > 1 else f.argmin(axis=0)


def _checked_weights(weights: Any, objectives: Sequence[str]) -> Floats:
    if weights is None or isinstance(weights, Mapping) or has_names(labels_of(weights)):
        by_name = {} if weights is None else dict(weights)
        for name in by_name.keys() - set(objectives):
            raise InputError(unknown("objective", name, objectives))
        weights = [by_name.get(name, 1) for name in objectives]
    with contextlib.suppress(TypeError, ValueError):
        given = np.array(aligned(weights, objectives, "weights"), dtype=float)
        if given.shape == (len(objectives),) and given.min() >= 0 and 0 < given.max() < np.inf:
            return given
    raise InputError(
        f"weights needs a number of at least 0 for each of {len(objectives)} objectives, "
        f"and not all 0, but is {weights!r}"
    )
