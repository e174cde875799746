"""The reports' colours. The series are Okabe and Ito's, then Paul Tol's, both made for colour-blind readers."""

from collections.abc import Iterable

from reports.document import Dash, Key

INK, GREY, RULE, PALE = "#1c2630", "#66727d", "#dde2e6", "#f3f6f8"
NAVY, RED = "#123f5e", "#b3261e"
SOFT, AMBER, CREAM = "#525d67", "#c77700", "#fdf5e6"
"""The text of notes; the edge of a warning, and its ground."""
BLUE, ORANGE, GREEN, PINK, SKY, VERMILION = "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"

SERIES = (BLUE, ORANGE, GREEN, PINK, SKY, VERMILION, "#332288", "#882255", "#999933", "#222222", "#44aa99", "#aa4499")
_SOLID = 8
"""Colour alone tells no more lines apart than this."""
DASHES: tuple[Dash, ...] = ("solid", "dashed", "dotted", "dashdot")
KOBE = {"green": "#b9dfc0", "yellow": "#faf0ae", "orange": "#f9d2a0", "red": "#efaaa5"}
SHADES = ("#ffffff", "#eaf3f9", "#d3e6f3", "#b7d6eb", "#98c4e2", "#76b0d8")
"""Behind a table's cells, by `Cell.shade`."""


def named() -> dict[str, str]:
    """The colours of a page, for the templates."""
    page = {"ink": INK, "grey": GREY, "rule": RULE, "pale": PALE, "navy": NAVY, "blue": BLUE, "red": RED}
    return page | {"soft": SOFT, "amber": AMBER, "cream": CREAM}


def keys(names: Iterable[str]) -> dict[str, Key]:
    """A colour and a dash for each name, to keep throughout a report. Past eight names, the dash changes."""
    return {
        name: Key(name, SERIES[index % len(SERIES)], DASHES[index // _SOLID % len(DASHES)])
        for index, name in enumerate(names)
    }
