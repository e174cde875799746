"""Tables with the gaps, slips and layouts that real ones have."""

import numpy as np
import pandas as pd
import pytest
from catch_tables import base, with_cell
from simulated_tables import SHRIMP_POWERS, shrimp

from planner import InputError, assess
from planner.assess.effort import standardise
from planner.assess.reading.files import Asked
from planner.assess.reading.stocks import read_stocks


def quick(table, **options):
    return assess(table, draws=20, method="likelihood", **options)


def records(table, factors=()):
    return read_stocks([pd.DataFrame(table)], Asked(effort=factors)).records[""]


def two_fleets(**changes):
    table = {"year": [1, 1, 2, 2, 3, 3], "fleet": ["a", "b"] * 3, "catch": [100, 40, 80, 60, 50, 45]}
    return table | {"effort": [10, 2, 10, 2.5, 10, 3]} | changes


def test_the_base_table():
    fit = quick(base()).dynamic
    assert (fit.growth_rate, fit.carrying_capacity, fit.msy) == pytest.approx((0.4999, 1000.2, 125.01), rel=1e-4)


def test_rows_are_joined_by_year():
    late = base().assign(cpue=lambda table: table["cpue"].where(table["year"] > 2003))
    assert quick(late).dynamic.msy == pytest.approx(125.17, abs=0.005)
    assert quick(base().sample(frac=1, random_state=0)).dynamic.msy == pytest.approx(125.01, abs=0.005)


@pytest.mark.parametrize("value", ["-9", "0", "NA"])
def test_an_impossible_index_value_is_dropped_by_name(tmp_path, value):
    with_cell(base(), 2005, "cpue", value).to_csv(tmp_path / "t.csv", index=False)
    results = quick(tmp_path / "t.csv")
    assert results.dynamic.msy == pytest.approx(125.01, abs=0.005)
    assert any(f"'{value}' in row 6 (2005)" in warning for warning in results.warnings)


def test_a_closure_is_fitted():
    results = quick(with_cell(base(), 2007, "catch", 0))
    assert results.dynamic.identified
    assert results.history.set_index("year").loc[2007, "f_fmsy"] == 0


def test_a_thousandfold_jump_is_pointed_out():
    assert any(
        "thousandfold" in text and "2004" in text for text in quick(with_cell(base(), 2004, "catch", 0.2)).warnings
    )


def test_a_near_perfect_one_way_trip_gets_no_quota_unless_forced():
    table = pd.DataFrame({"year": range(6), "catch": range(10, 70, 10), "cpue": [10, 9.9, 9.7, 9.4, 9, 8.5]})
    results = quick(table)
    assert results.indices["residual"].abs().max() < 0.001
    assert (results.dynamic.identified, results.scenario) == (False, None)
    assert "From the assessment: MSY is not identified" in quick(table, force=True).scenario


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (with_cell(base(), 2007, "catch", None), "no catch is given for 2007"),
        (with_cell(base(), 2010, "catch", 0), "falls from 50 to 0 in 2010.*--last-year 2010"),
        (with_cell(base(), 2007, "catch", -9), "row 7, column 'catch'.*negative"),
        (pd.concat([base(), base()[2:3]]), "rows 3 and 11: both are for 2003"),
        (base().drop(index=4), "no row for 2005"),
        (base().drop(columns="cpue"), "no effort or index"),
        (base()[:4], "only 4 years"),
        (base().assign(catch=0), "every catch is zero"),
        (base().assign(landings=1), "could each be catch"),
        (two_fleets(catch=[100, 40, 80, None, 50, 45]), "no catch is given for b in 2"),
        (two_fleets(fleet=["a", "A ", "a", "b", "a", "b"]), "rows 1 and 2"),
        ({"year": [1, 2], "catch_a (t)": [1, 2], "catch_b (kg)": [1, 2]}, "different units"),
    ],
)
def test_what_cannot_be_fitted_is_refused(table, message):
    with pytest.raises(InputError, match=message):
        quick(pd.DataFrame(table))


def test_fleets_in_one_year_are_summed():
    halves = pd.concat(
        [base().assign(fleet=name, catch=base()["catch"] * share) for name, share in (("a", 0.7), ("b", 0.3))]
    )
    assert quick(halves).dynamic.msy == pytest.approx(125.01, abs=0.005)


@pytest.mark.parametrize("headers", [["سال", "میزان صید (تن)", "تلاش صیادی"], ["年份", "渔获量/t", "捕捞努力量"]])
def test_persian_and_chinese_headers(headers):
    found = records(pd.DataFrame([[1400, 5, 2], [1401, 6, 3]], columns=headers))
    assert (found.catch.tolist(), found.effort.tolist()) == ([[5, 6]], [[2, 3]])


def test_columns_that_only_look_like_an_index_are_not_fitted():
    assert list(records(base().assign(cpue_se=0.1).reset_index()).indices) == ["cpue"]


def test_a_column_for_each_fleet_is_the_same_as_a_row_for_each():
    wide = {"year": [1, 2, 3], "catch_a": [100, 80, 50], "catch_b": [40, 60, 45], "Total catch": [140, 140, 95]}
    found, long = records(wide | {"effort_a": 10, "effort_b": [2, 2.5, 3]}), records(two_fleets())
    assert (found.fleets, found.catch.tolist(), found.effort.tolist()) == (
        long.fleets,
        long.catch.tolist(),
        long.effort.tolist(),
    )


def test_merged_years_and_an_unlabelled_total():
    table = pd.concat([pd.DataFrame(two_fleets(year=[1, None, 2, None, 3, None])), pd.DataFrame({"catch": [375]})])
    assert records(table).total_catch.tolist() == [140, 140, 95]


def test_composite_effort_takes_storm_days_off():
    table = {"year": [1, 2], "catch": 1, "boats": [10, 20], "fishers": 3, "days": 200, "storm days": [50, 0]}
    assert records(table).effort.tolist() == [[4500, 12000]]
    assert records(table).effort_with_storms.tolist() == [[6000, 12000]]
    assert records(table, ["boats", "days"]).effort.tolist() == [[1500, 4000]]


def test_robsons_standard_effort_by_hand():
    found = records(two_fleets())
    standard = standardise(found, found.effort)
    assert standard.power.tolist() == [[1, 1, 1], [2, 3, 3]]
    assert standard.effort.tolist() == [10 + 2 * 2, 10 + 3 * 2.5, 10 + 3 * 3]
    assert standard.recent_power.tolist() == pytest.approx([1, 8 / 3])
    assert standardise(found, found.effort, "B").cpue.tolist() == [20, 24, 15]


def test_catch_without_effort_is_raised_at_the_standard_rate():
    found = records(two_fleets(effort=[10, 2, 10, None, 10, 3]))
    standard = standardise(found, found.effort)
    assert standard.effort[1] == 10 + 60 / 8
    assert "b has catch but no effort in 2" in standard.notes[0]


def test_a_year_without_the_standard_fleet_is_linked_by_the_others():
    found = records(two_fleets(effort=[10, 2, None, 2.5, 10, 3]))
    assert standardise(found, found.effort, "a").cpue[1] == pytest.approx(24 / np.mean([2, 3]))


def test_fishing_powers_and_the_published_curve_are_recovered():
    results = quick(shrimp(), model="fox")
    assert results.fishing_powers == pytest.approx(SHRIMP_POWERS, rel=0.1)
    assert results.fleets.groupby("fleet")["power"].mean().to_dict() == pytest.approx(SHRIMP_POWERS, rel=0.03)
    assert results.dynamic.msy == pytest.approx(1824, rel=0.03)
