import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from importlib.util import find_spec
from itertools import combinations_with_replacement

import numpy as np
import pytest
from problems.samples import points_and_corners, values
from projects import Project

import paretopress as pp
from paretopress import problems
from paretopress.runs import revisions

needs_coco = pytest.mark.skipif(not find_spec("cocoex"), reason="COCO is not installed")
PAIRS = list(combinations_with_replacement([1, 2, 6, 8, 13, 14, 15, 17, 20, 21], 2))


@needs_coco
@pytest.mark.parametrize(("instance", "halves", "n_var"), [(1, (2, 4), 2), (9, (19, 21), 10)])
def test_each_function_is_its_documented_pair(
    instance, halves, n_var, tmp_path, monkeypatch, capfd
):
    from cocoex import BareProblem

    monkeypatch.chdir(tmp_path)
    for function, pair in enumerate(PAIRS, start=1):
        ours = pp.problem("bbob_biobj", function=function, instance=instance, n_var=n_var)
        theirs = [BareProblem("bbob", f, n_var, i) for f, i in zip(pair, halves, strict=True)]
        x = points_and_corners(ours, 5)
        np.testing.assert_allclose(values(ours, x), [[f(row) for f in theirs] for row in x], 1e-12)
    assert (ours.lower[0], ours.upper[0], ours.has_front) == (-100, 100, False)
    assert capfd.readouterr() == ("", "") and not list(tmp_path.iterdir())


@needs_coco
def test_runs_repeat_in_threads_and_after_pickling():
    problem = pp.problem("bbob_biobj", function=55, bound=5)

    def run(copy):
        return pp.minimize(copy, "nsga2", evaluations=2000, seed=1).f.tobytes()

    with ThreadPoolExecutor(4) as threads:
        found = set(threads.map(run, [problem] * 3 + [pickle.loads(pickle.dumps(problem))]))
    assert found == {run(problem)}


@needs_coco
def test_a_study_labels_the_function_and_follows_cocos_version(tmp_path, monkeypatch):
    study = """
        {seeds: 1, evaluations: 200, algorithms: [nsga2],
         problems: [{name: bbob_biobj, options: {function: 2, instance: 3}}]}
    """
    project = Project(tmp_path, study).analyse()
    assert "bbob-biobj f2 i3" in "".join(project.tables().values())
    monkeypatch.setattr(revisions, "version", lambda p: version(p) if p == "pymoo" else "99")
    assert "coco-experiment went from version" in str(project.analyse().causes)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"function": 56}, "function must be at most 55"),
        ({"function": "2-5"}, "function must be a whole number"),
        ({"instance": 0}, "instance must be a whole number of at least 1"),
        ({"instance": 16}, "instance must be at most 15"),
        ({"n_var": 4}, "n_var must be 2, 3, 5, 10, 20 or 40"),
        ({"bound": 1}, "bound must be a number from 5 to 100"),
    ],
)
def test_what_the_suite_lacks_is_refused(options, message):
    with pytest.raises(pp.InputError, match=message):
        pp.problem("bbob_biobj", **options)


def test_without_coco_it_is_listed_and_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "cocoex", None)
    assert "bbob_biobj" in problems.names() and "problems.bbob_biobj" in revisions.own_parts()
    with pytest.raises(pp.InputError, match="pip install coco-experiment"):
        pp.problem("bbob_biobj")
