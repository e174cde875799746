"""`planner.wording`: sentences and numbers in the reader's language, for a program that shows our results."""

from reports import numbers
from reports.language import TEMPLATE_GLOBALS, available, current, tr, tr_count, tr_later, translated, using

__all__ = ["TEMPLATE_GLOBALS", "available", "current", "numbers", "tr", "tr_count", "tr_later", "translated", "using"]
