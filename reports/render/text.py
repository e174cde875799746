"""Text in any script: how wide it is, and how it keeps its order beside text of the other direction.

A part that must be read on its own, such as a name, is isolated: it stands between one of Unicode's opening marks
(LRI, RLI or FSI) and the closing one (PDI). Each renderer turns the marks into what its format understands.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache

from reports.language.sentences import FSI, LRI, PDI, RLI

OPENING = (LRI, RLI, FSI)

_MARK = re.compile("([\u2066-\u2069])")
_SCRIPT = r"\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_RUN = rf"[{_SCRIPT}](?:[{_SCRIPT}\u200c\u200d 0-9]*[{_SCRIPT}])?"
_IN_A_WORD = r"[^\W\u2e80-\u9fff]|\u200c"  # Chinese puts no space before a name.
# What XML cannot hold, and the overrides that would reverse the rest of a sentence.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\ud800-\udfff\ufeff\ufffe\uffff]")


def printable(text: str) -> str:
    """With no control character and no isolation mark."""
    return _MARK.sub("", _CONTROL.sub("", text))


def has_right_to_left(text: str) -> bool:
    return not text.isascii() and any(unicodedata.bidirectional(each) in ("R", "AL") for each in text)


def pieces(text: str) -> Iterator[tuple[str, int]]:
    """The marks and the texts between them, each with how many isolates it is inside. Marks come out in pairs."""
    depth = 0
    for piece in filter(None, _MARK.split(_CONTROL.sub("", text))):
        if piece == PDI and not depth:
            continue
        depth -= piece == PDI
        yield piece, depth
        depth += piece in OPENING
    yield from ((PDI, level) for level in reversed(range(depth)))


class Isolator:
    """Prepares the texts of one document, so that a Persian name neither falls apart nor moves the number beside it."""

    def __init__(self, names: Iterable[str] = (), *, right_to_left: bool = False) -> None:
        self.right_to_left = right_to_left
        known = sorted({printable(name).strip() for name in names if has_right_to_left(name)}, key=len, reverse=True)
        # The longest name first, and never from within a word, which would lose its joins.
        whole = f"(?<!{_IN_A_WORD})(?:{'|'.join(map(re.escape, known))})(?!{_IN_A_WORD})" if known else "(?!)"
        self._names, self._names_or_runs = re.compile(whole), re.compile(f"{whole}|{_RUN}")

    def __call__(self, text: str) -> str:
        if text.isascii() and not self.right_to_left:
            return _CONTROL.sub("", text)
        result = "".join(self._fenced(piece, depth) for piece, depth in pieces(text))
        if (
            self.right_to_left
            and any(map(str.isalnum, result))
            and not any(has_right_to_left(p) for p, depth in pieces(result) if not depth)
        ):
            return self._foreign(result)
        return result

    def _fenced(self, piece: str, depth: int) -> str:
        if not has_right_to_left(piece) or (depth and self._names.fullmatch(piece)):
            return piece
        pattern = self._names if depth or self.right_to_left else self._names_or_runs
        return pattern.sub(lambda found: f"{FSI}{found[0]}{PDI}", piece)

    def _foreign(self, text: str) -> str:
        """A number, a Latin name or an English sentence runs from left to right. A row of isolates does not."""
        outside = "".join(piece for piece, depth in pieces(text) if not depth)
        is_marked = outside != text
        if is_marked and not re.search("[a-z]{2}", outside):
            return text
        return f"{LRI}{text}{PDI}"


def width(text: str) -> int:
    """In Latin letters: a Chinese character takes two, and a mark or an accent none."""
    return len(text) if text.isascii() else sum(map(_letters, text))


def ems(text: str) -> float:
    """A generous estimate of the width in a sans-serif font, in multiples of the font's size."""
    return sum(map(_ems, text))


@lru_cache(maxsize=4096)
def _letters(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1


@lru_cache(maxsize=4096)
def _ems(character: str) -> float:
    if (letters := _letters(character)) != 1:
        return letters / 2
    if character in " fijlrtI.,:;!'|()[]/-،؛٫٬ا":
        return 0.34
    if character in "mwMW%@…—سشصض":
        return 0.92
    return 0.68 if character.isupper() else 0.5 if has_right_to_left(character) else 0.6
