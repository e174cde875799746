"""Section 9: what the advice rests on."""

from collections.abc import Mapping

from reports import numbers, product
from reports.document import Cell, Column, Row, Table
from reports.language import current, paragraph, tr, tr_later
from reports.plan import words
from reports.plan.explanations import gap_text
from reports.plan.measures import labour, policy_keys
from reports.plan.results import Basis, PlanResults, SteadyState

STEADY_STATES = {
    "MSY": tr_later("Maximum sustainable yield (MSY)"),
    "MEY": tr_later("Maximum economic yield (MEY)"),
    "BE": tr_later("Open access (BE)"),
}
MODEL_LIMITS = (
    tr_later(
        "Each stock is one pool of biomass. Ages, sizes, seasons and areas are not modelled, nor is one stock's effect "
        "on another."
    ),
    tr_later("Each fleet catches a fixed mix of species: it does not change its gear or its grounds to avoid a stock."),
    tr_later(
        "A small stock is assumed to grow fastest for its size, so a collapsed one may recover more slowly than shown."
    ),
    tr_later(
        "Unless the scenario says otherwise, catch is in proportion to effort and to stock size. If fish crowd "
        "together as they grow scarce, or if gear improves, the model then understates fishing pressure."
    ),
    tr_later("Unless the scenario says otherwise, all of the catch is landed, and prices do not respond to the plan."),
)


def reference_table(basis: Basis, reference_points: Mapping[str, SteadyState | None]) -> Table:
    """The steady states of the whole fishery."""
    states = {name: state for name, state in reference_points.items() if state}
    work, has_fixed_costs = labour(basis), any(fleet.fixed_cost for fleet in basis.fleets.values())
    shown: list[tuple[str, str, list[float | None]]] = []
    if len(basis.fleets) == 1:
        ((name, fleet),) = basis.fleets.items()
        shown.append((tr("Effort"), fleet.effort_unit, [state.effort[name] for state in states.values()]))
    shown.append((tr("Catch"), basis.mass, [state.catch for state in states.values()]))
    if has_discards := any((state.landings or state.catch) < state.catch * (1 - 1e-9) for state in states.values()):
        shown.append((tr("Landings"), basis.mass, [state.landings for state in states.values()]))
    shown.append((tr("Stock size"), basis.mass, [state.biomass for state in states.values()]))
    if basis.has_profit:
        title = tr("Operating profit") if has_fixed_costs else tr("Profit")
        shown.append((title, basis.currency, [state.profit for state in states.values()]))
    if basis.has_jobs or len(basis.fleets) > 1:
        shown.append((work.title, work.unit, [state.jobs * work.factor for state in states.values()]))
    columns = [Column(tr("Steady state")), *(Column.of_amounts(title, values, unit) for title, unit, values in shown)]
    rows = [[tr(STEADY_STATES[name]), *(values[i] for _, _, values in shown)] for i, name in enumerate(states)]
    notes = [tr("Where the fishery settles at a constant effort, with the first year's parameters and no limits.")]
    if any(fleet.capacity is not None for fleet in basis.fleets.values()):
        notes.append(tr("Effort is within what the vessels can make."))
    notes += [
        tr("{state} empties {stocks} for the sake of other catches.", state=name, stocks=words.few(state.emptied))
        for name, state in states.items()
        if state.emptied
    ]
    if len(states) > 1:
        most = tr("landings") if has_discards else tr("catch")
        notes.append(
            tr(
                "MSY has the most {catch}, MEY the most profit, and open access the most {jobs} at no loss.",
                catch=most,
                jobs=work.noun,
            )
        )
        notes += [tr("Operating profit is before fixed costs.")] * has_fixed_costs
    elif basis.has_profit:
        notes.append(tr("No effort covers its cost, so there is no economic steady state."))
    else:
        notes.append(tr("Without prices and costs there is no economic steady state."))
    return Table(tr("Reference points"), columns, rows, paragraph(*notes))


def stock_parameters(basis: Basis) -> Table:
    columns = [
        Column(tr("Stock")),
        Column(tr("Growth curve")),
        Column(tr("Growth rate"), numbers.ratio, tr("a year")),
        *(Column(title, numbers.amount, basis.mass) for title in (tr("Unfished size"), "MSY", "MCY")),
        Column("FMSY", numbers.ratio, tr("a year")),
        Column(tr("Price"), numbers.amount, _per(basis.currency, basis.mass)),
        Column(tr("Price flexibility"), numbers.ratio),
        Column(tr("Stock elasticity"), numbers.ratio),
    ]
    rows: list[Row] = []
    for name, s in basis.stocks.items():
        curve = tr(words.MODELS.get(s.model, s.model))
        if s.shape and s.model == "pella-tomlinson":
            curve = tr("{curve}, shape {shape}", curve=curve, shape=numbers.ratio(s.shape))
        responses = s.price_flexibility or None, s.stock_elasticity if s.stock_elasticity < 1 else None
        rows.append([name, curve, s.growth_rate, s.carrying_capacity, s.msy, s.mcy, s.fmsy, s.price, *responses])
    note = tr("Values for {year}. MCY, the maximum constant yield, is a set share of MSY.", year=basis.start_year)
    if thinning := [name for name, stock in basis.stocks.items() if stock.catch_curve == "exponential"]:
        note = paragraph(note, tr("The catch of {stocks} follows the exponential curve.", stocks=words.few(thinning)))
    return _without_blank_columns(Table(tr("The stocks"), columns, rows, note))


