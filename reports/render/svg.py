"""Prepares a drawing's SVG to stand in a document."""

import html
import re
from collections.abc import Callable
from dataclasses import dataclass

# Text has its angle brackets escaped, so splitting at them tells markup from a user's words.
_TAG = re.compile(r"(<[^>]*>)")
_REFERENCE = re.compile(r'(href="#|url\(#)([\w-]+)')
_TEXT = re.compile(r"(<text [^>]*>)([^<]*)</text>")


@dataclass(frozen=True)
class Label:
    """A line of text in a drawing. Its place is on the baseline, in points from the top left."""

    text: str
    x: float
    y: float
    anchor: str
    angle: float
    size: float
    colour: str
    bold: bool
    italic: bool


def embeddable(svg: str, prefix: str, isolate: Callable[[str], str]) -> str:
    """With ids that start with `prefix`, its texts isolated, and no more digits than can be seen."""
    used = {name for _, name in _REFERENCE.findall(svg)}

    def tidy(tag: str) -> str:
        tag = re.sub(r' id="([^"]*)"', lambda found: f' id="{prefix}{found[1]}"' if found[1] in used else "", tag)
        tag = _REFERENCE.sub(rf"\1{prefix}\2", tag)
        tag = re.sub(r' d="[^"]*"', lambda found: re.sub(r"(?<=\.\d\d)\d+", "", found[0]), tag)
        return " ".join(tag.split())

    tidied = "".join(tidy(part) if index % 2 else part.strip() for index, part in enumerate(_TAG.split(svg)))
    return _TEXT.sub(lambda found: f"{found[1]}{html.escape(isolate(html.unescape(found[2])), False)}</text>", tidied)


def without_text(svg: str) -> str:
    return _TEXT.sub("", svg)


def labels(svg: str) -> list[Label]:
    return [_label(dict(re.findall(r'([\w-]+)="([^"]*)"', tag)), text) for tag, text in _TEXT.findall(svg)]


def _label(attributes: dict[str, str], text: str) -> Label:
    return Label(
        text=html.unescape(text),
        x=float(attributes["x"]),
        y=float(attributes["y"]),
        anchor=attributes["text-anchor"],
        angle=float(attributes.get("transform", "0").removeprefix("rotate(").split()[0]),
        size=float(attributes["font-size"]),
        colour=attributes["fill"],
        bold="font-weight" in attributes,
        italic="font-style" in attributes,
    )


def size(svg: str) -> tuple[float, float]:
    """Width and height, in points."""
    width, height = re.findall(r' (?:width|height)="([\d.]+)pt"', svg[: svg.index(">")])
    return float(width), float(height)
