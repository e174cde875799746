"""Puts text into Word's paragraphs, with the directions, fields and properties that python-docx has no words for."""

from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.text.paragraph import Paragraph
from docx.text.run import Run

from reports import numbers
from reports.document import Document
from reports.render import layout
from reports.render.docx.runs import runs
from reports.render.text import Isolator, printable


def element(tag: str, *children: Any, **attributes: object) -> Any:
    made = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})
    made.extend(children)
    return made


class Writer:
    """Styles go by their ids in templates/word-styles.xml.jinja."""

    def __init__(self, document: Document) -> None:
        self.right_to_left = layout.is_right_to_left(document)
        self._isolate, self._isolate_in_files = layout.isolator(document), Isolator(document.names)
        self._is_chinese = document.language == "zh"

    def start(self, paragraph: Paragraph, style: str, text: str = "", *, keep: bool = False) -> Paragraph:
        """`keep` holds it on one page with the next."""
        properties = [element("pStyle", val=style), *[element("keepNext")] * keep]
        paragraph._p.insert(0, element("pPr", *properties, *[element("bidi")] * self.right_to_left))
        self.add(paragraph, text)
        return paragraph

    def add(self, paragraph: Paragraph, text: str, style: str = "") -> None:
        for part, right_to_left in runs(self._isolate(text), self.right_to_left) if text else ():
            self._run(paragraph, part, style, right_to_left)

    def add_line_of_file(self, paragraph: Paragraph, line: str) -> None:
        paragraph._p.style = "Listing"
        for part, right_to_left in runs(self._isolate_in_files(line), False):
            self._run(paragraph, part, "", right_to_left)

    def add_label(self, paragraph: Paragraph, label: str, series: str, number: int) -> None:
        """Table 3. Its number is a field, which Word renumbers and can list; but a field has only Latin digits."""
        before, found, after = printable(label).partition(str(number))
        self.add(paragraph, before if found else label, "Label")
        if found:
            self.add_field(paragraph, f"SEQ {series} \\* ARABIC", number, "Label")
            self.add(paragraph, after, "Label")
        self.add(paragraph, " ")

    def add_field(self, paragraph: Paragraph, instruction: str, value: int, style: str = "") -> None:
        run = self._run(paragraph, numbers.year(value), style, self.right_to_left)
        paragraph._p.append(element("fldSimple", run._r, instr=instruction))

    def _run(self, paragraph: Paragraph, text: str, style: str, right_to_left: bool) -> Run:
        run = paragraph.add_run(text)
        properties = [element("rStyle", val=style)] if style else []
        if self._is_chinese and not right_to_left and not text.isascii():
            properties.append(element("rFonts", hint="eastAsia"))  # Or quotation marks would be Latin ones.
        if right_to_left:
            properties.append(element("rtl"))
        elif any(character.isdigit() and not character.isascii() for character in text):
            properties.append(element("cs"))  # Persian digits that run from left to right still need their font.
        if properties:
            run._r.insert(0, element("rPr", *properties))
        return run
