"""Tables as agencies keep them give the known fishery's numbers, or a question that an option settles."""

import numpy as np
import pandas as pd
import pytest
from known_fishery import CATCH, CLEAN, CPUE, INPUTS, WITH_EFFORT, YEARS, by_fleet, by_month, offered_columns, records
from scipy.optimize import minimize
from simulated_tables import shrimp

from planner import InputError, assess, plan
from scenarios.source import read
from scenarios.tables import large

RANDOM = np.random.default_rng(0)
WOBBLE = RANDOM.lognormal(0, 0.3, len(YEARS))


def quick(table, **options):
    return assess(table, draws=20, **{"method": "likelihood"} | options)


def catch_rate(found):
    return found.total_catch / np.nansum(found.effort, axis=0)


@pytest.mark.parametrize(
    ("file", "said"),
    [
        ("clean", "The catch is 'catch'."),
        ("survey-hauls", "Left out the column 'survey_hauls'"),
        ("climate-index", "Left out the column 'NAO index'"),
        ("total-as-fleet", "Left out the fleet 'All gears'"),
        ("subtotal-column", "Left out the column 'catch_north_total'"),
        ("discards", "and the discards, 'discards'"),
        ("catch-type", "and the discards, 'Discards (tonnes)'"),
        ("unit-column", "from kg to t"),
        ("monthly", "added up by year, over 'month'"),
        ("years-across", "The catch is 'Catch (t)'."),
    ],
)
def test_each_layout_gives_the_true_stock_and_says_first_what_was_read(harvest, file, said):
    result = harvest(f"assess '{INPUTS / file}.csv' --method likelihood --draws 20 --no-report")
    assert said in result.stdout.partition("The stock can yield")[0]
    stock = next(iter(read("fit/scenario.yaml").data["stocks"].values()))
    rate, capacity, biomass = (float(stock[key]) for key in ("growth_rate", "carrying_capacity", "biomass"))
    assert rate * capacity / 4 == pytest.approx(5000, rel=0.01)
    assert biomass / (capacity / 2) == pytest.approx(1.22, rel=0.05)


def test_two_estimates_of_the_catch_are_asked_about_and_the_answer_works():
    with pytest.raises(InputError, match="'ICES landings' and 'Official landings' could each be catch") as caught:
        quick(INPUTS / "two-estimates-of-catch.csv")
    chosen = quick(INPUTS / "two-estimates-of-catch.csv", columns=dict(offered_columns(caught.value)))
    assert chosen.dynamic.msy == pytest.approx(5000, rel=0.01)


@pytest.mark.parametrize("file", ["discards", "catch-type"])
def test_the_scenario_keeps_the_share_discarded(file):
    scenario = read(quick(INPUTS / f"{file}.csv").scenario).data
    assert float(scenario["fleets"]["fleet"]["discards"][file]) == pytest.approx(1876 / 4170, abs=1e-4)


def test_a_part_year_is_left_out_with_a_warning():
    results = quick(INPUTS / "part-year.csv")
    assert (results.last_year, results.dynamic.msy) == (2023, pytest.approx(5000, rel=0.01))
    assert any("Left out 2024" in text for text in results.warnings)
    assert records(INPUTS / "part-year.csv", last_year=2024).total_catch[-1] == 1251


def test_a_last_year_that_lacks_a_fleet_is_asked_about():
    with pytest.raises(InputError, match=r"no catch for trawl in 2024.*--last-year 2023"):
        quick(INPUTS / "last-year-lacks-a-fleet.csv")
    results = quick(INPUTS / "last-year-lacks-a-fleet.csv", last_year=2023)
    assert (results.history["catch"].iloc[-1], results.dynamic.msy) == (4055, pytest.approx(5000, rel=0.01))


def test_a_provisional_year_of_the_usual_size_is_kept():
    found = records(CLEAN.assign(year=[*YEARS[:-1], "2024*"]))
    assert found.total_catch.tolist() == CATCH.tolist()
    assert "2024 is marked" in found.warnings[0]


def test_an_index_after_the_last_catch_is_fitted_as_a_plain_search_fits_it():
    table = pd.read_csv(INPUTS / "index-after-last-catch.csv")

    def misfit(logs):
        (rate, capacity), biomass = np.exp(logs), [np.exp(logs[1])]
        for catch in table["catch"].dropna():
            biomass.append(max(biomass[-1] * (1 + rate * (1 - biomass[-1] / capacity)) - catch, 1))
        return np.log(table["survey"] / biomass).var()

    rate, capacity = np.exp(minimize(misfit, np.log([0.4, 50_000]), method="Nelder-Mead", tol=1e-10).x)
    results = quick(INPUTS / "index-after-last-catch.csv")
    assert (results.last_year, results.indices["year"].max()) == (2024, 2025)
    assert results.dynamic.msy == pytest.approx(rate * capacity / 4, rel=1e-4)
    assert results.document().sections


