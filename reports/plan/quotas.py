"""Catches against quotas, the stocks that choke the fleets, and what trading quota would gain."""

import pandas as pd

from reports import numbers
from reports.document import Cell, Column, Row, Table
from reports.language import paragraph, tr, tr_count, tr_in, tr_later
from reports.plan import words
from reports.plan.explanations import Effects, effect_sentence
from reports.plan.measures import SAME, advised, horizon_years, of_policy, planned
from reports.plan.results import PlanResults

_MOST_NAMED = 4
_FAR = 9.995
"""Of last year's effort. A quota that takes more to fill is no limit in practice."""
_TRADING = Effects(
    tr_later(
        "If the fleets could trade quota freely, the {policy} policy would gain {gains}, and cost {costs}, in an "
        "average year."
    ),
    tr_later("If the fleets could trade quota freely, the {policy} policy would gain {gains}, in an average year."),
    tr_later("If the fleets could trade quota freely, the {policy} policy would cost {costs}, in an average year."),
    tr_later("If the fleets could trade quota freely, the {policy} policy would change the outcomes very little."),
)


def first_quotas(results: PlanResults) -> pd.DataFrame:
    """By policy and stock, the first year's quota and catch, where there is a quota."""
    keys = ["policy", "stock"]
    if results.quotas is None:
        return pd.DataFrame(columns=[*keys, "quota", "catch"]).set_index(keys)
    quotas, stocks = (own[own["year"] == results.basis.start_year] for own in (results.quotas, results.stocks))
    return quotas.merge(stocks, on=keys).set_index(keys)[["quota", "catch"]]


def uptake_table(results: PlanResults) -> Table:
    """Of a mixed fishery: with one stock, the table of policies has said it."""
    basis, found = results.basis, first_quotas(results)
    names = [name for name in planned(results) if name in found.index.get_level_values("policy")]
    stocks = [stock for stock in basis.stocks if stock in found.index.get_level_values("stock")]
    columns, rows = [Column(tr("Stock"))], list[Row]([stock] for stock in (*stocks, tr("All of these")))
    for name in names:
        own = found.loc[name].reindex(stocks)
        excess = _excess(own)
        amounts = [own["quota"], own["catch"], excess.clip(lower=0), (-excess).clip(lower=0)]
        over = tr_in("overshoot of a quota", "Over")
        for title, values in zip((tr("Quota"), tr("Catch"), over, tr("Unused")), amounts, strict=True):
            columns.append(Column(title, numbers.ceiling, basis.mass, group=name))
            for row, value in zip(rows, (*values, values.sum()), strict=True):
                row.append(Cell(value, shade=3 if title == over and value > 0 else 0))
    note = tr(
        "The quota is the policy's own if it sets one, and otherwise the most that its limits allow. Catch includes "
        "discards. An overshoot is shaded."
    )
    rows = rows if stocks and len(basis.stocks) > 1 else []
    return Table(tr("Catch against quota in {year}, under each policy", year=basis.start_year), columns, rows, note)


def uptake_sentences(results: PlanResults) -> list[str]:
    """For each policy of a mixed fishery, the quotas that it overshoots and how much it leaves unused."""
    found, sentences = first_quotas(results), []
    for name, own in found.groupby("policy", sort=False) if len(results.basis.stocks) > 1 else ():
        excess, policy = _excess(own := own.droplevel("policy")), words.quoted(name)
        unused = numbers.percent((-excess).clip(lower=0).sum() / (own["quota"].sum() or 1))
        if len(over := excess[excess > 0].sort_values(ascending=False)):
            sentence = tr(
                "{policy} overshoots on {stocks}, by {amount}, and leaves {unused} of all quota unused.",
                policy=policy,
                stocks=words.few(over.index),
                amount=numbers.ceiling(over.sum(), results.basis.mass),
                unused=unused,
            )
        else:
            sentence = tr(
                "{policy} keeps within every quota, and leaves {unused} of all quota unused.",
                policy=policy,
                unused=unused,
            )
        sentences.append(sentence)
    return sentences


def _excess(own: pd.DataFrame) -> pd.Series:
    excess = own["catch"] - own["quota"]
    return excess.mask(excess.abs() <= SAME * own["quota"] + 1e-9 * own["quota"].max(), 0.0)


def choked_policy(results: PlanResults) -> str | None:
    """The first policy under which the fleets of a mixed fishery have quotas in the first year."""
    efforts = results.quota_efforts
    return efforts["policy"].iloc[0] if efforts is not None and len(results.basis.stocks) > 1 else None


def chokes_of(results: PlanResults, name: str) -> pd.DataFrame:
    """Each fleet's choke stock, with a column for each year."""
    assert results.chokes is not None
    return of_policy(results.chokes, name).pivot(index="fleet", columns="year", values="stock")


