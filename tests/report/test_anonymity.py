"""What an anonymous paper masks, refuses and lets pass. All names are made up."""

import io

import pytest
from matplotlib.figure import Figure

from paretopress.errors import InputError
from paretopress.evaluation.result import FAILURE
from paretopress.plan.paper import Affiliation, Author, Paper
from paretopress.report.anonymity import masked_notes, refuse_giveaways

PLACE = Affiliation("Department of Pump Design, Zenith Example Institute of Hydraulics")
AUTHORS = (
    Author("Qqz Dümmyname", (PLACE,), "qdummy@cs.zenith.ac.uk"),
    Author("First Long", email="best@gmail.com"),
)
PAPER = Paper(authors=AUTHORS, anonymous=True)
HARMLESS = "the first step of the best pump is too long for this example of hydraulics at gmail.com"


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path / "homely7"))
    monkeypatch.setenv("LOGNAME", "qlogin")


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("no licence for qdummy", "no licence for …"),
        ("QLOGIN_2 may not write /scratch/homely7/a", "…_2 may not write /scratch/…/a"),
        ("ask Dummyname or qdummy@cs.zenith.ac.uk", "ask … or …"),
        ("node7.zenith.ac.uk refused zenith-pumps", "node7.… refused …-pumps"),
        ("no file /home/someone/a or /scratch/best/b", "no file …/a or …/b"),
        (HARMLESS, HARMLESS),
    ],
)
def test_a_failures_message_is_masked(message, shown):
    notes = {FAILURE + message: 2, "corrector failures": 1}
    masked = masked_notes(notes, AUTHORS)
    assert masked == {FAILURE + shown: 2, "corrector failures": 1} == masked_notes(masked, AUTHORS)
    assert masked_notes(notes, None) == notes


def test_messages_that_become_equal_are_counted_together():
    notes = {f"{FAILURE}by qdummy": 2, f"{FAILURE}by qlogin": 3}
    assert masked_notes(notes, AUTHORS) == {f"{FAILURE}by …": 5}


def drawn(text):
    (figure := Figure()).text(0.1, 0.5, text)
    figure.savefig(file := io.BytesIO(), format="pdf")
    return file.getvalue()


def test_the_users_own_words_stop_the_paper_and_all_are_named():
    telling = {
        "a.tex": rb"\emph{Qqz D\"ummyname}",
        "b.tex": rb"We thank Q.~D{\"u}mmyname.",
        "c.tex": rb"\url{https://example.org/qdummy/pumps}",
        "d.tex": b"Computed at Zenith.",
        "e.bib": b"file = {/data/qlogin/a.pdf}",
        "f.pdf": drawn("By Qqz Dummyname"),
    }
    with pytest.raises(InputError) as error:
        refuse_giveaways(PAPER, telling | {"g.tex": HARMLESS.encode()})
    assert [line.split()[0].rstrip(",") for line in str(error.value).splitlines()[1:]] == [*telling]


def test_ones_own_work_may_be_cited():
    files = {
        "a.tex": rb"Dummyname and Other~\cite{dummyname2020} show, as do Dummyname et al.",
        "b.bib": b"author = {Dummyname, Qqz}",
        "c.pdf": b"<< /Author (Someone) >>",
        "d.tex": b"Dummyname's method",
    }
    told = " ".join(refuse_giveaways(PAPER, files))
    assert [name for name in files if name in told] == ["b.bib", "c.pdf", "d.tex"]
