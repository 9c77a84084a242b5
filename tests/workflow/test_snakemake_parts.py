"""Each part of Snakemake that we use beyond its language, held against the installed release."""

import json
import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest
from projects import ROOT

from paretopress.pipeline import progress

PROBE = """
import atexit, json, logging, sys
from paretopress.pipeline.invocation import Invocation
from paretopress.pipeline.progress import LOGGER, event_of

call, facts, events = Invocation(workflow), {}, {}

def hear(record):
    fields = {key: getattr(record, key) for key in ("done", "total", "log") if hasattr(record, key)}
    events[event_of(record)] = fields
    return True

def look(wildcards):
    call.lift_rate_limit()
    facts.update({name: getattr(call, name) for name in dir(call) if name[0] != "_"})
    del facts["lift_rate_limit"]
    return []

for handler in logging.getLogger(LOGGER).handlers:
    if getattr(handler, "stream", None) in (sys.stderr, sys.stdout):
        handler.addFilter(hear)

def tell():
    name = "facts.json" if call.is_main else "job.json"
    Path(name).write_text(json.dumps(facts | {"events": events}))

atexit.register(tell)

onstart:
    facts["has_limiter"] = workflow.scheduler.job_rate_limiter is not None

rule run:
    input: look
    output: touch("made")
    run: pass

rule failing:
    input: "made"
    log: "failing.log"
    run: raise ValueError
"""
CALLS = {
    "profile": ["--profile", str(ROOT / "profiles/default"), "--forcerun", "run", "--", "failing"],
    "bare": ["--verbose", "--forceall"],
    "dry": ["--dry-run"],
    "summary": ["--summary"],
}


@pytest.fixture(scope="module")
def facts(tmp_path_factory):
    found = {}
    for name, arguments in CALLS.items():
        folder = tmp_path_factory.mktemp(name)
        (folder / "Snakefile").write_text(PROBE)
        command = [sys.executable, "-m", "snakemake", "--cores", "3", *arguments]
        output = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        assert (folder / "facts.json").exists(), output.stderr
        found[name] = json.loads((folder / "facts.json").read_text())
        if name == "bare":
            found["job"] = json.loads((folder / "job.json").read_text())
    return found


@pytest.mark.parametrize(
    ("part", "fact", "expected"),
    [
        ("is_main_process", "is_main", {"bare": True, "job": False}),
        ("local_exec", "is_local", {"profile": True}),
        ("cores", "cores", {"profile": 3}),
        ("output_settings.dryrun", "is_live", {"profile": True, "dry": False}),
        ("output_settings.verbose", "is_verbose", {"profile": False, "bare": True}),
        ("execution_settings", "writes", {"profile": True, "summary": False}),
        ("execution_settings.use_threads", "does_jobs_in_threads", {"profile": 1, "bare": 0}),
        ("dag_settings.targets", "targets", {"profile": ["failing"], "bare": []}),
        ("dag_settings.forcerun", "forces_runs", {"profile": True, "dry": False}),
        ("dag_settings.forceall", "forces_runs", {"bare": True, "dry": False}),
        ("scheduling_settings.max_jobs_per_timespan", "has_limiter", {"profile": 0, "bare": 1}),
    ],
)
def test_the_workflow_object(facts, part, fact, expected):
    assert {call: facts[call][fact] for call in expected} == expected, f"workflow.{part}"


@pytest.mark.parametrize("event", [*progress.CHATTER, "run_info", "job_error", "error"])
def test_the_terminals_handler_hears_the_event(facts, event):
    assert event in facts["profile"]["events"]


def test_the_fields_of_events(facts):
    events = facts["profile"]["events"]
    assert events["progress"] == {"done": 1, "total": 2}
    assert events["job_error"] == {"log": ["failing.log"]}


@pytest.fixture(scope="module")
def snakemakes_source():
    folder = Path(find_spec("snakemake").origin).parent
    return "".join(file.read_text("utf-8") for file in folder.rglob("*.py"))


@pytest.mark.parametrize("start", [*progress.NOISE, progress.NOTHING_TO_DO])
def test_a_message_starts_so(snakemakes_source, start):
    assert f'"{start}' in snakemakes_source


def test_one_module_touches_the_workflow_object():
    files = [*ROOT.glob("src/**/*.py"), *ROOT.glob("workflow/**/*.smk"), ROOT / "Snakefile"]
    users = {f.name for f in files if re.search(r"workflow\.[a-z_]{3}", f.read_text("utf-8"))}
    assert users == {"invocation.py"}
