"""Lines of YAML with comments, for the files that we write for people to edit."""

import json
import re
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from scenarios.policies import USUAL_DIMINISHING_RETURNS
from scenarios.schema import MOST_CAVEATS

WIDTH = 110
_YAML_WORDS = {"null", "true", "false", "yes", "no", "on", "off", "y", "n", "nan", "inf", "infinity"}


def text(name: str) -> str:
    plain = re.fullmatch(r"[^\W\d_][\w.-]*( [\w×]+)*", name) and name.lower() not in _YAML_WORDS
    return name if plain else _printable(json.dumps(name, ensure_ascii=False))


def _printable(words: str) -> str:
    return "".join(letter if letter.isprintable() or letter in "\u200c\u200d" else " " for letter in words)


def number(value: float) -> str:
    # With a point before any exponent, every YAML reader takes it for a number.
    return re.sub(r"^(\d+)e", r"\1.0e", f"{value:.10g}")


def inline(value: Any) -> str:
    """Text, a number, None, or a mapping of these."""
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{inline(key)}: {inline(item)}' for key, item in value.items())}}}"
    return "null" if value is None else text(value) if isinstance(value, str) else number(value)


def entry(head: str, value: Any) -> list[str]:
    """`head`, such as "  catch:", and its value. A long mapping goes on over further lines."""
    if not (isinstance(value, Mapping) and value):
        return [f"{head} {inline(value)}"]
    first, *others = (f"{inline(key)}: {inline(item)}," for key, item in value.items())
    lines, indent = [f"{head} {{{first}"], " " * (len(head) - len(head.lstrip()) + 2)
    for item in others:
        lines += [f"{lines.pop()} {item}" if len(lines[-1]) + len(item) < WIDTH else indent + item]
    return [*lines[:-1], f"{lines[-1][:-1]}}}"]


def line(entry: str, comment: str = "") -> str:
    return f"{entry:<42} # {_printable(comment)}" if comment else entry


def comments(*paragraphs: str) -> list[str]:
    return [f"# {own}" for each in paragraphs for own in textwrap.wrap(_printable(each), WIDTH, subsequent_indent="  ")]


def caveats(doubts: Sequence[str]) -> list[str]:
    lines = [line("caveats:", "the plan's report repeats them; remove one when it is dealt with")]
    for doubt in doubts:
        folded = textwrap.wrap(_printable(doubt), WIDTH, break_long_words=False, break_on_hyphens=False)
        lines += ["  - >-", *(f"    {own}" for own in folded)]
    return lines if doubts else []


def caveat_codes(codes: Sequence[Mapping[str, Any]]) -> list[str]:
    lines = [line("caveat_codes:", "lets the report translate the caveats; nothing here needs editing")]
    lines += [f"  - {_printable(json.dumps(each, ensure_ascii=False))}" for each in codes[:MOST_CAVEATS]]
    return lines if codes else []


def usual_objective() -> list[str]:
    returns = f"  diminishing_returns: {USUAL_DIMINISHING_RETURNS}"
    return ["objective:", line(returns, "the first tonne and the last job count for more, so closures are rare")]


def usual_limits() -> list[str]:
    return [
        line("limits:", "bind the optimised policies; the others are checked against them"),
        "  min_biomass: 0.5 BMSY",
        "  max_harvest_rate: FMSY",
        line("  max_effort_increase: 15%", "a year"),
    ]


def document(*parts: Sequence[str]) -> str:
    return "\n\n".join("\n".join(lines) for lines in parts if lines) + "\n"