def choke_sentence(results: PlanResults) -> str:
    if not (name := choked_policy(results)):
        return ""
    chokes = chokes_of(results, name)[year := results.basis.start_year].reindex(list(results.basis.fleets))
    counts, parts = chokes.value_counts(), []
    for stock, count in counts.head(_MOST_NAMED).items():
        fleets = chokes.index[chokes == stock][0] if count == 1 else _fleets(count)
        parts.append(tr("{stock} for {fleets}", stock=stock, fleets=fleets))
    if rest := counts.iloc[_MOST_NAMED:].sum():
        parts.append(tr("another stock for {fleets}", fleets=_fleets(rest)))
    if name == advised(results):
        sentence = tr(
            "In {year}, the choke stock, whose quota a fleet fills first, is {stocks}.",
            year=year,
            stocks=numbers.listing(parts),
        )
    else:
        sentence = tr(
            "In {year} under the {policy} policy, the choke stock, whose quota a fleet fills first, is {stocks}.",
            year=year,
            policy=words.policy(name),
            stocks=numbers.listing(parts),
        )
    quotas = first_quotas(results).loc[name, "quota"]
    shut = [stock for stock in counts.index if quotas[stock] == 0]
    return paragraph(sentence, tr("There is no quota at all of {stocks}.", stocks=words.few(shut)) if shut else "")


def _fleets(count: int) -> str:
    return tr_count("{count} fleet", "{count} fleets", count)


def choke_table(results: PlanResults) -> Table:
    """The effort at which each fleet fills each quota in the first year."""
    if not (name := choked_policy(results)) or results.quota_efforts is None:
        return Table("", [], [])
    basis, year = results.basis, results.basis.start_year
    efforts = of_policy(results.quota_efforts, name).pivot(index="fleet", columns="stock", values="effort")
    stocks, chokes = [stock for stock in basis.stocks if stock in efforts], chokes_of(results, name)[year]
    group = tr("Effort that fills the fleet's quota, as a multiple of its effort in {year}", year=year - 1)
    columns = [Column(tr("Fleet")), *(Column(stock, _multiple, group=group) for stock in stocks)]
    rows: list[Row] = []
    for fleet in filter(efforts.index.__contains__, basis.fleets):
        multiples = efforts.loc[fleet, stocks] / basis.fleets[fleet].reference_effort
        marked = (Cell(x, "best", 3) if stock == chokes[fleet] else x for stock, x in multiples.items())
        rows.append([fleet, *marked])
    note = tr(
        "The shaded cell is the fleet's choke stock: it must stop there, unless it can buy quota or avoid the stock. A "
        "dash means that the fleet does not catch the stock, or has no quota for it."
    )
    if any(not basis.fleets[fleet].effort for fleet in efforts.index):
        note = paragraph(note, tr("A fleet that was idle is measured against its reference effort."))
    title = tr("Each fleet's choke stock in {year}, under the {policy} policy", year=year, policy=words.policy(name))
    return Table(title, columns, rows, note)


def choke_count_table(results: PlanResults) -> Table:
    """How many fleets each stock chokes, under each policy, in the first year and at the end of each horizon."""
    basis, chokes = results.basis, results.chokes
    years = horizon_years(basis)
    columns = [
        Column(tr("Policy")),
        *(Column(numbers.year(year), group=tr("Choke stock, and how many fleets it chokes")) for year in years),
    ]
    if chokes is None or not choked_policy(results):
        return Table("", columns, [])
    counts = chokes[chokes["year"].isin(years)].groupby(["policy", "year"])["stock"].value_counts()

    def listed(name: str, year: int) -> str | None:
        if (name, year) not in counts.index.droplevel("stock"):
            return None
        return words.few(words.with_note(stock, numbers.whole(count)) for stock, count in counts[name, year].items())

    rows = [[name, *(listed(name, year) for year in years)] for name in chokes["policy"].unique()]
    return Table(tr("The choke stocks over time"), columns, rows)


def trade_sentences(results: PlanResults) -> list[str]:
    """What the first plan that keeps the fleets to their quotas would gain without them."""
    bound = [name for name, policy in results.policies.items() if policy.keeps_fleet_quotas]
    if not bound or len(results.basis.fleets) == 1:
        return []
    limit = next((limit for limit in results.policies[bound[0]].binding if limit.key == "fleet_quotas"), None)
    policy = words.policy(bound[0])
    if limit is None:
        return [tr("No gain was found for the {policy} policy from letting the fleets trade quota.", policy=policy)]
    return [
        effect_sentence(_TRADING, limit, results.basis, policy=policy),
        tr("Some fleets would then sell their quota and fish less. What they would be paid for it is not modelled."),
    ]


def _multiple(value: float) -> str:
    return tr(">10") if value > _FAR else numbers.fixed(2)(value)
