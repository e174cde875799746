"""A workbook of any format gives what a person sees in it."""

import copy
import datetime
import zipfile

import numpy as np
import pytest
from fisheries import CASES, series
from workbook_files import ERROR, FORMATS, save

import planner
from scenarios.errors import InputError
from scenarios.source import read as read_yaml
from scenarios.tables.headers import Role
from scenarios.tables.read import read_table

ROLES = [
    Role("year", required=True),
    Role("fleet"),
    *(Role(name, several=True) for name in ("catch", "effort", "days")),
]


@pytest.fixture(params=FORMATS)
def read(request, tmp_path):
    return lambda rows, *merges: read_table(save(tmp_path / f"t.{request.param}", {"data": rows}, merges), ROLES)


def edited(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in part for part in parts.values())
    with zipfile.ZipFile(path, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part.replace(old, new))
    return path


def test_numbers_dates_and_names_keep_their_values_and_their_rows(read):
    rows = [
        [],
        [None, "Year", "Fleet", "Catch"],
        [None, datetime.date(2001, 6, 1), "لنج", 1.25],
        [None, 2002, "b", "۷"],
    ]
    table = read(rows)
    assert table["year"].years().tolist() == [2001, 2002]
    assert table["fleet"].texts().tolist() == ["لنج", "b"]
    assert table["catch"].numbers().tolist() == [1.25, 7]
    assert table.rows.tolist() == [3, 4]


def test_years_names_and_days_hold_for_the_rows_that_they_span(read):
    rows = [["Landings", None, None, None], ["year", "fleet", "days", "catch"], [2001, "a", 44, 1], [None, "b", 9, 2]]
    rows += [[2002, None, 40, 3], ["Source: logbooks", None, None, None]]
    table = read(rows, "A1:D1", "A3:A4", "B4:B5", "C3:C4", "A6:D7")
    assert table["year"].years().tolist() == [2001, 2001, 2002]
    assert table["fleet"].texts().tolist() == ["a", "b", "b"]
    assert table["days"].numbers().tolist() == [44, 44, 40]


def test_merged_headers_and_days_across_the_fleets_columns(read):
    rows = [
        ["year", "catch", None, "days", None],
        [None, "a", "b", "a", "b"],
        [2001, 1, 2, 44, None],
        [2002, 3, 4, 5, 6],
    ]
    table = read(rows, "A1:A2", "B1:C1", "D1:E1", "D3:E3")
    assert {column.header: column.numbers().tolist() for column in table.columns} == {
        "year": [2001, 2002],
        "catch a": [1, 3],
        "catch b": [2, 4],
        "days a": [44, 5],
        "days b": [44, 6],
    }


def test_a_value_that_fills_a_tall_row_or_a_wide_column_counts_once(read):
    rows = [["year", "catch", None], [2001, 5, None], [None, None, None], [2002, 7, None]]
    assert read(rows, "B1:C1", "A2:A3", "B2:C3", "B4:C4")["catch"].numbers().tolist() == [5, 7]


@pytest.mark.parametrize(("role", "amount"), [("catch", 50), ("effort", "۵۰"), ("days", 5000)])
def test_an_amount_that_spans_fleets_is_never_counted_for_each(read, role, amount):
    down = read([["year", "fleet", role], [2001, "a", amount], [2001, "b", None], [2002, "a", amount]], "C2:C3")
    across = read([["year", f"{role} a", f"{role} b"], [2001, amount, None], [2002, 1, 2]], "B2:C2")
    for table in (down, across):
        with pytest.raises(InputError, match=r"row 2.*merged.*Unmerge") as refusal:
            table[role].numbers()
        assert "row 4" not in str(refusal.value)


def test_a_merged_catch_of_nothing_is_nothing_for_each(read):
    table = read([["year", "fleet", "catch"], [2001, "a", 0], [2001, "b", None]], "C2:C3")
    assert table["catch"].numbers().tolist() == [0, 0]


def test_an_error_is_no_blank(read):
    with pytest.raises(InputError, match=r"row 3, column 'catch': '#DIV/0!' is not a number"):
        read([["year", "catch"], [2001, 1], [2002, ERROR]])["catch"].numbers()


