import numpy as np
import pandas as pd
import pytest

import paretopress as pp
from paretopress.readers.fronts import read_fronts
from paretopress.readers.values import read_values
from paretopress.readers.yaml_file import YamlFile

FRONT = [[0.5, 1234.25], [-0.0015, 3.0], [2.0, 0.125]]
CSV = "f1,f2\n0.5,1234.25\n-1.5e-3,3\n2,0.125\n"
BARE = CSV.partition("\n")[2]
VALUES = (
    "Algorithm,Instance,MetricName,ExecutionId,MetricValue\nNSGA II,ZDT1,HV,0,0.25\nNSGA "
    "II,ZDT1,HV,1,1.5\n"
)
SAVED = {
    "plain": lambda text: text.encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.encode("utf-16"),
    "utf16 without a mark": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
}
TYPED = {
    "semicolons": lambda text: text.replace(",", ";"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "tabs and decimal commas": lambda text: text.replace(",", "\t").replace(".", ","),
    "spaces after commas": lambda text: text.replace(",", ", "),
    "quoted": lambda text: "".join(
        '"' + line.replace(",", '","') + '"\n' for line in text.splitlines()
    ),
    "title": lambda text: f"Results of 2024, second try\n\n{text}",
    "blank rows": lambda text: text.replace("\n", "\n,\n\n"),
    "trailing separators": lambda text: text.replace("\n", ",,\n"),
    "comment": lambda text: f"# made by hand\n{text}",
}
WAYS = SAVED | {name: lambda text, way=way: way(text).encode() for name, way in TYPED.items()}


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "file"

    return save


@pytest.mark.parametrize("way", WAYS)
def test_a_table_reads_the_same_however_it_is_saved(way, saved):
    for text in (CSV, CSV.upper()):
        np.testing.assert_array_equal(read_fronts(saved(WAYS[way](text)), ["f1", "f2"]), [FRONT])
    np.testing.assert_array_equal(read_fronts(saved(WAYS[way](BARE)), "ab", "front"), [FRONT])
    rows = [
        (v.algorithm, v.problem, v.indicator, v.run, v.value)
        for v in read_values(saved(WAYS[way](VALUES)))
    ]
    assert rows == [("NSGA II", "ZDT1", "HV", "0", 0.25), ("NSGA II", "ZDT1", "HV", "1", 1.5)]


@pytest.mark.parametrize(
    "text",
    [
        BARE.replace(",", " "),
        BARE.replace(",", "  ").replace(".", ","),
        BARE.replace(",", "\t").replace("\n", "\t\n"),
    ],
)
def test_jmetals_fun_files(text, saved):
    np.testing.assert_array_equal(read_fronts(saved(text), "ab"), [FRONT])


def test_runs_are_parted_by_blank_lines_or_by_a_column(saved):
    for text, layout in (
        ("# sets\n1 4\n2 3\n\n\n0 9\n", "sets"),
        ("b,run,a\n4,x,1\n9,y,0\n3,x,2\n", "auto"),
    ):
        assert [f.tolist() for f in read_fronts(saved(text), "ab", layout)] == [
            [[1, 4], [2, 3]],
            [[0, 9]],
        ]


def test_debs_files_give_the_feasible_points_of_the_last_generation(saved):
    header = (
        "# final\n# of objectives = 2, # of constraints = 1, # of real_var = 1, "
        "constr_violation, rank\n"
    )
    final = header + "1\t2\t0.5\t7\t0\t1\t1e14\n0\t0\t-0.5\t7\t-0.5\t2\t1e14\n"
    assert read_fronts(saved(final), "ab")[0].tolist() == [[1, 2]]
    history = "9\t9\t0\n8\t8\t0\n1\t2\t0\n0\t0\t-0.5\n"
    assert read_fronts(saved(history), "ab", "deb", population=2)[0].tolist() == [[1, 2]]


def test_the_courses_real_files_give_its_hypervolumes(shared):
    folder = shared / "course-nsga2"
    known = pd.read_csv(folder / "indicators.csv").query("population == 40 and generations == 100")
    known = known.set_index(["problem", "file"])["hypervolume"]
    files = list(folder.glob("*/P40G100/all*"))
    assert len(files) == 6
    for history in files:
        final = history.with_name("final_pop_" + history.name.rpartition("_")[2])
        for (front,) in (
            read_fronts(history, "ab", "deb", population=40),
            read_fronts(final, "ab"),
        ):
            expected = known[history.parts[-3], history.name]
            assert pp.indicators.hypervolume(front, [1.1, 1.1]) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 2\n\n3 0\n", 'line 2: .*"layout: sets"'),
        ("1 2\n3 x\n4 5\n", 'line 2: "x" in column 2 is not a number'),
        ("1.5 x\n3.5 2\n4.5 1\n", 'line 1: "x" in column 2 is not a number'),
        ("a,b\n#DIV/0!,1\n3,2\n", 'line 2: "#DIV/0!" in column 1 is not a number'),
        ("a,b\n1,x\n3,2\n", 'line 2: "x" in column 2 is not a number'),
        ("1 2\n3\n4 5\n", "line 2: the row has 1 values"),
        ("1 2 3\n", "line 1: the file has 3 columns"),
        ("a;b\n1,234;5\n", 'line 2: the comma in "1,234" could mark decimals or thousands'),
        ("a;b\n1,5;2.5\n", "line 2: the comma"),
        ("a,b\n1,2\n3,\n", "line 3: an objective's value is missing"),
        (b"a,b\n1,2\n# caf\xe9\n", "line 3: the byte 0xe9 is not UTF-8"),
        (b"PK\x03\x04", "workbook"),
        ("", "no row of numbers"),
    ],
)
def test_what_is_ambiguous_or_broken_names_its_line(content, message, saved):
    with pytest.raises(pp.InputError, match=f"file.*{message}"):
        read_fronts(saved(content), "ab")


@pytest.mark.parametrize("way", SAVED)
def test_yaml_reads_the_same_however_it_is_saved(way, saved):
    text = "título: Rendón\n\nF: 0,5\nrate: 1e-3\nsizes: [1,2]\n"
    assert YamlFile(saved(SAVED[way](text))).data == {
        "título": "Rendón",
        "F": 0.5,
        "rate": 0.001,
        "sizes": [1, 2],
    }


BOMB = "a0: &a0 [1, 1]\n" + "".join(
    f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 9)}]\n" for i in range(12)
)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a: 1\nb: 2\na: 3\n", "line 3: a: this key is given twice"),
        ("a:\n\t- 1\n", "line 2: YAML allows no tabs"),
        ("My study\na: 1\n", "if it is a title, put # before it"),
        ("a: " + "[" * 3000 + "]" * 3000, "nested deeper"),
        ("a: &a [*a]\n", "nested deeper"),
        (BOMB, "expands to more than"),
        ("#" * (2 << 20), "larger than the limit of 1 MB"),
        ("a: !!python/object/apply:os.getcwd []\n", "line 1"),
    ],
    ids=lambda value: value[:20],
)
def test_broken_or_huge_yaml_is_refused(content, message, saved):
    with pytest.raises(pp.InputError, match=message):
        YamlFile(saved(content))
