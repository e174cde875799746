"""The tables on a tuned rule."""

from dataclasses import astuple

from reports import numbers
from reports.document import Column, Row, Table
from reports.language import paragraph, tr
from reports.plan import words
from reports.plan.measures import measures, of_policy
from reports.plan.results import PlanResults
from reports.plan.rules.gains import least_steady, tuning_of
from reports.plan.rules.results import Performance, Tuning
from reports.plan.rules.scores import margin
from reports.plan.rules.words import ceiling_holds_back, shapes, shown_year


def shape_table(results: PlanResults, name: str) -> Table:
    """For several stocks. One stock's rule is a sentence."""
    basis, tuning = results.basis, tuning_of(results, name)
    columns = [
        Column(tr("Stock")),
        Column(tr("Harvest rate"), numbers.stated_percent),
        Column(tr("Trigger"), numbers.amount, basis.mass),
        Column(tr("Zero quota at"), numbers.amount, basis.mass),
        Column(tr("Steep fall"), numbers.chance, group=tr("Share of the years")),
        Column(tr("Closure"), numbers.chance, group=tr("Share of the years")),
    ]
    rows: list[Row] = [
        [stock, *astuple(own), steady.steep_falls.value, steady.closures.value]
        for stock, own in shapes(results, name, shown_year(results, name)).items()
        for steady in [tuning.tuned.steadiness[stock]]
    ]
    note = tr(
        "The quota is the harvest rate times the estimate. When the estimate is under the trigger, the rate falls in a "
        "straight line to zero. A steep fall is one of more than a fifth in a year."
    )
    return Table(tr("The rule for each stock"), columns, rows if len(rows) > 1 else [], note)


def look_up_table(results: PlanResults, name: str, stock: str) -> Table:
    assert results.rules is not None
    own, mass = of_policy(results.rules, name), results.basis.mass
    own = own[(own["stock"] == stock) & own["listed"] & (own["estimate"] > 0)]
    # One row says where the closure ends.
    own = own.iloc[max(int((own["quota"] == 0).sum()) - 1, 0) :]
    columns = [
        Column(tr("If the estimate is"), numbers.amount, mass),
        Column(tr("The quota is"), numbers.ceiling, mass),
        Column(tr("Share of the stock"), numbers.percent),
        Column(tr("Under the ICES rule"), numbers.ceiling, mass),
    ]
    rows = [[row.estimate, row.quota, row.quota / row.estimate, row.ices_quota] for row in own.itertuples()]
    if ceiling_holds_back(own):
        columns.insert(3, Column(tr("Catch within the effort ceiling"), numbers.ceiling, mass))
        rows = [[*row[:3], catch, row[3]] for row, catch in zip(rows, own["catch"], strict=True)]
    several = len(results.basis.stocks) > 1
    title = tr("Look-up table for {stock}", stock=stock) if several else tr("Look-up table")
    note = paragraph(
        tr("These are the quotas before any limits on yearly change."),
        tr("For any smaller estimate, the quota is zero too.") if rows and not rows[0][1] else "",
    )
    return Table(title, columns, rows, note)


def gain_table(results: PlanResults, name: str) -> Table:
    basis, compared = results.basis, _compared(tuning_of(results, name))
    columns = [Column(tr("Policy")), Column(tr("Expected score"), numbers.fixed(3)), Column(tr("Error"), margin)]
    rows: list[Row] = [[title, own.means.score.value, own.means.score.error] for title, own in compared.items()]
    for measure in measures(basis):
        values = [getattr(own.means, measure.axis).value * measure.factor for own in compared.values()]
        columns.append(measure.column(values, group=tr("Yearly mean")))
        rows = [[*row, value] for row, value in zip(rows, values, strict=True)]
    columns.append(Column(tr("Risk"), numbers.chance))
    rows = [[*row, own.risk.value if own.risk else None] for row, own in zip(rows, compared.values(), strict=True)]
    note = paragraph(
        tr(
            "These are means over the same simulated futures, which played no part in tuning. They are weighted as "
            "in the score, and take in the years after those shown, so they differ from the figures in other sections."
        ),
        tr("Where the stock's size is very uncertain, the largest simulated stocks raise the means."),
        tr("The ICES rule is not held to the policy's limits, so it can score more by breaking them."),
    )
    return Table(tr("The rule and its alternatives"), columns, rows, note)


def steadiness_table(results: PlanResults, name: str) -> Table:
    basis, several = results.basis, len(results.basis.stocks) > 1
    columns = [Column(tr("Policy")), *[Column(tr("Least steady stock"))] * several]
    columns += [
        Column(title, numbers.chance, group=tr("Share of the years")) for title in (tr("Steep fall"), tr("Closure"))
    ]
    columns.append(Column(tr("Chance of any closure"), numbers.chance))
    rows: list[Row] = [
        [title, *[stock] * several, steady.steep_falls.value, steady.closures.value, steady.any_closure.value]
        for title, own in _compared(tuning_of(results, name)).items()
        for stock in [least_steady(own)]
        for steady in [own.steadiness[stock]]
    ]
    note = tr(
        "Over {period}. A steep fall is one of more than a fifth in a year, and a closure is a quota of zero. A plan "
        "of fixed efforts has no quotas, so its catches are counted.",
        period=words.period(basis),
    )
    return Table(tr("Steep falls and closures"), columns, rows, note)


def _compared(tuning: Tuning) -> dict[str, Performance]:
    each = {
        tr("Tuned rule"): tuning.tuned,
        tr("Best fixed efforts"): tuning.fixed_plan,
        tr("ICES rule"): tuning.ices_rule,
        tr("Tuned rule, with better data"): tuning.better_data,
    }
    return {title: own for title, own in each.items() if own}
