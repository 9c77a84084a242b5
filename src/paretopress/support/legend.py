"""What the columns of a result are called, and what their numbers stand for."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self


@dataclass(frozen=True)
class Legend:
    """A vector holds numbers only: for a choice, the place of its option, from 0."""

    n_var: int
    objectives: tuple[str, ...]
    maximize: tuple[bool, ...]
    names: tuple[str, ...] = ()  # of the variables, if the user has named them
    whole: tuple[int, ...] = ()  # the places of all variables but the real ones
    options: dict[int, tuple[Any, ...]] = field(default_factory=dict)  # by place

    @classmethod
    def unnamed(cls, n_var: int, n_obj: int) -> Self:
        return cls(n_var, tuple(f"f{k + 1}" for k in range(n_obj)), (False,) * n_obj)

    @property
    def variables(self) -> tuple[str, ...]:
        return self.names or tuple(f"x{k + 1}" for k in range(self.n_var))

    @property
    def objective_columns(self) -> tuple[str, ...]:
        """An objective may share its name with a variable, but its column may not."""
        taken = set(self.variables)
        return tuple(name + " (objective)" * (name in taken) for name in self.objectives)

    def values(self, vector: Sequence[float]) -> list[Any]:
        """A vector in the user's terms: floats, ints and options."""
        values: list[Any] = list(vector)
        for k in self.whole:
            values[k] = self.options[k][int(values[k])] if k in self.options else int(values[k])
        return values

    def design(self, vector: Sequence[float]) -> dict[str, Any]:
        return dict(zip(self.variables, self.values(vector), strict=True))

    def plain(self) -> Self:
        """With each option that is an object under its name, so that it can be stored."""
        return replace(self, options={k: tuple(map(_plain, v)) for k, v in self.options.items()})

    def as_json(self) -> dict[str, Any]:
        plain = self.plain()
        return asdict(plain) | {"options": [[k, list(v)] for k, v in plain.options.items()]}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        lists = {key: tuple(data[key]) for key in ("objectives", "maximize", "names", "whole")}
        options = {k: tuple(values) for k, values in data["options"]}
        return cls(data["n_var"], options=options, **lists)


def has_moved(before: Sequence[str], now: Sequence[str]) -> bool:
    """Whether some name stands in another place than it did. A new name alone moves no value."""
    return any(new != old and new in before for old, new in zip(before, now, strict=False))


def _plain(option: Any) -> Any:
    if type(option).__module__ == "numpy" and getattr(option, "ndim", 1) == 0:
        option = option.item()
    if type(option) in (bool, int, float, str):
        return option
    text = str(option)  # an address would differ from run to run
    return getattr(option, "__name__", type(option).__name__) if " at 0x" in text else text
