"""Reads the three formats back, as a reader would find them."""

import io
import re
from html.parser import HTMLParser

import openpyxl
import pypdf

FENCES = dict.fromkeys(map(ord, "\u2066\u2067\u2068\u2069"))


class Page(HTMLParser):
    """The visible text of an HTML report, the part of it that is in drawings, and its tables by title."""

    def __init__(self, content):
        super().__init__()
        self.text, self.drawn, self.tables, self.tags = "", [], {}, []
        self._open, self._rows = set(), None
        self.feed(content.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self._open.add(tag)
        if tag == "table":
            self._parts = self.tables.setdefault(dict(attributes)["aria-label"], [])
        elif tag == "tbody":
            self._rows = []
        elif self._rows is not None and tag == "tr":
            self._rows.append([])
        elif self._rows is not None and tag in ("td", "th"):
            self._rows[-1].append("")

    def handle_endtag(self, tag):
        self._open.discard(tag)
        if tag == "tbody":  # A table that was cut into parts is joined again.
            earlier = self._parts or [row[:1] for row in self._rows]
            self._parts[:] = [start + row[1:] for start, row in zip(earlier, self._rows, strict=True)]
            self._rows = None

    def handle_data(self, data):
        if self._open & {"script", "style"}:
            return
        self.text += data
        if "text" in self._open:
            self.drawn.append(data.translate(FENCES))
        if self._rows and self._open & {"td", "th"}:
            self._rows[-1][-1] += data


def pdf_pages(content):
    """Each page's text, on one line."""
    pages = pypdf.PdfReader(io.BytesIO(content)).pages
    return [" ".join(page.extract_text().split()) for page in pages]


def sheets(content):
    """Each sheet's rows of values, by the title in its first cell."""
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row), "a cell is a formula"
    return {re.sub(r"^Table \d+\. ", "", sheet["A1"].value): list(sheet.values) for sheet in book}
