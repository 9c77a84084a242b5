"""Check a study's problems."""

from dataclasses import replace

from paretopress.config import schema
from paretopress.errors import InputError
from paretopress.plan.context import PlanFiles
from paretopress.plan.fronts import FrontFiles
from paretopress.plan.records import Instance
from paretopress.problems.base import Problem
from paretopress.sources import problem_source
from paretopress.usercode import loading

_SIZES = {"n_var": "variables", "n_obj": "objectives", "n_constr": "constraints"}


def plan_instance(entry: schema.Problem, watched: PlanFiles, fronts: FrontFiles) -> Instance:
    source = problem_source(entry)
    with loading.inside(source.file):
        problem = source.build() if source.RUNS else None
        has_front = bool(entry.front or (problem and problem.has_front))
    objectives, maximize = _objectives(entry, problem)
    for key in entry.model_fields_set & _SIZES.keys():
        given, real = getattr(entry, key), getattr(problem, key, len(objectives))
        if given not in (None, real) and (problem or key == "n_obj"):
            raise InputError(f"{key} is {given}, but the problem has {real} {_SIZES[key]}")
    about = source.about()
    own_label = about.label if about else ""
    instance = Instance(
        id=entry.id or (entry.name.lower() if own_label else entry.name),
        label=entry.label or entry.id or own_label or entry.name,
        source=source,
        depends_on=watched.files(entry.depends_on),
        n_var=problem.n_var if problem else entry.n_var or 0,
        n_constr=problem.n_constr if problem else 0,
        objectives=objectives,
        maximize=maximize,
        has_front=has_front,
    )
    instance = replace(instance, names=(instance.id, instance.label, entry.name))
    if entry.front:
        instance = fronts.with_true_front(instance, entry.front)
    return with_reference_point(instance, entry.reference_point)


def with_reference_point(instance: Instance, point: list[float] | None) -> Instance:
    """A problem's own reference point goes before the comparison's."""
    if point is None or instance.reference_point is not None:
        return instance
    if instance.objectives and len(point) != instance.n_obj:
        raise InputError(
            f"reference_point has {len(point)} values, "
            f"but {instance.id} has {instance.n_obj} objectives"
        )
    return replace(instance, reference_point=tuple(point))


def _objectives(
    entry: schema.Problem, problem: Problem | None
) -> tuple[tuple[str, ...], tuple[bool, ...]]:
    if entry.objectives is None:
        assert problem is not None
        return problem.objectives, problem.maximize
    maximize = tuple(objective.maximize for objective in entry.objectives)
    if problem and len(maximize) != problem.n_obj:
        raise InputError(f"objectives names {len(maximize)}, but the problem has {problem.n_obj}")
    if problem and maximize != problem.maximize:
        raise InputError("this problem already says which of its objectives are maximised")
    return tuple(objective.name for objective in entry.objectives), maximize
