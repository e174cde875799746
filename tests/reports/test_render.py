import io
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import matplotlib as mpl
import openpyxl
import pypdf
import pytest
from sample_document import HOSTILE_NAMES, bars, sample

from reports.errors import ReportError
from reports.language import using
from reports.render import checked, layout, pdf, render, svg, xlsx
from reports.render.text import Isolator, printable


@pytest.fixture(scope="module")
def document():
    return sample()


def test_a_drawing_is_the_same_whatever_the_users_matplotlib_settings():
    with mpl.rc_context({"text.usetex": True, "axes.facecolor": "black"}):
        under_other_settings = bars(HOSTILE_NAMES)
    assert under_other_settings == bars(HOSTILE_NAMES)


def test_names_in_a_drawing_stay_text():
    names = [*HOSTILE_NAMES, 'a id="b" url(#c)']
    drawing = ElementTree.fromstring(svg.embeddable(bars(names), "f1-", Isolator()))
    texts = {printable(element.text) for element in drawing.iterfind(".//{*}text")}
    assert set(names) <= texts


def test_reports_made_on_several_threads_are_those_made_alone():
    def report(language):
        with using(language):
            return render(sample(HOSTILE_NAMES[-2:]), "html")

    languages, settings = ["en", "fa", "zh"], dict(mpl.rcParams.copy().find_all("^(?!backend)"))
    alone = list(map(report, languages))
    with ThreadPoolExecutor(6) as threads:
        assert list(threads.map(report, languages * 2)) == alone * 2
    assert dict(mpl.rcParams.copy().find_all("^(?!backend)")) == settings


def test_a_table_wider_than_the_page_is_cut_without_losing_a_column(document):
    table = next(block for block in document.blocks() if getattr(block, "title", "") == "By year")
    parts = layout.parts(table)
    assert len(parts) == 3
    assert [column for part in parts for column in part.columns[1:]] == table.columns[1:]
    assert all(part.columns[0] == table.columns[0] for part in parts)


def test_the_pdf_is_a4_with_page_numbers_and_names_as_text(document):
    pages = pypdf.PdfReader(io.BytesIO(render(document, "pdf"))).pages
    for number, page in enumerate(pages, start=1):
        assert [round(float(side) / 72 * 25.4) for side in page.mediabox[2:]] == [210, 297]
        assert f"Page {number} of {len(pages)}" in page.extract_text()
    assert all(name in pages[0].extract_text() for name in HOSTILE_NAMES)


def test_a_missing_font_is_named_with_what_to_install(document):
    with pytest.raises(ReportError, match=r"can print '[鲐鱼]'.*fonts-noto-cjk"):
        pdf.render(document, system_fonts=False)


def test_the_workbook_has_whole_numbers_in_base_units_and_no_formula(document):
    book = openpyxl.load_workbook(io.BytesIO(render(document, "xlsx")))
    header, *rows = book["Table 1"].iter_rows(min_row=xlsx.HEADER_ROW, max_row=xlsx.HEADER_ROW + 8, values_only=True)
    assert header == ("Stock", "1998: Catch (t)", "1998: Risk")
    assert rows == [(name, pytest.approx(264_768.2 * n), 0.09546) for n, name in enumerate(HOSTILE_NAMES, start=1)]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}


def test_formats_are_read_as_typed():
    assert checked(["HTML, pdf", ".xlsx", "pdf"]) == ["html", "pdf", "xlsx"]
    with pytest.raises(ReportError, match=r"no report format 'odt'.*html, pdf, docx, xlsx"):
        checked("html,odt")
