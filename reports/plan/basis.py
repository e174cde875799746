"""Section 9: what the advice rests on."""

from collections.abc import Mapping

from reports import numbers, product
from reports.document import Cell, Column, Row, Table
from reports.plan import words
from reports.plan.explanations import gap_text
from reports.plan.measures import labour, policy_keys
from reports.plan.results import Basis, PlanResults, SteadyState

STEADY_STATES = {
    "MSY": "Maximum sustainable yield (MSY)",
    "MEY": "Maximum economic yield (MEY)",
    "BE": "Open access (BE)",
}
MODEL_LIMITS = (
    "Each stock is one pool of biomass. Ages, sizes, seasons and areas are not modelled, nor is one stock's effect on "
    "another.",
    "Each fleet catches a fixed mix of species: it does not change its gear or its grounds to avoid a stock.",
    "A small stock is assumed to grow fastest for its size, so a collapsed one may recover more slowly than shown.",
    "Unless the scenario says otherwise, catch is in proportion to effort and to stock size. If fish crowd together as "
    "they grow scarce, or if gear improves, the model then understates fishing pressure.",
    "Unless the scenario says otherwise, all of the catch is landed, and prices do not respond to the plan.",
)


def reference_table(basis: Basis, reference_points: Mapping[str, SteadyState | None]) -> Table:
    """The steady states of the whole fishery."""
    states = {name: state for name, state in reference_points.items() if state}
    work, has_fixed_costs = labour(basis), any(fleet.fixed_cost for fleet in basis.fleets.values())
    shown: list[tuple[str, str, list[float | None]]] = []
    if len(basis.fleets) == 1:
        ((name, fleet),) = basis.fleets.items()
        shown.append(("Effort", fleet.effort_unit, [state.effort[name] for state in states.values()]))
    shown.append(("Catch", basis.mass, [state.catch for state in states.values()]))
    if has_discards := any((state.landings or state.catch) < state.catch * (1 - 1e-9) for state in states.values()):
        shown.append(("Landings", basis.mass, [state.landings for state in states.values()]))
    shown.append(("Stock size", basis.mass, [state.biomass for state in states.values()]))
    if basis.has_profit:
        title = "Operating profit" if has_fixed_costs else "Profit"
        shown.append((title, basis.currency, [state.profit for state in states.values()]))
    if basis.has_jobs or len(basis.fleets) > 1:
        shown.append((work.title, work.unit, [state.jobs * work.factor for state in states.values()]))
    columns = [Column("Steady state"), *(Column.of_amounts(title, values, unit) for title, unit, values in shown)]
    rows = [[STEADY_STATES[name], *(values[i] for _, _, values in shown)] for i, name in enumerate(states)]
    note = "Where the fishery settles at a constant effort, with the first year's parameters and no limits. "
    if any(fleet.capacity is not None for fleet in basis.fleets.values()):
        note += "Effort is within what the vessels can make. "
    for name, state in states.items():
        if state.emptied:
            note += f"{name} empties {numbers.listing(state.emptied, most=4)} for the sake of other catches. "
    if len(states) > 1:
        most = "landings" if has_discards else "catch"
        note += f"MSY has the most {most}, MEY the most profit, and open access the most {work.noun} at no loss."
        note += " Operating profit is before fixed costs." * has_fixed_costs
    elif basis.has_profit:
        note += "No effort covers its cost, so there is no economic steady state."
    else:
        note += "Without prices and costs there is no economic steady state."
    return Table("Reference points", columns, rows, note)


def stock_parameters(basis: Basis) -> Table:
    columns = [
        Column("Stock"),
        Column("Growth curve"),
        Column("Growth rate", numbers.ratio, "a year"),
        *(Column(title, numbers.amount, basis.mass) for title in ("Unfished size", "MSY", "MCY")),
        Column("FMSY", numbers.ratio, "a year"),
        Column("Price", numbers.amount, f"{basis.currency} per {basis.mass.removesuffix('s')}".strip()),
        Column("Price flexibility", numbers.ratio),
        Column("Stock elasticity", numbers.ratio),
    ]
    rows: list[Row] = []
    for name, s in basis.stocks.items():
        curve = words.MODELS.get(s.model, s.model)
        curve += f", shape {numbers.ratio(s.shape)}" if s.shape and s.model == "pella-tomlinson" else ""
        responses = s.price_flexibility or None, s.stock_elasticity if s.stock_elasticity < 1 else None
        rows.append([name, curve, s.growth_rate, s.carrying_capacity, s.msy, s.mcy, s.fmsy, s.price, *responses])
    note = f"Values for {basis.start_year}. MCY, the maximum constant yield, is a set share of MSY."
    if thinning := [name for name, stock in basis.stocks.items() if stock.catch_curve == "exponential"]:
        note += f" The catch of {numbers.listing(thinning, most=4)} follows the exponential curve."
    return _without_blank_columns(Table("The stocks", columns, rows, note))


