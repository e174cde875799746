"""Which units the empirical formulas may rely on, and whether a given Linf is in the table's."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from scenarios.errors import InputError
from scenarios.lengths import CENTIMETRES, GRAMS, Measurements

LONGEST_CM = 400  # Unless stated, lengths past this are more likely mm.
CONDITION = (0.05, 100)  # 100 W / L^3 in g and cm: from eels to crabs and clams.


@dataclass(frozen=True)
class Units:
    """An empty name is a unit that is not known."""

    length: str
    weight: str
    warnings: tuple[str, ...] = ()

    @property
    def centimetres(self) -> float | None:
        return CENTIMETRES.get(self.length)

    @property
    def grams(self) -> float | None:
        return GRAMS.get(self.weight)


def units_of(fish: Measurements) -> Units:
    """What is stated; otherwise cm and g, aloud, and only if the fish could then be real."""
    length, weight = fish.unit or "cm", fish.weight_unit or ("" if fish.weight is None else "g")
    condition = _condition(fish, CENTIMETRES[length], GRAMS.get(weight, 1))
    if condition is not None and not CONDITION[0] <= condition <= CONDITION[1]:
        typical = f"a fish of 10 cm would weigh {10 * condition:.2g} g"
        if fish.unit or fish.weight_unit:
            warning = f"In {length} and {weight}, {typical}. Put the true units in the headers, as in 'weight (kg)'."
        else:
            warning = f"In {length} and {weight}, {typical}. State the true units with --unit and --weight-unit."
        return Units(fish.unit or "", fish.weight_unit or "", (warning,))
    if fish.unit is not None:
        return Units(length, weight)
    if fish.largest > LONGEST_CM:
        return Units("", weight, (f"Lengths reach {fish.largest:g}, which is hardly cm. State the unit with --unit.",))
    warning = "No unit of length is stated, so cm is assumed. If it is mm, M and t0 are wrong: state it with --unit."
    return Units(length, weight, (warning,))


def _condition(fish: Measurements, centimetres: float, grams: float) -> float | None:
    if fish.weight is None or not (known := np.isfinite(fish.weight) & (fish.length > 0)).any():
        return None
    return float(np.median(100 * fish.weight[known] * grams / (fish.length[known] * centimetres) ** 3))


def check_linf(fish: Measurements, linf: float, option: str) -> None:
    """Refuses an Linf that can only be in another unit than the fish."""
    lengths = f"the lengths in {fish.name} run from {fish.length[fish.count > 0].min():g} to {fish.largest:g}"
    remedy = f"Their units seem to differ: give {option} in the unit of the table{f', {fish.unit}' * bool(fish.unit)}."
    above = share_above(fish, linf)
    if above > 0.5:
        which = "every length is" if above == 1 else "most fish are"
        raise InputError(f"Linf is {linf:g}, but {lengths}: {which} above Linf. {remedy}")
    if linf > 5 * fish.largest:
        raise InputError(f"Linf is {linf:g}, but {lengths}: no fish reaches a fifth of Linf. {remedy}")


def share_above(fish: Measurements, linf: float) -> float:
    return float(fish.count[fish.length >= linf].sum() / fish.count.sum())
