"""Expand a comparison into cells: one for each contender on each instance."""

import math
from dataclasses import dataclass, replace
from functools import cache

from paretopress.config import schema
from paretopress.errors import InputError
from paretopress.plan.contenders import Recipe
from paretopress.plan.context import PlanFiles, find, find_contender
from paretopress.plan.imports import ValueTables, imported_fronts
from paretopress.plan.indicators import find_indicator
from paretopress.plan.instances import with_reference_point
from paretopress.plan.records import Cell, Comparison, Indicator, Instance, Runs, Settings, slug
from paretopress.readers.delimited import fold, read_table
from paretopress.readers.yaml_file import YamlFile
from paretopress.sources.build import true_front
from paretopress.support.fingerprint import digest, module_fingerprint, shallow_fingerprint


@dataclass
class Declarations:
    """What a study declares, and its comparisons draw on."""

    name: str
    file: YamlFile
    watched: PlanFiles
    instances: dict[str, Instance]
    recipes: dict[str, Recipe]
    indicators: dict[str, Indicator]
    values: ValueTables
    most_seeds: int | None


def plan_comparison(
    name: str, entry: schema.Comparison, declared: Declarations, own_keys: set[str]
) -> Comparison:
    def at(key: str) -> tuple[str, ...]:
        """A key stands in the comparison, or is inherited from the top of the file."""
        return ("comparisons", name, key) if key in own_keys else (key,)

    with declared.file.at(*at("algorithms")):
        recipes = _recipes(entry, declared)
    with declared.file.at(*at("problems")):
        instances = _instances(entry, declared, recipes)
    with declared.file.at(*at("reference_point")):
        instances = _with_reference_points(instances, entry, declared.watched)
    with declared.file.at(*at("indicators")):
        indicators = _indicators(entry, declared, instances, recipes)
    with declared.file.at(*at("sampling")):
        for instance in instances if entry.sampling == "thesis" else []:
            true_front(instance.settings, "thesis")
    with declared.file.at(*at("control")):
        control = find_contender(entry.control, recipes) if entry.control else next(iter(recipes))
    with declared.file.at(*at("highlight")):
        highlight = [find("problem", shown, [t.id for t in instances]) for shown in entry.highlight]
    with declared.file.at(*at("seeds")):
        _check_size(entry, recipes, instances)
    cells = {
        (contender, instance.id): _cell(recipe, instance, entry, declared, indicators)
        for instance in instances
        for contender, recipe in recipes.items()
    }
    copied = ("sampling", "normalize", "alpha", "pairs", "holm_family", "average", "success")
    return Comparison(
        study=declared.name,
        name=name,
        title=name.replace("_", " ").capitalize() if entry.title is None else entry.title,
        contenders=tuple(recipe.contender for recipe in recipes.values()),
        instances=tuple(instances),
        cells=cells,
        indicators=tuple(indicators),
        control=control,
        highlight=tuple(highlight or [instance.id for instance in instances[:2]]),
        tables=tuple(entry.tables),
        figures=tuple(entry.figures),
        **{key: getattr(entry, key) for key in (*copied, "captions", "export")},
    )


def _recipes(entry: schema.Comparison, declared: Declarations) -> dict[str, Recipe]:
    if not declared.recipes:
        raise InputError("the study names no algorithm")
    grids = dict.fromkeys(recipe.contender.grid for recipe in declared.recipes.values())
    chosen: dict[str, Recipe] = {}
    for name in entry.algorithms or grids:
        wanted = name if name in declared.recipes else find_contender(name, grids)
        chosen |= {i: r for i, r in declared.recipes.items() if wanted in (i, r.contender.grid)}
    labels = [recipe.contender.label for recipe in chosen.values()]
    for label in (label for label in labels if labels.count(label) > 1):
        raise InputError(f'two algorithms are labelled "{label}"')
    return chosen


def _instances(
    entry: schema.Comparison, declared: Declarations, recipes: dict[str, Recipe]
) -> list[Instance]:
    if not declared.instances:
        raise InputError("the study names no problem")
    names = dict.fromkeys(
        find("problem", n, declared.instances) for n in entry.problems or declared.instances
    )
    instances = [declared.instances[name] for name in names]
    for instance in instances:
        if not instance.settings and any(recipe.source for recipe in recipes.values()):
            raise InputError(f'"{instance.id}" is no test problem, and has no "function" to run')
    if entry.shapes is None:
        return instances
    return [
        replace(
            instance, id=f"{instance.id}_{n}x{g}", label=f"{instance.label}, {n}×{g}", shape=(n, g)
        )
        for instance in instances
        for n, g in dict.fromkeys(entry.shapes)
    ]


def _with_reference_points(
    instances: list[Instance], entry: schema.Comparison, watched: PlanFiles
) -> list[Instance]:
    source = entry.reference_point
    if not isinstance(source, schema.ReferencePoints):
        return [with_reference_point(instance, source) for instance in instances]
    table = read_table(watched.file(source.file))
    at = table.required({"problem": ()} | ({"table": ()} if source.table else {}))
    points = {}
    for row in table.rows:
        if source.table is None or fold(row.cells[at["table"]]) == fold(source.table):
            columns = [table.column(f"f{i + 1}") for i in range(len(row.cells))]
            values = [table.number(row, column) for column in columns if column is not None]
            points[fold(row.cells[at["problem"]])] = [v for v in values if not math.isnan(v)]
    for instance in instances:
        if instance.reference_point is None and fold(instance.id) not in points:
            raise InputError(f"{source.file} has no reference point for {instance.id}")
    return [with_reference_point(instance, points.get(fold(instance.id))) for instance in instances]


