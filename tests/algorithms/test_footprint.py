import time
import tracemalloc

import numpy as np
import pytest

import paretopress as pp
from paretopress.algorithms import mocde
from paretopress.footprint import state_bytes, step_times
from paretopress.search.asking.state_format import unpack


@pytest.mark.parametrize("variant", ["pe", "plus"])
def test_traced_bytes_are_those_of_the_saved_arrays(variant):
    saved = pp.AskTell([0] * 50, [1] * 50, 2, variant=variant).to_bytes()
    measured = state_bytes("mocde", variant, 50)
    assert measured.with_archive == len(unpack(saved)[2])
    assert 0 < measured.without_archive - 8 * 50 * measured.vectors < 200
    assert measured.vectors == 7 + ("fine_moves" in mocde.VARIANTS[variant])
    assert not tracemalloc.is_tracing()


@pytest.mark.parametrize(("name", "in_archive"), [("nsga2", 0), ("moead", 0), ("paes", 100)])
def test_bytes_of_the_rivals_grow_by_their_vectors(name, in_archive):
    small, large = (state_bytes(name, None, n) for n in (10, 1010))
    assert large.with_archive - small.with_archive == 8000 * (small.vectors + in_archive)
    assert (
        (small.vectors >= 100) == (small.without_archive == small.with_archive) == (not in_archive)
    )


@pytest.mark.parametrize("name", ["mocde", "nsga2", "moead", "paes"])
def test_step_times_fit_in_the_run_and_grow_with_n(name):
    small = step_times(name, None, 10, 400, seed=1001)
    start = time.monotonic_ns()
    large = step_times(name, None, 3000, 400, seed=1001)
    assert large.sum() < time.monotonic_ns() - start
    assert small.shape == (399,)
    assert small.min() >= 0
    assert np.percentile(large, 99.5) > 2 * np.median(small)  # NSGA-II works in one gap of 100


def test_other_algorithms_are_refused():
    with pytest.raises(pp.InputError, match="algorithm to measure"):
        state_bytes("nbi", None, 10)
