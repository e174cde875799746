"""The tables of section 8."""

import numpy as np

from reports import numbers
from reports.document import Cell, Column, Row, Table
from reports.plan import words
from reports.plan.measures import advised, measures, planned, policy_keys, spans
from reports.plan.results import PlanResults
from reports.plan.risk.options import effort_column, state, state_columns

_SHADED_FROM = (0.5, 0.6, 0.7, 0.8, 0.9)
_KOBE_YEARS = 9
_KOBE_TITLES = {
    "above_bmsy": "the stock is above BMSY",
    "under_fmsy": "fishing is under FMSY",
    "both": "both hold",
}


def stocks_by_risk(results: PlanResults) -> list[str]:
    """The most at risk under the first policy with a plan comes first."""
    risk = next((results.policies[name].risk for name in planned(results)), None)
    chances = {name: chance.value for name, chance in risk.by_stock.items()} if risk else {}
    return sorted(results.basis.stocks, key=lambda name: -chances.get(name, 0.0))


def risk_table(results: PlanResults, *, broken: str = "†") -> Table:
    """Each policy's risk, and its Kobe chances at the end."""
    basis, keys, last = results.basis, policy_keys(results), words.last_year(results.basis)
    risks = {name: risk for name in planned(results) if (risk := results.policies[name].risk)}
    if results.risk_stocks is None:
        return Table("The risk of each policy", [Column("Policy")], [])
    several, alike = len(basis.stocks) > 1, len({(risk.floor, risk.first_year) for risk in risks.values()}) == 1
    quadrants = {"green": "Healthy", "yellow": "Overfished", "orange": "Overfishing", "red": "Both"}
    columns = [Column("Policy"), *[Column("Stock")] * several, *[Column("Floor")] * (not alike)]
    columns += [Column(t, f, group="Under the floor") for t, f in (("Risk", numbers.chance), ("Error", _margin))]
    columns += [Column("Worst year", numbers.year, group="Under the floor")]
    columns += [Column(title, numbers.chance, group=f"State in {last}") for title in quadrants.values()]
    at_end = results.risk_stocks[results.risk_stocks["year"] == last].set_index(["policy", "stock"])
    rows: list[Row] = []
    for name, risk in risks.items():
        worst, breaks = risk.worst, any(breach.key == "max_risk" for breach in results.policies[name].breaches)
        stock = worst.stock if worst else stocks_by_risk(results)[0]
        floor = f"{risk.floor or 'Its own'} from {risk.first_year}" if worst else None
        row: Row = [Cell(name, "broken" if breaks else None, colour=keys[name].colour)]
        row += [*[stock] * several, *[floor] * (not alike)]
        row += [worst.value, 2 * worst.error, worst.year if worst.value else None] if worst else [None] * 3
        rows.append([*row, *(at_end.at[(name, stock), colour] for colour in quadrants)])
    note = (
        f"Risk is the chance that {'the stock most at risk' if several else 'the stock'} is under its floor at the "
        "start of the worst year, up to the one after the last. Error is two Monte Carlo standard errors. The four "
        "states are those of the Kobe plot: overfished is under BMSY, and overfishing is over FMSY."
    )
    if any(isinstance(row[0], Cell) and row[0].mark for row in rows):
        note += f" {broken} marks a policy that breaks the limit on risk, in those years or later."
    return Table("The risk of each policy", columns, rows, note)


def range_table(results: PlanResults) -> Table:
    """The spread of each policy's outcomes over the longest horizon."""
    basis, keys, longest = results.basis, policy_keys(results), max(spans(results.basis))
    title = f"The range of outcomes over {numbers.count(longest, 'year')}"
    if (outcomes := results.risk_outcomes) is None:
        return Table(title, [Column("Policy")], [])
    outcomes = outcomes[outcomes["years"] == longest].drop_duplicates(["policy", "quantity"])
    columns, rows = [Column("Policy")], {name: [Cell(name, colour=keys[name].colour)] for name in planned(results)}
    for measure in measures(basis):
        own = outcomes[outcomes["quantity"] == measure.outcome].set_index("policy")[["p5", "p50", "p95"]]
        own *= measure.factor
        columns += [measure.column(own.to_numpy().ravel(), t, group=measure.title) for t in ("Low", "Mid", "High")]
        for name, row in rows.items():
            row += map(Cell, own.loc[name])
    note = "Mid is the median. One future in twenty is under Low, and one in twenty over High."
    return Table(title, columns, list(rows.values()), note)


