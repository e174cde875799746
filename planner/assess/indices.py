"""Which indices of abundance are fitted, when in the year each is measured, and what creep does to them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from planner.assess.arrays import Array
from planner.assess.effort import StandardEffort
from planner.assess.observations import LEAST_POINTS
from planner.assess.records import Records
from reports.assessment.cautions import messages as cautions
from reports.numbers import count, stated_percent
from scenarios.errors import InputError
from scenarios.tables.headers import key
from scenarios.tables.table import listed

OWN_INDEX = "catch per unit effort"


@dataclass(frozen=True)
class Indices:
    values: dict[str, Array]
    timing: dict[str, float]
    warnings: list[str]
    notes: list[str]


def without_creep(records: Records, creep: float) -> Records:
    """Effort and the fishery's catch rates as they would have been at the last year's efficiency."""
    if not creep:
        return records
    if records.effort is None and not records.catch_rates:
        raise InputError(f"--creep corrects effort or a column of cpue, and {records.source} has neither.")

    def efficiency(values: Array) -> Array:
        return (1 + creep) ** (np.arange(values.shape[-1], dtype=float) - (len(records.years) - 1))

    def effective(effort: Array | None) -> Array | None:
        return None if effort is None else effort * efficiency(effort)

    deflated = {name: records.indices[name] / efficiency(records.indices[name]) for name in records.catch_rates}
    note = (
        f"Effort is taken to have become {stated_percent(creep)} more efficient each year, so the fishery's catch "
        f"rates are put at the efficiency of {records.years[-1]}. Surveys are left as they are."
    )
    return replace(
        records,
        effort=effective(records.effort),
        effort_with_storms=effective(records.effort_with_storms),
        indices=records.indices | deflated,
        notes=(*records.notes, note),
    )


def choose_indices(
    records: Records, standard: StandardEffort | None, timing: Mapping[str, float], may_be_none: bool
) -> Indices:
    """Those that are long enough to fit. A column of CPUE is taken as it is, in place of catch over effort."""
    values, warnings, years = dict(records.indices), list[str](), len(records.years)
    if standard is not None and not any(_length(values[name]) >= LEAST_POINTS for name in records.catch_rates):
        span = max(map(len, [standard.cpue, *values.values()]))
        values[OWN_INDEX] = np.append(standard.cpue, [np.nan] * (span - years))
    shares = {name: next((share for given, share in timing.items() if _is_called(name, given)), 0.0) for name in values}
    for name in [name for name in values if shares[name] and _length(values[name][years:])]:
        values[name] = np.append(values[name][:years], np.nan)
        warnings.append(cautions.index_during_open_year(name, records.years[-1] + 1))
    short = [name for name in values if _length(values[name]) < LEAST_POINTS]
    if len(short) == len(values) and not may_be_none:
        raise _too_little(records.source, max(map(_length, values.values()), default=0))
    if short:
        warnings.append(cautions.indices_too_short(short, LEAST_POINTS))
    values = {name: own for name, own in values.items() if name not in short}
    spans = {name: records.years[0] + np.flatnonzero(np.isfinite(own)) for name, own in values.items()}
    fitted = listed((f"{name} ({own[0]}-{own[-1]})" for name, own in spans.items()), len(spans)) if spans else ""
    notes = [f"Abundance is fitted to {fitted}." if fitted else "Only the catches are fitted, with no index."]
    notes += [
        f"{name} is measured when {stated_percent(shares[name])} of the year has gone."
        for name in values
        if shares[name]
    ]
    return Indices(values, shares, warnings, notes)


def check_timing(timing: Mapping[str, float], stocks: Sequence[Records]) -> None:
    """Each name must be that of an index of some stock."""
    names = [name for records in stocks for name in (*records.indices, *[OWN_INDEX] * (records.effort is not None))]
    for given in timing if stocks else ():
        if not any(_is_called(name, given) for name in names):
            known = f"the indices are {listed(dict.fromkeys(names), 20)}" if names else "there is no index"
            raise InputError(f"--index-timing names {given!r}, but {known}.")


def _is_called(name: str, given: str) -> bool:
    return not given or key(given) == key(name) or (name == OWN_INDEX and key(given) in ("cpue", "effort"))


def _length(values: Array) -> int:
    return int(np.isfinite(values).sum())


def _too_little(source: str, years: int) -> InputError:
    otherwise = (
        'To fit the catches alone, say how depleted you believe the stock is, as in --end-biomass "0.2-0.6 K". '
        "With a survey biomass and natural mortality, use harvest estimate."
    )
    if years:
        return InputError(
            f"{source} has only {count(years, 'year')} with effort or an index, and a fit needs at least "
            f"{LEAST_POINTS}. {otherwise}"
        )
    return InputError(
        f"{source} has catches but no effort or index of abundance, and catches alone do not show how a stock is "
        "doing. Add a column headed effort or cpue, or name one with --column effort=HEADER or --column cpue=HEADER. "
        + otherwise
    )
