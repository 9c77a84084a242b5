"""How this package uses Numba. No `fastmath`: a seed must give the same bytes every time."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from platformdirs import user_cache_path

from paretopress.support.compile_notice import announce_compiling
from paretopress.support.fingerprint import result_fingerprint
from paretopress.support.linking import LinkOnlyCompiler

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It is cached on disk and releases the GIL."""
    if numba.config.DISABLE_JIT:
        return np.errstate(all="ignore")(function)  # as in compiled code, inf and NaN are no news
    # Numba's cache watches one file only. A folder for each fingerprint covers the callees too.
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = cache_folder(function.__module__)
    try:
        compiled = _jit(function, cache=True, nogil=True)
    finally:
        numba.config.CACHE_DIR = usual
    _compile_again_if_damaged(compiled)
    announce_compiling(compiled, f"Compiling {subject_of(function)}, once for all later runs")
    return compiled


def step(function: Function) -> Function:
    """Compile a step of a kernel's inner loop. It may not allocate, and so counts no references.

    For that reason it must not return an array either. To lower the entries of an array in a long
    loop, use `np.minimum`: `min` becomes a masked store, which is slow on some processors.
    """
    return _callee(function, _nrt=False, forceinline=True)


def apart(function: Function) -> Function:
    """Compile a step that is long and seldom needed, and so is not pasted into its callers."""
    return _callee(function, _nrt=False)


def allocating(function: Function) -> Function:
    """Compile a function that kernels call to set up their arrays."""
    return _callee(function, _nrt=True)


def inlined(function: Function) -> Function:
    """Paste a function into its one caller, where passing a large state would cost too much."""
    return _jit(function, inline="always")


def _compile_again_if_damaged(compiled: Any) -> None:
    """A full disk or a crash can cut a file of the cache short, and Numba then fails to read it."""
    usual = compiled.compile

    def compile_anew(signature: Any) -> Any:
        try:
            return usual(signature)
        except numba.NumbaError:
            raise
        except Exception:
            for file in Path(compiled.stats.cache_path).glob(f"*.{compiled.__name__}-*.nb[ic]"):
                file.unlink(missing_ok=True)
            return usual(signature)

    compiled.compile = compile_anew


def _callee(function: Function, **flags: bool) -> Function:
    """Only kernels may call the result: it has no entry from Python."""
    if numba.config.DISABLE_JIT:
        return function
    compiled: Any = _jit(
        function,
        pipeline_class=LinkOnlyCompiler,
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        **flags,
    )
    # Left alone, Numba compiles a callee anew for each constant that it is called with.
    template = compiled.get_call_template
    compiled.get_call_template = lambda kinds, named: template(
        tuple(numba.types.unliteral(kind) for kind in kinds), named
    )
    return cast(Function, compiled)


def _jit(function: Function, **options: Any) -> Function:
    return cast(Function, numba.njit(function, error_model="numpy", **options))


def source_of(compiled: Function) -> Function:
    """The function that was decorated, for Python to call."""
    return getattr(compiled, "py_func", compiled)


def subject_of(kernel: Callable[..., Any]) -> str:
    """Such as "algorithms.nsga2"."""
    return ".".join(kernel.__module__.removeprefix("paretopress.").split(".")[:2])


def cache_root() -> Path:
    return Path(os.environ.get("PARETOPRESS_CACHE") or user_cache_path("paretopress"))


def cache_folder(module: str) -> str:
    package, _, name = module.partition(".")
    if package != "paretopress":  # a user's own kernel, whose callees we cannot vouch for
        return str(numba.config.CACHE_DIR)
    return str(cache_root() / result_fingerprint(name))
