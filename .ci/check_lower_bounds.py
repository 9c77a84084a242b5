"""Build the starter, and test the readers, on the oldest versions that pyproject.toml allows."""

import os
import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

import pypdf

ROOT = Path(__file__).resolve().parents[1]
UV = Path(sys.executable).with_name("uv")
PYTHON = "3.11"  # the oldest libraries have no wheels for a later one


def run(*command: object, **options: object) -> str:
    done = subprocess.run(
        list(map(str, command)),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        **options,
    )
    assert done.returncode == 0, done.stdout
    return done.stdout


def lowest_versions() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = [need for needs in project["optional-dependencies"].values() for need in needs]
    assert all(">=" in need for need in project["dependencies"] + extras)
    return [need.replace(">=", "==") for need in project["dependencies"] + extras]


def edit(file: Path, old: str, new: str) -> None:
    assert old in file.read_text("utf-8")
    file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")


if ".".join(map(str, sys.version_info[:2])) != PYTHON:
    print(f"The lower bounds are checked on Python {PYTHON} alone.")
    sys.exit()

with tempfile.TemporaryDirectory() as scratch:
    home, paper = Path(scratch), Path(scratch, "paper")
    run(UV, "venv", "--python", sys.executable, home / "env")
    run(UV, "build", "--wheel", "--out-dir", home, ROOT)
    install = UV, "pip", "install", "--compile-bytecode", "--python", home / "env/bin/python"
    run(*install, *lowest_versions(), *home.glob("*.whl"))
    path = f"{home / 'env/bin'}{os.pathsep}{os.environ['PATH']}"
    there = {"cwd": paper, "env": os.environ | {"PATH": path, "PARETOPRESS_CACHE": f"{home}/cache"}}
    run("paretopress", "new", paper, env=there["env"])
    rival = "  - {name: sms, pymoo: SMSEMOA, seeds: 2, evaluations: 300}\n"
    edit(paper / "config/studies/example.yaml", "  - nsga2\n", f"  - nsga2\n{rival}")

    for typesetter in ("latex", "typst"):
        log = run("snakemake", "--cores", "2", "--config", f"typesetter={typesetter}", **there)
        assert log.endswith("The paper is results/manuscript.pdf\n"), log
        assert "jobid" not in log, f"the log filter is not attached:\n{log}"
        pages = pypdf.PdfReader(paper / "results/manuscript.pdf").pages
        assert "Hill climber" in " ".join(page.extract_text() for page in pages)

    edit(paper / "problems.py", "100_000", "90_000")
    assert "because problems.py changed" in run("snakemake", "--dry-run", **there)
    run("snakemake", "--lint", **there)
    usage = run("snakemake", "--help", **there)
    for flag in re.findall(r"--slurm-[\w-]+", (ROOT / "docs/cluster.md").read_text("utf-8")):
        assert flag in usage, flag

    # pandas' parser differs between its versions.
    run(*install, "pytest", "hypothesis")
    run("pytest", "-p", "no:cacheprovider", "tests/readers", cwd=ROOT, env=there["env"])
print("The starter builds, and imports are read, on the lower bounds.")