def stock_table(results: PlanResults) -> Table:
    """For several stocks: each one's risk under the advice, and its MCY by both definitions."""
    basis, risk, own = results.basis, results.risk, results.policies[advised(results)].risk
    columns = [
        Column("Stock"),
        Column("Risk", numbers.chance, group="Under the advice"),
        Column("Worst year", numbers.year, group="Under the advice"),
        *(Column(title, numbers.ceiling, basis.mass, group="MCY") for title in ("By risk", "By rule of thumb")),
    ]
    if risk is None or len(basis.stocks) == 1:
        return Table("The risk to each stock", columns, [])
    rows: list[Row] = []
    for name in stocks_by_risk(results):
        chance = own.by_stock.get(name) if own else None
        worst: Row = [chance.value, chance.year if chance.value else None] if chance else [None, None]
        rows.append([name, *worst, risk.mcy[name], basis.stocks[name].mcy])
    limits = numbers.listing(dict.fromkeys(numbers.stated_percent(limit) for limit in risk.mcy_risk.values()))
    note = (
        f"The risk-based MCY is the largest constant catch that keeps the risk within {limits} for "
        f"{numbers.count(risk.mcy_years, 'year')}, with the stock fished by itself. "
        "The rule of thumb is a set share of MSY."
    )
    return Table("The risk to each stock", columns, rows, note)


def kobe_tables(results: PlanResults) -> list[Table]:
    """For the stock most at risk."""
    if results.kobe is None:
        return []
    basis, stock = results.basis, stocks_by_risk(results)[0]
    own = results.kobe[results.kobe["stock"] == stock]
    years = sorted(set(own["year"]))
    if len(years) > _KOBE_YEARS:
        later = np.linspace(4, len(years) - 1, _KOBE_YEARS - 4).round().astype(int)
        years = years[:4] + [years[index] for index in later]
    columns = [Column("Catch", numbers.amount, basis.mass), *(Column(str(y), numbers.chance) for y in years)]
    tables = []
    for key, event in _KOBE_TITLES.items():
        grid = own.pivot(index="catch", columns="year", values=key)[years]
        rows: list[Row] = [[catch, *map(_shaded, chances)] for catch, chances in grid.iterrows()]
        title = f"Kobe II{f' for {stock}' * (len(basis.stocks) > 1)}: the chance that {event}"
        tables.append(Table(title, columns, rows, _kobe_note(results) if key == "both" else ""))
    return tables


def decision_table(results: PlanResults) -> Table:
    basis = results.basis
    title = f"If the {'stock is' if len(basis.stocks) == 1 else 'stocks are'} not as thought"
    known, anyway = "The advice would be", "If the catch now advised is taken"
    columns = [
        Column(f"Size in {basis.start_year}"),
        Column("B/BMSY", numbers.ratio, "lowest" if len(basis.stocks) > 1 else ""),
        Column("Catch", numbers.ceiling, basis.mass, group=known),
        effort_column(basis, known),
        *state_columns(basis, anyway),
    ]
    rows: list[Row] = []
    for factor, own in results.decisions.groupby("factor") if results.decisions is not None else ():
        size = "As thought" if factor == 1 else f"{abs(factor - 1):.0%} {'larger' if factor > 1 else 'smaller'}"
        rows.append([size, own["b_bmsy"].min(), own["catch"].sum(skipna=False), own["effort"].iloc[0], *state(own)])
    note = f"Each row plans {words.policy_name(advised(results))} again from that size."
    if results.decisions is not None and results.decisions["catch"].isna().any():
        note += f" {numbers.MISSING} means that no plan was found within its limits."
    return Table(title, columns, rows, note)


def _kobe_note(results: PlanResults) -> str:
    note = "Each row takes that catch every year. Stock size is at the start of the year."
    note += " Shades deepen at 50, 60, 70, 80 and 90%."
    if results.kobe is not None:
        largest = results.kobe.filter(like="_error").to_numpy().max()
        note += f" Monte Carlo errors are at most {_margin(2 * largest)}." if largest else ""
    return note + " The results folder has the other stocks' tables." * (len(results.basis.stocks) > 1)


def _shaded(chance: float) -> Cell:
    return Cell(chance, shade=sum(chance >= level for level in _SHADED_FROM))


def _margin(error: float) -> str:
    return f"± {numbers.significant(100 * error, 1)}%" if error else numbers.MISSING
