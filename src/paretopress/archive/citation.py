"""CITATION.cff, in version 1.2.0 of the Citation File Format."""

import re

import yaml

from paretopress.archive.selection import OUR_MARK
from paretopress.plan.paper import Author, Paper
from paretopress.report.byline import name_parts

CITATION = "CITATION.cff"
_EMAIL = re.compile(r"\S+@\S+\.\S{2,}")


class _Dumper(yaml.SafeDumper):
    """The format is YAML 1.2, which takes more bare words for numbers than PyYAML knows of."""

    def represent_str(self, data: str) -> yaml.ScalarNode:
        style = None if data[:1].isalpha() else '"'
        return self.represent_scalar("tag:yaml.org,2002:str", data, style)


_Dumper.add_representer(str, _Dumper.represent_str)


def citation(title: str, paper: Paper) -> bytes:
    people = [] if paper.anonymous else list(map(_person, paper.authors))
    record = {
        "cff-version": "1.2.0",
        "message": "If you use this code or these results, please cite them as below.",
        "type": "software",
        "title": title,
        # The format needs an author, and allows no entry twice.
        "authors": [p for i, p in enumerate(people) if p not in people[:i]]
        or [{"name": "Anonymous"}],
        "keywords": list(dict.fromkeys(filter(None, paper.keywords))),
    }
    filled = {key: value for key, value in record.items() if value}
    text = yaml.dump(filled, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=100)
    return f"# {OUR_MARK}\n{text}".encode()


def _person(author: Author) -> dict[str, str]:
    fields = name_parts(author.name) | {
        "affiliation": "; ".join(map(str, author.affiliations)),
        "email": author.email if _EMAIL.fullmatch(author.email) else "",
        "orcid": f"https://orcid.org/{author.orcid}" if author.orcid else "",
    }
    return {key: value for key, value in fields.items() if value}