def _indicators(
    entry: schema.Comparison,
    declared: Declarations,
    instances: list[Instance],
    recipes: dict[str, Recipe],
) -> list[Indicator]:
    has_values = any(recipe.entry is None for recipe in recipes.values())
    has_fronts = any(recipe.entry is not None for recipe in recipes.values())
    default = (
        ["best"]
        if all(instance.n_obj == 1 for instance in instances)
        else ["igd_plus", "hypervolume"]
    )
    names = entry.indicators or (list(declared.values.indicators) if has_values else default)
    indicators = list(dict.fromkeys(find_indicator(name, declared.indicators) for name in names))
    if indicators[0].binary:
        raise InputError(f"the first indicator must be a unary one, not {indicators[0].name}")
    for indicator in indicators:
        if indicator.binary and has_values:
            raise InputError(f"{indicator.name} needs fronts, which a table of values has not")
        if indicator.own and not indicator.function and has_fronts:
            raise InputError(f'{indicator.name} has no "function" to measure the runs with')
        if indicator.uses_point and has_values and has_fronts:
            for instance in (
                instance for instance in instances if instance.reference_point is None
            ):
                raise InputError(
                    f'give the "reference_point" behind the imported values on {instance.id}'
                )
    return indicators


def _check_size(
    entry: schema.Comparison, recipes: dict[str, Recipe], instances: list[Instance]
) -> None:
    seeds = sum(recipe.entry.seeds or entry.seeds for recipe in recipes.values() if recipe.entry)
    if seeds * len(instances) > schema.MOST_RUNS:
        raise InputError(
            f"this makes {seeds * len(instances)} runs; the limit is {schema.MOST_RUNS}"
        )


def _cell(
    recipe: Recipe,
    instance: Instance,
    design: schema.Design,
    declared: Declarations,
    indicators: list[Indicator],
) -> Cell:
    if recipe.entry is None:
        with declared.file.at("values"):
            return declared.values.cell(
                recipe.contender.label, instance, [i.name for i in indicators]
            )
    with declared.file.at("algorithms", recipe.place):
        if recipe.entry.results:
            return imported_fronts(recipe.entry.results, instance, declared.watched)
        return _runs(recipe, instance, design, declared)


def _runs(
    recipe: Recipe, instance: Instance, design: schema.Design, declared: Declarations
) -> Runs:
    entry = recipe.entry
    assert entry is not None
    budget = entry.evaluations or (
        math.prod(instance.shape) if instance.shape else design.evaluations
    )
    settings: Settings = {
        "problem": instance.settings,
        "algorithm": recipe.settings(instance),
        "evaluations": budget,
        "snapshots": design.snapshots,
        "code": digest([instance.code, recipe.code, _engine()]),
    } | _true_front_settings(recipe, instance, design, declared)
    budget_from = None
    if entry.evaluations_of:
        other = declared.recipes[find_contender(entry.evaluations_of, declared.recipes)]
        if other.source is None or (other.entry and other.entry.evaluations_of):
            raise InputError("evaluations_of must name an algorithm that runs on its own budget")
        budget_from = _runs(other, instance, design, declared)
        settings["evaluations"] = [budget_from.folder, budget_from.seeds[0], budget_from.seeds[-1]]
    count = min(entry.seeds or design.seeds, declared.most_seeds or schema.MOST_RUNS)
    names = "/".join(map(slug, [recipe.contender.algorithm, recipe.contender.variant, instance.id]))
    seeds = range(design.first_seed, design.first_seed + count)
    references = filter(None, [instance.settings.get("function"), entry.function])
    user_code = {reference: declared.watched.code(reference) for reference in references}
    folder = f"results/runs/{names}.{digest(settings)[:10]}"
    return Runs(folder, settings, seeds, budget_from, user_code)


def _true_front_settings(
    recipe: Recipe, instance: Instance, design: schema.Design, declared: Declarations
) -> Settings:
    entry, settings = recipe.entry, dict[str, object]()
    assert entry is not None
    if recipe.contender.reads_front and (not instance.has_front or instance.front):
        raise InputError(f"this reads the true front, which {instance.id} does not generate")
    if entry.start_on_front:
        if not {"start", "step", "points"} <= recipe.contender.options.keys():
            raise InputError('start_on_front needs an algorithm with "start", "step" and "points"')
        settings["start_on_front"] = True
    if stop := entry.stop:
        indicator = find_indicator(stop.indicator, declared.indicators)
        if (
            indicator.higher_is_better
            or indicator.binary
            or indicator.own
            or indicator.name == "evaluations"
        ):
            raise InputError(f"a run cannot stop on {indicator.name}; name a distance, such as igd")
        levels = {find("problem", name, declared.instances): v for name, v in stop.below_on.items()}
        settings["stop"] = {
            "indicator": indicator.name,
            "below": levels.get(instance.id, stop.below),
            "every": stop.every,
            "sampling": design.sampling,
            "code": module_fingerprint("paretopress.indicators.distance"),
        }
    return settings


@cache
def _engine() -> str:
    """The code that every run passes through, without the lists of algorithms and problems."""
    drivers = shallow_fingerprint(
        "paretopress.optimize", "paretopress.runs.execute", "paretopress.sources.build"
    )
    return module_fingerprint("paretopress.algorithms.core.own") + drivers
