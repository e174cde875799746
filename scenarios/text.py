"""From bytes to text, and from the digits of other scripts to ASCII."""

import codecs
import re
from pathlib import Path

from scenarios.errors import InputError, Mistake

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 100_000
_PAGE_NAMES = {"cp1252": "Windows-1252", "cp1256": "Windows-1256", "gb18030": "GB18030"}

#: A table for `str.translate`: Persian, Arabic-Indic and full-width numerals, odd spaces, and direction marks.
PLAIN_DIGITS = str.maketrans(
    "۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩０１２３４５６７８９" + "٫．，٪％−–－＋／" + "\u00a0\u202f\u2009\u3000",
    "0123456789" * 3 + "..,%%---+/" + "    ",
    "٬\u200e\u200f\u061c\u202a\u202b\u202c\ufeff",
)


def plain_digits(text: str) -> str:
    return text.translate(PLAIN_DIGITS).strip()


def read_bytes(path: Path, most: int) -> bytes:
    """The content of a user's file, if it is there and holds at most `most` bytes."""
    try:
        with path.open("rb") as file:
            raw = file.read(most + 1)
    except FileNotFoundError:
        problem = "no such file: check the name and the folder"
    except OSError as error:
        problem = "this is a folder: name a file in it" if path.is_dir() else f"cannot be read ({error.strerror})"
    else:
        if len(raw) <= most:
            return raw
        problem = f"the file is over the limit of {most / 1e6:,.0f} MB: split it, or remove what is not needed"
    raise InputError([Mistake(problem, str(path))])


def decode(raw: bytes, file: str | None = None) -> str:
    """Text from UTF-8, UTF-16, UTF-32, Windows-1252, Windows-1256 or GB18030."""
    return decode_with_guess(raw, file)[0]


def decode_with_guess(raw: bytes, file: str | None = None) -> tuple[str, str | None]:
    """The text and, if it is not Unicode, the name of the code page that was guessed."""
    marked = next((encoding for mark, encoding in _MARKS if raw.startswith(mark)), None) or _unmarked_utf16(raw)
    text, page = _attempt(raw, marked or "utf-8"), None
    if text is None and not marked:
        _refuse_stray_bytes(raw, file)
        page = _likeliest_code_page(raw)
        text = raw.decode(page) if page else None
    if text is None or "\0" in text:
        raise InputError([Mistake("this is not a text file in a known encoding: save it as UTF-8", file)])
    return text, page and _PAGE_NAMES[page]


def _attempt(raw: bytes, encoding: str) -> str | None:
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError:
        return None


def _refuse_stray_bytes(raw: bytes, file: str | None) -> None:
    """A stray byte pasted into a UTF-8 file must not turn all its other letters into those of a code page."""
    text = raw.decode("utf-8", "replace")
    stray, foreign = text.count("\ufffd"), len(text) - len(text.encode("ascii", "ignore"))
    if foreign >= 4 * stray:
        line = text.partition("\ufffd")[0].count("\n") + 1
        raise InputError([Mistake("a character here is not UTF-8, unlike the rest: type it again", file, line)])


def _unmarked_utf16(raw: bytes) -> str | None:
    head = raw[:4000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) <= len(head) // 8:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _likeliest_code_page(raw: bytes) -> str | None:
    """Our files are nearly all digits, too few letters for statistics, so judge each reading by its spelling first."""
    readings = {page: text for page in _ODDITIES if (text := _attempt(raw, page)) is not None}
    faults = {page: len(_ODDITIES[page].findall(text[:_SAMPLE])) for page, text in readings.items()}
    if "gb18030" in readings:
        faults["gb18030"] += sum(map(_is_rare_hanzi, readings["gb18030"][:_SAMPLE]))
    best = [page for page, count in faults.items() if count == min(faults.values())]
    if len(best) > 1:
        from charset_normalizer import from_bytes

        guess = from_bytes(raw[:_SAMPLE], cp_isolation=best).best()
        if guess and guess.coherence > 0 and guess.encoding in best:
            return guess.encoding
    return best[0] if best else None


def _is_rare_hanzi(character: str) -> bool:
    return "\u3400" <= character <= "\u9fff" and not character.encode("gb2312", "ignore")


# What each script's writers do not write. The first code page wins a tie.
_ODDITIES = {
    "cp1252": re.compile(r"[^\x00-\x7f\xa0]{3}|(?<![A-Za-z])[À-ÿ¡-¿]{2}"),
    "cp1256": re.compile(r"[A-Za-z][\u0600-\u06ff]|[\u0600-\u06ff][A-Za-z]|[¢-ªà-ÿ¬-º¼-¿×]|[\u064b-\u0652]|[ةہھ]\w"),
    "gb18030": re.compile(r"[^\x00-\x7f\xa0-\xff\u2010-\u2103\u3000-\u303f\u3400-\u9fff\uff00-\uffef]"),
}
