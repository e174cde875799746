"""Section 3: the policies side by side in the short, medium and long term."""

from itertools import groupby

import pandas as pd

from reports import numbers
from reports.document import Cell, Column, Row, Table
from reports.plan import words
from reports.plan.advice import period_note
from reports.plan.measures import Measure, measures, outcome, planned, policy_keys, same, spans, yearly
from reports.plan.results import Basis, PlanResults, PolicyResult


def policy_table(results: PlanResults) -> Table:
    """What each policy does, its first year, and whether it keeps to its limits."""
    basis, keys = results.basis, policy_keys(results)
    catches = yearly(results)["catch"]
    columns = [
        Column("Policy"),
        Column("What it does"),
        Column(f"Catch in {basis.start_year}", numbers.ceiling, basis.mass),
        Column("Its limits"),
    ]
    rows: list[Row] = [
        [
            Cell(name, colour=keys[name].colour),
            "Today's effort" if name == results.status_quo else words.policy_aim(policy, basis),
            catches.get((name, basis.start_year)),
            _verdict(policy, results.basis),
        ]
        for name, policy in results.policies.items()
    ]
    note = "Policies with the same aims differ in their limits or their weighing of years: see the last section."
    aims = [row[1] for row, policy in zip(rows, results.policies.values(), strict=True) if policy.kind == "weights"]
    return Table("The policies", columns, rows, note if len(set(aims)) < len(aims) else "")


def comparison_table(results: PlanResults, *, best: str = "Bold", broken: str = "†") -> Table:
    """Each measure at each horizon. `best` and `broken` name the marks as the reader will see them."""
    names, keys = planned(results), policy_keys(results)
    columns = [Column("Policy")]
    rows = [
        [Cell(name, "broken" if results.policies[name].breaches else None, colour=keys[name].colour)] for name in names
    ]
    for measure in measures(results.basis) if names else []:
        values = outcome(results.outcomes, measure).loc[names]
        for span in spans(results.basis):
            column = measure.column(values.to_numpy().ravel(), f"{span} yr", group=measure.title)
            columns.append(column)
            highest = column.text(values[span].max())
            for row, value in zip(rows, values[span], strict=True):
                row.append(Cell(value, "best" if len(names) > 1 and column.text(value) == highest else None))
    notes = [period_note(results), f"{best} marks the highest in a column." if len(names) > 1 else ""]
    notes.append(f"{broken} marks a policy that breaks a limit." if any(row[0].mark for row in rows) else "")
    return Table("Outcomes in the short, medium and long term", columns, rows, " ".join(filter(None, notes)))


def ranking_sentences(results: PlanResults) -> list[str]:
    """For each measure, the policy that leads, and where the ranking changes between horizons."""
    names = planned(results)
    if len(names) < 2:
        return []
    tables = {measure: outcome(results.outcomes, measure).loc[names] for measure in measures(results.basis)}
    return [_leaders(measure, values) + _greatest_move(values) for measure, values in tables.items()]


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
            period = "at every horizon" if always else f"over {numbers.count(longest, 'year')}"
            caveat = ", but breaks a limit" if results.policies[rival].breaches else ""
            sentences.append(
                f"{words.quoted(rival)} equals or beats {words.quoted(name)} on {counts} {period}{caveat}."
            )
    return sentences or [f"Over {numbers.count(longest, 'year')}, no policy beats another on all of {counts}."]


def _beating(name: str, table: pd.DataFrame) -> list[str]:
    own = table.loc[name].to_numpy()
    margin = table.to_numpy() - own
    wins = (margin >= -1e-9 * abs(own)).all(axis=1) & (margin > 1e-3 * abs(own)).any(axis=1)
    return list(table.index[wins])


def _leaders(measure: Measure, values: pd.DataFrame) -> str:
    lead = {span: [name for name, x in column.items() if same(x, column.max())] for span, column in values.items()}
    if all(len(names) == len(values) for names in lead.values()):
        return f"{measure.title}: the policies are level."
    highest = "largest" if measure.axis == "biomass" else "highest"
    always = [name for name in values.index if all(name in names for names in lead.values())]
    if always:
        tied = " or level with the " + highest if any(len(names) > len(always) for names in lead.values()) else ""
        period = "at every horizon" if len(lead) > 1 else f"over {numbers.count(next(iter(lead)), 'year')}"
        return f"{measure.title}: {highest}{tied} under {_names(always)} {period}."
    turns = []
    for names, members in groupby(lead, key=lambda span: lead[span]):
        years = list(members)
        period = numbers.listing([*map(str, years[:-1]), numbers.count(years[-1], "year")])
        turns.append(f"under {_names(names)} over {period}")
    return f"{measure.title}: the lead changes. It is {highest} {'; '.join(turns)}."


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
    return (
        f" {words.quoted(name)} climbs from {numbers.ordinal(before)} over {numbers.count(short, 'year')} "
        f"to {numbers.ordinal(after)} over {long}."
    )


def _names(names: list[str]) -> str:
    return numbers.listing(map(words.quoted, names), most=4)


def _verdict(policy: PolicyResult, basis: Basis) -> str:
    if policy.status == "infeasible":
        return "No plan meets them" if policy.conflict and policy.conflict.proved else "No plan was found"
    broken = dict.fromkeys(words.limit_name(breach.key, basis) for breach in policy.breaches)
    return f"Breaks {numbers.listing(broken)}" if broken else "All met"
