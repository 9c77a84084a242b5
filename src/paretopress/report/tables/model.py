"""A table, apart from how it is typeset."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Cell:
    text: str = ""
    span: int = 1
    is_number: bool = False  # numbers of a column line up on the decimal point
    bold: bool = False
    shaded: bool = False
    mark: str = ""  # a superscript
    is_remark: bool = False  # small, and wrapped over the whole width


Row = list[Cell]


@dataclass
class Table:
    name: str
    caption: str
    head: list[Row]
    groups: list[list[Row]]  # with a gap between two, and a page break only there
    foot: list[Row] = field(default_factory=list)
    stubs: int = 1  # the columns that name a row; a split table repeats them
    unit: int = 1  # the columns that a split keeps together
    wrapped: dict[int, float] = field(default_factory=dict)  # column -> share of the line
    may_turn: bool = False

    @property
    def body(self) -> list[Row]:
        return [row for group in self.groups for row in group]

    @property
    def columns(self) -> int:
        return sum(cell.span for cell in self.head[-1])


def texts(*words: object) -> Row:
    return [Cell(str(word)) for word in words]


def numbers(*words: object, bold: bool = False) -> Row:
    return [Cell(str(word), is_number=True, bold=bold) for word in words]
