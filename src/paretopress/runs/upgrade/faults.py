"""The runs that version 0.1 got wrong, or may have, and which are therefore redone."""

from collections.abc import Sequence
from itertools import product
from pathlib import Path

import numpy as np

from paretopress.plan.settings import RunSettings
from paretopress.problems.base import Problem
from paretopress.runs.upgrade.code_digest import users_files
from paretopress.sources.pymoo_algorithms import PymooAlgorithm
from paretopress.sources.python import PythonProblem
from paretopress.usercode import loading
from paretopress.usercode.inputs import content_digest


@loading.session()
def known_fault(settings: RunSettings, others: Sequence[str]) -> str | None:
    problem, algorithm = settings.problem, settings.algorithm
    for own, other in product(settings.files, others):
        if twins := _twins(Path(own).resolve(), Path(other).resolve()):
            return f"version 0.1 could mistake {twins} for each other"
    if isinstance(problem, PythonProblem) and isinstance(
        given := loading.load(problem.reference), Problem
    ):
        built = problem.build()
        if problem.options or not np.array_equal(
            [built.lower, built.upper], [given.lower, given.upper]
        ):
            return f"version 0.1 ignored the options and bounds of {problem.reference}"
    if isinstance(algorithm, PymooAlgorithm):
        from pymoo.algorithms.moo.spea2 import SPEA2

        from paretopress.sources.pymoo_bridge import algorithm_class

        if issubclass(algorithm_class(algorithm.reference), SPEA2):
            return "version 0.1 let pymoo's SPEA2 carry its scaling from one run to the next"
    return None


def _twins(first: Path, second: Path) -> str:
    """Two different modules that these files import under one name."""
    for helper in sorted(users_files(first) - {first}):
        if first.parent != second.parent and helper.is_relative_to(first.parent):
            twin = second.parent / helper.relative_to(first.parent)
            if twin.is_file() and content_digest(twin) != content_digest(helper):
                names = sorted(f"{file.parent.name}/{file.name}" for file in (helper, twin))
                return " and ".join(names)
    return ""
