"""Lines into typed columns, by pandas' parser. It frees the GIL, so threads share a large file."""

import io
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from paretopress.readers.tables.lines import Lines
from paretopress.readers.tables.separators import SPACE, split
from paretopress.support.arrays import Ints
from paretopress.support.threads import in_threads

Column = Any  # a NumPy array, or a pandas Categorical
_PIECE = 1 << 16  # lines
# Before pandas 3.1, the default could be wrong in a float's last bits.
_IS_OLD = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
_EXACT = {"float_precision": "round_trip"} if _IS_OLD else {}


def parse(text: Lines, lines: Ints, separator: str, width: int, **options: Any) -> list[Column]:
    """`options` are those of `pandas.read_csv`. A `ValueError` says that a row does not fit."""
    options |= {"sep": r"\s+" if separator == SPACE else separator}
    options |= _EXACT | {"names": range(width), "header": None, "keep_default_na": False}

    def piece(start: int) -> list[Column]:
        data = text.joined(own := lines[start : start + _PIECE])
        # Skipping spaces costs a third more time.
        frame = pd.read_csv(io.BytesIO(data), skipinitialspace=b" " in data, **options)
        # pandas makes an index of the cells that a first row has too many.
        if len(frame) != len(own) or len(split(text[own[0]], separator)) > width:
            raise ValueError
        return [
            cells.array if cells.dtype == "category" else cells.to_numpy()
            for _, cells in frame.items()
        ]

    with warnings.catch_warnings(action="ignore"):  # of mixed types, which become labels
        return _joined(in_threads(piece, range(0, len(lines), _PIECE)), len(lines))


def _joined(pieces: Iterator[list[Column]], size: int) -> list[Column]:
    """Each piece is copied as it comes, so that the next can have its memory."""
    columns: dict[int, Column] = {}
    for number, piece in enumerate(pieces):
        start = number * _PIECE
        for i, part in enumerate(piece):
            if isinstance(part, pd.Categorical):
                columns.setdefault(i, []).append(part)
                continue
            if i not in columns:
                columns[i] = np.empty(size, part.dtype)
            elif columns[i].dtype != part.dtype:
                are_numbers = {columns[i].dtype.kind, part.dtype.kind} == {"i", "f"}
                columns[i] = columns[i].astype(float if are_numbers else object, copy=False)
            columns[i][start : start + len(part)] = part
    return [union_categoricals(c) if isinstance(c, list) else c for c in columns.values()]
