"""A killed run pays only for what was under way, and a journal serves no other problem."""

import multiprocessing
import os
import random
import signal
import subprocess
import sys

import numba
import numpy as np
import pytest

import paretopress as pp
from paretopress.errors import EvaluationError, FailedEvaluation, InputError

BUDGET = 120
pytestmark = pytest.mark.filterwarnings("error:.*The journal is used")


def bowls(x):
    return x @ x, (x - 1) @ (x - 1)


def slopes(x):
    return [2 * x, 2 * (x - 1)]


def fragile(x):
    if x[0] > 1.5:
        raise FailedEvaluation("no mesh")
    return bowls(x)


def noisy(x):
    return x @ x + np.random.normal(), (x - 1) @ (x - 1) + random.gauss(0, 1)  # noqa: NPY002


def typed(design):
    return design["width"] * design["tubes"], len(design["metal"]) / design["tubes"]


def on_a_line(x):
    return *bowls(x), x[0] - x[1]


def walk(problem, rng):
    while True:
        problem.evaluate(rng.uniform(problem.lower, problem.upper, (7, problem.n_var)))


BOX = {"lower": [-1, -1], "upper": [2, 2], "n_obj": 2}
VARIABLES = {"width": pp.Real(0, 1), "tubes": pp.Integer(1, 9), "metal": pp.Choice(["tin", "lead"])}
GENERATIONS = {"algorithm": "nsga2", "population": 12}
CASES = {
    "generational": (fragile, BOX, GENERATIONS),
    "steady": (fragile, BOX, {"algorithm": "paes"}),
    "noisy": (noisy, BOX, GENERATIONS),
    "typed": (typed, {"variables": VARIABLES, "n_obj": 2}, GENERATIONS),
    "equality": (on_a_line, BOX | {"n_eq": 1}, GENERATIONS),
    "differences": (bowls, BOX, {"algorithm": "weighted_sum"}),
    "jacobian": (bowls, BOX | {"jacobian": slopes}, {"algorithm": "weighted_sum"}),
    "own": (fragile, BOX, {"algorithm": walk}),
}


def outcome(result):
    return result.x.tobytes(), result.f.tobytes(), result.evaluations, result.notes


def logged(function, log):
    """Each call leaves a byte. The environment says at which one the process is to be hit."""

    def call(x):
        with log.open("ab") as file:
            file.write(b".")
        hit, _, number = os.environ.get("HIT", "0 0").partition(" ")
        if log.stat().st_size == int(hit):
            if not int(number):
                raise OSError("the disk is gone")
            os.kill(os.getpid(), int(number))
        return function(x)

    return call


def solve(case, log, **keywords):
    function, posing, running = CASES[case]
    posing = {key: logged(v, log) if callable(v) else v for key, v in posing.items()}
    np.random.seed(0), random.seed(0)  # noqa: NPY002
    keywords = {"evaluations": BUDGET} | running | keywords
    return outcome(pp.minimize(pp.Problem(logged(function, log), **posing), **keywords))


def solve_until(hit, *arguments, **keywords):
    def doomed():
        os.environ["HIT"] = hit
        try:
            solve(*arguments, **keywords)
        except (KeyboardInterrupt, EvaluationError):
            os._exit(1)

    process = multiprocessing.get_context("fork").Process(target=doomed)
    process.start()
    process.join()
    assert process.exitcode


@pytest.mark.parametrize("case", CASES)
def test_a_killed_run_repeats_only_the_evaluation_under_way(case, tmp_path):
    calm, log, journal = tmp_path / "calm", tmp_path / "log", tmp_path / "journal"
    expected, paid = solve(case, calm), calm.stat().st_size
    moments = sorted(random.Random(case).sample(range(1, paid), 3))
    for moment, how in zip(moments, (signal.SIGKILL, signal.SIGINT, 0), strict=True):
        solve_until(f"{moment} {how:d}", case, log, journal=journal)
    for _ in range(2):
        assert solve(case, log, journal=journal) == expected
        assert log.stat().st_size == paid + 3


def test_a_larger_budget_pays_only_for_the_rest(tmp_path):
    log, journal = tmp_path / "log", tmp_path / "journal"
    solve("own", log, journal=journal)
    expected = solve("own", tmp_path / "calm", evaluations=200)
    assert solve("own", log, journal=journal, evaluations=200) == expected
    assert log.stat().st_size == 200


def run(function, journal, **changes):
    problem = pp.Problem(function, **BOX | changes)
    return outcome(pp.minimize(problem, walk, evaluations=30, journal=journal))


