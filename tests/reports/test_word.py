import io
import re

import docx
import pytest
from PIL import Image
from sample_document import HOSTILE_NAMES, sample

from reports.errors import ReportError
from reports.language import using, without_marks
from reports.render import docx as word
from reports.render import render


@pytest.fixture(scope="module")
def files():
    def made(language):
        with using(language):
            document = sample()
        return docx.Document(io.BytesIO(render(document, "docx")))

    return {language: made(language) for language in ("en", "fa", "zh")}


def in_style(file, name):
    """With the text of fields, which python-docx leaves out."""
    paragraphs = [paragraph._p for paragraph in file.paragraphs if paragraph.style.name == name]
    return [without_marks("".join(paragraph.xpath(".//w:t/text()"))) for paragraph in paragraphs]


def test_headings_lists_and_captions_are_in_words_own_styles(files):
    file = files["en"]
    assert in_style(file, "Title") == ["<script>"]
    assert in_style(file, "Heading 1") == ["1  Everything"]
    assert in_style(file, "Heading 2") == ["=1+1", "The scenario"]
    assert in_style(file, "List Bullet") == HOSTILE_NAMES
    assert in_style(file, "Caption") == ["Figure 1. Catches and status."]
    assert in_style(file, "Table Caption") == ["Table 1. Catches", "Table 2. By year"]
    assert file.styles["Table Caption"].base_style == file.styles["Caption"]
    assert [code.split()[1] for code in file.element.xpath("//w:fldSimple/@w:instr")] == ["Table", "Table", "Figure"]


def test_a_table_has_the_reports_numbers_under_headings_that_repeat(files):
    table = files["en"].tables[1]
    texts = [[without_marks(cell.text) for cell in row.cells] for row in table.rows]
    assert texts[:3] == [
        ["", "1998", "1998"],
        ["Stock", "Catch\nthousand t", "Risk"],
        ["● <script>", "265", "9.5%†"],
    ]
    assert [bool(row._tr.xpath("w:trPr/w:tblHeader")) for row in table.rows] == [True] * 2 + [False] * 8


def test_a_figure_is_a_sharp_picture_with_alternative_text(files):
    for file in files.values():
        (shape,) = file.inline_shapes
        assert shape._inline.docPr.get("descr") == "Bars and a Kobe plot."
        picture = Image.open(io.BytesIO(file.part.related_parts[shape._inline.xpath(".//a:blip/@r:embed")[0]].blob))
        assert picture.width / shape.width.inches > 200
        assert (0xEF, 0xAA, 0xA5) in {colour for _, colour in picture.convert("RGB").getcolors(2**24)}  # Kobe's red


def test_every_style_in_use_is_defined(files):
    for file in files.values():
        used = "(//w:pStyle | //w:rStyle | //w:tblStyle | //w:basedOn)/@w:val"
        parts = (file.element, file.styles.element, file.sections[0].footer._element)
        assert {name for part in parts for name in part.xpath(used)} <= {style.style_id for style in file.styles}


def test_persian_runs_from_right_to_left_and_the_others_do_not(files):
    for language, file in files.items():
        mirrored = language == "fa"
        prose = file.element.xpath("//w:p[not(w:pPr/w:pStyle/@w:val = 'Listing')][w:r]")
        assert {bool(paragraph.xpath("w:pPr/w:bidi")) for paragraph in prose} == {mirrored}
        assert {bool(table.table_direction) for table in file.tables} == {mirrored}
        flagged = "".join(file.element.xpath("//w:r[w:rPr/w:rtl]/w:t/text()"))
        assert "میگو" in flagged
        assert not re.search("[a-z鲐]", flagged)


def test_each_script_has_its_font_and_language(files):
    for language, tag in {"en": "en-GB", "fa": "fa-IR", "zh": "zh-CN"}.items():
        styles = files[language].styles.element
        assert files[language].core_properties.language == tag
        assert styles.xpath("//w:rPrDefault//w:lang/@*") == ["en-GB", "zh-CN", "fa-IR"]
        assert styles.xpath("//w:rPrDefault//w:rFonts/@*")[2:] == ["Microsoft YaHei", "Tahoma"]


def test_a_picture_is_refused_rather_than_drawn_with_a_missing_glyph():
    with pytest.raises(ReportError, match="No font on this computer can print"):
        word.render(sample(), system_fonts=False)
