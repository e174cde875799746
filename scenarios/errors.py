"""What we say when input is wrong."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

MOST_LISTED = 50
FULL_WIDTH = "write a plain : or , followed by a space, in place of the full-width ： or ，"


@dataclass(frozen=True)
class Mistake:
    """One thing to mend: what is wrong and the remedy, with its place where that is known."""

    message: str
    file: str | None = None
    line: int | None = None
    key: str | None = None

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.file, self.line and f"line {self.line}") if part)
        return ": ".join(part for part in (place, self.key, self.message) if part)


class InputError(ValueError):
    """The input cannot be used. `mistakes` lists everything that was found."""

    def __init__(self, mistakes: str | Iterable[Mistake]) -> None:
        self.mistakes = (Mistake(mistakes),) if isinstance(mistakes, str) else tuple(mistakes)
        super().__init__(self.mistakes)

    def __str__(self) -> str:
        lines = [str(mistake) for mistake in self.mistakes[:MOST_LISTED]]
        if (unlisted := len(self.mistakes) - MOST_LISTED) > 0:
            lines.append(f"... and {unlisted:,} more")
        return "\n".join(lines)


def nearest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that the word may be a slip for."""
    known = {choice.casefold(): choice for choice in choices}
    return next((known[own] for own in get_close_matches(word.casefold()[:100], known, n=1)), None)


def suggest(word: str, choices: Iterable[str]) -> str:
    """The remedy for an unknown word: the nearest right one, or else what there is to choose from."""
    if "：" in word or "，" in word:
        return FULL_WIDTH
    listed = list(dict.fromkeys(choices))
    if meant := nearest(word, listed):
        return f"did you mean '{meant}'?"
    return "choose from " + ", ".join(listed[:20]) + (", ..." if len(listed) > 20 else "")
