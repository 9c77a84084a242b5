"""How Snakemake was called. No other module touches its `workflow` object.

The settings are the records of Snakemake's API. `is_main_process` and `local_exec` are not
documented. `tests/workflow/test_snakemake_parts.py` names and guards each.
"""

import contextlib
from collections.abc import Collection
from typing import Any

_NO_LIMIT = 10_000  # jobs a second, as the default profile has it


class Invocation:
    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        self.is_main: bool = workflow.is_main_process
        """Not the Snakemake that is started for a single job, as on a cluster."""
        self.is_live: bool = self.is_main and not workflow.output_settings.dryrun
        self.is_verbose: bool = workflow.output_settings.verbose

    @property
    def cores(self) -> int:
        with contextlib.suppress(Exception):  # Snakemake raises if it was given none
            return int(self._workflow.cores)
        return 1

    # The rest is known only once the DAG is being built.

    @property
    def writes(self) -> bool:
        """Not for `--summary`, `--dag` and the like."""
        return self.is_live and self._workflow.execution_settings is not None

    @property
    def is_local(self) -> bool:
        return bool(self._workflow.local_exec)

    @property
    def does_jobs_in_threads(self) -> bool:
        """Whether every job will see this process's `Pipeline`, as under the default profile."""
        settings = self._workflow.execution_settings
        return self.is_main and self.is_local and bool(settings and settings.use_threads)

    @property
    def targets(self) -> Collection[str]:
        return [str(target) for target in self._workflow.dag_settings.targets]

    @property
    def forces_runs(self) -> bool:
        asked = self._workflow.dag_settings
        return bool(self.is_main and asked and (asked.forceall or "run" in asked.forcerun))

    def lift_rate_limit(self) -> None:
        """Take the default profile's huge limit on jobs a second as none, which no flag can say.

        Under any limit, each round of Snakemake's scheduler books another a second later. The
        rounds then grow with the jobs done, until they fill a core.
        """
        settings = self._workflow.scheduling_settings
        limit = settings and settings.max_jobs_per_timespan
        if limit and limit.max_jobs >= _NO_LIMIT:
            settings.max_jobs_per_timespan = None
