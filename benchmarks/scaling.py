"""What ten times the variables, the population, the budget, the objectives or the seeds cost."""

import tempfile
import tracemalloc
from collections.abc import Callable
from contextlib import chdir
from functools import partial
from pathlib import Path

import paretopress as pp
from benchmarks.timing import medians, print_table
from paretopress.analysis.measure import measure
from paretopress.analysis.summarize import write_statistics
from paretopress.pipeline.direct import complete_runs
from paretopress.plan.records import Study

BASE = {"n_var": 30, "population": 100, "evaluations": 20_000}
STUDY = """
seeds: {seeds}
problems: [zdt1, dtlz2]
algorithms: [mocde/pe, nsga2]
indicators: [igd_plus, hypervolume, coverage, epsilon_additive, epsilon_multiplicative]
"""


def main() -> None:
    rows = [
        [
            contender,
            *(
                _growth(_run(contender, **BASE), _run(contender, **BASE | {key: 10 * size}))
                for key, size in BASE.items()
            ),
            _growth(*(_with_objectives(contender, n_obj) for n_obj in (3, 30))),
        ]
        for contender in (
            "mocde/pe",
            "mocde/plus",
            "nsga2/standard",
            "moead/standard",
            "paes/standard",
            *(f"{name}/standard" for name in ("nsga3", "sms_emoa", "rvea", "spea2")),
        )
    ]
    print_table(
        ["Time, memory at 10 times the", "variables", "population", "budget", "objectives"], rows
    )
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        analyses = [partial(_analyse, _stored_study(seeds)) for seeds in (30, 300)]
        print(
            f"Indicators and tests at 300 seeds against 30 (time, memory): {_growth(*analyses, 3)}"
        )


def _run(contender: str, n_var: int, **options: int) -> Callable[[], object]:
    algorithm, variant = contender.split("/")
    return partial(
        pp.minimize, pp.problem("zdt1", n_var=n_var), algorithm, variant=variant, **options
    )


def _with_objectives(contender: str, n_obj: int) -> Callable[[], object]:
    return partial(pp.minimize, pp.problem("dtlz2", n_var=40, n_obj=n_obj), contender)


def _stored_study(seeds: int) -> Study:
    Path("config").mkdir(exist_ok=True)
    Path("config/config.yaml").write_text("{studies: [scaling.yaml], seeds_per_job: 1000}")
    Path("scaling.yaml").write_text(STUDY.format(seeds=seeds))
    return complete_runs()[0].studies["scaling"]


def _analyse(study: Study) -> None:
    measure(study.comparisons["main"])
    write_statistics(study)


def _growth(small: Callable[[], object], large: Callable[[], object], rounds: int = 7) -> str:
    small(), large()
    seconds = medians({"small": small, "large": large}, rounds)
    return f"{seconds['large'] / seconds['small']:.1f}, {_peak(large) / _peak(small):.1f}"


def _peak(task: Callable[[], object]) -> int:
    tracemalloc.start()
    task()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak
