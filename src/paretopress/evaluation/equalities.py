"""Moves children onto the equalities, which almost none would meet by chance.

A child borrows the linear model of the nearest recent point, and is moved to where that model is
met before it is evaluated at all. Secant steps follow while it misses. So a linear equality costs
nothing beyond one set of differences, and a curved one a few evaluations for each child.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from paretopress.evaluation.projection import WIDTH, learn, nearest_models, project
from paretopress.support.arrays import Floats, Ints
from paretopress.variables.space import CHOICE, INTEGER, REAL

if TYPE_CHECKING:
    from paretopress.evaluation.evaluator import Evaluator

_MODELS = 200
_SECANT_STEPS = 5
_PROBE = 1e-3  # as a share of the range: long, since a simulator's last digits are noise
_SURVEY_SHARE = 0.1  # of the evaluations spent, beyond the first set of differences


class Equalities:
    def __init__(self, evaluator: Evaluator, rng: np.random.Generator) -> None:
        kinds = np.minimum(evaluator.kinds, CHOICE)  # a permutation has no slope either
        self._rng, self._kinds, self._tolerance = rng, kinds, evaluator.eq_tolerance
        self._evaluator = evaluator
        widths = evaluator.upper - evaluator.lower
        self._box = np.array([evaluator.lower, evaluator.upper, np.where(widths > 0, widths, 1)])
        self._movable = np.flatnonzero((widths > 0) & (kinds != CHOICE))
        self._integers = np.flatnonzero(evaluator.kinds == INTEGER)
        self._h = slice(-evaluator.n_eq, None)
        self._known = np.zeros((_MODELS, 1 + evaluator.n_eq, 1 + evaluator.n_var))
        self._enters = np.zeros((evaluator.n_eq, evaluator.n_var))  # 1 where a slope has been seen
        self._count = self._surveyed = 0

    def approach(self, x: Floats) -> None:
        """Move the rows to where the equalities are expected to hold."""
        if not self._count:
            self._survey(x[0], self._evaluator.evaluate_rows(x[:1])[0])
        if self._count:
            orders = np.tile(self._integers, (len(x), 1))
            orders = self._rng.permuted(orders, axis=1) if orders.size else orders
            project(self._models_for(x), x, self._box, self._kinds, orders, self._tolerance)

    def evaluate(self, x: Floats) -> Floats:
        """Evaluate the rows, and put in the place of each the best of its secant steps."""
        values = self._evaluator.evaluate_rows(x)
        rows = np.flatnonzero(values[:, 0] < np.inf)
        if not (self._count and rows.size):
            return values
        models = self._models_for(x[rows])
        self._learn(models, x[rows], values[rows])
        for _ in range(_SECANT_STEPS):
            is_met = self._miss(values[rows]) <= self._tolerance
            self._keep(models[is_met])
            if is_met.all():
                return values
            rows, models = self._step(x, values, rows[~is_met], models[~is_met])
        is_met = self._miss(values[rows]) <= self._tolerance
        self._keep(models[is_met])
        if not is_met.all() and self._surveyed + x.shape[1] <= _SURVEY_SHARE * self._evaluator.used:
            missed = rows[is_met.argmin()]
            self._survey(x[missed], values[missed])
        return values

    def _step(self, x: Floats, values: Floats, rows: Ints, models: Floats) -> tuple[Ints, Floats]:
        """Return the rows that could take a step, with their models."""
        trial = x[rows]
        project(models, trial, self._box, self._kinds, np.empty((len(rows), 0), np.int64), 0.0)
        # Bounds, or the lack of real variables, can leave a row where it has just been.
        places = (x[rows], models[:, 0, :-1])
        gaps = [(np.abs(trial - place) / self._box[WIDTH]).max(axis=1) for place in places]
        moves = np.minimum(*gaps) > 1e-12
        rows, models, trial = rows[moves], models[moves], trial[moves]
        found = self._evaluator.evaluate_rows(trial)
        is_better = self._miss(found) < self._miss(values[rows])
        x[rows[is_better]], values[rows[is_better]] = trial[is_better], found[is_better]
        is_finite = found[:, 0] < np.inf
        rows, models = rows[is_finite], models[is_finite]
        self._learn(models, trial[is_finite], found[is_finite])
        return rows, models

    def _survey(self, x: Floats, values: Floats) -> None:
        """Make a model by differences, if the budget covers them."""
        if values[0] == np.inf:
            return
        columns, widths = self._movable, self._box[WIDTH, self._movable]
        model = np.zeros(self._known.shape[1:])
        model[0, :-1], model[1:, -1] = x, values[self._h]
        slopes = np.full((len(self._enters), columns.size), np.nan)
        if columns.size < self._evaluator.left:
            steps = np.where(self._kinds[columns] == REAL, _PROBE * widths, 1)
            steps *= np.where(x[columns] + steps <= self._evaluator.upper[columns], 1, -1)
            probes = np.tile(x, (columns.size, 1))
            probes[np.arange(columns.size), columns] += steps
            changes = self._evaluator.evaluate_rows(told := probes.copy())[:, self._h]
            changes -= values[self._h]
            changes[(told != probes).any(axis=1)] = np.nan  # ask and tell may give other designs
            slopes, self._surveyed = changes.T * widths / steps, self._surveyed + columns.size
        model[1:, columns] = np.where(np.isfinite(slopes), slopes, 0)
        self._enters[:, columns] = np.maximum(self._enters[:, columns], slopes != 0)
        self._keep(model[None])

    def _models_for(self, x: Floats) -> Floats:
        return nearest_models(self._known[: self._count], x, self._box, self._kinds)

    def _learn(self, models: Floats, x: Floats, values: Floats) -> None:
        learn(models, x, values[:, self._h].copy(), self._box, self._kinds, self._enters)

    def _miss(self, values: Floats) -> Floats:
        return np.abs(values[:, self._h]).max(axis=1)

    def _keep(self, models: Floats) -> None:
        for model in models:
            self._known[self._count % _MODELS] = model
            self._count += 1
