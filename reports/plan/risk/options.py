"""Section 5: catch options for the first year."""

from typing import Any

import pandas as pd

from reports import numbers
from reports.document import Column, Row, Table
from reports.language import paragraph, tr, tr_later
from reports.plan.measures import advised, relative
from reports.plan.results import Basis, PlanResults


def option_table(results: PlanResults) -> Table:
    basis, year = results.basis, results.basis.start_year
    several = len(basis.stocks) > 1
    labels = {
        "advice": tr("The advice ({policy})", policy=advised(results)),
        "no fishing": tr("No fishing"),
        "current effort": tr("Effort as in {year}", year=year - 1),
        "FMSY": tr("Fishing at FMSY"),
        "ICES 35th percentile": tr("ICES rule, 35th percentile"),
        "MEY": tr("Effort at MEY"),
        "MCY": tr("Catch at MCY"),
        "last catch": tr("Catch as in {year}", year=year - 1),
    }
    if results.policies[advised(results)].decided_years:
        labels["advice"] = tr("Already decided")
    options = dict(list(results.options.groupby("option", sort=False)))
    last = [stock.last_catch for stock in basis.stocks.values()]
    before = options["current effort"]["catch"].sum() if None in last else sum(filter(None, last))
    biomass = sum(stock.biomass for stock in basis.stocks.values())
    columns = [
        Column(tr("Option")),
        Column(tr("Catch"), numbers.ceiling, basis.mass),
        effort_column(basis),
        *state_columns(basis),
        Column(tr("Stock size"), numbers.change, group=tr("Change")),
        Column(tr("Catch"), numbers.change, group=tr("Change")),
        Column(tr("Risk"), numbers.chance),
    ]
    rows: list[Row] = [
        [
            labels[name],
            own["catch"].sum(),
            own["effort"].iloc[0],
            *state(own),
            relative(own["next_biomass"].sum(), biomass),
            relative(own["catch"].sum(), before),
            own["risk"].max(),
        ]
        for name, own in options.items()
    ]
    if None in last:
        note = tr_later(
            "Stock size changes from the start of {year} to that of {after}; catch changes from what the effort of "
            "{before} would take."
        )
    else:
        note = tr_later(
            "Stock size changes from the start of {year} to that of {after}; catch changes from that of {before}."
        )
    note = tr(note, before=year - 1, year=year, after=year + 1)
    if several:
        scaling = tr(
            "At FMSY, at MCY and at a given catch, all fleets scale together until the first stock reaches it."
        )
        note = paragraph(note, scaling)
    title = tr("Catch options for {year}", year=year)
    if results.risk is None:
        return Table(title, columns[:-1], [row[:-1] for row in rows], note)
    if several:
        risk = tr_later(
            "Risk is the chance that the stock most at risk is under its floor at the start of {year}, if that catch "
            "is taken."
        )
    else:
        risk = tr_later(
            "Risk is the chance that the stock is under its floor at the start of {year}, if that catch is taken."
        )
    lower = tr("A policy's own risk can be lower, where its fleets take less from a stock that turns out to be small.")
    note = paragraph(note, tr(risk, year=year + 1), lower)
    return Table(title, columns, rows, note)


def effort_column(basis: Basis, group: str = "") -> Column:
    first, *others = basis.fleets.values()
    if not others:
        return Column(tr("Effort"), numbers.ceiling, first.effort_unit, group=group)
    fished = any(fleet.effort for fleet in basis.fleets.values())
    unit = tr("{year} = 1", year=basis.start_year - 1) if fished else tr("index")
    return Column(tr("Effort"), numbers.ratio, unit, group=group)


def state_columns(basis: Basis, group: str = "") -> list[Column]:
    now, after = numbers.year(basis.start_year), numbers.year(basis.start_year + 1)
    if len(basis.stocks) > 1:
        now, after = tr("highest, {year}", year=now), tr("lowest, {year}", year=after)
    return [Column("F/FMSY", numbers.ratio, now, group=group), Column("B/BMSY", numbers.ratio, after, group=group)]


def state(by_stock: pd.DataFrame) -> list[Any]:
    return [by_stock["f_fmsy"].max(), by_stock["next_b_bmsy"].min()]
