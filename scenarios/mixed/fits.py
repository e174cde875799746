"""Stocks from the folders that `harvest assess` and `harvest estimate` write."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from scenarios.errors import InputError, Mistake
from scenarios.schema import Scenario
from scenarios.source import load


@dataclass(frozen=True)
class Fits:
    stocks: dict[str, dict[str, Any]] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)
    """By stock, the scenario that it comes from."""
    start_years: dict[str, int] = field(default_factory=dict)
    """By file, as are the next."""
    mass_units: dict[str, str] = field(default_factory=dict)
    caveats: list[str] = field(default_factory=list)
    caveat_codes: list[dict[str, Any]] = field(default_factory=list)
    draws: dict[str, Path] = field(default_factory=dict)
    """By stock."""
    uncertainty: dict[str, Any] = field(default_factory=dict)
    """Its other keys, each from the first fit that has it."""


def read_fits(folders: Sequence[str | os.PathLike[str]]) -> Fits:
    fits = Fits()
    for folder in map(Path, folders):
        if not (file := folder if folder.suffix == ".yaml" else folder / "scenario.yaml").is_file():
            remedy = "name a folder that harvest assess wrote, for a fit that it could identify"
            raise InputError([Mistake(f"holds no scenario.yaml: {remedy}", str(folder))])
        scenario, _ = load(file, Scenario)
        fits.start_years[str(file)], fits.mass_units[str(file)] = scenario.start_year, scenario.units.mass
        fits.caveats.extend(f"{', '.join(scenario.stocks)}: {caveat}" for caveat in scenario.caveats)
        fits.caveat_codes.extend(scenario.caveat_codes)
        unsure = scenario.uncertainty.model_dump(exclude_unset=True) if scenario.uncertainty else {}
        draws = unsure.pop("draws", None) or {}
        for name, stock in scenario.stocks.items():
            if name in fits.stocks:
                message = f"{fits.files[name]} has a stock called {name!r} too: assess each with its own --name"
                raise InputError([Mistake(message, str(file))])
            fits.files[name], fits.stocks[name] = str(file), stock.model_dump(exclude_defaults=True)
            if stock.history:
                fits.stocks[name]["history"] = file.parent / stock.history
            if own := draws if isinstance(draws, str) else draws.get(name):
                fits.draws[name] = file.parent / own
        fits.uncertainty.update(unsure | fits.uncertainty)
    return fits
