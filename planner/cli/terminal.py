"""Printing. Results go to standard output; warnings and progress to standard error. No text is read as markup."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as Bars
from rich.table import Table as Grid
from rich.text import Text

from planner.cli import startup
from reports.document import Table

if TYPE_CHECKING:
    from planner.workers import Progress
    from reports.results import Results

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_MARKS = {"best": ("*", "bold"), "broken": ("!", "red"), None: ("", "")}
_PIPE_WIDTH = 100


def _console(stderr: bool = False) -> Console:
    console = Console(stderr=stderr, markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = _PIPE_WIDTH
    return console


def _text(words: str, style: str = "") -> Text:
    return Text(_CONTROL.sub("?", words), style)


def _print(text: Text, stderr: bool = False) -> None:
    console = _console(stderr)
    console.print(text, soft_wrap=not console.is_terminal)


def say(words: str = "", style: str = "") -> None:
    _print(_text(words, style))


def points(*sentences: str) -> None:
    """An indented list, without its empty entries."""
    for sentence in filter(None, sentences):
        say(f"  - {sentence}")


def warn(*warnings: str) -> None:
    for warning in warnings:
        _print(Text.assemble(("Warning: ", "bold yellow"), _text(warning)), stderr=True)


def error(message: str) -> None:
    _print(Text.assemble(("Error: ", "bold red"), _text(message)), stderr=True)


def show(table: Table) -> None:
    """Prints a table. No number is ever cut short: one too wide for the window is printed in parts."""
    if not table.rows:
        return
    console = _console()
    console.width = min(console.width, _PIPE_WIDTH)
    say()
    say(table.title, "bold")
    for indices in _parts(table, console.width):
        grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        for index, width in _widths(table, indices, console.width).items():
            column = table.columns[index]
            heading = "\n".join(filter(None, (column.group, column.title, column.shown_unit)))
            grid.add_column(_text(heading), justify="right" if column.format else "left", width=width, overflow="fold")
        marked = {i for row in table.cells() for i, (_, cell) in enumerate(row) if cell.mark}
        for row in table.cells():
            texts = []
            for index in indices:
                column, cell = row[index]
                sign, style = _MARKS[cell.mark]
                texts.append(_text(column.text(cell) + (sign or " " * (index in marked)).replace(" ", "\u00a0"), style))
            grid.add_row(*texts)
        console.print(grid)
    if table.note:
        say(table.note, "dim")


def _least_width(table: Table, index: int) -> int:
    column = table.columns[index]
    words = f"{column.group} {column.title} {column.shown_unit}".split()
    entries = [cell_len(column.text(row[index])) + 1 for row in table.rows]
    return max([*map(cell_len, words), *(min(width, 24) for width in entries)], default=1)


def _widths(table: Table, indices: list[int], room: int) -> dict[int, int]:
    """Each column's least. What room is left goes to those whose text would wrap: to a group's columns alike."""
    widths = {index: _least_width(table, index) for index in indices}

    def lacking(index: int) -> int:
        column = table.columns[index]
        texts = (column.group, column.title, column.shown_unit, *(f"{column.text(row[index])} " for row in table.rows))
        return max(max(map(cell_len, texts)) - widths[index], 0)

    groups = [list(own) for _, own in groupby(indices, key=lambda index: table.columns[index].group or index)]
    for group in sorted(groups, key=lambda group: sum(map(lacking, group))):
        spare = max(room + 2 - sum(widths.values()) - 2 * len(widths), 0) // len(group)
        widths |= {index: widths[index] + min(lacking(index), spare) for index in group}
    return widths


def _parts(table: Table, width: int) -> Iterator[list[int]]:
    """The columns that fit side by side. Each part repeats the first column, and keeps a group together."""
    widths = [_least_width(table, index) + 2 for index in range(len(table.columns))]
    part = [0]
    for _, group in groupby(range(1, len(widths)), key=lambda index: table.columns[index].group or index):
        members = list(group)
        fits = sum(widths[index] for index in (0, *members)) <= width
        for run in [members] if fits else [[index] for index in members]:
            if len(part) > 1 and sum(widths[index] for index in part + run) > width:
                yield part
                part = [0]
            part += run
    yield part


@contextmanager
def progress() -> Iterator["Progress"]:
    """A bar for the work in hand, on a terminal only."""
    console = _console(stderr=True)
    columns = TextColumn("{task.description}", markup=False), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    with Bars(*columns, console=console, transient=True, disable=not console.is_terminal) as bars:
        task = bars.add_task("Starting", total=None)
        yield lambda label, done, total: bars.update(task, description=label, completed=done, total=total)


def save(results: "Results", output: Path, report: bool = True) -> list[Path]:
    """Writes the results folder, says where it is, and returns its files."""
    if report:
        startup.load_figures()
    written = results.write(output, report=report)
    say()
    say(f"Results: {output}")
    name_reports(path for path in written if path.stem == "report")
    return written


def name_reports(paths: Iterable[Path]) -> None:
    for path in paths:
        say(f"Report: {path.resolve()}", "bold")
