"""Section 1: the advice, its price and its warnings. The terminal prints the same sentences."""

import re

import pandas as pd

from reports import numbers
from reports.document import Column, KeyFigure, Row, Table
from reports.plan import words
from reports.plan.measures import (
    Measure,
    advised,
    first_year,
    has_advice,
    measures,
    of_policy,
    outcome,
    relative,
    same,
    spans,
    yearly,
)
from reports.plan.results import FleetStatus, PlanResults

_NOTHING = 1e-7
"""A catch under this share of the stock is what a solver leaves of zero."""


def advice_sentence(results: PlanResults) -> str:
    """Basis, year and ceiling; or that there is no advice, if the first policy has no plan."""
    basis, policy = results.basis, words.policy_name(advised(results))
    if not has_advice(results):
        conflict = results.policies[advised(results)].conflict
        verdict = "no plan exists that meets" if conflict and conflict.proved else "no plan was found that meets"
        return f"No advice can be given for {basis.start_year}: {verdict} all the limits of {policy}."
    catch = _catches(results).sum()
    if catch == 0:
        return f"Under {policy}, there should be no catch in {basis.start_year}{_reopening(results)}."
    ceiling = f"catches in {basis.start_year} should be no more than {numbers.ceiling(catch, basis.mass)}"
    if len(basis.stocks) > 1:
        ceiling += f" in all, within a ceiling for each of the {len(basis.stocks):,} stocks"
    return f"Under {policy}, {ceiling}, {_effort_clause(results)}."


def price_sentences(results: PlanResults) -> list[str]:
    """What the advice gives up and gains against today's effort, in the first year and over the longest horizon."""
    if not has_advice(results):
        return []
    basis, longest = results.basis, max(spans(results.basis))
    pairs = _against_baseline(results)
    if all(same(*pair) for by_measure in pairs.values() for pair in by_measure.values()):
        return [f"This comes to the same as keeping effort at its {basis.start_year - 1} level."]
    first = numbers.listing(
        _difference(measure, *pair) for measure, pair in pairs[1].items() if measure.axis != "biomass"
    )
    sentences = [
        f"Compared with keeping effort at its {basis.start_year - 1} level, it means {first} in {basis.start_year}."
    ]
    *flows, (_, stock) = pairs[longest].items()
    left = _stock_difference(*stock, several=len(basis.stocks) > 1)
    if longest == 1:
        return [*sentences, f"It leaves {left}."]
    later = numbers.listing(_difference(measure, *pair) for measure, pair in flows)
    return [*sentences, f"Over the {longest} years to {words.last_year(basis)}, it means {later}, and leaves {left}."]


def aim_sentence(results: PlanResults) -> str:
    """What the advised policy is for."""
    name = advised(results)
    policy, subject = results.policies[name], words.sentence_case(words.policy_name(name))
    if policy.kind == "weights":
        return f"Within its limits, {words.policy_name(name)} {words.policy_aim(policy, results.basis).lower()}."
    verdict = "does not meet" if policy.breaches else "meets"
    return f"{subject} was set in the scenario, not optimised; it {verdict} all its limits."


def policy_warnings(results: PlanResults, names: list[str] | None = None) -> list[str]:
    """The warnings of these policies (by default all), each said once with the policies that it concerns."""
    concerned: dict[str, list[str]] = {}
    for name in results.policies if names is None else names:
        for warning in results.policies[name].warnings:
            concerned.setdefault(warning, []).append(words.quoted(name))
    return [
        f"{numbers.listing(policies)}: {re.sub('^It ', 'Each ', warning) if len(policies) > 1 else warning}"
        for warning, policies in concerned.items()
    ]


def key_figures(results: PlanResults) -> list[KeyFigure]:
    basis, totals = results.basis, yearly(results).loc[advised(results)].iloc[0]
    year, longest = basis.start_year, max(spans(basis))
    figures = [KeyFigure(f"Catch in {year}", _catches(results).sum(), numbers.ceiling, basis.mass, "at most")]
    if len(basis.fleets) == 1:
        (fleet,) = basis.fleets.values()
        note = f"at most; {numbers.amount(fleet.effort)} in {year - 1}"
        figures.append(
            KeyFigure(f"Effort in {year}", _efforts(results).sum(), numbers.ceiling, fleet.effort_unit, note)
        )
    elif basis.has_jobs:
        figures.append(KeyFigure(f"Jobs in {year}", totals["jobs"], note="expected"))
    if basis.has_profit:
        scale = numbers.money_scale(totals["profit"])
        unit = numbers.scaled_unit(basis.currency, scale)
        figures.append(KeyFigure(f"Profit in {year}", totals["profit"] / scale, unit=unit, note="expected"))
    end = outcome(results.outcomes, measures(basis)[-1]).loc[advised(results), longest]
    label = f"{'Stock' if len(basis.stocks) == 1 else 'All stocks'} after {numbers.count(longest, 'year')}"
    now = f"{numbers.amount(totals['biomass'], basis.mass)} now"
    return [*figures, KeyFigure(label, end, unit=basis.mass, note=now)]


