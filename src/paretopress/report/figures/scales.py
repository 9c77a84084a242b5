"""An axis: its range, and ticks whose labels do not meet."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from paretopress.report.figures.canvas import LINE, height_of, width_of, wrap
from paretopress.support.arrays import Floats

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_OVERHANG = 3  # of a label past the end of a horizontal axis
_LONGEST_TURNED = 60
_FAR_BELOW = -2300.0  # the logarithm of any number


class Tick(NamedTuple):
    at: float  # from the axis's low end, in points
    label_at: float
    label: str
    turned: bool = False


@dataclass(frozen=True, eq=False)
class Scale:
    """Panels share an axis by having the same one."""

    low: float
    high: float
    name: str = ""
    log: bool = False
    whole: bool = False
    labels: dict[float, str] | None = None  # by place, instead of numbers
    symbols: bool = False  # the labels name objectives
    ruled: bool = True

    def shares(self, values: ArrayLike) -> Floats:
        """Of the axis, from its start. What has no logarithm lies far below it."""
        low, high, places = self.low, self.high, np.asarray(values, dtype=float)
        if self.log:
            low, high = math.log(low), math.log(high)
            places = np.log(places, out=np.full(places.shape, _FAR_BELOW), where=~(places <= 0))
        return (places - low) / (high - low)

    def ticks(self, length: float, across: bool) -> list[Tick]:
        """For an axis that is so long, and runs across the page or up it."""
        if self.labels is not None:
            return self._named_ticks(self.labels, length, across)
        ticks: list[Tick] = []
        for values in self._choices():
            values = values[(self.low <= values) & (values <= self.high)]
            if not 0 < len(values) <= max(3, length / (24 if across else 14)):
                continue
            places = (length * self.shares(values)).tolist()
            ticks = [Tick(p, p, t) for p, t in zip(places, spell(values, self.log), strict=True)]
            ticks = [_moved_in(tick, length) for tick in ticks] if across else ticks
            if len(ticks) > 1 and _are_apart(ticks, across, 5):
                return ticks
        return ticks[:1]

    def _choices(self) -> Iterator[Floats]:
        """Sets of round numbers, from dense to sparse."""
        if self.log:
            ends = np.log10([self.low, self.high])
            powers = np.arange(math.floor(ends[0]), math.floor(ends[1]) + 1)
            for steps in ((1, 2, 5), (1, 3)) if len(powers) < 5 else ():
                yield np.outer(10.0**powers, steps).ravel()
            for stride in (1, 2, 3, 4, 5, 10, 20, 50, 100):
                yield 10.0 ** powers[powers % stride == 0]
        linear = []
        for bins in (8, 5, 4, 3, 2):
            locator = MaxNLocator(bins, steps=[1, 2, 5, 10], integer=self.whole, min_n_ticks=1)
            linear.append(np.asarray(locator.tick_values(self.low, self.high)))
        yield from linear
        for values in reversed(linear):  # for long labels, the two that are farthest apart
            values = values[(self.low <= values) & (values <= self.high)]
            yield np.unique([*values[:1], *values[-1:]])

    def _named_ticks(self, labels: dict[float, str], length: float, across: bool) -> list[Tick]:
        """Wrapped or else turned; if that is not enough, only some are labelled."""
        places = (length * self.shares([*labels])).tolist()
        slot = min((abs(b - a) for a, b in pairwise(places)), default=length)
        texts, turned = list(labels.values()), False
        if across:
            turned = any(width_of(word) > slot - 3 for text in texts for word in text.split())
            texts = [_turned(t, slot) if turned else wrap(t, slot - 3) for t in texts]
        ticks = [Tick(p, p, text, turned) for p, text in zip(places, texts, strict=True)]
        strides = (ticks[::stride] for stride in range(1, len(ticks) + 1))
        return next((some for some in strides if _are_apart(some, across, -0.01)), [])


def _turned(text: str, slot: float) -> str:
    lines, most = wrap(text, _LONGEST_TURNED).splitlines(), max(int(slot // LINE), 1)
    if len(lines) > most:  # names often differ only in their ends
        return "\n".join([*lines[: most - 1], f"{lines[most - 1][:7]}…{text[-5:]}"])
    return "\n".join(lines)


def _moved_in(tick: Tick, length: float) -> Tick:
    reach = width_of(tick.label) / 2 - _OVERHANG
    return tick._replace(label_at=min(max(tick.at, reach), length - reach))


def _are_apart(ticks: Sequence[Tick], across: bool, gap: float) -> bool:
    size = width_of if across and not ticks[0].turned else height_of
    return all(
        abs(b.label_at - a.label_at) >= (size(a.label) + size(b.label)) / 2 + gap
        for a, b in pairwise(ticks)
    )


def spanning(values: ArrayLike, name: str = "", log: bool = False, whole: bool = False) -> Scale:
    """With a margin around the values that it can show: the finite ones, or the positive ones."""
    shown = np.asarray(values, dtype=float)
    shown = shown[np.isfinite(shown) & ((shown > 0) | (not log))].clip(-1e300, 1e300)
    if not shown.size:
        return Scale(0, 1, name, labels={})
    low, high = (np.log10 if log else np.array)([shown.min(), shown.max()])
    margin = (high - low) / 20
    if margin <= 1e-13 * abs(high):  # one value, but for rounding
        margin = abs(high) / 20 or 0.5
    ends = np.array([low - margin, high + margin])
    start, end = 10 ** ends.clip(-307, 307) if log else ends
    return Scale(start, end, name, log, whole)


def needs_log(values: Floats) -> bool:
    """Whether they are positive, and span well over a decade."""
    finite = values[np.isfinite(values)]
    return bool(finite.size and finite.min() > 1e-300 and finite.max() / 15 > finite.min())


def named(labels: Sequence[str], first: float = 0, down: bool = False, **more: bool | str) -> Scale:
    """Labels at `first` and at each step of 1 from it."""
    ends = first - 0.5, first + len(labels) - 0.5
    places = {first + k: label for k, label in enumerate(labels)}
    return Scale(*(ends[::-1] if down else ends), labels=places, **more)  # type: ignore[arg-type]


def spell(values: Floats, log: bool = False) -> list[str]:
    """Round numbers, all in one manner. Superscript digits spare the slow parser of formulas."""
    sizes = np.abs(values)
    if sizes.max() >= 1e6 or 0 < (sizes.min() if log else sizes.max()) < 0.00099:
        texts = [_with_power(v) if log or abs(v) > 1e-9 * sizes.max() else "0" for v in values]
    elif log:
        texts = [f"{value:,g}" for value in values]
    else:
        error = 1e-3 * (np.ptp(values) or 1e-6 * sizes.max())
        digits = next((d for d in range(18) if np.abs(values.round(d) - values).max() <= error), 18)
        texts = [f"{value:z,.{digits}f}" for value in values]
    return [text.replace("-", "−") for text in texts]


def _with_power(value: float) -> str:
    digits, power = f"{value:.13e}".split("e")
    factor = {"1": "", "-1": "-"}.get(digits := digits.rstrip("0").rstrip("."), f"{digits}×")
    return f"{factor}10{str(int(power)).translate(_SUPERSCRIPTS)}" if int(power) else digits
