"""A plan's results in the terminal."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import typer

from planner.cli import terminal

if TYPE_CHECKING:
    from reports.plan.results import PlanResults, PolicyResult

NO_PLAN = 3


def show_plan(results: "PlanResults") -> None:
    from reports.plan import advice, comparison, explanations, quotas, winners
    from reports.plan.risk import tables, words
    from reports.plan.rules import gains
    from reports.plan.rules import words as rules

    terminal.say(results.basis.name, "bold underline")
    terminal.say(advice.advice_sentence(results), "bold")
    if grounds := advice.ground_sentences(results):
        terminal.say(" ".join(grounds))
    terminal.say(" ".join(advice.price_sentences(results)))
    if fleets := " ".join([*winners.loser_sentences(results), quotas.choke_sentence(results)]).strip():
        terminal.say(fleets)
    if risk := words.risk_sentence(results, next(iter(results.policies))):
        terminal.say(risk)
    terminal.show(comparison.comparison_table(results, best="*", broken="!"))
    terminal.show(tables.risk_table(results, broken="!"))
    for name, policy in results.policies.items():
        if policy.status != "simulated":
            terminal.say()
            terminal.say(_with_scores(name, policy), "bold")
            terminal.points(
                rules.rule_sentence(results, name) if name != next(iter(results.policies)) else "",
                *(gains.gain_sentences(results, name) if policy.tuning else ()),
                explanations.proof_sentence(policy),
                *explanations.conflict_sentences(results, name),
                *words.safety_sentences(results, name),
                *explanations.binding_sentences(results, name),
                explanations.costliest_stock_sentence(results, name),
            )
    show_frontier(results)
    show_warnings(results)


def _with_scores(name: str, policy: "PolicyResult") -> str:
    """A rule is not tuned for the score of the expected path."""
    scores = [] if policy.score is None or policy.tuning else [f"score {policy.score:.4f}"]
    scores += [] if policy.expected_score is None else [f"expected score {policy.expected_score:.3f}"]
    return f"{name}: {', '.join(scores)}" if scores else name


def show_frontier(results: "PlanResults") -> None:
    from reports.plan import tradeoffs

    if results.frontier:
        terminal.show(tradeoffs.frontier_table(results))
        terminal.say()
        terminal.points(tradeoffs.frontier_sentence(results), *tradeoffs.placement_sentences(results))


def show_warnings(results: "PlanResults") -> None:
    from reports.plan import advice

    terminal.warn(*results.warnings, *advice.policy_warnings(results))


def exit_if_no_plan(everything: Iterable["PlanResults"]) -> None:
    if any(policy.status == "infeasible" for results in everything for policy in results.policies.values()):
        raise typer.Exit(NO_PLAN)
