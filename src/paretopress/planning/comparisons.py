"""Expand a comparison into cells: one for each contender on each task."""

import math
from dataclasses import dataclass, replace
from functools import cache

from paretopress.errors import InputError
from paretopress.fingerprint import digest, module_fingerprint, shallow_fingerprint
from paretopress.planning import schema
from paretopress.planning.contenders import Recipe
from paretopress.planning.context import Watched, find, find_contender
from paretopress.planning.imports import ValueTables, imported_fronts
from paretopress.planning.indicators import find_indicator
from paretopress.planning.tasks import with_reference_point
from paretopress.readers.delimited import fold, read_table
from paretopress.readers.yaml_file import YamlFile
from paretopress.study.build import true_front
from paretopress.study.plan import Cell, Comparison, Indicator, Runs, Settings, Task, slug


@dataclass
class Stock:
    """What a study declares, and its comparisons draw on."""

    name: str
    file: YamlFile
    watched: Watched
    tasks: dict[str, Task]
    recipes: dict[str, Recipe]
    indicators: dict[str, Indicator]
    values: ValueTables
    most_seeds: int | None


def plan_comparison(
    name: str, entry: schema.Comparison, stock: Stock, own_keys: set[str]
) -> Comparison:
    def at(key: str) -> tuple[str, ...]:
        """A key stands in the comparison, or is inherited from the top of the file."""
        return ("comparisons", name, key) if key in own_keys else (key,)

    with stock.file.at(*at("algorithms")):
        recipes = _recipes(entry, stock)
    with stock.file.at(*at("problems")):
        tasks = _tasks(entry, stock, recipes)
    with stock.file.at(*at("reference_point")):
        tasks = _with_reference_points(tasks, entry, stock.watched)
    with stock.file.at(*at("indicators")):
        indicators = _indicators(entry, stock, tasks, recipes)
    with stock.file.at(*at("sampling")):
        for task in tasks if entry.sampling == "thesis" else []:
            true_front(task.settings, "thesis")
    with stock.file.at(*at("control")):
        control = find_contender(entry.control, recipes) if entry.control else next(iter(recipes))
    with stock.file.at(*at("highlight")):
        highlight = [find("problem", shown, [t.id for t in tasks]) for shown in entry.highlight]
    with stock.file.at(*at("seeds")):
        _check_size(entry, recipes, tasks)
    cells = {
        (contender, task.id): _cell(recipe, task, entry, stock, indicators)
        for task in tasks
        for contender, recipe in recipes.items()
    }
    copied = ("sampling", "normalize", "alpha", "pairs", "holm_family", "average", "success")
    return Comparison(
        study=stock.name,
        name=name,
        title=name.replace("_", " ").capitalize() if entry.title is None else entry.title,
        contenders=tuple(recipe.contender for recipe in recipes.values()),
        tasks=tuple(tasks),
        cells=cells,
        indicators=tuple(indicators),
        control=control,
        highlight=tuple(highlight or [task.id for task in tasks[:2]]),
        tables=tuple(entry.tables),
        figures=tuple(entry.figures),
        **{key: getattr(entry, key) for key in (*copied, "captions", "export")},
    )


def _recipes(entry: schema.Comparison, stock: Stock) -> dict[str, Recipe]:
    if not stock.recipes:
        raise InputError("the study names no algorithm")
    grids = dict.fromkeys(recipe.contender.grid for recipe in stock.recipes.values())
    chosen: dict[str, Recipe] = {}
    for name in entry.algorithms or grids:
        wanted = name if name in stock.recipes else find_contender(name, grids)
        chosen |= {i: r for i, r in stock.recipes.items() if wanted in (i, r.contender.grid)}
    labels = [recipe.contender.label for recipe in chosen.values()]
    for label in (label for label in labels if labels.count(label) > 1):
        raise InputError(f'two algorithms are labelled "{label}"')
    return chosen


def _tasks(entry: schema.Comparison, stock: Stock, recipes: dict[str, Recipe]) -> list[Task]:
    if not stock.tasks:
        raise InputError("the study names no problem")
    names = dict.fromkeys(find("problem", n, stock.tasks) for n in entry.problems or stock.tasks)
    tasks = [stock.tasks[name] for name in names]
    for task in tasks:
        if not task.settings and any(recipe.source for recipe in recipes.values()):
            raise InputError(f'"{task.id}" is no test problem, and has no "function" to run')
    if entry.shapes is None:
        return tasks
    return [
        replace(task, id=f"{task.id}_{n}x{g}", label=f"{task.label}, {n}×{g}", shape=(n, g))
        for task in tasks
        for n, g in dict.fromkeys(entry.shapes)
    ]


def _with_reference_points(
    tasks: list[Task], entry: schema.Comparison, watched: Watched
) -> list[Task]:
    source = entry.reference_point
    if not isinstance(source, schema.ReferencePoints):
        return [with_reference_point(task, source) for task in tasks]
    table = read_table(watched.file(source.file))
    at = table.required({"problem": ()} | ({"table": ()} if source.table else {}))
    points = {}
    for row in table.rows:
        if source.table is None or fold(row.cells[at["table"]]) == fold(source.table):
            columns = [table.column(f"f{i + 1}") for i in range(len(row.cells))]
            values = [table.number(row, column) for column in columns if column is not None]
            points[fold(row.cells[at["problem"]])] = [v for v in values if not math.isnan(v)]
    for task in tasks:
        if task.reference_point is None and fold(task.id) not in points:
            raise InputError(f"{source.file} has no reference point for {task.id}")
    return [with_reference_point(task, points.get(fold(task.id))) for task in tasks]


