"""A Word document to edit and sign: headings, tables and captions in Word's styles, and figures as pictures."""

import io
import re
from collections.abc import Iterator
from datetime import UTC, datetime

import docx
from babel.core import get_global
from docx.document import Document as File
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.shared import Mm

from reports import numbers, palette, product
from reports.document import (
    Bullets,
    Document,
    Figure,
    Heading,
    Headline,
    KeyFigures,
    Notice,
    Paragraph,
    Preformatted,
    Table,
)
from reports.render import fonts, layout, templates, typesetting, words
from reports.render.docx import tables
from reports.render.docx.paragraphs import Writer, element
from reports.render.text import printable

_STYLES = {Headline: "Headline", Heading: "Heading2", Paragraph: "Normal"}
_LONGEST_PROPERTY = 255


def render(document: Document, *, system_fonts: bool = True) -> bytes:
    sections, writer = list(layout.sections(document)), Writer(document)
    figures = [placed.block for _, blocks in sections for placed in blocks if isinstance(placed.block, Figure)]
    pictures = iter(typesetting.pictures(document, figures, system_fonts=system_fonts))
    file = _blank(document)
    _set_page(file, writer, document)
    writer.start(file.add_paragraph(), "Subtitle", document.subtitle)
    writer.start(file.add_paragraph(), "Title", document.title)
    for number, (title, blocks) in enumerate(sections, start=1):
        heading = writer.start(file.add_paragraph(), "Heading1", numbers.year(number))
        writer.add(heading, "  ")
        writer.add(heading, title)
        for placed in blocks:
            _add_block(file, writer, placed, pictures)
    buffer = io.BytesIO()
    file.save(buffer)
    return buffer.getvalue()


def _blank(document: Document) -> File:
    """python-docx's empty file, with our styles and properties in place of its own."""
    file, tags = docx.Document(), _language_tags(document)
    styles = (
        templates.environment()
        .get_template("word-styles.xml.jinja")
        .render(
            palette=palette,
            fonts=fonts,
            tags=tags,
            mirrored=layout.is_right_to_left(document),
            width=tables.WIDTH.twips,
        )
    )
    file.styles.element[:] = list(parse_xml(styles.strip()))
    for relations in (file.part.rels, file.part.package.rels):
        for key in [key for key, each in relations.items() if each.reltype.endswith(("WithEffects", "thumbnail"))]:
            del relations[key]
    for level in file.part.numbering_part.element.xpath(".//w:pStyle[@w:val != 'ListBullet']"):
        level.getparent().remove(level)
    settings = file.settings.element
    settings.xpath(".//w:compatSetting[@w:name = 'compatibilityMode']")[0].set(qn("w:val"), "15")
    settings.find(qn("w:themeFontLang")).set(qn("w:eastAsia"), tags["east_asian"])
    about = file.core_properties
    about.title, about.subject = (printable(text)[:_LONGEST_PROPERTY] for text in (document.title, document.subtitle))
    about.author = about.last_modified_by = f"{product.NAME} {product.version()}"
    about.created = about.modified = datetime.now(UTC)
    about.language, about.comments = _tag(document.language), ""
    return file


def _language_tags(document: Document) -> dict[str, str]:
    """Word checks spelling and breaks lines in three languages at once, one for each kind of script."""
    kind = "east_asian" if document.language in ("zh", "ja", "ko") else "latin"
    own = "right_to_left" if layout.is_right_to_left(document) else kind
    codes = {"latin": "en", "east_asian": "zh", "right_to_left": "fa"} | {own: document.language}
    return {script: _tag(code) for script, code in codes.items()}


def _tag(code: str) -> str:
    """With the country that Word expects: fa-IR."""
    country = "GB" if code == "en" else get_global("likely_subtags").get(code, "").rpartition("_")[2]
    return f"{code}-{country}".strip("-")


def _set_page(file: File, writer: Writer, document: Document) -> None:
    page = file.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = page.top_margin = Mm(18)
    page.bottom_margin, page.footer_distance = Mm(20), Mm(10)
    if writer.right_to_left:
        page._sectPr.find(qn("w:docGrid")).addprevious(element("bidi"))
    footer = writer.start(page.footer.add_paragraph(), "Footer")
    page.footer._element.remove(page.footer.paragraphs[0]._p)
    for index, part in enumerate((document.title, document.subtitle)):
        writer.add(footer, " · " * bool(index))
        writer.add(footer, part)
    writer.add(footer, "\t")
    fields = {"{page}": "PAGE", "{pages}": "NUMPAGES"}
    for part in re.split(r"(\{pages?\})", words.page()):
        if part in fields:
            writer.add_field(footer, fields[part], 1)
        else:
            writer.add(footer, part)


def _add_block(file: File, writer: Writer, placed: layout.Placed, pictures: Iterator[list[bytes]]) -> None:
    match block := placed.block:
        case Headline() | Heading() | Paragraph():
            writer.start(file.add_paragraph(), _STYLES[type(block)], block.text)
        case Notice(text, "warning"):
            paragraph = writer.start(file.add_paragraph(), "Warning")
            writer.add(paragraph, words.warning(), "Strong")
            writer.add(paragraph, " ")
            writer.add(paragraph, text)
        case Notice(text):
            writer.start(file.add_paragraph(), "Notice", text)
        case Bullets(items):
            for item in items:
                writer.start(file.add_paragraph(), "ListBullet", item)
        case Preformatted():
            _add_listing(file, writer, block)
        case KeyFigures():
            tables.add_key_figures(file, writer, block)
            writer.start(file.add_paragraph(), "TableEnd")
        case Table():
            _add_table(file, writer, block, placed.number)
        case Figure():
            _add_figure(file, writer, block, placed.number, next(pictures))


def _add_listing(file: File, writer: Writer, block: Preformatted) -> None:
    writer.start(file.add_paragraph(), "Heading2", block.title)
    lines, rest = layout.listing(block)
    for line in lines:
        writer.add_line_of_file(file.add_paragraph(), line)
    if rest:
        writer.start(file.add_paragraph(), "TableNote", words.lines_left_out(rest))


def _add_table(file: File, writer: Writer, table: Table, number: int) -> None:
    caption = writer.start(file.add_paragraph(), "TableCaption")
    writer.add_label(caption, words.table(number), "Table", number)
    writer.add(caption, table.title)
    parts = layout.parts(table)
    for part in parts:
        note = table.note if part is parts[-1] else ""
        tables.add_table(file, writer, part, has_note=bool(note))
        writer.start(file.add_paragraph(), "TableNote" if note else "TableEnd", note)  # Or Word would join two tables.


def _add_figure(file: File, writer: Writer, figure: Figure, number: int, rows: list[bytes]) -> None:
    for row in rows:
        paragraph = writer.start(file.add_paragraph(), "Picture", keep=len(rows) < 3 or row is rows[-1])
        picture = paragraph.add_run().add_picture(io.BytesIO(row), width=tables.WIDTH)
        picture._inline.attrib.update(
            {"distL": "0", "distR": "0"}
        )  # Or LibreOffice leaves a margin, and it sticks out.
        picture._inline.docPr.set("descr", printable(figure.alt))
    caption = writer.start(file.add_paragraph(), "Caption")
    writer.add_label(caption, words.figure(number), "Figure", number)
    writer.add(caption, figure.caption)
