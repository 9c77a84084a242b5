"""The lines of a text, told apart into content and gaps without a loop over all of them."""

import re

import numpy as np
from numpy.typing import NDArray

from paretopress.support.arrays import Bools, Ints
from paretopress.support.threads import in_threads

_PIECE = 1 << 20  # bytes
_FILLING = b' \t\r,;|"'
_IS_FILLING = np.isin(np.arange(256), list(_FILLING))
_MAY_BE_GAP = np.isin(np.arange(256), list(_FILLING + b"\n#/%s-=`"))
_SPACED = bytes.maketrans(b"\r\n", b"  ")
_FILLED = re.compile(b"[%s]*" % re.escape(_FILLING))
# A spreadsheet's #DIV/0! or #N/A is a cell, not a comment. A rule under a header is a comment.
_COMMENT = re.compile(
    rb'[ \t]*"?(#(?!N/A|[A-Z/0]+[!?])|//|```|%[% ]|sep=|[-=]{3}[-=+ \t\r]*$)', re.M
)
_BROKEN_CELL = re.compile(rb'(?:^|(?<=[,;\t|]))"(?:[^"]|"")*+"(?=[,;\t\r|]|$)', re.MULTILINE)


class Lines:
    """Lines are indexed from 0. `number` gives the one that an editor shows."""

    def __init__(self, data: bytes) -> None:
        self.is_ended = data.endswith(b"\n")
        self.data = data if self.is_ended else data + b"\n"
        self._joined = np.empty(0, int)
        self._edges = _after_each(self.data, b"\n")
        if b'"' in self.data:
            self._join_broken_cells()
        self._starts, self._ends = self._edges[:-1], self._edges[1:]  # after the line's end
        self._firsts = np.frombuffer(self.data, np.uint8)[self._starts]
        self.content = np.flatnonzero(~self._gaps())

    def __len__(self) -> int:
        return len(self._ends)

    def __getitem__(self, line: int) -> str:
        return self.data[self._starts[line] : self._ends[line] - 1].decode().removesuffix("\r")

    def number(self, line: int) -> int:
        return int(line + 1 + np.searchsorted(self._joined, self._starts[line], "right"))

    def copies(self, line: int) -> Ints:
        """The later lines that repeat this one."""
        needle = self.data[self._starts[line] : self._ends[line]]
        alike = np.flatnonzero(self._firsts == needle[0])
        alike = alike[(alike > line) & (self._ends[alike] - self._starts[alike] == len(needle))]
        characters = np.frombuffer(self.data, np.uint8)
        for offset, character in enumerate(needle):
            if not (alike := alike[characters[self._starts[alike] + offset] == character]).size:
                break
        return alike

    def joined(self, lines: Ints) -> bytes:
        if lines[-1] - lines[0] == len(lines) - 1:
            return self.data[self._starts[lines[0]] : self._ends[lines[-1]]]
        breaks = np.flatnonzero(np.diff(lines) > 1)
        starts = self._starts[lines[np.r_[0, breaks + 1]]].tolist()
        ends = self._ends[lines[np.r_[breaks, -1]]].tolist()
        view = memoryview(self.data)
        return b"".join(view[start:end] for start, end in zip(starts, ends, strict=True))

    def _join_broken_cells(self) -> None:
        """A quoted cell may hold line ends. They become spaces."""
        if not (np.searchsorted(_after_each(self.data, b'"')[1:], self._edges) % 2).any():
            return
        self.data = _BROKEN_CELL.sub(lambda cell: cell[0].translate(_SPACED), self.data)
        edges = _after_each(self.data, b"\n")
        self._joined, self._edges = np.setdiff1d(self._edges, edges), edges

    def _gaps(self) -> Bools:
        characters = np.frombuffer(self.data, np.uint8)
        lines = np.flatnonzero(_MAY_BE_GAP[self._firsts])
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
        marked = np.isin(first, list(b"#/%=`")) | (first == ord("-")) & (second == ord("-"))
        for line in lines[marked | (first == ord("s")) & (lines == 0)].tolist():
            gaps[line] = bool(_COMMENT.match(self.data, self._starts[line]))
        return gaps


def _after_each(data: bytes, character: bytes) -> NDArray[np.int32]:
    """0, and the place after each such character. The pieces fit the processor's cache."""
    characters = np.frombuffer(data, np.uint8)

    def places(start: int) -> NDArray[np.int32]:
        found = np.flatnonzero(characters[start : start + _PIECE] == ord(character))
        return found.astype(np.int32) + (start + 1)

    return np.concatenate([[0], *in_threads(places, range(0, len(data), _PIECE))], dtype=np.int32)
