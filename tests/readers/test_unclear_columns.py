"""A column that could be a constraint needs a role, and one refusal names all such columns."""

import math
import re

import pytest
import yaml
from imported import TOY

import paretopress as pp

MARGINS = "run,cost,time,stress_margin\n1,2.1,5,-0.31\n1,3.1,4,-0.11\n1,0.11,0.1,7.51\n"
AX = """trial_index,arm_name,trial_status,generation_method,cost,time,is_feasible,width
0,0_0,COMPLETED,Sobol,1.0,5.0,True,0.31
1,1_0,COMPLETED,Sobol,2.0,3.0,True,0.52
2,2_0,ABANDONED,Sobol,0.1,0.1,True,0.77
3,3_0,COMPLETED,BoTorch,3.0,2.0,True,0.18
4,4_0,COMPLETED,BoTorch,0.5,0.5,False,0.93
5,5_0,FAILED,BoTorch,,,,0.44
"""
MOEA = "# Version=5\n# Problem=toy\n# NumberOfVariables=1\n# NumberOfObjectives=2\n"


def hinted(key, read):
    with pytest.raises(pp.InputError) as refusal:
        read()
    return yaml.safe_load(re.search(rf'"({key}: (\{{.*?\}}|\[.*\]))"', str(refusal.value))[1])


def points(runs):
    return [[point for point in run if not math.isnan(point[0])] for run in runs]


def test_a_margin_is_no_variable(folder):
    keys = hinted("roles", lambda: folder.runs(MARGINS))
    assert keys == {"roles": {"stress_margin": "constraint"}}
    assert folder.runs(**keys) == [[[2.1, 5], [3.1, 4]]]


@pytest.mark.parametrize(
    ("content", "keys"),
    [
        ("cost,time,stress\n1,2,250.5\n2,1,130.2\n", {}),
        ("cost,time,gap,success\n1,2,-0.5,True\n2,1,0.2,True\n", {}),
        ("cost,time,g1,gap\n1,2,-1,-0.5\n2,1,-2,0.2\n", {"roles": {"g1": "constraint"}}),
        ("run,cost,time,gap\n1,1,2,-0.5\n2,2,1,0.2\n3,2,1,0.3\n", {}),
        ("1.5 2 -0.5\n2.5 1 0.2\n", {"columns": [1, 2]}),
        ("-0.5 1.5 2\n0.2 2.5 1\n", {"columns": [2, 3]}),
    ],
)
def test_any_unexplained_numbers_could_be_a_constraint(content, keys, folder):
    with pytest.raises(pp.InputError, match="might be a constraint"):
        folder.runs(content, **keys)


def test_numbers_need_no_role_where_they_cannot_be_a_constraint(folder):
    rows, expected = "1,2,-0.5\n2,1,0.2\n", [[[1, 2], [2, 1]]]
    assert folder.runs(f"f1,f2,gap\n{rows}", problem="zdt1") == expected
    assert folder.runs(f"cost,time,x1\n{rows}") == expected
    assert folder.runs("cost,time,gap,cv\n" + rows.replace("\n", ",0\n")) == expected
    folder.save({"p.py": "def f(d): return 1.0, 2.0, 0.0\n"})
    own = {"function": "p.py:f", "n_constr": 1, "variables": {"gap (mm)": {"real": [-1, 1]}}}
    assert folder.runs(f"cost,time,gap\n{rows}", problem=TOY | own) == expected


def test_one_refusal_names_all_unclear_columns(folder):
    header = 'run,who,cost,time,g1,"slip, [mm]",F,f3'
    rows = [
        f"{i // 2},{'ab'[i % 2]},{i},{-i},{i - 1.5},{i / 7 - 1},{i // 4}.5,0.{i}1" for i in range(8)
    ]
    keys = hinted("ignore", lambda: folder.runs("\n".join([header, *rows])))
    assert keys == {"ignore": ["who", "g1", "slip, [mm]", "F", "f3"]}
    assert len(folder.runs(**keys)) == 4


def test_one_refusal_names_all_unclear_columns_of_values(folder):
    rows = [f"a,p,{'xy'[i // 2]},{'uv'[i % 2]},0.{i}7,0.{i}3,0.{i}9" for i in (0, 3, 2, 1)]
    table = "\n".join(["algorithm,problem,kind,mode,IGD,spread1,purity", *rows])
    keys = hinted("ignore", lambda: folder.table(table))
    assert keys == {"ignore": ["kind", "mode", "spread1", "purity"]}
    assert folder.table(table, **keys) == {("a", "p", "igd"): [0.07, 0.37, 0.27, 0.17]}


def test_axs_table_is_one_run_without_its_abandoned_trial(folder):
    run = [[1, 5], [2, 3], [3, 2]]
    assert points(folder.runs(AX)) == [run]
    assert points(folder.runs(AX.replace("1,1_0", "0,0_1"))) == [run]  # a batch of two arms
    twice = AX + AX.partition("\n")[2]
    with pytest.raises(pp.InputError, match=r'line 8: "trial_index" repeats.*"layout: sets"'):
        folder.runs(twice)
    assert points(folder.runs(layout="sets")) == [run, run]


@pytest.mark.parametrize(
    ("definition", "kept"),
    [
        ('LessThanOrEqual("cost",1000.0,1.0E-10)', [900, 1000]),
        ('LessThan("a\\, (b)",1000.0,1.0E-10)', [900]),
        ('GreaterThan("2",1000.0,1.0E-10)', [1100]),
        ("org.moeaframework.core.constraint.GreaterThanOrEqual(1000.0)", [1000, 1100]),
        ('Equal("mass",950.0,50.0)', [900, 1000]),
        ('NotEqual("mass",1000.0,1.0E-10)', [900, 1100]),
        ('Between("mass",1000.0,Infinity,1.0E-10)', [1000, 1100]),
        ('Outside("mass",900.0,1000.0,1.0E-10)', [1100]),
    ],
)
@pytest.mark.parametrize("keys", [{}, {"columns": [2, 3]}])
def test_moea_frameworks_constraints(definition, kept, keys, folder):
    header = f"{MOEA}# NumberOfConstraints=1\n# Constraint.1.Definition={definition}\n"
    rows = "".join(f"0.5 {g}.0 -{g}.0 {g}.0\n" for g in (900, 1000, 1100))
    assert folder.runs(f"{header}{rows}#\n", **keys) == [[[g, -g] for g in kept]]


def test_moea_frameworks_objectives_are_found_by_their_names(folder):
    names = '# Objective.1.Definition=Minimize("time")\n# Objective.2.Definition=Minimize("cost")\n'
    assert folder.runs(f"{MOEA}{names}0.5 30.0 2.0\n#\n") == [[[2, 30]]]
