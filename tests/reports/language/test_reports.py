"""Whole reports in each language, against the English ones and the data files."""

import io
import re
import shutil
import subprocess
import sys
import unicodedata
from decimal import Decimal
from functools import cache
from pathlib import Path

import docx
import pandas as pd
import pytest
import yaml
from report_cases import BALANCED, STATUS_QUO, hake
from report_readers import Page

import planner
from reports.document import Bullets, Figure, Heading, Headline, KeyFigures, Notice, Paragraph, Preformatted, Table
from reports.language import available, using, without_marks
from reports.render import render
from reports.results import read, rebuild

TESTS = Path(__file__).parents[2]
CODES = sorted(available().keys() - {"en"})
CASES = ("mackerel", "mixed", "rebuilding", "persian names", "adaptive", "assessed")
SYMBOLS = {"B", "F", "K", "BMSY", "FMSY", "MSY", "MEY", "MCY", "BE", "GVA", "ICES", "II"}
NAMES = {"Harvest", "Planner", "HiGHS", "Schaefer", "Fox", "rules", "point", "yaml"}
SCALES = {"thousand": 3, "million": 6, "billion": 9, "هزار": 3, "میلیون": 6, "میلیارد": 9, "万": 4, "亿": 8}
NUMBER = re.compile(rf"((?:(?<![\d–])-)?\d+(?:,\d{{3}})*(?:\.\d+)?) ?({'|'.join(SCALES)})?")


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scenarios")

    @cache
    def planned(case):
        file = folder / f"{case}.yaml"
        if case == "adaptive":
            policies = {"tuned": BALANCED | {"adaptive": True, "decided": {"catch": {2030: 14_000}}}, "now": STATUS_QUO}
            noise = {"cv": {"biomass": 0.2}, "growth_noise": 0.3, "estimate_noise": 0.2, "replicates": 100}
            return planner.plan(hake(policies=policies, uncertainty=noise), gap=0.05)
        if case == "assessed":
            return planner.plan(assessed(folder), gap=0.05, replicates=100)
        if case == "persian names":
            text = (TESTS / "cases/inputs/persian-names.yaml").read_text("utf-8")
            file.write_text(text.replace("currency: IRR", "currency: ریال"), "utf-8")
        else:
            planner.examples()[case].copy_to(file)
        return planner.plan(file, gap=0.05, **({"replicates": 200} if case == "rebuilding" else {}))

    return planned


def assessed(folder):
    """The scenario of a fit that has a caveat and no record of effort, with only a policy that needs no search."""
    table = pd.read_csv(TESTS / "cases/inputs/clean.csv").rename(columns={"cpue": "survey"})
    table.loc[4, "survey"] = 0
    table.to_csv(folder / "table.csv", index=False)
    planner.assess(folder / "table.csv", method="likelihood", draws=100).write(folder / "fit", report=False)
    file = folder / "fit/scenario.yaml"
    file.write_text(yaml.safe_dump(yaml.safe_load(file.read_bytes()) | {"policies": {"now": STATUS_QUO}}))
    return file


@pytest.fixture(scope="module")
def document(results):
    return cache(lambda case, code: results(case).document(code))


def numbers_in(text):
    """As a reader of any of the languages takes them: ۲۶۴٬۷۰۰ and 26.47万 are both 264,700."""
    text = "".join(str(unicodedata.decimal(each, each)) for each in without_marks(text))
    text = text.replace("کوبه 2", "").translate(str.maketrans("٫٬−", ".,-"))
    return [Decimal(digits.replace(",", "")).scaleb(SCALES.get(scale, 0)) for digits, scale in NUMBER.findall(text)]


def prose(document):
    for block in document.blocks():
        match block:
            case Headline() | Heading() | Paragraph() | Notice():
                yield block.text
            case Bullets():
                yield from block.items
            case KeyFigures():
                yield from (f"{figure.label}; {figure.note}" for figure in block.figures)
            case Figure():
                yield f"{block.caption} {block.alt}"


def tables(document):
    """In an order that does not depend on which of them fit on the first page."""
    found = [block for block in document.blocks() if isinstance(block, Table)]
    return sorted(found, key=lambda table: (len(table.columns), len(table.rows), repr(values(table))))


def values(table):
    return [cell.value for row in table.cells() for _, cell in row if not isinstance(cell.value, str)]


def amounts(document):
    """Each number in a table or in large type, taken with the scale in its unit."""
    with using(document.language):
        for block in document.blocks():
            if isinstance(block, KeyFigures):
                yield from (numbers_in(f"{each.text} {each.shown_unit}")[0] for each in block.figures)
        for column, cell in (entry for table in tables(document) for row in table.cells() for entry in row):
            if isinstance(cell.value, str):
                yield from sorted(numbers_in(cell.value))
            else:
                yield from numbers_in(f"{column.text(cell)} {'' if cell.format else scale_of(column.shown_unit)}")


def scale_of(unit):
    return next((word for word in SCALES if without_marks(unit).startswith(word)), "")


