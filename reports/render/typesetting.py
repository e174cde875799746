"""Typst sets the PDF and draws Word's pictures. It shapes every script, and finds a font for each character."""

import json
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import typst

from reports import palette
from reports.document import Document, Figure
from reports.errors import ReportError
from reports.render import fonts, layout, svg
from reports.render.text import Isolator

_TEMPLATES = Path(__file__).parent / "templates"
_DOTS_AN_INCH = 220


def pdf(template: str, document: Document, content: dict[str, Any], *, system_fonts: bool = True) -> bytes:
    # Under the archival standard, a missing glyph is an error and not a box.
    return _compile(template, document, content, ignore_system_fonts=not system_fonts, pdf_standards=["a-2b"])


def pictures(document: Document, figures: Sequence[Figure], *, system_fonts: bool = True) -> list[list[bytes]]:
    """For each figure, a PNG of each row of its panels, as wide as the text of a page."""
    if not figures:
        return []
    described = [drawings(figure) for figure in figures]
    content = {"figures": described}
    pdf("pictures.typ", document, content, system_fonts=system_fonts)  # Only a PDF is checked for missing glyphs.
    made = _compile("pictures.typ", document, content, format="png", ppi=_DOTS_AN_INCH)
    pages = iter(made if isinstance(made, list) else [made])
    return [[next(pages) for _ in each["rows"]] for each in described]


def drawings(figure: Figure) -> dict[str, Any]:
    panels = [_drawing(panel) for panel in figure.panels]
    across = 1 if any(panel["wide"] for panel in panels) else 2
    rows = [panels[first : first + across] for first in range(0, len(panels), across)]
    return {"rows": rows, "legend": [asdict(key) for key in figure.legend]}


def _drawing(panel: str) -> dict[str, Any]:
    """A drawing's lines, and apart from them its text: inside an SVG, Typst cannot mix fonts in a line reliably."""
    width, height = svg.size(panel)
    labels = [asdict(label) for label in svg.labels(panel)]
    return {
        "svg": svg.without_text(panel),
        "width": width,
        "height": height,
        "labels": labels,
        "wide": layout.is_wide(panel),
    }


def _compile(template: str, document: Document, content: dict[str, Any], **options: Any) -> Any:
    language = document.language
    setting = {
        "language": language,
        "colours": palette.named(),
        "right-to-left": layout.is_right_to_left(document),
        "fonts": fonts.for_text(language),
        "heading-fonts": fonts.for_headings(language),
        "persian-numerals": fonts.PERSIAN_NUMERALS,
    }
    report = json.dumps(setting | _isolated(content, layout.isolator(document)))
    try:
        return typst.compile(str(_TEMPLATES / template), sys_inputs={"report": report}, **options)
    except typst.TypstError as error:
        raise ReportError(_explain(str(error))) from error


def _isolated(value: Any, isolate: Isolator) -> Any:
    """Every string for the reader. The other strings are the templates' own words, and colours."""
    if isinstance(value, dict):
        return {key: item if key in _NOT_PROSE else _isolated(item, isolate) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_isolated(item, isolate) for item in value]
    return isolate(value) if isinstance(value, str) else value


_NOT_PROSE = {"svg", "kind", "level", "mark", "shape", "anchor", "colour", "fill", "plain", "digits"}


def _explain(failure: str) -> str:
    found = re.search(r'the text `?"(.+?)"`? could not be displayed', failure)
    if not found:
        return f"The report could not be set: {failure}. The HTML report prints well from a browser."
    script = unicodedata.name(found[1][0], "this").split()[0]
    font, package = "a Noto font that has it", "fonts-noto"
    if script in ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "IDEOGRAPHIC", "FULLWIDTH"):
        font, package = "Noto Sans CJK", "fonts-noto-cjk"
    elif script in ("ARABIC", "EXTENDED"):
        font, package = "Noto Sans Arabic", "fonts-noto-core"
    return (
        f"No font on this computer can print '{found[1]}'. Install {font} "
        f"(https://fonts.google.com/noto; on Debian or Ubuntu: apt install {package}), or use the HTML report."
    )