def _indicators(
    entry: schema.Comparison, stock: Stock, tasks: list[Task], recipes: dict[str, Recipe]
) -> list[Indicator]:
    has_values = any(recipe.entry is None for recipe in recipes.values())
    has_fronts = any(recipe.entry is not None for recipe in recipes.values())
    default = ["best"] if all(task.n_obj == 1 for task in tasks) else ["igd_plus", "hypervolume"]
    names = entry.indicators or (list(stock.values.indicators) if has_values else default)
    indicators = list(dict.fromkeys(find_indicator(name, stock.indicators) for name in names))
    if indicators[0].binary:
        raise InputError(f"the first indicator must be a unary one, not {indicators[0].name}")
    for indicator in indicators:
        if indicator.binary and has_values:
            raise InputError(f"{indicator.name} needs fronts, which a table of values has not")
        if indicator.own and not indicator.function and has_fronts:
            raise InputError(f'{indicator.name} has no "function" to measure the runs with')
        if indicator.uses_point and has_values and has_fronts:
            for task in (task for task in tasks if task.reference_point is None):
                raise InputError(
                    f'give the "reference_point" behind the imported values on {task.id}'
                )
    return indicators


def _check_size(entry: schema.Comparison, recipes: dict[str, Recipe], tasks: list[Task]) -> None:
    seeds = sum(recipe.entry.seeds or entry.seeds for recipe in recipes.values() if recipe.entry)
    if seeds * len(tasks) > schema.MOST_RUNS:
        raise InputError(f"this makes {seeds * len(tasks)} runs; the limit is {schema.MOST_RUNS}")


def _cell(
    recipe: Recipe, task: Task, design: schema.Design, stock: Stock, indicators: list[Indicator]
) -> Cell:
    if recipe.entry is None:
        with stock.file.at("values"):
            return stock.values.cell(recipe.contender.label, task, [i.name for i in indicators])
    with stock.file.at("algorithms", recipe.place):
        if recipe.entry.results:
            return imported_fronts(recipe.entry.results, task, stock.watched)
        return _runs(recipe, task, design, stock)


def _runs(recipe: Recipe, task: Task, design: schema.Design, stock: Stock) -> Runs:
    entry = recipe.entry
    assert entry is not None
    budget = entry.evaluations or (math.prod(task.shape) if task.shape else design.evaluations)
    settings: Settings = {
        "problem": task.settings,
        "algorithm": recipe.settings(task),
        "evaluations": budget,
        "snapshots": design.snapshots,
        "code": digest([task.code, recipe.code, _engine()]),
    } | _true_front_settings(recipe, task, design, stock)
    budget_from = None
    if entry.evaluations_of:
        other = stock.recipes[find_contender(entry.evaluations_of, stock.recipes)]
        if other.source is None or (other.entry and other.entry.evaluations_of):
            raise InputError("evaluations_of must name an algorithm that runs on its own budget")
        budget_from = _runs(other, task, design, stock)
        settings["evaluations"] = [budget_from.folder, budget_from.seeds[0], budget_from.seeds[-1]]
    count = min(entry.seeds or design.seeds, stock.most_seeds or schema.MOST_RUNS)
    names = "/".join(map(slug, [recipe.contender.algorithm, recipe.contender.variant, task.id]))
    seeds = range(design.first_seed, design.first_seed + count)
    references = filter(None, [task.settings.get("function"), entry.function])
    user_code = {reference: stock.watched.code(reference) for reference in references}
    folder = f"results/runs/{names}.{digest(settings)[:10]}"
    return Runs(folder, settings, seeds, budget_from, user_code)


def _true_front_settings(
    recipe: Recipe, task: Task, design: schema.Design, stock: Stock
) -> Settings:
    entry, settings = recipe.entry, dict[str, object]()
    assert entry is not None
    if recipe.contender.reads_front and (not task.has_front or task.front):
        raise InputError(f"this reads the true front, which {task.id} does not generate")
    if entry.start_on_front:
        if not {"start", "step", "points"} <= recipe.contender.options.keys():
            raise InputError('start_on_front needs an algorithm with "start", "step" and "points"')
        settings["start_on_front"] = True
    if stop := entry.stop:
        indicator = find_indicator(stop.indicator, stock.indicators)
        if (
            indicator.higher_is_better
            or indicator.binary
            or indicator.own
            or indicator.name == "evaluations"
        ):
            raise InputError(f"a run cannot stop on {indicator.name}; name a distance, such as igd")
        levels = {find("problem", name, stock.tasks): v for name, v in stop.below_on.items()}
        settings["stop"] = {
            "indicator": indicator.name,
            "below": levels.get(task.id, stop.below),
            "every": stop.every,
            "sampling": design.sampling,
            "code": module_fingerprint("paretopress.indicators.distance"),
        }
    return settings


@cache
def _engine() -> str:
    """The code that every run passes through, without the lists of algorithms and problems."""
    drivers = shallow_fingerprint(
        "paretopress.optimize", "paretopress.study.run", "paretopress.study.build"
    )
    return module_fingerprint("paretopress.algorithms.core.own") + drivers
