"""True fronts and indicators have the same bytes whichever functions NumPy picks."""

import numpy as np
from problems.other_processor import play_avx512

import paretopress as pp
from paretopress.indicators.catalogue import UNARY
from paretopress.indicators.entry import ReferenceSet
from paretopress.support.processes import in_child

# Between them they reach every function of `parts/portable.py`.
SETS = ("dent", "lis", "zdt6", "dtlz4", "uf7", "wfg1", "mw5", "mw7", "mw13")
SURFACES = ("dtlz1", "dtlz4", "dtlz7", "mw8", "mw14", "wfg1", "wfg2")
THESIS_FRONTS = ("fonseca", "lis", "zdt6", "dtlz4")


def results():
    found = {name: pp.problem(name).pareto_set(60) for name in SETS}
    for m in (3, 6):
        found |= {f"{name}, {m}": pp.problem(name, n_obj=m).pareto_set(60) for name in SURFACES}
    found |= {
        f"{name}, thesis": pp.problem(name).front(sampling="thesis") for name in THESIS_FRONTS
    }
    a, b = np.random.default_rng(1).random((2, 30, 3))
    reference = ReferenceSet(b, np.ones(3), volume=1.0)
    found |= {name: entry.measure(a, reference) for name, entry in UNARY.items() if entry.measure}
    found["delta_3"] = [pp.indicators.delta_p(point, b[0], 3) for point in a]
    found |= {"NumPy's exp": np.exp(a), "NumPy's power": a**3, "NumPy's angle": np.arctan2(a, b)}
    return {name: np.asarray(values).tobytes() for name, values in found.items()}


def with_avx512():
    play_avx512()
    return results()


def test_only_numpys_own_functions_depend_on_the_processor():
    here, there = results(), in_child(with_avx512)
    moved = [name for name in here if here[name] != there[name]]
    assert moved == ["NumPy's exp", "NumPy's power", "NumPy's angle"]
