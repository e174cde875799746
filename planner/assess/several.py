"""The assessments of several stocks: a summary, and one scenario for the fleets that they share."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from planner.assess.scenario import Draft, Fleet, write_scenario
from reports.assessment.results import Assessment
from reports.assessments.results import Assessments, Summary
from reports.plan.caveats import caveat_about
from scenarios.errors import InputError
from scenarios.schema import MOST_CAVEATS
from scenarios.tables.masses import mass_unit
from scenarios.tables.table import listed

Outcome = tuple[Assessment, Draft | None] | InputError

_COLUMNS = ["stock", "folder", "status", "reason", "last_year", "last_catch", "unit"]
_ESTIMATES = ["msy", "msy_low", "msy_high", "b_bmsy", "f_fmsy"]
_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d")  # that Windows allows no folder to be called
_SAME_EFFORT = 0.98


def gather(
    name: str, source: str, outcomes: Mapping[str, Outcome], notes: Iterable[str], one_price: bool
) -> Assessments:
    folders = _folders(outcomes)
    fitted = {stock: outcome for stock, outcome in outcomes.items() if not isinstance(outcome, InputError)}
    warnings = []
    for stock, outcome in outcomes.items():
        if isinstance(outcome, InputError):
            warnings.append(f"{stock} was not fitted. {outcome}")
        else:
            warnings += [f"{stock}: {text}" for text in outcome[0].warnings]
    drafts = [draft for _, draft in fitted.values() if draft is not None]
    scenario, doubts = _joint(
        name, source, [replace(own, folder=folders[own.name]) for own in drafts], outcomes, one_price
    )
    notes = list(notes)
    shared = [
        note for note in next(iter(fitted.values()))[0].notes if all(note in own.notes for own, _ in fitted.values())
    ]
    notes += [note for note in shared if note not in notes]
    for stock, (fit, _) in fitted.items():
        own = [note for note in fit.notes if note not in notes and not note.startswith(f"The stock is {stock},")]
        notes += [f"{stock}: {' '.join(own)}"] if own else []
    if scenario is None:
        notes.append("There is no joint scenario, as no fleet is shared by two stocks that each have a scenario.")
    rows = [{"stock": stock, "folder": folders[stock], **_row(outcome)} for stock, outcome in outcomes.items()]
    stocks = pd.DataFrame(rows, columns=[*_COLUMNS, *_ESTIMATES]).astype({"last_year": "Int64"})
    summary = Summary(
        name=name, source=source, notes=tuple(notes), warnings=(*doubts, *warnings), stocks=stocks, scenario=scenario
    )
    return Assessments({stock: fit for stock, (fit, _) in fitted.items()}, summary)


def _folders(stocks: Iterable[str]) -> dict[str, str]:
    """Only letters and digits of a name go into its folder's, and no two differ by case alone."""
    folders: dict[str, str] = {}
    for stock in stocks:
        stem = re.sub(r"[\W_]+", "-", stock.casefold())[:50].strip("-") or "stock"
        folder, number = stem, 1
        while folder in folders.values() or _DEVICES.fullmatch(folder):
            number += 1
            folder = f"{stem}-{number}"
        folders[stock] = folder
    return folders


def _row(outcome: Outcome) -> dict[str, Any]:
    if isinstance(outcome, InputError):
        return {"status": "not fitted", "reason": str(outcome)}
    results, fit = outcome[0], outcome[0].estimates
    row = {
        "last_year": results.last_year,
        "last_catch": results.history["catch"].iloc[-1],
        "unit": results.mass_unit or None,
    }
    if not fit.identified:
        return row | {"status": "not identified", "reason": (" " if results.posterior else "; ").join(fit.reasons)}
    estimates = fit.msy.median, fit.msy.low, fit.msy.high, fit.b_bmsy.median, fit.f_fmsy.median
    return row | {"status": "identified"} | dict(zip(_ESTIMATES, estimates, strict=True))


def _joint(
    name: str, source: str, drafts: list[Draft], stocks: Iterable[str], one_price: bool
) -> tuple[str | None, list[str]]:
    def basis(draft: Draft) -> tuple[int, str]:
        return draft.start_year, mass_unit(draft.mass_unit) or draft.mass_unit

    counts = Counter(map(basis, drafts))
    usual = max(counts, key=lambda own: (counts[own], own), default=None)
    drafts = [draft for draft in drafts if basis(draft) == usual]
    fleets: dict[str, list[Fleet]] = {}
    for fleet in (fleet for draft in drafts for fleet in draft.fleets):
        fleets.setdefault(fleet.name, []).append(fleet)
    if not any(len(own) > 1 and _is_shared(own) for own in fleets.values()):
        return None, []
    doubts = []
    if absent := [stock for stock in stocks if stock not in {draft.name for draft in drafts}]:
        doubts.append(
            f"The joint scenario leaves out {listed(absent)}, and its advice does not protect them. It holds the "
            f"stocks that have a scenario of their own, with data up to {drafts[0].start_year - 1} in one unit."
        )
    if mixed := [fleet for fleet, own in fleets.items() if len({each.effort_unit for each in own}) > 1]:
        return None, [
            f"No joint scenario is written, as the effort of {listed(mixed)} is not in one unit for all stocks."
        ]
    efforts = {fleet: max(each.effort for each in own) for fleet, own in fleets.items()}
    if uneven := [fleet for fleet, own in fleets.items() if any(e.effort < _SAME_EFFORT * efforts[fleet] for e in own)]:
        doubts.append(
            f"The effort of {listed(uneven)} differs from stock to stock. The joint scenario takes the largest, and "
            "has it catch all the stocks together. If they are fished on separate trips, plan each on its own."
        )
    if one_price:
        doubts.append(f"One price was given for all stocks. Give each its own, as in --price {drafts[0].name}=AMOUNT.")
    caveats = [*doubts, *(caveat_about(draft.name, text) for draft in drafts for text in draft.caveats)]
    drafts = [replace(draft, fleets=[_at(fleet, efforts[fleet.name]) for fleet in draft.fleets]) for draft in drafts]
    preamble = [f"Made by harvest assess from {source}, for the fleets that {len(drafts)} stocks share."]
    first = replace(drafts[0], title=name, preamble=preamble, caveats=caveats[:MOST_CAVEATS])
    return write_scenario(first, *drafts[1:]), doubts


def _is_shared(fleets: list[Fleet]) -> bool:
    """A table that names no fleets shows a shared one only by giving its stocks the same effort."""
    if fleets[0].is_named:
        return True
    efforts = [fleet.effort for fleet in fleets]
    return all(fleet.has_effort for fleet in fleets) and min(efforts) >= _SAME_EFFORT * max(efforts)


def _at(fleet: Fleet, effort: float) -> Fleet:
    """The fleet with this effort, and the same catch."""
    scale = fleet.effort / effort if effort else 1
    return replace(fleet, effort=effort, catchability=fleet.catchability * scale)