def fleet_parameters(basis: Basis, reference_points: Mapping[str, SteadyState | None]) -> Table:
    states = {name: state for name, state in reference_points.items() if state}
    cost_unit = tr("{currency} per unit", currency=numbers.scaled_unit(basis.currency)).strip()
    columns = [
        Column(tr("Fleet")),
        Column(tr("Unit of effort")),
        Column(tr("Cost"), numbers.amount, cost_unit),
        Column(tr("Jobs"), numbers.amount, tr("per unit")),
        *(
            Column(title, numbers.amount, group=tr("Effort"))
            for title in (tr("In {year}", year=basis.start_year - 1), *states)
        ),
    ]
    rows = [
        [
            name,
            numbers.scaled_unit(f.effort_unit),
            f.cost,
            f.jobs,
            f.effort,
            *(state.effort[name] for state in states.values()),
        ]
        for name, f in basis.fleets.items()
    ]
    return _without_blank_columns(Table(tr("The fleets"), columns, rows))


def score_table(results: PlanResults) -> Table:
    """How each optimised policy was scored, and how near the best possible it is proved to be."""
    keys = policy_keys(results)
    columns = [
        Column(tr("Policy")),
        Column(tr("Discount rate"), numbers.stated_percent),
        Column(tr("Weight on stability"), numbers.ratio),
        Column(tr("Diminishing returns"), numbers.ratio),
        Column(tr("Score"), numbers.fixed(5)),
        Column(tr("Upper bound"), numbers.fixed(5)),
        Column(tr("Gap, at most"), gap_text),
        Column(tr("Expected score"), numbers.fixed(3)),
        Column(tr("Ceiling"), numbers.fixed(3)),
    ]
    rows = [
        [Cell(name, colour=keys[name].colour), *aims, p.score, p.bound, p.gap, p.expected_score, p.ceiling]
        for name, p in results.policies.items()
        if p.status == "optimised"
        for aims in [(p.discount_rate, p.stability, p.diminishing_returns or None)]
    ]
    note = tr("A score measures a policy by its own aims, so scores with different aims cannot be compared.")
    if any(policy.bound is not None for policy in results.policies.values()):
        note = paragraph(note, tr("No plan within a policy's limits can score above its upper bound."))
    if any(policy.expected_score is not None for policy in results.policies.values()):
        expected = tr("The score is that of the expected path, and the expected score is the mean over the futures.")
        note = paragraph(note, expected)
    return _without_blank_columns(Table(tr("Scores and their proof"), columns, rows, note))


def assumptions(results: PlanResults) -> list[str]:
    basis, last = results.basis, words.last_year(results.basis)
    items = []
    optimised = [policy for policy in results.policies.values() if policy.status == "optimised" and policy.tail_years]
    if tails := [policy.tail_years for policy in optimised if policy.tuning]:
        items.append(
            tr(
                "A tuned rule goes on setting quotas for {duration} after {year}, which count in its score.",
                duration=words.duration(max(tails)),
                year=last,
            )
        )
    if tails := sorted({policy.tail_years for policy in optimised if not policy.tuning}):
        duration = words.duration(tails[-1])
        if len(tails) > 1:
            duration = tr("{least} to {most} years", least=tails[0], most=tails[-1])
        items.append(
            tr(
                "So that no plan empties the sea in {year}, effort is then held for a further {duration}, which "
                "count in the score and must meet the limits too.",
                year=last,
                duration=duration,
            )
        )
    if not basis.has_profit:
        items.append(tr("Prices and costs were not given for every stock and fleet, so profit is not reported."))
    if not basis.has_jobs:
        index = tr("The effort index adds up the fleets' efforts, each against its own reference level.")
        items.append(
            paragraph(tr("Jobs were not given, so effort stands in for them."), index * (len(basis.fleets) > 1))
        )
    if results.history is None or results.history.empty:
        items.append(tr("Parameters and stock sizes are as the scenario states them; it gives no history of catches."))
    else:
        years = results.history["year"].astype(int)
        stocks = numbers.listing(results.history["stock"].unique())
        items.append(
            tr(
                "The scenario gives a fitted history for {stocks}, from {first} to {last}.",
                stocks=stocks,
                first=years.min(),
                last=years.max(),
            )
        )
    items.append(
        tr("Paths and outcomes, other than those on risk, take every parameter as exact and every year as average.")
    )
    items.append(tr("Ceilings are rounded down, and other figures to the nearest, so their last digits may differ."))
    return items


def provenance(results: PlanResults) -> str:
    optimised = any(policy.kind == "weights" for policy in results.policies.values())
    sentences = {
        (False, False): tr_later("Computed by {product}."),
        (True, False): tr_later("Computed by {product}, with the solver {solver}."),
        (False, True): tr_later("Computed by {product}, with the seed {seed} for the futures."),
        (True, True): tr_later("Computed by {product}, with the solver {solver}, and the seed {seed} for the futures."),
    }
    computed = tr(
        sentences[optimised, results.risk is not None],
        product=f"{product.NAME} {results.version}",
        solver="HiGHS" if results.solver == "highs" else results.solver,
        seed=results.risk.seed if results.risk else "",
    )
    caution = tr(
        "Planning the scenario below again gives the same results. The advice is the result of a model, and is not "
        "that of any scientific body."
    )
    return paragraph(computed, caution)


def _per(currency: str, mass: str) -> str:
    unit = mass.removesuffix("s") if current().is_english else numbers.scaled_unit(mass)
    return tr("{currency} per {mass}", currency=numbers.scaled_unit(currency), mass=unit).strip()


def _without_blank_columns(table: Table) -> Table:
    kept = [index for index in range(len(table.columns)) if any(row[index] is not None for row in table.rows)]
    rows = [[row[index] for index in kept] for row in table.rows]
    return Table(table.title, [table.columns[index] for index in kept], rows, table.note)
