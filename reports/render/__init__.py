"""Thin renderers of a document. Each loads its library only when it is asked for."""

import importlib
from collections.abc import Iterable

from reports.document import Document
from reports.errors import ReportError
from reports.language import using

FORMATS = ("html", "pdf", "docx", "xlsx")


def checked(formats: Iterable[str]) -> list[str]:
    """The formats as typed (`html,PDF`, or one by one), tidied. Refuses an unknown one."""
    typed = formats if isinstance(formats, str) else ",".join(formats)
    names = list(dict.fromkeys(name.lstrip(".") for name in typed.lower().replace(",", " ").split()))
    for name in names or [""]:
        if name not in FORMATS:
            raise ReportError(f"There is no report format '{name}'. Choose from {', '.join(FORMATS)}.")
    return names


def render(document: Document, format: str) -> bytes:
    """The contents of the file."""
    (name,) = checked([format])
    with using(document.language):
        return importlib.import_module(f"reports.render.{name}").render(document)
