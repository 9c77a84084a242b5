"""A call with nothing to do, against one on a Snakefile of one rule."""

import compileall
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.projects import snakemake
from benchmarks.timing import medians
from paretopress.config.shipped import ROOT


def main() -> None:
    if not (ROOT / "results/manuscript.pdf").exists():
        print('This needs the results of "make paper". The part "studies" makes its own.')
        return
    print(f"Nothing to do, with all studies / a one-rule Snakefile: {idle_ratio(ROOT):.2f}")


def idle_ratio(project: Path, *arguments: str) -> float:
    compileall.compile_dir(ROOT / "src", quiet=1)  # as in an installation
    with tempfile.TemporaryDirectory() as name:
        trivial = Path(name)
        (trivial / "Snakefile").write_text('rule one:\n    output:\n        touch("done")\n')
        ours, theirs = partial(snakemake, project, *arguments), partial(snakemake, trivial)
        ours(), theirs()
        seconds = medians({"ours": ours, "trivial": theirs}, 11)
    return seconds["ours"] / seconds["trivial"]
