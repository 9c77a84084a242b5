"""Read `config.yaml` and its study files."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from paretopress.algorithms import algorithm
from paretopress.config import schema
from paretopress.config.shipped import find_template
from paretopress.errors import InputError
from paretopress.footprint import HAS_ARCHIVE
from paretopress.plan.claims import plan_claim
from paretopress.plan.comparisons import Declarations, plan_comparison
from paretopress.plan.contenders import Recipe, plan_contenders
from paretopress.plan.context import PlanFiles, find_contender
from paretopress.plan.imports import ValueTables
from paretopress.plan.indicators import builtin_indicators, own_indicator
from paretopress.plan.instances import plan_instance
from paretopress.plan.palette import COLOURS
from paretopress.plan.published import plan_published
from paretopress.plan.records import Comparison, Contender, Instance, Project, Settings, Study
from paretopress.readers.delimited import fold
from paretopress.readers.yaml_file import YamlFile
from paretopress.support.validation import complaint

CONFIG = Path("config/config.yaml")

# A study's name is also a rule and a folder of results/.
_TAKEN = {"all", "paper", "compile", "run", "runs", "measure", "statistics", "tables", "figures"}
_TAKEN |= {
    "manuscript",
    "report",
    "provenance",
    "footprint",
    "footprint_figure",
    "study_manuscript",
    "export",
    "verify",
    "expect",
    "expected",
}


def plan_project(overrides: Mapping[str, Any]) -> Project:
    """The project in the current folder, with `--config` values laid over its config file."""
    watched = PlanFiles()
    file = YamlFile(watched.file(CONFIG))
    config = _overridden(file.checked(schema.Config), overrides)
    studies: dict[str, Study] = {}
    for i, name in enumerate(config.studies):
        with file.at("studies", i):
            path = Path(name) if Path(name).suffix else CONFIG.parent / "studies" / f"{name}.yaml"
            if path.stem in studies:
                raise InputError(f'two studies are named "{path.stem}"')
            watched.file(path)
        studies[path.stem] = plan_study(path, watched, config)
    for key, names in (("introduction", [config.introduction]), ("sections", config.sections)):
        with file.at(key):
            _check_templates(names)
    for asset in map(Path, config.assets):
        if asset.is_absolute() or ".." in asset.parts:
            file.fail(("assets",), f"{asset} must be a path inside the project's folder")
    comparisons = [c for study in studies.values() for c in study.comparisons.values()]
    return Project(
        title=config.title,
        authors=tuple(config.authors),
        studies=studies,
        introduction=config.introduction,
        sections=tuple(config.sections),
        assets=tuple(config.assets),
        typesetter=config.typesetter,
        colours=_colours(comparisons),
        watched=tuple(sorted(watched.names)),
    )


def plan_study(path: Path, watched: PlanFiles, config: schema.Config | None = None) -> Study:
    file = YamlFile(path)
    entry = file.checked(schema.Study)
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_-]*", path.stem) or path.stem.lower() in _TAKEN:
        raise InputError(
            f"{path}: the file's name becomes a target and a folder, so rename it: use letters, "
            f"digits, _ and -, and none of: {', '.join(sorted(_TAKEN))}"
        )
    declared = _declarations(path.stem, file, entry, watched, config.seeds if config else None)
    design = {key: getattr(entry, key) for key in schema.Design.model_fields}
    comparisons = {}
    for name, own in (entry.comparisons or {"main": schema.Comparison(title="")}).items():
        if name == "footprint":
            file.fail(("comparisons", name), "this name is taken by the study of memory and time")
        inherited = {key: value for key, value in design.items() if key not in own.model_fields_set}
        merged = own.model_copy(update=inherited)
        comparisons[name] = plan_comparison(name, merged, declared, own.model_fields_set)
    claims, published = [], []
    for name, claim in entry.claims.items():
        with file.at("claims", name):
            claims.append(plan_claim(name, claim, comparisons))
    for i, source in enumerate(entry.published):
        with file.at("published", i):
            published += plan_published(source, comparisons, watched)
    with file.at("chapter"):
        _check_templates([entry.chapter])
    with file.at("footprint"):
        footprint = _footprint(entry.footprint, declared.recipes) if entry.footprint else None
    return Study(
        name=path.stem,
        title=entry.title or path.stem.replace("_", " ").capitalize(),
        chapter=entry.chapter,
        comparisons=comparisons,
        claims=tuple(claims),
        published=tuple(published),
        footprint=footprint,
        seeds_per_job=(config and config.seeds_per_job) or entry.seeds_per_job,
    )


def _overridden(config: schema.Config, overrides: Mapping[str, Any]) -> schema.Config:
    try:
        return schema.Config.model_validate(config.model_dump() | dict(overrides))
    except ValidationError as error:
        place, message = complaint(error, schema.Config)
        raise InputError(f"--config {place[0]}: {message}") from None


def _declarations(
    name: str, file: YamlFile, entry: schema.Study, watched: PlanFiles, most_seeds: int | None
) -> Declarations:
    declared = Declarations(
        name, file, watched, {}, {}, builtin_indicators(), ValueTables(), most_seeds
    )
    for key, indicator in entry.own_indicators.items():
        with file.at("own_indicators", key):
            declared.indicators[key] = own_indicator(key, indicator, watched)
    for i, problem in enumerate(entry.problems):
        with file.at("problems", i):
            instance = plan_instance(problem, watched)
            _add(declared.instances, instance.id, instance, 'give each its own "id"')
    for i, contenders in enumerate(entry.algorithms):
        with file.at("algorithms", i):
            for recipe in plan_contenders(contenders, i, watched):
                _add(declared.recipes, recipe.contender.id, recipe, 'give each its own "variant"')
    with file.at("values"):
        for table in entry.values or []:
            declared.values.read(watched.file(table), declared.indicators)
        for label in declared.values.algorithms.values():
            ids = label.partition("/")[0], label.partition("/")[2] or "imported"
            contender = Contender(*ids, label, grid="/".join(ids), imported=True)
            _add(declared.recipes, contender.id, Recipe(contender), "rename one of them")
    if not entry.problems:
        declared.instances = {
            problem: Instance(problem, problem, {}) for problem in declared.values.problems.values()
        }
    return declared


def _add(known: dict[str, Any], name: str, value: object, fix: str) -> None:
    if name in known or (len(known) < 200 and fold(name) in map(fold, known)):
        raise InputError(f'"{name}" is listed twice; {fix}')
    known[name] = value


def _footprint(entry: schema.Footprint, recipes: dict[str, Recipe]) -> Settings:
    contenders = [recipes[find_contender(name, recipes)].contender for name in entry.algorithms]
    for contender in contenders:
        is_known = contender.algorithm in HAS_ARCHIVE
        if not is_known or contender.variant not in algorithm(contender.algorithm).VARIANTS:
            raise InputError(f"{contender.id} is no built-in variant of {', '.join(HAS_ARCHIVE)}")
    return entry.model_dump() | {"algorithms": {c.id: c.label for c in contenders}}


def _check_templates(names: Iterable[str | None]) -> None:
    for name in filter(None, names):
        find_template(name)


def _colours(comparisons: list[Comparison]) -> dict[str, int]:
    """One colour for each contender throughout; none twice in a comparison, if that can be."""
    groups = [[contender.id for contender in c.contenders] for c in comparisons]
    colours: dict[str, int] = {}
    for contender in dict.fromkeys(member for group in groups for member in group):
        near = Counter(colours[o] for g in groups if contender in g for o in g if o in colours)
        used = Counter(colours.values())
        colours[contender] = min(
            range(len(COLOURS)), key=lambda colour: (near[colour], used[colour])
        )
    return colours
