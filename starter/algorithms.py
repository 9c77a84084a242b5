"""Your algorithms: each is handed a problem that counts the budget, a generator and its options."""

import numpy as np


def climber(problem, rng, step=0.1, population=100):
    """Mutate a random member of an archive, and keep the child unless a member covers it."""
    spread = step * (problem.upper - problem.lower)
    xs, scores = np.empty((0, problem.n_var)), np.empty((0, problem.n_obj + 1))
    child = rng.uniform(problem.lower, problem.upper)
    while problem.left:
        values = problem.evaluate(child).tolist()
        violation = sum(max(value, 0) for value in values[problem.n_obj :])
        score = np.array([violation, *values[: problem.n_obj]])
        if not covers(scores, score).any():
            kept = np.flatnonzero(~covers(score, scores))
            kept = rng.permutation(kept)[: population - 1]
            xs, scores = np.vstack([xs[kept], child]), np.vstack([scores[kept], score])
            problem.report(xs)  # optional: the answer so far, for the curves over time
        chosen = rng.random(problem.n_var) < 2 / problem.n_var
        move = chosen * spread * rng.standard_normal(problem.n_var)
        child = (xs[rng.integers(len(xs))] + move).clip(problem.lower, problem.upper)
    return xs


def covers(a, b):
    """Whether a has less violation than b, or is no worse in anything."""
    return (a[..., 0] < b[..., 0]) | (a <= b).all(axis=-1)
