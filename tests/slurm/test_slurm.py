"""The Slurm profile, against a real one-node Slurm."""

import os
import shutil
import subprocess
import sys

import pytest
from projects import ROOT, Project

STUDY = """
    seeds: 2
    evaluations: 300
    figures: [ranks]
    problems: [{name: own, function: own.py:f, lower: [0, 0], upper: [1, 1], n_obj: 2}]
    algorithms: [paes]
"""
OWN = "def f(x):\n    return x[0], 1 - x[0] + x[1]\n"


def can_start_slurm():
    if os.geteuid() != 0 or not all(map(shutil.which, ["slurmctld", "slurmd", "munged", "ip"])):
        return False
    return (
        subprocess.run(["unshare", "--net", "--pid", "--fork", "--mount-proc", "true"]).returncode
        == 0
    )


@pytest.mark.skipif(not can_start_slurm(), reason="needs root, namespaces, and Slurm installed")
def test_slurm_gives_the_bytes_of_a_local_run(tmp_path):
    local, cluster = (Project(tmp_path / name, STUDY, own_py=OWN) for name in ("local", "cluster"))
    local.snakemake()
    hurry = [
        "--slurm-init-seconds-before-status-checks",
        "1",
        "--seconds-between-status-checks",
        "1",
    ]
    without_accounting = ["--slurm-no-account", "--slurm-status-command", "squeue"]
    snakemake = [sys.executable, "-m", "snakemake", "--workflow-profile", "profiles/slurm"]
    done = subprocess.run(
        [ROOT / "tests/slurm/one-node-slurm", *snakemake, *hurry, *without_accounting],
        cwd=cluster.folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=500,
    )
    assert done.returncode == 0, done.stdout
    assert done.stdout.count("has been submitted with SLURM jobid") >= 8
    kinds = ("npz", "csv", "tex", "pdf", "html")
    assert cluster.contents(*kinds) == local.contents(*kinds)
