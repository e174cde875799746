"""Each fleet's accounts, its vessels and its impacts."""

import math

from reports import numbers
from reports.document import Cell, Column, Row, Table
from reports.language import paragraph, tr, tr_later
from reports.plan import words
from reports.plan.measures import advised, first_year, horizon_years, of_policy, planned, policy_keys, relative, spans
from reports.plan.results import PlanResults

_ITEMS = {
    "revenue": tr_later("Revenue"),
    "crew_pay": tr_later("Crew pay"),
    "running_cost": tr_later("Running cost"),
    "fixed_cost": tr_later("Fixed cost"),
    "profit": tr_later("Profit"),
    "gva": tr_later("Value added"),
}


def account_tables(results: PlanResults) -> list[Table]:
    """Under the advice: in the first year, and as yearly means."""
    basis = results.basis
    has_more_than_costs = any(fleet.crew_share or fleet.fixed_cost for fleet in basis.fleets.values())
    if results.accounts is None or not basis.has_profit or not (has_more_than_costs or len(basis.fleets) > 1):
        return []
    own = of_policy(results.accounts, advised(results))
    policy = words.policy(advised(results))
    title = tr("Accounts under the {policy} policy, in {year}", policy=policy, year=basis.start_year)
    periods = {title: first_year(own, results, "fleet")[list(_ITEMS)]}
    if words.last_year(basis) > basis.start_year:
        title = tr(
            "Accounts under the {policy} policy, as yearly means of {years}", policy=policy, years=words.period(basis)
        )
        periods[title] = own.groupby("fleet", sort=False)[list(_ITEMS)].mean()
    items = list(_ITEMS) if has_more_than_costs else ["revenue", "running_cost", "profit"]
    tables = []
    for title, table in periods.items():
        names, amounts = list(table.index), [row for _, row in table.iterrows()]
        if len(names) > 1:
            names, amounts = [*names, tr("All fleets")], [*amounts, table.sum()]
        columns = [Column.of_amounts(tr(_ITEMS[item]), amounts[-1], basis.currency) for item in items]
        rows: list[Row] = [[name, *row[items]] for name, row in zip(names, amounts, strict=True)]
        note = tr("Value added, or GVA, is crew pay plus profit.") if has_more_than_costs else ""
        if table["fixed_cost"].any():
            columns.append(Column(tr("Break-even ratio"), numbers.fixed(2)))
            for row, each in zip(rows, amounts, strict=True):
                row.append(1 + each["profit"] / each["fixed_cost"] if each["fixed_cost"] else None)
            note = paragraph(
                note, tr("A break-even ratio under 1 means that fishing does not cover the fleet's fixed costs.")
            )
        tables.append(Table(title, [Column(tr("Fleet")), *columns], rows, note))
    return tables


def vessel_table(results: PlanResults) -> Table:
    """The vessels that the advised effort needs, against those that there are."""
    basis, name = results.basis, advised(results)
    if results.accounts is None or results.baseline_fleets is None:
        return Table("", [], [])
    needed = of_policy(results.accounts, name).set_index(["fleet", "year"])["vessels_needed"]
    there = results.baseline_fleets.set_index(["fleet", "year"])["vessels"]
    years = horizon_years(basis)
    columns = [
        Column(title, numbers.fixed(0), group=numbers.year(year))
        for year in years
        for title in (tr("Needed"), tr("Has"))
    ]
    rows: list[Row] = [
        [fleet, *(x for year in years for x in (_whole_vessels(needed[fleet, year]), there[fleet, year]))]
        for fleet, status in basis.fleets.items()
        if status.capacity is not None
    ]
    note = tr("Needed is how many vessels, each making its full effort, would make the fleet's effort.")
    title = tr("Vessels under the {policy} policy", policy=words.policy(name))
    return Table(title, [Column(tr("Fleet")), *columns], rows, note)


def _whole_vessels(count: float) -> int:
    return math.ceil(count - 1e-4)


def impact_tables(results: PlanResults) -> list[Table]:
    """By fleet under the advice, and in all under each policy."""
    if results.impacts is None:
        return []
    basis, name, kinds = results.basis, advised(results), list(results.impacts["impact"].unique())
    first = first_year(results.impacts, results, "fleet").pivot(columns="impact", values="amount")
    today = {
        kind: {fleet: own.effort * own.impacts[kind] for fleet, own in basis.fleets.items() if own.impacts.get(kind)}
        for kind in kinds
    }
    columns = [
        Column(numbers.year(year), numbers.amount, group=kind)
        for kind in kinds
        for year in (basis.start_year - 1, basis.start_year)
    ]
    rows: list[Row] = [
        [fleet, *(x for kind in kinds for x in (today[kind].get(fleet), first.at[fleet, kind]))]
        for fleet in basis.fleets
        if fleet in first.index
    ]
    title = tr("Each fleet's impacts under the {policy} policy", policy=words.policy(name))
    by_fleet = Table(title, [Column(tr("Fleet")), *columns], rows)

    means, keys = (
        results.impacts.groupby(["policy", "impact"])["amount"].sum() / max(spans(basis)),
        policy_keys(results),
    )
    columns = [
        Column(title, own, group=kind)
        for kind in kinds
        for title, own in ((tr("A year"), numbers.amount), (tr("Change"), numbers.change))
    ]
    rows = [
        [
            Cell(policy, colour=keys[policy].colour),
            *(
                x
                for kind in kinds
                for x in (means[policy, kind], relative(means[policy, kind], sum(today[kind].values())))
            ),
        ]
        for policy in planned(results)
    ]
    title = tr("The whole fishery's impacts, {years}", years=words.period(basis))
    note = tr("Changes are against {year}.", year=basis.start_year - 1)
    return [by_fleet, Table(title, [Column(tr("Policy")), *columns], rows, note)]
