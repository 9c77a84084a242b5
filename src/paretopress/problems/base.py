"""What a problem is."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from paretopress.errors import InputError, unknown
from paretopress.support.arrays import Floats, Ints
from paretopress.support.labels import aligned, has_names, shared_labels, truth, truths
from paretopress.support.legend import Legend
from paretopress.support.memory import NUMBER, check_fits
from paretopress.support.returns import Returns
from paretopress.variables.permutation import Permutation
from paretopress.variables.space import CHOICE, PERMUTATION, Variable
from paretopress.variables.vectors import (
    checked_variables,
    columns_by_name,
    designs_by_name,
    designs_in,
    kinds_of,
    rounded,
    vector_of,
    whole_bounds,
)

Sampling = Literal["even", "thesis"]
OnError = Literal["raise", "fail"]
EQ_TOLERANCE = 1e-4  # pymoo's too


@dataclass(frozen=True)
class Formula:
    """A kernel `(x, out)`, or `(x, out, constants)`, that writes objectives, then constraints."""

    kernel: Callable[..., None]
    constants: tuple[float, ...] = ()


class Problem:
    """Minimise `n_obj` objectives, subject to `n_constr` values <= 0 and `n_eq` values = 0.

    Args:
        evaluate: maps one vector to its objectives, then its inequalities, then its equalities.
            A plain function works; one compiled with `numba.njit` runs at full speed. In a dict
            or a Series, the objectives are found by name, and the rest are the constraints.
        lower, upper: finite bounds, one for each variable. Labels name the variables, and the
            vector then has the order of `lower`.
        n_obj: may be left out where `objectives` names them.
        eq_tolerance: an equality is met where its value is at most this far from 0.
        integrality: for each variable, or for all, whether it takes only whole numbers.
        variables: `Real`, `Integer`, `Binary`, `Choice` or `Permutation` by name, in place of
            the bounds. `evaluate` then gets a dict. With a `Permutation` alone, it gets the array.
        vectorized: `evaluate` maps a matrix of vectors, or a dict of arrays, to a matrix with one
            row of values for each. It may return a tuple, dict or DataFrame of columns instead.
        on_error: whether an exception of `evaluate` ends the run, or is one failed evaluation.
        maximize: for each objective, whether more is better. Those are negated on evaluation.
        objectives: their names; by default the labels of `maximize` or `front`, if any.
        jacobian, hessians: derivatives of `evaluate` at one vector, with shapes (values, n_var)
            and (values, n_var, n_var). Methods that can use them count each call.
        front: the true front, in the signs of `evaluate`: an array, or a function of the
            number of points.
        pareto_set: a function of the number of points, whose image is spread evenly.
        thesis_front: the sample of the front that a replicated source measured against.
    """

    front_revision = 1  # a test problem's rises when a release samples its front otherwise

    def __init__(
        self,
        evaluate: Callable[..., Any] | Formula,
        lower: ArrayLike | None = None,
        upper: ArrayLike | None = None,
        n_obj: int | None = None,
        n_constr: int = 0,
        *,
        n_eq: int = 0,
        eq_tolerance: float = EQ_TOLERANCE,
        integrality: ArrayLike | None = None,
        variables: Mapping[str, Variable] | Permutation | None = None,
        vectorized: bool = False,
        on_error: OnError = "raise",
        name: str | None = None,
        maximize: Sequence[bool] | Mapping[str, bool] | None = None,
        objectives: Sequence[str] | None = None,
        jacobian: Callable[..., ArrayLike] | None = None,
        hessians: Callable[..., ArrayLike] | None = None,
        front: ArrayLike | Callable[[int], ArrayLike] | None = None,
        pareto_set: Callable[[int], Floats] | None = None,
        thesis_front: Callable[[], Floats] | None = None,
    ) -> None:
        if not callable(evaluate) and not isinstance(evaluate, Formula):
            raise InputError(f"evaluate must be a function of one vector, not {evaluate!r}")
        if on_error not in get_args(OnError):
            raise InputError(unknown("on_error", on_error, get_args(OnError)))
        if not isinstance(eq_tolerance, int | float) or not 0 <= eq_tolerance < np.inf:
            raise InputError(f"eq_tolerance must be a number of at least 0, not {eq_tolerance!r}")
        self.function, self.on_error = evaluate, on_error
        self.vectorized = truth("vectorized", vectorized)
        self.name: str = name or str(getattr(evaluate, "__name__", "problem"))
        self.takes_order = isinstance(variables, Permutation)
        """Whether the function gets the array of one permutation, and no dict."""
        self._dtype = np.int64 if self.takes_order else np.float64
        variables = {"order": variables} if isinstance(variables, Permutation) else variables
        self.variables = {} if variables is None else checked_variables(variables)
        self.lower, self.upper, self.kinds = _box(lower, upper, integrality, self.variables)
        self.n_var = self.lower.size
        genes = (v for v in self.variables.values() for _ in range(v.size))
        self.logarithmic = [k for k, variable in enumerate(genes) if variable.log]
        """The places of a vector that are searched on a log scale."""
        self._given_names = tuple(self.variables) or given_names("x", lower, upper, integrality)
        if objectives is None:
            objectives = given_names("f", maximize, front) or None
        self.objectives, self.maximize = checked_objectives(n_obj, objectives, maximize)
        self.n_obj = n_obj = len(self.objectives)
        self.n_constr = whole_number("n_constr", n_constr, least=0)
        self.n_eq, self.eq_tolerance = whole_number("n_eq", n_eq, least=0), float(eq_tolerance)
        self.returns = Returns(
            self.name, self.objectives, self.n_constr, self.n_eq, are_named=objectives is not None
        )
        self.signs = np.ones(n_obj + self.n_constr + self.n_eq)
        self.signs[:n_obj] = [-1.0 if more else 1.0 for more in self.maximize]
        self.jacobian, self.hessians = jacobian, hessians
        self._front, self._pareto_set, self._thesis_front = front, pareto_set, thesis_front
        self._decoder = self.legend if self.variables and not self.takes_order else None
        if self._decoder and hasattr(evaluate, "py_func"):
            raise InputError(
                "a function under numba.njit cannot take variables by name; give it lower, upper "
                "and integrality, or call it from a plain function"
            )

    def __repr__(self) -> str:
        sizes = f"n_var={self.n_var}, n_obj={self.n_obj}, n_constr={self.n_constr}"
        return f"<Problem {self.name}: {sizes}{f', n_eq={self.n_eq}' * (self.n_eq > 0)}>"

    @property
    def legend(self) -> Legend:
        """The names of its variables and objectives, and what the numbers of a vector stand for."""
        kinds = [variable.KIND for variable in self.variables.values()] or self.kinds
        return Legend(
            self.n_var,
            self.objectives,
            self.maximize,
            self._given_names,
            tuple(np.flatnonzero(kinds).tolist()),
            {k: v.options for k, v in enumerate(self.variables.values()) if v.options},
            {k: v.size for k, v in enumerate(self.variables.values()) if v.size > 1},
        )

    def evaluate(self, x: ArrayLike | Mapping[str, Any]) -> Floats:
        """The objectives (minimised) of a vector or of a design by name, then its constraints.

        A matrix of vectors gives a matrix, with one row for each. Integers are rounded. In a
        vector, as in `Result.x`, a choice is the place of its option.
        """
        vectors = checked_vectors(self._unnamed(x), self.n_var)
        if self.kinds.any():
            given, vectors = vectors, rounded(vectors, self.kinds, self.upper)
            if ((given != vectors) & (self.kinds == PERMUTATION)).any():
                raise InputError("x must hold each item of a permutation once, from 0")
            if (((vectors < 0) | (vectors > self.upper)) & (self.kinds == CHOICE)).any():
                raise InputError("x must hold the place of an option, from 0, for each choice")
        return self.raw_values(vectors) * self.signs

    def returning(self) -> Callable[[Any], Any]:
        """The function, as one that returns its values."""
        if not isinstance(formula := self.function, Formula):
            return formula
        constants = [np.array(formula.constants)] if formula.constants else []

        def values_of(x: Floats) -> Floats:
            formula.kernel(x, values := np.empty(self.signs.size), *constants)
            return values

        return values_of

    def argument(self, x: Floats) -> Any:
        """What the user's functions get for one vector."""
        if self.takes_order:
            return x.astype(np.int64)
        return self._decoder.design(x.tolist()) if self._decoder else x

    def arguments(self, x: Floats) -> Iterable[Any]:
        """The same for each row, which the function may keep or change."""
        return designs_by_name(self._decoder, x) if self._decoder else x.astype(self._dtype)

    def columns(self, x: Floats) -> Any:
        """What a vectorised function gets for these rows."""
        return columns_by_name(self._decoder, x) if self._decoder else x.astype(self._dtype)

    def batches(self, rows: int) -> list[slice]:
        """The calls of a vectorised function.

        A first table that is square would hide that the function takes or gives columns for rows.
        """
        if not self.returns.knows_rows and rows > 1 and rows in (self.n_var, self.signs.size):
            return [slice(0, 1), slice(1, rows)]
        return [slice(0, rows)] if rows else []

    @property
    def is_compiled(self) -> bool:
        return isinstance(self.function, Formula) or hasattr(self.function, "py_func")

    def as_searched(self, x: Floats) -> Floats:
        """The user's vectors as an algorithm holds them."""
        return x

    def as_evaluated(self, x: Floats) -> Floats:
        """These vectors with the values that the function uses, where it rounds some itself."""
        return x

    def raw_values(self, x: Floats) -> Floats:
        """What the function itself returns for a vector, or for each row of a matrix."""
        call, rows = self.returning(), np.atleast_2d(x)
        values = np.empty((len(rows), self.signs.size))
        if self.vectorized:
            for batch in self.batches(len(rows)):
                values[batch] = self.returns.rows(call(self.columns(rows[batch])), len(rows[batch]))
        else:
            for i, argument in enumerate(self.arguments(rows)):
                values[i] = self.returns.vector(call(argument))
        return values if x.ndim == 2 else values[0]

    def raw_derivative(self, name: str, x: Floats) -> Floats:
        """What "jacobian" or "hessians" returns for `x`."""
        returned = getattr(self, name)(self.argument(x))
        if type(returned) is np.ndarray:
            return returned.astype(float, copy=False)
        return self.returns.derivative(returned, self._variable_names, 1 + (name == "hessians"))

    @cached_property
    def _variable_names(self) -> tuple[str, ...]:
        return self.legend.variables

    def _unnamed(self, x: Any) -> Any:
        """Where the variables have no names, pandas' labels count only if they are x1, x2, …."""
        if isinstance(x, list | tuple) and x and isinstance(x[0], Mapping):
            return [vector_of(self.legend, row) for row in x]
        if not hasattr(x, "keys"):
            return x
        is_numbered = not set(x.keys()).isdisjoint(self._variable_names)
        if not (self._given_names or is_numbered or isinstance(x, Mapping)):
            return x
        if hasattr(x, "columns"):
            return [vector_of(self.legend, row) for row in designs_in(x)]
        return vector_of(self.legend, x)

    @property
    def has_front(self) -> bool:
        return self._front is not None or self._pareto_set is not None

    @property
    def has_pareto_set(self) -> bool:
        return self._pareto_set is not None

    def front(self, points: int | None = None, sampling: Sampling = "even") -> Floats:
        """The true front (minimised), as about `points` even points or as a source sampled it."""
        if sampling not in ("even", "thesis"):
            raise InputError(unknown("sampling", sampling, ["even", "thesis"]))
        if sampling == "thesis":
            if self._thesis_front is None:
                raise InputError(f"no thesis sampled the front of {self!r}")
            return self._thesis_front()
        if self._front is None:
            return self.evaluate(self.pareto_set(points))[:, : self.n_obj].copy()
        known = self._front(self._size(points)) if callable(self._front) else self._front
        known = aligned(known, self.objectives, f"the front of {self.name}")
        front = np.array(known, dtype=float, ndmin=2)
        if front.shape[1] != self.n_obj:
            raise InputError(f"the front of {self.name} must have {self.n_obj} columns")
        return front * self.signs[: self.n_obj]

    def pareto_set(self, points: int | None = None) -> Floats:
        """About `points` optimal vectors, whose image is spread evenly over the true front."""
        if self._pareto_set is None:
            raise InputError(f"the Pareto set and front of {self.name} are not known")
        return self._pareto_set(self._size(points))

    def forget_front(self) -> None:
        """Under other bounds or options, what was known of the optimum no longer holds."""
        self._front = self._pareto_set = self._thesis_front = None

    def _size(self, points: int | None) -> int:
        if points is None:
            return 1000 if self.n_obj <= 2 else 5000
        count = whole_number("points", points, least=1)
        check_fits(NUMBER * count * self.n_obj, f"a front of {count:,} points", "ask for fewer")
        return count


