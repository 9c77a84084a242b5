"""What the columns of a result are called, and what their numbers stand for."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self


@dataclass(frozen=True)
class Legend:
    """A vector holds numbers only: the place of a choice's option, and a permutation's items."""

    n_var: int  # the length of a vector
    objectives: tuple[str, ...]
    maximize: tuple[bool, ...]
    names: tuple[str, ...] = ()  # of the variables, if the user has named them
    whole: tuple[int, ...] = ()  # the places of all variables but the real ones
    options: dict[int, tuple[Any, ...]] = field(default_factory=dict)  # by place
    permutations: dict[int, int] = field(default_factory=dict)  # their sizes, by place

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
        """A vector in the user's terms: floats, ints, options, and arrays for permutations."""
        values: list[Any] = list(vector)
        for k in self.whole:
            if k in self.options:
                values[k] = self.options[k][int(values[k])]
            elif k in self.permutations:
                import numpy as np  # the plan loads without it

                genes = slice(k, k + self.permutations[k])
                values[genes] = [np.array(values[genes]).astype(np.int64)]
            else:
                values[k] = int(values[k])
        return values

    def cells(self, vector: Sequence[float]) -> list[Any]:
        """As `values`, with each permutation as a text such as "2 0 1"."""
        values = self.values(vector)
        for k in self.permutations:
            values[k] = " ".join(map(str, values[k]))
        return values

    def design(self, vector: Sequence[float]) -> dict[str, Any]:
        return dict(zip(self.variables, self.values(vector), strict=False))

    def by_gene(self) -> Self:
        """With a whole number for each place of a permutation, such as "tour[0]"."""
        if not self.permutations:
            return self
        genes = [
            (k, f"{name}[{place}]" if k in self.permutations else name)
            for k, name in enumerate(self.names)
            for place in range(self.permutations.get(k, 1))
        ]
        return replace(
            self,
            names=tuple(name for _, name in genes),
            whole=tuple(gene for gene, (k, _) in enumerate(genes) if k in self.whole),
            options={
                gene: self.options[k] for gene, (k, _) in enumerate(genes) if k in self.options
            },
            permutations={},
        )

    def plain(self) -> Self:
        """With each option that is an object under its name, so that it can be stored."""
        return replace(self, options={k: tuple(map(_plain, v)) for k, v in self.options.items()})

    def as_json(self) -> dict[str, Any]:
        plain = self.plain()
        data = asdict(plain) | {"options": [[k, list(v)] for k, v in plain.options.items()]}
        del data["permutations"]
        sizes = [[*pair] for pair in self.permutations.items()]
        return data | ({"permutations": sizes} if sizes else {})

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        lists = {key: tuple(data[key]) for key in ("objectives", "maximize", "names", "whole")}
        options = {k: tuple(values) for k, values in data["options"]}
        sizes = dict(data.get("permutations", ()))
        return cls(data["n_var"], options=options, permutations=sizes, **lists)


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
