"""Section 1: the advice, its price and its warnings. The terminal prints the same sentences."""

import re

import pandas as pd

from reports import numbers
from reports.document import Column, KeyFigure, Row, Table
from reports.language import paragraph, tr, translated
from reports.plan import words
from reports.plan.caveats import forbid_a_quota
from reports.plan.differences import difference
from reports.plan.measures import (
    Measure,
    advice_year,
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
from reports.plan.rules.gains import futures_sentences
from reports.plan.rules.words import limited_sentence, rule_sentence

_NOTHING = 1e-7
"""A catch under this share of the stock is what a solver leaves of zero."""


def advice_sentence(results: PlanResults) -> str:
    """Basis, year and ceiling; or that there is no advice, if the first policy has no plan."""
    if has_advice(results) and forbid_a_quota(results.warnings):
        return paragraph(
            tr("This is only a trial: set no quota by it, as the data do not show MSY."), _ceiling_sentence(results)
        )
    return _ceiling_sentence(results)


def _ceiling_sentence(results: PlanResults) -> str:
    basis, policy, year = results.basis, words.policy(advised(results)), advice_year(results)
    if not has_advice(results):
        conflict = results.policies[advised(results)].conflict
        if conflict and conflict.proved:
            return tr(
                "No advice can be given for {year}: no plan exists that meets all the limits of the {policy} policy.",
                year=year,
                policy=policy,
            )
        return tr(
            "No advice can be given for {year}: no plan was found that meets all the limits of the {policy} policy.",
            year=year,
            policy=policy,
        )
    if (catch := _catches(results).sum()) == 0:
        return _closure_sentence(results)
    values = {"policy": policy, "catch": numbers.ceiling(catch, basis.mass), "effort": _effort_clause(results)}
    if len(basis.stocks) == 1:
        # Translators: {effort} is one of the clauses that begin "taken with" or "with".
        return tr(
            "Under the {policy} policy, catches in {year} should be no more than {catch}, {effort}.",
            year=year,
            **values,
        )
    return tr(
        "Under the {policy} policy, catches in {year} should be no more than {catch} in all, within a ceiling for each "
        "of the {count} stocks, {effort}.",
        year=year,
        count=numbers.whole(len(basis.stocks)),
        **values,
    )


def ground_sentences(results: PlanResults) -> list[str]:
    """What the advised figure comes from: the years that are already decided, and the tuned rule."""
    if not has_advice(results):
        return []
    basis, name = results.basis, advised(results)
    sentences = [rule_sentence(results, name), limited_sentence(results)]
    if not (count := results.policies[name].decided_years):
        return list(filter(None, sentences))
    years, catch = words.period(basis, count), yearly(results).loc[name, "catch"].iloc[:count].sum()
    decided = tr(
        "The fishing of {years} is already decided, and takes {catch}.",
        years=years,
        catch=numbers.amount(catch, basis.mass),
    )
    if (year := advice_year(results)) > basis.start_year:
        assumed = tr("The advice for {year} assumes that growth until then is as expected.", year=year)
        decided = paragraph(decided, assumed)
    return [decided, *filter(None, sentences)]


def price_sentences(results: PlanResults) -> list[str]:
    """What the advice gives up and gains against today's effort, in the first year and over the longest horizon."""
    if not has_advice(results):
        return []
    basis, longest = results.basis, max(spans(results.basis))
    pairs = _against_baseline(results)
    if all(same(*pair) for by_measure in pairs.values() for pair in by_measure.values()):
        return [tr("This comes to the same as keeping effort at its {year} level.", year=basis.start_year - 1)]
    year = advice_year(results)
    in_year = pairs[1] if year == basis.start_year else _against_baseline_in(results, year)
    first = tr(
        "Compared with keeping effort at its {before} level, it means {changes} in {year}.",
        before=basis.start_year - 1,
        changes=numbers.listing(difference(m, *pair) for m, pair in in_year.items() if m.axis != "biomass"),
        year=year,
    )
    *flows, (_, stock) = pairs[longest].items()
    left = (_stocks_left if len(basis.stocks) > 1 else _stock_left)(relative(*stock))
    if longest == 1:
        return [first, left]
    later = tr(
        "Over the {count} years to {year}, it means {changes}.",
        count=numbers.whole(longest),
        year=words.last_year(basis),
        changes=numbers.listing(difference(measure, *pair) for measure, pair in flows),
    )
    return [first, later, left, *futures_sentences(results)]


def aim_sentence(results: PlanResults) -> str:
    """What the advised policy is for."""
    own, policy = results.policies[advised(results)], words.policy(advised(results))
    if own.kind != "weights" and own.breaches:
        return tr(
            "The {policy} policy was set in the scenario, not optimised; it does not meet all its limits.",
            policy=policy,
        )
    if own.kind != "weights":
        return tr("The {policy} policy was set in the scenario, not optimised; it meets all its limits.", policy=policy)
    aims = words.aims(own, results.basis)
    if own.tuning:
        return tr(
            "Within its limits, the rule of the {policy} policy was tuned for {aims}, over many simulated futures.",
            policy=policy,
            aims=aims,
        )
    if not own.discount_rate:
        return tr("Within its limits, the {policy} policy maximises {aims}.", policy=policy, aims=aims)
    return tr(
        "Within its limits, the {policy} policy maximises {aims}, discounted at {rate} a year.",
        policy=policy,
        aims=aims,
        rate=numbers.stated_percent(own.discount_rate),
    )


def policy_warnings(results: PlanResults, names: list[str] | None = None) -> list[str]:
    """The warnings of these policies (by default all), each said once with the policies that it concerns."""
    concerned: dict[str, list[str]] = {}
    for name in results.policies if names is None else names:
        for warning in results.policies[name].warnings:
            concerned.setdefault(translated(warning), []).append(words.quoted(name))
    return [
        tr("{policy}: {warning}", policy=policies[0], warning=warning)
        if len(policies) == 1
        # Translators: the warning is worded for one policy, and holds for each of these.
        else tr("{policies}: {warning}", policies=numbers.listing(policies), warning=re.sub("^It ", "Each ", warning))
        for warning, policies in concerned.items()
    ]


def key_figures(results: PlanResults) -> list[KeyFigure]:
    basis, by_year, year = results.basis, yearly(results).loc[advised(results)], advice_year(results)
    totals, longest, mass = by_year.loc[year], max(spans(basis)), basis.mass
    figures = [
        KeyFigure(tr("Catch in {year}", year=year), _catches(results).sum(), numbers.ceiling, mass, tr("at most"))
    ]
    if len(basis.fleets) == 1:
        (fleet,) = basis.fleets.values()
        label, unit = tr("Effort in {year}", year=year), fleet.effort_unit
        note = tr("at most; {effort} in {year}", effort=numbers.amount(fleet.effort), year=basis.start_year - 1)
        figures.append(KeyFigure(label, _efforts(results).sum(), numbers.ceiling, unit, note))
    elif basis.has_jobs:
        figures.append(KeyFigure(tr("Jobs in {year}", year=year), totals["jobs"], note=tr("expected")))
    if basis.has_profit:
        scale = numbers.money_scale(totals["profit"])
        label, unit = tr("Profit in {year}", year=year), numbers.scaled_unit(basis.currency, scale)
        figures.append(KeyFigure(label, totals["profit"] / scale, unit=unit, note=tr("expected")))
    end = outcome(results.outcomes, measures(basis)[-1]).loc[advised(results), longest]
    if len(basis.stocks) == 1:
        label = tr("Stock after {duration}", duration=words.duration(longest))
    else:
        label = tr("All stocks after {duration}", duration=words.duration(longest))
    now = tr("{amount} now", amount=numbers.amount(by_year["biomass"].iloc[0], basis.mass))
    return [*figures, KeyFigure(label, end, unit=mass, note=now)]


def price_table(results: PlanResults) -> Table:
    """The advice against today's effort at each horizon."""
    basis, pairs = results.basis, _against_baseline(results)
    columns = [Column(tr("Period"))]
    rows: list[Row] = [[words.period(basis, span)] for span in pairs]
    for measure in measures(basis):
        values = [by_measure[measure] for by_measure in pairs.values()]
        advice = measure.column([value for value, _ in values], tr("Advice"), group=measure.title)
        columns += [advice, Column(tr("Change"), numbers.change, group=measure.title)]
        for row, (value, base) in zip(rows, values, strict=True):
            row += [value, relative(value, base)]
    has_gaps = any(None in row for row in rows)
    note = paragraph(
        tr("Changes are against keeping effort at its {year} level.", year=basis.start_year - 1),
        period_note(results),
        tr("No percentage is given where either side makes a loss, or the base is zero.") if has_gaps else "",
    )
    return Table(tr("What the advice gives up and gains"), columns, rows, note)


def period_note(results: PlanResults) -> str:
    notes = {
        (True, True): tr(
            "Catch and profit are totals, not discounted; jobs are the yearly mean; stock size is at the end of the "
            "period."
        ),
        (True, False): tr(
            "Catch and profit are totals, not discounted; effort is the yearly mean; stock size is at the end of the "
            "period."
        ),
        (False, True): tr("Catch is the total; jobs are the yearly mean; stock size is at the end of the period."),
        (False, False): tr("Catch is the total; effort is the yearly mean; stock size is at the end of the period."),
    }
    return notes[results.basis.has_profit, results.basis.has_jobs]


def stock_ceilings(results: PlanResults) -> Table:
    basis, year, catches = results.basis, advice_year(results), _catches(results)
    now = first_year(results.stocks, results, "stock", year)
    columns = [
        Column(tr("Stock")),
        Column(tr("Catch, at most"), numbers.ceiling, basis.mass),
        Column("MSY", numbers.amount, basis.mass),
        Column(tr("Stock size"), numbers.ratio, "B/BMSY"),
        Column(tr("Fishing pressure"), numbers.ratio, "F/FMSY"),
    ]
    rows = [
        [name, catches[name], stock.msy, now.at[name, "b_bmsy"], now.at[name, "f_fmsy"] if catches[name] else 0.0]
        for name, stock in basis.stocks.items()
    ]
    note = tr("MSY is the largest sustainable catch. Size and pressure are multiples of the levels that give it.")
    return Table(tr("Catch ceilings for {year}", year=year), columns, rows, note)


def fleet_ceilings(results: PlanResults) -> Table:
    basis, efforts = results.basis, _efforts(results)
    columns = [
        Column(tr("Fleet")),
        Column(tr("Effort, at most"), numbers.ceiling),
        Column(tr("Effort in {year}", year=basis.start_year - 1), numbers.amount),
        Column(tr("Change"), numbers.change),
        Column(tr("Unit")),
    ]
    rows: list[Row] = [
        [name, efforts[name], own.effort, relative(efforts[name], own.effort), numbers.scaled_unit(own.effort_unit)]
        for name, own in basis.fleets.items()
    ]
    unit, *other_units = {fleet.effort_unit for fleet in basis.fleets.values()}
    title = tr("Effort ceilings for {year}", year=advice_year(results))
    if other_units:
        return Table(title, columns, rows)
    if unit != "units":
        title = tr("Effort ceilings for {year}, in {unit}", year=advice_year(results), unit=numbers.scaled_unit(unit))
    return Table(title, columns[:-1], [row[:-1] for row in rows])


def _catches(results: PlanResults) -> pd.Series:
    now = first_year(results.stocks, results, "stock", advice_year(results))
    return now["catch"].where(now["catch"] > _NOTHING * now["biomass"], 0.0)


def _efforts(results: PlanResults) -> pd.Series:
    efforts = first_year(results.fleets, results, "fleet", advice_year(results))["effort"]
    before = pd.Series({name: fleet.effort for name, fleet in results.basis.fleets.items()})
    return efforts.where(efforts > _NOTHING * before[efforts.index], 0.0)


def _closure_sentence(results: PlanResults) -> str:
    basis, stocks = results.basis, of_policy(results.stocks, advised(results))
    policy, year, last = words.policy(advised(results)), advice_year(results), words.last_year(basis)
    fished = stocks.loc[(stocks["catch"] > _NOTHING * stocks["biomass"]) & (stocks["year"] > year), "year"]
    if len(fished) and any(fleet.effort > 0 for fleet in basis.fleets.values()):
        return tr(
            "Under the {policy} policy, there should be no catch in {year}; fishing can resume in {later}.",
            policy=policy,
            year=year,
            later=fished.min(),
        )
    if len(fished):
        return tr(
            "Under the {policy} policy, there should be no catch in {year}; fishing can begin in {later}.",
            policy=policy,
            year=year,
            later=fished.min(),
        )
    if last > year:
        return tr(
            "Under the {policy} policy, there should be no catch in {year}, nor in any year to {last}.",
            policy=policy,
            year=year,
            last=last,
        )
    return tr("Under the {policy} policy, there should be no catch in {year}.", policy=policy, year=year)


def _effort_clause(results: PlanResults) -> str:
    basis, efforts = results.basis, _efforts(results)
    year, count = basis.start_year - 1, len(efforts)
    if count == 1:
        return _one_fleets_effort(efforts.iloc[0], next(iter(basis.fleets.values())), year)
    lower = sum(efforts[n] < f.effort and not same(efforts[n], f.effort) for n, f in basis.fleets.items())
    higher = sum(efforts[n] > f.effort and not same(efforts[n], f.effort) for n, f in basis.fleets.items())
    if not lower and not higher:
        return tr("with {fleets} fishing no more than in {year}", fleets=words.all_fleets(count), year=year)
    if lower and higher:
        return tr(
            "with less effort than in {year} for {fleets} and more for {count}",
            year=year,
            fleets=words.some_fleets(lower, count),
            count=numbers.whole(higher),
        )
    if lower:
        return tr("with less effort than in {year} for {fleets}", year=year, fleets=words.some_fleets(lower, count))
    return tr("with more effort than in {year} for {fleets}", year=year, fleets=words.some_fleets(higher, count))


def _one_fleets_effort(advice: float, fleet: FleetStatus, year: int) -> str:
    effort, change = numbers.ceiling(advice, fleet.effort_unit), relative(advice, fleet.effort)
    if fleet.effort_unit in ("units", ""):
        effort = tr("{amount} units of effort", amount=numbers.ceiling(advice))
    if change is None:
        return tr("taken with at most {effort} (there was no fishing in {year})", effort=effort, year=year)
    if change == 0:
        return tr("taken with at most {effort} (the same as in {year})", effort=effort, year=year)
    share = words.size_of(change)
    if change > 0:
        return tr("taken with at most {effort} ({share} more than in {year})", effort=effort, share=share, year=year)
    if fleet.effort_unit.endswith("s"):
        return tr("taken with at most {effort} ({share} fewer than in {year})", effort=effort, share=share, year=year)
    return tr("taken with at most {effort} ({share} less than in {year})", effort=effort, share=share, year=year)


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


def _against_baseline_in(results: PlanResults, year: int) -> dict[Measure, tuple[float, float]]:
    """The same for one year's catch, profit and jobs."""
    assert results.baseline_fleets is not None
    own, today = yearly(results).loc[advised(results), year], results.baseline_fleets.query(f"year == {year}")
    return {each: (own[each.axis], today[each.axis].sum() * each.factor) for each in measures(results.basis)[:-1]}


def _stock_left(change: float | None) -> str:
    if change == 0:
        return tr("It leaves the stock the same size.")
    if change is None or change > 99:
        return tr("It leaves the stock over 100 times as large.")
    if change >= 1:
        return tr("It leaves the stock {multiple} times as large.", multiple=numbers.ratio(change + 1))
    if change > 0:
        return tr("It leaves the stock {share} larger.", share=words.size_of(change))
    return tr("It leaves the stock {share} smaller.", share=words.size_of(change))


def _stocks_left(change: float | None) -> str:
    if change == 0:
        return tr("It leaves the stocks, taken together, the same size.")
    if change is None or change > 99:
        return tr("It leaves the stocks, taken together, over 100 times as large.")
    if change >= 1:
        return tr(
            "It leaves the stocks, taken together, {multiple} times as large.", multiple=numbers.ratio(change + 1)
        )
    if change > 0:
        return tr("It leaves the stocks, taken together, {share} larger.", share=words.size_of(change))
    return tr("It leaves the stocks, taken together, {share} smaller.", share=words.size_of(change))