@pytest.mark.parametrize(
    "cell",
    [
        b'<c r="B3"><f t="shared" si="0"/></c>',
        b'<c r="B3"><f t="shared" si="0"/><v></v></c>',
        b'<c s="0" r="B3" t="str"><f>B2*2</f></c>',
        b"<c><f>B2*2</f></c>",
        b'<c r="B3"><f>B2*2</f><v>0</v></c>',
    ],
)
def test_a_formula_that_was_never_calculated_is_no_blank_and_no_zero(tmp_path, cell):
    path = save(tmp_path / "t.xlsx", {"data": [["year", "catch"], [2001, 1], [2002, 77]]})
    with pytest.raises(InputError, match=r"row 3.*never calculated"):
        read_table(edited(path, b'<c r="B3" t="n"><v>77</v></c>', cell), ROLES)["catch"].numbers()


def test_nor_is_it_in_an_ods_file(tmp_path):
    path = save(tmp_path / "t.ods", {"data": [["year", "catch"], [2001, 1], [2002, "=[.B2]*2"]]})
    with pytest.raises(InputError, match=r"row 3.*never calculated"):
        read_table(path, ROLES)["catch"].numbers()


@pytest.mark.parametrize(
    ("cell", "value"),
    [(b'<c r="B3"><f t="shared" si="0"/><v>2</v></c>', 2), (b'<c r="B3" t="str"><f>""</f><v></v></c>', np.nan)],
)
def test_a_calculated_formula_gives_its_result(tmp_path, cell, value):
    path = save(tmp_path / "t.xlsx", {"data": [["year", "catch"], [2001, 1], [2002, 77]]})
    table = read_table(edited(path, b'<c r="B3" t="n"><v>77</v></c>', cell), ROLES)
    np.testing.assert_array_equal(table["catch"].numbers(), [1, value])


def test_a_stray_cell_far_out_is_refused_before_memory_is_set_aside(tmp_path):
    path = save(tmp_path / "t.xlsx", {"data": [["year", "catch"], [2001, 1], [2002, 77]]})
    with pytest.raises(InputError, match="larger than the limit"):
        read_table(edited(path, b'r="B3"', b'r="XFD1048576"'), ROLES)


@pytest.mark.parametrize("kind", FORMATS)
def test_a_file_that_was_cut_short_is_called_damaged(tmp_path, kind):
    path = save(tmp_path / f"t.{kind}", {"data": [["year", "catch"], [2001, 1]]})
    path.write_bytes(path.read_bytes()[:1200])
    with pytest.raises(InputError, match="damaged"):
        read_table(path, ROLES)


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_a_mixed_fishery_comes_from_one_workbook_or_a_folder_of_them(tmp_path, kind):
    sheets = {
        "stocks": [
            ["stock", "growth_rate", "carrying_capacity", "biomass"],
            ["cod", 0.5, 1000, 600],
            ["ray", 0.2, 300, 150],
        ],
        "fleets": [["fleet", "effort"], ["trawl", 12]],
        "catches": [["fleet", "stock", "catch"], ["trawl", "cod", 72], ["trawl", "ray", 10.8]],
    }
    (folder := tmp_path / "bay").mkdir()
    for name, rows in sheets.items():
        save(folder / f"{name}.{kind}", {name: rows}, ["A2:A3"] * (name == "catches"))
    for tables in (folder, save(tmp_path / f"bay.{kind}", sheets)):
        assert read_yaml(planner.init(tables).scenario).data["fleets"]["trawl"]["catch"] == {"cod": 72, "ray": 10.8}


@pytest.mark.parametrize("name", ["merged-cells", "merged-cells-plain"])
def test_days_merged_across_fleets_give_the_ceiling_of_the_plain_table(tmp_path, name):
    costs = {"boats": 40, "dhows": 130, "ships": 480}
    results = planner.assess(
        CASES / f"inputs/{name}.xlsx", model="fox", price=4000, cost=costs, draws=20, method="likelihood"
    )
    results.write(tmp_path, report=False)
    scenario = copy.deepcopy(dict(read_yaml(tmp_path / "scenario.yaml").data))
    scenario["objective"]["diminishing_returns"] = 0
    advised, policy = next(iter(scenario["policies"].items()))
    scenario |= {"policies": {advised: policy}, "uncertainty": None}
    next(iter(scenario["stocks"].values())).pop("history")
    assert series(planner.plan(scenario, gap="5%"), "catch", advised)[0] == pytest.approx(1158, abs=1)
