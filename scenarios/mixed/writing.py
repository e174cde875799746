"""The commented scenario of a mixed fishery."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from scenarios import commented
from scenarios.commented import comments, entry, inline, line, text
from scenarios.mixed.joining import Joined
from scenarios.policies import CAREFUL_STABILITY, FIRST_QUOTA, LAST_QUOTA
from scenarios.schema import Fleet, Stock
from scenarios.section import Section

_OWN_NAMES = ("balanced", "quotas traded", "status quo", "ICES rule", FIRST_QUOTA, LAST_QUOTA)


@dataclass(frozen=True, kw_only=True)
class Outline:
    name: str
    start_year: int
    units: Mapping[str, str]
    joined: Joined
    notes: Sequence[str]
    caveats: Sequence[str]
    caveat_codes: Sequence[Mapping[str, Any]]
    pays: bool = False
    """Whether there are prices and costs, at which some fishing makes a profit."""
    can_share_cuts: bool = False
    """Whether there are several fleets, and tying their efforts would not hold all down for the sake of one."""
    choke: str | None = None
    """The stock whose quota most fleets fill first."""


def write_scenario(outline: Outline, folder: Path) -> str:
    """For a file in `folder`, from which it points to the tables of any fits."""
    joined = outline.joined
    stocks = [own for name, stock in joined.stocks.items() for own in entry(f"  {text(name)}:", _from(folder, stock))]
    fleets = [own for name, fleet in joined.fleets.items() for own in _fleet(name, fleet)]
    unsure = [own for key, value in _from(folder, joined.uncertainty).items() for own in entry(f"  {key}:", value)]
    return commented.document(
        _heading(outline),
        commented.caveats(outline.caveats),
        [*_legend(Stock, joined.stocks), "stocks:", *stocks],
        [*_legend(Fleet, joined.fleets), "fleets:", *fleets],
        _objective(outline),
        [*commented.usual_limits(), *_max_catch(outline)],
        _policies(outline),
        [line("uncertainty:", "from the assessments; the noise is assumed, not fitted"), *unsure] if unsure else [],
        commented.caveat_codes(outline.caveat_codes),
    )


def _from(folder: Path, value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _from(folder, item) for key, item in value.items()}
    if not isinstance(value, Path):
        return value
    file, folder = value.resolve(), folder.resolve()
    return Path(os.path.relpath(file, folder) if file.anchor == folder.anchor else file).as_posix()


def _heading(outline: Outline) -> list[str]:
    horizons = (1, 5, 10) if outline.joined.tacs else (5, 10, 20)
    return [
        *comments("Made by harvest init from tables. Edit it as you see fit, then run harvest plan.", *outline.notes),
        "",
        f"name: {text(outline.name)}",
        line(f"start_year: {outline.start_year}", "if you change it, change max_catch too" * bool(outline.joined.tacs)),
        f"horizons: {inline(dict(zip(('short', 'medium', 'long'), horizons, strict=True)))}",
        line(
            f"units: {inline({'mass': 't', **outline.units})}", "labels only: put the mass and currency of your tables"
        ),
    ]


def _legend(section: type[Section], entries: Mapping[str, Mapping[str, Any]]) -> list[str]:
    """What the keys mean, said once and not for each of forty fleets."""
    used = {key for own in entries.values() for key in own}
    return comments(*(f"{key}: {field.description}" for key, field in section.model_fields.items() if key in used))


def _fleet(name: str, fleet: Mapping[str, Any]) -> list[str]:
    keys = sorted(fleet, key=lambda key: isinstance(fleet[key], Mapping))
    return [f"  {text(name)}:", *(own for key in keys for own in entry(f"    {key}:", fleet[key]))]


def _objective(outline: Outline) -> list[str]:
    lines = [
        *commented.usual_objective(),
        line(f"  stability: {CAREFUL_STABILITY}", "changes in effort weigh heavily"),
    ]
    tail = line("  tail_years: 10", "the last year's effort is held for so long, and scored")
    return [*lines, tail] if outline.joined.tacs else lines


def _max_catch(outline: Outline) -> list[str]:
    year, tacs = outline.start_year, outline.joined.tacs
    lines = [f"    {text(name)}: {inline({year: tac, year + 1: None})}" for name, tac in tacs.items()]
    return [line("  max_catch:", f"the TACs of {year}; after that, max_harvest_rate sets them"), *lines] if tacs else []


def _policies(outline: Outline) -> list[str]:
    fleets = outline.joined.fleets.values()
    jobs = outline.pays and all("jobs" in fleet for fleet in fleets)
    weights = inline(dict.fromkeys(["biological", *["economic"] * outline.pays, *["employment"] * jobs], 1))
    advice = [f"    weights: {weights}"]
    even = [line("      max_disparity: 100%", "no fleet keeps more than twice as much of its effort as another")]
    even = even if outline.can_share_cuts else []
    lines = [line("policies:", "the first is the one advised"), "  balanced:", *advice]
    lines += ["    limits:", *even] if even else []
    if any("quota_share" in fleet for fleet in fleets):
        traded = line("  quotas traded:", "the same, if fleets could trade their shares freely")
        lines += [traded, *advice, "    limits:", *even, "      fleet_quotas: false"]
    lines += (
        _stops(outline) if outline.joined.tacs else [line("  ICES rule: {rule: ICES}", "FMSY, less under 0.5 BMSY")]
    )
    return [*lines, line("  status quo: {effort: current}", "today's effort")]


def _stops(outline: Outline) -> list[str]:
    tacs = outline.joined.tacs
    lines = [
        "  # What if these TACs stayed, and each fleet stopped when it had filled its share of one of them?",
        line(f"  {FIRST_QUOTA}:", "no share is exceeded, and some quota is left uncaught"),
        *entry("    catch: &tacs", tacs),
        f"    stop_at: {FIRST_QUOTA}",
    ]
    others = {LAST_QUOTA: "every share is caught, and some TACs are exceeded"}
    if outline.choke and outline.choke not in _OWN_NAMES:
        others[outline.choke] = "the quota that most fleets fill first; any stock may be named"
    for name, remark in others.items() if len(tacs) > 1 else ():
        lines += [line(f"  {text(name)}:", remark), "    catch: *tacs", f"    stop_at: {text(name)}"]
    return lines
