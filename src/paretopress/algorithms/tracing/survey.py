"""The tracer on its own: find starts, trace each piece of the front, then place even points."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from paretopress.algorithms.core.budget import Budget
from paretopress.algorithms.parts.starts import latin_hypercube, spread
from paretopress.algorithms.tracing.corrector import END_RATIO, correct, diagonal_goal, sum_goal
from paretopress.algorithms.tracing.pieces import as_piece, covered, even_places, joined
from paretopress.algorithms.tracing.state import NOT_CONVERGED, Tracer
from paretopress.algorithms.tracing.walk import stand_at, trace
from paretopress.evaluation.meter import Meter
from paretopress.evaluation.points import Points, best_rows, take
from paretopress.support.arrays import Floats
from paretopress.support.simplex import farthest_points

STEPS = 200  # the most for one piece
_TAU = 0.06  # the survey's step, where the front spans 1 in each objective
_ROUGH = 1e-6  # the tolerance of its points, which only guide the final ones
_SAMPLES = 20
_PROBES = 8  # for each restart


class Survey:
    """One run's pieces of front. Each method returns early once the budget is spent."""

    def __init__(self, budget: Budget, meter: Meter, tracer: Tracer, rng: Generator) -> None:
        self.budget, self.meter, self.tracer, self.rng = budget, meter, tracer, rng
        self.pieces: list[Points] = []
        self.seen = budget.blank(0)
        """Evaluated points that are on no piece: the answer, if the budget allows no better."""
        self.known = budget.blank(0)
        """The user's designs, once `find_ends` has evaluated them."""

    def find_ends(self, starts: Floats, explore: bool) -> Points:
        """A local minimum of each objective. Their distance becomes the unit of the objectives."""
        scale = self.tracer.scale
        origins = list(starts)
        if explore or not origins:
            origins.extend(latin_hypercube(self.budget, _SAMPLES, self.rng))
        ends = joined([self._visit(x) for x in origins])
        self.known = take(ends, slice(len(starts)))
        self.seen = ends = take(ends, np.flatnonzero(np.isfinite(ends.violation)))
        if len(ends.f) == 0:
            return ends
        scale[:] = spread(ends.f, np.maximum(np.abs(ends.f[0]), 1e-9))
        for _ in range(4):  # the box may span far more than the front does
            origins = [ends.x[np.lexsort((f, ends.violation))[0]] for f in ends.f.T]
            ratios = END_RATIO, 1 / END_RATIO
            ends = joined([self.descend(*pair) for pair in zip(origins, ratios, strict=True)])
            self.seen = joined([self.seen, ends])
            earlier, scale[:] = scale.copy(), spread(ends.f[ends.violation == 0], scale)
            if (np.abs(np.log(scale / earlier)) < np.log(10)).all():
                break
        return take(ends, np.flatnonzero(ends.violation == 0))

    def descend(self, x: Floats, ratio: float | None) -> Points:
        """Correct `x`: by a weighted sum, or, without a ratio, in both objectives alike."""
        if stand_at(self.meter, self.tracer, x):
            values = self.tracer.site.values
            goal = diagonal_goal(values) if ratio is None else sum_goal(values, ratio)
            correct(self.meter, self.tracer, goal)
        return self._site()

    def follow(self, x: Floats, ratio: float | None = None) -> None:
        """Descend from `x`, and trace the piece found there unless it is known."""
        found = self.descend(x, ratio)
        if found.violation[0] > 0 or self._covered(found):
            return
        first = self._show(self.front())
        trace(self.meter, self.tracer._replace(tolerance=_ROUGH), _TAU, STEPS)
        self.pieces.append(as_piece(take(self.tracer.trail, slice(first, self.tracer.length[0]))))
        self.tracer.scale[:] = spread(self.front().f, self.tracer.scale)

    def follow_known(self, reserve: int) -> None:
        """Follow each of the user's designs but the first, unless it lies on a traced piece."""
        for row in range(1, len(self.known.x)):
            point = take(self.known, slice(row, row + 1))
            ahead = point._replace(f=point.f - _TAU / 2 * self.tracer.scale)
            if point.violation[0] == 0 and self._covered(point) and not self._covered(ahead):
                continue
            if self.budget.left > reserve:
                self.follow(point.x[0])
            else:
                self.budget.notes["known designs that the budget left no trace for"] += 1

    def restart(self, restarts: int, reserve: int) -> None:
        """Look for other pieces, until no more than `reserve` evaluations are left."""
        exponents = self.rng.permutation(np.linspace(-1, 1, restarts + 2)[1:-1])
        ratios = np.float_power(END_RATIO, exponents)  # the last bits of `**` vary by processor
        for x, ratio in zip(latin_hypercube(self.budget, restarts, self.rng), ratios, strict=True):
            if self.budget.left <= reserve:
                return
            self.follow(x, ratio)
            self._try_a_gap()
            for probe in self._probes():
                point = self._visit(probe) if self.budget.left > reserve else self.budget.blank(1)
                if point.violation[0] == 0 and not self._covered(point):
                    self.follow(probe)

    def place(self, points: int, spacing: float | None) -> Points:
        """Correct even points of the pieces. One that fails gives way to the nearest traced one."""
        front, scale = self.front(), self.tracer.scale
        if not self.budget.left:
            self.budget.cut_short()
        if not self.pieces or self.budget.left == 0:
            return self.best_so_far(points)
        places = even_places(self.pieces, scale, points, spacing)
        distances = np.linalg.norm((places.f[:, None] - front.f) / scale, axis=2)
        answer = take(front, distances.argmin(axis=1))
        for i in np.flatnonzero(distances.min(axis=1) > 1e-9):
            self._show(answer)
            goal = diagonal_goal(places.f[i])
            if stand_at(self.meter, self.tracer, places.x[i]) and correct(
                self.meter, self.tracer, goal
            ):
                for kept, new in zip(answer, self._site(), strict=True):
                    kept[i] = new[0]
            elif self.budget.left:
                self.tracer.troubles[NOT_CONVERGED] += 1
        return answer

    def best_so_far(self, points: int) -> Points:
        """Well-spread points of all that is known, for a run that cannot place its own."""
        known = as_piece(joined([*self.pieces, self.seen]))
        if len(known.f) == 0:
            self.budget.notes["no feasible start"] += 1
        return take(known, farthest_points(known.f / self.tracer.scale, points))

    def front(self) -> Points:
        return as_piece(joined(self.pieces or [self.seen]))

    def _try_a_gap(self) -> None:
        """A sum cannot reach a concave piece, so descend from a point between a gap's two sides."""
        front = self.front()
        links = np.linalg.norm(np.diff(front.f, axis=0) / self.tracer.scale, axis=1)
        gaps = np.flatnonzero(links > 3 * _TAU)
        if self.pieces and gaps.size:
            row, share = self.rng.choice(gaps), self.rng.uniform(0.2, 0.8)
            self.follow(front.x[row] + share * (front.x[row + 1] - front.x[row]))

    def _probes(self) -> Iterator[Floats]:
        """Pieces often line up, so try the line through the ends of one, across the box."""
        if not self.pieces:
            return
        piece = self.pieces[self.rng.integers(len(self.pieces))]
        if len(piece.f) == 1:  # a stationary point gave no tangent; try between such points
            piece = self.front()
        origin, direction = piece.x[0], piece.x[-1] - piece.x[0]
        shares = np.abs(direction) / np.maximum(self.tracer.width, 1e-300)
        k = shares.argmax()
        if shares[k] > 0:
            for x in latin_hypercube(self.budget, _PROBES, self.rng):
                yield origin + direction * (x[k] - origin[k]) / direction[k]

    def _covered(self, point: Points) -> bool:
        return covered(self.pieces, point.f[0], self.tracer.scale, _TAU)

    def _visit(self, x: Floats) -> Points:
        if self.budget.is_known(x):
            return self.budget.points(x, self.budget.evaluate(x))
        stand_at(self.meter, self.tracer, x)
        return self._site()

    def _site(self) -> Points:
        return self.budget.points(self.tracer.site.x, self.tracer.site.values)

    def _show(self, answer: Points) -> int:
        """Begin the trail with the answer so far, which snapshots and stop rules see."""
        room = len(self.tracer.trail.f) - STEPS - 1
        shown = take(answer, best_rows(answer.f, answer.violation)[:room])
        for trail, part in zip(self.tracer.trail, shown, strict=True):
            trail[: len(part)] = part
        self.tracer.length[0] = len(shown.f)
        return len(shown.f)
