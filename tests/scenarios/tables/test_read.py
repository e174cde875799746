"""Every way of saving one table gives that table."""

import datetime
import zipfile

import numpy as np
import pandas as pd
import pytest
import workbook_files

from scenarios.errors import InputError
from scenarios.tables import sizes
from scenarios.tables.headers import Role
from scenarios.tables.read import column_options, read_table

ROLES = [
    Role("year", ("سال", "年份"), weak=("season",), required=True),
    Role("catch", ("landings", "صید", "渔获量"), required=True),
    Role("cpue", ("catch rate", "شاخص", "指数"), several=True),
]
EXPECTED = [[2001, 2002, 2003], [1100.5, 950, 12000], [10, 9.25, 7.125]]
CLEAN = "year,catch,cpue\n2001,1100.5,10\n2002,950,9.25\n2003,12000,7.125\n"
ROWS = CLEAN.partition("\n")[2]


def digits(text, zero):
    return text.translate({ord("0") + n: ord(zero) + n for n in range(10)})


FORMS = {
    "clean": CLEAN.encode(),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "Windows-1252": ("Pêche côtière\n" + CLEAN).encode("cp1252"),
    "Windows-1256": ("سال,صيد (تن),شاخص\n" + ROWS).encode("cp1256"),
    "GB18030": ("年份,渔获量（吨）,拖网CPUE\n" + ROWS).encode("gb18030"),
    "old Mac line ends": CLEAN.replace("\n", "\r").encode(),
    "semicolons": CLEAN.replace(",", ";").encode(),
    "declared separator": b"sep=;\n" + CLEAN.replace(",", ";").encode(),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ",").encode(),
    "thousands commas": b'year,catch,cpue\n2001,"1,100.5",10\n2002,950,9.25\n2003,"12,000",7.125\n',
    "thousands points": b"year;catch;cpue\n2001;1.100,5;10\n2002;950;9,25\n2003;12.000;7,125\n",
    "thousands spaces": "year;catch;cpue\n2001;1\u00a0100,5;10\n2002;950;9,25\n2003;12 000;7,125\n".encode(),
    "Persian digits": digits(CLEAN.replace(".", "٫").replace("12000", "12٬000"), "۰").encode(),
    "Persian slash": digits(CLEAN.replace(".", "/"), "۰").encode(),
    "Arabic-Indic digits": digits(CLEAN, "٠").encode(),
    "full-width": digits(CLEAN.replace(".", "．").replace(",", "，"), "０").encode(),
    "title": b"Catch, by year\nSource:,the ministry\n\n" + CLEAN.encode(),
    "empty rows": CLEAN.replace("\n2002", "\n\n,,\n  \n2002").encode() + b",,\n\n",
    "total and footnote": CLEAN.encode() + b"Total,14050.5,\n\nSource: logbooks\n",
    "Persian total": (CLEAN + "جمع کل,14050.5,\n").encode(),
    "headers": b" YEAR ,Landings (t),Catch rate [kg/day]\n" + ROWS.encode(),
    "row of units": b"year,catch,cpue\n,t,kg/day\n" + ROWS.encode(),
    "row of dashes": b"year,catch,cpue\n,-,-\n" + ROWS.encode(),
    "seasons": CLEAN.replace("year", "season").replace("2001,", "2001/02,").replace("2002,", "2002-2003,").encode(),
    "dates": CLEAN.replace("2001,", "31/12/2001,")
    .replace("2002,", "2002-06-30,")
    .replace("2003,", "1 Jul 2003,")
    .encode(),
}


