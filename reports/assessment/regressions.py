"""The tables of the standard effort and the regressions, which stay in English."""

from collections.abc import Sequence

from reports import numbers
from reports.assessment.results import EQUILIBRIUM_CAUTION, Assessment, YieldRegression
from reports.document import Cell, Column, Table
from reports.numbers import amount, fixed, ratio, significant


def scientific(value: float) -> str:
    return significant(value, 4) if 1e-3 <= abs(value) < 1e7 or value == 0 else f"{value:.3e}"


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
