"""The assessment in sentences and tables, for the report and the terminal alike."""

from collections.abc import Sequence

from reports import numbers
from reports.assessment.results import EQUILIBRIUM_CAUTION, Assessment, YieldRegression
from reports.document import Cell, Column, Table
from reports.numbers import amount, chance, fixed, ratio, significant


def headline(results: Assessment) -> str:
    fit, unit = results.dynamic, results.mass_unit
    if not fit.identified:
        return "These data do not show how much the stock can yield, so no quota should be set from them."
    low, high = fit.intervals["msy"]
    return (
        f"The stock can yield at most about {_mass(fit.msy, unit)} a year in the long run "
        f"(MSY; 90% interval {significant(low)} to {_mass(high, unit)})."
    )


def _mass(value: float, unit: str) -> str:
    return f"{significant(value)} {unit}".strip()


def status(results: Assessment) -> str:
    fit = results.dynamic
    size = "below" if fit.b_bmsy < 1 else "above"
    pressure = "above" if fit.f_fmsy > 1 else "below"
    return (
        f"At the start of {results.last_year + 1} the stock is {size} the size that yields MSY ({ratio(fit.b_bmsy)} "
        f"BMSY), and fishing pressure in {results.last_year} was {pressure} the rate that takes it "
        f"({ratio(fit.f_fmsy)} FMSY). The chance that the stock is overfished is {_chance(fit.chance_overfished)}, "
        f"and the chance of overfishing {_chance(fit.chance_overfishing)}."
    )


def _chance(share: float) -> str:
    """A bootstrap cannot show that anything is certain."""
    return "under 1%" if share < 0.01 else "over 99%" if share > 0.99 else chance(share)


def next_season(results: Assessment) -> str:
    best = next(iter(results.environment), None)
    if best is None or best.msy is None or best.effort is None:
        return ""
    unit = results.mass_unit
    text = (
        f"For {results.last_year + 1}, the best covariate model puts MSY at {_mass(best.msy, unit)}, "
        f"with an effort of {significant(best.effort)}"
    )
    if best.mey and best.mey_effort:
        text += f", and the most profit (MEY) at {_mass(best.mey, unit)}, with {significant(best.mey_effort)}"
    return f"{text}. It is an equilibrium model, and takes no account of how large the stock is now."


def remedies(results: Assessment) -> list[str]:
    """What to try when MSY is not identified."""
    fit = results.dynamic
    if fit.identified:
        return []
    found = ["Add years, or a survey index, that show the stock recovering after fishing eased."]
    if fit.start_biomass == "K":
        found.append(
            "If the stock was already fished in the first year, use --start-biomass free, or a share such as '0.5 K'."
        )
    if fit.growth_rate_prior is None:
        found.append(
            "If the species' growth rate is known from elsewhere, give its likely range, as in --r-prior 0.2-0.8."
        )
    found.append("With a survey biomass and natural mortality, harvest estimate needs no series.")
    return found if results.scenario else [*found, "--force writes a scenario all the same, to explore with."]


def main_tables(results: Assessment) -> list[Table]:
    tables = [(estimates, True), (models, True), (fleets, bool(results.standard_fleet))]
    tables += [(equilibrium, any(results.equilibrium.values())), (environment, bool(results.environment))]
    return [table(results) for table, wanted in tables if wanted]


def estimates(results: Assessment) -> Table:
    fit, unit = results.dynamic, f" ({results.mass_unit})" if results.mass_unit else ""
    quantities = [
        (f"MSY{unit}", "msy", amount),
        ("Growth rate r", "growth_rate", ratio),
        (f"Unfished biomass K{unit}", "carrying_capacity", amount),
        (f"Biomass in {results.last_year + 1}{unit}", "biomass", amount),
        (f"BMSY{unit}", "bmsy", amount),
        ("FMSY (share caught a year)", "fmsy", ratio),
        (f"B/BMSY in {results.last_year + 1}", "b_bmsy", ratio),
        (f"F/FMSY in {results.last_year}", "f_fmsy", ratio),
    ]
    return Table(
        f"The {fit.model.title()} fit, {results.first_year}–{results.last_year}"
        + ("" if fit.identified else " (not identified)"),
        [
            Column("Quantity"),
            Column("Best fit", amount),
            *(Column(end, amount, group="90% interval") for end in ("From", "To")),
        ],
        [
            [label, *(Cell(value, format=form) for value in (getattr(fit, key), *fit.intervals[key]))]
            for label, key, form in quantities
        ],
        note=f"MSY is a limit. A steady catch (MCY) is two thirds of it, {amount(fit.mcy, results.mass_unit)}."
        if fit.identified
        else "These numbers are where the search stopped, not estimates.",
    )


