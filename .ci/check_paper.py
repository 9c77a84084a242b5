"""The limits that the full paper and its web page must keep."""

from pathlib import Path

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
