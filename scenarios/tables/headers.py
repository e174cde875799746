"""What a header means: the role that a column plays, its unit, and the words that tell it from its like."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

_SAME_LETTER = str.maketrans({"ي": "ی", "ى": "ی", "ك": "ک", "ة": "ه", "ۀ": "ه", "\u200c": " ", "ـ": None})
_BRACKETED = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]")
_WORD = re.compile(r"\d+|[\u3400-\u9fff]+|[^\W\d_\u3400-\u9fff]+")

UNITS = frozenset(
    """t mt kt tonne tonnes ton tons kg kgs g gr gram grams lb lbs mm cm m km in inch h hr hrs hour hours d day days
    yr year years n no number numbers count c hooks trips hauls sets boats vessels unit units index
    تن کیلوگرم کیلو گرم روز ساعت سال متر میلیمتر سانتیمتر عدد فروند نفر شمسی میلادی
    吨 万吨 千克 公斤 克 天 小时 年 米 厘米 毫米 尾 艘 人 网次""".split()  # noqa: SIM905
)
CURRENCY_SIGNS = "€$£¥￥₹﷼"
_SCALES = frozenset({"per", "of", "metric", "thousand", "million", "000", "100", "1000", "هزار", "به", "بر", "حسب"})
TOTALS = frozenset(
    """total totals sum subtotal grandtotal mean average جمع جمعکل مجموع کل میانگین
    合计 总计 小计 共计 总和 平均 合計 總計""".split()  # noqa: SIM905
)


@dataclass(frozen=True)
class Role:
    """A part that a column can play, with the words that people head it with.

    `weak` words count only when no column is headed by one of `words`. With `several`, any number of columns may play
    the part, told apart by a qualifier: `cpue_longline`, `Trawl CPUE`, `cpue2`. A column of words cannot play
    a `numeric` role, and one that is not `guessed` goes only to the columns that the user names.
    """

    name: str
    words: tuple[str, ...] = ()
    weak: tuple[str, ...] = ()
    required: bool = False
    several: bool = False
    numeric: bool = False
    guessed: bool = True

    @cached_property
    def keys(self) -> frozenset[str]:
        return frozenset(key(word) for word in (self.name, *self.words))

    @cached_property
    def weak_keys(self) -> frozenset[str]:
        return frozenset(key(word) for word in self.weak)


@dataclass(frozen=True)
class Match:
    """A header's claim to a role."""

    role: Role
    qualifier: str = ""
    unit: str = ""
    weak: bool = False


def words(text: str) -> list[str]:
    return _WORD.findall(unicodedata.normalize("NFKC", text).translate(_SAME_LETTER))


def key(text: str) -> str:
    """The text without case, spaces, punctuation or the differences between Arabic and Persian keyboards."""
    return "".join(words(text)).casefold()


def spelling(name: str) -> str:
    """The name without case or the differences between keyboards. Its punctuation counts: `<24` is not `>=24`."""
    return " ".join(unicodedata.normalize("NFKC", name).translate(_SAME_LETTER).casefold().split())


def is_unit(text: str) -> bool:
    parts = [word.casefold() for word in words(text)]
    return any(part in UNITS for part in parts) and all(part in UNITS or part in _SCALES for part in parts)


def is_total(text: str) -> bool:
    return key(text) in TOTALS


def split_unit(header: str) -> tuple[str, str]:
    """`Catch (t)` is `Catch` and `t`."""
    text = unicodedata.normalize("NFKC", header)
    brackets = _BRACKETED.findall(text)
    label = " ".join(_BRACKETED.sub(" ", text).split())
    return (label, brackets[-1].strip()) if brackets and label else (text.strip(), "")


def match(header: str, roles: Sequence[Role]) -> Match | None:
    """The role that a header claims. The longest known phrase wins, so `catch rate` is no kind of `catch`."""
    label, unit = split_unit(header)
    parts = words(label)
    if len(parts) > 12:
        return None
    for size in range(len(parts), 0, -1):
        for phrase, rest, leads in ((parts[:size], parts[size:], True), (parts[-size:], parts[:-size], False)):
            name, remainder = "".join(phrase).casefold(), " ".join(rest)
            for role in roles:
                if not role.guessed or (name not in role.keys and name not in role.weak_keys):
                    continue
                weak = name not in role.keys
                if not rest:
                    return Match(role, unit=unit, weak=weak)
                if leads and is_unit(remainder):
                    return Match(role, unit=unit or _spelt(label, rest), weak=weak)
                if role.several and not weak:
                    return Match(role, qualifier=remainder, unit=unit)
    return None


def _spelt(label: str, unit_words: list[str]) -> str:
    """The unit as the header spells it, so that `cpue kg/day` keeps its slash."""
    found = re.search(r"[\W_]*".join(map(re.escape, unit_words)) + r"\W*$", label)
    text = found.group().replace("_", " ") if found else " ".join(unit_words)
    return text.removeprefix("in ").strip()
