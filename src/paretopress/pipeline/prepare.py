"""Plan the project, and work out what each job depends on besides its input files."""

import glob
import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from paretopress.pipeline.installation import Code, read_code
from paretopress.pipeline.prepared import Prepared
from paretopress.plan import layout
from paretopress.plan.front_matter import FRAME_FILES
from paretopress.plan.project import plan_project
from paretopress.plan.records import Project
from paretopress.runs.context import Context
from paretopress.runs.revisions import library_parts
from paretopress.runs.solver import seed_globals
from paretopress.support.digests import digest
from paretopress.support.processes import in_child
from paretopress.usercode import loading
from paretopress.usercode.inputs import Inputs, declared
from paretopress.usercode.watch import Watch


def prepare(overrides: Mapping[str, Any], code: Code | None = None) -> Prepared:
    code = code or read_code()
    parts = code.parts | library_parts()
    project, planned = in_child(_watched_plan, overrides)
    if any(glob.glob(pattern) for pattern in FRAME_FILES):  # noqa: PTH207
        from paretopress.report.own_page import with_own_page

        project = with_own_page(project)
    cells = [runs for runs, _ in project.all_runs()]
    planned |= declared({name for runs in cells for name in runs.depends_on})
    spared = {item.path for item in planned if item.path.endswith(".py")}
    spared |= {os.path.normpath(w) for runs in cells for w in runs.settings.problem.words()}
    kernels = {name: part.fingerprint for name, part in parts.items()}
    kernels["indicators"] = code.indicators
    for runs in cells:  # cached with the plan, so that later calls need not compute them
        _ = runs.folder, runs.settings.pairing
    context = Context(parts, planned, tuple(sorted(spared)), project.watched)
    return Prepared(project, context, _keys(project, context, code), kernels, digest(repr(project)))


@loading.session()
def _watched_plan(overrides: Mapping[str, Any]) -> tuple[Project, Inputs]:
    watch = Watch()
    seed_globals(None)
    return plan_project(overrides), watch.seen().inputs


def _keys(project: Project, context: Context, code: Code) -> dict[str, str]:
    def key(module: str, *settings: object) -> str:
        return digest([code.jobs[module], repr(settings)])

    paper, page = key("report.manuscript", project), project.paper.venue.page
    keys = {layout.REPORT: key("report.page", project), layout.paper(): paper}
    # Indicators and true fronts are looked up by name, so no import leads to their code.
    parts = context.parts
    looked_up = sorted(
        {parts[n].fingerprint or parts[n].version for n in parts if "algorithms." not in n}
    )
    for name, study in project.studies.items():
        keys[layout.paper(name)] = paper
        keys[layout.statistics(name)] = key("analysis.summarize", study)
        keys[layout.table_list(name)] = key("report.tables", study, page)
        keys[layout.agreement_list(name)] = key("report.figures.agreement", page)
        keys[layout.design_figure_list(name)] = key("report.figures.designs", page)
        if timed := study.footprint:
            used = [parts[f"algorithms.{c.partition('/')[0]}"].version for c in timed.algorithms]
            keys[layout.footprint(name)] = key("analysis.footprints", timed, used)
            colours = [project.colours[contender] for contender in timed.algorithms]
            keys[layout.figure_list(name, "footprint")] = key(
                "report.figures.footprint", colours, page
            )
        for comparison in study.comparisons.values():
            stem = comparison.stem
            bare = repr(replace(comparison, title="", captions={}, unnamed=None))
            colours = [project.colours[contender.id] for contender in comparison.contenders]
            keys[layout.measures(name, stem)] = key("analysis.measure", bare, looked_up)
            keys[layout.export(name, stem)] = key("analysis.export", bare)
            keys[layout.figure_list(name, stem)] = key("report.figures", bare, colours, page)
    return {str(output): value for output, value in keys.items()}
