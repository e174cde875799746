"""A new fit makes a new scenario. It takes over the choices that the user made in the one before."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import planner
from planner.workbench.folder import Folder

_CHOICES = ("language", "horizons", "objective", "limits", "policies")


def fit_behind(folder: Folder, scenario: Path) -> Any:
    """The assessment of one stock that wrote this scenario; None if there is none beside it."""
    if scenario.name == "scenario.yaml" and scenario.with_name("history.csv").exists():
        with suppress(planner.InputError, planner.ReportError):
            results = planner.read_results(folder.results(folder.name(scenario.parent)))
            return results if hasattr(results, "dynamic") else None
    return None


def carry_over(folder: Folder, file: Path) -> None:
    """From the scenario of the same catches that was changed last, if the result is sound. That one stays as it is."""
    if not (latest := fit_behind(folder, file)):
        return
    others = (own for own in file.parents[1].glob("fit*/scenario.yaml") if own != file)
    for last in sorted(others, key=lambda own: -own.stat().st_mtime):
        # Other stocks' tables may lie in the same folder, and one table may hold several stocks.
        if (fit := fit_behind(folder, last)) and fit.history["catch"].equals(latest.history["catch"]):
            _take_over(folder, file, last, fit)
            break


def _take_over(folder: Folder, file: Path, last: Path, fit: Any) -> None:
    with suppress(planner.InputError):
        new, edited = (folder.scenario(folder.name(own)) for own in (file, last))
        written = folder.scenario(folder.name(last), fit.scenario or "").data
        merged = _merged(
            new.data, *({key: own[key] for key in _CHOICES if key in own} for own in (written, edited.data))
        )
        planner.check(scenario := new.with_data(merged))
        scenario.save_over(new)


def _merged(new: Any, written: Any, edited: Any) -> Any:
    """`new`, with what differs between the other two."""
    if not all(isinstance(own, Mapping) for own in (new, written, edited)):
        return new if written == edited else edited
    merged = {key: own for key, own in new.items() if key in edited or key not in written}
    for key, own in edited.items():
        if key in new or own != written.get(key):
            merged[key] = _merged(new.get(key), written.get(key), own) if key in written else own
    is_reordered = next(iter(edited), None) != next(iter(written), None)
    return {key: merged[key] for key in edited if key in merged and is_reordered} | merged
