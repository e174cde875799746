"""The languages that there are, and the one in use. English needs neither a catalogue nor Babel."""

import gettext
import io
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from reports.errors import ReportError

if TYPE_CHECKING:
    from babel import Locale

CATALOGUES = Path(__file__).parent / "catalogues"


@dataclass(frozen=True)
class Language:
    code: str = "en"
    isolates: bool = True
    """Whether names and numbers are set apart by Unicode's isolates where a sentence runs in both directions."""

    @property
    def is_english(self) -> bool:
        return self.code == "en"

    @property
    def locale(self) -> "Locale":
        return _locale(self.code)

    @property
    def direction(self) -> Literal["ltr", "rtl"]:
        return "ltr" if self.is_english or self.locale.text_direction == "ltr" else "rtl"

    @property
    def name(self) -> str:
        """In the language itself."""
        return "English" if self.is_english else self.locale.display_name or self.code

    @property
    def translations(self) -> gettext.NullTranslations:
        return _translations(self.code)


#: For the terminal, for data files and for programs: English, with no invisible marks.
PLAIN = Language(isolates=False)

_current: ContextVar[Language] = ContextVar("language", default=PLAIN)


def available() -> dict[str, Language]:
    """English, and one for each catalogue, by code."""
    return {code: Language(code) for code in ("en", *sorted(path.stem for path in CATALOGUES.glob("*.po")))}


def checked(code: str) -> Language:
    if code not in (known := available()):
        raise ReportError(f"There is no language '{code}'. Choose from {', '.join(known)}.")
    return known[code]


def current() -> Language:
    return _current.get()


@contextmanager
def using(language: str | Language) -> Iterator[Language]:
    """Words and numbers are in this language inside the block, in this thread or task alone."""
    language = checked(language) if isinstance(language, str) else language
    token = _current.set(language)
    try:
        yield language
    finally:
        _current.reset(token)


@cache
def _locale(code: str) -> "Locale":
    from babel import Locale

    return Locale.parse(code)


@cache
def _translations(code: str) -> gettext.NullTranslations:
    """Compiled in memory, so that the .po file is all there is to a language."""
    if code == "en":
        return gettext.NullTranslations()
    from babel.messages import mofile, pofile

    compiled = io.BytesIO()
    with (CATALOGUES / f"{code}.po").open("rb") as file:
        mofile.write_mo(compiled, pofile.read_po(file))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
