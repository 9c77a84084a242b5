"""The machine address of a problem's function, where it has one."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import lru_cache
from typing import Any

import numba
import numpy as np
from numba.extending import is_jitted

from paretopress.problems.base import Formula, Problem
from paretopress.support.arrays import Floats
from paretopress.support.waiting import announced

VECTOR = numba.float64[::1]


def native_function(problem: Problem) -> tuple[int, object]:
    """The address to put in a `Meter` (0 for Python), and what must stay alive while it is used."""
    function: Any = problem.function
    if numba.config.DISABLE_JIT:
        return 0, None
    if isinstance(function, Formula):
        return _address(function.kernel, 3 if function.constants else 2), function
    is_plain = not problem.vectorized and problem.on_error == "raise"
    if is_jitted(function) and is_plain:
        filling = _filling(function, np.int64 if problem.takes_order else np.float64)
        is_new = not filling.signatures
        try:
            with announced("Compiling your function") if is_new else nullcontext():
                address = _address(filling, 2)
        except numba.NumbaError:
            pass  # An unusual return type: Python can still call it, and explains any real fault.
        else:
            if not any(_is_odd(call.return_type) for call in function.nopython_signatures):
                return address, filling
    return 0, None


def _is_odd(returned: Any) -> bool:
    """Names or truth values, which only Python's reading of a return takes notice of."""
    is_named = isinstance(returned, numba.types.BaseNamedTuple)
    return is_named or getattr(returned, "dtype", None) == numba.boolean


@lru_cache(maxsize=256)
def _address(compiled: Any, vectors: int) -> int:
    result = compiled.get_compile_result(numba.void(*[VECTOR] * vectors))
    return int(result.library.get_pointer_to_function(result.fndesc.llvm_func_name))


@lru_cache(maxsize=64)
def _filling(function: Callable[[Any], Any], dtype: type) -> Any:
    @numba.njit
    def fill(x: Floats, out: Floats) -> None:
        values = function(x.astype(dtype))
        if len(values) != out.size:
            raise ValueError("wrong number of values")
        for k in range(out.size):
            out[k] = values[k]

    return fill