def index_fits(results: Assessment) -> Table:
    return Table(
        "How closely the model follows each index",
        [
            Column("Index"),
            Column("Years", numbers.whole),
            Column("Catchability q", scientific),
            Column("Sigma", ratio),
            Column("Autocorrelation", fixed(2)),
        ],
        [
            [name, fit.observations, fit.catchability, fit.sigma, fit.autocorrelation]
            for name, fit in results.dynamic.indices.items()
        ],
        note="Sigma is the typical miss: 0.10 is about 10%. An index that is followed more closely has more weight.",
    )


def scientific(value: float) -> str:
    return significant(value, 4) if 1e-3 <= abs(value) < 1e7 or value == 0 else f"{value:.3e}"


def models(results: Assessment) -> Table:
    fit, table = results.dynamic, results.models
    rows = []
    for row in table.itertuples():
        used = (row.model, row.start_biomass) == (fit.model, fit.start_biomass)
        remark = ", ".join(["used"] * used + ["at a bound"] * bool(row.at_bound))
        name = f"{row.model.title()}, " + (
            "first biomass free" if row.start_biomass == "free" else f"starting at {row.start_biomass}"
        )
        rows.append(
            [name, row.msy, row.growth_rate, row.first_b_k, row.b_bmsy, row.nll, row.aicc - table["aicc"].min(), remark]
        )
    columns = [
        Column("Model"),
        Column("MSY", amount, results.mass_unit),
        Column("r", ratio),
        Column("First B/K", ratio),
    ]
    columns += [Column("B/BMSY", ratio), Column("nll", fixed(2)), Column("ΔAICc", fixed(1)), Column("Remark")]
    return Table(
        "The models compared",
        columns,
        rows,
        note="The best is first. Those within 2 of it in ΔAICc fit about as well. A fit at a bound is no estimate.",
    )


def fleets(results: Assessment) -> Table:
    last = results.fleets[results.fleets["year"] == results.last_year]
    years = results.fleets[results.fleets["power"].notna()].groupby("fleet").size()
    return Table(
        "Fishing power",
        [
            Column("Fleet"),
            Column("Years with effort", numbers.whole),
            Column("Fishing power", ratio),
            Column("Catch", amount, results.mass_unit, group=f"In {results.last_year}"),
            Column("Effort", amount, group=f"In {results.last_year}"),
        ],
        [
            [row.fleet, years.get(row.fleet, 0), results.fishing_powers.get(row.fleet), row.catch, row.effort]
            for row in last.itertuples()
        ],
        note=f"A fleet's catch rate over that of {results.standard_fleet}, as a mean of its last three years.",
    )


def _optima(
    results: Assessment, fits: Sequence[YieldRegression], when: str = ""
) -> tuple[list[Column], list[list[float | None]]]:
    priced = any(fit.mey is not None for fit in fits)
    columns = [
        column
        for point in ("MSY", "MEY")[: 1 + priced]
        for column in (
            Column("Catch", amount, results.mass_unit, group=point + when),
            Column("Effort", amount, group=point + when),
        )
    ]
    return columns, [[fit.msy, fit.effort, fit.mey, fit.mey_effort][: len(columns)] for fit in fits]


def equilibrium(results: Assessment) -> Table:
    fits = [fit for fit in results.equilibrium.values() if fit]
    columns, optima = _optima(results, fits)
    peakless = " Where the catch rate does not fall with effort, there is no MSY." * any(
        fit.msy is None for fit in fits
    )
    return Table(
        "Equilibrium regressions",
        [Column("Model"), *columns, Column("R²", fixed(2))],
        [[fit.model.title(), *values, fit.r2] for fit, values in zip(fits, optima, strict=True)],
        note=EQUILIBRIUM_CAUTION + peakless,
    )


