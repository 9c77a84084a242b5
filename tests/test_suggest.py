"""`paretopress suggest`, on tables as laboratories keep them."""

import csv
import io
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.styles import Font

from paretopress.cli import main

PROBLEM = """
variables:
  salt: {choice: [NaCl, "=K", no]}
  heat: {real: [20, 90]}
  dose: {real: [1e-5, 0.1], log: true}
  order: {permutation: 3}
  stirred: binary
objectives: [cost, {name: purity, maximize: true}]
constraints: [excess]
"""


@pytest.fixture(autouse=True)
def problem(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("lab.yaml").write_text(PROBLEM)


def suggest(table, count=8):
    return main(["suggest", "lab.yaml", table, "--count", str(count)])


def measure(table):
    purity = table.heat / 90 - (table.dose - 1e-3).abs() * 10
    return table.assign(
        cost=table.heat + 20 * (table.salt != "no"), purity=purity, excess=table.heat - 80
    )


@pytest.mark.parametrize("name", ["t.csv", "t.xlsx"])
@pytest.mark.parametrize("algorithm", ["nsga2", "mocde"])
def test_a_campaign_from_no_file_learns_and_ends_at_its_budget(name, algorithm, capsys):
    Path("lab.yaml").write_text(
        f"{PROBLEM.replace('=K', 'K')}algorithm: {algorithm}\nevaluations: 100"
    )
    read, write = (pd.read_csv, "to_csv") if "csv" in name else (pd.read_excel, "to_excel")
    for rows in [*range(8, 100, 8), 100, 100]:
        assert suggest(name) == 0
        table = read(name)
        assert len(table) == rows
        getattr(measure(table), write)(name, index=False)
    assert not table.iloc[:, :5].duplicated().any()
    assert (table.salt[-32:] == "no").mean() > 0.55
    assert capsys.readouterr().out.endswith("The budget is spent.\n")


def test_waiting_designs_are_not_suggested_again_even_if_rounded(capsys):
    suggest("t.csv", 5)
    pd.read_csv("t.csv").round({"heat": 1}).to_csv("t.csv", index=False)
    suggest("t.csv", 5)
    assert len(set(pd.read_csv("t.csv").heat.round(1))) == 10
    assert "Read 0 designs with results, and 5 that still lack some." in capsys.readouterr().out


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_a_csv_file_keeps_its_bytes_and_its_ways(encoding, capsys):
    before = (
        "Versuche März\r\nWho;Purity;Heat (°C);dose;salt;order;stirred;cost;excess\r\n"
        "Jörg;0,5;30,5;0,001;no;0 1 2;WAHR;31;-1\r\n;;;;;;;;\r\n"
        "Zoé;failed;89;0,1;NaCl;2 1 0;FALSCH;;\r\nZoé;;50;0,02;no;2 0 1;WAHR;50;"
    ).encode(encoding)
    Path("t.csv").write_bytes(before)
    assert suggest("t.csv", 3) == suggest("t.csv", 1) == 0
    after = Path("t.csv").read_bytes()
    assert after.startswith(before)
    assert "2 designs with results, of which 1 failed, and 4 that still" in capsys.readouterr().out
    rows = [*csv.reader(io.StringIO(after.decode(encoding), newline=""), delimiter=";")][-4:]
    assert after.decode(encoding).count("\r\n") == 10
    for who, purity, heat, _, salt, order, *_ in rows:
        assert (who, purity, sorted(order.split())) == ("", "", ["0", "1", "2"])
        assert 20 <= float(heat.replace(",", ".")) <= 90
        assert ("." in heat, salt in ("NaCl", "'=K", "no")) == (False, True)


def test_a_workbook_keeps_its_cells_formats_formulas_and_charts():
    book = openpyxl.Workbook()
    sheet, notes = book.active, book.create_sheet("Notes")
    sheet.append(["salt", "heat", "dose", "order", "stirred", "cost", "purity", "excess", "twice"])
    sheet.append(["no", 30, 0.01, "0 1 2", True, 30, 0.5, -1, 60])
    sheet["A3"].font, sheet["B5"].font, notes["A1"] = Font(bold=True), Font(italic=True), "=1+1"
    chart = BarChart()
    chart.add_data(Reference(sheet, min_col=2, min_row=1, max_row=9))
    notes.add_chart(chart)
    book.save("t.xlsx")
    Path("lab.yaml").write_text(f"{PROBLEM}sheet: Sheet")
    with zipfile.ZipFile("t.xlsx") as archive:
        parts = {name: archive.read(name) for name in archive.namelist() if "sheet1" not in name}
    assert suggest("t.xlsx") == 0
    with zipfile.ZipFile("t.xlsx") as archive:
        assert parts == {name: archive.read(name) for name in parts}
    new = openpyxl.load_workbook("t.xlsx").active
    assert [*new.values][:2] == [*sheet.values][:2]
    assert (new.max_row, new["A3"].font.bold, new["B5"].font.italic) == (10, True, True)
    assert {tuple(cell.data_type for cell in row[:5]) for row in new[3:10]} == {(*"snnsb",)}


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("no,95,0.01,0 1 2,1,1,1,1", "t.csv, line 2: heat is 95.0, outside"),
        ("no,50,0.01,0 1 1,1,1,1,1", "t.csv, line 2: order must hold each"),
        ("no,50,0.01,0 1 2,1,1,spilt,1", 't.csv, line 2: "spilt" in column 7 is not a number'),
        ("no,50,0.01,0 1 2,1,1,1,1\nTotal,,,,,1,1,1", "would stand below"),
    ],
)
def test_a_table_with_a_fault_is_left_as_it_is(row, message, capsys):
    Path("t.csv").write_text(text := f"salt,heat,dose,order,stirred,cost,purity,excess\n{row}\n")
    assert suggest("t.csv") == 1
    assert message in capsys.readouterr().err
    assert Path("t.csv").read_text() == text


def test_a_small_space_runs_out(capsys):
    Path("lab.yaml").write_text("variables: {a: binary, n: {integer: [1, 5]}}\nobjectives: [u, v]")
    assert suggest("t.csv") == suggest("t.csv") == 0
    assert len(pd.read_csv("t.csv").drop_duplicates()) == len(pd.read_csv("t.csv")) == 10
    assert capsys.readouterr().out.endswith("Every design is in the table now.\n")


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("items", [2, 8, 600])
def test_the_spaces_of_a_permutation_part_no_cells(separator, items, capsys):
    Path("lab.yaml").write_text(
        f"variables: {{route: {{permutation: {items}}}}}\nobjectives: [a, b]"
    )
    route = " ".join(map(str, reversed(range(items))))
    for results, said in (
        (["", ""], "1 that still lacks"),
        (["3.5", "4"], "1 design with results"),
    ):
        rows = ["route", "a", "b"], [route, *results]
        Path("t.csv").write_text("".join(separator.join(row) + "\n" for row in rows))
        assert suggest("t.csv", 1) == 0
        assert said in capsys.readouterr().out
        assert pd.read_csv("t.csv", sep=separator).route.nunique() == 2