def test_a_covariate_is_no_index_whatever_it_is_called():
    found = records(WITH_EFFORT.assign(**{"north index": WOBBLE}), covariates=["north index"])
    assert (found.indices, found.covariates["north index"].values[1995]) == ({}, WOBBLE[0])


def test_an_ices_advice_table_gives_the_column_that_is_landings_plus_discards():
    landed = (CATCH * (0.7 + 0.1 * WOBBLE)).round()
    table = CLEAN[["year", "cpue"]].assign(
        **{
            "Catch corresponding to advice": "<5000",
            "Agreed TAC": 6000,
            "Official landings": (landed * 0.9).round(),
            "ICES landings": landed,
            "ICES discards": CATCH - landed,
            "ICES catch": CATCH,
        }
    )
    found = records(table)
    assert (found.total_catch.tolist(), found.discards[0].tolist()) == (CATCH.tolist(), (CATCH - landed).tolist())
    with pytest.raises(InputError, match="could each be catch"):
        records(table.drop(columns=["ICES discards", "ICES catch"]).assign(Landings=landed))


def test_a_catch_beside_discards_may_include_them_or_not():
    table = CLEAN.assign(discards=100)
    with pytest.raises(InputError, match="include the discards") as caught:
        records(table)
    within, beside = (records(table, columns=dict([own])) for own in offered_columns(caught.value))
    assert (within.total_catch.tolist(), beside.total_catch.tolist()) == (CATCH.tolist(), (CATCH + 100).tolist())


def test_years_with_no_estimate_of_discards_take_the_nearest_rate():
    table = CLEAN.rename(columns={"catch": "landings"}).assign(discards=np.where(YEARS > 2000, CATCH / 4, np.nan))
    found = records(table)
    assert found.total_catch == pytest.approx(1.25 * CATCH)
    assert "No discards are given for 1995" in found.warnings[0]


def test_a_fit_whose_catch_exceeds_its_stock_gets_no_scenario_even_with_a_prior():
    for options in ({}, {"r_prior": "1.2-1.7"}):
        results = quick(shrimp(), **options)
        assert (results.history["catch"] > results.history["biomass"]).any()
        assert (results.dynamic.identified, results.scenario) == (False, None)
    assert "Try --model fox" in quick(shrimp()).warnings[1]
    assert quick(shrimp(), model="fox").dynamic.identified


@pytest.mark.parametrize("row", [0, 12, 29])
def test_a_misspelt_fleet_in_one_row_is_queried(row):
    table = by_fleet({"gillnet": 0.05, "trawl": 0.95})
    table.loc[row, "fleet"] = "gilnet"
    with pytest.raises(InputError, match=f"row {row + 1}, column 'fleet': 'gilnet' may be a slip for 'gillnet'"):
        records(table)


def test_a_fleet_with_no_effort_is_counted_in_per_cent_and_costed_by_the_year():
    table = by_fleet({"trawl": 0.7, "canoes": 0.3}).rename(columns={"effort": "effort (days)"})
    table.loc[table["fleet"] == "canoes", "effort (days)"] = np.nan
    results = quick(table, price=1000, cost={"trawl": 100, "canoes": 50_000})
    fleets = read(results.scenario).data["fleets"]
    assert (fleets["trawl"]["effort_unit"], fleets["canoes"]["effort_unit"]) == ("days", "% of the 2024 rate")
    effort, cost = (float(fleets["canoes"][key]) for key in ("effort", "cost"))
    taken = effort * float(fleets["canoes"]["catchability"]["stock"]) * results.history["biomass"].iloc[-1]
    assert (effort * cost, taken) == pytest.approx((50_000, 0.3 * CATCH[-1]))
    assert list(results.fishing_powers) == ["trawl"]
    with pytest.raises(InputError, match="gives no effort for canoes"):
        quick(table, price=1000, cost=100)


def test_fleets_whose_fixed_shares_happen_to_add_up_are_all_kept():
    assert records(by_fleet({"trawl": 0.5, "gillnet": 0.3, "pots": 0.2}, CLEAN)).total_catch == pytest.approx(CATCH)


def columns(**amounts):
    return CLEAN[["year", "cpue"]].assign(**{header: CATCH * share for header, share in amounts.items()})


