"""The tables of section 8."""

import numpy as np

from reports import numbers
from reports.document import Cell, Column, Row, Table
from reports.language import paragraph, tr, tr_later
from reports.language.numerals import local
from reports.plan import words
from reports.plan.measures import advice_year, advised, measures, planned, policy_keys, spans
from reports.plan.results import PlanResults
from reports.plan.risk.options import effort_column, state, state_columns
from reports.plan.risk.results import PolicyRisk
from reports.plan.risk.words import floor_level

_SHADED_FROM = (0.5, 0.6, 0.7, 0.8, 0.9)
_KOBE_YEARS = 9
_KOBE_TITLES = {
    "above_bmsy": (
        tr_later("Kobe II: the chance that the stock is above BMSY"),
        tr_later("Kobe II for {stock}: the chance that the stock is above BMSY"),
    ),
    "under_fmsy": (
        tr_later("Kobe II: the chance that fishing is under FMSY"),
        tr_later("Kobe II for {stock}: the chance that fishing is under FMSY"),
    ),
    "both": (
        tr_later("Kobe II: the chance that both hold"),
        tr_later("Kobe II for {stock}: the chance that both hold"),
    ),
}
"""For one stock, and for one of several."""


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
        return Table(tr("The risk of each policy"), [Column(tr("Policy"))], [])
    several, alike = len(basis.stocks) > 1, len({(risk.floor, risk.first_year) for risk in risks.values()}) == 1
    quadrants = {"green": tr("Healthy"), "yellow": tr("Overfished"), "orange": tr("Overfishing"), "red": tr("Both")}
    columns = [Column(tr("Policy")), *[Column(tr("Stock"))] * several, *[Column(tr("Floor"))] * (not alike)]
    columns += [
        Column(t, f, group=tr("Under the floor")) for t, f in ((tr("Risk"), numbers.chance), (tr("Error"), _margin))
    ]
    columns += [Column(tr("Worst year"), numbers.year, group=tr("Under the floor"))]
    columns += [Column(title, numbers.chance, group=tr("State in {year}", year=last)) for title in quadrants.values()]
    at_end = results.risk_stocks[results.risk_stocks["year"] == last].set_index(["policy", "stock"])
    rows: list[Row] = []
    for name, risk in risks.items():
        worst, breaks = risk.worst, any(breach.key == "max_risk" for breach in results.policies[name].breaches)
        stock = worst.stock if worst else stocks_by_risk(results)[0]
        floor = _floor(risk) if worst else None
        row: Row = [Cell(name, "broken" if breaks else None, colour=keys[name].colour)]
        row += [*[stock] * several, *[floor] * (not alike)]
        row += [worst.value, 2 * worst.error, worst.year if worst.value else None] if worst else [None] * 3
        rows.append([*row, *(at_end.at[(name, stock), colour] for colour in quadrants)])
    if several:
        meaning = tr(
            "Risk is the chance that the stock most at risk is under its floor at the start of the worst year, up to "
            "the one after the last."
        )
    else:
        meaning = tr(
            "Risk is the chance that the stock is under its floor at the start of the worst year, up to the one after "
            "the last."
        )
    states = tr(
        "Error is two Monte Carlo standard errors. The four states are those of the Kobe plot: overfished is under "
        "BMSY, and overfishing is over FMSY."
    )
    mark = tr("{mark} marks a policy that breaks the limit on risk, in those years or later.", mark=broken)
    note = paragraph(meaning, states, mark if any(isinstance(row[0], Cell) and row[0].mark for row in rows) else "")
    return Table(tr("The risk of each policy"), columns, rows, note)


def range_table(results: PlanResults) -> Table:
    """The spread of each policy's outcomes over the longest horizon."""
    basis, keys, longest = results.basis, policy_keys(results), max(spans(results.basis))
    title = tr("The range of outcomes over {duration}", duration=words.duration(longest))
    if (outcomes := results.risk_outcomes) is None:
        return Table(title, [Column(tr("Policy"))], [])
    outcomes = outcomes[outcomes["years"] == longest].drop_duplicates(["policy", "quantity"])
    columns, rows = [Column(tr("Policy"))], {name: [Cell(name, colour=keys[name].colour)] for name in planned(results)}
    for measure in measures(basis):
        own = outcomes[outcomes["quantity"] == measure.outcome].set_index("policy")[["p5", "p50", "p95"]]
        own *= measure.factor
        columns += [
            measure.column(own.to_numpy().ravel(), t, group=measure.title) for t in (tr("Low"), tr("Mid"), tr("High"))
        ]
        for name, row in rows.items():
            row += map(Cell, own.loc[name])
    note = tr("Mid is the median. One future in twenty is under Low, and one in twenty over High.")
    return Table(title, columns, list(rows.values()), note)


