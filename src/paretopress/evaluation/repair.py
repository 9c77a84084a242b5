"""What stands between an evolutionary algorithm's children and their evaluation.

The user's designs take the place of the first, the others are made whole and new, and all are
moved onto the equalities. Kernels do the second by themselves, while the others are not needed.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from paretopress.evaluation import duplicates
from paretopress.evaluation.equalities import Equalities
from paretopress.support.arrays import Floats
from paretopress.support.compiled import source_of

if TYPE_CHECKING:
    from paretopress.evaluation.evaluator import Evaluator

_STIRS = 8


class Repair:
    def __init__(self, evaluator: Evaluator) -> None:
        self._rng = rng = np.random.default_rng([evaluator.seed or 0, 3])  # not the algorithm's
        self._evaluator, self._space, self._waiting = evaluator, evaluator.space, evaluator.start
        self._is_whole, self.tried = bool(self._space.kinds.size), duplicates.NONE_TRIED
        self._room = evaluator.left + evaluator.known
        if self._is_whole:
            self.tried, self._walk = duplicates.new_tried(self._space, self._room, rng)
        self._equalities = Equalities(evaluator, rng) if evaluator.n_eq else None

    @property
    def needs_python(self) -> bool:
        return bool(len(self._waiting) or self._equalities or self._evaluator.known)

    @property
    def has_tried_all(self) -> bool:
        return self._is_whole and not source_of(duplicates.untried)(self.tried)

    def avoid(self, x: Floats) -> None:
        """Take these designs for tried, unless the run could then run out of new ones."""
        if self._is_whole and source_of(duplicates.untried)(self.tried) > len(x) + self._room:
            room = len(x) + self._room
            self.tried = self.tried._replace(slots=duplicates.new_slots(room))
            duplicates.remember_rows(self.tried, x)

    def exchange(self, proposed: Floats, evaluated: Floats) -> None:
        """Other designs were evaluated in the place of these."""
        if self._is_whole:
            duplicates.forget_rows(self.tried, proposed)
            duplicates.remember_rows(self.tried, evaluated)

    def evaluate(self, x: Floats) -> Floats:
        """Change the rows, and return their values as `Evaluator.evaluate_rows` does."""
        evaluator = self._evaluator
        values = np.full((len(x), evaluator.n_obj + evaluator.n_constr), np.inf)
        given = min(len(self._waiting), len(x))
        x[:given], self._waiting = self._waiting[:given], self._waiting[given:]
        end = evaluator.covered(x[:given], len(x) - given)
        if self._is_whole:
            duplicates.remember_rows(self.tried, x[:given])
        if self._equalities and given:  # they are taken as they are
            values[:given] = evaluator.evaluate_rows(x[:given])
        if end > given:
            end = given + self._prepare(x[given:end])
        if not self._equalities:
            values[:end] = evaluator.evaluate_rows(x[:end])
        elif end > given:
            values[given:end] = self._equalities.evaluate(x[given:end])
        if self.has_tried_all and not len(self._waiting):
            evaluator.end()
        return values

    def _prepare(self, x: Floats) -> int:
        """Return how many of the rows are to be evaluated."""
        space, tried, equalities = self._space, self.tried, self._equalities
        if self._is_whole:
            duplicates.make_rows_valid(space, tried, x)
        if equalities:
            equalities.approach(x)
        if equalities and self._is_whole:
            for _ in range(_STIRS):  # the steps of `claim_rows` would leave the equalities again
                duplicates.stir_rows(space, tried, x, marks := np.empty(len(x), np.int64))
                if not (rows := marks.nonzero()[0]).size:
                    break
                equalities.approach(stirred := x[rows])
                x[rows] = stirred
        return duplicates.claim_rows(space, tried, x) if self._is_whole else len(x)
