"""The command `suggest`: read a table of experiments, and append the next ones to it."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from paretopress import algorithms
from paretopress.algorithms.core.options import fitted_population
from paretopress.config import schema
from paretopress.designs import in_own_signs, legend_of
from paretopress.errors import InputError
from paretopress.evaluation.history import Measured
from paretopress.evaluation.result import Result
from paretopress.plan.starts import design_vector
from paretopress.problems.base import Problem
from paretopress.readers.designs import Row
from paretopress.readers.experiments import Sheet
from paretopress.readers.options import TableOptions
from paretopress.readers.reading import some
from paretopress.readers.yaml_file import YamlFile
from paretopress.search.asking.batches import Batches
from paretopress.search.asking.compact import untold
from paretopress.search.method import Method, choose_method
from paretopress.search.run import RunSpec
from paretopress.sources.box import declared_variables
from paretopress.support.arrays import Floats
from paretopress.support.wording import plural

_USUAL_BUDGET = 200
_DIGITS = 6  # of a variable's range; an equality needs all


def suggest(problem_file: Path, table: Path, count: int) -> str:
    if not 1 <= count <= 10_000:
        raise InputError(f"--count must be from 1 to 10,000, not {count}")
    file = YamlFile(problem_file, schema.holds_users_words)
    entry = file.checked(schema.Experiment)
    with file.at():
        problem = _problem(entry)
    with file.at("algorithm"):
        method = _method(problem, entry, count)
    values = [*problem.objectives, *entry.constraints, *entry.equalities]
    sheet = Sheet(table, entry.options(TableOptions), problem.legend.plain(), values)
    measured = [row for row in sheet.rows if row.measured is not None]
    known = Measured(
        _vectors(problem, measured),
        np.array([row.measured for row in measured]).reshape(-1, len(values)),
    )
    waiting = _vectors(problem, [row for row in sheet.rows if row.measured is None])
    left = (entry.evaluations or math.inf) - len(sheet.rows)
    wanted = int(max(min(count, left), 0))
    # Room for the waiting designs to be proposed again, and passed over.
    budget = max(entry.evaluations or _USUAL_BUDGET, 2 * (wanted + len(waiting)))
    spec = RunSpec(budget, entry.seed, known=known if measured else None, best_of_all="instead")
    designs = _new_designs(problem, Batches(problem, method, spec), waiting, wanted)
    lines = [_account(sheet, measured, Batches(problem, method, spec).result())]
    if designs:
        sheet.append([_cells(problem, x) for x in designs])
        lines.append(f"Appended {plural(len(designs), 'design')} to {table}.")
    if len(designs) < count:
        is_spent = len(designs) >= left
        lines.append("The budget is spent." if is_spent else "Every design is in the table now.")
    return "\n".join([*sheet.notices, *lines])


def _problem(entry: schema.Experiment) -> Problem:
    names = [*entry.variables, *(own.name for own in entry.objectives)]
    names += [*entry.constraints, *entry.equalities]
    for name in (name for name in names if names.count(name) > 1):
        raise InputError(f'two columns would be named "{name}"; rename one of them')
    return Problem(
        untold,
        n_constr=len(entry.constraints),
        n_eq=len(entry.equalities),
        eq_tolerance=entry.eq_tolerance,
        variables=declared_variables(entry.variables),
        objectives=[objective.name for objective in entry.objectives],
        maximize=[objective.maximize for objective in entry.objectives],
    )


def _method(problem: Problem, entry: schema.Experiment, count: int) -> Method:
    name, variant = algorithms.with_variant(entry.algorithm, None)
    budget, options = entry.evaluations or _USUAL_BUDGET, dict(entry.settings)
    if algorithms.algorithm(name).Options.GENERATIONAL:  # so that a generation is whole batches
        size = count * math.ceil(fitted_population(budget, problem.n_obj, 100) / count)
        options = {"population": size} | options
    method = choose_method(problem, name, variant, options, budget, budget)
    if method.uses_gradients:
        raise InputError(f"{name} needs a function for its gradients; name one such as nsga2")
    return method


def _vectors(problem: Problem, rows: list[Row]) -> Floats:
    vectors = [design_vector(problem, row.values, f"{row.place}: ") for row in rows]
    return np.array(vectors).reshape(-1, problem.n_var)


def _new_designs(problem: Problem, batches: Batches, waiting: Floats, count: int) -> list[Floats]:
    designs: dict[bytes, Floats] = {}
    while len(designs) < count and (asked := batches.ask(count - len(designs))):
        for x in (_as_written(problem, x) for x in asked.values()):
            if not batches.is_near(x, waiting):
                designs[x.tobytes()] = x
    return [*designs.values()]


def _as_written(problem: Problem, x: Floats) -> Floats:
    """With the digits that a person can read, and that a spreadsheet keeps."""
    written = x.copy()
    for k in np.flatnonzero((problem.kinds == 0) & (problem.upper > problem.lower) & (x != 0)):
        scale = abs(x[k]) if k in problem.logarithmic else problem.upper[k] - problem.lower[k]
        places = (13 if problem.n_eq else _DIGITS - 1) - math.floor(math.log10(scale))
        written[k] = min(max(round(float(x[k]), places), problem.lower[k]), problem.upper[k])
    return written + 0.0


def _cells(problem: Problem, x: Floats) -> list[Any]:
    return problem.legend.plain().cells(x.tolist())


def _account(sheet: Sheet, measured: list[Row], result: Result) -> str:
    if not sheet.rows:
        return "The table holds no design yet."
    text = f"Read {plural(len(measured), 'design')} with results"
    if failed := sum(not np.isfinite(row.measured or ()).all() for row in measured):
        text += f", of which {failed:,} failed"
    if waiting := len(sheet.rows) - len(measured):
        text += f", and {waiting:,} that still {'lacks' if waiting == 1 else 'lack'} some"
    if not measured:
        return f"{text}."
    if not len(result.f):
        return f"{text}. None meets the constraints yet."
    best = {tuple(f) for f in in_own_signs(legend_of(result), result.f).tolist()}
    rows = (row for row in measured if tuple(row.measured or ())[: result.f.shape[1]] in best)
    places = [row.place.rpartition(" ")[2] for row in rows]
    return f"{text}. The best trade-offs are in {'rows' if places[1:] else 'row'} {some(places)}."
