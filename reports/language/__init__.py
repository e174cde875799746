"""Sentences in the reader's language. Each is written whole, in English, with named values:

    tr("Catches in {year} should be no more than {catch}.", year=1998, catch=numbers.ceiling(catch, "t"))

`python -m reports.language` gathers them into catalogues/*.po, where they are translated.
"""

from reports.language.languages import Language, available, checked, current, using
from reports.language.sentences import (
    TEMPLATE_GLOBALS,
    isolate,
    paragraph,
    tr,
    tr_count,
    tr_in,
    tr_later,
    without_marks,
)
from reports.language.stored import Message, message, translated

__all__ = [
    "TEMPLATE_GLOBALS",
    "Language",
    "Message",
    "available",
    "checked",
    "current",
    "isolate",
    "message",
    "paragraph",
    "tr",
    "tr_count",
    "tr_in",
    "tr_later",
    "translated",
    "using",
    "without_marks",
]