def price_table(results: PlanResults) -> Table:
    """The advice against today's effort at each horizon."""
    basis, pairs = results.basis, _against_baseline(results)
    columns = [Column("Period")]
    rows: list[Row] = [[words.period(basis, span)] for span in pairs]
    for measure in measures(basis):
        values = [by_measure[measure] for by_measure in pairs.values()]
        advice = measure.column([value for value, _ in values], "Advice", group=measure.title)
        columns += [advice, Column("Change", numbers.change, group=measure.title)]
        for row, (value, base) in zip(rows, values, strict=True):
            row += [value, relative(value, base)]
    note = f"Changes are against keeping effort at its {basis.start_year - 1} level. {period_note(results)}"
    if any(None in row for row in rows):
        note += " No percentage is given where either side makes a loss, or the base is zero."
    return Table("What the advice gives up and gains", columns, rows, note)


def period_note(results: PlanResults) -> str:
    totals = "Catch and profit are totals, not discounted" if results.basis.has_profit else "Catch is the total"
    mean = "jobs are" if results.basis.has_jobs else "effort is"
    return f"{totals}; {mean} the yearly mean; stock size is at the end of the period."


def stock_ceilings(results: PlanResults) -> Table:
    basis, now, catches = results.basis, first_year(results.stocks, results, "stock"), _catches(results)
    columns = [
        Column("Stock"),
        Column("Catch, at most", numbers.ceiling, basis.mass),
        Column("MSY", numbers.amount, basis.mass),
        Column("Stock size", numbers.ratio, "B/BMSY"),
        Column("Fishing pressure", numbers.ratio, "F/FMSY"),
    ]
    rows = [
        [name, catches[name], stock.msy, now.at[name, "b_bmsy"], now.at[name, "f_fmsy"] if catches[name] else 0.0]
        for name, stock in basis.stocks.items()
    ]
    note = "MSY is the largest sustainable catch. Size and pressure are multiples of the levels that give it."
    return Table(f"Catch ceilings for {basis.start_year}", columns, rows, note)


def fleet_ceilings(results: PlanResults) -> Table:
    basis, efforts = results.basis, _efforts(results)
    columns = [
        Column("Fleet"),
        Column("Effort, at most", numbers.ceiling),
        Column(f"Effort in {basis.start_year - 1}", numbers.amount),
        Column("Change", numbers.change),
        Column("Unit"),
    ]
    rows = [
        [name, efforts[name], fleet.effort, relative(efforts[name], fleet.effort), fleet.effort_unit]
        for name, fleet in basis.fleets.items()
    ]
    title, (unit, *other_units) = f"Effort ceilings for {basis.start_year}", {row[-1] for row in rows}
    if other_units:
        return Table(title, columns, rows)
    return Table(title if unit == "units" else f"{title}, in {unit}", columns[:-1], [row[:-1] for row in rows])


def _catches(results: PlanResults) -> pd.Series:
    now = first_year(results.stocks, results, "stock")
    return now["catch"].where(now["catch"] > _NOTHING * now["biomass"], 0.0)


def _efforts(results: PlanResults) -> pd.Series:
    efforts = first_year(results.fleets, results, "fleet")["effort"]
    before = pd.Series({name: fleet.effort for name, fleet in results.basis.fleets.items()})
    return efforts.where(efforts > _NOTHING * before[efforts.index], 0.0)


def _reopening(results: PlanResults) -> str:
    stocks = of_policy(results.stocks, advised(results))
    fished = stocks.loc[stocks["catch"] > _NOTHING * stocks["biomass"], "year"]
    if len(fished):
        return f"; fishing can {'resume' if _was_fished(results) else 'begin'} in {fished.min()}"
    last = words.last_year(results.basis)
    return f", nor in any year to {last}" if last > results.basis.start_year else ""


