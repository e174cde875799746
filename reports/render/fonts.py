"""The fonts of a report, in order of preference: Noto, then what Windows, macOS and a bare Linux have."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fonts:
    """For one script."""

    text: tuple[str, ...]
    headings: tuple[str, ...]
    in_word: str
    """Word takes one name, so it is a font that comes with Windows or Office."""


LATIN = Fonts(("Noto Sans", "Segoe UI", "Helvetica Neue", "Arial"), ("Noto Serif", "Georgia"), "Calibri")
ARABIC = Fonts(("Noto Sans Arabic", "Segoe UI", "Tahoma", "Geeza Pro"), (), "Tahoma")
CHINESE = Fonts(
    ("Noto Sans CJK SC", "Noto Sans SC", "Microsoft YaHei", "PingFang SC", "Hiragino Sans GB", "DengXian", "SimSun"),
    (),
    "Microsoft YaHei",
)
_LAST_RESORT = "DejaVu Sans"
_OWN_SCRIPT = {"fa": ARABIC, "zh": CHINESE}

PERSIAN_NUMERALS = _LAST_RESORT
"""In Noto Sans Arabic the separator of thousands looks like the decimal one, and a row of zeros like a dash."""


def for_text(language: str) -> list[str]:
    """The language's own script comes first, so that its punctuation and spaces are its own too."""
    scripts = (_OWN_SCRIPT.get(language, LATIN), LATIN, ARABIC, CHINESE)
    return list(dict.fromkeys([*(name for script in scripts for name in script.text), _LAST_RESORT]))


def for_headings(language: str) -> list[str]:
    return [*_OWN_SCRIPT.get(language, LATIN).headings, *for_text(language)]
