"""Sections 4 and 6: the advised policy by year, by stock and by fleet."""

from reports import numbers
from reports.document import Column, Row, Table
from reports.language import tr, tr_later
from reports.plan import words
from reports.plan.measures import advised, first_year, horizon_years, measures, of_policy, relative, same, yearly
from reports.plan.results import PlanResults


def year_table(results: PlanResults) -> Table:
    basis, name = results.basis, advised(results)
    totals = yearly(results).loc[name]
    shown = [(measure.column(totals[measure.axis]), totals[measure.axis]) for measure in measures(basis)]
    if len(basis.fleets) == 1 and basis.has_jobs:
        (fleet,) = basis.fleets.values()
        shown.insert(0, (Column.of_amounts(tr("Effort"), totals["effort"], fleet.effort_unit), totals["effort"]))
    stocks = of_policy(results.stocks, name).groupby("year")
    lowest, highest = ("", "") if len(basis.stocks) == 1 else (tr("lowest stock"), tr("highest stock"))
    shown += [
        (Column("B/BMSY", numbers.ratio, lowest), stocks["b_bmsy"].min()),
        (Column("F/FMSY", numbers.ratio, highest), stocks["f_fmsy"].max()),
    ]
    rows = [[numbers.year(year), *(values[year] for _, values in shown)] for year in totals.index]
    note = tr("Stock size is at the start of the year. Years after the first are a projection, to be planned again.")
    title = tr("The {policy} policy, year by year", policy=words.policy(name))
    return Table(title, [Column(tr("Year")), *(column for column, _ in shown)], rows, note)


def stock_table(results: PlanResults) -> Table:
    basis, name = results.basis, advised(results)
    by_stock = of_policy(results.stocks, name).sort_values("year").groupby("stock")
    catch, sizes, pressure = by_stock["catch"].mean(), by_stock["b_bmsy"], by_stock["f_fmsy"].max()
    first, lowest, last = sizes.first(), sizes.min(), sizes.last()
    columns = [
        Column(tr("Stock")),
        Column(tr("Mean catch"), numbers.amount, basis.mass),
        *(
            Column(title, numbers.ratio, group="B/BMSY")
            for title in (numbers.year(basis.start_year), tr("Lowest"), numbers.year(words.last_year(basis)))
        ),
        Column(tr("Highest F/FMSY"), numbers.ratio),
    ]
    rows = [[stock, *(values[stock] for values in (catch, first, lowest, last, pressure))] for stock in basis.stocks]
    title = tr("Each stock under the {policy} policy, {years}", policy=words.policy(name), years=words.period(basis))
    return Table(title, columns, rows)


def fleet_table(results: PlanResults) -> Table:
    """Each fleet's effort, catch, profit and jobs in the first year and on average."""
    basis, name = results.basis, advised(results)
    quantities = {"effort": (tr("Effort"), _common_effort_unit(results)), "catch": (tr("Catch"), basis.mass)}
    quantities |= {"profit": (tr("Profit"), basis.currency)} if basis.has_profit else {}
    quantities |= {"jobs": (tr("Jobs"), "")} if basis.has_jobs else {}
    periods = {tr("In {year}", year=basis.start_year): first_year(results.fleets, results, "fleet")}
    if words.last_year(basis) > basis.start_year:
        means = of_policy(results.fleets, name).groupby("fleet")[list(quantities)].mean()
        periods[tr("Yearly mean, {years}", years=words.period(basis))] = means
    columns = [Column(tr("Fleet"))]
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
        rows.append([tr("All fleets"), *sums])
    note = tr("Jobs ashore are counted with the fleet that lands the catch.") if basis.has_jobs else ""
    return Table(tr("Each fleet under the {policy} policy", policy=words.policy(name)), columns, rows, note)


def effort_table(results: PlanResults) -> Table:
    """Each fleet's effort in the first five years and at the end of each horizon."""
    basis, name = results.basis, advised(results)
    efforts = of_policy(results.fleets, name).pivot(index="fleet", columns="year", values="effort")
    years = sorted({*efforts.columns[:5], *horizon_years(basis)})
    columns = [
        Column(tr("Fleet")),
        *(Column(numbers.year(year), numbers.amount) for year in (basis.start_year - 1, *years)),
    ]
    rows: list[Row] = [[fleet, status.effort, *efforts.loc[fleet, years]] for fleet, status in basis.fleets.items()]
    note = tr(
        "Each fleet's effort is in its own unit. That of {year} is as the scenario gives it.", year=basis.start_year - 1
    )
    return Table(tr("Effort by year under the {policy} policy", policy=words.policy(name)), columns, rows, note)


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
        return [tr("There is one fleet, so there is nothing to share out.")]
    sentences = []
    catches = of_policy(results.fleets, advised(results)).groupby("fleet", sort=False)["catch"].sum()
    if catches.sum() > 0:
        share = numbers.percent(catches.max() / catches.sum())
        most = [name for name, catch in catches.items() if same(catch, catches.max())]
        if len(most) > 1:
            sentence = tr_later("In {years}, the largest part of the catch goes to {fleets}, {share} each.")
        else:
            sentence = tr_later("In {years}, the largest part of the catch goes to {fleets}, {share}.")
        sentences.append(tr(sentence, years=words.period(basis), fleets=words.few(most), share=share))
    return [*sentences, *filter(None, [_effort_sentence(results)])]


def _effort_sentence(results: PlanResults) -> str:
    changes, year = effort_changes(results), results.basis.start_year - 1
    fall, rise = min(changes.values(), default=0), max(changes.values(), default=0)
    falling, rising = ([name for name in changes if same(changes[name], extreme)] for extreme in (fall, rise))
    if fall < 0 < rise:
        sentence = tr_later(
            "Against {year}, mean effort falls most for {falling} ({fall}), and rises most for {rising} ({rise})."
        )
    elif fall < 0 and len(falling) == len(results.basis.fleets):
        sentence = tr_later("Against {year}, mean effort falls alike for every fleet ({fall}).")
    elif fall < 0:
        sentence = tr_later("Against {year}, mean effort falls most for {falling} ({fall}).")
    elif rise > 0 and len(rising) == len(results.basis.fleets):
        sentence = tr_later("Against {year}, mean effort rises alike for every fleet ({rise}).")
    elif rise > 0:
        sentence = tr_later("Against {year}, mean effort rises most for {rising} ({rise}).")
    else:
        return ""
    return tr(
        sentence,
        year=year,
        falling=numbers.listing(falling),
        rising=numbers.listing(rising),
        fall=numbers.change(fall),
        rise=numbers.change(rise),
    )


def _common_effort_unit(results: PlanResults) -> str:
    first, *others = {fleet.effort_unit for fleet in results.basis.fleets.values()}
    return tr("own units") if others else first
