"""A slow program under the real workflow: its progress, its workers, Ctrl-C and `--forcerun`."""

import os
import re
import signal
import time

import psutil
import pytest
from projects import Project

PROGRAM = """#!/bin/sh
echo $PPID >> calls.log
if [ "$(wc -l < calls.log)" -gt "${HANG_AFTER:-999}" ]; then echo $$ >> hung.log; sleep 600; fi
sleep 0.01
echo "$1" "$2"
"""
STUDY = """
    seeds: 1
    evaluations: 40
    problems: [{name: p, command: [./sim.sh], lower: [0, 0], upper: [1, 1], n_obj: 2, workers: 8}]
    algorithms: [{name: nsga2, options: {population: 8}}]
"""
TARGET = "results/s/indicators.csv"


def interrupt(project, hang_after, programs, awaited=""):
    """Press Ctrl-C once so many programs hang, and the log has the awaited words."""
    for name in ("calls.log", "hung.log"):
        project.write(name, "")
    project.environment["HANG_AFTER"] = str(hang_after)
    with project.start(TARGET) as process:
        try:
            output = next(line for line in process.stdout if awaited in line)
            while len(project.read("hung.log").split()) < programs and process.poll() is None:
                time.sleep(0.05)
            hung = [psutil.Process(int(pid)) for pid in project.read("hung.log").split()]
        finally:
            os.killpg(process.pid, signal.SIGINT)
        output += process.communicate(timeout=60)[0]
    del project.environment["HANG_AFTER"]
    alive = psutil.wait_procs(hung, timeout=2)[1]
    assert all(program.status() == psutil.STATUS_ZOMBIE for program in alive)
    return output


@pytest.mark.stress
def test_the_same_command_goes_on_after_ctrl_c_unless_it_is_forced(tmp_path):
    project = Project(tmp_path, STUDY).write_all({"sim.sh": PROGRAM})
    output = interrupt(project, 16, programs=2, awaited=" left")
    assert re.match(r"nsga2/standard on p, seed 1: 16 of 40 evaluations, \d+ s left", output)
    assert "slow evaluations are kept" in output
    assert len(set(project.read("calls.log").split())) == 2  # workers, as --cores allows
    project.write("calls.log", "")
    assert "from a journal of 16 evaluations" in project.snakemake(TARGET)
    assert len(project.read("calls.log").split()) == 24 + 3  # the environment has changed
    (file,) = project.run_files()
    resumed = file.read_bytes()
    file.unlink()

    project.edit(", workers: 8", "")
    interrupt(project, 5, programs=1)
    project.write("calls.log", "")
    project.snakemake(TARGET, "--forcerun", "run")
    assert len(project.read("calls.log").split()) == 40
    assert file.read_bytes() == resumed
