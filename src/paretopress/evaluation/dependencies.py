"""What a journal of the library rests on. It must tell by itself whose journal it is."""

import contextlib
import warnings
from pathlib import Path

import numpy as np

from paretopress.errors import InputError
from paretopress.evaluation.identity import Fingerprint, Reach, outline
from paretopress.evaluation.journal_file import KINDS, JournalFile, Record, kind_of
from paretopress.evaluation.watcher import Watcher
from paretopress.problems.base import Problem
from paretopress.support.digests import file_digest
from paretopress.support.legend import has_moved
from paretopress.support.memo import signature
from paretopress.support.wording import listing, plural
from paretopress.support.written_labels import written_labels

# New data nearly always move every value, but an edit of the code may touch only a region.
_CHECKS_OF_DATA, _CHECKS_OF_CODE = 1, 3


class Dependencies(Watcher):
    def __init__(self, problem: Problem) -> None:
        self.problem, self.reach, self._names = problem, Reach(problem), problem.objectives
        self._named: dict[str, object] = {}

    def close(self, file: JournalFile) -> None:
        # What the function has changed itself, such as a count of calls, is no new problem.
        with contextlib.suppress(InputError):
            self._vouch(Reach(self.problem).fingerprint)

    def journal_lines(self) -> list[Record]:
        lines: list[Record] = []
        # A file that the first call has changed is its output, such as a log.
        if inputs := [name for name, was in self._named.items() if signature(name) == was]:
            lines.append({"files": _digests(inputs)})
        self._named = {}
        if (names := self.problem.returns.names) != self._names:
            self._names = names
            lines.append({"names": names})
        return lines

    def open(self, file: JournalFile, problem: Problem) -> list[Record]:
        self._file, now, lines = file, self.reach.fingerprint, file.read()
        # Closing the journal under a second name would release its lock.
        self._named = {n: signature(n) for n in self.reach.files() if not file.path.samefile(n)}
        if lines:
            self._check_outline(lines[0])
        self._vouched = [Fingerprint(*line["function"]) for line in lines if "function" in line]
        files: dict[str, str] = next(
            (line["files"] for line in reversed(lines) if "files" in line), {}
        )
        found = _digests([*files])
        records = [line for line in lines if "x" in line]
        if changed := [name for name in files if found[name] != files[name]]:
            self._check_values(records, _CHECKS_OF_CODE, f"{listing(changed)} changed")
        elif all(now.code != earlier.code for earlier in self._vouched):
            self._check_values(records, _CHECKS_OF_CODE, "the function's code changed")
        elif has_other_order(lines, problem):
            self._check_values(records, _CHECKS_OF_DATA, "the order of the objectives changed")
        elif now not in self._vouched or not now.data:
            self._check_values(records, _CHECKS_OF_DATA, "the function's data may have changed")
        self._file.mend()
        if not lines:
            names = {"problem": self.problem.name, "names": self.problem.objectives}
            self._file.begin(names | outline(self.problem))
        if changed:
            self._file.append([{"files": found}])
        self._vouch(now)
        return records

    def _vouch(self, fingerprint: Fingerprint) -> None:
        if fingerprint not in self._vouched:
            self._file.append([{"function": fingerprint}])
            self._vouched.append(fingerprint)

    def _check_outline(self, header: Record) -> None:
        if other := [k for k, value in outline(self.problem).items() if header.get(k) != value]:
            raise self._refusal(f'"{header.get("problem")}", which has other {listing(other)}')

    def _check_values(self, records: list[Record], count: int, doubt: str) -> None:
        """The function may have changed, so some of its values are asked for again."""
        picked = []
        for kind in (kind for kind in KINDS if kind == "values" or getattr(self.problem, kind)):
            done = [record for record in records if kind in record]
            done = [record for record in done if np.isfinite(record[kind]).all()] or done
            spread = done[:: -max((len(done) - 1) // max(count - 1, 1), 1)]
            picked += spread[: count if kind == "values" else 1]
        for record in picked:
            self._check(record)
        if picked:
            warnings.warn(
                f"{doubt} since {self._file.path} was written. The journal is used, because "
                f"{plural(len(picked), 'evaluation')} of it came out the same again; delete it if "
                "others would not",
                stacklevel=1,
            )

    def _check(self, record: Record) -> None:
        x, kind, problem = np.array(record["x"], dtype=float), kind_of(record), self.problem
        try:
            now = problem.raw_values(x) if kind == "values" else problem.raw_derivative(kind, x)
        except Exception as error:
            raise self._refusal(f"this one raises {error!r} for x = {record['x']}") from error
        is_alike = now.shape == np.shape(record[kind])
        if not (is_alike and np.allclose(now, record[kind], rtol=1e-12, atol=0, equal_nan=True)):
            gave = f"it gave the {kind} {record[kind]} for x = {record['x']}"
            raise self._refusal(f"{gave}, and this one gives {now.tolist()}")

    def _refusal(self, evidence: str) -> InputError:
        return InputError(
            f"{self._file.path} is the journal of another problem: {evidence}. It was left as it "
            "is; name another file"
        )


def has_other_order(lines: list[Record], problem: Problem) -> bool:
    """Whether these lines hold the objectives in other places than they have now."""
    now = problem.returns.objectives
    known = [line["names"] for line in lines if "names" in line]
    before = known[-1] if known else written_labels(problem.function, now)
    return bool(lines) and has_moved(before, now)


def _digests(names: list[str]) -> dict[str, str]:
    digests = dict.fromkeys(names, "absent")
    for name in names:
        with contextlib.suppress(OSError):
            digests[name] = file_digest(Path(name))
    return digests
