"""A language's digits, signs and words for large numbers, from Babel's copy of the Unicode locale data."""

from collections.abc import Mapping
from functools import cache

from reports.language.languages import Language, current

ENGLISH_SCALES = {1: "", 10**3: "thousand", 10**6: "million", 10**9: "billion", 10**12: "trillion"}

# Babel names each locale's numbering system, but does not hold its digits. These are their zeros.
_ZEROS = {"arab": "٠", "arabext": "۰", "beng": "০", "deva": "०", "mymr": "၀"}
_SYMBOLS = {".": "decimal", ",": "group", "%": "percentSign", "+": "plusSign", "-": "minusSign"}


def local(number: str) -> str:
    """A number that is already rounded and written as in English, so that every language states the same one."""
    language = current()
    return number if language.is_english else number.translate(_characters(language))


def scales() -> Mapping[int, str]:
    """The powers of ten that have a word, from 1 upwards: thousand and million, or 万 and 亿."""
    language = current()
    return ENGLISH_SCALES if language.is_english else _scales(language)


@cache
def _characters(language: Language) -> dict[int, str]:
    system = language.locale.default_numbering_system
    symbols, zero = language.locale.number_symbols[system], ord(_ZEROS.get(system, "0"))
    digits = {str(digit): chr(zero + digit) for digit in range(10)}
    return str.maketrans(digits | {ours: symbols[name] for ours, name in _SYMBOLS.items()})


@cache
def _scales(language: Language) -> dict[int, str]:
    patterns = language.locale.compact_decimal_formats["long"]["other"]
    words = {int(size): each.pattern.strip("0 \xa0") for size, each in patterns.items() if each.pattern.count("0") == 1}
    return {1: ""} | {size: word for size, word in sorted(words.items()) if word}
