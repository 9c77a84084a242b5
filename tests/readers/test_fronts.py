"""Other tools' fronts: which rows are whose, and which of them count."""

import math
from contextlib import chdir

import pytest
from imported import TOY
from projects import Project
from saving import workbook

import paretopress as pp
from paretopress.cli import main

NAN = pytest.approx([math.nan, math.nan], nan_ok=True)
GAINS = {"name": "toy", "objectives": [{"name": n, "maximize": True} for n in ("gain", "life")]}
OF_TWO = "algorithm,cost,time,run\na,3,3,1\na,3,3.5,2\nb,1,1,1\nb,1,1.5,2\n"
DEB = (
    "# final\n# of objectives = 2, # of constraints = 1, # of real_var = 1, constr_violation, rank"
    "\n1\t2\t0.5\t7\t0\t1\t1e14\n0\t0\t-0.5\t7\t-0.5\t2\t1e14\n"
)
MOEA = (
    "# Version=5\n# Problem=toy\n# NumberOfVariables=1\n# NumberOfObjectives=2\n"
    "# NumberOfConstraints=1\n# Constraint.1.Definition=GreaterThanOrEqual(1.0,1.0E-10)\n"
)
SNAPSHOTS = "# Objectives = 2\n//NFE=100\n0 9\n#\n//NFE=200\n2 3\n#\n//NFE=100\n1 3\n#\n"


