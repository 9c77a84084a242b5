"""The command `solve`: one run, to a CSV file and a plot."""

import argparse
import csv
import io
from typing import Any

import yaml

from paretopress import problems
from paretopress.cli.outputs import check_free, still_free, write_output
from paretopress.designs import in_own_signs
from paretopress.errors import InputError
from paretopress.evaluation.result import Result
from paretopress.optimize import minimize
from paretopress.problems.base import Problem
from paretopress.report.figures.fronts import lone_front
from paretopress.report.figures.style import as_pdf
from paretopress.sources.python import load_function
from paretopress.support.spreadsheet import as_text_cell
from paretopress.support.waiting import announced
from paretopress.usercode.loading import inside, load, session, split


@session()
def solve(args: argparse.Namespace) -> str:
    check_free(args.output)
    problem = _problem(args)
    algorithm = load_function(args.algorithm) if ":" in args.algorithm else args.algorithm
    settings: dict[str, Any] = {"evaluations": args.evaluations, "seed": args.seed} | dict(
        map(_option, args.set)
    )
    with inside(split(args.problem)[0] if ":" in args.problem else None):
        result = minimize(problem, algorithm, **settings)
    table = still_free(args.output)
    plot = table.with_suffix(".pdf")
    write_output(table, _as_csv(problem, result))
    with announced("Drawing the plot"):
        write_output(plot, _as_plot(problem, result))
    return f"{repr(result)[len('<Result: ') : -1]}. Wrote {table} and {plot}."


def _problem(args: argparse.Namespace) -> Problem:
    sizes = {key: size for key in ("n_var", "n_obj") if (size := getattr(args, key)) is not None}
    if ":" not in args.problem:
        return problems.problem(args.problem, **sizes)
    problem = load(args.problem)
    if sizes or not isinstance(problem, Problem):
        raise InputError(f"{args.problem} must be a paretopress.Problem, which knows its own sizes")
    return problem


def _option(setting: str) -> tuple[str, object]:
    key, equals, value = setting.partition("=")
    if not equals:
        raise InputError(f'--set takes OPTION=VALUE, not "{setting}"')
    try:
        return key, yaml.safe_load(value)
    except yaml.YAMLError:
        return key, value


def _as_csv(problem: Problem, result: Result) -> str:
    text, legend = io.StringIO(), problem.legend.plain()
    designs = zip(in_own_signs(legend, result.f).tolist(), result.x.tolist(), strict=True)
    rows = [
        [*legend.objective_columns, *legend.variables],
        *(f + legend.cells(x) for f, x in designs),
    ]
    cells = ([as_text_cell(c) if isinstance(c, str) else c for c in row] for row in rows)
    csv.writer(text, lineterminator="\n").writerows(cells)
    return text.getvalue()


def _as_plot(problem: Problem, result: Result) -> bytes:
    front = problem.front(600) if problem.has_front else result.f[:0]
    signs = problem.signs[: problem.n_obj]
    return as_pdf(lone_front(problem.name, problem.objectives, front * signs, result.f * signs))
