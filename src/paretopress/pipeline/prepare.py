"""Plan the project, and work out what each job depends on besides its input files."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from paretopress import algorithms, problems
from paretopress.plan.project import plan_project
from paretopress.plan.records import Project
from paretopress.support.fingerprint import digest, module_fingerprint


def prepare(overrides: Mapping[str, Any]) -> tuple[Project, dict[str, str]]:
    """The project, and a digest of the settings and code behind each job that follows the runs."""
    project = plan_project(overrides)

    def key(module: str, *settings: object) -> str:
        return digest([module_fingerprint(f"paretopress.{module}"), repr(settings)])

    keys = {"report": key("report.page", project), "manuscript": key("report.manuscript", project)}
    for name, study in project.studies.items():
        keys[f"statistics/{name}"] = key("analysis.summarize", study)
        keys[f"tables/{name}"] = key("report.tables", study)
        keys[f"footprint/{name}"] = key("analysis.footprints", study.footprint)
        colours = [project.colours[c] for c in (study.footprint or {}).get("algorithms", [])]
        keys[f"footprint_figure/{name}"] = key("report.figures.footprint", colours)
        for comparison in study.comparisons.values():
            place, bare = f"{name}/{comparison.stem}", replace(comparison, title="", captions={})
            colours = [project.colours[contender.id] for contender in comparison.contenders]
            keys[f"measure/{place}"] = key("analysis.measure", bare)
            keys[f"export/{place}"] = key("analysis.export", bare)
            keys[f"figures/{place}"] = key("report.figures", bare, colours)
    for name in algorithms.LABELS:
        keys[f"kernel/{name}"] = f"{name}.{module_fingerprint(f'{algorithms.__name__}.{name}')}"
    for name, module in problems.MODULES.items():
        keys[f"kernel/{name}"] = f"{name}.{module_fingerprint(module)}"
    keys["kernel/indicators"] = f"indicators.{module_fingerprint('paretopress.indicators')}"
    keys["config"] = digest(repr(project))
    return project, keys
