"""Problems with typed variables or equalities, and pymoo's NSGA-II with its operators for them."""

import math

import numba
import numpy as np

import paretopress as pp


def knapsack(items=50, integrality=True):
    rng = np.random.default_rng(0)
    weights, profits = rng.integers(10, 100, items), rng.integers(10, 100, (2, items))

    def pack(x):
        taken = x > 0.5
        return *(profits @ taken), weights @ taken - weights.sum() / 2

    box = [0] * items, [1] * items
    return pp.Problem(pack, *box, 2, 1, maximize=[True, True], integrality=integrality)


def mixed(groups=2):
    """ZDT1's front, behind a real, an integer, a choice and a bit in each group."""
    rng, options = np.random.default_rng(1), list("abcdef")
    costs = [dict(zip(options, rng.permutation(6) / 6, strict=True)) for _ in range(groups)]
    variables = {"t": pp.Real(0, 1)}
    for i in range(groups):
        variables |= {f"r{i}": pp.Real(-1, 1), f"n{i}": pp.Integer(0, 20)}
        variables |= {f"c{i}": pp.Choice(options), f"b{i}": pp.Binary()}

    def values(d):
        g = 1.0
        for i in range(groups):
            g += (d[f"r{i}"] - 0.3) ** 2 + abs(d[f"n{i}"] - 7) / 10
            g += costs[i][d[f"c{i}"]] + 0.3 * (d[f"b{i}"] == i % 2)
        return d["t"], g - math.sqrt(g * d["t"])

    return pp.Problem(values, n_obj=2, variables=variables)


def salesman(cities=30, seed=0, compiled=False):
    """Two maps of the same cities."""
    places = np.random.default_rng(seed).random((2, cities, 2))
    distances = np.linalg.norm(places[:, :, None] - places[:, None], axis=3)

    def lengths(design):
        tour = design["tour"]
        return distances[:, tour, tour[np.arange(-1, cities - 1)]].sum(axis=1)

    def looped(tour):
        first = second = 0.0
        for k in range(cities):
            first += distances[0, tour[k], tour[k - 1]]
            second += distances[1, tour[k], tour[k - 1]]
        return first, second

    if compiled:
        return pp.Problem(numba.njit(looped), n_obj=2, variables=pp.Permutation(cities))
    return pp.Problem(lengths, n_obj=2, variables={"tour": pp.Permutation(cities)})


def flow_shop(jobs=20, machines=5, seed=0, compiled=False):
    """The makespan and the total tardiness."""
    rng = np.random.default_rng(seed)
    hours = rng.integers(1, 100, (machines, jobs))
    due = rng.uniform(0.2, 1, jobs) * hours.sum() / machines

    def times(design):
        order, ends = design["order"], 0
        for own in hours[:, order]:
            busy = own.cumsum()
            ends = busy + np.maximum.accumulate(ends - busy + own)
        return ends[-1], np.maximum(ends - due[order], 0).sum()

    def looped(order):
        free, tardiness = np.zeros(machines), 0.0
        for job in order:
            end = 0.0
            for machine in range(machines):
                end = free[machine] = max(end, free[machine]) + hours[machine, job]
            tardiness += max(end - due[job], 0)
        return free[-1], tardiness

    if compiled:
        return pp.Problem(numba.njit(looped), n_obj=2, variables=pp.Permutation(jobs))
    return pp.Problem(times, n_obj=2, variables={"order": pp.Permutation(jobs)})


