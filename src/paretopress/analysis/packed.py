"""Points as one text. Only pictures need them, and no other reader of the measures parses it."""

import numpy as np

from paretopress.support.arrays import Floats


def packed(points: Floats) -> str:
    """To seven digits. It is empty if there are none."""
    return "%.7g " * points.size % tuple(points.ravel().tolist())


def unpacked(text: str, columns: int) -> Floats:
    return np.reshape([*map(float, text.split())], (-1, columns))
