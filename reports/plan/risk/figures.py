"""The figures of section 8."""

from dataclasses import replace

import pandas as pd

from reports import numbers
from reports.document import Figure, Key
from reports.language import paragraph, tr
from reports.plan import charts, words
from reports.plan.figures import MOST_PANELS, drawn, left_out, limits_on
from reports.plan.measures import advised, has_advice, measures, of_policy, policy_keys
from reports.plan.results import PlanResults
from reports.plan.risk.tables import stocks_by_risk


def fans(results: PlanResults) -> list[Figure]:
    """The advised policy's futures: the fishery's totals, then the size of each of the stocks most at risk."""
    if results.risk_years is None or not has_advice(results):
        return []
    basis, name = results.basis, advised(results)
    spreads = of_policy(results.risk_years, name).set_index("year").groupby(["stock", "quantity"])
    colour, several = policy_keys(results)[name].colour, len(basis.stocks) > 1

    def percentiles(stock: str, quantity: str) -> pd.DataFrame:
        return spreads.get_group((stock, quantity))[["p5", "p25", "p50", "p75", "p95"]]

    panels = [charts.spread(m.title, m.unit, percentiles("", m.axis) * m.factor, colour) for m in measures(basis)[:-1]]
    floors = []
    for stock in stocks_by_risk(results)[: MOST_PANELS - 1]:
        own = of_policy(results.stocks, name).set_index("year").query("stock == @stock")
        floor = [values * own["b_bmsy"] / own["biomass"] for values in limits_on(results, "biomass", [stock])]
        title, sizes = stock if several else tr("Stock size"), percentiles(stock, "b_bmsy")
        panels.append(charts.spread(title, "", sizes, colour, label="B/BMSY", limits=floor))
        floors += floor
    legend = [Key(tr("Median"), colour), Key(tr("Half of the futures"), _tint(colour, 0.36), "area")]
    legend += [
        Key(tr("Nine in ten"), _tint(colour, 0.2), "area"),
        *[replace(charts.LIMIT, label=tr("Floor"))] * bool(floors),
    ]
    caption = tr("The range of futures under the {policy} policy, year by year.", policy=words.policy(name))
    if len(basis.stocks) >= MOST_PANELS:
        caption = paragraph(
            caption, tr("Stock size is shown for the {count} stocks most at risk.", count=MOST_PANELS - 1)
        )
    return [Figure(panels, caption, tr("Fan charts: a median line inside two shaded bands."), legend)]


def chances(results: PlanResults) -> list[Figure]:
    """Each policy's chances by year, for whichever stock fares worst in that year."""
    if results.risk_stocks is None or results.risk is None:
        return []
    names, keys = drawn(results), policy_keys(results)
    by_year = results.risk_stocks.groupby(["policy", "year"])
    limit = min(results.risk.mcy_risk.values())
    panels = [
        charts.chances(title, [(keys[name], table.loc[name].dropna()) for name in names], level)
        for title, table, level in (
            (tr("Under the floor"), by_year["under_floor"].max(), limit),
            (tr("Healthy"), by_year["green"].min(), None),
        )
        if table.notna().any()
    ]
    if len(results.basis.stocks) == 1:
        caption = tr(
            "The chance in each year that the stock is under its floor, and that it is healthy: at BMSY or above, with "
            "no overfishing."
        )
    else:
        caption = tr(
            "The chance in each year that the stock that fares worst is under its floor, and that it is healthy: at "
            "BMSY or above, with no overfishing."
        )
    caption, label = paragraph(caption, left_out(results)), tr("Risk of {limit}", limit=numbers.stated_percent(limit))
    legend = [*(keys[name] for name in names), replace(charts.LIMIT, label=label)]
    return [Figure(panels, caption, tr("Line charts of chances by year, with a line for each policy."), legend)]


def _tint(colour: str, strength: float) -> str:
    """A colour as it looks over white."""
    return "#" + "".join(f"{round(255 - strength * (255 - part)):02x}" for part in bytes.fromhex(colour[1:]))
