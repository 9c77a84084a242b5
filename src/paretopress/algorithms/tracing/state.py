"""What the tracer knows: its settings, the point where it stands, and the trail behind it."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

import numpy as np

from paretopress.algorithms.core.budget import Budget
from paretopress.algorithms.tracing.options import TracerOptions
from paretopress.evaluation.evaluator import BudgetExhausted
from paretopress.evaluation.points import Points
from paretopress.support.arrays import Floats, Ints
from paretopress.support.compiled import allocating, step
from paretopress.support.instructions import address_of, c_function
from paretopress.support.linear import assign, set_identity

# Places in `Tracer.troubles`.
NO_DERIVATIVES, SINGULAR, NOT_CONVERGED, NO_VALUE = range(4)
_NOTES = (
    "derivatives not finite",
    "singular Hessians",
    "corrector failures",
    "predicted points without a feasible value",
)


class Site(NamedTuple):
    """A point and the local model there. Rows are the two objectives, then the constraints."""

    x: Floats
    values: Floats
    base: Floats  # the point at which the derivatives were taken
    jacobian: Floats
    hessians: Floats  # no rows under BFGS
    multipliers: Floats  # α, then those of the constraints, in the units of `values`
    curvature: Floats  # W_α, for variables scaled to the unit box


class Tracer(NamedTuple):
    site: Site
    width: Floats  # of the box
    scale: Floats  # the unit of each objective
    first_equality: int  # the rows of the site from here on are equalities
    eq_tolerance: float
    corrects: bool
    iterations: int  # the most for one run of the corrector
    tolerance: float  # the predicted gain, in units of `scale`, below which the corrector ends
    user_jacobian: bool
    user_hessians: bool
    callback: int  # the address of a function that writes the user's derivatives to `site`
    trail: Points
    length: Ints  # one number: the rows of `trail` in use
    reports: bool  # whether the trail is the run's answer so far
    troubles: Ints


@contextmanager
def open_tracer(
    budget: Budget, options: TracerOptions, *, tolerance: float, rows: int, reports: bool
) -> Iterator[Tracer]:
    """A tracer with room for `rows` points. Its troubles end up in the budget's notes."""
    n, m = budget.n_var, budget.n_obj + budget.n_constr
    hessians = np.zeros((m if options.curvature == "exact" or budget.has_hessians else 0, n, n))
    site = Site(
        *(np.zeros(n), np.zeros(m), np.full(n, np.nan), np.zeros((m, n))),
        *(hessians, np.zeros(m), np.eye(n)),
    )

    def derive(order: int) -> None:
        target = site.jacobian if order == 1 else site.hessians
        target[:] = np.nan
        with budget.under_kernel(), suppress(BudgetExhausted):
            target[:] = (budget.jacobian if order == 1 else budget.hessians)(site.x)

    callback = c_function(1)(derive)
    tracer = Tracer(
        site=site,
        width=budget.upper - budget.lower,
        scale=np.ones(2),
        first_equality=m - budget.n_eq,
        eq_tolerance=float(budget.eq_tolerance),
        corrects=options.corrector,
        iterations=options.iterations,
        tolerance=tolerance,
        user_jacobian=budget.has_jacobian,
        user_hessians=budget.has_hessians,
        callback=address_of(callback),
        trail=budget.blank(rows),
        length=np.zeros(1, np.int64),
        reports=reports,
        troubles=np.zeros(len(_NOTES), np.int64),
    )
    yield tracer
    budget.notes.update(
        {what: int(n) for what, n in zip(_NOTES, tracer.troubles, strict=True) if n}
    )


@allocating
def copy_site(site: Site) -> Site:
    return Site(
        site.x.copy(),
        site.values.copy(),
        site.base.copy(),
        site.jacobian.copy(),
        site.hessians.copy(),
        site.multipliers.copy(),
        site.curvature.copy(),
    )


@allocating
def restore(site: Site, saved: Site) -> None:
    assign(site.x, saved.x)
    assign(site.values, saved.values)
    assign(site.base, saved.base)
    assign(site.jacobian, saved.jacobian)
    assign(site.hessians, saved.hessians)
    assign(site.multipliers, saved.multipliers)
    assign(site.curvature, saved.curvature)


@step
def forget(site: Site) -> None:
    """Drop what was learnt of the curvature."""
    set_identity(site.curvature)
    for j in range(site.multipliers.size):
        site.multipliers[j] = 0.0


@step
def violation(tracer: Tracer) -> float:
    """Of the site."""
    values = tracer.site.values
    total = 0.0 if values[0] < np.inf else np.inf
    for j in range(2, values.size):
        miss = values[j] if j < tracer.first_equality else abs(values[j]) - tracer.eq_tolerance
        total += max(miss, 0.0)
    return total


@step
def record(tracer: Tracer) -> None:
    """Add the site to the trail, if there is room."""
    row, site = tracer.length[0], tracer.site
    if row < tracer.trail.violation.size:
        assign(tracer.trail.x[row], site.x)
        assign(tracer.trail.f[row], site.values[:2])
        tracer.trail.violation[row] = violation(tracer)
        tracer.length[0] += 1
