"""Cuts a text into Word's runs, each of one direction.

Word does not know isolates. It takes direction from each run's own flag, and LibreOffice from the characters, so an
isolate becomes runs with flags, and invisible letters of the right direction at those of its ends that need one.
"""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby

from reports.language.sentences import FSI, PDI, RLI
from reports.render.text import OPENING, pieces

Run = tuple[str, bool]
"""Text, and whether it runs from right to left."""

_LETTER = {False: "\u200e", True: "\u200f"}
_EMBEDDING, _END_OF_EMBEDDING = {False: "\u202a", True: "\u202b"}, "\u202c"
_DIRECTIONS = {"L": False, "R": True, "AL": True}
_PLAIN_NUMBER = re.compile(r"\d+([.,٫٬]\d+)*")


def runs(text: str, right_to_left: bool) -> list[Run]:
    """Of a text with isolation marks, in a paragraph of this direction."""
    if text.isascii() and not right_to_left:
        return [(text, False)]
    found = _inside(iter([piece for piece, _ in pieces(text)]), right_to_left)
    return [("".join(text for text, _ in group), way) for way, group in groupby(found, key=lambda run: run[1])]


def _inside(rest: Iterator[str], way: bool) -> list[Run]:
    found: list[Run] = []
    for piece in rest:
        if piece not in OPENING:
            found += _by_script(piece, way)
            continue
        inner = list(_isolate(rest))
        own = _first_direction(inner) if piece == FSI else piece == RLI
        if _last_direction(found, way) != way:
            found.append((_LETTER[way], way))
        if len(inner) == 1 and _PLAIN_NUMBER.fullmatch(inner[0]):
            found.append((inner[0], way))
        else:
            found += _fenced(_inside(iter(inner), own), own, way)
    return found


def _isolate(rest: Iterator[str]) -> Iterator[str]:
    """Takes the pieces as far as the end of the isolate that they are in."""
    depth = 0
    for piece in rest:
        depth += (piece in OPENING) - (piece == PDI)
        if depth < 0:
            return
        yield piece


def _fenced(inner: list[Run], own: bool, outer: bool) -> list[Run]:
    text, is_mixed = "".join(text for text, _ in inner), any(way != own for _, way in inner)
    if not text or (own == outer and not is_mixed):
        return inner
    if own == outer:
        before, after = _LETTER[own], ""
    elif is_mixed:
        before, after = _EMBEDDING[own], _END_OF_EMBEDDING
    else:
        before, after = ("" if _direction(end) == own else _LETTER[own] for end in (text[0], text[-1]))
    return [run for run in ((before, own), *inner, (after, own), (_LETTER[outer], outer)) if run[0]]


def _by_script(text: str, way: bool) -> Iterator[Run]:
    """From a letter of the other direction to the last such letter or digit before a letter of our own."""
    kinds = "".join(_kind(character, way) for character in text)
    start = 0
    for other in re.finditer(r"x(?:[^o]*[x0])?", kinds):
        end = other.end()
        end += text[end : end + 1] == ")" and text.count("(", other.start(), end) > text.count(")", other.start(), end)
        if other.start() > start:
            yield text[start : other.start()], way
        yield text[other.start() : end], not way
        start = end
    if text[start:]:
        yield text[start:], way


def _kind(character: str, way: bool) -> str:
    if (direction := _direction(character)) is None:
        return "0" if character in "0123456789" else " "
    return "o" if direction == way else "x"


def _direction(character: str) -> bool | None:
    return _DIRECTIONS.get(unicodedata.bidirectional(character))


def _first_direction(inner: list[str]) -> bool:
    letters = (each for piece, depth in pieces("".join(inner)) if not depth for each in piece)
    return next((way for way in map(_direction, letters) if way is not None), False)


def _last_direction(found: list[Run], otherwise: bool) -> bool:
    letters = reversed("".join(text for text, _ in found))
    return next((way for way in map(_direction, letters) if way is not None), otherwise)