def equilibrium_statistics(results: Assessment) -> Table:
    fits = [fit for fit in results.equilibrium.values() if fit]
    rows = [
        *((f"{name}", scientific, [getattr(fit, name) for fit in fits]) for name in "ab"),
        *((f"t of {name}", fixed(2), [fit.coefficients[index].t for fit in fits]) for index, name in enumerate("ab")),
        (f"F, on {fits[0].df_model} and {fits[0].df_residual} degrees of freedom", fixed(2), [fit.f for fit in fits]),
        ("Durbin-Watson", fixed(2), [fit.durbin_watson for fit in fits]),
        ("AIC", fixed(1), [fit.aic for fit in fits]),
        ("BIC", fixed(1), [fit.bic for fit in fits]),
    ]
    if any(fit.catchability for fit in fits):
        rows += [
            ("Given a growth rate r of", ratio, [fit.growth_rate for fit in fits]),
            ("Catchability q", scientific, [fit.catchability for fit in fits]),
            ("Unfished biomass K", amount, [fit.carrying_capacity for fit in fits]),
        ]
    return Table(
        "The regressions' statistics",
        [Column("Statistic"), *(Column(fit.model.title(), amount) for fit in fits)],
        [[label, *(Cell(value, format=form) for value in values)] for label, form, values in rows],
        note="Schaefer: CPUE = a + b E. Fox: ln CPUE = a + b E. Their responses differ, so their AIC and BIC do not "
        "compare. A Durbin-Watson far under 2 means that the t values are too large.",
    )


def environment(results: Assessment) -> Table:
    fits = results.environment
    columns, optima = _optima(results, fits, f" in {results.last_year + 1}")
    return Table(
        "Covariate models, the best first",
        [Column("Model"), Column("AIC", fixed(1)), Column("BIC", fixed(1)), Column("R²", fixed(2)), *columns],
        [
            [f"{fit.model.title()}, {fit.specification}", fit.aic, fit.bic, fit.r2, *values]
            for fit, values in zip(fits, optima, strict=True)
        ],
        note="AIC, BIC and R² are all of the catch, so the forms compare. Effort is counted as each model counts it. "
        "These too are equilibrium models, which overstate MSY for a falling stock.",
    )


def coefficients(results: Assessment, rank: int) -> Table:
    fit = results.environment[rank]
    taken = "; ".join(f"{term} = {amount(value)}" for term, value in fit.covariates.items())
    statistics = [numbers.MISSING if value is None else fixed(2)(value) for value in (fit.f, fit.durbin_watson)]
    return Table(
        f"{fit.model.title()}, {fit.specification}: "
        + ("ln(catch/effort)" if fit.model == "fox" else "catch")
        + " regressed on",
        [
            Column("Term"),
            Column("Coefficient", scientific),
            Column("Standard error", scientific),
            Column("t", fixed(2)),
            Column("p", numbers.p_value),
        ],
        [[each.term, each.value, each.error, each.t, each.p] for each in fit.coefficients],
        note=f"F is {statistics[0]} on {fit.df_model} and {fit.df_residual} degrees of freedom; "
        f"Durbin-Watson is {statistics[1]}." + (f" For {results.last_year + 1}: {taken}." if taken else ""),
    )


def unit_roots(results: Assessment) -> Table:
    assert results.unit_roots is not None
    tests = results.unit_roots.astype({"break_year": float})
    return Table(
        "Unit-root tests",
        [
            Column("Series"),
            Column("Test"),
            Column("Statistic", fixed(2)),
            Column("5% point", fixed(2)),
            Column("Break", numbers.year),
            Column("Verdict"),
        ],
        [
            [
                row.series,
                row.test,
                row.statistic,
                row.critical,
                row.break_year,
                "stationary" if row.stationary else "may drift",
            ]
            for row in tests.itertuples()
        ],
        note="ADF is the augmented Dickey-Fuller test. Perron's allows a shift in level in a given year, and Zivot and "
        "Andrews's in the year that suits it best. On 15 or 20 years these tests have little power, and Zivot-Andrews, "
        "whose critical value is for long series, says stationary too readily.",
    )