def english_in(text, results):
    own = [results.basis.name, *results.basis.stocks, *results.basis.fleets, *results.policies]
    own += re.findall(r"porpoises|fuel|CO2|table\.csv|survey", results.scenario)
    for name in sorted(own, key=len, reverse=True):
        text = text.replace(name, " ")
    return set(re.findall(r"[A-Za-z]+", re.sub(r"--[a-z-]+", "", text))) - SYMBOLS - NAMES


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("case", CASES)
class TestEachReport:
    def test_its_sentences_state_the_same_numbers(self, document, case, code):
        for english, own in zip(prose(document(case, "en")), prose(document(case, code)), strict=True):
            assert sorted(numbers_in(own)) == sorted(numbers_in(english)), (english, own)

    def test_its_tables_state_the_same_numbers(self, document, case, code):
        expected = list(amounts(document(case, "en")))
        assert len(expected) > 100
        for english, own in zip(expected, list(amounts(document(case, code))), strict=True):
            # A column in 万 may end one digit before or after a column in thousands.
            half_digits = sum(Decimal(5).scaleb(each.as_tuple().exponent - 1) for each in (english, own))
            assert english == own or (code == "zh" and abs(english - own) <= half_digits)

    def test_it_has_no_english_but_names_and_symbols(self, results, document, case, code):
        blocks = list(document(case, code).blocks())
        (scenario,) = (without_marks(block.text) for block in blocks if isinstance(block, Preformatted))
        page = re.sub(rb"<pre.*</pre>", b"", render(document(case, code), "html"), flags=re.DOTALL)
        unseen = re.findall(r'aria-label="([^"]*)"', page.decode())
        assert "stocks:" in scenario
        assert english_in(" ".join([Page(page.replace(b"<", b" <")).text, *unseen]), results(case)) == set()

    def test_its_pdf_has_every_glyph(self, document, case, code):
        """Under PDF/A, Typst refuses a character that no font has. Word's pictures are set in the same way."""
        assert b"<pdfaid:part>2</pdfaid:part>" in render(document(case, code), "pdf")


@pytest.mark.parametrize("code", CODES)
def test_word_has_the_sentences_and_whole_names(results, document, code):
    own = document("persian names", code)
    file = docx.Document(io.BytesIO(render(own, "docx")))
    lines = [without_marks("".join(each.xpath(".//w:t/text()"))) for each in file.element.xpath("//w:p")]
    text = re.sub("[\u202a-\u202c]", "", "\n".join(lines[: lines.index("format: 1")]))
    assert english_in(text, results("persian names")) == set()
    assert all(name in text for name in (own.title, *results("persian names").policies, "ریال"))
    assert without_marks(next(prose(own))) in text


def test_the_assessed_scenario_has_caveats_and_an_effort_in_per_cent(document):
    text = " ".join(prose(document("assessed", "en")))
    assert "From the assessment: " in text
    assert re.search(r"% of the \d+ rate", text)


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """By language, the files of a plan whose quota is 264,799 t."""
    stock, folder = {"carrying_capacity": 4e6, "biomass": 2e6}, tmp_path_factory.mktemp("results")
    results = planner.plan(hake(stock=stock, policies={"quota": {"catch": 264_799}}))
    return {code: {file.name: file for file in results.write(folder / code, language=code)} for code in available()}


@pytest.mark.parametrize(("code", "said"), [("en", "264,700 t"), ("fa", "۲۶۴٬۷۰۰ تن"), ("zh", "26.47万吨")])
def test_a_ceiling_is_rounded_down(written, code, said):
    headline = re.search(rb'<p class="headline">.*?</p>', written[code]["report.html"].read_bytes())[0]
    assert said in Page(headline).text


@pytest.mark.parametrize("code", CODES)
def test_data_files_do_not_change_with_language(written, code):
    differing = [name for name, file in written[code].items() if file.read_bytes() != written["en"][name].read_bytes()]
    assert differing == ["report.html"]


def test_a_report_is_written_again_in_persian_with_no_solver(written, tmp_path):
    copy = shutil.copytree(written["en"]["report.html"].parent, tmp_path / "copy")
    without_solvers = "import sys; sys.modules.update(highspy=None, pyomo=None, pyscipopt=None)"
    command = [sys.executable, "-c", f"{without_solvers}; from planner.cli import start; start()"]
    subprocess.run([*command, "report", copy, "--language", "fa"], check=True, capture_output=True)
    assert (copy / "report.html").read_bytes() == written["fa"]["report.html"].read_bytes()


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("folder", sorted(TESTS.glob("stored/format-*/*")), ids=lambda folder: folder.name)
def test_a_stored_folder_opens_in_each_language(folder, code, tmp_path):
    results = read(copy := shutil.copytree(folder, tmp_path / "copy"))
    if results.kind == "plan":
        assert f'<html lang="{code}"' in rebuild(copy, language=code)[0].read_text("utf-8")
    else:  # tests/test_compatibility.py writes the English report.
        assert results.report_language(code) == "en"
