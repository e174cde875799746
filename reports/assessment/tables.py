"""The fit in tables, for the report and the terminal alike."""

import math

from reports import numbers
from reports.assessment import regressions
from reports.assessment.messages import QUANTITIES, mass
from reports.assessment.results import Assessment, Posterior
from reports.document import Cell, Column, Row, Table
from reports.language import paragraph, tr, tr_in, tr_later, translated
from reports.numbers import amount, fixed, ratio
from reports.palette import GREEN, ORANGE, RED

_CHECKS = {
    "sampler": tr_later("Sampler"),
    "data": tr_later("What the data say"),
    "residuals": tr_later("Residuals"),
    "retrospective": tr_later("Retrospective"),
    "hindcast": tr_later("Hindcast"),
    "intervals": tr_later("Width of intervals"),
    "priors": tr_later("Priors"),
}
_LEVEL = 0.05


def main_tables(results: Assessment) -> list[Table]:
    tables = [(estimates, True), (checklist, bool(results.checklist)), (models, results.posterior is None)]
    tables += [(regressions.fleets, bool(results.standard_fleet))]
    tables += [(regressions.equilibrium, any(results.equilibrium.values()))]
    tables += [(regressions.environment, bool(results.environment))]
    return [table(results) for table, wanted in tables if wanted]


def checklist(results: Assessment) -> Table:
    verdicts = {
        "pass": Cell(tr_in("verdict", "pass"), colour=GREEN),
        "doubt": Cell(tr_in("verdict", "doubt"), colour=ORANGE),
        "fail": Cell(tr_in("verdict", "fail"), colour=RED),
    }
    return Table(
        tr("The checklist"),
        [Column(tr_in("noun", "Check")), Column(tr("Verdict")), Column(tr("Finding"))],
        [[tr(_CHECKS[own.name]), verdicts[own.verdict], translated(own.text)] for own in results.checklist],
    )


def _with_unit(label: str, unit: str) -> str:
    return f"{label} ({numbers.scaled_unit(unit)})" if unit else label


def _ends(group: str) -> list[Column]:
    return [Column(end, amount, group=group) for end in (tr("From"), tr("To"))]


def _rounded(value: float) -> str:
    return mass(value, "")


def estimates(results: Assessment) -> Table:
    fit, unit, last = results.estimates, results.mass_unit, results.last_year
    quantities = [
        (_with_unit(tr("MSY"), unit), fit.msy, _rounded),
        (tr("Growth rate r"), fit.growth_rate, ratio),
        (_with_unit(tr("Unfished biomass K"), unit), fit.carrying_capacity, _rounded),
        (_with_unit(tr("Biomass in {year}", year=last + 1), unit), fit.biomass, _rounded),
        (_with_unit("BMSY", unit), fit.bmsy, _rounded),
        (tr("FMSY (share caught a year)"), fit.fmsy, ratio),
        (tr("B/BMSY in {year}", year=last + 1), fit.b_bmsy, ratio),
        (tr("F/FMSY in {year}", year=last), fit.f_fmsy, ratio),
    ]
    if is_posterior := isinstance(fit, Posterior):
        quantities.append((tr("Process error σ"), fit.process_sd, ratio))
    if fit.identified:
        title = tr("The {curve} fit, {first}–{last}", curve=fit.model.title(), first=results.first_year, last=last)
        note = tr(
            "MSY is a limit. A steady catch (MCY) is two thirds of it, {mcy}.", mcy=mass(fit.msy.median * 2 / 3, unit)
        )
    else:
        title = tr(
            "The {curve} fit, {first}–{last} (not identified)",
            curve=fit.model.title(),
            first=results.first_year,
            last=last,
        )
        note = tr("These numbers are no ground for advice.")
    return Table(
        title,
        [
            Column(tr("Quantity")),
            Column(tr("Median") if is_posterior else tr("Best fit"), amount),
            *_ends(tr("90% interval")),
        ],
        [
            [label, *(Cell(value, format=form) for value in (own.median, own.low, own.high))]
            for label, own, form in quantities
        ],
        note,
    )


