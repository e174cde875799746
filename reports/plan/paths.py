"""Sections 4 and 6: the advised policy by year, by stock and by fleet."""

from reports import numbers
from reports.document import Column, Row, Table
from reports.plan import words
from reports.plan.measures import advised, first_year, horizon_years, measures, of_policy, relative, same, yearly
from reports.plan.results import PlanResults


def year_table(results: PlanResults) -> Table:
    basis, name = results.basis, advised(results)
    totals = yearly(results).loc[name]
    shown = [(measure.column(totals[measure.axis]), totals[measure.axis]) for measure in measures(basis)]
    if len(basis.fleets) == 1 and basis.has_jobs:
        (fleet,) = basis.fleets.values()
        shown.insert(0, (Column.of_amounts("Effort", totals["effort"], fleet.effort_unit), totals["effort"]))
    stocks = of_policy(results.stocks, name).groupby("year")
    lowest, highest = ("", "") if len(basis.stocks) == 1 else ("lowest stock", "highest stock")
    shown += [
        (Column("B/BMSY", numbers.ratio, lowest), stocks["b_bmsy"].min()),
        (Column("F/FMSY", numbers.ratio, highest), stocks["f_fmsy"].max()),
    ]
    rows = [[str(year), *(values[year] for _, values in shown)] for year in totals.index]
    note = "Stock size is at the start of the year. Years after the first are a projection, to be planned again."
    title = f"{words.sentence_case(words.policy_name(name))}, year by year"
    return Table(title, [Column("Year"), *(column for column, _ in shown)], rows, note)


def stock_table(results: PlanResults) -> Table:
    basis, name = results.basis, advised(results)
    by_stock = of_policy(results.stocks, name).sort_values("year").groupby("stock")
    catch, sizes, pressure = by_stock["catch"].mean(), by_stock["b_bmsy"], by_stock["f_fmsy"].max()
    first, lowest, last = sizes.first(), sizes.min(), sizes.last()
    columns = [
        Column("Stock"),
        Column("Mean catch", numbers.amount, basis.mass),
        *(
            Column(str(title), numbers.ratio, group="B/BMSY")
            for title in (basis.start_year, "Lowest", words.last_year(basis))
        ),
        Column("Highest F/FMSY", numbers.ratio),
    ]
    rows = [[stock, *(values[stock] for values in (catch, first, lowest, last, pressure))] for stock in basis.stocks]
    return Table(f"Each stock under {words.policy_name(name)}, {words.period(basis)}", columns, rows)


def fleet_table(results: PlanResults) -> Table:
    """Each fleet's effort, catch, profit and jobs in the first year and on average."""
    basis, name = results.basis, advised(results)
    quantities = {"effort": ("Effort", _common_effort_unit(results)), "catch": ("Catch", basis.mass)}
    quantities |= {"profit": ("Profit", basis.currency)} if basis.has_profit else {}
    quantities |= {"jobs": ("Jobs", "")} if basis.has_jobs else {}
    periods = {f"In {basis.start_year}": first_year(results.fleets, results, "fleet")}
    if words.last_year(basis) > basis.start_year:
        means = of_policy(results.fleets, name).groupby("fleet")[list(quantities)].mean()
        periods[f"Yearly mean, {words.period(basis)}"] = means
    columns = [Column("Fleet")]
    for group in periods:
        for key, (title, unit) in quantities.items():
            values = [value for table in periods.values() for value in table[key]]
            own = Column(title, numbers.amount, unit, group=group)  # Efforts in unlike units share no scale.
            columns.append(own if key == "effort" else Column.of_amounts(title, values, unit, group=group))
    rows = [
        [fleet, *(table.at[fleet, key] for table in periods.values() for key in quantities)] for fleet in basis.fleets
    ]
    if len(rows) > 1:
        sums = [None if key == "effort" else table[key].sum() for table in periods.values() for key in quantities]
        rows.append(["All fleets", *sums])
    note = "Jobs ashore are counted with the fleet that lands the catch." if basis.has_jobs else ""
    return Table(f"Each fleet under {words.policy_name(name)}", columns, rows, note)


def effort_table(results: PlanResults) -> Table:
    """Each fleet's effort in the first five years and at the end of each horizon."""
    basis, name = results.basis, advised(results)
    efforts = of_policy(results.fleets, name).pivot(index="fleet", columns="year", values="effort")
    years = sorted({*efforts.columns[:5], *horizon_years(basis)})
    columns = [Column("Fleet"), *(Column(str(year), numbers.amount) for year in (basis.start_year - 1, *years))]
    rows: list[Row] = [[fleet, status.effort, *efforts.loc[fleet, years]] for fleet, status in basis.fleets.items()]
    note = f"Each fleet's effort is in its own unit. That of {basis.start_year - 1} is as the scenario gives it."
    return Table(f"Effort by year under {words.policy_name(name)}", columns, rows, note)


def effort_changes(results: PlanResults) -> dict[str, float]:
    """Each fleet's mean effort under the advice, against last year's. A fleet that did not fish then is left out."""
    means = of_policy(results.fleets, advised(results)).groupby("fleet")["effort"].mean()
    changes = {
        name: relative(means[name], fleet.effort) for name, fleet in results.basis.fleets.items() if fleet.effort
    }
    return {name: change for name, change in changes.items() if change is not None}


def share_sentences(results: PlanResults) -> list[str]:
    """Who takes most, and whose effort changes most."""
    basis = results.basis
    if len(basis.fleets) == 1:
        return ["There is one fleet, so there is nothing to share out."]
    sentences = []
    catches = of_policy(results.fleets, advised(results)).groupby("fleet", sort=False)["catch"].sum()
    if catches.sum() > 0:
        share = numbers.percent(catches.max() / catches.sum())
        most = [name for name, catch in catches.items() if same(catch, catches.max())]
        takers = f"{numbers.listing(most, most=4)}, {share}{' each' if len(most) > 1 else ''}"
        sentences.append(f"In {words.period(basis)}, the largest part of the catch goes to {takers}.")
    changes, moves = effort_changes(results), []
    for extreme, sign, verb in ((min, -1, "falls"), (max, 1, "rises")):
        if changes and (change := extreme(changes.values())) * sign > 0:
            names = [name for name in changes if same(changes[name], change)]
            whom = "alike for every fleet" if len(names) == len(basis.fleets) else f"most for {numbers.listing(names)}"
            moves.append(f"{verb} {whom} ({numbers.change(change)})")
    if moves:
        sentences.append(f"Against {basis.start_year - 1}, mean effort {', and '.join(moves)}.")
    return sentences


def _common_effort_unit(results: PlanResults) -> str:
    first, *others = {fleet.effort_unit for fleet in results.basis.fleets.values()}
    return "own units" if others else first
