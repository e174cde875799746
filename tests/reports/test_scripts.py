"""Persian and Chinese text in each format. python-bidi says in which order Unicode's rules show it."""

import io
import re

import openpyxl
import pypdf
import pytest
from bidi import get_display
from hypothesis import given, settings
from hypothesis import strategies as st
from sample_document import sample

from reports import figures, numbers
from reports.document import Column, Document, Figure, Paragraph, Section, Table
from reports.language import tr_count, using
from reports.render import layout, render, svg, xlsx
from reports.render.docx.runs import runs
from reports.render.text import Isolator

NAMES = ["میگوی ببری (خلیج فارس)", "سهمیه 2", "طرح: سال 1404 (پیش‌نویس)", "وضع موجود، ۱۴۰۴", "لنج A 2", "2 قایق"]
INVISIBLE = re.compile("[\u200c\u200e\u200f\u202a-\u202c\u2066-\u2069]")


def shown(text, right_to_left=False):
    """From the left of the line to its right."""
    return INVISIBLE.sub("", get_display(text, base_dir="R" if right_to_left else "L"))


def drawn(title, unit):
    @figures.drawing
    def profit():
        figure, axes = figures.panel(title)
        axes.plot([1404, 1410], [-2e6, 5e6])
        figures.year_axis(axes)
        figures.amount_axis(axes, "Profit", unit)
        return figure

    return profit()


@pytest.mark.parametrize("name", NAMES)
def test_a_name_in_an_english_sentence_reads_as_it_does_alone(name):
    sentence = f"For {name} 1998, {NAMES[1]}, {name} (12%)."
    alone, other = shown(name, True), shown(NAMES[1], True)
    assert shown(Isolator(NAMES)(sentence)) == f"For {alone} 1998, {other}, {alone} (12%)."


def test_a_name_is_not_cut_out_of_a_longer_word():
    assert Isolator(["تن"], right_to_left=True)("تنها ۵ تن، رفتن") == "تنها ۵ \u2068تن\u2069، رفتن"


def test_an_undeclared_name_is_still_fenced_and_stray_marks_cannot_reach_past_their_text():
    assert Isolator()("\u2069میگو ببری 1998,\u202e and \u2067x") == "\u2068میگو ببری\u2069 1998, and \u2067x\u2069"


@pytest.mark.parametrize("text", ["-27%", "programme 3 (new)", "Stored in English, in 1998–2017."])
def test_what_has_no_persian_letter_keeps_its_order_in_a_persian_report(text):
    assert shown(Isolator(right_to_left=True)(text), True) == text


VALUES = st.sampled_from([*NAMES, "hake (north)", "plan 3", "带鱼", "۱۴۰۴", "۲۶۴٬۷۰۰", "\u200e−۲۷٪", "12"])
GAPS = {False: [" and ", ", ", " (MSY) ", ": ", "–"], True: [" و ", "، ", " (MSY) ", ": ", "–", " B/BMSY در "]}


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.data(), st.booleans())
def test_words_runs_come_out_in_the_order_of_the_isolates(data, right_to_left):
    parts = data.draw(st.lists(st.tuples(VALUES, st.sampled_from(GAPS[right_to_left])), min_size=1, max_size=4))
    text = "".join(f"\u2068{value}\u2069{gap}" for value, gap in parts) + "."
    cut = runs(text, right_to_left)
    # python-bidi does not mirror brackets, so a pair looks unlike itself in the other direction.
    ours, expected = (shown(each, right_to_left).replace(")", "(") for each in ("".join(p for p, _ in cut), text))
    assert ours == expected
    assert not any(re.search("[A-Za-z带]" if flagged else "[ا-غف-وی]", part) for part, flagged in cut)


def test_html_keeps_a_name_whole_and_the_pdf_prints_a_persian_currency_beside_a_ligature():
    figure = Figure(drawn(NAMES[0], "ریال"), "Profit.", "A line.")
    document = Document("Gulf", "Advice", [Section("All", [Paragraph(f"Of {NAMES[1]} 98."), figure])], [*NAMES, "ریال"])
    page = render(document, "html").decode()
    assert f"Of <bdi>{NAMES[1]}</bdi> 98." in page
    assert f">\u2068{NAMES[0]}\u2069</text>" in page
    text = pypdf.PdfReader(io.BytesIO(render(document, "pdf"))).pages[0].extract_text()
    assert re.search("Pro(fi|ﬁ)t \\(thousand", text)
    assert not INVISIBLE.search(text)


def test_persian_ticks_have_persian_digits_and_time_still_runs_to_the_right():
    with using("fa"):
        labels = svg.labels(drawn("سود", "ریال"))
    assert not re.search("[0-9]", "".join(label.text for label in labels))
    years = sorted((label for label in labels if re.fullmatch("۱۴..", label.text)), key=lambda label: label.x)
    assert [int(label.text) for label in years] == [1404, 1406, 1408, 1410]


def test_a_label_in_a_persian_pages_drawing_reads_from_the_right():
    with using("fa"):
        figure = Figure(drawn(tr_count("{count} year", "{count} years", 5), "IRR"), "", "")
        page = render(Document("", "", [Section("", [figure])]), "html").decode()
    drawing = [shown(label) for label in re.findall("<text [^>]*>([^<]*)", page)]
    assert shown("۵ سال", True) in drawing
    assert any(shown("هزار ریال", True) in label for label in drawing)


def test_a_chinese_character_is_as_wide_as_two_letters():
    def widths(name):
        return layout.widths(Table("", [Column("Fleet"), Column("Catch", numbers.whole)], [[name, 1]]))

    assert widths("灯光围网渔船") == widths("x" * 12) == widths(f"\u2068{'x' * 12}\u2069") != widths("x" * 6)


@pytest.mark.parametrize(("language", "direction"), [("fa", "rtl"), ("zh", "ltr")])
def test_a_report_declares_its_language_and_its_workbook_still_holds_numbers(language, direction):
    with using(language):
        document = sample()
    page = render(document, "html")
    assert f'<html lang="{language}" dir="{direction}">' in page.decode()
    assert {"fa": '<bdi dir="ltr">۹٫۵٪</bdi>', "zh": ">9.5%<"}[language] in page.decode()
    front, first, *_ = openpyxl.load_workbook(io.BytesIO(render(document, "xlsx")))
    assert bool(first.sheet_view.rightToLeft) == (direction == "rtl")
    assert 264_700 in [cell.value for cell in front["B"]]
    assert first.cell(xlsx.HEADER_ROW + 1, 3).number_format == '#,##0.0%"†"'