@pytest.mark.parametrize(
    ("content", "keys", "expected"),
    [
        (OF_TWO, {}, [[[3, 3]], [[3, 3.5]]]),
        (OF_TWO, {"where": {"algorithm": "b"}}, [[[1, 1]], [[1, 1.5]]]),
        ("run_id,cost,time\n1,3.0,3.0\n2,1.0,1.0\n", {}, [[[3, 3]], [[1, 1]]]),
        ("time,run,cost\n4,x,1\n9,y,0\n3,x,2\n", {}, [[[1, 4], [2, 3]], [[0, 9]]]),
        ("run,cost,time\n1,1,4\n,2,3\n2,0,9\n", {}, [[[1, 4], [2, 3]], [[0, 9]]]),
        ("0,1\n2.0,3.0\n3.0,2.0\n", {}, [[[2, 3], [3, 2]]]),
        ("time (s),cost\n30.0,2.0\n20.0,3.0\n", {}, [[[2, 30], [3, 20]]]),
        ("Var1,Var2\n2,3\n", {}, [[[2, 3]]]),
        ("cost,time,note\n1,9,\n2,6,\n1.5,7.5,average\n", {}, [[[1, 9], [2, 6]]]),
        ("cost,time,rank\n1,2,0\n2,1,0\n2,3,1\n3,2,1\n", {}, [[[1, 2], [2, 1], [2, 3], [3, 2]]]),
        ("f2,x1,f1\n3,7,2\n", {}, [[[2, 3]]]),
        ("7.5 2 3\n8.5 3 2\n", {"columns": [2, 3]}, [[[2, 3], [3, 2]]]),
        ("# sets\n1 4\n2 3\n\n\n0 9\n", {"layout": "sets"}, [[[1, 4], [2, 3]], [[0, 9]]]),
        ("", {}, [[]]),
        ("cost,time\n", {}, [[]]),
        ("run,cost,time,cv\n1,2,3,0\n2,1,1,0.5\n", {}, [[[2, 3]], []]),
        ("2 3\n#\n#\n1 3\n#\n", {"layout": "sets", "empty_sets": True}, [[[2, 3]], [], [[1, 3]]]),
        ("2 3\n#\n#\n1 3\n#\n", {"layout": "sets", "empty_sets": False}, [[[2, 3]], [[1, 3]]]),
        (
            "cost,time\n1,2\n3,\n4,0\n",
            {},
            [[[1, 2], pytest.approx([3, math.nan], nan_ok=True), [4, 0]]],
        ),
        (
            "number,values_0,values_1,system_attrs_constraints,state\n"
            '0,2.0,3.0,"(-0.5,)",COMPLETE\n1,1.0,1.0,"(-1, 0.7)",COMPLETE\n2,,,,FAIL\n'
            "3,0.5,0.5,,PRUNED\n",
            {},
            [[[2, 3], NAN]],
        ),
        ("cost,time,cv\n2,3,[0. 0.]\n1,1,[np.float64(-2.0)]\n", {}, [[[2, 3]]]),
        ("cost,time,Feasible\n2,3,TRUE\n1,1,FALSE\n", {}, [[[2, 3]]]),
        ("cost,time,g1\n2,3,-1\n1,1,2\n", {"roles": {"g1": "constraint"}}, [[[2, 3]]]),
        ("gen,cost,time,g1\n1,2,3,-1\n1,1,1,2\n", {"roles": {"g*": "constraint_ge"}}, [[[1, 1]]]),
        ("gen,cost,time\n1,0,9\n1,2,3\n2,2,3\n2,3,1\n", {}, [[[2, 3], [3, 1]]]),
        ("gen,cost,time\n1,0,9\n2,2,3\n", {"generations": "all"}, [[[0, 9], [2, 3]]]),
        ("gen,cost,time\n1,0,9\n2,2,3\n", {"generations": "last"}, [[[2, 3]]]),
        (DEB, {}, [[[1, 2]]]),
        ("9 9 0\n8 8 0\n1 2 0\n0 0 -0.5\n", {"layout": "deb", "population": 2}, [[[1, 2]]]),
        (MOEA + "//NFE=9\n7 2 3 1\n7 1 1 0\n#\n//NFE=9\n#\n", {}, [[[2, 3]], []]),
        ("# Objectives = 2\n//NFE=9\n2 3\n#\n//NFE=9\n1 3\n#\n", {}, [[[2, 3]], [[1, 3]]]),
        (SNAPSHOTS, {}, [[[2, 3]], [[1, 3]]]),
        (SNAPSHOTS, {"generations": "all"}, [[[0, 9]], [[2, 3]], [[1, 3]]]),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_runs_are_read(content, keys, expected, folder):
    assert folder.runs(content, **keys) == expected


@pytest.mark.parametrize(
    ("content", "keys", "message"),
    [
        ("1 2\n\n3 0\n", {}, 'line 2: .*"layout: sets"'),
        ("1 2 3\n", {}, 'line 1: the file has 3 columns.*"columns"'),
        ("price,cost\n30,2\n", {}, 'no column is named time.*"columns"'),
        ("times,costs\n30,2\n", {}, '"times" resembles time, but stands elsewhere'),
        ("f1,f2,f3\n1,2,3\n", {}, r'"f3" looks like a further objective.*ignore: \[f3\]'),
        (OF_TWO.replace("a,3", "c,3"), {}, '"algorithm" .* no rows of a, only of c and b.*"names'),
        (OF_TWO.replace("algorithm", "who"), {}, '"who" .* might tell runs.*"roles: {who: run}"'),
        ("k,cost,time\n1,1,4\n1,2,3\n2,0,9\n2,1,1\n", {}, '"k" .* might tell runs'),
        ("run,F,cost,time\n1,.5,1,4\n2,.5,2,3\n3,.9,0,9\n4,.9,1,1\n", {}, '"F" .*where: {F: 0.5}'),
        (",cost,time\n0,1,4\n1,2,3\n0,0,9\n", {}, 'line 4: .* repeats here.*"layout: sets"'),
        ("cost,time\n1,4\ncost,time\n0,9\n", {}, "line 3: the header stands again"),
        ("cost,time,g1\n2,3,-1\n1,1,2\n", {}, '"g1" might be a constraint.*"constraint_ge"'),
        ("cost,time,cv,g1\n2,3,0,-1\n1,1,0,2\n", {}, '"g1" might be a constraint'),
        ("cost,time,state\n2,3,ok\n1,1,odd\n", {}, 'line 3: "odd" .* no state that we know'),
        ("gen,cost,time\n1,0,9\n1,5,5\n2,2,3\n", {}, '"gen" .*"generations: last"'),
        ("2 3\n#\n#\n1 3\n#\n", {"layout": "sets"}, 'line 3: a second #.*"empty_sets: true"'),
        (SNAPSHOTS[:-2], {}, "the last entry does not end in #"),
        ("name,cost,time\na,1,2\nb,0,0\n", {}, '"name" .* might tell runs'),
        ("note,cost,time\nrun 1,1,2\nrun 2,0,0\n", {}, '"note" .* might tell runs'),
        ("cost,time,elapsed\n1,2,.5\n2,1,.5\n0,1,.7\n1,0,.7\n", {}, '"elapsed" .* might tell'),
        ("cost,time,cost.1,time.1\n1,2,3.5,4.5\n", {}, '"cost.1" may begin a second front'),
        ("3 2\n1.5 2.5\n2.5 1.5\n0.5 3.5\n", {}, "line 1: this row may give the size"),
        ("cost (x1000),time\n1,2\n", {}, "may state a factor of the numbers"),
        (OF_TWO, {"where": {"run": 7}}, '"where" leaves no row'),
        (OF_TWO, {"ignore": "runn"}, 'unknown column "runn"'),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_what_might_merge_or_mislead_is_refused_with_its_key(content, keys, message, folder):
    with pytest.raises(pp.InputError, match=f"file.*{message}"):
        folder.runs(content, **keys)


def test_one_table_feeds_several_algorithms_and_problems(folder):
    rows = "A,ZDT 1,1,2\nA,beam,3,4\nB,ZDT 1,5,6\nB,beam,7,8\n"
    found = folder.save({"all.csv": f"who,case,f1,f2\n{rows}"}).fronts(
        problems=["zdt1", TOY],
        fronts={
            "files": "all.csv",
            "roles": {"who": "algorithm", "case": "problem"},
            "names": {"beam": "toy"},
        },
    )
    assert found == {
        ("A", "zdt1"): [[[1, 2]]],
        ("A", "toy"): [[[3, 4]]],
        ("B", "zdt1"): [[[5, 6]]],
        ("B", "toy"): [[[7, 8]]],
    }
    assert (
        "algorithm = who; problem = case; objective = f1 as cost and f2 as time" in folder.account
    )


def test_paths_and_sheets_name_algorithms_and_problems_in_any_spelling(folder):
    files = {"NSGA-II_UF1_10": "3 3", "NSGA-II_UF1_2": "2 2", "NSGA-II_UF10_1": "1 1 1"}
    folder.save(files | {"book": workbook(UF1=[[4, 4]], UF10=[[5, 5, 5]])})
    found = folder.fronts(
        problems=["uf1", "uf10"],
        algorithms=[
            {"name": "nsgaii", "results": "{algorithm}_{problem}*"},
            {"name": "b", "results": {"files": "book", "sheet": "{problem}"}},
        ],
    )
    assert list(found.values()) == [[[[2, 2]], [[3, 3]]], [[[1, 1, 1]]], [[[4, 4]]], [[[5, 5, 5]]]]


@pytest.mark.parametrize(
    "study",
    [
        {"fronts": ["a/{problem}.csv", "b/{problem}.csv"]},
        {"fronts": ["a/p.csv", "b/q.csv"]},
        {"algorithms": [{"name": "mine", "results": f"{d}/{{problem}}.csv"} for d in "ab"]},
    ],
)
def test_one_algorithm_may_come_in_an_entry_for_each_problem(study, folder):
    header = "algorithm,problem,f1,f2"
    folder.save({"a/p.csv": f"{header}\nmine,p,0,1\n", "b/q.csv": f"{header},f3\nmine,q,0,1,2\n"})
    problems = [{"name": "p", "objectives": ["f1", "f2"]}]
    problems += [{"name": "q", "objectives": ["f1", "f2", "f3"]}]
    assert folder.fronts(problems=problems, **study) == {
        ("mine", "p"): [[[0, 1]]],
        ("mine", "q"): [[[0, 1, 2]]],
    }
    folder.save({"b/p.csv": f"{header}\nmine,p,1,1\n"})
    with pytest.raises(pp.InputError, match=r'"mine" is listed twice for p, in a/p.* in b/p'):
        folder.fronts(problems=problems, fronts=["a/{problem}.csv", "b/{problem}.csv"])


def test_objectives_are_not_taken_by_position_in_two_orders(folder):
    folder.save({"d/a": "u,v\n1,2\n", "d/b": "v,u\n2,1\n"})
    with pytest.raises(pp.InputError, match='"v" stands for time in d/a, but for cost in d/b'):
        folder.fronts(problems=[TOY], fronts="d/{algorithm}")
    found = folder.fronts(problems=[TOY], fronts={"files": "d/{algorithm}", "columns": ["u", "v"]})
    assert list(found.values()) == [[[[1, 2]]]] * 2


def test_each_shape_reads_its_own_files(folder):
    rows = "0.1 3 0\n0.2 2 0\n0.5 1 0\n0.6 0.9 0\n"
    folder.save({"P2G2/zdt3_1.out": rows, "P4G1/zdt3_1.out": rows.replace("3", "4")})

    def read(files):
        results = {"files": files, "layout": "deb"}
        study = {"problems": ["zdt3"], "shapes": [[2, 2], [4, 1]]}
        return folder.fronts(**study, algorithms=[{"name": "a", "results": results}])

    found = read("P{population}G{generations}/{problem}_*.out")
    assert [runs[0][0] for runs in found.values()] == [[0.5, 1], [0.1, 4]]
    with pytest.raises(pp.InputError, match=r"both zdt3_2x2 and zdt3_4x1; put {population} and"):
        read("P2G2/*")


@pytest.mark.parametrize(
    ("other", "pattern", "message"),
    [
        ("VAR1_gen1", "*1", 'holds variables; narrow "files"'),
        ("FUN1_gen2", "FUN*", "look like two generations"),
        ("FUN1_gen1.gz", "FUN*", "its compressed copy"),
    ],
)
def test_a_pattern_may_not_take_in_files_of_another_kind(other, pattern, message, folder):
    with pytest.raises(pp.InputError, match=message):
        folder.save({"FUN1_gen1": "1 2", other: "3 4"}).runs(files=pattern)


@pytest.mark.parametrize("comments", ["", "# Objective.1.Definition=Maximize\n"])
def test_a_true_front_may_be_negated_and_its_signs_must_agree_with_the_runs(comments, folder):
    folder.save({"file": f"{comments}-1.0 -3.0\n-2.0 -2.0\n#\n"})
    with pytest.raises(pp.InputError, match=r'file.*"negated'):
        folder.runs(problem=GAINS | {"front": "file"}, negated=True)
    (run,) = folder.runs(problem=GAINS | {"front": {"file": "file", "negated": True}}, negated=True)
    (instance,) = folder.study.comparisons["main"].instances
    assert sorted(map(list, instance.front)) == sorted(run) == [[-2, -2], [-1, -3]]


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        ("", "counts as a run that found none"),
        ("u,v\n1,2\n", 'by position, we took "u" for cost and "v" for time'),
        ("cost,time\nEUR,s\n1,2\n", 'the units in line 2 ("EUR,s") were skipped'),
        ("0.25,1.234567\n" * 5 + "0.5,1.2", 'it may be cut short, as it ends in "1.2"'),
        ("0,4.5\n1,3.5\n2,2.5\n3,1.5\n", "column 1 counts the rows"),
        ("run,cost,time\n1,1,1\n2,1,1\n4,1,1\n5,1,1\n", "run 3 has no row"),
        (
            "cost,time,blades\n" + "".join(f"{i},{-i},{n}\n" for i, n in enumerate("232423242325")),
            '"blades" is taken for a variable',
        ),
    ],
    ids=range(7),
)
def test_a_reading_that_rests_on_a_convention_says_so(content, notice, folder):
    folder.runs(content)
    assert [notice in line for line in folder.study.notices] == [True]


def test_check_shows_how_each_import_was_understood(tmp_path, capsys):
    study = """
        problems: [{name: toy, objectives: [cost, time]}]
        algorithms: [{name: a, results: runs.csv}]
    """
    rows = "a,1,3,2,0.5,0\na,1,1,1,0.7,2\na,2,,,0.1,0\nb,1,1,1,0.2,0\n"
    Project(tmp_path, study, runs_csv=f"May's runs\nmethod,seed,time (s),cost,x1,cv\n{rows}")
    with chdir(tmp_path):
        assert main(["check"]) == 0
    assert [line.strip() for line in capsys.readouterr().out.splitlines()[2:]] == [
        "Fronts of a",
        "files: runs.csv",
        "columns: algorithm = method; run = seed; objective = time (s) as time and cost; "
        "variable = x1; violation = cv",
        "rows dropped: 1 (infeasible), 1 (failed evaluations)",
        "rows left to other algorithms: b",
        'skipped: the title "May\'s runs"',
        "toy: 2 runs, 1 point, 1 run with no point",
    ]
