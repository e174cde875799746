"""The figures of the plan's report: which results go into which drawing, and the words under it."""

from dataclasses import replace
from itertools import combinations

import pandas as pd

from reports import figures, numbers, palette
from reports.document import Figure, Key
from reports.language import paragraph, tr
from reports.plan import charts, words
from reports.plan.measures import (
    Measure,
    advised,
    effort_index,
    labour,
    measures,
    of_policy,
    outcome,
    planned,
    policy_keys,
    spans,
    yearly,
)
from reports.plan.results import PlanResults
from reports.plan.tradeoffs import frontier_measures

MOST_POLICIES = 16
"""More lines than this cannot be told apart; the tables have them all."""
MOST_PANELS = 4
"""More stocks or fleets than this do not get a panel each."""
_SMALL_PANELS = 20
"""In one drawing, of which a figure has at most three."""
_LIMITS = {
    "catch": ["max_catch"],
    "biomass": ["min_biomass"],
    "effort": ["min_effort", "max_effort"],
    "profit": ["min_profit"],
    "jobs": ["min_jobs"],
}


def outlook(results: PlanResults) -> Figure:
    """Catch and stock size under the advice and the status quo, for the first page."""
    names = list(dict.fromkeys(filter(None, (advised(results), results.status_quo))))
    catch, *_, stock = measures(results.basis)
    totals = yearly(results)
    panels = [_path(results, totals, names, m.axis, m.title, m.unit) for m in (catch, stock)]
    caption = tr("Catch and stock size under {policies}.", policies=numbers.listing(map(words.policy_name, names)))
    return _with_legend(results, panels, names, caption)


def paths(results: PlanResults) -> Figure:
    basis, names, totals = results.basis, drawn(results), yearly(results)
    quantities: list[tuple[str, Measure]] = [(measure.axis, measure) for measure in measures(basis)]
    if len(basis.fleets) == 1:
        effort = replace(labour(basis), kind="effort", unit=next(iter(basis.fleets.values())).effort_unit)
        quantities = [("effort", effort), *(each for each in quantities if each[1].kind != "effort")]
    elif basis.has_jobs and (fished := {name: f.effort for name, f in basis.fleets.items() if f.effort > 0}):
        shares = results.fleets["effort"] / results.fleets["fleet"].map(fished)
        totals["mean effort"] = shares.groupby([results.fleets["policy"], results.fleets["year"]]).mean()
        quantities.insert(0, ("mean effort", replace(labour(basis), kind="effort", unit=effort_index(basis))))
    panels = [_path(results, totals, names, column, measure.title, measure.unit) for column, measure in quantities]
    nouns = words.sentence_case(numbers.listing(measure.noun for _, measure in quantities))
    if len(basis.stocks) + len(basis.fleets) > 2:
        caption = tr("{measures} by year, for the whole fishery.", measures=nouns)
    else:
        caption = tr("{measures} by year.", measures=nouns)
    return _with_legend(results, panels, names, paragraph(caption, left_out(results)))


def stock_paths(results: PlanResults) -> Figure:
    """A few stocks each in its own panels, under every policy; many as a bundle of lines, under the advice."""
    basis, names, keys = results.basis, drawn(results), policy_keys(results)
    if len(basis.stocks) > MOST_PANELS:
        return _stock_bundle(results)
    panels = []
    for stock, rows in results.stocks.groupby("stock", sort=False):
        for column, label in (("catch", tr("Catch")), ("biomass", tr("Stock size"))):
            lines = [(keys[name], of_policy(rows, name).set_index("year")[column]) for name in names]
            limits = limits_on(results, column, [stock])
            panels.append((charts.by_year(stock, basis.mass, lines, label=label, limits=limits), bool(limits)))
    return _with_legend(
        results, panels, names, paragraph(tr("Catch and size of each stock by year."), left_out(results))
    )


