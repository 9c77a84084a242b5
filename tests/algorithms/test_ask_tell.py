import gc
import hashlib
import os
import sys
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

import paretopress as pp
from paretopress.search.asking.state_format import MARK, pack, unpack


def troubled(x):
    """Two objectives and two constraints, with a region that fails."""
    rest = (x[1:] ** 2).sum()
    return [x[0] + rest, np.nan if x[1] > 1.5 else 1 - x[0] + rest, 0.2 - x[0], x[2] - x[3]]


PROBLEM = pp.Problem(troubled, [0, -1, -1, -1, 0.5], [1, 2, 1, 3, 0.5], n_obj=2, n_constr=2)


def started(steps=0, **options):
    optimiser = pp.AskTell(PROBLEM.lower, PROBLEM.upper, 2, 2, seed=1001, **options)
    for _ in range(steps):
        optimiser.tell(troubled(optimiser.ask()))
    return optimiser


@pytest.mark.parametrize("variant", [None, "pe", "ne10"])
def test_result_is_that_of_minimize_however_often_it_is_resumed(variant):
    optimiser = started(variant=variant, population=12)
    for count in range(800):
        x = optimiser.ask()
        if count % 7 == 0:
            optimiser = pp.AskTell.from_bytes(optimiser.to_bytes())
        if count % 14 == 0:
            np.testing.assert_array_equal(optimiser.ask(), x)
        optimiser.tell(troubled(x))
        x[:] = np.nan  # the caller owns it
        if count % 11 == 0:
            optimiser.result().f[:] = np.nan
            optimiser = pp.AskTell.from_bytes(optimiser.to_bytes())
    ours = optimiser.result()
    direct = pp.minimize(
        PROBLEM,
        "mocde",
        variant=variant,
        evaluations=800,
        seed=1001,
        population=12,
        external_archive=False,
    )
    assert (ours.x.tobytes(), ours.f.tobytes()) == (direct.x.tobytes(), direct.f.tobytes())
    assert (ours.evaluations, ours.failed) == (800, direct.failed)
    assert len(ours.f) > 2
    assert ours.failed > 0


def test_given_weights_survive_a_file(tmp_path):
    optimiser = started(50, variant="pe", weights=np.array([[1, 0], [0.5, 0.5], [0, 1]]))
    optimiser.save(tmp_path / "state")
    np.testing.assert_array_equal(pp.AskTell.load(tmp_path / "state").ask(), optimiser.ask())


def test_an_interrupted_save_leaves_the_former_file(tmp_path, monkeypatch):
    def half(descriptor):
        os.ftruncate(descriptor, 100)
        raise KeyboardInterrupt

    started(5).save(tmp_path / "state")
    monkeypatch.setattr(os, "fsync", half)
    with pytest.raises(KeyboardInterrupt):
        started(9).save(tmp_path / "state")
    assert pp.AskTell.load(tmp_path / "state").evaluations == 5


def test_memory_does_not_grow():
    optimiser = started(10)
    arrays, held = len(unpack(optimiser.to_bytes())[2]), []
    tracemalloc.start()
    try:
        for _ in range(2):
            for _ in range(1000):
                optimiser.tell(troubled(optimiser.ask()))
            gc.collect()
            sys._clear_type_cache()  # bounded, but it takes thousands of calls to fill
            held.append(tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    assert held[1] - held[0] < 8 * 1000  # less than one number for each evaluation
    assert len(unpack(optimiser.to_bytes())[2]) == arrays


def test_any_damage_is_noticed():
    data = started(20, population=5).to_bytes()
    for place in range(0, len(data), 13):
        flipped = data[:place] + bytes([data[place] ^ 1]) + data[place + 1 :]
        for damaged in (flipped, data[:place]):
            with pytest.raises(pp.InputError, match="saved state"):
                pp.AskTell.from_bytes(damaged)


def test_another_format_is_named():
    content = MARK + (99).to_bytes(4, "little") + started().to_bytes()[len(MARK) + 4 : -32]
    with pytest.raises(pp.InputError, match="format 99"):
        pp.AskTell.from_bytes(content + hashlib.sha256(content).digest())


def test_a_state_at_odds_with_itself_is_refused():
    _, header, values = unpack(started(20).to_bytes())
    arrays = np.frombuffer(values)
    for data in (
        pack(header, (arrays[1:],), 1),
        pack(header, (arrays + 7,), 1),
        pack({}, (arrays,), 1),
    ):
        with pytest.raises(pp.InputError, match="damaged"):
            pp.AskTell.from_bytes(data)


def test_calls_out_of_turn_are_refused():
    optimiser = started()
    assert optimiser.result().f.shape == (0, 2)
    with pytest.raises(pp.InputError, match="call ask before"):
        optimiser.tell([0, 0, 0, 0])
    optimiser.ask()
    with pytest.raises(pp.InputError, match="one vector at a time"):
        optimiser.ask()


@pytest.mark.parametrize("values", [[1, 2], None, "text", [[1, 2], [3]], {"f": 1}])
def test_wrong_values_are_refused_and_change_nothing(values):
    optimiser = started(3)
    optimiser.ask()
    before = optimiser.to_bytes()
    with pytest.raises(pp.InputError, match="2 objectives and 2 constraints"):
        optimiser.tell(values)
    assert optimiser.to_bytes() == before


def test_wrong_options_are_refused():
    with pytest.raises(pp.InputError, match="population"):
        started(populaton=5)


def test_a_state_of_format_1_opens_whole_and_goes_on():
    """Never rewrite this file: a new format gets a new one, and must still open this."""
    optimiser = pp.AskTell.load(Path(__file__).parents[1] / "fixtures/ask_tell_format_1.bin")
    problem, result = pp.problem("zdt1", n_var=4), optimiser.result()
    assert (optimiser.evaluations, len(result.f)) == (300, 10)
    np.testing.assert_allclose([problem.evaluate(x) for x in result.x], result.f, rtol=1e-12)
    np.testing.assert_allclose(
        optimiser.ask(), [0.33043518205807615, 0.026806342545546702, 0, 0], rtol=1e-9
    )


def test_a_state_of_version_0_2_that_waits_for_values_goes_on_as_minimize_does():
    """Never rewrite this file. It was saved between the 121st `ask` and its `tell`."""
    optimiser = pp.AskTell.load(Path(__file__).parents[1] / "fixtures/ask_tell-0.2.bin")
    assert (optimiser.evaluations, len(optimiser.pending)) == (120, 1)
    for _ in range(80):
        optimiser.tell(troubled(optimiser.ask()))
    direct = pp.minimize(PROBLEM, "mocde", evaluations=200, seed=1001, external_archive=False)
    np.testing.assert_allclose(optimiser.result().f, direct.f, rtol=1e-9)