def pymoo_on_orders(problem, population, evaluations, seed):
    """The front of NSGA-II with the operators that pymoo's manual gives for permutations."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import ElementwiseProblem
    from pymoo.operators.crossover.ox import OrderCrossover
    from pymoo.operators.mutation.inversion import InversionMutation
    from pymoo.operators.sampling.rnd import PermutationRandomSampling
    from pymoo.optimize import minimize

    (name,) = problem.variables

    class Theirs(ElementwiseProblem):
        def _evaluate(self, x, out):
            out["F"] = problem.function(x if problem.takes_order else {name: x})

    operators = {"crossover": OrderCrossover(), "mutation": InversionMutation()}
    algorithm = NSGA2(population, PermutationRandomSampling(), **operators)
    theirs = Theirs(n_var=problem.n_var, n_obj=2, xl=0, xu=problem.n_var - 1, vtype=int)
    return minimize(theirs, algorithm, ("n_eval", evaluations), seed=seed).F


def volumes(*fronts):
    """To a point a tenth of the range beyond all of them."""
    points = np.vstack(fronts)
    corner = points.max(axis=0) + np.ptp(points, axis=0) / 10
    return [pp.indicators.hypervolume(front, corner) for front in fronts]


def _curve(point):
    return np.array([point(t) for t in np.linspace(0, 1, 500)])


def line():
    front = _curve(lambda t: (t, 1 - t))
    return pp.Problem(lambda x: (*x, x[0] + x[1] - 1), [0, 0], [1, 1], 2, n_eq=1, front=front)


def sphere(n_var=6):
    front = _curve(lambda t: (-math.cos(t * math.pi / 2), -math.sin(t * math.pi / 2)))
    box = [-2] * n_var, [2] * n_var
    return pp.Problem(lambda x: (x[0], x[1], x @ x - 1), *box, 2, n_eq=1, front=front)


def portfolio(assets=10):
    """Shares that add up to 1. The front mixes two neighbouring assets at most."""
    gains = np.linspace(0, 1, assets)
    front = _curve(lambda t: (t, np.interp(t, gains, gains**2)))
    return pp.Problem(
        lambda x: (gains @ x, gains**2 @ x, x.sum() - 1),
        *([0] * assets, [1] * assets, 2),
        n_eq=1,
        maximize=[True, False],
        front=front,
    )


def two_curves(n_var=10):
    """ZDT1, with two further variables tied to the first."""

    def values(x):
        g = 1 + 9 * x[3:].mean()
        ties = x[1] - math.sin(3 * x[0]) ** 2, x[2] * (1 + x[1]) - x[0]
        return x[0], g - math.sqrt(g * x[0]), *ties

    front = _curve(lambda t: (t, 1 - math.sqrt(t)))
    return pp.Problem(values, [0] * n_var, [1] * n_var, 2, n_eq=2, front=front)


def share_of_true_volume(problem, f):
    front = problem.front()
    corner = front.max(axis=0) + np.ptp(front, axis=0) / 10
    return pp.indicators.hypervolume_ratio(f, front, corner)


def pymoo_nsga2(problem, population, evaluations, seed):
    """The front. Unnamed variables are taken for bits."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core import mixed, variable
    from pymoo.core.problem import ElementwiseProblem
    from pymoo.operators.crossover.ux import UniformCrossover
    from pymoo.operators.mutation.bitflip import BitflipMutation
    from pymoo.operators.sampling.rnd import BinaryRandomSampling
    from pymoo.optimize import minimize

    class Theirs(ElementwiseProblem):
        def _evaluate(self, x, out):
            values = problem.evaluate(x)
            out |= {"F": values[:2]} | ({"G": values[2:]} if problem.n_constr else {})

    def their_variable(ours):
        if isinstance(ours, pp.Binary | pp.Choice):
            is_bit = isinstance(ours, pp.Binary)
            return variable.Binary() if is_bit else variable.Choice(options=list(ours.options))
        return getattr(variable, type(ours).__name__)(bounds=(ours.lower, ours.upper))

    if problem.variables:
        space = {"vars": {name: their_variable(v) for name, v in problem.variables.items()}}
        distinct = {"eliminate_duplicates": mixed.MixedVariableDuplicateElimination()}
        mating = mixed.MixedVariableMating(**distinct)
        algorithm = NSGA2(population, mixed.MixedVariableSampling(), mating=mating, **distinct)
    else:
        space = {"n_var": problem.n_var, "xl": 0, "xu": 1}
        operators = {"crossover": UniformCrossover(), "mutation": BitflipMutation()}
        algorithm = NSGA2(population, BinaryRandomSampling(), **operators)
    theirs = Theirs(n_obj=2, n_ieq_constr=problem.n_constr, **space)
    return minimize(theirs, algorithm, ("n_eval", evaluations), seed=seed).F
