"""What files state about their numbers: units, budgets, populations and averages."""

import pytest
from imported import TOY

import paretopress as pp
from paretopress.readers.stated import Stated
from paretopress.readers.units import is_same_unit, split_unit


@pytest.mark.parametrize(
    ("name", "stem", "unit"),
    [
        *((f"time{end}", "time", "ms") for end in (" (ms)", "[ms]", "_ms", " / ms", " in ms")),
        *(
            (f"time{end}", "time", "ms")
            for end in ("-ms", ": ms", " {ms}", " (ms) ↓", " (avg, ms)")
        ),
        ("unit cost (k€/t)", "unit cost", "k€/t"),
        ("run_time_seconds", "run_time", "seconds"),
        ("speed_m_per_s", "speed", "m_per_s"),
        ("time（s）", "time", "s"),
        ("stress_margin", "stress_margin", ""),
        ("f1(x)", "f1", ""),
        ("HV (mean)", "HV", ""),
        ("gain [-]", "gain", ""),
    ],
)
def test_a_name_is_split_into_its_stem_and_its_unit(name, stem, unit):
    assert split_unit(name) == (stem, unit)


def test_spellings_of_one_unit_are_told_from_two_units():
    kinds = [
        ["s", "sec", "Seconds"],
        ["ms", "msec", "milliseconds"],
        ["µs", "us", "microsecond"],
        ["m", "metres"],
        ["mm", "millimeter", "MM"],
        ["Mm"],
        ["m²", "m^2", "m2"],
        ["mW"],
        ["MW", "megawatt"],
        ["EUR", "€"],
        ["USD", "$"],
        ["m/s", "m per sec"],
    ]
    for kind in kinds:
        for other in kinds:
            assert {is_same_unit(a, b) for a in kind for b in other} == {kind is other}


def of_fronts(folder, content, **keys):
    folder.runs(content, **keys)
    (cell,) = folder.study.comparisons["main"].cells.values()
    return cell.stated


def of_values(folder, content, **keys):
    folder.table(content, **{"algorithm": "a", "problem": "p", "indicator": "igd"} | keys)
    (cell,) = folder.study.comparisons["main"].cells.values()
    return cell.stated["igd"]


NONE = ("", "")


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("cost,time\n1,2\n", Stated(NONE)),
        ("time_ms,cost [EUR]\n1,2\n", Stated(("EUR", "ms"))),
        ("cost,time\n-,(s)\n1,2\n3,1\n", Stated(("", "s"))),
        ("cost,time,time unit\n1,2,ms\n", Stated(("", "ms"))),
        ("run,FE,N,cost,time\n1,500,50,1,2\n1,500,50,2,1\n", Stated(NONE, (500,), (), (50,))),
        ("gen,nfe,cost,time\n1,10,5,5\n1,10,4,6\n2,20,1,2\n2,20,2,1\n", Stated(NONE, (20,), (2,))),
        ("# pop_size = 40, max evaluations: 25,000\n1 2\n", Stated(NONE, (25_000,), (), (40,))),
        ("# Objectives = 2\n//NFE=100\n0 9\n#\n//NFE=200\n2 3\n#\n", Stated(NONE, (200,))),
        ("# run with N=20 and a budget of 10k\n1 2\n", Stated(NONE, (10_000,), (), (20,))),
        ("# after 25 000 function evaluations\n1 2\n", Stated(NONE, (25_000,))),
        ("# logged every 100 evaluations, failed evaluations: 3\n1 2\n", Stated(NONE)),
        ("# ZDT1 gen 10\n1 2\n", Stated(NONE, (), (10,))),
        ("budget,cost,time\n2.5k,1,2\n2.5k,2,1\n", Stated(NONE, (2500,))),
        ("number,values_0,values_1,state\n0,2,3,COMPLETE\n1,,,FAIL\n", Stated(NONE, (2,))),
    ],
)
def test_what_a_file_of_fronts_states(content, expected, folder):
    assert of_fronts(folder, content) == expected


