"""Turns a matplotlib figure into SVG whose text is still text, to be shaped and set in the reader's own fonts.

Each line of text is one element, held by the end or the middle that must stay in place, since its width is not known.
"""

import io
import math
import re
from typing import Any

from matplotlib.axis import Axis
from matplotlib.backends.backend_svg import FigureCanvasSVG, RendererSVG
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, weight_dict

from reports.language import numerals
from reports.render.text import ems

_POINTS_AN_INCH = 72
_ANCHORS = {"left": ("start", 0.0), "center": ("middle", 0.5), "right": ("end", 1.0)}
_NUMBER = re.compile(r"[-+]?[0-9][0-9.,]*%?")
_UNSTAMPED = dict.fromkeys(["Creator", "Date", "Format", "Type"])


def as_svg(figure: Figure) -> str:
    figure.dpi = _POINTS_AN_INCH
    _Canvas(figure)
    buffer = io.StringIO()
    renderer = _Renderer(figure, buffer)
    figure.draw(renderer)
    renderer.finalize()
    svg = buffer.getvalue()
    return svg[svg.index("<svg") :]


def stamp_ticks(axis: Axis) -> None:
    """For an axis whose label has a fixed place: one tick is moved along and drawn again and again.

    Making and measuring a tick for each number takes half of the time of a small figure.
    """
    in_full = axis.draw

    def draw(renderer: Any) -> None:
        if len(axis.majorTicks) > 1 or len(axis.get_minorticklocs()) or not axis.get_visible():
            in_full(renderer)  # The ticks may have been given looks of their own.
            return
        tick, places = axis.majorTicks[0], axis.get_majorticklocs()
        low, high = sorted(axis.get_view_interval())
        slack = 1e-10 * (high - low)
        formatter = axis.get_major_formatter()
        for place, label in zip(places, formatter.format_ticks(list(places)), strict=True):
            if low - slack <= place <= high + slack:
                tick.update_position(place)  # type: ignore[attr-defined]
                tick.label1.set_text(label)
                tick.draw(renderer)
        axis.label.draw(renderer)

    axis.draw = draw  # type: ignore[method-assign]


class _Canvas(FigureCanvasSVG):
    def get_renderer(self) -> "_Renderer":
        """For the layout engine to measure with."""
        return _Renderer(self.figure, io.StringIO())


class _Renderer(RendererSVG):
    def __init__(self, figure: Figure, buffer: io.StringIO) -> None:
        width, height = figure.get_size_inches() * _POINTS_AN_INCH
        super().__init__(width, height, buffer, metadata=_UNSTAMPED)

    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> tuple[float, float, float]:
        size = prop.get_size_in_points()
        return size * ems(s) * (1.1 if _is_bold(prop) else 1), 0.97 * size, 0.21 * size

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        is_aligned = mtext is not None and (angle == 0 or mtext.get_rotation_mode() == "anchor")
        anchor, share = _ANCHORS[mtext.get_horizontalalignment() if is_aligned else "center"]
        along = share * self.get_text_width_height_descent(s, prop, ismath)[0]
        x, y = x + along * math.cos(math.radians(angle)), y - along * math.sin(math.radians(angle))
        attributes = {
            "x": f"{x:.2f}",
            "y": f"{y:.2f}",
            "font-size": f"{prop.get_size_in_points():g}",
            "text-anchor": anchor,
            "fill": to_hex(gc.get_rgb()),
            "font-weight": "bold" if _is_bold(prop) else "",
            "font-style": "italic" if prop.get_style() != "normal" and s.isascii() else "",  # Few scripts have one.
            "transform": f"rotate({-angle:g} {x:.2f} {y:.2f})" if angle else "",
        }
        shown = numerals.local(s) if _NUMBER.fullmatch(s) else s  # Every tick, whichever formatter made it.
        self.writer.element("text", shown, attrib={name: value for name, value in attributes.items() if value})


def _is_bold(font: FontProperties) -> bool:
    weight = font.get_weight()
    return (weight if isinstance(weight, int) else weight_dict[weight]) >= weight_dict["semibold"]
