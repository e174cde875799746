"""The edges of length classes: from their limits as written, from their midpoints, or chosen for single fish."""

import math
import re

import numpy as np
from numpy.typing import NDArray

from scenarios.errors import InputError
from scenarios.tables import numbers
from scenarios.tables.table import Column, listed

Floats = NDArray[np.float64]

USUAL_CLASSES = 35
MOST_AS_GIVEN = 150  # A table of counts with more classes than this is regrouped.
MOST_CLASSES = 1000

_NUMBER = r"(\d+(?:[.,]\d+)?)"
_CLASS = re.compile(rf"[\[(]?{_NUMBER} *(?:[-–—~〜;]|to|تا|至) *<? *{_NUMBER}[\])\[]?")
_BRACKETED = re.compile(r"[\[(](\d+(?:\.\d+)?), *(\d+(?:\.\d+)?)[\])]")
_PLUS_GROUP = re.compile(rf"(?:>=?|≥) *{_NUMBER}|{_NUMBER} *\+")


def written_limits(column: Column) -> tuple[Floats, Floats] | None:
    """The limits in each row of a column of classes such as `10-12` and `30+`; None if it holds plain numbers."""
    codes, texts = column.distinct()
    if not any(limits_of(text) for text in texts[:50]):
        return None
    limits = [limits_of(text) for text in texts]
    unread = np.array([found is None and text != "" for found, text in zip(limits, texts, strict=True)])
    column.refuse(unread[codes], "is not a length class like the others. Write its two limits, as in 10-12.")
    lower, upper = np.array([found or (np.nan, np.nan) for found in limits])[codes].T
    return lower, upper


def limits_of(text: str) -> tuple[float, float] | None:
    text = numbers.tidy(text.replace("٫", "."))
    if found := _CLASS.fullmatch(text) or _BRACKETED.fullmatch(text):
        return float(found[1].replace(",", ".")), float(found[2].replace(",", "."))
    if found := _PLUS_GROUP.fullmatch(text):
        return float((found[1] or found[2]).replace(",", ".")), np.inf
    return None


def edges_from_limits(source: str, lower: Floats, upper: Floats) -> Floats:
    """`10-14, 15-19` and `10-15, 15-20` are the same classes. One that is left out is empty."""
    starts, ends = np.unique(np.column_stack([lower, upper]), axis=0).T
    gaps = np.round(starts[1:] - ends[:-1], 9)
    if (gaps < 0).any():
        at = int(np.argmax(gaps < 0))
        raise InputError(
            f"{source}: the classes {starts[at]:g}-{ends[at]:g} and {starts[at + 1]:g}-{ends[at + 1]:g} overlap. "
            "Use the same classes throughout."
        )
    ends = np.round(ends + (gaps.min() if gaps.size else 0), 9)
    if np.isinf(ends[-1]):
        ends[-1] = starts[-1] + (ends[-2] - starts[-2] if gaps.size else 1)
    edges = np.union1d(np.round(starts, 9), ends)
    widths = ends - starts
    return _even(edges[0], edges[-1], widths[0]) if np.ptp(widths) < 1e-6 and _on_steps(edges, widths[0]) else edges


def edges_from_marks(source: str, marks: Floats, fish: Floats, *, lower_limits: bool) -> tuple[Floats, str]:
    """The classes of a table of counts, from their sorted midpoints or lower limits, and a note on any inference.

    Marks that are unevenly spaced mean that empty classes were left out, or that the classes are uneven. An empty
    class is believable only beside a thin one.
    """
    gaps = np.diff(marks)
    step = resolution(marks)
    skips = gaps > 1.5 * step
    thin = np.minimum(fish[:-1], fish[1:]) <= max(0 if (fish % 1).any() else 5, fish.sum() / 200)
    if not skips.any() or (thin[skips].all() and (gaps.min() < 1.5 * step or marks.size > 30)):
        start = marks[0] - (0 if lower_limits else step / 2)
        if (marks[-1] - marks[0]) / step >= MOST_AS_GIVEN:
            return edges_for_fish(marks, fish, None, lower_limits=lower_limits), ""
        note = f"Length classes that the table leaves out are taken as empty, and all as {step:g} wide."
        return _even(start, start + marks[-1] - marks[0] + step, step), note if skips.any() else ""
    edges = np.append(marks, marks[-1] + gaps[-1]) if lower_limits else _adjoining(marks)
    if edges is None:
        raise InputError(
            f"{source}: the lengths {listed((f'{mark:g}' for mark in marks), 12)} are unevenly spaced, and do not show "
            "where the classes begin and end. Write each class with its limits, as in 10-12. Or give --lower-limits "
            "if that is what they are, or --bin-width if the classes are even and the empty ones were left out."
        )
    widths = listed(dict.fromkeys(f"{width:g}" for width in np.round(np.diff(edges), 6)))
    return edges, f"The length classes are uneven: they are taken to adjoin, which makes them {widths} wide."


