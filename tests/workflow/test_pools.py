"""Very many blocks share a few jobs, and nothing else changes."""

import os
import signal
import time
from contextlib import chdir

import pytest
from projects import BOX, Project

from paretopress.pipeline.pools import JOBS_PER_CORE, form_pools
from paretopress.pipeline.prepare import prepare
from paretopress.pipeline.status import take_inventory
from paretopress.runs.shelf import read_shelf

STUDY = f"""
    seeds: 40
    evaluations: 50
    figures: []
    problems: [zdt1, zdt2, {{name: own, function: own.py:f, {BOX}}}]
    algorithms:
      - paes
      - {{name: nsga2, evaluations_of: paes/standard, options: {{population: 10}}}}
    comparisons:
      main: {{problems: [zdt1, own]}}
      other: {{problems: [zdt1, zdt2], algorithms: [paes/standard]}}
"""
OWN = """
    import os

    def f(x):
        if os.path.exists("broken"):
            if os.environ.get("MENDS"):
                os.remove("broken")
            raise ValueError("out of order")
        return x[0], 1 - x[0]
"""
MAIN = "results/s/measures/main.json"
RUNS = 2 * 2 * 40


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path, STUDY, own_py=OWN)


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    """What `MAIN` needs, made block by block with no Snakemake."""
    runs = Project(tmp_path_factory.mktemp("plain"), STUDY, own_py=OWN).analyse().contents("npz")
    return {name: content for name, content in runs.items() if "zdt2" not in name}


def pools_of(project, cores, apart=()):
    with chdir(project.folder):
        prepared = prepare({})
        comparisons = prepared.project.studies["s"].comparisons.values()
        return form_pools(take_inventory(prepared, read_shelf()), comparisons, cores, apart)


def test_the_jobs_of_a_pool_do_each_block_once(project):
    pools = pools_of(project, cores=1)
    assert len(pools) == RUNS + 40
    for pool in set(pools.values()):
        shared = [block.file for output in pool.outputs for block in pool.share_of(output)]
        assert sorted(shared + pool.outputs) == sorted(block.file for block in pool.blocks)
    first = next(iter(pools))
    assert first not in pools_of(project, cores=1, apart={first})
    assert not pools_of(project, cores=8)


def test_few_jobs_store_the_same_files_and_only_those_that_the_target_needs(project, expected):
    assert project.jobs(MAIN)["run"] <= 2 * JOBS_PER_CORE
    assert project.contents("npz") == expected
    assert project.jobs(MAIN) == {}

    # A stored file that is newer than the measures makes them due, wherever it stands in the list.
    os.utime(sorted(project.run_files())[7])
    assert project.jobs(MAIN, "--dry-run") == {"measure": 1}


def test_a_block_that_fails_costs_no_stored_one_and_is_tried_again(project, expected):
    project.write("broken", "")
    assert "out of order" in project.snakemake(MAIN, succeeds=False)
    kept = project.run_files()
    assert len([file for file in kept if "standard/zdt1" in str(file)]) == 40
    project.environment["MENDS"] = "1"
    project.snakemake(MAIN, "--retries", "1")
    assert kept.items() <= project.run_files().items()
    assert project.contents("npz") == expected


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_kill_keeps_the_blocks_of_unfinished_jobs(project, expected, how):
    with project.start(MAIN) as process:
        while len(project.run_files()) < 20 and process.poll() is None:
            time.sleep(0.01)
        os.killpg(process.pid, how)
        process.communicate(timeout=60)
    kept = project.run_files()
    assert 0 < len(kept) < RUNS
    project.snakemake(MAIN)
    assert kept.items() <= project.run_files().items()
    assert project.contents("npz") == expected
