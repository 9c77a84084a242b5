"""Small projects on disk, and the real workflow run in them."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import chdir
from pathlib import Path
from textwrap import dedent

import pandas as pd
import pytest

from paretopress.analysis.measure import measure
from paretopress.analysis.summarize import write_statistics
from paretopress.plan.project import plan_project
from paretopress.runs.execute import run_block

ROOT = Path(__file__).parents[1]
needs_tex = pytest.mark.skipif(not shutil.which("latexmk"), reason="TeX is not installed")


class Project:
    def __init__(self, folder, study, config="", **files):
        self.folder = Path(folder)
        self.environment = dict(os.environ)
        shutil.copytree(ROOT / "profiles", self.folder / "profiles")
        shutil.copy(ROOT / "starter/Snakefile", self.folder)
        self.write("config/config.yaml", f"studies: [s]\n{config}")
        self.write("config/studies/s.yaml", study)
        for name, text in files.items():
            self.write(".".join(name.rsplit("_", 1)), text)

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(dedent(text), "utf-8")

    def read(self, name):
        return (self.folder / name).read_text("utf-8")

    def edit(self, old, new, name="config/studies/s.yaml"):
        assert old in self.read(name)
        self.write(name, self.read(name).replace(old, new))

    def csv(self, name):
        return pd.read_csv(self.folder / f"results/s/{name}.csv")

    def plan(self):
        with chdir(self.folder):
            return plan_project({})

    def analyse(self):
        """The steps up to the statistics, in this process: far quicker than the workflow."""
        study = self.plan().studies["s"]
        with chdir(self.folder):
            for comparison in study.comparisons.values():
                for runs in comparison.runs:
                    run_block(runs, runs.seeds)
                measure(comparison)
            write_statistics(study)
        return self

    def start(self, *arguments):
        return subprocess.Popen(
            [sys.executable, "-m", "snakemake", "--cores", "2", *arguments],
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )

    def snakemake(self, *arguments, succeeds=True):
        with self.start(*arguments) as process:
            output = process.communicate(timeout=900)[0]
        assert (process.returncode == 0) == succeeds, output
        return output

    def jobs(self, *arguments):
        """Run the workflow, and count its jobs by rule."""
        stats = self.snakemake(*arguments).partition("Job stats:")[2].partition("total")[0]
        counts = {rule: int(n) for rule, n in re.findall(r"^(\w+) +(\d+)$", stats, re.MULTILINE)}
        return {rule: n for rule, n in counts.items() if rule not in ("paper", "compile")}

    def contents(self, *endings):
        results = self.folder / "results"
        found = {
            str(f.relative_to(results)): f.read_bytes()
            for e in endings
            for f in results.rglob(f"*.{e}")
        }
        assert found
        return found
