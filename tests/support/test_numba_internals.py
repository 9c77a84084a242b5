"""Each part of Numba that we use and that its manual does not promise. A failure names the part."""

import ast
import random

import numba
import numpy as np
import pytest
from numba import _helperlib
from numba.core.codegen import JITCodeLibrary

from paretopress.evaluation.meter import _call_compiled
from paretopress.evaluation.native import _address
from paretopress.support import linking
from paretopress.support.compiled import step
from paretopress.support.fingerprint import PACKAGE

DOCUMENTED = {"numba", "numba.types", "numba.extending", "numba.core.event"}


def test_no_other_private_module_is_imported():
    found = set()
    for file in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                home = getattr(node, "module", None)
                for name in (f"{home}.{a.name}" if home else a.name for a in node.names):
                    is_promised = name in DOCUMENTED or home == "numba.extending"
                    if name.startswith("numba") and not is_promised:
                        found.add(name)
    assert found == {
        "numba._helperlib",
        "numba.core.codegen.JITCodeLibrary",
        "numba.core.compiler.Compiler",
    }


@pytest.mark.parametrize("hook", linking.HOOKS)
def test_jit_code_library_has_the_hooks_that_linking_replaces(hook):
    assert hasattr(JITCodeLibrary, hook)


def test_compiler_compile_extra_takes_our_library_and_get_call_template_drops_constants():
    @step
    def twice(number):
        return 2 * number

    assert numba.njit(lambda: twice(1) + twice(2))() == 6
    (compiled,) = twice.overloads.values()
    assert type(compiled.library).__module__ == linking.__name__


def test_the_flag_nrt_keeps_a_step_from_allocating():
    @step
    def allocates():
        return np.zeros(3).size

    with pytest.raises(numba.NumbaError, match=r"NRT|returning of array"):
        numba.njit(lambda: allocates())()


def test_get_compile_result_and_call_conv_reach_a_function_by_its_address():
    @numba.njit
    def negate(x, out):
        if x[0] == 0:
            raise ValueError
        out[0] = -x[0]

    call, out = numba.njit(lambda at, x, out: _call_compiled(at, (x, out))), np.zeros(1)
    assert not call(_address(negate, 2), np.ones(1), out)
    assert out[0] == -1
    assert call(_address(negate, 2), np.zeros(1), out)


@pytest.mark.parametrize(
    ("address", "draw"),
    [
        (_helperlib.rnd_get_np_state_ptr, lambda: np.random.random()),  # noqa: NPY002
        (_helperlib.rnd_get_py_state_ptr, lambda: random.random()),
    ],
)
def test_helperlib_seeds_reads_and_sets_the_generators_of_compiled_code(address, draw):
    draw = numba.njit(draw)
    _helperlib.rnd_seed(address(), 7)
    state, first = _helperlib.rnd_get_state(address()), draw()
    assert first == np.random.RandomState(7).random_sample()
    _helperlib.rnd_set_state(address(), state)
    assert draw() == first
