"""Between a problem's variables as its user states them, and the vectors of a search."""

import math
from collections.abc import Iterator, Mapping
from itertools import repeat
from numbers import Real
from typing import Any

import numpy as np

from paretopress.errors import InputError, unknown
from paretopress.support.arrays import Floats, Ints
from paretopress.support.labels import has_names, in_order, labels_of, truths
from paretopress.support.legend import Legend
from paretopress.variables.choice import place_of
from paretopress.variables.integer import Integer
from paretopress.variables.permutation import items_of, ranks
from paretopress.variables.space import INTEGER, Variable, permutations_in

_MANY = 16


def checked_variables(variables: Mapping[str, Variable]) -> dict[str, Variable]:
    if not isinstance(variables, Mapping) or not variables:
        raise InputError('variables must name each one, as in {"width": Real(0, 1)}')
    for name, variable in variables.items():
        if not isinstance(name, str) or not isinstance(variable, Variable):
            raise InputError(
                "variables must map names to paretopress's Real, Integer, Binary, Choice or "
                "Permutation, "
                f"not {name!r} to {variable!r}"
            )
    return dict(variables)


def kinds_of(integrality: Any, n_var: int) -> Ints:
    """From one truth value for all variables, or one for each."""
    if integrality is None:
        return np.zeros(n_var, np.int64)
    flags = truths("integrality", integrality)
    if flags.shape not in ((), (n_var,)):
        raise InputError(f"integrality needs True or False for each of {n_var} variables")
    return np.broadcast_to(flags, n_var).astype(np.int64) * INTEGER


def whole_bounds(lower: Floats, upper: Floats, kinds: Ints) -> tuple[Floats, Floats]:
    """The bounds, drawn in to whole numbers where the variable is one."""
    lower, upper = lower.copy(), upper.copy()
    for k in np.flatnonzero(kinds):
        try:
            variable = Integer(float(lower[k]), float(upper[k]))
        except InputError as error:
            raise InputError(f"variable {k + 1}: {error}") from None
        lower[k], upper[k] = variable.lower, variable.upper
    return lower, upper


def rounded(x: Floats, kinds: Ints, upper: Floats) -> Floats:
    """With the nearest whole number for each variable that is one, and ranks for a permutation."""
    whole = np.where(kinds, np.rint(x) + 0.0, x)  # no -0.0
    for genes in permutations_in(kinds, upper):
        whole[..., genes] = ranks(x[..., genes])
    return whole


def columns_by_name(legend: Legend, x: Floats, as_objects: bool = False) -> dict[str, Any]:
    """What a vectorised function of named variables gets: an array for each."""
    columns: list[Any] = list(x.T.copy())
    for k in legend.whole:
        if size := legend.permutations.get(k):
            first = x.shape[1] - len(columns) + k
            columns[k : k + size] = [x[:, first : first + size]]
        columns[k] = columns[k].astype(np.int64)
        if options := legend.options.get(k):
            is_plain = len({type(o) for o in options}) == 1 and np.isscalar(options[0])
            is_plain = is_plain and not as_objects
            table = np.array(options) if is_plain else np.fromiter(options, dtype=object)
            columns[k] = table[columns[k]]
    return dict(zip(legend.names, columns, strict=True))


def designs_by_name(legend: Legend, x: Floats) -> Iterator[dict[str, Any]]:
    """As `Legend.design` for each row. For many rows, going by columns is quicker."""
    if len(x) < _MANY:
        return map(legend.design, x.tolist())
    columns = columns_by_name(legend, x, as_objects=True).values()
    rows = zip(*(c.tolist() if c.ndim == 1 else c for c in columns), strict=True)
    return map(dict, map(zip, repeat(legend.names), rows))


def designs_in(table: Any) -> list[Any]:
    """The rows of a DataFrame, as `vector_of` takes them."""
    if has_names(labels_of(table)):
        return list(table.to_dict("records"))
    return list(zip(*in_order(table, (), "the table"), strict=True))


def vector_of(legend: Legend, design: Any) -> list[float]:
    """From a design in the user's terms, by name or in order. Objectives may stand among them."""
    if hasattr(design, "keys") and has_names(labels_of(design)):
        known = dict.fromkeys((*legend.variables, *legend.objective_columns))
        for name in (name for name in design.keys() if name not in known):  # noqa: SIM118
            raise InputError(unknown("variable", name, legend.variables))
        for name in (name for name in legend.variables if name not in design):
            raise InputError(f'the variable "{name}" has no value')
        design = [design[name] for name in legend.variables]
    elif isinstance(design, Mapping):
        raise InputError(f"a design's keys must be the names of the variables, unlike {design!r}")
    count = len(legend.variables)
    is_sized = hasattr(design, "__len__") and not isinstance(design, str)
    if is_sized and len(design) == legend.n_var != count:
        return vector_of(legend.by_gene(), design)
    if not is_sized or len(design) != count:
        raise InputError(f"a design must hold {count} values, not {design!r}")
    vector = []
    for k, value in enumerate(in_order(design, (), "a design")):
        size = legend.permutations.get(k)
        vector += (
            items_of(legend.variables[k], value, size) if size else [_number(legend, k, value)]
        )
    return vector


def _number(legend: Legend, k: int, value: Any) -> float:
    if options := legend.options.get(k):
        is_missing = isinstance(value, float) and math.isnan(value)  # as pandas holds None
        place = place_of(None if is_missing else value, options)
        if place == len(options):
            raise InputError(unknown(f"option of {legend.variables[k]}", value, map(str, options)))
        return float(place)
    if not isinstance(value, Real | np.bool_):
        raise InputError(f"{legend.variables[k]} must be a number, not {value!r}")
    return float(value)
