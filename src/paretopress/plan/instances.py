"""Check a study's problems."""

import re
import shutil
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

import numpy as np

from paretopress import problems
from paretopress.algorithms.core.points import best_rows
from paretopress.config import schema
from paretopress.errors import InputError
from paretopress.plan.context import PlanFiles
from paretopress.plan.records import Instance, Settings
from paretopress.problems.base import Problem
from paretopress.readers.fronts import read_fronts
from paretopress.sources.build import build_problem
from paretopress.support.fingerprint import digest, module_fingerprint

_LABELS = {"rendon2": "Rendón 2", "onemax": "OneMax"}


def plan_instance(entry: schema.Problem, watched: PlanFiles) -> Instance:
    settings, code = _source(entry, watched)
    problem = build_problem(settings) if settings else None
    objectives, maximize = _objectives(entry, problem)
    if entry.n_var and problem and entry.n_var != problem.n_var:
        raise InputError(f"n_var is {entry.n_var}, but the problem has {problem.n_var} variables")
    builtin = settings.get("builtin")
    instance = Instance(
        id=entry.id or builtin or entry.name,
        label=entry.label or entry.id or (label_of(builtin) if builtin else entry.name),
        settings=settings,
        code=digest([code, watched.data(entry.depends_on)]),
        n_var=problem.n_var if problem else 0,
        n_constr=problem.n_constr if problem else 0,
        objectives=objectives,
        maximize=maximize,
        has_front=bool(entry.front or (problem and problem.has_front)),
    )
    if entry.front:
        front = np.vstack(read_fronts(watched.file(entry.front), objectives, "front"))
        front *= np.where(maximize, -1, 1)
        front = front[best_rows(front, np.where(np.isfinite(front), 0.0, 1.0).sum(axis=1))]
        instance = replace(
            instance, front=tuple(map(tuple, front)), front_digest=watched.data([entry.front])
        )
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


def label_of(builtin: str) -> str:
    if builtin.startswith("scaled_"):
        return f"Scaled {label_of(builtin.removeprefix('scaled_'))}"
    if re.fullmatch(r"(zdt|dtlz|wfg|uf|cf)\d+", builtin):
        return builtin.upper()
    return _LABELS.get(builtin, re.sub(r"(\d+)", r" \1", builtin).capitalize())


def _source(entry: schema.Problem, watched: PlanFiles) -> tuple[Settings, str]:
    """The settings that define the function, and the fingerprint of its code."""
    given = [key for key in ("function", "pymoo", "command") if getattr(entry, key)]
    if len(given) > 1:
        raise InputError(f'give only one of "{given[0]}" and "{given[1]}"')
    sizes = entry.model_dump(include={"n_var", "n_obj"}, exclude_none=True)
    own = entry.model_dump(include={"lower", "upper", "n_constr"}, exclude_none=True)
    if entry.objectives or entry.n_obj:
        own["maximize"] = list(_objectives(entry, None)[1])
    if entry.function:
        code = watched.code(entry.function)
        return {"function": entry.function, "options": entry.options} | own, code
    if entry.command:
        if not shutil.which(entry.command[0]):
            raise InputError(f'the program "{entry.command[0]}" is not found, or may not be run')
        code = watched.data(
            word for word in entry.command if len(word) < 250 and Path(word).is_file()
        )
        return {"command": entry.command, "timeout": entry.timeout} | own, code
    for key in sorted({"lower", "upper", "n_constr"} & entry.model_fields_set):
        raise InputError(f'"{key}" goes only with "function" or "command"')
    if entry.pymoo:
        settings = {"pymoo": entry.pymoo, "options": sizes | entry.options}
        build_problem(settings)  # says so if pymoo is missing
        return settings, version("pymoo") + (
            watched.code(entry.pymoo) if ":" in entry.pymoo else ""
        )
    name = entry.name.lower()
    if name not in problems.MODULES and entry.objectives:
        return {}, ""
    problems.problem(name, **sizes | entry.options)
    code = module_fingerprint(problems.MODULES[name])
    return {"builtin": name, "options": sizes | entry.options}, code


def _objectives(
    entry: schema.Problem, problem: Problem | None
) -> tuple[tuple[str, ...], tuple[bool, ...]]:
    if entry.objectives is None:
        if problem:
            return problem.objectives, problem.maximize
        return tuple(f"f{i + 1}" for i in range(entry.n_obj or 0)), (False,) * (entry.n_obj or 0)
    maximize = tuple(objective.maximize for objective in entry.objectives)
    expected = problem.n_obj if problem else entry.n_obj or len(maximize)
    if len(maximize) != expected:
        raise InputError(f"objectives names {len(maximize)}, but the problem has {expected}")
    if problem and maximize != problem.maximize:
        raise InputError("this problem already says which of its objectives are maximised")
    return tuple(objective.name for objective in entry.objectives), maximize
