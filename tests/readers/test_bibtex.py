"""BibTeX files are read as BibTeX reads them, or refused with their line."""

import pytest

from paretopress.errors import InputError
from paretopress.readers.bibtex import Abbreviation, read_bibliography

UNTIDY = """Notes by someone@example.org
@Comment{jabref-meta: {@article{hidden, title = {No}}}}
@STRING(j = "Journal of " # {Tests})
% @article{off, title = {No}}
@Article(One:2020,
  TITLE = "Über {"}quotes{"} (and 100\\%)",  % a remark
  journal = J # " B", year = 2020, month = jan,)
@inproceedings{part, crossref = {WHOLE}, title = {A part}}
@proceedings{whole, title = {The
    whole}, year = 1999, doi = {10.1000/whole}}
"""


@pytest.mark.parametrize(
    "data",
    [
        UNTIDY.encode(),
        UNTIDY.replace(" ", "\xa0").encode(),
        UNTIDY.replace("\n", "\r\n").encode("utf-16"),
        f"% Encoding: Cp1252\n{UNTIDY}".encode("cp1252"),
        UNTIDY.encode("cp1252"),
    ],
)
def test_an_untidy_file(tmp_path, data):
    (tmp_path / "a.bib").write_bytes(data)
    entries = read_bibliography(tmp_path / "a.bib").entries
    assert [entry.key for entry in entries.values()] == ["One:2020", "part", "whole"]
    one, part = entries["one:2020"], entries["part"]
    assert one.text("title") == 'Über {"}quotes{"} (and 100\\%)'
    assert (one.kind, one.text("journal")) == ("article", "Journal of Tests B")
    assert [isinstance(one.fields[n][0], Abbreviation) for n in ("month", "year")] == [True, False]
    inherited = {name: part.text(name) for name in part.fields}
    assert inherited == {"booktitle": "The whole", "title": "A part", "year": "1999"}


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("@misc{a,\n title = {x}\n year = 1}", 'line 3: after the field "title" a comma'),
        ("@misc{a,\n title = {x},\n\n@misc{b, year = 1}", "line 2: this entry lacks a closing"),
        ("@misc{a,\n title = {{x,\n year = 1}", "line 3: a brace .* is not closed"),
        ("@misc{title = {x}}", "line 2: an entry must begin with its key"),
        ("@misc{a, year = 1}\n@misc{A, year = 2}", 'line 3: .* the key "a", on line 2'),
        ("@misc{a, crossref = {b}}", 'line 2: the crossref of "a" is "b"'),
    ],
)
def test_a_fault_names_its_line(tmp_path, text, fault):
    (tmp_path / "a.bib").write_bytes(f"\n{text}".encode("latin-1"))
    with pytest.raises(InputError, match=f"a.bib, {fault}"):
        read_bibliography(tmp_path / "a.bib")
