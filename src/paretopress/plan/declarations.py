"""What a study declares, and its comparisons draw on."""

from dataclasses import dataclass, field
from typing import Any

from paretopress.config import schema
from paretopress.errors import InputError
from paretopress.plan.contenders import Listed, plan_contenders
from paretopress.plan.context import PlanFiles
from paretopress.plan.indicators import builtin_indicators, own_indicator
from paretopress.plan.instances import plan_instance
from paretopress.plan.records import Contender, Indicator, Instance
from paretopress.plan.values import ValueTables
from paretopress.readers.delimited import fold
from paretopress.readers.yaml_file import YamlFile
from paretopress.sources.imported import ImportedAlgorithm, ImportedProblem


@dataclass
class Declarations:
    name: str
    file: YamlFile
    watched: PlanFiles
    most_seeds: int | None
    instances: dict[str, Instance] = field(default_factory=dict)
    listed: dict[str, Listed] = field(default_factory=dict)
    indicators: dict[str, Indicator] = field(default_factory=builtin_indicators)
    values: ValueTables = field(default_factory=ValueTables)


def declare(
    file: YamlFile, entry: schema.Study, watched: PlanFiles, most_seeds: int | None
) -> Declarations:
    declared = Declarations(file.path.stem, file, watched, most_seeds)
    for key, indicator in entry.own_indicators.items():
        with file.at("own_indicators", key):
            declared.indicators[key] = own_indicator(key, indicator)
    for i, problem in enumerate(entry.problems):
        with file.at("problems", i):
            instance = plan_instance(problem, watched)
            _add(declared.instances, instance.id, instance, 'give each its own "id"')
    for i, algorithm in enumerate(entry.algorithms):
        with file.at("algorithms", i):
            for listed in plan_contenders(algorithm, i):
                _add(declared.listed, listed.contender.id, listed, 'give each its own "variant"')
    with file.at("values"):
        for table in entry.values or []:
            declared.values.read(watched.file(table), declared.indicators)
        for label in declared.values.algorithms.values():
            ids = label.partition("/")[0], label.partition("/")[2] or ImportedAlgorithm.VARIANT
            contender = Contender(*ids, label, ImportedAlgorithm(options={}), grid="/".join(ids))
            _add(declared.listed, contender.id, Listed(contender), "rename one of them")
    if not entry.problems:
        for name in declared.values.problems.values():
            declared.instances[name] = Instance(name, name, ImportedProblem())
    return declared


def _add(known: dict[str, Any], name: str, value: object, fix: str) -> None:
    if name in known or (len(known) < 200 and fold(name) in map(fold, known)):
        raise InputError(f'"{name}" is listed twice; {fix}')
    known[name] = value
