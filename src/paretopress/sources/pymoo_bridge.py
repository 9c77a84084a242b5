"""pymoo's algorithms as ours. Only those who name pymoo import this."""

import contextlib
import inspect
import random
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pymoo.core.problem
from numpy.random import Generator
from pymoo.core.algorithm import LoopwiseAlgorithm
from pymoo.core.mating import Mating
from pymoo.core.population import Population
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
from pymoo.termination.max_gen import MaximumGenerationTermination

from paretopress.algorithms.parts.directions import describe_even_simplex
from paretopress.errors import EvaluationError, InputError, unknown
from paretopress.evaluation.tracebacks import describe
from paretopress.problems.base import Problem
from paretopress.search.method import choose_method
from paretopress.search.own import CountedProblem
from paretopress.search.run import RunSpec, run
from paretopress.sources.base import Sizes, space_of
from paretopress.sources.pymoo_catalogue import class_named
from paretopress.sources.pymoo_operators import fitted_copy
from paretopress.sources.pymoo_options import keywords_among, keywords_of, set_operators
from paretopress.sources.pymoo_patches import seeded
from paretopress.sources.pymoo_problems import as_problem, problem_from, problem_maker
from paretopress.sources.pymoo_view import View
from paretopress.support.arrays import Floats
from paretopress.support.simplex import even_simplex
from paretopress.usercode import loading
from paretopress.variables.permutation import Permutation

__all__ = ["algorithm_from", "as_algorithm", "as_problem", "problem_from", "problem_maker"]

_USUAL_DIRECTIONS = 100
_NOT_OPTIONS = {"termination"}  # the study's budget ends a run


def algorithm_from(theirs: Any, posed: Problem | None = None) -> Callable[..., None]:
    """An object of pymoo's `Algorithm` as one of the user's own. Each run uses a copy of it.

    With `posed`, the problem that it will solve, its operators find the variables' names and
    options, and the attributes of a pymoo problem.
    """
    if isinstance(theirs, type) or not hasattr(theirs, "has_next"):
        raise InputError(
            f"{theirs!r} is no pymoo algorithm; if it is a class, make an object of it"
        )
    name = type(theirs).__name__
    if theirs.is_initialized:
        raise InputError(f"this {name} has run already; make a new one, and give it a start")

    def search(problem: CountedProblem, rng: Generator, start: Any = None) -> None:
        with _seeded_globals(rng.spawn(1)[0]):
            _search(lambda: theirs, {}, View(problem, posed), rng, start)

    search.__name__ = name
    return search


def as_algorithm(reference: str, posed: Problem | None = None) -> Callable[..., None]:
    """A class of pymoo's as an algorithm of the user's own, which spends from the same budget."""
    kind = algorithm_class(reference)

    def search(problem: CountedProblem, rng: Generator, start: Any = None, **options: Any) -> None:
        view = View(problem, posed)
        _search(lambda: _make(kind, problem.n_obj, options), options, view, rng, start)

    search.__name__ = reference
    return search


def _search(
    make: Callable[[], Any], options: dict[str, Any], view: View, rng: Generator, start: Any
) -> None:
    problem = view.counted
    seed, budget = int(rng.integers(2**31)), ("n_eval", problem.left + problem.known)
    space = space_of(problem.kinds, problem.lower, problem.upper)
    with seeded(rng):
        algorithm = fitted_copy(make(), space, problem.n_obj)
        set_operators(algorithm, space, options)
        algorithm.setup(view.as_pymoo(), termination=budget, seed=seed)
        if isinstance(algorithm.termination, MaximumGenerationTermination):
            algorithm.termination.n_max_gen += 1  # RVEA's count of generations omits the first
        known = np.array([] if start is None else start, dtype=float).reshape(-1, problem.n_var)
        while algorithm.has_next():
            if len(known) and not algorithm.is_initialized:
                _begin_with(known, algorithm, view)
            else:
                _fit_brood(algorithm, problem.left)
                algorithm.next()
            if algorithm.opt is not None:
                problem.report(view.vectors(_outcome(algorithm).get("X")))
            if isinstance(algorithm.off, Population) and not len(algorithm.off):
                return  # it finds no new design, and would try for ever


def _fit_brood(algorithm: Any, left: int) -> None:
    """As with ours, the last generation is as large as the budget allows, and counts."""
    if type(getattr(algorithm, "mating", None)) is Mating and 0 < left < algorithm.n_offsprings:
        algorithm.n_offsprings = left


def _outcome(algorithm: Any) -> Any:
    """Its population, unless `opt` is an archive that it keeps besides.

    Otherwise `opt` is a choice of pymoo's: in NSGA-III one point for each direction that the front
    meets, in C-TAEA more points than survive, and in MOEA/D those of the last whole generation.
    """
    is_choice = algorithm.opt is getattr(getattr(algorithm, "survival", None), "opt", None)
    if is_choice or isinstance(algorithm, LoopwiseAlgorithm):
        return algorithm.pop
    return algorithm.pop if set(algorithm.opt) <= set(algorithm.pop) else algorithm.opt


def _begin_with(known: Floats, algorithm: Any, view: View) -> None:
    """Known designs replace drawn ones. If they are too many, the best of them do."""
    drawn, problem = algorithm.infill(), algorithm.problem
    first = Population.new(X=view.like(drawn[0].X, known))
    if len(first) > len(drawn):
        algorithm.evaluator.eval(problem, first, algorithm=algorithm)
        first = RankAndCrowding().do(
            problem, first, n_survive=len(drawn), random_state=algorithm.random_state
        )
    taken = set(map(tuple, known.tolist()))
    is_taken = [tuple(x) in taken for x in view.vectors(drawn.get("X")).tolist()]
    others = drawn[np.argsort(is_taken, kind="stable")[: len(drawn) - len(first)]]
    first = Population.merge(first, others)
    algorithm.evaluator.eval(problem, first, algorithm=algorithm)
    algorithm.advance(infills=first)


