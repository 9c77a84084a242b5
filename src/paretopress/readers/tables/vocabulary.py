"""The headings that other tools and their users give to columns, by what they stand for."""

import re
from functools import lru_cache

from paretopress.readers.names import bare, without_unit

_EVALUATIONS = "((f|func?|function|fitness)?(evals?|evaluations?|calls)|fes?|fev)"
# Patterns for bare headings. Where two columns fit a role, the earlier pattern wins.
_HEADINGS = {
    "algorithm": ("algorithms?", "algorithmname", "method", "algo?|solver|optimi[sz]er|sampler"),
    "variant": ("variant",),
    "problem": ("problems?", "instance", "(problem|instance)name|testproblem|benchmark|prob"),
    "n_obj": ("m|(n|num|numberof)?(objectives|objs)|(n|num)obj",),
    "n_var": ("d|(n|num|numberof)?(variables|vars)|(n|num)var|dim|dimensions?",),
    "run": (
        "(random)?seed|set|(run|execution|rep|repeat|repetition|replicate|replication)"
        "(id|no|nr|number|index|idx)?",
    ),
    "arm": ("armname",),  # Ax's name for one design of a trial
    "trial": ("trial(id|no|nr|number|index)?",),
    "generation": (
        "n?(gen|generation|iter|iteration)(id|no|number)?|generations|iterations|epoch",
    ),
    "generations": (
        "(max|num|numberof|noof)(gen|generation|iter|iteration)s?|n(gens|generations)",
    ),
    "evaluations": (f"(n|num|numberof|noof|total)?{_EVALUATIONS}(number|count|used|spent)?",),
    "budget": (
        f"max(imum)?(n|num|numberof)?{_EVALUATIONS}|{_EVALUATIONS}(max|limit)",
        f"{_EVALUATIONS}?budget",
    ),
    "population": ("(n|num)?pop(ulation)?(size)?|swarmsize|np",),
    "unit": ("(.*)units?|units?of.+",),
    "indicator": ("indicator", "(metric|indicator)name", "metric|measure"),
    "value": ("value", "(metric|indicator)value", "mean", "median", "average|avg|result|score"),
    "table": ("table",),
    "count": ("(n|num|numberof)?runs",),
    "violation": (
        "cv|(overall|total|sum)?(constr|constraints?)?violations?(degree|sum)?|viol|infeasibility",
    ),
    "constraint": ("systemattrsconstraints?.*",),  # Optuna's, which are met where <= 0
    "feasible": ("(userattrs)?(is)?(feasible|feas|feasibility|valid|success|succeeded)",),
    "infeasible": ("(userattrs)?(is)?(infeasible|invalid|violated|failed)",),
    "state": ("(trial)?(state|status)",),
    "variable": (r"(x|var|variable|dv|dec|param|parameter)\d+|params.+",),
    "counter": (
        r"|unnamed\d+|index|idx|id|no|nr|number|row|name|label"
        "|(point|solution|individual|design)(id|no|number|name)?",
    ),
    "remark": (
        "notes?|comments?|description|remarks?|date|datetime.*|timestamp|duration|elapsed.*|seconds"
        "|(run|wall|cpu|computing)?time",
        "rank|crowding(distance)?|systemattrs.+|n?points|host(name)?|node|machine"
        "|generation(method|node)|(fail|status)?reason|runmetadata"
        "|(is)?((non)?dominated|pareto(optimal)?)",
    ),
}
_PATTERNS = [
    (role, rank, re.compile(pattern))
    for role, patterns in _HEADINGS.items()
    for rank, pattern in enumerate(patterns)
]
IOH_FIRST = "raw_y"  # IOHexperimenter's heading for the first objective
NUMBERED_OBJECTIVE = re.compile(r"(f|obj|objs|objective|objectives|values?|fitness|y)(\d{1,3})")
MAYBE_CONSTRAINT = re.compile(
    r"[ghc]\d+|g|(con|cons|ineq|eq)\d*|.*(constr|feasib|violat|penalt|slack).*"
)


@lru_cache(maxsize=4096)
def usual_role(heading: str) -> tuple[str, int]:
    """With the rank of its spelling; "" for a heading that says nothing."""
    if heading == "N":  # PlatEMO's; a small n more often counts variables or runs
        return "population", 1
    for name in (bare(heading), bare(without_unit(heading))):
        for role, rank, pattern in _PATTERNS:
            if pattern.fullmatch(name):
                return role, rank
    return "", 0


def is_usual(heading: str) -> bool:
    """Whether it is evidence that its row is a header."""
    if len(heading) < 2 or len(heading) > 100:
        return False
    return bool(usual_role(heading)[0] or NUMBERED_OBJECTIVE.fullmatch(bare(heading)))