def _was_fished(results: PlanResults) -> bool:
    return any(fleet.effort > 0 for fleet in results.basis.fleets.values())


def _effort_clause(results: PlanResults) -> str:
    basis, efforts = results.basis, _efforts(results)
    before = basis.start_year - 1
    if len(basis.fleets) == 1:
        (fleet,) = basis.fleets.values()
        effort = efforts.iloc[0]
        unit = "units of effort" if fleet.effort_unit in ("units", "") else fleet.effort_unit
        return f"taken with at most {numbers.ceiling(effort, unit)} ({_since(effort, fleet)} in {before})"
    lower = sum(efforts[n] < f.effort and not same(efforts[n], f.effort) for n, f in basis.fleets.items())
    higher = sum(efforts[n] > f.effort and not same(efforts[n], f.effort) for n, f in basis.fleets.items())
    everyone = "both fleets" if len(efforts) == 2 else f"all {len(efforts):,} fleets"
    if not lower and not higher:
        return f"with {everyone} fishing no more than in {before}"
    if len(efforts) in (lower, higher):
        return f"with {'less' if lower else 'more'} effort than in {before} for {everyone}"
    (count, way), (others, other_way) = [(lower, "less"), (higher, "more")][:: 1 if lower else -1]
    clause = f"with {way} effort than in {before} for {count:,} of the {len(efforts):,} fleets"
    return clause + (f" and {other_way} for {others:,}" if others else "")


def _since(effort: float, fleet: FleetStatus) -> str:
    change = relative(effort, fleet.effort)
    if change is None:
        return "there was no fishing"
    less = "fewer" if fleet.effort_unit.endswith("s") else "less"
    return "the same as" if change == 0 else f"{_share(change)} {'more' if change > 0 else less} than"


def _against_baseline(results: PlanResults) -> dict[int, dict[Measure, tuple[float, float]]]:
    """By span of years and measure: the outcome under the advice, and at today's effort."""
    name, baseline = advised(results), results.baseline.drop_duplicates("years").set_index("years")
    totals = yearly(results).loc[name]
    pairs: dict[int, dict[Measure, tuple[float, float]]] = {span: {} for span in sorted({1, *spans(results.basis)})}
    for measure in measures(results.basis):
        values = outcome(results.outcomes, measure).loc[name].to_dict()
        if 1 not in values:  # The stock at the end of the first year is that at the start of the second.
            values[1] = totals[measure.axis].iloc[1 if measure.axis == "biomass" else 0]
        for span, by_measure in pairs.items():
            by_measure[measure] = (values[span], baseline.at[span, measure.outcome] * measure.factor)
    return pairs


def _difference(measure: Measure, value: float, base: float) -> str:
    change, less = relative(value, base), "fewer" if measure.title == "Jobs" else "less"
    if change == 0:
        return f"the same {measure.noun}"
    if measure.axis == "profit" and (value < 0 or base < 0):
        return f"{_balance(value, measure.unit)} (instead of {_balance(base, measure.unit)})"
    if change is None or change > 9:
        otherwise = "almost none" if 0 < base < value / 1000 else _bare(measure, base)
        return f"{measure.in_words(value)} (instead of {otherwise})"
    if change < _NOTHING - 1:
        return f"no {measure.noun}"
    return f"{_share(change)} {'more' if change > 0 else less} {measure.noun}"


def _bare(measure: Measure, value: float) -> str:
    if value == 0:
        return "none"
    return numbers.money(value, measure.unit) if measure.is_total else numbers.amount(value)


def _balance(profit: float, currency: str) -> str:
    if profit == 0:
        return "no profit or loss"
    return f"a {'profit' if profit > 0 else 'loss'} of {numbers.money(abs(profit), currency)}"


def _stock_difference(value: float, base: float, *, several: bool) -> str:
    stock, change = "the stocks, taken together," if several else "the stock", relative(value, base)
    if change == 0:
        return f"{stock} the same size"
    if change is None or change > 99:
        return f"{stock} over 100 times as large"
    if change >= 1:
        return f"{stock} {numbers.ratio(change + 1)} times as large"
    return f"{stock} {_share(change)} {'larger' if change > 0 else 'smaller'}"


def _share(change: float) -> str:
    """The size of a change. A fall that leaves something is never rounded to 100%."""
    return "over 99%" if -1 < change < -0.99 else numbers.percent(abs(change))
