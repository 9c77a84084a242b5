"""NSGA-II + PT, and its archiver on its own."""

import moocore
import numpy as np
import pytest

import paretopress as pp
from paretopress.algorithms.core.budget import Budget
from paretopress.algorithms.tracing.archive import ArchiveOptions, members, offer, open_archive
from paretopress.indicators.distance import delta_2_thesis, delta_p

THESIS = {"trace_from": "crowded", "keep_untraced": False, "trace_share": 1}
# On Schaffer 1's front: six points in one cell of the grid, and four cells of one point.
FULL = [0, 0.5, 1.02, 1.03, 1.04, 1.05, 1.06, 1.07, 1.5, 2]


def archived(problem, batches, **options):
    """Feed the archiver as any heuristic would. Return its members and the tracer's cost."""
    problem = pp.problem(problem)
    budget = Budget(problem, 100_000)
    with open_archive(budget, ArchiveOptions(**options)) as (archive, tracer):
        for x in batches:
            x = np.reshape(x, (-1, problem.n_var))
            points = budget.points(x, [problem.evaluate(row) for row in x])
            budget.run(offer, archive, tracer, points, np.arange(len(x)))
    return members(archive), budget.used


def test_an_archive_with_room_is_a_dominance_filter():
    x = np.random.default_rng(1001).uniform(-3, 3, (400, 2))
    f = np.array([pp.problem("poloni").evaluate(row) for row in x])
    kept, cost = archived("poloni", [x, x[::-1]], archive=400)
    assert kept.f.tolist() == sorted(moocore.filter_dominated(f).tolist())
    assert cost == 0


def test_algorithm_3_drops_a_candidate_in_a_sparse_cell():
    kept, cost = archived("schaffer1", [FULL, [0.25]], archive=10, **THESIS)
    assert kept.x[:, 0].tolist() == FULL
    assert cost == 0


def test_algorithm_3_traces_from_a_candidate_in_a_crowded_cell():
    kept, cost = archived("schaffer1", [FULL, [1.045]], archive=10, **THESIS)
    assert cost > 0
    assert len(kept.x) == 10
    assert len(set(kept.x[:, 0]) - {*FULL, 1.045}) == 4


def test_the_standard_archive_traces_from_sparse_cells_only():
    assert archived("schaffer1", [FULL, [1.045]], archive=10)[1] == 0
    assert archived("schaffer1", [FULL, [0.25]], archive=10)[1] > 0


def test_the_archiver_improves_a_random_search():
    x = np.random.default_rng(1001).uniform(-5, 10, (3000, 2))
    front = pp.problem("binh").front()
    traced = archived("binh", [x], archive=20, trace_share=1)[0]
    untraced = archived("binh", [x], archive=20, trace_steps=0, iterations=1, trace_share=0)[0]
    assert np.median(np.abs(np.diff(traced.x))) < 0.01 < np.median(np.abs(np.diff(untraced.x)))
    assert delta_p(traced.f, front) < 2


@pytest.mark.parametrize("variant", ["standard", "thesis"])
@pytest.mark.parametrize("name", ["dent", "fonseca", "murata"])
def test_the_thesis_stop_rule_is_met(name, variant):
    front = pp.problem(name).front(sampling="thesis")

    def stop(f):
        return delta_2_thesis(f, front) < 0.01

    result = pp.minimize(
        name, "nsga2_pt", variant=variant, evaluations=60_000, seed=1001, stop=stop
    )
    assert stop(result.f)
    assert result.evaluations < 15_000
    assert len(result.f) <= 50


def test_the_standard_hybrid_beats_nsga2_on_a_smooth_problem():
    front, settings = pp.problem("zdt1").front(), {"evaluations": 10_000, "seed": 1001}
    hybrid = pp.minimize("zdt1", "nsga2_pt", **settings)
    plain = pp.minimize("zdt1", "nsga2", population=50, **settings)
    assert delta_p(hybrid.f, front) < delta_p(plain.f, front)