def priors(results: Assessment, fit: Posterior) -> Table:
    rows: list[Row] = []
    for name, prior in fit.priors.items():
        is_mass = name == "carrying_capacity"
        values = prior.median, prior.low, prior.high
        cells = (Cell(value, format=_rounded if is_mass else ratio) for value in values)
        rows.append([_with_unit(tr(QUANTITIES[name]), results.mass_unit * is_mass), *cells])
    return Table(
        tr("What was believed before the data (the priors)"),
        [Column(tr("Quantity")), Column(tr("Median"), amount), *_ends(tr("90% interval"))],
        rows,
        tr("Each is lognormal. Process error is the share by which the stock varies by chance in a year."),
    )


def sensitivity(results: Assessment, fit: Posterior) -> Table:
    assert results.sensitivity is not None
    rows: list[Row] = [[tr("As fitted"), fit.msy.median, fit.b_bmsy.median, fit.ices_catch, None]]
    for row in results.sensitivity.itertuples():
        if row.changed == "curve":
            label = tr("The {curve} curve", curve=row.to.title())
        elif row.changed == "start":
            label = tr("Half the unfished size in the first year")
        else:
            value = (_rounded if row.changed == "carrying_capacity" else ratio)(float(row.to))
            label = tr("{quantity}: prior centred on {value}", quantity=tr(QUANTITIES[row.changed]), value=value)
        rows.append([label, row.msy, row.b_bmsy, row.ices_catch, math.exp(min(row.log_bayes_factor, 20))])
    return Table(
        tr("The answer under other assumptions"),
        [
            Column(tr("Assumption")),
            Column(tr("MSY"), _rounded, results.mass_unit),
            Column("B/BMSY", ratio),
            Column(tr("Catch by the ICES rule"), numbers.ceiling, results.mass_unit),
            Column(tr("Bayes factor"), _odds),
        ],
        rows,
        tr("A Bayes factor above 10 means that the data clearly favour an assumption; under 0.1, that they reject it."),
    )


def _odds(value: float) -> str:
    bound = min(max(value, 0.01), 1000)
    return (
        numbers.significant(value, 2)
        if bound == value
        else f"{'<' if value < 1 else '>'}{numbers.significant(bound, 1)}"
    )


def index_fits(results: Assessment) -> Table:
    fits = results.estimates.indices
    columns = [
        Column(tr("Index")),
        Column(tr("Years"), numbers.whole),
        Column(tr("Catchability q"), regressions.scientific),
        Column(tr("Typical error"), ratio),
    ]
    rows: list[Row] = [[name, fit.observations, fit.catchability, fit.sigma] for name, fit in fits.items()]
    note = tr("A typical error of 0.10 is about 10%. An index that is followed more closely has more weight.")
    if results.posterior is None:
        columns.append(Column(tr("Autocorrelation"), fixed(2)))
        rows = [[*row, fit.autocorrelation] for row, fit in zip(rows, fits.values(), strict=True)]
    else:
        tests = tr("Bias"), tr("Pattern"), tr("Normality")
        columns += [
            *(Column(test, numbers.p_value, group=tr("p of residuals")) for test in tests),
            Column("MASE", fixed(2)),
        ]
        for row, fit in zip(rows, fits.values(), strict=True):
            row += [*(Cell(p, "broken" if p < _LEVEL else None) for p in fit.p_values.values()), fit.mase]
        note = paragraph(
            note,
            tr(
                "It comes on top of any error that the table states. The tests are Student's t, Ljung-Box and "
                "Shapiro-Wilk, and a p under 0.05 is marked."
            ),
        )
    return Table(tr("How closely the model follows each index"), columns, rows, note)


def models(results: Assessment) -> Table:
    fit, table = results.dynamic, results.models
    assert fit is not None and table is not None
    rows = []
    for row in table.itertuples():
        used = results.posterior is None and (row.model, row.start_biomass) == (fit.model, fit.start_biomass)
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
        "Likelihood fits, with no process error",
        columns,
        rows,
        note="The best is first. Those within 2 of it in ΔAICc fit about as well. A fit at a bound is no estimate.",
    )