def _adjoining(midpoints: Floats) -> Floats | None:
    """Classes that touch and have these midpoints. Where two neighbours are equally wide, that fixes all the rest."""
    gaps = np.diff(midpoints)
    for even in np.argsort(np.abs(np.diff(gaps, append=np.inf)).round(9), kind="stable")[:3]:
        edges = np.empty(midpoints.size + 1)
        edges[even + 1] = midpoints[even] + gaps[even] / 2
        for index in range(even + 1, midpoints.size):
            edges[index + 1] = 2 * midpoints[index] - edges[index]
        for index in range(even, -1, -1):
            edges[index] = 2 * midpoints[index] - edges[index + 1]
        widths = np.diff(edges).round(9)
        changes = np.sign(np.diff(widths))
        # Widths that swing up and down fit the arithmetic, but nobody measures fish so.
        if (widths > 0).all() and edges[0] >= 0 and np.count_nonzero(np.diff(changes[changes != 0])) <= 1:
            return edges
    return None


def edges_for_fish(lengths: Floats, fish: Floats, width: float | None, *, lower_limits: bool) -> Floats:
    """Even classes for sorted distinct lengths. Each class spans equally many of the values that can be recorded."""
    step = recorded_step(lengths, fish)
    if width is None:
        width = _round_width((lengths[-1] - lengths[0]) / USUAL_CLASSES, step)
    elif width < 10 * step and not _on_steps(np.array([0, width]), step) and lengths.size > 1:
        raise InputError(
            f"Lengths are recorded in steps of {step:g}, so classes {width:g} wide would show peaks that are not "
            f"there. Give --bin-width a multiple of {step:g}."
        )
    if (lengths[-1] - lengths[0]) / width > MOST_CLASSES:
        raise InputError(f"--bin-width {width:g} would make more than {MOST_CLASSES:,} classes. Give a wider one.")
    start = math.floor(lengths[0] / width + 1e-9) * width
    if width <= 10 * step:  # A fish recorded as 12 measured from 11.5 to 12.5.
        commonest = lengths[fish.argmax()]
        start = commonest - math.floor((commonest - start) / step + 1e-9) * step - (0 if lower_limits else step / 2)
        start -= width * (start > lengths[0] + 1e-9)
    return _even(start, start + (math.floor((lengths[-1] - start) / width + 1e-9) + 1) * width, width)


def recorded_step(lengths: Floats, fish: Floats) -> float:
    """The step that most fish were recorded in. A few finer readings must not give classes that are mostly empty."""
    finest = resolution(lengths)
    for step in (10, 5, 1, 0.5, 0.1):
        on_step = np.abs(lengths / step - np.round(lengths / step)) < 1e-6
        if step > finest and on_step.sum() >= 5 and fish[on_step].sum() >= 0.8 * fish.sum():
            return step
    return finest


def resolution(lengths: Floats) -> float:
    """The largest step that sorted distinct lengths all keep to."""
    if lengths.size < 2:
        return 1.0
    gaps = np.diff(lengths)
    if np.ptp(gaps) < 0.02 * gaps.min():  # Even, but for rounding, as after a change of unit.
        return float(gaps.mean().round(9))
    return max(int(np.gcd.reduce(np.round(gaps * 1e6).astype(np.int64))), 1) / 1e6


def _round_width(wanted: float, step: float) -> float:
    if wanted <= 1.4 * step:
        return step
    widths = [digit * 10.0 ** (math.floor(math.log10(wanted)) + power) for power in (0, 1) for digit in (1, 2, 3, 5)]
    fitting = [width for width in widths if width >= 10 * step or _on_steps(np.array([0, width]), step)]
    nearest = min(fitting, key=lambda width: abs(math.log(width / wanted)), default=0)
    return nearest if wanted / 2 < nearest < 2 * wanted else step * round(wanted / step)


def _on_steps(values: Floats, step: float) -> bool:
    steps = (values - values[0]) / step
    return bool(np.abs(steps - steps.round()).max() < 1e-6)


def _even(start: float, end: float, width: float) -> Floats:
    return np.round(start + width * np.arange(round((end - start) / width) + 1, dtype=np.float64), 9)
