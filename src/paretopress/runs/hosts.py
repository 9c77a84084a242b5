"""Runs of users' code, each in a process of its own, so that no state passes between them.

A host loads the user's files once, and forks for each run. If loading has left something that a
fork would share or break, the host does a single run itself, and the next run gets a new host.
"""

import atexit
import sys
from collections.abc import Collection
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import psutil

from paretopress.errors import UserError
from paretopress.evaluation.noise import GENERATORS, OwnGenerators
from paretopress.evaluation.result import Result
from paretopress.plan.settings import RunSettings
from paretopress.runs.context import Errand
from paretopress.runs.evaluating import Evaluation
from paretopress.runs.machine import imported_names, loaded_libraries
from paretopress.runs.revisions import parts_imported_by
from paretopress.runs.solver import seed_globals, solver
from paretopress.runs.standings import posting
from paretopress.runs.warm_up import compile_kernels
from paretopress.support import garbage, memo
from paretopress.support.processes import (
    Child,
    attempt,
    end_programs_on_signals,
    in_child,
    new_objects,
)
from paretopress.usercode import loading
from paretopress.usercode.jitted import Jitted, has_thread_pool, seed_compiled
from paretopress.usercode.watch import Seen, Watch

_MOST_HOSTS = 4
_HAVE_OWN_GENERATORS = {"torch", "tensorflow", "jax"}


@dataclass(frozen=True)
class Done:
    result: Result | None  # None if the files were only loaded
    seconds: float | None  # unknown if a journal has answered
    seen: Seen
    notices: Collection[str] = ()
    libraries: Collection[str] = ()  # that the user's code imports, and the run has loaded
    journaled: int = 0  # the evaluations that its journal holds


_hosts: dict[object, Child] = {}  # the one used last comes last


def run_apart(settings: RunSettings, errand: Errand | None, spared: Collection[str]) -> Done:
    """One run; or, with no errand, only what loading its files shows."""
    sources = settings.problem, settings.algorithm
    key = Path.cwd(), *((type(source), source.file) for source in sources)
    if key not in _hosts:
        while len(_hosts) >= _MOST_HOSTS:
            _hosts.pop(next(iter(_hosts))).close()
        if errand is not None:
            _warm_up(settings)  # here too, for later hosts to inherit
        _hosts[key] = Child(lambda connection: _Host(spared).serve(connection))
    host = _hosts.pop(key)
    try:
        done, goes_on = host.ask((settings, errand))
    except UserError:
        host.close()
        raise
    if goes_on:
        _hosts[key] = host
    else:
        host.close()
    return done


@atexit.register
def close_hosts() -> None:
    while _hosts:
        _hosts.popitem()[1].close()


def _warm_up(settings: RunSettings) -> None:
    seed_compiled(0)
    compile_kernels("evaluation")
    for name in settings.kernels:
        compile_kernels(name)


class _Host:
    def __init__(self, spared: Collection[str]) -> None:
        _hosts.clear()  # they are the parent's
        garbage.collect_as_usual()
        self._watch = Watch(spared)
        self._process = psutil.Process()
        self._held = self._resources()
        self._jitted: Jitted | None = None
        self._generators: list[Any] = []
        self._noise = OwnGenerators()  # those of the problem
        self._imported: dict[tuple[Path, ...], set[str]] = {}
        self._named: dict[tuple[Path, ...], set[str]] = {}

    def serve(self, connection: Connection) -> None:
        with loading.session():
            while request := connection.recv():
                connection.send(attempt(self._answer, *request))

    def _answer(self, settings: RunSettings, errand: Errand | None) -> tuple[Done, bool]:
        jitted = self._load(settings)
        if errand is None:
            self._note_command(settings)
            return Done(None, 0, self._seen()), False
        with self._watch.paused():
            _warm_up(settings)
        if not self._can_fork():
            return self._run(settings, errand, jitted)[0], False
        done, compiled, digests = in_child(self._run_forked, settings, errand, jitted)
        memo.known |= digests
        jitted.catch_up(compiled)
        with self._watch.paused():  # later runs inherit the operators that this one had to load
            for part in (part for part in done.seen.parts if part.startswith("operators.")):
                compile_kernels(part)
        return done, True

    def _load(self, settings: RunSettings) -> Jitted:
        if self._jitted is None:
            seed_globals(None)
        modules = len(sys.modules)
        settings.problem.preload()
        if self._jitted is None:
            self._noise.add(new_objects(*GENERATORS))
        settings.algorithm.preload()
        if self._jitted is None:
            self._generators = new_objects(*GENERATORS)
            self._seen()  # finds what the files import of the package, for all runs
        if self._jitted is None or len(sys.modules) > modules:  # pymoo's algorithms share a host
            self._jitted = Jitted()
        return self._jitted

    def _can_fork(self) -> bool:
        """Forks would share an open file or a pipe, lose threads, and repeat random numbers."""
        has_state = self._generators or _HAVE_OWN_GENERATORS & sys.modules.keys()
        return not (has_state or has_thread_pool() or self._resources() != self._held)

    def _resources(self) -> tuple[int, int]:
        with self._watch.paused():
            return self._process.num_threads(), self._process.num_fds()

    def _run_forked(self, *arguments: Any) -> tuple[Done, bytes, Any]:
        self._watch.forget_programs()
        return self._run(*arguments)

    def _run(
        self, settings: RunSettings, errand: Errand, jitted: Jitted
    ) -> tuple[Done, bytes, Any]:
        before, file = jitted.signatures(), settings.problem.file
        evaluation = Evaluation(settings, errand, self._watch, self._generators)
        end_programs_on_signals()
        with (
            posting(errand.title, self._watch.paused),
            loading.inside(settings.algorithm.file if file is None else file),
        ):
            seed_globals(None)  # a problem that is drawn at random is the same for all seeds
            solve = solver(settings, evaluation.source)
            seed_compiled(seed_globals(errand.seed))
            self._noise.seed(errand.seed)
            with evaluation.stopwatch.running():
                result = solve(errand.seed)
        timed = None if evaluation.has_replayed else evaluation.stopwatch.seconds
        seen = self._seen()
        libraries = loaded_libraries(self._named[tuple(seen.code)])
        return (
            Done(result, timed, seen, evaluation.notices, libraries, evaluation.journaled),
            jitted.news(before),
            memo.known,
        )

    def _note_command(self, settings: RunSettings) -> None:
        with self._watch.paused():
            self._watch.note_call(list(settings.problem.words()), Path.cwd())

    def _seen(self) -> Seen:
        seen = self._watch.seen()
        if (code := tuple(seen.code)) not in self._imported:
            with self._watch.paused():
                self._imported[code] = parts_imported_by(code)
                self._named[code] = imported_names(code)
        seen.parts.update(self._imported[code])
        return seen
