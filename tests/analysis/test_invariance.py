"""Whole small studies, told another way, reach the same tests and claims."""

import json
import tempfile
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st
from projects import Project

UNARY = ["hypervolume", "igd_plus", "delta_p", "spacing"]
BINARY = ["coverage", "epsilon_additive"]
RELATIONS = ["beats", "not_worse", "loses_to", "better_mean", "better_median", "best_rank"]
NAMES = st.lists(
    st.from_regex("[A-Za-z]{3}[0-9]", fullmatch=True), min_size=6, max_size=6, unique_by=str.lower
)
some = settings(max_examples=8)


@dataclass(frozen=True)
class Telling:
    """One way to write down the same runs."""

    seed: int
    algorithms: tuple = ("a", "b", "c")
    problems: tuple = ("p", "q", "r")
    shuffle: int | None = None
    maximize: tuple = (False, False)
    units: tuple = (1, 1)
    normalize: bool = False


def fronts(seed):
    """By algorithm, problem and run. The coarse grid makes ties, and some runs are infeasible."""
    rng = np.random.default_rng(seed)
    runs, grid = rng.integers(3, 9), rng.choice([3, 50])
    f = rng.integers(1, grid + 1, (3, 3, runs, 4, 2)) + rng.integers(0, grid, (3, 3, 1, 1, 1))
    return f / 10, rng.random((3, 3, runs)) < 0.05


def findings(told):
    f, infeasible = fronts(told.seed)
    f = f * told.units * np.where(told.maximize, -1, 1)
    rng = np.random.default_rng(told.shuffle)

    def order(count):
        return range(count) if told.shuffle is None else rng.permutation(count)

    objectives = [{"name": f"f{k}", "maximize": up} for k, up in enumerate(told.maximize, 1)]
    first = told.algorithms[0]
    claims = {
        f"{relation}_{name}": {"a": first, "relation": relation, "indicators": name}
        | ({} if relation == "best_rank" else {"at_least": 1})
        for relation in RELATIONS
        for name in UNARY + BINARY * (relation == "better_mean")
    }
    study = {
        "problems": [{"name": told.problems[p], "objectives": objectives} for p in order(3)],
        "algorithms": [
            {"name": told.algorithms[a], "results": {"files": f"{a}/{{problem}}/*.csv"}}
            for a in order(3)
        ],
        "indicators": UNARY + BINARY,
        "normalize": told.normalize,
        "claims": claims,
    }
    files = {
        f"{a}/{told.problems[p]}/{place}.csv": "f1,f2,violation\n"
        + "\n".join(f"{x!r},{y!r},{int(infeasible[a, p, run])}" for x, y in f[a, p, run].tolist())
        for a, p in np.ndindex(3, 3)
        for place, run in enumerate(order(f.shape[2]))
    }
    with tempfile.TemporaryDirectory() as folder:
        project = Project(folder, json.dumps(study)).write_all(files).analyse()
        return {
            kind: canonical(project.csv(kind), told)
            for kind in ("tests", "posthoc", "ranks", "claims")
        }


def canonical(table, told):
    """Under neutral names, with each pair seen from the same side."""
    names = {name: i for i, name in enumerate(told.problems)}
    names |= {name + end: i for i, name in enumerate(told.algorithms) for end in ("", "/imported")}
    keys = [key for key in ("claim", "problem", "indicator", "algorithm", "a", "b") if key in table]
    table = table.assign(
        **{key: table[key].map(lambda name: names.get(name, name)) for key in keys}
    )
    if "b" in table:
        turned = table["a"] > table["b"]
        table.loc[turned, ["a", "b"]] = table.loc[turned, ["b", "a"]].to_numpy()
        table.loc[turned, "outcome"] = table["outcome"].replace(
            {"better": "worse", "worse": "better"}
        )
    kept = [
        key for key in ("p", "p_holm", "outcome", "mean_rank", "verdict", "count") if key in table
    ]
    return table.set_index(keys)[kept].sort_index()


def assert_same(one, other):
    expected, found = findings(one), findings(other)
    assert len(expected["tests"]) == 3 * 3 * len(UNARY)
    for kind, table in expected.items():
        pd.testing.assert_frame_equal(found[kind], table, obj=kind)


TELLINGS = st.builds(Telling, st.integers(0, 10**6), normalize=st.booleans())


@some
@given(TELLINGS, st.sampled_from([(True, False), (False, True), (True, True)]))
def test_negating_an_objective_and_maximising_it(told, maximize):
    assert_same(told, replace(told, maximize=maximize))


@some
@given(TELLINGS, st.integers(0, 1000))
def test_reordering_problems_algorithms_and_runs(told, shuffle):
    assert_same(told, replace(told, shuffle=shuffle))


@some
@given(TELLINGS, NAMES)
def test_renaming(told, names):
    assert_same(told, replace(told, algorithms=tuple(names[:3]), problems=tuple(names[3:])))


@some
@given(TELLINGS, st.tuples(st.floats(1e-6, 1e6), st.floats(1e-6, 1e6)))
def test_other_units_under_normalisation(told, units):
    told = replace(told, normalize=True)
    assert_same(told, replace(told, units=units))
