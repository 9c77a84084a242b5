"""From the LaTeX folder to a PDF: by LaTeX, or else by Pandoc and Typst from their wheels."""

import shutil
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from paretopress.errors import InputError
from paretopress.plan import layout
from paretopress.plan.records import Project
from paretopress.report.exhibits import Exhibit
from paretopress.report.typeset.by_latex import by_latex
from paretopress.report.typeset.by_typst import by_typst
from paretopress.report.typeset.latex_log import NotInstalled, remarks
from paretopress.report.typeset.letters import supply_letters
from paretopress.report.typeset.origins import origin
from paretopress.report.typeset.sources import Fault, class_of, read, without_comments
from paretopress.support.atomic import write_file


def typeset(
    folder: Path, name: str, plain: Callable[[], str], exhibits: Sequence[Exhibit], project: Project
) -> tuple[bytes, list[str]]:
    """The PDF of `name`.tex, and notices. `plain` gives it in the plain format, for Typst.

    It works in a copy, so that the folder keeps the sources alone. A failed copy is kept.
    """
    failed, log = layout.failed_build(folder, name), layout.latex_log(folder, name)
    shutil.rmtree(failed, ignore_errors=True)
    log.unlink(missing_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        copy, lacking = Path(scratch, "paper"), None
        try:
            supply_letters(folder, name)
            shutil.copytree(folder, copy)
            if project.typesetter != "typst":
                try:
                    pdf = by_latex(copy, name)
                except NotInstalled as error:
                    lacking = error
                else:
                    write_file(log, text := read(copy / f"{name}.log"))
                    return pdf, [f"{name}.pdf: {remark}; see {log}" for remark in remarks(text)]
            notices = _instead_of_latex(copy, name, lacking, project)
            pdf, found = by_typst(copy, name, plain(), exhibits, project)
            for message, place, cue in found:
                notices.append(f"{origin(copy, place, cue, project) or place.file}: {message}")
            return pdf, notices
        except Fault as fault:
            shutil.copytree(copy if copy.exists() else folder, failed)
            raise InputError(_explained(fault, failed, project)) from None


def _instead_of_latex(
    folder: Path, name: str, lacking: NotInstalled | None, project: Project
) -> list[str]:
    wanted = class_of(without_comments(read(folder / f"{name}.tex")))
    if lacking is None:
        cause = 'the config says "typesetter: typst". Say "typesetter: auto" to use LaTeX'
    else:
        cause = f"{lacking} is not installed. {lacking.advice(wanted == 'article')}"
    if project.typesetter == "latex":
        raise Fault(f'LaTeX cannot be used: {cause}, or say "typesetter: auto" to do without')
    if wanted != "article":
        return [f"{name}.pdf is not in the class {wanted}, but in a plain layout, because {cause}"]
    if lacking and str(lacking) != "pdflatex":
        return [f"{name}.pdf was set by Typst, because {cause}"]
    return []


def _explained(fault: Fault, kept: Path, project: Project) -> str:
    if fault.place is None:
        return f"{fault}. The sources and logs are kept in {kept}/"
    filled = f"{kept / fault.place.file}, line {fault.place.line}"
    if own := origin(kept, fault.place, fault.cue, project):
        return f"{own}: {fault}. The sources and logs are kept; see {filled}"
    return f"{filled}: {fault}. The sources and logs are kept in {kept}/"
