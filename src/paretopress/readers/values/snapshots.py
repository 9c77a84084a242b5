"""Tell the snapshots of one run from the results of several. Only a run's last snapshot counts."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from paretopress.readers.names import fold
from paretopress.readers.tables.rows import grouped
from paretopress.readers.values.series import ROWS_KEY, Series
from paretopress.support.arrays import Floats, Ints

# How far from chance the order of rows must be, in standard deviations, to decide or to ask.
_SURE, _LIKELY = 4.0, 2.5
_LONG = 100  # rows, more than a study has runs


def final_values(found: list[Series], is_higher: Callable[[str], bool | None]) -> list[Series]:
    """Of all series of one entry. `is_higher` gives an indicator's direction, if it is known."""
    rows = found[0].options.rows if found else "runs"
    unclear = [s for s in found if rows is None and len(s.rows) > 1 and _may_be_history(s)]
    if rows == "snapshots" or (unclear and _are_histories(unclear, is_higher)):
        return [_last(series) for series in found]
    return found


def _may_be_history(series: Series) -> bool:
    return not series.columns.of("run") and not series.is_average()


def _are_histories(unclear: list[Series], is_higher: Callable[[str], bool | None]) -> bool:
    """Independent runs stand in no order. Sorted ones do, but they seldom level off."""
    files = Counter((s.algorithm, s.problem, s.n_obj, s.n_var, s.indicator) for s in unclear)
    are_runs = max(files.values()) > 1 or unclear[0].runs is not None
    losses: dict[str, list[tuple[Series, Floats]]] = defaultdict(list)
    for series in unclear:
        if (higher := is_higher(series.indicator)) is not None:
            values = series.values()
            values = values[np.isfinite(values)] * (-1 if higher else 1)
            losses[fold(series.indicator)].append((series, values))
    for own in losses.values():
        progress = [_progress(values) for _, values in own]
        pooled = sum(progress) / len(own) ** 0.5
        level_off = 2 * sum(_levels_off(values) for _, values in own) >= len(own)
        series, values = own[np.argmax(progress)]
        is_plain = max(progress) > _SURE + 1 and _levels_off(values)
        if not (is_plain or (pooled > _LIKELY and (are_runs or level_off))):
            continue
        is_logged = series.columns.table.has_commented_header or series.runs is not None
        if are_runs and is_logged and pooled > _SURE:
            return True
        raise series.fail(f"{series.indicator} improves from row to row; {ROWS_KEY}")
    return False


def _progress(losses: Floats) -> float:
    """By the steps that go down, or by the rank correlation with time, whichever shows more."""
    losses = losses[np.diff(losses, prepend=np.nan) != 0]
    if (n := len(losses)) < 2:
        return 0.0
    by_steps = ((np.diff(losses) < 0).sum() - (n - 1) / 2) / ((n + 1) / 12) ** 0.5
    by_ranks = -np.corrcoef(pd.Series(losses).rank(), np.arange(n))[0, 1] * (n - 1) ** 0.5
    return float(max(by_steps, by_ranks, key=abs))


def _levels_off(losses: Floats) -> bool:
    if len(losses) < 3:
        return False
    best, middle, worst = np.quantile(losses, [0, 0.5, 1])
    return bool(len(losses) >= _LONG or worst - middle > 1.5 * (middle - best))


def _last(series: Series) -> Series:
    kept = np.array([run[-1] for run in _runs(series)])
    series.columns.reading.drop(
        len(series.rows) - len(kept), f"earlier snapshots of {series.indicator}"
    )
    return replace(series, rows=np.sort(kept))


def _runs(series: Series) -> Sequence[Ints]:
    """By their names; or else a blank line, a comment or a new header begins the next."""
    columns, rows = series.columns, series.rows
    if labels := columns.names("run"):
        return grouped([labels.codes], rows)
    if columns.dating is not None:  # only each run's last row is left
        return np.split(rows, len(rows))
    starts = np.searchsorted(rows, [gap.row for gap in columns.table.gaps()])
    return [run for run in np.split(rows, starts) if len(run)]
