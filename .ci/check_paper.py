"""The limits that the full paper, its web page and its rerun of PAES must keep."""

from pathlib import Path

import pandas as pd
import pypdf

paper = pypdf.PdfReader("results/manuscript.pdf")
appendix = next(
    item for item in paper.outline if isinstance(item, dict) and "Full results" in item.title
)
pages = paper.get_destination_page_number(appendix)
megabytes = Path("results/report.html").stat().st_size / 1e6
print(f"The main text has {pages} pages, and the web page {megabytes:.1f} MB.")
assert 0 < pages <= 20
assert megabytes < 25

name = "paes/thesis"
paes = pd.read_csv("results/mocde/replication.csv").query("a == @name or b == @name")
differing = paes["verdict"].isin(["better", "worse"]).sum()
print(f"Of {len(paes)} published means that involve PAES, {differing} differ from ours.")
assert len(paes) == 260
assert differing <= 20
