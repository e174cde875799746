"""Words a message that was written for the terminal for someone who has fields and buttons, and their own language."""

import ast
import re
from collections.abc import Mapping
from functools import cache

from planner import wording
from planner.wording import numbers, tr, tr_count
from planner.workbench import labels, phrases

Answer = tuple[tuple[str, str], ...]
"""Options that settle a doubt: ("column", "catch=Landings"), ("decimal", "comma") or ("last_year", "2023")."""

_OPTION = r'--column "[^"=]+=(?!HEADER")[^"]+"|--decimal (?:point|comma)|--last-year \d+'
_ANSWER = re.compile(rf"((?:{_OPTION})(?: (?:{_OPTION}))*)")
_GIVE = re.compile(rf"\b([Gg])ive (?={_OPTION})")
_QUOTED = r"""(?<!\w)'[^']*'(?!\w)|"[^"]*\""""
_SENTENCE = re.compile(rf"\s*((?:{_QUOTED}|.)+?(?:[.?](?=\s)|$))", re.DOTALL)
_FOUND = re.compile(r"^found .*?; ")
_PLACE = re.compile(
    r"(?P<table>[^:]*?\.(?:csv|tsv|txt|xls[xm]?|ods)(?:, sheet .*?)?)"
    r"(?:, rows? (?P<rows>\d[^:']*?))?(?:, column (?P<column>'.*?'))?: ",
    re.IGNORECASE,
)
_REPR = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_RIVALS = re.compile(
    rf"(?P<doubt>.*?the columns (?P<columns>(?:{_REPR}|, | and )+) could each be (?P<role>\w+)\.) Choose"
)
_YEARS, _LISTS = ("year", "first", "last", "count"), ("years", "names", "columns")
_LONGEST = 2000


def reworded(text: str, fields: Mapping[str, str] | None = None) -> str:
    """`fields` holds the label of each option of the command line that is on the page."""
    return _capitalised(labels.in_prose(_translated(text), fields))


def with_answers(text: str, is_placed: bool = False) -> list[str | Answer]:
    """A doubt's words, with the answers that they offer in between. One that `is_placed` stands beside its cell."""
    if is_placed and (place := _PLACE.match(text)) and (place["rows"] or "0").isdigit():
        text = text[place.end() :]
    parts = _ANSWER.split(_with_every_rival(text) or _translated(text))
    return [_answer(part) if index % 2 else labels.in_prose(part) for index, part in enumerate(parts)]


def _with_every_rival(text: str) -> str:
    """Of columns that could each have a role, the terminal offers the first as an example. A page offers them all."""
    if not (found := _RIVALS.match(text)):
        return ""
    options = [f'--column "{found["role"]}={ast.literal_eval(own)}"' for own in re.findall(_REPR, found["columns"])]
    added = tr("If they are parts of one stock's catch, to be added up, choose {answer}.", answer=" ".join(options))
    return wording.paragraph(
        _translated(found["doubt"]),
        tr("Choose one: {answers}", answers="  ".join(options)),  # Options that one space joins are one answer.
        added if "parts of one whole" in text else "",
    )


def _answer(typed: str) -> Answer:
    pairs = (option.removeprefix("--").split(" ", 1) for option in re.findall(_OPTION, typed))
    return tuple((name.replace("-", "_"), value.strip('"')) for name, value in pairs)


def _translated(text: str) -> str:
    plain = _FOUND.sub("", wording.without_marks(text))
    plain = _GIVE.sub(lambda found: "choose " if found[1] == "g" else "Choose ", plain)
    place = _PLACE.match(plain)
    sentences = _SENTENCE.findall(plain[place.end() if place else 0 :]) if len(plain) < _LONGEST else []
    known = [_known(sentence) for sentence in sentences]
    if all(own is None for own in known):
        # It may be in the reader's language already, with marks that must stay.
        return _capitalised(plain if plain.isascii() or _FOUND.match(text) else text)
    said = (_unknown(sentence) if own is None else own for sentence, own in zip(sentences, known, strict=True))
    return wording.paragraph(_placed(place) if place else "", *said)


def _unknown(sentence: str) -> str:
    return wording.isolate(tr(_capitalised(sentence)))  # It may be a key's description, which the catalogues hold.


def _capitalised(text: str) -> str:
    return text[0].upper() + text[1:] if re.match(r"[a-z]+[ :]", text) else text


def _placed(place: re.Match[str]) -> str:
    table, rows, column = place["table"], _value("years", place["rows"] or ""), place["column"]
    if rows and column:
        return tr("{table}, row {row}, column {column}:", table=table, row=rows, column=column)
    if column:
        return tr("{table}, column {column}:", table=table, column=column)
    return tr("{table}, row {row}:", table=table, row=rows) if rows else f"{wording.isolate(table)}:"


@cache
def _patterns() -> list[tuple[str, re.Pattern[str], str]]:
    """For each sentence: its longest run of words, which is quick to look for; its pattern; and what to say."""
    found = []
    for heard, said in (phrases.REPLACED | {own: own for own in phrases.KEPT}).items():
        pieces = re.split(r"\{(\w+)\}", heard.removesuffix("."))
        pattern = "".join(
            f"(?P<{own}>{'--[a-z-]+' if own == 'option' else '.+?'})" if index % 2 else re.escape(own)
            for index, own in enumerate(pieces)
        )
        found.append((max(pieces[::2], key=len).lower(), re.compile(pattern, re.IGNORECASE), said))
    return found


def _known(sentence: str) -> str | None:
    text, lower = sentence.removesuffix("."), sentence.lower()
    for words, pattern, said in _patterns():
        if words in lower and (found := pattern.fullmatch(text)):
            values = {name: _value(name, value) for name, value in found.groupdict().items()}
            return said and re.sub(r"([.?。？؟]\u2069*)[.。]$", r"\1", tr(said, **values))
    return None


def _value(name: str, text: str) -> str:
    """A value's name says what it is."""
    if name in ("remedy", "phrase"):
        known = _known(text) or text
        return known[0].lower() + known[1:] if known[:1].isascii() and known else known
    if name == "role":
        return labels.of_role(text).lower() if wording.current().is_english else labels.of_role(text)
    if name in ("key", "keys"):
        return numbers.listing(f"“{labels.of_key((key,))}”" for key in re.split(", | or | and ", text))
    if name in _LISTS and not wording.current().is_english:
        return numbers.listing((_value("year", item) for item in re.split(", | and ", text)), most=99)
    if name in _YEARS and (more := re.fullmatch(r"(\d+) more", text)):
        return tr_count("{count} other", "{count} others", int(more[1]))
    return numbers.year(int(text)) if name in _YEARS and re.fullmatch(r"[1-9]\d{0,5}", text) else text
