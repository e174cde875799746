"""What a report says, apart from how it looks: rendered to HTML, PDF, Word, xlsx and the terminal.

Every string is plain text. Renderers escape it and isolate the document's names, so a user's name goes in as it is.
A string may also hold isolation marks of its own: see `reports.render.text`.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, Self

from reports import numbers
from reports.language import current, tr

Value = str | float | None
Mark = Literal["best", "broken"]
Dash = Literal["solid", "dashed", "dotted", "dashdot"]


@dataclass(frozen=True)
class Headline:
    """The one sentence to remember."""

    text: str


@dataclass(frozen=True)
class Heading:
    """A heading inside a section."""

    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Notice:
    """Set apart from the text: a warning, or a quieter note."""

    text: str
    level: Literal["warning", "note"] = "warning"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Preformatted:
    """A file shown as it is. HTML folds it away under its title."""

    text: str
    title: str


@dataclass(frozen=True)
class KeyFigure:
    """A number in large type, with its label above and a note below."""

    label: str
    value: float
    format: numbers.Format = numbers.amount
    unit: str = ""
    note: str = ""

    @property
    def text(self) -> str:
        return self.format(self.value)

    @property
    def shown_unit(self) -> str:
        return numbers.scaled_unit(self.unit)


@dataclass(frozen=True)
class KeyFigures:
    """Two to four key figures side by side."""

    figures: Sequence[KeyFigure]


@dataclass(frozen=True)
class Cell:
    """A table entry that needs more than its value."""

    value: Value
    mark: Mark | None = None
    shade: int = 0
    """0 for none, then 1 (palest) to 5."""
    format: numbers.Format | None = None
    """Takes the place of the column's format and scale, in a column of unlike quantities."""
    colour: str = ""
    """A swatch before the text, as #rrggbb."""


Row = list[Cell | Value]


@dataclass(frozen=True)
class Column:
    """A column of numbers has a format; a column of text has none."""

    title: str
    format: numbers.Format | None = None
    unit: str = ""
    scale: int = 1
    """Values are shown divided by this power of 1,000. A spreadsheet gets them undivided."""
    group: str = ""
    """Neighbours in one group share a heading above their own."""

    @classmethod
    def of_amounts(cls, title: str, values: Iterable[float | None], unit: str = "", *, group: str = "") -> Self:
        """Masses, money or efforts, scaled and given decimals so that the largest shows four or five digits."""
        top = numbers.largest(values)
        scale = numbers.scale([top])
        decimals = next((places for places in range(9) if top / scale * 10**places >= 1000), 0)
        return cls(title, numbers.fixed(decimals), unit, scale, group)

    @property
    def shown_unit(self) -> str:
        return numbers.scaled_unit(self.unit, self.scale)

    @property
    def heading(self) -> str:
        """Title and unit on one line: Catch (thousand t)."""
        return heading(self.title, self.shown_unit)

    def text(self, entry: Cell | Value) -> str:
        """An entry of this column as the reader sees it."""
        cell = as_cell(entry)
        if cell.value is None or numbers.is_missing(cell.value):
            return numbers.MISSING
        if isinstance(cell.value, str):
            return cell.value
        if cell.format:
            return cell.format(float(cell.value))
        return (self.format or numbers.amount)(float(cell.value) / self.scale)


@dataclass(frozen=True)
class Table:
    """Rows of values or cells, one for each column. The first column names the row.

    About nine columns of numbers fit a page.
    """

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell | Value]]
    note: str = ""
    """Under the table: what marks and shades mean, and how to read it."""

    def cells(self) -> Iterator[list[tuple[Column, Cell]]]:
        """Row by row, each entry as a cell beside its column."""
        for row in self.rows:
            yield [(column, as_cell(entry)) for column, entry in zip(self.columns, row, strict=True)]

    def texts(self) -> list[list[str]]:
        """Row by row, each entry as the reader sees it."""
        return [[column.text(cell) for column, cell in row] for row in self.cells()]


@dataclass(frozen=True)
class Key:
    """An entry of a figure's legend. It is set as text beside the figure, so names of any length and script fit."""

    label: str
    colour: str
    shape: Dash | Literal["area", "point", "ring"] = "solid"


@dataclass(frozen=True)
class Figure:
    """One drawing as wide as the page, or several half-width panels, which stack on a phone."""

    svg: str | Sequence[str]
    """From a function decorated with `reports.figures.drawing`."""
    caption: str
    alt: str
    """What the figure shows, for a reader who cannot see it."""
    legend: Sequence[Key] = ()

    @property
    def panels(self) -> Sequence[str]:
        return [self.svg] if isinstance(self.svg, str) else self.svg


@dataclass(frozen=True)
class Choice:
    """A computed plan that the explorer can show."""

    name: str
    position: Sequence[float]
    """Its value on each of the explorer's axes."""
    paths: Sequence[Sequence[float]]
    """For each of the explorer's paths, its value in each year."""
    outcomes: Table


@dataclass(frozen=True)
class Explorer:
    """Sliders that pick the nearest of some computed plans. Only HTML shows it: put a table of the plans beside it."""

    axes: Sequence[Column]
    paths: Sequence[Column]
    years: Sequence[int]
    choices: Sequence[Choice]
    start: int = 0
    """The choice shown first."""


Block = Headline | Heading | Paragraph | Notice | Bullets | Preformatted | KeyFigures | Table | Figure | Explorer


@dataclass(frozen=True)
class Section:
    """Numbered by the renderer, which leaves out a section without blocks."""

    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Document:
    title: str
    """What it is about: the fishery's name."""
    subtitle: str
    """What it is: Harvest advice for 1998."""
    sections: Sequence[Section]
    names: Sequence[str] = ()
    """The user's own names and units. One in a right-to-left script is kept whole wherever it stands."""
    language: str = field(default_factory=lambda: current().code)
    """That of its words. The renderers set its numbers, and their own words, to match."""

    def blocks(self) -> Iterator[Block]:
        for section in self.sections:
            yield from section.blocks


def heading(title: str, unit: str) -> str:
    """Catch (thousand t), or whichever of the two there is."""
    return tr("{title} ({unit})", title=title, unit=unit) if title and unit else title or unit


def as_cell(entry: Cell | Value) -> Cell:
    return entry if isinstance(entry, Cell) else Cell(entry)
