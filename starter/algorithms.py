"""Your algorithms: each is handed a problem that counts the budget, a generator and its options."""

import numpy as np


def climber(problem, rng, step=0.1, population=100, brood=20):
    """Mutate random members of an archive, and keep each child unless a member covers it."""
    span = problem.upper - problem.lower
    xs, scores = np.empty((0, problem.n_var)), np.empty((0, problem.n_obj + 1))
    children = rng.uniform(problem.lower, problem.upper, (brood, problem.n_var))
    while problem.left:
        values = problem.evaluate(children)  # a row for each child; a single vector works too
        violations = np.maximum(values[:, problem.n_obj :], 0).sum(axis=1)
        found = np.column_stack([violations, values[:, : problem.n_obj]])
        is_new = ~covers(scores, found[:, None]).any(axis=1)
        for child, score in zip(children[is_new], found[is_new], strict=True):
            if not covers(scores, score).any():  # an earlier child may cover it
                kept = np.flatnonzero(~covers(score, scores))
                kept = rng.permutation(kept)[: population - 1]
                xs, scores = np.vstack([xs[kept], child]), np.vstack([scores[kept], score])
        problem.report(xs)  # optional: the answer so far, for the curves over time
        chosen = rng.random(children.shape) < 2 / problem.n_var
        moves = chosen * rng.normal(0, step, children.shape) * span
        children = np.clip(rng.choice(xs, brood) + moves, problem.lower, problem.upper)
    return xs


def covers(a, b):
    """Whether a has less violation than b, or is no worse in anything."""
    return (a[..., 0] < b[..., 0]) | (a <= b).all(axis=-1)
