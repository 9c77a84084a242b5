"""Compile a kernel's callees only as far as linking needs.

Numba optimises every function and makes machine code of it, with all of its callees again at each
level above. Nothing calls a step but a kernel, so that work is done once, for the kernel.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

HOOKS = ("_optimize_final_module", "_finalize_final_module", "get_pointer_to_function", "codegen")


class _LinkOnlyLibrary(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    @property
    def codegen(self) -> Any:
        return _WithoutEnvironments(self._codegen)


class _WithoutEnvironments:
    """An environment holds Python objects, which a callee has none of, at an address it lacks."""

    def __init__(self, codegen: Any) -> None:
        self._codegen = codegen

    def __getattr__(self, name: str) -> Any:
        return getattr(self._codegen, name)

    def set_env(self, name: str, environment: Any) -> None:
        pass


class LinkOnlyCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        # These are Numba's internals; a release without them just compiles the slow way.
        if all(hasattr(JITCodeLibrary, hook) for hook in HOOKS):
            self.state.library = _LinkOnlyLibrary(self.state.targetctx.codegen(), function.__name__)
        return super().compile_extra(function)