def test_a_jitted_function_is_journalled_and_a_torn_record_is_dropped(tmp_path):
    jitted, journal = numba.njit(lambda x: (x[0], 1 - x[0] + x[1])), tmp_path / "journal"
    problem = pp.Problem(jitted, **BOX)
    expected = outcome(pp.minimize(problem, "paes", evaluations=50))
    assert outcome(pp.minimize(problem, "paes", evaluations=50, journal=journal)) == expected
    whole = journal.read_bytes()
    assert whole.count(b'"values"') == 50
    for cut in (5, 40, len(whole) // 2, len(whole) - 2, len(whole) - 1):
        journal.write_bytes(whole[:cut])
        assert outcome(pp.minimize(problem, "paes", evaluations=50, journal=journal)) == expected
        assert journal.read_bytes() == whole


def test_a_count_of_calls_and_an_own_generator_make_no_other_problem(tmp_path):
    def posed(calls, last):
        rng = np.random.default_rng(5)

        def function(x):
            calls.append(1)
            if len(calls) == int(os.environ.get(last, 0)):
                raise KeyboardInterrupt
            return bowls(x) + rng.normal(size=2)

        return function

    expected, calls = run(posed([], "LAST"), None), []
    with pytest.MonkeyPatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setenv("LAST", "12")
        run(posed([], "LAST"), tmp_path / "journal")
    function = posed(calls, "LAST")
    assert run(function, tmp_path / "journal") == expected
    assert run(function, tmp_path / "journal") == expected
    assert len(calls) == 30 - 11


def scaled(factor):
    return lambda x: np.multiply(bowls(x), factor)


def test_the_journal_of_another_problem_is_refused_and_left_alone(tmp_path):
    journal, table = tmp_path / "journal", tmp_path / "table.txt"

    class Model:
        weights = np.ones(2)

        def __call__(self, x):
            return self.weights * bowls(x)

    def reading(x):
        return np.multiply(bowls(x), float(table.read_text()))

    def reweighted():
        Model.weights = np.array([1, 2])
        return Model()

    table.write_text("1")
    for first, second, changes in [
        (bowls, lambda: bowls, {"upper": [2, 3]}),
        (bowls, lambda: bowls, {"maximize": [True, False]}),
        (bowls, lambda: lambda x: (x @ x, x[0]), {}),
        (scaled(1), lambda: scaled(2), {}),
        (Model(), reweighted, {}),
        (reading, lambda: table.write_text("2") and reading, {}),
    ]:
        journal.unlink(missing_ok=True)
        run(first, journal)
        journal.write_bytes(before := journal.read_bytes() + b'{"x": [0.')
        with pytest.raises(InputError, match="journal of another problem"):
            run(second(), journal, **changes)
        assert journal.read_bytes() == before


def test_on_error_can_be_turned_on_and_off_over_one_journal(tmp_path):
    def strict(x):
        return bowls(x) if x[0] < 1.5 else 1 / 0

    for _ in range(2):
        with pytest.raises(EvaluationError, match="ZeroDivisionError"):
            run(strict, tmp_path / "journal")
        assert run(strict, tmp_path / "journal", on_error="fail") == run(
            strict, None, on_error="fail"
        )


def test_a_mended_jacobian_gets_no_old_derivatives(tmp_path):
    def solve_with(jacobian):
        problem = pp.Problem(bowls, **BOX, jacobian=jacobian)
        pp.minimize(problem, "weighted_sum", evaluations=40, journal=tmp_path / "journal")

    solve_with(lambda x: [x, x - 1])
    with pytest.raises(InputError, match="it gave the jacobian"):
        solve_with(slopes)


def test_other_code_with_the_same_values_is_used_with_a_warning(tmp_path):
    expected = run(bowls, tmp_path / "journal")
    with pytest.warns(UserWarning, match="3 evaluations of it came out the same"):
        assert run(lambda x: list(bowls(x)), tmp_path / "journal") == expected


@pytest.mark.parametrize("content", [b"x,f\n1,2", b'{"x": 1}\n', b"\n", b"\x00" * 99])
def test_a_file_that_is_no_journal_is_not_harmed(content, tmp_path):
    (file := tmp_path / "data").write_bytes(content)
    with pytest.raises(InputError, match="not a journal"):
        run(bowls, file)
    assert file.read_bytes() == content
    with pytest.raises(InputError, match="not a file"):
        run(bowls, tmp_path)


def test_damage_before_the_end_is_named_by_its_line(tmp_path):
    run(bowls, journal := tmp_path / "journal")
    journal.write_bytes(journal.read_bytes().replace(b'"values": [', b'"values": [1', 1))
    with pytest.raises(InputError, match="line 3: the journal is damaged"):
        run(bowls, journal)


def test_an_unchanged_script_has_one_fingerprint_in_every_process(tmp_path):
    (tmp_path / "script.py").write_text("""
import dataclasses, logging, numpy as np, paretopress as pp
from paretopress.evaluation.identity import Reach
LOG, TAGS, RNG = logging.getLogger("pump"), {"a", "b", "c", "d"}, np.random.default_rng()
@dataclasses.dataclass
class Pump:
    curve: object
    def head(self, x):
        return self.curve @ x + ("a" in {"a", "b", "c"}) + len(TAGS) + RNG.normal()
PUMP = Pump(np.arange(2.0))
print(*Reach(pp.Problem(lambda x: LOG.info("x") or PUMP.head(x), [0, 0], [1, 1], 1)).fingerprint)
""")
    command = [sys.executable, tmp_path / "script.py"]
    first, second = (
        subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "12"
    )
    assert first == second
    assert len(first.split()) == 2