@pytest.fixture
def read(tmp_path):
    def read_content(content, roles=ROLES, **options):
        (tmp_path / "t.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(tmp_path / "t.csv", roles, **options)

    return read_content


def values(table):
    return [table["year"].years().tolist(), table["catch"].numbers().tolist(), table["cpue"].numbers().tolist()]


def workbook(path, **sheets):
    return workbook_files.save(path, sheets)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_table(read, form):
    assert values(read(FORMS[form])) == EXPECTED


def test_a_dataframe_with_years_as_its_index():
    frame = pd.DataFrame(dict(zip(["Year", "Catch (t)", "cpue"], EXPECTED, strict=True))).set_index("Year")
    assert values(read_table(frame, ROLES)) == EXPECTED


def test_a_workbook_with_notes_first_an_offset_table_and_numbers_as_text(tmp_path):
    rows = [[], [None, "Year", "Catch", "CPUE"], [None, datetime.date(2001, 1, 1), "1,100.5", 10]]
    rows += [[None, 2002, 950, 9.25], [None, "۲۰۰۳", 12000, 7.125]]
    table = read_table(workbook(tmp_path / "t.xlsx", notes=[["Catch is in tonnes"]], data=rows), ROLES)
    assert values(table) == EXPECTED
    assert table.rows.tolist() == [3, 4, 5]


def test_two_sheets_that_would_do_need_a_choice(tmp_path):
    path = workbook(tmp_path / "t.xlsx", hake=[["year", "catch"], [2001, 1]], ling=[["year", "catch"], [2001, 2]])
    with pytest.raises(InputError, match=r"hake.*ling.*--sheet"):
        read_table(path, ROLES)
    assert read_table(path, ROLES, sheet="Ling")["catch"].numbers().tolist() == [2]


def test_a_formula_without_a_value_is_no_blank(tmp_path):
    path = workbook(tmp_path / "t.xlsx", data=[["year", "catch"], [2001, 1], [2002, "=B2*2"]])
    with pytest.raises(InputError, match=r"row 3.*formula"):
        read_table(path, ROLES)["catch"].numbers()


def test_units_and_qualifiers(read):
    table = read("year,catch_t,cpue_trawl (kg/h),Longline CPUE,2020-01-15\n2001,1,2,3,4\n")
    assert table["catch"].unit == "t"
    assert [(column.qualifier, column.unit) for column in table.all("cpue")] == [("trawl", "kg/h"), ("Longline", "")]
    assert [column.header for column in table.all(None)] == ["2020-01-15"]


def test_a_header_that_spans_sub_headings(read):
    table = read("year,catch,cpue,\n,,trawl,seine\n2001,1,2,3\n2002,1,2,3\n")
    assert [column.qualifier for column in table.all("cpue")] == ["trawl", "seine"]


def test_a_named_column_outranks_a_guessed_one(read):
    table = read("year,catch,Kept (t)\n2001,1,2\n", columns=column_options(["catch=kept"]))
    assert table["catch"].numbers().tolist() == [2]


def test_the_word_total_in_a_remark_drops_no_row(read):
    assert len(read("year,catch,measure\n2001,1,total\n2002,2,fork\n")) == 2


def test_missing_values(read):
    table = read("year,catch\n2001,NA\n2002,-\n2003,\n2004,0\n")
    np.testing.assert_array_equal(table["catch"].numbers(), [np.nan, np.nan, np.nan, 0])


def test_a_separator_that_appears_at_a_thousand_is_no_decimal_mark(read):
    assert read("year;catch\n2001;950\n2002;1.020\n")["catch"].numbers().tolist() == [950, 1020]


def test_an_ambiguous_mark_is_asked_about(read):
    text = "year;catch\n2001;1,234\n2002;2,345\n"
    with pytest.raises(InputError, match=r"row 2, column 'catch'.*--decimal"):
        read(text)["catch"].numbers()
    assert read(text, decimal="comma")["catch"].numbers().tolist() == [1.234, 2.345]
    assert read(text, decimal="point")["catch"].numbers().tolist() == [1234, 2345]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("year,catch,cpue\n", "no rows"),
        ("year,cacth,cpue\n2001,1,1\n", "no column for catch.*catch=cacth"),
        ("year,catch,landings\n2001,1,1\n", "'catch' and 'landings' could each be catch"),
        ("title\n\nyear,catch,cpue\n2001,about 5,1\n", "row 4, column 'catch': 'about 5' is not a number"),
        ("year,catch,cpue\n2001,inf,1\n", "row 2.*not a finite"),
        ("year,catch,cpue\n2001,1_000,1\n", "row 2.*not a number"),
        ("year,catch,cpue\n2001,5,1\n2002,1,200,9\n", "row 3: more cells than the header"),
        ("year;catch;cpue\n2001;1.5;1\n2002;2.5;1\n2003;3,5;1\n", "row 4.*decimal mark"),
        ('year,catch,cpue\n2001,"5,1\n2002,1,9\n', "quotation mark"),
        ("year,catch,cpue\n2001-07,5,1\n", "row 2.*not a year"),
        (b"PK\x03\x04 broken", "damaged"),
        (b"\xd0\xcf\x11\xe0", "has a password"),
    ],
)
def test_a_mistake_is_named_with_its_place(read, text, message):
    with pytest.raises(InputError, match=message):
        values(read(text))


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "t.csv").open("wb") as file:
        file.truncate(sizes.MAX_BYTES + 1)
    with pytest.raises(InputError, match="100 MB"):
        read_table(tmp_path / "t.csv", ROLES)


def test_a_workbook_counts_at_its_unpacked_size(tmp_path):
    path = workbook(tmp_path / "t.xlsx", data=[["year", "catch"], [2001, 1]])
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/padding.xml", bytes(sizes.MAX_BYTES))
    with pytest.raises(InputError, match="100 MB unpacked"):
        read_table(path, ROLES)


def test_a_small_file_that_would_make_a_huge_grid_is_refused(read):
    with pytest.raises(InputError, match="cells"):
        read("year,catch" + ",x" * 3000 + "\n2001,1" * 20_000)
