"""Earlier commits, built from git history, and whole workflows timed in turns with them."""

import compileall
import io
import shutil
import statistics
import subprocess
import tarfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks.projects import Cost, clear, snakemake
from benchmarks.timing import print_table
from paretopress.config.shipped import ROOT


@dataclass(frozen=True)
class Version:
    """The package at one commit, with a compile cache of its own."""

    folder: Path
    cache: Path

    def project(self, folder: Path, *files: Path) -> Path:
        """A project with its Snakefile and profile, and copies of these folders' contents."""
        shutil.copytree(self.folder / "profiles", folder / "profiles")
        shutil.copy(self.folder / "starter/Snakefile", folder)
        for source in files:
            shutil.copytree(source, folder, dirs_exist_ok=True)
        return folder

    def build(self, project: Path, *arguments: str, cold: bool = False) -> Cost:
        """From no results to the PDF."""
        clear(project)
        if cold:
            shutil.rmtree(self.cache, ignore_errors=True)
        source = str(self.folder / "src")
        return snakemake(project, *arguments, PYTHONPATH=source, PARETOPRESS_CACHE=str(self.cache))


def version(commit: str | None, scratch: Path) -> Version:
    """None is the code as it stands. Either gets the bytecode that an installation has."""
    folder = scratch / commit if commit else ROOT
    if commit:
        command = ["git", "archive", commit]
        archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True)
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
    compileall.compile_dir(folder / "src", quiet=1)
    return Version(folder, scratch / f"cache-{commit or 'now'}")


def print_turns(title: str, builds: Mapping[str, Callable[[], Cost]], rounds: int) -> None:
    """The medians of each build, and their ratios to the first one's."""
    costs: dict[str, list[Cost]] = {name: [] for name in builds}
    for _ in range(rounds):
        for name, build in builds.items():
            costs[name].append(build())
    first, *_ = medians = [_medians(found) for found in costs.values()]
    rows = [
        [name, f"{wall:.1f}", f"{wall / first[0]:.2f}", f"{busy:.1f}"]
        for name, (wall, busy) in zip(costs, medians, strict=True)
    ]
    print_table([title, "Seconds", "Ratio", "Processor seconds"], rows)


def _medians(costs: Sequence[Cost]) -> tuple[float, float]:
    return statistics.median(c.seconds for c in costs), statistics.median(c.busy for c in costs)
