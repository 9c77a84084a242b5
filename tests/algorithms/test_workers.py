"""Workers change no byte and leave no process; a long run shows the time that it has left."""

import multiprocessing
import os
import pty
import re
import signal
import subprocess
import sys
import termios
import threading
import time

import numba
import numpy as np
import psutil
import pytest

import paretopress as pp
from paretopress.errors import EvaluationError
from paretopress.search import progress


def solve(function, posing=None, **keywords):
    problem = pp.Problem(function, [0, 0], [1, 1], 2, **posing or {})
    result = pp.minimize(problem, "nsga2", **{"population": 8, "evaluations": 40} | keywords)
    return result.x.tobytes(), result.f.tobytes(), result.failed, [*result.notes.items()]


def line(x):
    return x[..., 0], 1 - x[..., 0] + x[..., 1]


def test_plain_vectorised_and_parallel_evaluation_give_the_same_bytes(tmp_path):
    def fragile(x):
        if (x[..., 1] > 0.7).any():
            raise ValueError("too hot")
        return line(x)

    expected = solve(fragile, {"on_error": "fail"})
    assert "too hot" in expected[-1][0][0]
    for vectorized, workers in [(True, 1), (False, 3), (True, 3)]:
        posing = {"on_error": "fail", "vectorized": vectorized}
        for journal in [tmp_path / f"{vectorized}{workers}"] * 2:  # the second call is a replay
            assert solve(fragile, posing, workers=workers, journal=journal) == expected


def test_noise_is_the_same_for_any_number_of_workers_and_after_a_replay(tmp_path):
    def noisy(x):
        return np.add(line(x), np.random.normal(size=2))  # noqa: NPY002

    expected = solve(noisy, workers=2)
    solve(noisy, workers=3, evaluations=24, journal=tmp_path / "journal")
    assert solve(noisy, workers=4, journal=tmp_path / "journal") == expected
    x, f = (np.frombuffer(part).reshape(-1, 2) for part in expected[:2])
    assert len(set((f[:, 0] - x[:, 0]).round(9))) == len(x) > 1


def test_four_workers_are_busy_at_once():
    together = multiprocessing.get_context("fork").Barrier(4)
    assert solve(lambda x: (together.wait(30), line(x))[1], workers=4) == solve(line)


def test_an_error_in_a_worker_is_told_as_without_workers():
    class Local(Exception):
        """It cannot be pickled."""

    def wrong(x):
        if x[1] > 0.5:
            raise Local("too hot")
        return line(x)

    messages = []
    for workers in (1, 3):
        with pytest.raises(
            EvaluationError, match=r"workers.py, line \d+: Local: too hot.*x = "
        ) as e:
            solve(wrong, workers=workers)
        messages.append(str(e.value))
    assert messages[0] == messages[1]


def test_a_crash_ends_the_run_or_fails_one_evaluation():
    def crashing(x):
        return os._exit(3) if x[1] > 0.8 else line(x)

    with pytest.raises(EvaluationError, match=r"worker's process ended \(exit status 3\).*x = "):
        solve(crashing, workers=2)
    survived = solve(crashing, {"on_error": "fail"}, workers=2)
    assert survived[:3] == solve(lambda x: [np.nan] * 2 if x[1] > 0.8 else line(x))[:3]


def starting_a_program(x):
    subprocess.run(["sleep", "600"], start_new_session=True)


@numba.njit
def spinning(x):
    while x[0] < 2:
        x[1] = np.sin(x[1])
    return x[0], x[1]


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def soon(condition):
    deadline = time.monotonic() + 20
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


@pytest.mark.parametrize(
    ("function", "processes", "send", "how"),
    [
        (starting_a_program, 4, os.killpg, signal.SIGINT),
        (starting_a_program, 4, os.kill, signal.SIGINT),
        (starting_a_program, 4, os.kill, signal.SIGKILL),
        (spinning, 2, os.kill, signal.SIGKILL),
    ],
)
def test_no_process_outlives_its_run(function, processes, send, how):
    def doomed():
        os.setsid()
        solve(function, workers=2)

    solve(line)
    if function is spinning:
        spinning(np.full(2, 2.0))
    parent = multiprocessing.get_context("fork").Process(target=doomed)
    parent.start()
    below = psutil.Process(parent.pid).children
    assert soon(lambda: len(below(recursive=True)) == processes)
    started = below(recursive=True)
    time.sleep(0.2)
    send(parent.pid, how)
    try:
        assert soon(lambda: not parent.is_alive() and all(map(is_gone, started)))
    finally:
        for process in (parent, *(p for p in started if not is_gone(p))):
            process.kill()


def on_a_terminal(act):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 120))
    with os.fdopen(theirs, "w") as terminal, pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "stderr", terminal)
        act()
        print("end", file=terminal, flush=True)
        shown = b""
        while b"end" not in shown:
            shown += os.read(ours, 1 << 16)
    os.close(ours)
    return shown.decode().rpartition("end")[0]


def test_the_bar_is_for_long_runs_on_terminals_and_discounts_a_replay(monkeypatch, capfd, tmp_path):
    def slow(x):
        time.sleep(float(os.environ.get("SECONDS_A_CALL", 0)))
        return line(x)

    journal = tmp_path / "journal"
    assert on_a_terminal(lambda: solve(slow, evaluations=800, journal=journal)) == ""
    monkeypatch.setattr(progress, "_PATIENCE", 0.1)
    monkeypatch.setenv("SECONDS_A_CALL", "0.05")
    solve(slow, evaluations=8)
    assert capfd.readouterr().err == ""
    shown = on_a_terminal(lambda: solve(slow, evaluations=824, journal=journal))
    assert re.search(r"8[01]\d/824 \[00:0\d<00:0\d", shown)
    last = shown.strip().rpartition("\r")[2]
    assert "824/824" in last
    assert float(re.search(r"([\d.]+) ?s?/? ?evaluations", last)[1]) <= 20  # a second


def test_runs_that_share_a_follower_each_reach_their_own_listener(monkeypatch):
    monkeypatch.setattr(progress, "_PATIENCE", 0)
    monkeypatch.setattr(progress, "_EVERY", 0.001)
    before, threads, heard = set(threading.enumerate()), set(), {16: [], 24: []}

    def run_until_heard(total):
        def waiting(x):
            deadline = time.monotonic() + 30
            while not heard[total]:
                assert time.monotonic() < deadline
                time.sleep(0.001)
            threads.update(threading.enumerate())
            return line(x)

        with progress.reporting_to(heard[total].append):
            solve(waiting, evaluations=total)
        return len(heard[total])

    with progress.one_follower():
        counts = [run_until_heard(total) for total in heard]
    (follower,) = threads - before
    assert not follower.is_alive()
    assert [len(standings) for standings in heard.values()] == counts
    assert all(now.total == total for total, standings in heard.items() for now in standings)