def fleet_parameters(basis: Basis, reference_points: Mapping[str, SteadyState | None]) -> Table:
    states = {name: state for name, state in reference_points.items() if state}
    columns = [
        Column("Fleet"),
        Column("Unit of effort"),
        Column("Cost", numbers.amount, f"{basis.currency} per unit".strip()),
        Column("Jobs", numbers.amount, "per unit"),
        *(Column(title, numbers.amount, group="Effort") for title in (f"In {basis.start_year - 1}", *states)),
    ]
    rows = [
        [name, f.effort_unit, f.cost, f.jobs, f.effort, *(state.effort[name] for state in states.values())]
        for name, f in basis.fleets.items()
    ]
    return _without_blank_columns(Table("The fleets", columns, rows))


def score_table(results: PlanResults) -> Table:
    """How each optimised policy was scored, and how near the best possible it is proved to be."""
    keys = policy_keys(results)
    columns = [
        Column("Policy"),
        Column("Discount rate", numbers.percent),
        Column("Weight on stability", numbers.ratio),
        Column("Diminishing returns", numbers.ratio),
        Column("Score", numbers.fixed(5)),
        Column("Upper bound", numbers.fixed(5)),
        Column("Gap, at most", gap_text),
    ]
    rows = [
        [Cell(name, colour=keys[name].colour), *aims, p.score, p.bound, p.gap]
        for name, p in results.policies.items()
        if p.status == "optimised"
        for aims in [(p.discount_rate, p.stability, p.diminishing_returns or None)]
    ]
    note = "A score measures a policy by its own aims, so scores with different aims cannot be compared."
    if any(row[-2] is not None for row in rows):
        note += " No plan within a policy's limits can score above its upper bound."
    return _without_blank_columns(Table("Scores and their proof", columns, rows, note))


def assumptions(results: PlanResults) -> list[str]:
    basis, last = results.basis, words.last_year(results.basis)
    items = []
    if tails := sorted({p.tail_years for p in results.policies.values() if p.status == "optimised" and p.tail_years}):
        length = f"{tails[0]} to {tails[-1]} years" if len(tails) > 1 else numbers.count(tails[0], "year")
        items.append(
            f"So that no plan empties the sea in {last}, effort is then held for a further {length}, which count in "
            "the score and must meet the limits too."
        )
    if not basis.has_profit:
        items.append("Prices and costs were not given for every stock and fleet, so profit is not reported.")
    if not basis.has_jobs:
        index = " The effort index adds up the fleets' efforts, each against its own reference level."
        items.append("Jobs were not given, so effort stands in for them." + index * (len(basis.fleets) > 1))
    if results.history is None or results.history.empty:
        items.append("Parameters and stock sizes are as the scenario states them; it gives no history of catches.")
    else:
        years = results.history["year"].astype(int)
        stocks = numbers.listing(results.history["stock"].unique())
        items.append(f"The scenario gives a fitted history for {stocks}, from {years.min()} to {years.max()}.")
    items.append(
        "Paths and outcomes, other than those on risk, take every parameter as exact and every year as average."
    )
    items.append("Ceilings are rounded down, and other figures to the nearest, so their last digits may differ.")
    return items


def provenance(results: PlanResults) -> str:
    optimised = any(policy.kind == "weights" for policy in results.policies.values())
    solver = f", with the solver {'HiGHS' if results.solver == 'highs' else results.solver}" if optimised else ""
    seed = f", and the seed {results.risk.seed} for the futures" if results.risk else ""
    return (
        f"Computed by {product.NAME} {results.version}{solver}{seed}. Planning the scenario below again gives the same "
        "results. The advice is the result of a model, and is not that of any scientific body."
    )


def _without_blank_columns(table: Table) -> Table:
    kept = [index for index in range(len(table.columns)) if any(row[index] is not None for row in table.rows)]
    rows = [[row[index] for index in kept] for row in table.rows]
    return Table(table.title, [table.columns[index] for index in kept], rows, table.note)
