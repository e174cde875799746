"""Looks a sentence up, and fills in its values.

A value is text, or else an int, which is written as a year. The text may be a name, a number from `reports.numbers`,
a noun phrase, a time or a complete clause. It is never a verb, an ending or any other part of the sentence's frame.
"""

import operator
import re
import unicodedata
from collections.abc import Mapping
from typing import SupportsIndex

from reports.language import numerals
from reports.language.languages import current

Value = str | SupportsIndex

RLM, LRI, RLI, FSI, PDI = "\u200f", "\u2066", "\u2067", "\u2068", "\u2069"
_RIGHT_TO_LEFT = re.compile(r"[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_MARKS = re.compile(r"[\u200e\u200f\u2066-\u2069]")


def tr(sentence: str, /, **values: Value) -> str:
    return _filled(current().translations.gettext(sentence), values)


def tr_in(context: str, sentence: str, /, **values: Value) -> str:
    """For English that has two meanings: tr_in("verb", "Plan")."""
    return _filled(current().translations.pgettext(context, sentence), values)


def tr_count(one: str, several: str, count: int, /, **values: Value) -> str:
    """The form that suits the count, which is the value {count}: tr_count("{count} year", "{count} years", 5)."""
    sentence = current().translations.ngettext(one, several, int(count))
    return _filled(sentence, {"count": numerals.local(f"{count:,}"), **values})


def tr_later(sentence: str) -> str:
    """Puts a constant in the catalogues, and leaves it in English. Pass it to `tr` when it is shown."""
    return sentence


def paragraph(*sentences: str) -> str:
    """Those that are not empty, with spaces between them unless they end in a full-width stop, which has its own."""
    text = ""
    for sentence in filter(None, sentences):
        space = " " if text and unicodedata.east_asian_width(text[-1]) not in ("W", "F") else ""
        text += space + sentence
    return text


def isolate(text: str) -> str:
    """Sets a whole name, number or phrase apart, so that it neither reorders its neighbours nor is reordered."""
    language = current()
    if not language.isolates or not text:
        return text
    is_phrase = PDI in text  # It has values of its own, so it runs as the language does, whatever they are.
    if language.direction == "rtl":
        return f"{RLI if is_phrase else FSI}{text}{PDI}"
    return f"{FSI}{text}{PDI}" if not is_phrase and _RIGHT_TO_LEFT.search(text) else text


def without_marks(text: str) -> str:
    return _MARKS.sub("", text)


def _filled(sentence: str, values: Mapping[str, Value]) -> str:
    # A browser takes a text's direction from its first letter, which may be that of a symbol or a Latin name.
    if current().direction == "rtl" and (first := _RIGHT_TO_LEFT.search(sentence)) and first.start():
        sentence = RLM + sentence
    if not values:
        return sentence
    return sentence.format_map({name: isolate(_text(value)) for name, value in values.items()})


def _text(value: Value) -> str:
    return value if isinstance(value, str) else numerals.local(str(operator.index(value)))


#: For Jinja: `environment.globals.update(TEMPLATE_GLOBALS)`, then {{ tr("Saved as {file}.", file=name) }}.
TEMPLATE_GLOBALS = {"tr": tr, "tr_in": tr_in, "tr_count": tr_count, "isolate": isolate, "language": current}
