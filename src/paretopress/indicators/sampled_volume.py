"""The volume of a union of boxes that share the origin as a corner, by importance sampling.

The boxes' edges cut all axes but the last into a grid. Over each cell the union is as high as the
highest box that covers the cell, so cells are drawn and their volumes averaged. A draw tests 64
boxes at a time, since for each axis and interval a set of bits tells which boxes reach that far.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from paretopress.indicators.sobol import SPAN, sobol
from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import kernel
from paretopress.support.instructions import trailing_zeros

Bits = NDArray[np.unsignedinteger[Any]]
_SLOTS, _SLOTS_A_BOX = 2048, 8  # of an axis, shared among its intervals by their chances
_BLOCK = 512  # boxes at a time, or the sets of bits would grow with the square of their number


def sampled_volume(boxes: Floats, samples: int, seed: int) -> float:
    """An unbiased estimate. Each row has the positive edges of one box, in two or more axes."""
    extent = boxes.max(axis=0)
    boxes = boxes[np.argsort(-boxes[:, -1], kind="stable")] / extent
    orders = np.argsort(-boxes[:, :-1].T, axis=1, kind="stable")
    shape = len(orders), _SLOTS + _SLOTS_A_BOX * len(boxes)
    intervals, weights = np.zeros(shape, dtype=np.uint32), np.zeros(shape)
    for axis, order in enumerate(orders):
        _share_slots(boxes, order.copy(), axis, intervals[axis], weights[axis])
    places = np.argsort(orders, axis=1)
    # A random digital shift makes each point uniform, and leaves the sequence as even as it was.
    shift = np.random.default_rng(seed).integers(SPAN, size=len(orders), dtype=np.uint32)
    points = sobol(len(orders), 1 << (samples - 1).bit_length())
    found = np.zeros(len(points))
    for first in range(0, len(boxes), _BLOCK):
        block = slice(first, first + _BLOCK)
        reach = _reach(places[:, block], len(boxes))
        _cover(points, shift, intervals, weights, reach, boxes[block, -1].copy(), found)
    return float(found.mean() * extent.prod())


@kernel
def _share_slots(boxes: Floats, order: Ints, axis: int, intervals: Bits, weights: Floats) -> None:
    """Give each of an axis's equally likely slots an interval, and its width over its chance.

    `order` has the longest box first, so its first i + 1 reach through interval i. The chance
    follows a bound on their cross-section: the sum of theirs, or that of the box around them.
    """
    widths, mass = np.empty(len(order)), np.empty(len(order))
    around, sections, total, spare = np.zeros(boxes.shape[1]), 0.0, 0.0, intervals.size
    for i, box in enumerate(order):
        own = outer = 1.0
        for k in range(around.size):
            if k != axis:
                around[k] = max(around[k], boxes[box, k])
                own, outer = own * boxes[box, k], outer * around[k]
        widths[i] = boxes[box, axis] - (boxes[order[i + 1], axis] if i + 1 < len(order) else 0)
        sections += own
        mass[i] = total = total + widths[i] * min(sections, outer)
        spare -= widths[i] > 0
    start = owed = 0
    for i in range(len(order)):
        owed += widths[i] > 0  # an interval that is never drawn would bias the estimate
        end = owed + int(spare * (mass[i] / total))
        for slot in range(start, end):
            intervals[slot], weights[slot] = i, widths[i] * intervals.size / (end - start)
        start = end


def _reach(places: Ints, intervals: int) -> Bits:
    """By word, axis and interval: the bits of the boxes that reach through it."""
    axes, boxes = places.shape
    word, bit = np.divmod(np.arange(boxes, dtype=np.uint64), np.uint64(64))
    bits = np.zeros((word[-1] + 1, axes, intervals), dtype=np.uint64)
    bits[word, np.arange(axes)[:, None], places] = np.uint64(1) << bit
    return np.bitwise_or.accumulate(bits, axis=2)


@kernel
def _cover(
    points: Bits,
    shift: Bits,
    intervals: Bits,
    weights: Floats,
    reach: Bits,
    heights: Floats,
    found: Floats,
) -> None:
    """Enter the weighted height over each point that no earlier, and so higher, box covers."""
    axes, slots = intervals.shape
    cell = np.empty(axes, np.uint32)
    for i in range(len(points)):
        if found[i] > 0:
            continue
        weight = 1.0
        for k in range(axes):
            slot = (np.uint64(points[i, k] ^ shift[k]) * np.uint64(slots)) // np.uint64(SPAN)
            cell[k] = intervals[k, slot]
            weight *= weights[k, slot]
        for word in range(len(reach)):
            covering = reach[word, 0, cell[0]]
            for k in range(1, axes):
                covering &= reach[word, k, cell[k]]
            if covering:
                found[i] = weight * heights[64 * word + np.int64(trailing_zeros(covering))]
                break
