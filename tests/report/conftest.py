import json
from contextlib import chdir

import pytest

from paretopress.report import manuscript
from paretopress.report.figures import draw_figures
from paretopress.report.figures.designs import draw_designs


@pytest.fixture
def paper(monkeypatch):
    """A project's LaTeX with its tables, on one line. It is not typeset."""
    monkeypatch.setattr(manuscript, "typeset", lambda *_: (b"", []))

    def write(project):
        tables = project.tables()
        about = {"commit": "", "config": "", "platform": "", "python": "", "packages": {}}
        project.write("results/provenance.json", json.dumps(about))
        plan = project.plan()
        with chdir(project.folder):
            draw_designs(plan.studies["s"], plan.paper.venue.page)
            for comparison in plan.studies["s"].comparisons.values():
                draw_figures(comparison, plan.colours, plan.paper.venue.page)
            manuscript.write_manuscript(plan)
        text = project.read("results/manuscript/manuscript.tex") + "".join(tables.values())
        return " ".join(text.split()), set(tables)

    return write