@pytest.mark.parametrize(
    "table",
    [
        columns(landings_trawl=0.5, landings_net=0.3, discards_trawl=0.2),
        columns(landings_trawl=0.5, landings_net=0.3, discards=0.2, total_catch=1),
        columns(catch_Bora=0.55, catch_Mira=0.45, Total=1),
        columns(catch=1, catch_value=3, all_species_catch=20 * WOBBLE),
        by_fleet({"trawl": 0.5, "gillnet": 0.3, "pots": 0.2}),
        by_fleet({"a1": 0.2, "a2": 0.3, "North": 0.5, "South": 0.5, "Overall": 1}),
        by_fleet({"trawl": 0.7, "bottom trawl": 0.4, "pelagic trawl": 0.3, "pots": 0.3}, CLEAN),
        columns(catch_Bora=0.4, catch_Mira=0.35, catch_Tuva=0.75, catch_Zelo=0.25),
        CLEAN.melt("year"),
        CLEAN.assign(species="Hake", stock=CPUE * 1000, month=9),
    ],
)
def test_each_fish_is_counted_once(table):
    assert records(table).total_catch == pytest.approx(CATCH)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (by_fleet({"Official": 0.9, "ICES": 1}, CLEAN), "estimates of one catch"),
        (by_month().assign(catch=lambda table: table.groupby("year")["catch"].cumsum()), "running total"),
        (by_fleet({"a": 0.5, "b": 0.5}).assign(unit=["t"] * 30 + ["boxes"] * 30), "'boxes' is no unit of mass"),
        (by_fleet({"a": 0.7, "b": np.where(YEARS < 2024, 0.3, 0)}), "no catch for b in 2024"),
        (CLEAN.rename(columns={"cpue": "survey"}).assign(days=(30 * WOBBLE).round()), "or the survey's"),
        (pd.concat([CLEAN.assign(month=3), CLEAN.assign(month=9, cpue=CPUE * WOBBLE)]), "total, repeated"),
        (columns(landings=1).assign(discard_rate=0.2), "a share of the catch"),
    ],
)
def test_what_has_two_readings_is_asked_about(table, message):
    with pytest.raises(InputError, match=message):
        records(table)


def test_the_swordfish_files_are_read_as_published(shared):
    files = [shared / f"data/published/swordfish_{part}.csv" for part in ("catch", "cpue", "se")]
    catch, indices = map(pd.read_csv, files[:2])
    results = quick(files)
    assert results.history["catch"].tolist() == pytest.approx(catch["Catch"].tolist())
    fitted = results.indices.pivot(index="year", columns="index", values="observed")
    expected = indices.set_index("Year").rename(columns=str.lower).dropna(how="all")
    pd.testing.assert_frame_equal(fitted, expected, check_like=True, check_names=False)
    assert any("'BRA_LL1 se'" in note and "standard errors of the logarithm" in note for note in results.notes)
    without = quick(files, columns={"ignore": "BRA_LL1"}).dynamic.msy
    assert without == pytest.approx(quick(shared / "data/series/swordfish_south_atlantic.csv").dynamic.msy, rel=1e-5)


def test_a_file_whose_name_and_headers_tell_nothing_is_asked_about(tmp_path):
    files = tmp_path / "a.csv", tmp_path / "b.csv"
    CLEAN[["year", "catch"]].to_csv(files[0], index=False)
    pd.DataFrame({"year": YEARS, "JPN": CPUE})[:4:-1].to_csv(files[1], index=False)
    with pytest.raises(InputError, match="nothing says what 'JPN' may hold") as caught:
        records(*files)
    for answer in offered_columns(caught.value)[:2]:
        assert records(*files, columns=dict([answer])).indices["jpn"][5:].tolist() == CPUE[5:].tolist()


def test_files_for_different_years_are_joined_and_files_that_differ_are_refused():
    assert records(CLEAN[:20], CLEAN[18:]).total_catch.tolist() == CATCH.tolist()
    with pytest.raises(InputError, match="table 1 and table 2 differ on 'catch' in 2013 and 2014"):
        records(CLEAN[:20], CLEAN[18:].assign(catch=1))