def stock_table(results: PlanResults) -> Table:
    """For several stocks: each one's risk under the advice, and its MCY by both definitions."""
    basis, risk, own = results.basis, results.risk, results.policies[advised(results)].risk
    columns = [
        Column(tr("Stock")),
        Column(tr("Risk"), numbers.chance, group=tr("Under the advice")),
        Column(tr("Worst year"), numbers.year, group=tr("Under the advice")),
        *(Column(title, numbers.ceiling, basis.mass, group="MCY") for title in (tr("By risk"), tr("By rule of thumb"))),
    ]
    if risk is None or len(basis.stocks) == 1:
        return Table(tr("The risk to each stock"), columns, [])
    rows: list[Row] = []
    for name in stocks_by_risk(results):
        chance = own.by_stock.get(name) if own else None
        worst: Row = [chance.value, chance.year if chance.value else None] if chance else [None, None]
        rows.append([name, *worst, risk.mcy[name], basis.stocks[name].mcy])
    limits = numbers.listing(dict.fromkeys(numbers.stated_percent(limit) for limit in risk.mcy_risk.values()))
    note = tr(
        "The risk-based MCY is the largest constant catch that keeps the risk within {limit} for {duration}, with the "
        "stock fished by itself. The rule of thumb is a set share of MSY.",
        limit=limits,
        duration=words.duration(risk.mcy_years),
    )
    return Table(tr("The risk to each stock"), columns, rows, note)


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
    columns = [
        Column(tr("Catch"), numbers.amount, basis.mass),
        *(Column(numbers.year(y), numbers.chance) for y in years),
    ]
    tables = []
    for key, titles in _KOBE_TITLES.items():
        grid = own.pivot(index="catch", columns="year", values=key)[years]
        rows: list[Row] = [[catch, *map(_shaded, chances)] for catch, chances in grid.iterrows()]
        title = tr(titles[len(basis.stocks) > 1], stock=stock)
        tables.append(Table(title, columns, rows, _kobe_note(results) if key == "both" else ""))
    return tables


def decision_table(results: PlanResults) -> Table:
    basis = results.basis
    title = tr("If the stock is not as thought") if len(basis.stocks) == 1 else tr("If the stocks are not as thought")
    known, anyway = tr("The advice would be"), tr("If the catch now advised is taken")
    if (year := advice_year(results)) > basis.start_year:
        known, anyway = tr("The advice for {year} would be", year=year), tr("If the decided catch is taken")
    columns = [
        Column(tr("Size in {year}", year=basis.start_year)),
        Column("B/BMSY", numbers.ratio, tr("lowest") if len(basis.stocks) > 1 else ""),
        Column(tr("Catch"), numbers.ceiling, basis.mass, group=known),
        effort_column(basis, known),
        *state_columns(basis, anyway),
    ]
    rows: list[Row] = []
    for factor, own in results.decisions.groupby("factor") if results.decisions is not None else ():
        rows.append(
            [_size(factor), own["b_bmsy"].min(), own["catch"].sum(skipna=False), own["effort"].iloc[0], *state(own)]
        )
    note = tr("Each row plans the {policy} policy again from that size.", policy=words.policy(advised(results)))
    if results.decisions is not None and results.decisions["catch"].isna().any():
        note = paragraph(note, tr("{mark} means that no plan was found within its limits.", mark=numbers.MISSING))
    return Table(title, columns, rows, note)


def _floor(risk: PolicyRisk) -> str:
    if risk.floor:
        return tr("{floor} from {year}", floor=floor_level(risk.floor), year=risk.first_year or "")
    return tr("Its own from {year}", year=risk.first_year or "")


def _size(factor: float) -> str:
    if factor == 1:
        return tr("As thought")
    share = local(f"{abs(factor - 1):.0%}")
    return tr("{share} larger", share=share) if factor > 1 else tr("{share} smaller", share=share)


def _kobe_note(results: PlanResults) -> str:
    largest = 0 if results.kobe is None else results.kobe.filter(like="_error").to_numpy().max()
    return paragraph(
        tr("Each row takes that catch every year. Stock size is at the start of the year."),
        tr("Shades deepen at 50, 60, 70, 80 and 90%."),
        tr("Monte Carlo errors are at most {error}.", error=_margin(2 * largest)) if largest else "",
        tr("The results folder has the other stocks' tables.") if len(results.basis.stocks) > 1 else "",
    )


def _shaded(chance: float) -> Cell:
    return Cell(chance, shade=sum(chance >= level for level in _SHADED_FROM))


def _margin(error: float) -> str:
    return f"± {numbers.significant(100 * error, 1)}{local('%')}" if error else numbers.MISSING
