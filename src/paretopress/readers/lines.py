"""The lines of a text, told apart into content and gaps without a loop over all of them."""

import re

import numpy as np

from paretopress.support.arrays import Bools, Ints

_FILLING = b' \t,;|"'
_IS_FILLING = np.isin(np.arange(256), list(_FILLING))
_MAY_BE_GAP = np.isin(np.arange(256), list(_FILLING + b"\n#/%s-="))
_FILLED = re.compile(b"[%s]*" % re.escape(_FILLING))
# A spreadsheet's #DIV/0! or #N/A is a cell, not a comment. A rule under a header is a comment.
_COMMENT = re.compile(rb'[ \t]*"?(#(?!N/A|[A-Z/0]+[!?])|//|%[% ]|sep=|[-=]{3}[-=+ \t]*$)', re.M)
_BROKEN_CELL = re.compile(rb'(?:^|(?<=[,;\t|]))"(?:[^"]|"")*+"(?=[,;\t|]|$)', re.MULTILINE)


class Lines:
    """Lines are indexed from 0. `number` gives the one that an editor shows."""

    def __init__(self, data: bytes) -> None:
        self.is_ended = data.endswith(b"\n")
        self.data = data if self.is_ended else data + b"\n"
        self._joined = np.empty(0, int)
        self._ends = _places(self.data, b"\n")
        if b'"' in self.data:
            self._join_broken_cells()
        self._starts = np.concatenate([[0], self._ends[:-1] + 1])
        self.content = np.flatnonzero(~self._gaps())

    def __len__(self) -> int:
        return len(self._ends)

    def __getitem__(self, line: int) -> str:
        return self.data[self._starts[line] : self._ends[line]].decode()

    def number(self, line: int) -> int:
        return int(line + 1 + np.searchsorted(self._joined, self._starts[line]))

    def copies(self, line: int) -> Ints:
        """The later lines that repeat this one."""
        needle = self.data[self._starts[line] : self._ends[line]]
        lengths = self._ends - self._starts
        alike = np.flatnonzero(lengths == len(needle))
        alike = alike[alike > line]
        characters = np.frombuffer(self.data, np.uint8)
        for offset, character in enumerate(needle):
            if not (alike := alike[characters[self._starts[alike] + offset] == character]).size:
                break
        return alike

    def joined(self, lines: Ints) -> tuple[bytes, int]:
        """Text that holds just these lines from the given offset on; not a copy, if that can be."""
        if lines[-1] == len(self) - 1 and lines[-1] - lines[0] == len(lines) - 1:
            return self.data, int(self._starts[lines[0]])
        breaks = np.flatnonzero(np.diff(lines) > 1)
        starts = self._starts[lines[np.r_[0, breaks + 1]]].tolist()
        ends = (self._ends[lines[np.r_[breaks, -1]]] + 1).tolist()
        view = memoryview(self.data)
        return b"".join(view[start:end] for start, end in zip(starts, ends, strict=True)), 0

    def _join_broken_cells(self) -> None:
        """A quoted cell may hold line ends. They become spaces."""
        if not (np.searchsorted(_places(self.data, b'"'), self._ends) % 2).any():
            return
        self.data = _BROKEN_CELL.sub(lambda cell: cell[0].replace(b"\n", b" "), self.data)
        ends = _places(self.data, b"\n")
        self._joined, self._ends = np.setdiff1d(self._ends, ends), ends

    def _gaps(self) -> Bools:
        characters = np.frombuffer(self.data, np.uint8)
        lines = np.flatnonzero(_MAY_BE_GAP[characters[self._starts]])
        places = self._starts[lines]
        moving = np.flatnonzero(_IS_FILLING[characters[places]])
        while moving.size > 100:
            places[moving] += 1
            moving = moving[_IS_FILLING[characters[places[moving]]]]
        for i in moving:
            places[i] = _FILLED.match(self.data, places[i]).end()  # type: ignore[union-attr]
        first, second = characters[places], characters[np.minimum(places + 1, len(characters) - 1)]
        gaps = np.zeros(len(self), bool)
        gaps[lines[first == ord("\n")]] = True
        marked = np.isin(first, list(b"#/%=")) | (first == ord("-")) & (second == ord("-"))
        for line in lines[marked | (first == ord("s")) & (lines == 0)].tolist():
            gaps[line] = bool(_COMMENT.match(self.data, self._starts[line]))
        return gaps


def _places(data: bytes, character: bytes) -> Ints:
    """In pieces that fit the processor's cache."""
    characters, piece = np.frombuffer(data, np.uint8), 1 << 18
    return np.concatenate(
        [
            np.flatnonzero(characters[start : start + piece] == ord(character)) + start
            for start in range(0, len(data), piece)
        ]
    )