def given_names(letter: str, *given: Any) -> tuple[str, ...]:
    """The names that label the arguments, unless they are ours, such as x1, x2, …."""
    labels = shared_labels(*given) or []
    numbered = {f"{letter}{k + 1}" for k in range(len(labels))}
    return tuple(map(str, labels)) if has_names(labels) and set(labels) != numbered else ()


def checked_objectives(
    n_obj: int | None, objectives: Sequence[str] | None, maximize: Any
) -> tuple[tuple[str, ...], tuple[bool, ...]]:
    """The name of each objective, and whether it is maximised."""
    named = len(objectives) if n_obj is None and objectives is not None else n_obj
    count = whole_number("n_obj", named, least=1)
    if objectives is None:
        objectives = [f"f{k + 1}" for k in range(count)]
    if np.shape(objectives) != (count,):
        raise InputError(f"{count} objectives need one name each, unlike {objectives!r}")
    names = tuple(map(str, objectives))
    given = [False] * count if maximize is None else aligned(maximize, names, "maximize")
    if (flags := truths("maximize", given)).shape != (count,):
        raise InputError(f"maximize needs one entry for each of {count} objectives")
    return names, tuple(flags.tolist())


def _box(
    lower: Any, upper: Any, integrality: Any, variables: Mapping[str, Variable]
) -> tuple[Floats, Floats, Ints]:
    """The bounds, and the kind of each variable."""
    if variables:
        if any(given is not None for given in (lower, upper, integrality)):
            raise InputError("variables take the place of lower, upper and integrality")
        genes = [variable for variable in variables.values() for _ in range(variable.size)]
        each = [(gene.lower, gene.upper) for gene in genes]
        kinds = np.array([gene.KIND for gene in genes], dtype=np.int64)
        return *checked_bounds(*zip(*each, strict=True)), kinds
    if lower is None or upper is None:
        raise InputError("a problem needs lower and upper, or variables")
    names = variable_labels(lower, upper, integrality)
    low, high = checked_bounds(aligned(lower, names, "lower"), aligned(upper, names, "upper"))
    kinds = kinds_of(aligned(integrality, names, "integrality"), low.size)
    return *whole_bounds(low, high, kinds), kinds


