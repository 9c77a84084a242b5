"""The journal that a caller of `minimize` names. It must tell by itself whose journal it is."""

import contextlib
import warnings
from pathlib import Path

import numpy as np

from paretopress.algorithms.core.caller import Caller
from paretopress.algorithms.running.identity import Fingerprint, Reach, outline
from paretopress.algorithms.running.journal_file import JournalFile, Record
from paretopress.algorithms.running.replay import KINDS, Replay, kind_of
from paretopress.errors import InputError
from paretopress.support.digests import file_digest
from paretopress.support.memo import signature
from paretopress.support.wording import listing, plural

# New data nearly always move every value, but an edit of the code may touch only a region.
_CHECKS_OF_DATA, _CHECKS_OF_CODE = 1, 3


class Journal(Replay):
    def __init__(self, inner: Caller, path: Path) -> None:
        reach = Reach(inner.problem)
        super().__init__(inner, reach.generators)
        self._file = JournalFile(path)
        self._vouched: list[Fingerprint] = []
        self._names = self.problem.objectives
        # Closing the journal under a second name would release its lock.
        self._named = {name: signature(name) for name in reach.files() if not path.samefile(name)}
        try:
            self._open(reach.fingerprint)
        except BaseException:
            self._file.close()
            raise

    def close(self) -> None:
        try:
            # What the function has changed itself, such as a count of calls, is no new problem.
            with contextlib.suppress(InputError):
                self._vouch(Reach(self.problem).fingerprint)
        finally:
            self._file.close()
            super().close()

    def _write(self, records: list[Record]) -> None:
        # A file that the first call has changed is its output, such as a log.
        if inputs := [name for name, was in self._named.items() if signature(name) == was]:
            records = [{"files": _digests(inputs)}, *records]
        self._named = {}
        if (names := self.problem.returns.names) != self._names:
            self._names, records = names, [{"names": names}, *records]
        self._file.append(records)

    def _open(self, now: Fingerprint) -> None:
        lines = self._file.read()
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
        elif self._has_other_order(lines):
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
        self._take(records)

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
        x, kind, caller = np.array(record["x"], dtype=float), kind_of(record), Caller(self.problem)
        try:
            now = caller.one(x) if kind == "values" else caller.derivative(kind, x)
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


def _digests(names: list[str]) -> dict[str, str]:
    digests = dict.fromkeys(names, "absent")
    for name in names:
        with contextlib.suppress(OSError):
            digests[name] = file_digest(Path(name))
    return digests
