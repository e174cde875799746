"""`planner.wording`: sentences and numbers in the reader's language, for a program that shows our results."""

from reports import numbers
from reports.language import (
    TEMPLATE_GLOBALS,
    available,
    current,
    isolate,
    paragraph,
    tr,
    tr_count,
    tr_later,
    translated,
    using,
    without_marks,
)

__all__ = [
    "TEMPLATE_GLOBALS",
    "available",
    "current",
    "isolate",
    "numbers",
    "paragraph",
    "tr",
    "tr_count",
    "tr_later",
    "translated",
    "using",
    "without_marks",
]