@contextlib.contextmanager
def _seeded_globals(rng: Generator) -> Iterator[None]:
    """Users' operators often draw from the global generators, which a study seeds too."""
    states = np.random.get_state(), random.getstate()  # noqa: NPY002
    np.random.seed(rng.integers(2**32))  # noqa: NPY002
    random.seed(int(rng.integers(2**32)))
    try:
        yield
    finally:
        np.random.set_state(states[0])  # noqa: NPY002
        random.setstate(states[1])


def check_options(reference: str, sizes: Sizes, options: dict[str, Any]) -> None:
    """Refuse what pymoo would swallow in silence, or would fail on in a run."""
    kind = algorithm_class(reference)
    known = keywords_of(kind).keys() - _NOT_OPTIONS
    for key in sorted(keywords_among(kind, options).keys() - known - {"external_archive"}):
        raise InputError(unknown(f"option of {reference}", key, sorted(known)))
    try:
        population = getattr(as_set_up(reference, sizes, options), "pop_size", None)
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"pymoo cannot make {reference}: {describe(error)}") from None
    # A user's class may need the real problem.
    if kind.__module__.startswith("pymoo.") and options.keys() - {"pop_size", "external_archive"}:
        _try_out(reference, sizes, options, 2 * (population or _USUAL_DIRECTIONS))


def _try_out(reference: str, sizes: Sizes, options: dict[str, Any], evaluations: int) -> None:
    """Run it briefly on a stand-in with the same kinds of variable."""
    centres = np.linspace(0, 1, sizes.n_obj)[:, None]
    stand_in = Problem(
        lambda x: ((x - centres) ** 2).sum(axis=1),
        [0] * sizes.n_var,
        [1 if sizes.space == "binary" else 9] * sizes.n_var,
        sizes.n_obj,
        integrality=np.arange(sizes.n_var) < {"real": 0, "mixed": 1}.get(sizes.space, sizes.n_var),
    )
    if sizes.space == "permutation":
        orders = {"order": Permutation(sizes.n_var)}
        stand_in = Problem(
            lambda d: centres[:, 0] * d["order"][0], n_obj=sizes.n_obj, variables=orders
        )
    try:
        method = choose_method(stand_in, as_algorithm(reference), None, options, evaluations)
        run(stand_in, method, RunSpec(evaluations, seed=1))
    except EvaluationError as error:
        cause = describe(error.__cause__ or error)
        raise InputError(f"{reference} cannot run with these options: {cause}") from None


def takes_population(reference: str, n_obj: int, options: dict[str, Any]) -> bool:
    """Some classes work out their own `pop_size`, and pass over or refuse the keyword."""
    unusual = 127
    try:
        made = _make(algorithm_class(reference), n_obj, options | {"pop_size": unusual})
    except Exception:
        return False
    return getattr(made, "pop_size", None) == unusual


def usual_population(reference: str, n_obj: int, options: dict[str, Any]) -> int | None:
    return getattr(_make(algorithm_class(reference), n_obj, options), "pop_size", None)


def is_generational(reference: str, n_obj: int, options: dict[str, Any]) -> bool:
    made = _make(algorithm_class(reference), n_obj, options)
    return not isinstance(made, LoopwiseAlgorithm) and getattr(made, "n_offsprings", None) != 1


def as_set_up(reference: str, sizes: Sizes, options: dict[str, Any]) -> Any:
    """The algorithm before its first step. Some choose their parts once they see the problem."""
    made = _make(algorithm_class(reference), sizes.n_obj, options)
    algorithm = fitted_copy(made, sizes.space, sizes.n_obj)
    set_operators(algorithm, sizes.space, options)
    blank = pymoo.core.problem.Problem(*sizes[:3], xl=0.0, xu=1.0)
    with contextlib.suppress(Exception):  # a real fault shows in the runs
        algorithm.setup(blank, termination=("n_eval", 1), seed=0)
    return algorithm


def remarks(reference: str, n_obj: int, options: dict[str, Any]) -> dict[str, str]:
    if "ref_dirs" in options:
        return {"directions": f"{len(options['ref_dirs'])} given"}
    if not _lacks_directions(algorithm_class(reference), options):
        return {}
    count = options.get("pop_size", _USUAL_DIRECTIONS)
    return {"directions": describe_even_simplex(n_obj, count)}


def algorithm_class(reference: str) -> Any:
    home, _, name = reference.rpartition(".")
    if ":" in reference:
        found = loading.load(reference)
    elif home:
        module = loading.load_module(home)
        if not hasattr(module, name):
            raise InputError(unknown(f"name in {home}", name, dir(module)))
        found = getattr(module, name)
    else:
        found = class_named("algorithm", name)
    if not isinstance(found, type) or not hasattr(found, "has_next"):
        raise InputError(f"{reference} is not the class of a pymoo algorithm")
    return found


def _make(kind: Any, n_obj: int, options: dict[str, Any]) -> Any:
    """Algorithms that need reference directions get `pop_size` even ones."""
    keywords: dict[str, Any] = {
        key: np.array(value) if key in ("ref_dirs", "ref_points") else value
        for key, value in keywords_among(kind, options).items()
        if key != "external_archive"
    }
    if _lacks_directions(kind, options):
        keywords["ref_dirs"] = even_simplex(n_obj, keywords.pop("pop_size", _USUAL_DIRECTIONS))
    return kind(**keywords)


def _lacks_directions(kind: Any, options: dict[str, Any]) -> bool:
    return "ref_dirs" in inspect.signature(kind.__init__).parameters and "ref_dirs" not in options
