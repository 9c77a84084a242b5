"""A way to name the steps of a large kernel without paying for them at compile time."""

from typing import cast

import numba

from paretopress.compiled import Function


def inlined(function: Function) -> Function:
    """Paste a function into its one caller. Numba optimises a callee anew at each level above."""
    return cast(Function, numba.njit(function, inline="always", error_model="numpy"))