def horizons(results: PlanResults) -> Figure:
    names, keys, years = drawn(results), policy_keys(results), spans(results.basis)
    shown = sorted({years[0], years[len(years) // 2], years[-1]})
    panels = {}
    for measure in measures(results.basis):
        table = outcome(results.outcomes, measure).loc[names, shown]
        title = tr("{measure} a year", measure=measure.title) if measure.is_total else measure.title
        panels[title, measure.unit] = table / shown if measure.is_total else table
    caption = tr(
        "The policies at each horizon: yearly means, and the stock at the end. Further right is more; the axes do not "
        "start at zero."
    )
    alt = tr("A dot plot of the outcomes in the table above, with a row for each policy.")
    return Figure(charts.by_horizon([keys[name] for name in names], panels), paragraph(caption, left_out(results)), alt)


def steady_curves(results: PlanResults) -> Figure:
    basis, points = results.basis, {name: point for name, point in results.reference_points.items() if point}
    dashes = dict(zip(("MSY", "MEY", "BE"), palette.DASHES, strict=False))
    if len(basis.fleets) == 1:
        ((name, fleet),) = basis.fleets.items()
        marks = {Key(point, palette.INK, dashes[point]): state.effort[name] for point, state in points.items()}
        marks[Key(tr("Effort in {year}", year=basis.start_year - 1), palette.GREY, "dashdot")] = fleet.effort
        unit, effort = points["MSY"].effort[name], (tr("Effort"), fleet.effort_unit)
        caption = tr("Where the fishery settles if effort is held for ever. MSY has the most catch.")
    else:
        marks = {Key("MSY", palette.INK): 1.0}
        unit, effort = 1.0, (tr("Effort"), tr("index, MSY = 1"))
        caption = tr(
            "Where the fishery settles if effort is held for ever, with all fleets scaled together. MSY has the most "
            "catch."
        )
    curve = results.steady_curve.set_index(results.steady_curve["multiple"] * unit)
    catch, revenue, cost = (
        Key(tr("Catch"), palette.BLUE),
        Key(tr("Revenue"), palette.BLUE),
        Key(tr("Cost"), palette.VERMILION),
    )
    panels = [charts.by_effort(tr("Steady catch"), basis.mass, effort, [(catch, curve["catch"])], marks)]
    legend = list(marks)
    if basis.has_profit:
        lines = [(revenue, curve["revenue"]), (cost, curve["cost"])]
        panels.append(charts.by_effort(tr("Steady revenue and cost"), basis.currency, effort, lines, marks))
        legend = [replace(revenue, label=tr("Catch or revenue")), cost, *legend]
    if "MEY" in points and len(basis.fleets) == 1:
        caption = paragraph(
            caption, tr("MEY has the most profit, and BE, open access, the most effort that makes no loss.")
        )
    elif "MEY" in points:
        caption = paragraph(
            caption, tr("MEY and BE take other mixes of fleets: see the reference points in the last section.")
        )
    return Figure(panels, caption, tr("Curves of steady yield against effort."), legend)


def histories(results: PlanResults) -> list[Figure]:
    """The past of each stock that has one; if there are many, of the most depleted."""
    if results.history is None:
        return []
    pasts = dict(list(results.history.astype({"year": int}).sort_values("year").groupby("stock", sort=False)))
    names = sorted(pasts, key=lambda name: results.basis.stocks[name].b_bmsy)[:MOST_PANELS]
    return [_history(name, pasts[name].set_index("year"), results.basis.mass) for name in names]


def stocks_today(results: PlanResults) -> Figure:
    stocks, year = results.basis.stocks.values(), results.basis.start_year
    sizes, pressures = [stock.b_bmsy for stock in stocks], [stock.f_fmsy for stock in stocks]
    caption = tr(
        "Kobe plot: a point for each stock, at its size at the start of {year} and the effort of {before}.",
        year=year,
        before=year - 1,
    )
    if len(stocks) > 12:
        plot = figures.kobe(sizes, pressures, height=2.6)
    else:
        plot = charts.numbered_kobe(sizes, pressures)
        named = (tr("{number}: {stock}", number=n, stock=name) for n, name in enumerate(results.basis.stocks, start=1))
        caption = paragraph(caption, tr("{series}.", series=numbers.series(named)))
    return Figure(plot, caption, tr("The stocks of the status table, by size and fishing pressure."))


def fleet_efforts(results: PlanResults) -> Figure:
    """A few fleets each in its own panel, under every policy; many in small panels on one scale."""
    if len(results.basis.fleets) > MOST_PANELS:
        return _small_fleet_panels(results)
    names, keys, panels = drawn(results), policy_keys(results), []
    for fleet, rows in results.fleets.groupby("fleet", sort=False):
        lines = [(keys[name], of_policy(rows, name).set_index("year")["effort"]) for name in names]
        limits, unit = limits_on(results, "effort", [fleet]), results.basis.fleets[fleet].effort_unit
        panels.append((charts.by_year(fleet, unit, lines, label=tr("Effort"), limits=limits), bool(limits)))
    return _with_legend(results, panels, names, paragraph(tr("Each fleet's effort by year."), left_out(results)))


def frontier(results: PlanResults) -> list[Figure]:
    points = results.frontier_points
    if results.frontier is None or points is None or len(points) < 2:
        return []
    places = results.frontier.optimised | {name: each.means for name, each in results.frontier.placements.items()}
    keys = {
        name: replace(key, shape="point" if key.shape == "solid" else "ring")
        for name, key in policy_keys(results).items()
        if name in places and name in drawn(results)
    }
    panels = [
        charts.trade_off(
            (x.title, x.unit),
            (y.title, y.unit),
            list(zip(points[x.axis] * x.factor, points[y.axis] * y.factor, strict=True)),
            {key: (places[name][x.axis] * x.factor, places[name][y.axis] * y.factor) for name, key in keys.items()},
        )
        for x, y in combinations(frontier_measures(results.basis, results.frontier), 2)
    ]
    caption = tr(
        "The frontier and the policies, two aims at a time, as yearly means. A plan that looks beaten in one panel may "
        "gain on an aim that it does not show, and a policy with other limits may lie beyond the frontier."
    )
    legend = [Key(tr("Plans on the frontier"), "#b9c0c5", "point"), *keys.values()]
    return [Figure(panels, caption, tr("Scatter plots of the plans in the frontier's table."), legend)]


def drawn(results: PlanResults) -> list[str]:
    names = planned(results)
    if results.status_quo in names[MOST_POLICIES:]:
        return [*names[: MOST_POLICIES - 1], results.status_quo]
    return names[:MOST_POLICIES]


def left_out(results: PlanResults) -> str:
    count = len(planned(results))
    if count <= MOST_POLICIES:
        return ""
    return tr("Only {count} of the {total} policies are drawn.", count=MOST_POLICIES, total=count)


def _path(
    results: PlanResults, totals: pd.DataFrame, names: list[str], column: str, title: str, unit: str
) -> tuple[str, bool]:
    """A panel for the whole fishery, and whether a limit is drawn in it."""
    basis, keys = results.basis, policy_keys(results)
    owners = basis.stocks if column in ("catch", "biomass") else basis.fleets
    limits = limits_on(results, column, ["", *owners] if len(owners) == 1 else [""])
    if column == "jobs":
        limits = [values * labour(basis).factor for values in limits]
    lines = [(keys[name], totals.loc[name, column]) for name in names]
    return charts.by_year(title, unit, lines, limits=limits), bool(limits)


def limits_on(results: PlanResults, column: str, owners: list[str]) -> list[pd.Series]:
    """The first policy's limits on a quantity, by year, with gaps where they do not apply."""
    limits, basis = results.limits, results.basis
    limits = limits[limits["key"].isin(_LIMITS.get(column, [])) & limits["name"].isin(owners)]
    years = range(basis.start_year, words.last_year(basis) + 1)
    found = [rows.set_index("year")["value"].reindex(years) for _, rows in limits.groupby(["key", "name"])]
    return [values for values in found if values.notna().any()]


def _with_legend(results: PlanResults, panels: list[tuple[str, bool]], names: list[str], caption: str) -> Figure:
    keys = policy_keys(results)
    limit = replace(charts.LIMIT, label=tr("Limits of the {policy} policy", policy=words.policy(advised(results))))
    legend = [keys[name] for name in names] + [limit] * any(limited for _, limited in panels)
    return Figure([svg for svg, _ in panels], caption, tr("Line charts by year, with a line for each policy."), legend)


def _stock_bundle(results: PlanResults) -> Figure:
    name = planned(results)[0]
    stocks = of_policy(results.stocks, name)
    sizes, pressures, biomass = (
        stocks.pivot(index="year", columns="stock", values=v) for v in ("b_bmsy", "f_fmsy", "biomass")
    )
    choke = results.policies[name].choke
    marked = choke.stock if choke else sizes.min().idxmin()
    label = tr("{stock}, whose limits cost most", stock=marked) if choke else tr("{stock}, the lowest", stock=marked)
    lead = Key(label, palette.NAVY)
    rest = Key(tr("Other stocks"), "#a9b2ba")
    order = [(lead, marked), *((rest, stock) for stock in sizes if stock != marked)]
    floors = [floor * sizes[marked] / biomass[marked] for floor in limits_on(results, "biomass", [marked])]
    floors = floors if name == advised(results) else []
    panels = [
        charts.by_year(
            title, "", [(key, table[stock]) for key, stock in order], label=label, limits=limits, reference=(1, "")
        )
        for title, label, table, limits in (
            (tr("Stock size"), "B/BMSY", sizes, floors),
            (tr("Fishing pressure"), "F/FMSY", pressures, []),
        )
    ]
    legend = [lead, rest, Key(tr("MSY level"), palette.GREY, "dashed")]
    legend += [replace(charts.LIMIT, label=tr("Biomass floor of {stock}", stock=marked))] * bool(floors)
    caption = tr("Each stock against its own reference points, under the {policy} policy.", policy=words.policy(name))
    return Figure(panels, caption, tr("Line charts by year, with a line for each stock."), legend)


def _history(name: str, past: pd.DataFrame, mass: str) -> Figure:
    key = Key(name, palette.NAVY)
    panels = [
        charts.by_year(tr("Catch"), mass, [(key, past["catch"])]),
        charts.by_year(tr("Fishing pressure"), "", [(key, past["f_fmsy"])], label="F/FMSY", reference=(1, "")),
        charts.by_year(tr("Stock size"), "", [(key, past["b_bmsy"])], label="B/BMSY", reference=(1, "")),
        figures.kobe(past["b_bmsy"], past["f_fmsy"], list(past.index), title=tr("Kobe plot")),
    ]
    caption = tr(
        "The history of {stock}, {years}. Fishing pressure and stock size are estimates from the fitted model; the "
        "dashed lines are their MSY levels.",
        stock=name,
        years=numbers.year_spans(range(past.index.min(), past.index.max() + 1)),
    )
    return Figure(
        panels, caption, tr("Catch, fishing pressure and stock size by year, and their track on a Kobe plot.")
    )


def _small_fleet_panels(results: PlanResults) -> Figure:
    basis, names, keys = results.basis, drawn(results), policy_keys(results)
    efforts = results.fleets.pivot(index="year", columns=["fleet", "policy"], values="effort")
    fleets = list(basis.fleets)[: 3 * _SMALL_PANELS]
    lines = {f: [(keys[name], efforts[f, name] / basis.fleets[f].reference_effort) for name in names] for f in fleets}
    top = max(1.5, *(1.05 * own[0][1].max() for own in lines.values()))
    panels = [
        charts.small_panels({fleet: lines[fleet] for fleet in fleets[first : first + _SMALL_PANELS]}, top)
        for first in range(0, len(fleets), _SMALL_PANELS)
    ]
    caption = paragraph(
        tr(
            "Each fleet's effort in {years}, as a multiple of its effort in {before}. All the panels have one scale, "
            "and a line that goes past it is cut off.",
            years=words.period(basis),
            before=basis.start_year - 1,
        ),
        left_out(results),
        tr("Only the first {count} fleets are drawn.", count=len(fleets)) if len(fleets) < len(basis.fleets) else "",
    )
    return Figure(panels, caption, tr("A small line chart of effort for each fleet."), [keys[name] for name in names])
