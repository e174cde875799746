"""The mistakes in a rule or in decided years that show only once their amounts are known."""

from collections.abc import Iterator

import numpy as np

from planner.optimise.model.task import Task
from planner.optimise.rules.manager import levels_of
from scenarios.policies import Policy, Rule
from scenarios.yaml_text import KeyPath

Fault = tuple[KeyPath, str]


def faults(task: Task, policy: Policy) -> Iterator[Fault]:
    """Each with its place within the policy."""
    if policy.rule:
        yield from _in_rule(task, policy.rule)
    if policy.decided:
        yield from _in_decided(task)


def _in_rule(task: Task, rule: Rule) -> Iterator[Fault]:
    levels = levels_of(task.units, rule)
    start, trigger = levels["ramp_from"], levels["trigger_biomass"]
    for year, stock in np.argwhere(start > trigger)[:1]:
        yield (
            ("rule", "ramp_from"),
            f"for {task.fishery.stocks[stock]} this is {start[year, stock]:,.6g}, above the trigger_biomass of "
            f"{trigger[year, stock]:,.6g}: lower it, or raise the trigger",
        )


def _in_decided(task: Task) -> Iterator[Fault]:
    fishery, decided = task.fishery, task.decided_years
    start, last = fishery.start_year, task.free_years - 1
    if decided.years > last:
        remedy = f"decide no later than {start + last - 1}, or lengthen the horizon" if last else "lengthen the horizon"
        yield ("decided",), f"this leaves no year to plan: {remedy}"
    elif len(gaps := np.argwhere(decided.fleets[1:] & ~decided.fleets[:-1])):
        year, fleet = gaps[0]
        yield (
            ("decided",),
            f"the fishing of {fishery.fleets[fleet]} is decided for {start + year + 1} but not for {start + year}: "
            "add the years before, or set a later year's catch or effort under `limits`",
        )
    elif len(emptied := np.argwhere((path := decided.least_fishing).biomass[1:] <= 0)):
        year, stock = emptied[0]
        yield (
            ("decided",),
            f"this empties {fishery.stocks[stock]} in {start + year}: check the unit, or lower it",
        )
    elif len(beyond := np.argwhere(decided.stated_catch > path.opening_biomass)):
        year, stock = beyond[0]
        yield (
            ("decided", "catch"),
            f"the catch of {fishery.stocks[stock]} in {start + year} is more than its biomass, "
            f"{path.biomass[year, stock]:,.6g}: check the unit, or lower it",
        )
