"""The functions that the rules have done. Each runs in a worker, and imports what it needs there,
so that a call with nothing to do loads nothing heavy."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from paretopress.pipeline.prepared import Prepared
    from paretopress.plan.paper import Page
    from paretopress.plan.records import Comparison, Project, Runs, Study
    from paretopress.runs.context import Context, Order
    from paretopress.runs.origin import Origin
    from paretopress.usercode.inputs import Inputs


@dataclass(frozen=True)
class Finished:
    """What a job has to say besides its files."""

    inputs: Inputs = field(default_factory=dict)
    """The user's files that it read."""
    messages: Sequence[str] = ()


def plan(overrides: Mapping[str, Any]) -> Prepared:
    from paretopress.pipeline.installation import remembered_code
    from paretopress.pipeline.prepare import prepare

    return prepare(overrides, remembered_code())


def examine_old_runs(
    asked: list[tuple[Runs, str]], files: list[str], context: Context
) -> list[Origin | str]:
    from paretopress.runs.upgrade import examine

    return examine(asked, files, context)


def compile_kernels(part: str) -> None:
    from paretopress.runs import warm_up

    warm_up.compile_kernels(part)


def run(order: Order, context: Context) -> Finished:
    from paretopress.runs.execute import run_block

    return Finished(run_block(order, context))


def measure(comparison: Comparison, threads: int = 1) -> Finished:
    from paretopress.analysis.measure import measure

    return Finished(measure(comparison, threads))


def statistics(study: Study) -> None:
    from paretopress.analysis.summarize import write_statistics

    write_statistics(study)


def footprint(study: Study) -> None:
    from paretopress.analysis.footprints import measure_footprint

    measure_footprint(study)


def export(comparison: Comparison) -> None:
    from paretopress.analysis.export import export_fronts

    export_fronts(comparison)


def tables(study: Study, page: Page) -> None:
    from paretopress.report.tables import write_tables

    write_tables(study, page)


def figures(comparison: Comparison, colours: Mapping[str, int], page: Page) -> None:
    from paretopress.report.figures import draw_figures

    draw_figures(comparison, colours, page)


def footprint_figure(study: Study, colours: Mapping[str, int], page: Page) -> None:
    from paretopress.report.figures.footprint import draw_footprint

    draw_footprint(study, colours, page)


def agreement_figure(study: Study, page: Page) -> None:
    from paretopress.report.figures.agreement import draw_agreement

    draw_agreement(study, page)


def design_figures(study: Study, page: Page) -> None:
    from paretopress.report.figures.designs import draw_designs

    draw_designs(study, page)


def provenance(build: dict[str, Any], project: Project, only: str | None) -> None:
    from paretopress.runs.provenance import write_summary

    write_summary(build, project, only)


def manuscript(project: Project, only: str | None = None) -> Finished:
    from paretopress.report.manuscript import write_manuscript

    return Finished(messages=write_manuscript(project, only))


def report(project: Project) -> None:
    from paretopress.report.page import write_page

    write_page(project)


def verify(project: Project) -> Finished:
    from paretopress.analysis.verify import verify

    return Finished(messages=[verify(list(project.studies.values()))])


def expect(project: Project) -> Finished:
    from paretopress.analysis.verify import write_expected

    return Finished(messages=[write_expected(list(project.studies.values()))])
