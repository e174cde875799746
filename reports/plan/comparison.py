"""Section 3: the policies side by side in the short, medium and long term."""

from itertools import groupby

import pandas as pd

from reports import numbers
from reports.document import Cell, Column, Row, Table
from reports.language import paragraph, tr, tr_later
from reports.plan import words
from reports.plan.advice import period_note
from reports.plan.measures import Measure, measures, outcome, planned, policy_keys, same, spans, yearly
from reports.plan.results import Basis, PlanResults, PolicyResult


def policy_table(results: PlanResults) -> Table:
    """What each policy does, its first year, and whether it keeps to its limits."""
    basis, keys = results.basis, policy_keys(results)
    catches = yearly(results)["catch"]
    columns = [
        Column(tr("Policy")),
        Column(tr("What it does")),
        Column(tr("Catch in {year}", year=basis.start_year), numbers.ceiling, basis.mass),
        Column(tr("Its limits")),
    ]
    rows: list[Row] = [
        [
            Cell(name, colour=keys[name].colour),
            tr("Today's effort") if name == results.status_quo else words.policy_aim(policy, basis),
            catches.get((name, basis.start_year)),
            _verdict(policy, results.basis),
        ]
        for name, policy in results.policies.items()
    ]
    note = tr("Policies with the same aims differ in their limits or their weighing of years: see the last section.")
    aims = [row[1] for row, policy in zip(rows, results.policies.values(), strict=True) if policy.kind == "weights"]
    return Table(tr("The policies"), columns, rows, note if len(set(aims)) < len(aims) else "")


def comparison_table(results: PlanResults, *, best: str = "", broken: str = "†") -> Table:
    """Each measure at each horizon. `best` and `broken` are the marks that are shown; with no `best`, bold type."""
    names, keys = planned(results), policy_keys(results)
    columns = [Column(tr("Policy"))]
    rows = [
        [Cell(name, "broken" if results.policies[name].breaches else None, colour=keys[name].colour)] for name in names
    ]
    for measure in measures(results.basis) if names else []:
        values = outcome(results.outcomes, measure).loc[names]
        for span in spans(results.basis):
            column = measure.column(values.to_numpy().ravel(), tr("{count} yr", count=span), group=measure.title)
            columns.append(column)
            highest = column.text(values[span].max())
            for row, value in zip(rows, values[span], strict=True):
                row.append(Cell(value, "best" if len(names) > 1 and column.text(value) == highest else None))
    highest = (
        tr("{mark} marks the highest in a column.", mark=best) if best else tr("Bold marks the highest in a column.")
    )
    note = paragraph(
        period_note(results),
        highest if len(names) > 1 else "",
        tr("{mark} marks a policy that breaks a limit.", mark=broken) if any(row[0].mark for row in rows) else "",
    )
    return Table(tr("Outcomes in the short, medium and long term"), columns, rows, note)


def ranking_sentences(results: PlanResults) -> list[str]:
    """For each measure, the policy that leads, and where the ranking changes between horizons."""
    names = planned(results)
    if len(names) < 2:
        return []
    tables = {measure: outcome(results.outcomes, measure).loc[names] for measure in measures(results.basis)}
    return [paragraph(_leaders(measure, values), _greatest_move(values)) for measure, values in tables.items()]


def dominance_sentences(results: PlanResults) -> list[str]:
    """The policies that another equals or beats on every measure over the longest horizon."""
    names, longest = planned(results), max(spans(results.basis))
    if len(names) < 2:
        return []
    table = pd.concat({m.axis: outcome(results.outcomes, m).loc[names] for m in measures(results.basis)}, axis=1)
    at_longest = table.xs(longest, axis=1, level=1)
    counts = numbers.listing(measure.noun for measure in measures(results.basis))
    sentences = []
    for name in names:
        if rivals := _beating(name, at_longest):
            always = [rival for rival in _beating(name, table) if len(spans(results.basis)) > 1]
            rival = min(always or rivals, key=lambda rival: bool(results.policies[rival].breaches))
            if results.policies[rival].breaches:
                sentence = tr_later("{rival} equals or beats {policy} on {measures} {when}, but breaks a limit.")
            else:
                sentence = tr_later("{rival} equals or beats {policy} on {measures} {when}.")
            when = tr("at every horizon") if always else _over([longest])
            sentences.append(
                tr(sentence, rival=words.quoted(rival), policy=words.quoted(name), measures=counts, when=when)
            )
    none = tr(
        "Over {duration}, no policy beats another on all of {measures}.",
        duration=words.duration(longest),
        measures=counts,
    )
    return sentences or [none]


def _beating(name: str, table: pd.DataFrame) -> list[str]:
    own = table.loc[name].to_numpy()
    margin = table.to_numpy() - own
    wins = (margin >= -1e-9 * abs(own)).all(axis=1) & (margin > 1e-3 * abs(own)).any(axis=1)
    return list(table.index[wins])


def _leaders(measure: Measure, values: pd.DataFrame) -> str:
    lead = {span: [name for name, x in column.items() if same(x, column.max())] for span, column in values.items()}
    if all(len(names) == len(values) for names in lead.values()):
        return tr("{measure}: the policies are level.", measure=measure.title)
    if always := [name for name in values.index if all(name in names for names in lead.values())]:
        if any(len(names) > len(always) for names in lead.values()):
            sentence = tr_later("{measure}: highest or level with the highest under {policies} {when}.")
        else:
            sentence = tr_later("{measure}: highest under {policies} {when}.")
        when = tr("at every horizon") if len(lead) > 1 else _over(list(lead))
        return tr(sentence, measure=measure.title, policies=_names(always), when=when)
    turns = (
        tr("under {policies} {when}", policies=_names(names), when=_over(list(members)))
        for names, members in groupby(lead, key=lambda span: lead[span])
    )
    return tr("{measure}: the lead changes. It is highest {turns}.", measure=measure.title, turns=numbers.series(turns))


def _over(spans: list[int]) -> str:
    """over 5 and 10 years"""
    return tr("over {duration}", duration=numbers.listing([*map(numbers.whole, spans[:-1]), words.duration(spans[-1])]))


def _greatest_move(values: pd.DataFrame) -> str:
    """The policy that climbs most from the shortest horizon to the longest, past others by a visible margin."""
    short, long = values.columns[[0, -1]]
    ranks = {
        span: values[span].map(lambda own, all=values[span]: 1 + sum(x > own and not same(x, own) for x in all))
        for span in (short, long)
    }
    name = (ranks[short] - ranks[long]).idxmax()
    before, after = ranks[short][name], ranks[long][name]
    if after >= before or after == 1:  # A new leader has been named already.
        return ""
    return tr(
        "{policy} climbs from {before} over {short} to {after} over {long}.",
        policy=words.quoted(name),
        before=numbers.ordinal(before),
        short=words.duration(short),
        after=numbers.ordinal(after),
        long=words.duration(long),
    )


def _names(names: list[str]) -> str:
    return numbers.listing(map(words.quoted, names), most=4)


def _verdict(policy: PolicyResult, basis: Basis) -> str:
    if policy.status == "infeasible":
        return tr("No plan meets them") if policy.conflict and policy.conflict.proved else tr("No plan was found")
    broken = dict.fromkeys(words.limit_name(breach.key, basis) for breach in policy.breaches)
    if broken:
        return tr("Breaks {limits}", limits=numbers.listing(broken))
    return (
        tr("All met, but risk is not limited in every year")
        if policy.safety and policy.safety.left_out
        else tr("All met")
    )
