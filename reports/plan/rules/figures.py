"""A tuned rule as a picture."""

import pandas as pd

from reports.document import Figure, Key
from reports.figures import Canvas, amount_axis, drawing, panel, shortened
from reports.language import paragraph, tr
from reports.palette import GREY, INK
from reports.plan.measures import of_policy, policy_keys
from reports.plan.results import PlanResults
from reports.plan.risk.tables import stocks_by_risk
from reports.plan.rules.words import ceiling_holds_back

MOST_STOCKS = 6
"""That are drawn and have a look-up table."""


def shown_stocks(results: PlanResults) -> list[str]:
    """In the scenario's order; of many, those most at risk."""
    chosen = stocks_by_risk(results)[:MOST_STOCKS]
    return [stock for stock in results.basis.stocks if stock in chosen]


def rule_figure(results: PlanResults, name: str) -> Figure:
    assert results.rules is not None
    basis, colour, stocks = results.basis, policy_keys(results)[name].colour, shown_stocks(results)
    tables = of_policy(results.rules, name).groupby("stock")
    is_held_back = ceiling_holds_back(of_policy(results.rules, name))
    panels, several = [], len(basis.stocks) > 1
    for stock in stocks:
        quotas = tables.get_group(stock).set_index("estimate")[["quota", "ices_quota", *["catch"] * is_held_back]]
        today = basis.stocks[stock].biomass
        title = stock if several else tr("Quota")
        panels.append(_curves(title, tr("Quota"), basis.mass, basis.mass, quotas, today, colour))
        if not several:
            shares = 100 * quotas.iloc[1:].div(quotas.index[1:], axis=0)
            panels.append(_curves(tr("Harvest rate"), tr("Share of the stock"), "%", basis.mass, shares, today, colour))
    caption = tr("What the rule allows for each estimate of the stock, before any limits on yearly change.")
    if len(stocks) < len(basis.stocks):
        caption = paragraph(caption, tr("Stock size is shown for the {count} stocks most at risk.", count=len(stocks)))
    legend = [Key(tr("Tuned rule"), colour), Key(tr("ICES rule"), GREY, "dashed")]
    legend += [Key(tr("Catch within the effort ceiling"), colour, "dashdot")] * is_held_back
    legend.append(Key(tr("Stock size in {year}", year=basis.start_year), INK, "dotted"))
    return Figure(panels, caption, tr("Line charts of the quota against the estimate of the stock."), legend)


@drawing
def _curves(title: str, label: str, unit: str, mass: str, values: pd.DataFrame, today: float, colour: str) -> Canvas:
    figure, axes = panel(shortened(title, 40))
    axes.plot(values["ices_quota"], color=GREY, linestyle="dashed", linewidth=1)
    axes.plot(values["quota"], color=colour, linewidth=1.8, clip_on=False, zorder=3)
    if "catch" in values:
        axes.plot(values["catch"], color=colour, linestyle="dashdot", linewidth=1.1)
    axes.axvline(today, color=INK, linestyle="dotted", linewidth=0.9)
    amount_axis(axes, label, unit)
    amount_axis(axes, tr("Estimate of the stock"), mass, along="x")
    return figure
