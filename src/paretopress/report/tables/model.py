"""A table, apart from how it is typeset."""

from collections.abc import Iterator
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Cell:
    """Its parts are set in this order, close together: text, mark, spread and sign."""

    text: str = ""
    span: int = 1
    is_number: bool = False  # numbers of a column line up on the decimal point
    bold: bool = False
    shaded: bool = False
    mark: str = ""  # a superscript
    is_remark: bool = False  # wrapped over the whole width
    spread: str = ""  # never bold
    sign: str = ""  # a test's outcome: +, = or -
    under: str = ""  # a second line of a number


Row = list[Cell]


@dataclass
class Table:
    name: str
    caption: str  # what the table is, in a line or two
    head: list[Row]
    groups: list[list[Row]]  # with a gap between two, where a page break is best
    foot: list[Row] = field(default_factory=list)
    stubs: int = 1  # the columns that name a row; a cut table repeats them
    unit: int = 1  # the columns that a cut keeps together
    wrapped: dict[int, float] = field(default_factory=dict)  # columns of prose -> share of the line
    note: str = ""  # how to read it; it stands under the table
    narrower: list["Table"] = field(default_factory=list)  # other shapes of the same content

    @property
    def body(self) -> list[Row]:
        return [row for group in self.groups for row in group]

    @property
    def rows(self) -> list[Row]:
        return [*self.head, *self.body, *self.foot]

    @property
    def columns(self) -> int:
        return sum(cell.span for cell in self.head[-1])

    @property
    def unit_starts(self) -> range:
        """The columns before which a wider gap stands."""
        return range(self.stubs + self.unit, self.columns if self.unit > 1 else 0, self.unit)


def placed(row: Row) -> Iterator[tuple[int, Cell]]:
    """Each cell with its first column."""
    column = 0
    for cell in row:
        yield column, cell
        column += cell.span


def texts(*words: object) -> Row:
    return [Cell(str(word)) for word in words]


def numbers(*words: object, bold: bool = False) -> Row:
    return [Cell(str(word), is_number=True, bold=bold) for word in words]
