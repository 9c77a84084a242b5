"""The shipped studies, from no results to the PDF, against the last release."""

import re
import shutil
import tempfile
from functools import partial
from pathlib import Path

import yaml

from benchmarks.history import Version, print_turns, version
from benchmarks.idle import idle_ratio
from paretopress.cli.new import new_project

RELEASE = "d7fe8c5"


def main(*arguments: str) -> None:
    """The arguments go to Snakemake: `--config seeds=2` gives a quick look."""
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        old, now = version(RELEASE, scratch), version(None, scratch)
        released, whole = _paper_of(old, old, scratch / "old"), _paper_of(now, now, scratch / "all")
        upgraded, four = _paper_of(old, now, scratch / "upgraded"), scratch / "four"
        new_project(four, yaml.safe_load((released / "config/config.yaml").read_bytes())["studies"])
        cold = {
            RELEASE: partial(old.build, released, *arguments, cold=True),
            "Today, with all studies": partial(now.build, whole, *arguments, cold=True),
        }
        print_turns("`make paper`, cold", cold, 1)
        ratio = idle_ratio(whole, *arguments)
        print(f"Nothing to do, with all studies / a one-rule Snakefile: {ratio:.2f}\n")
        warm = {
            RELEASE: partial(old.build, released, *arguments),
            f"Today's code, the files of {RELEASE}": partial(now.build, upgraded, *arguments),
            "Today's code and files": partial(now.build, four, *arguments),
        }
        print_turns(f"The four studies of {RELEASE}, warm", warm, 1)


def _paper_of(files: Version, code: Version, folder: Path) -> Path:
    """A project with the config of one version, and the chapters that this names."""
    code.project(folder)
    shutil.copytree(files.folder / "config", folder / "config")
    (folder / "manuscript").mkdir()
    for config in folder.glob("config/**/*.yaml"):
        for chapter in re.findall(r"\w+\.tex\b", config.read_text("utf-8")):
            shutil.copy(files.folder / "manuscript" / chapter, folder / "manuscript")
    return folder
