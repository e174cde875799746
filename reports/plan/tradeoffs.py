"""Section 7: the frontier, and where the fixed policies stand against it."""

from reports import numbers
from reports.document import Choice, Column, Explorer, Table
from reports.language import tr
from reports.plan import words
from reports.plan.advice import period_note
from reports.plan.measures import SAME, Measure, measures, outcome, spans
from reports.plan.points import file_name
from reports.plan.results import Basis, Frontier, Placement, PlanResults


def frontier_measures(basis: Basis, frontier: Frontier) -> list[Measure]:
    return [measure for measure in measures(basis) if measure.axis in frontier.axes]


def frontier_sentence(results: PlanResults) -> str:
    """What the frontier is; empty without one."""
    if results.frontier is None or results.frontier_points is None:
        return ""
    aims = numbers.listing(measure.noun for measure in frontier_measures(results.basis, results.frontier))
    owner = words.policy_name(results.frontier.policy) if results.frontier.policy else tr("the scenario")
    match len(results.frontier_points):
        case 0:
            return tr(
                "No plan was found within the limits of {policy}, so there are no trade-offs to show.", policy=owner
            )
        case 1:
            return tr(
                "Within the limits of {policy}, one plan was found, and no trade-off between {aims}.",
                policy=owner,
                aims=aims,
            )
        case count:
            return tr(
                "The frontier holds {count} plans within the limits of {policy}. In moving from any of them to "
                "another, at least one of {aims} falls, so the choice among them is one of values.",
                count=numbers.whole(count),
                policy=owner,
                aims=aims,
            )


def frontier_table(results: PlanResults) -> Table:
    """The plans on the frontier; no rows without one."""
    title, points = tr("The plans on the frontier"), results.frontier_points
    if points is None:
        return Table(title, [Column(tr("Plan"))], [])
    shown = {measure: points[measure.axis] * measure.factor for measure in measures(results.basis)}
    columns = [Column(tr("Plan")), *(measure.column(values) for measure, values in shown.items())]
    rows = [[numbers.whole(point), *values] for point, *values in zip(points["point"], *shown.values(), strict=True)]
    note = tr(
        "Yearly means, weighted as in the score and including the years after the longest horizon. The results folder "
        "has a scenario for each plan, such as {file}: plan it to get the full advice.",
        file=file_name(1),
    )
    return Table(title, columns, rows, note)


def placement_sentences(results: PlanResults) -> list[str]:
    """For each fixed policy, whether a plan within the limits does better."""
    if results.frontier is None:
        return []
    shown = frontier_measures(results.basis, results.frontier)
    return [_placement(name, placement, shown) for name, placement in results.frontier.placements.items()]


def explorer(results: PlanResults) -> Explorer | None:
    """The sliders, if there are plans to choose among."""
    points, paths, outcomes = results.frontier_points, results.frontier_paths, results.frontier_outcomes
    if results.frontier is None or points is None or paths is None or outcomes is None or len(points) < 2:
        return None
    basis = results.basis
    every, axes = measures(basis), frontier_measures(basis, results.frontier)
    by_span = {measure: outcome(outcomes, measure, by="point") for measure in every}
    columns = [Column(tr("Horizon")), *(measure.column(table.to_numpy().ravel()) for measure, table in by_span.items())]
    choices = []
    for point, means in points.set_index("point").iterrows():
        path = paths[paths["point"] == point].sort_values("year")
        rows = [[words.duration(span), *(by_span[m].at[point, span] for m in every)] for span in spans(basis)]
        choices.append(
            Choice(
                tr("Plan {number}", number=point),
                [means[measure.axis] * measure.factor for measure in axes],
                [(path[measure.axis] * measure.factor).tolist() for measure in every],
                Table(tr("Outcomes of plan {number}", number=point), columns, rows, period_note(results)),
            )
        )
    return Explorer(
        [measure.column(points[measure.axis] * measure.factor) for measure in axes],
        [measure.column(paths[measure.axis] * measure.factor) for measure in every],
        sorted(set(paths["year"])),
        choices,
        _nearest_to_the_advice(results, results.frontier),
    )


def _nearest_to_the_advice(results: PlanResults, frontier: Frontier) -> int:
    assert results.frontier_points is not None
    points = results.frontier_points[frontier.axes].reset_index(drop=True)
    target = next(iter(frontier.optimised.values()), None) or points.mean()
    distance = ((points - [target[axis] for axis in frontier.axes]) / (points.max() - points.min())) ** 2
    return int(distance.sum(axis=1).idxmin())


def _placement(name: str, placement: Placement, shown: list[Measure]) -> str:
    (raised,) = (measure for measure in shown if measure.axis == placement.axis)
    values = {"policy": words.policy(name), "kept": numbers.listing(m.noun for m in shown if m is not raised)}
    if placement.best is None:
        return tr("No plan was found within the limits that keeps up the {kept} of the {policy} policy.", **values)
    gain, more = placement.gain, (placement.best - placement.means[placement.axis]) * raised.factor
    if more == 0 or (gain is not None and abs(gain) < SAME):
        return tr(
            "The {policy} policy is on the frontier: no plan was found with its {kept} and more {measure}.",
            measure=raised.noun,
            **values,
        )
    if gain is not None and placement.means[placement.axis] > 0 and placement.best >= 0:
        change = raised.changed_by(gain)
    elif more > 0:
        change = tr("{amount} more a year", amount=raised.in_words(more))
    else:
        change = tr("{amount} less a year", amount=raised.in_words(-more))
    if more > 0:
        return tr(
            "Against the {policy} policy, a plan exists with at least the same {kept} and {change}.",
            change=change,
            **values,
        )
    return tr(
        "Within the limits, the best plan found with the {kept} of the {policy} policy has {change}.",
        change=change,
        **values,
    )