def variable_labels(*given: Any) -> Sequence[Any] | None:
    """The order in which labelled bounds are read."""
    labels = shared_labels(*given)
    if labels and has_names(labels):
        return given_names("x", *given) or [f"x{k + 1}" for k in range(len(labels))]
    return labels


def checked_vectors(x: ArrayLike, n_var: int) -> Floats:
    """A copy of one vector, or of a matrix with one in each row."""
    vectors = np.array(x, dtype=float, order="C")
    if vectors.ndim not in (1, 2) or vectors.shape[-1] != n_var:
        raise InputError(
            f"x must hold {n_var} values, or rows of them, but has shape {vectors.shape}"
        )
    return vectors


def whole_number(name: str, value: object, least: int) -> int:
    """`value` as an int. 2e4 passes; 2.5, True and "3" do not."""
    is_number = isinstance(value, int | float | np.integer) and not isinstance(value, bool)
    if not is_number or not float(value).is_integer() or value < least:  # type: ignore[arg-type, operator]
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)  # type: ignore[call-overload]


def checked_bounds(lower: ArrayLike, upper: ArrayLike) -> tuple[Floats, Floats]:
    low, high = np.array(lower, dtype=float, ndmin=1), np.array(upper, dtype=float, ndmin=1)
    if low.ndim != 1 or low.shape != high.shape or low.size == 0:
        raise InputError(
            f"lower and upper need one value for each variable, but have {low.size} and {high.size}"
        )
    for i in np.flatnonzero(~(np.isfinite(low) & np.isfinite(high) & (low <= high))):
        raise InputError(
            f"variable {i + 1} has bounds [{low[i]}, {high[i]}]; they must be finite and in order"
        )
    return low, high
