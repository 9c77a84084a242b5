"""What one of pymoo's algorithms really runs with, read from the object itself."""

from typing import Any

from pymoo.core.mutation import Mutation

from paretopress.sources.base import Json, printable
from paretopress.sources.pymoo_options import ROLES, held, holder_of, keywords_of, operator_settings

# These say how a run is shown or wired, and not how it searches.
_INCIDENTAL = {"name", "verbose", "save_history", "seed", "return_least_infeasible"}
_INCIDENTAL |= {"advance_after_initial_infill", "n_parents", "at_least_once", "eps"}
_INCIDENTAL |= {"filter_infeasible", "_type"}


def settings_of(algorithm: Any, options: Json) -> Json:
    settings = _parameters(algorithm)
    if settings.get("n_offsprings") == settings.get("pop_size"):
        settings.pop("n_offsprings", None)
    for role in ROLES:
        if (part := getattr(holder_of(algorithm, role), role, None)) is not None:
            settings[role] = _with_parameters(part, operator_settings(role, options))
    return settings


def _with_parameters(part: Any, given: Json) -> Any:
    parameters = given | _parameters(part)
    if isinstance(part, Mutation) and part.prob_var is None and "eta" in parameters:
        parameters["prob_var"] = "min(0.5, 1/n)"
    listed = ", ".join(f"{key}\xa0{value}" for key, value in parameters.items())
    return f"{printable(part)} ({listed})" if listed else printable(part)


def _parameters(made: Any) -> Json:
    """The plain keywords of its classes, at the values that it holds."""
    values = {key: held(made, key) for key in keywords_of(type(made)) if key not in _INCIDENTAL}
    return {k: value for k, value in values.items() if isinstance(value, bool | int | float | str)}