@pytest.mark.parametrize("form", ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%Y-%m", "%b %Y", "%Y%m", "%Y-%m-%d %H:%M"])
def test_dates_are_summed_by_year(form):
    table = by_month()
    table.insert(0, "date", pd.to_datetime(table[["year", "month"]].assign(day=1)).dt.strftime(form))
    found = records(table.drop(columns=["year", "month"]))
    assert (found.total_catch, catch_rate(found)) == (pytest.approx(CATCH), pytest.approx(CPUE, rel=1e-4))


def test_quarters_are_summed_without_the_years_own_row():
    table = by_month(months=range(1, 5))
    table = pd.concat([table.assign(month="Q" + table["month"].astype(str)), WITH_EFFORT.assign(month="Annual")])
    assert records(table.rename(columns={"month": "quarter"})).total_catch == pytest.approx(CATCH)


def test_missing_months_are_noticed():
    table = by_month()
    found = records(table.query("year < 2024 or month < 11"))
    assert (found.years[-1], "Left out 2024" in found.warnings[0]) == (2023, True)
    with pytest.raises(InputError, match="no rows for some months of 2010"):
        records(table.query("year != 2010 or month < 5"))
    with pytest.raises(InputError, match="both are for 1995, month 1"):
        records(pd.concat([table, table[:1]]))


def logbook():
    random = np.random.default_rng(1)
    days = pd.Series(random.choice(pd.date_range("2010-01-01", "2019-12-31"), 3000))
    trips = pd.DataFrame(
        {"trip": range(3000), "date": days.astype(str), "gear": random.choice(["trawl", "pots"], 3000)}
    )
    return trips.assign(catch=random.gamma(2, 50, 3000).round(1), hours=random.integers(1, 20, 3000)), days.dt.year


@pytest.mark.parametrize("form", [{}, {"sep": ";", "decimal": ","}])
@pytest.mark.parametrize("quickly", [False, True])
def test_a_logbook_is_summed_as_pandas_sums_it(tmp_path, monkeypatch, form, quickly):
    table, years = logbook()
    table.to_csv(file := tmp_path / "trips.csv", index=False, **form)
    monkeypatch.setattr(large, "LEAST_BYTES", 0 if quickly else 10**9)
    assert (large.plain_grid(file) is not None) == quickly
    found, sums = records(file), table.groupby(["gear", years]).sum()
    for index, fleet in enumerate(found.fleets):
        assert found.catch[index] == pytest.approx(sums.loc[fleet, "catch"].to_numpy())
        assert found.effort[index].tolist() == sums.loc[fleet, "hours"].tolist()
    table.astype(object).assign(catch=[*table["catch"][:-1], "lost"]).to_csv(file, index=False, **form)
    with pytest.raises(InputError, match="row 3001, column 'catch': 'lost'"):
        records(file)


def test_a_trips_effort_counts_once_for_each_stock_even_if_it_caught_none():
    table, years = logbook()
    rows = [table.assign(species="hake", grade=grade) for grade in "AB"] + [
        table[::3].assign(species="ling", grade="A")
    ]
    for stock, catch in (("hake", 2 * table["catch"]), ("ling", table["catch"][::3])):
        found = records(pd.concat(rows), stock=stock)
        assert found.total_catch == pytest.approx(catch.groupby(years).sum().to_numpy())
        assert found.effort.sum(axis=0).tolist() == table["hours"].groupby(years).sum().tolist()


def test_trips_with_no_effort_are_raised_at_the_rate_of_the_rest():
    table = by_month()
    table.loc[table["month"] == 3, "effort"] = np.nan
    assert catch_rate(records(table)) == pytest.approx(CPUE, rel=1e-4)


def test_a_fishstat_export_is_joined_to_an_index(tmp_path):
    lines = [["Country (Name)", "ASFIS species (Name)", "Unit (Name)", *(f"[{year}]" for year in YEARS)]]
    lines += [[name, "Hake", "Tonnes - live weight", *(f"{v:.1f} F" for v in CATCH / 2)] for name in ("Nor", "Sud")]
    lines += [["Totals - Tonnes - live weight", "", "", *CATCH], ["FAO. 2025. Made up."]]
    (file := tmp_path / "export.csv").write_text("\n".join(",".join(map(str, line)) for line in lines))
    found = records(file, CLEAN[["year", "cpue"]])
    assert (found.total_catch.tolist(), found.mass_unit, list(found.indices)) == (CATCH.tolist(), "t", ["cpue"])


def test_a_table_turned_on_its_side_is_the_same(tmp_path):
    CLEAN.astype(object).T.to_csv(tmp_path / "t.csv", header=False)
    found = records(tmp_path / "t.csv")
    assert (found.total_catch.tolist(), found.indices["cpue"].tolist()) == (CATCH.tolist(), CPUE.tolist())


def test_a_plan_lands_less_than_it_catches_when_the_table_has_discards(tmp_path):
    quick(INPUTS / "discards.csv", price=10, cost=1000).write(tmp_path, report=False)
    scenario = dict(read(tmp_path / "scenario.yaml").data)
    del scenario["uncertainty"], scenario["stocks"]["discards"]["history"]
    first = plan(scenario | {"policies": {"now": {"effort": "current"}}}).fleets.iloc[0]
    assert first["revenue"] == pytest.approx(10 * first["catch"] * 2294 / 4170, rel=1e-3)