@pytest.mark.parametrize(
    ("content", "keys", "expected"),
    [
        ("value (ms)\n0.1\n0.2\n", {}, Stated(("ms",))),
        ("value,unit\n0.1,s\n0.2,sec\n", {}, Stated(("s",))),
        ("run,FE,N,value\n1,900,30,0.1\n2,900,30,0.2\n", {}, Stated(("",), (900, 900), (), (30,))),
        ("run,gen,value\n1,1,0.3\n1,7,0.2\n", {}, Stated(("",), (), (7,))),
        ("fe;n;value\n25 000;30;0,1\n", {}, Stated(("",), (25_000,), (), (30,))),
        ('FE,value\n"25,000",0.15\n', {}, Stated(("",), (25_000,))),
        ("FE;value\n25.000;0,15\n", {}, Stated(("",), (25_000,))),
        ("maxFE,value\n1e4,0.1\n", {}, Stated(("",), (10_000,))),
        ("spent,value\n50,0.1\n", {"roles": {"spent": "evaluations"}}, Stated(("",), (50,))),
        ("FE,value\n500,0.1\n900,0.2\n", {"where": {"FE": 500}}, Stated(("",), (500,))),
        ("FE,value\n500,0.1\n", {"ignore": ["FE"]}, Stated(("",))),
        ("No. of evaluations,value\n25_000,0.1\n", {}, Stated(("",), (25_000,))),
        ("Table 3: after 100 generations\nrun,value\n1,0.1\n", {}, Stated(("",), (), (100,))),
        ("IGD,std\n0.1,0.01\n", {}, Stated(("",), is_average=True)),
        ("value,ci95\n0.1,0.01\n", {}, Stated(("",), is_average=True)),
        ("mean\n0.1\n0.2\n", {"rows": "runs"}, Stated(("",))),
        ("mean\n0.1\n0.2\n", {}, Stated(("",), is_average=True)),
        ("value,std\n0.1,0.01\n", {}, Stated(("",), is_average=True)),
        ("value\n0.1 ± 0.01\n", {}, Stated(("",), is_average=True)),
        ("value\n0.1\n", {"average": "median"}, Stated(("",), is_average=True)),
        ("run,mean,std\n1,0.1,0.01\n2,0.2,0.01\n", {}, Stated(("",))),
    ],
)
def test_what_a_table_of_values_states(content, keys, expected, folder):
    assert of_values(folder, content, **keys) == expected


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        *((path, Stated(("",), (5000,))) for path in ("FE5000/a", "run_3_nfe_5000", "a_5kevals_2")),
        *((path, Stated(("",))) for path in ("budget_2024/a", "eval100", "cafe500", "k-means")),
        ("igd_means.csv", Stated(("",), is_average=True)),
    ],
)
def test_what_a_path_states(path, expected, folder):
    assert of_values(folder.save({path: "0.1\n"}), "", file=path) == expected


def test_one_cell_cannot_have_two_units(folder):
    folder.save({"r1": "cost,time (s)\n1,2\n", "r2": "cost,time (ms)\n1,2\n"})
    with pytest.raises(pp.InputError, match='r1 has the unit "s" where r2 has "ms"'):
        folder.fronts(problems=[TOY], algorithms=[{"name": "a", "results": "r*"}])
    with pytest.raises(pp.InputError, match='"value" is in both "s" and "ms"'):
        of_values(folder, "value,unit\n0.1,s\n200,ms\n")


def test_a_factor_converts_to_the_studys_unit(folder):
    problem = {"name": "toy", "objectives": ["cost", "time (s)"]}
    with pytest.raises(pp.InputError, match=r'differ in their units.*"factors"'):
        folder.runs("cost,time (ms)\n1,2000\n", problem)
    assert folder.runs(problem=problem, factors={"time": 0.001}) == [[[1, 2]]]
    with pytest.raises(pp.InputError, match=r'unknown objective .* "tim"'):
        folder.runs(problem=problem, factors={"tim": 0.001})
    assert of_values(folder, "value (%)\n50\n", factors={"IGD": 0.01}) == Stated(("",))
    assert folder.table("algorithm,problem,IGD\na,p,50\n", factors={"igd": 0.01}) == {
        ("a", "p", "igd"): [0.5]
    }


def test_one_factor_cannot_serve_two_units(folder):
    folder.save({"d/a": "cost,time (s)\n1,2\n", "d/b": "cost,time (ms)\n1,2\n"})
    with pytest.raises(pp.InputError, match='d/a has the unit "s" where d/b has "ms"'):
        folder.fronts(problems=[TOY], fronts={"files": "d/{algorithm}", "factors": {"time": 2}})
    with pytest.raises(pp.InputError, match='"s" where file has "ms"'):
        folder.table("algorithm,problem,IGD,unit\na,p,1.5,s\nb,p,2.5,ms\n", factors={"igd": 2})


def test_keys_state_what_a_file_does_not_and_cannot_contradict_it(folder):
    stated = of_fronts(folder, "1 2\n", evaluations=500, population=20)
    assert stated == Stated(NONE, (500,), (), (20,))
    assert of_fronts(folder, "FE,cost,time\n7,1,2\n3,2,1\n", evaluations=50).evaluations == (50,)
    with pytest.raises(pp.InputError, match='"evaluations" is 500, but the file states 70'):
        folder.runs("FE,cost,time\n70,1,2\n70,2,1\n", evaluations=500)


@pytest.mark.parametrize("table", ["width (mm)\n5\n", "width_mm\n5\n", "width\n[mm]\n5\n6\n"])
def test_known_designs_in_another_unit_are_refused(table, folder):
    folder.save({"p.py": "def f(d): return 1.0, 2.0\n", "st.csv": table})
    variables = {"width (m)": {"real": [0, 10]}}
    problem = TOY | {"function": "p.py:f", "variables": variables, "start": "st.csv"}
    with pytest.raises(pp.InputError, match=r'is in mm, but "width \(m\)" in m'):
        folder.plan(problems=[problem], algorithms=["nsga2"])
    folder.save({"st.csv": table.replace("mm", "metres")})
    assert folder.plan(problems=[problem], algorithms=["nsga2"]).instances[0].start[0] == (5,)
