"""What HTML, PDF and Word lay out alike: numbering, spanning headings, and tables cut to the width of a page."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from reports.document import (
    Block,
    Document,
    Figure,
    Headline,
    KeyFigures,
    Notice,
    Paragraph,
    Preformatted,
    Table,
    as_cell,
)
from reports.language import Language
from reports.render import svg
from reports.render.text import Isolator, printable, width

PAGE_CHARACTERS = 118
"""How many characters of a table fit across A4, counting the space between columns."""
LISTING_LINES = 240
SHORT_TABLE = 16
"""A table of so many rows, or fewer, is kept on one page."""
_SHORT_HEADING = 12
_HALF_PAGE_POINTS = 300
_UNBROKEN = re.compile(r"[\u2e80-\u9fff]{1,4}|[^\s\u2e80-\u9fff]+")
"""Chinese may break anywhere, but a heading reads badly with fewer than four characters to a line."""
_FIRST_PAGE_POINTS = 635
"""The height of A4 under the title and the first heading, less a margin for error."""


@dataclass(frozen=True)
class Placed:
    """A block with its number among those of its kind."""

    block: Block
    number: int

    @property
    def kind(self) -> str:
        return type(self.block).__name__.lower()


def sections(document: Document) -> Iterator[tuple[str, list[Placed]]]:
    """The title and numbered blocks of each section that has something to say."""
    seen: Counter[type] = Counter()
    for section in document.sections:
        placed = []
        for block in section.blocks:
            if not _is_empty(block):
                seen[type(block)] += 1
                placed.append(Placed(block, seen[type(block)]))
        if placed:
            yield section.title, placed


def is_right_to_left(document: Document) -> bool:
    return Language(document.language).direction == "rtl"


def isolator(document: Document) -> Isolator:
    return Isolator([document.title, *document.names], right_to_left=is_right_to_left(document))


def listing(block: Preformatted) -> tuple[list[str], int]:
    """The lines of a file that go on paper, and how many do not: nobody reads forty pages of YAML."""
    lines = printable(block.text).rstrip().splitlines()
    return lines[:LISTING_LINES], max(len(lines) - LISTING_LINES, 0)


def fits_first_page(blocks: Sequence[Block]) -> bool:
    """By an estimate of their heights in the PDF."""
    return sum(_height(block) for block in blocks if not _is_empty(block)) <= _FIRST_PAGE_POINTS


def _height(block: Block) -> float:
    """In points, with the space before it."""

    def lines(text: str, characters: int) -> int:
        return math.ceil(width(text) / characters)

    match block:
        case Headline():
            return 8 + 17.5 * lines(block.text, 76)
        case Paragraph():
            return 5 + 13 * lines(block.text, 108)
        case Notice():
            return 16 + 12 * lines(f"Warning. {block.text}", 110)
        case KeyFigures():
            return 62
        case Table():
            headings = 36 + 10 * any(units(block)) + 14 * bool(groups(block))
            return headings + 13.4 * len(block.rows) + 12 * lines(block.note, 135)
    return 200


def groups(table: Table) -> list[tuple[str, str, int]]:
    """The row of spanning headings, if any: each with the unit that its columns share, and their number."""
    spans = []
    for name, members in groupby(table.columns, key=lambda column: column.group):
        first, *others = (column.shown_unit for column in members)
        spans.append((name, first if name and set(others) == {first} else "", 1 + len(others)))
    return spans if any(name for name, _, _ in spans) else []


def units(table: Table) -> list[str]:
    """The unit under each column's title: none where the heading above has it."""
    said = [unit for _, unit, span in groups(table) for _ in range(span)] or [""] * len(table.columns)
    return ["" if above else column.shown_unit for column, above in zip(table.columns, said, strict=True)]


def parts(table: Table) -> list[Table]:
    """The table, or if it is wider than a page, about equal parts of it that each repeat its first column."""
    widths = _least_widths(table)
    room = PAGE_CHARACTERS - widths[0]
    if sum(widths[1:]) <= room:
        return [table]
    share = sum(widths[1:]) / math.ceil(sum(widths[1:]) / room)
    chosen: list[list[int]] = [[]]
    for run in _runs(table, widths, room):
        taken = sum(widths[index] for index in chosen[-1])
        if taken and (taken >= share or taken + sum(widths[index] for index in run) > room):
            chosen.append([])
        chosen[-1] += run
    return [
        replace(
            table,
            columns=[table.columns[index] for index in (0, *part)],
            rows=[[row[index] for index in (0, *part)] for row in table.rows],
        )
        for part in chosen
    ]


def widths(table: Table) -> list[float]:
    """In characters. Spare room goes first to cramped headings, then to text that would wrap, then evenly to all."""
    given, texts = [float(least) for least in _least_widths(table)], table.texts()
    headings = [_comfortable(column.title) for column in table.columns]
    entries = [max(width(row[index]) for row in texts) + 4 for index in range(len(given))]
    for wishes in (headings, entries):
        wanted = [max(wish - own, 0) for wish, own in zip(wishes, given, strict=True)]
        granted = min(1, max(PAGE_CHARACTERS - sum(given), 0) / (sum(wanted) or 1))
        given = [own + granted * more for own, more in zip(given, wanted, strict=True)]
    left_over = max(PAGE_CHARACTERS - sum(given), 0) / len(given)
    return [own + left_over for own in given]


def _comfortable(heading: str) -> float:
    """The width at which a short heading takes one line, and a long one two."""
    letters = width(heading)
    return (letters if letters <= _SHORT_HEADING else max(0.6 * letters, _SHORT_HEADING)) * 7 / 6 + 2


def is_wide(panel: str) -> bool:
    return svg.size(panel)[0] > _HALF_PAGE_POINTS


def _runs(table: Table, widths: list[int], room: int) -> Iterator[list[int]]:
    """The columns after the first, with a group kept together if it fits."""
    for name, members in groupby(range(1, len(widths)), key=lambda index: table.columns[index].group):
        run = list(members)
        if name and sum(widths[index] for index in run) <= room:
            yield run
        else:
            yield from ([index] for index in run)


def _least_widths(table: Table) -> list[int]:
    """In characters. Headings and text wrap; numbers do not."""
    texts = table.texts()
    widths = []
    for index, (column, unit) in enumerate(zip(table.columns, units(table), strict=True)):
        heading = max(map(width, _UNBROKEN.findall(f"{column.title} {unit}")), default=0)
        entries = max((width(row[index]) for row in texts), default=0)
        swatch = any(as_cell(row[index]).colour for row in table.rows)
        widths.append(min(max(heading + heading // 6, entries + 4 * swatch), 18) + 2)  # Headings are bold.
    return widths


def _is_empty(block: Block) -> bool:
    match block:
        case Table():
            return not block.rows
        case Figure():
            return not block.panels
    return not all(len(getattr(block, name, [None])) for name in ("text", "items", "figures", "choices"))
