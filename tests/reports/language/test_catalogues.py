"""Each catalogue against the source. To mend a failure, see "Correct a translation" in docs/languages.md."""

import re
import unicodedata
from string import Formatter

import pytest

from reports.language import available, extraction, tr, using, without_marks

CODES = sorted(available().keys() - {"en"})
#: Symbols, scenario keys, options and files: what a reader must be able to find again, or to type.
VERBATIM = re.compile(
    r"\b(?:[BF]?MSY|MEY|MCY|ICES|CPUE|TAC|UTF-8|[a-z]+(?:_[a-z]+)+|\w+\.csv)\b|`[^`]+`|--[a-z-]+", re.ASCII
)


@pytest.fixture(scope="module")
def source():
    return {(entry.context, entry.id) for entry in extraction.sentences() if entry.id}


@pytest.fixture(scope="module", params=CODES)
def entries(request):
    return [entry for entry in extraction.read(request.param) if entry.id]


def pairs(entries):
    """The English and its translation, for each plural form."""
    for entry in entries:
        if entry.pluralizable:
            yield from ((entry.id[-1], form) for form in entry.string)
        else:
            yield entry.id, entry.string


def placeholders(text):
    return {(name, form, conversion) for _, name, form, conversion in Formatter().parse(text) if name is not None}


def figures(text):
    text = "".join(str(unicodedata.decimal(each, each)) for each in without_marks(text)).replace("٫", ".")
    return sorted(re.findall(r"\d+(?:\.\d+)?", re.sub(r"(?<=\d)[,٬](?=\d{3})|Kobe II|کوبه 2", "", text)))


def test_no_sentence_is_missing_or_stale(source, entries):
    known = {(entry.context, entry.id) for entry in entries}
    assert (source - known, known - source) == (set(), set()), "run python -m reports.language"


def test_every_sentence_is_translated(entries):
    assert [english for english, own in pairs(entries) if not own] == []
    assert [entry.id for entry in entries if entry.fuzzy] == []


def test_placeholders_are_the_same(entries):
    assert [(english, own) for english, own in pairs(entries) if placeholders(english) != placeholders(own)] == []


def test_figures_are_the_same(entries):
    assert [(english, own) for english, own in pairs(entries) if figures(english) != figures(own)] == []


def test_symbols_and_keys_are_kept(entries):
    def kept(text):
        return set(VERBATIM.findall(re.sub(r"\{\w+\}", " ", text)))

    assert [(english, own) for english, own in pairs(entries) if kept(english) - kept(own)] == []


def test_a_sentence_that_is_a_value_of_another_is_gathered(tmp_path, monkeypatch):
    (tmp_path / "reports").mkdir()
    code = '# Translators: a note.\ntr("In {year}.", year=note(tr("the worst year"), 1))\nwords.tr_count("a", "b", n)'
    (tmp_path / "reports/words.py").write_text(code)
    monkeypatch.setattr(extraction, "_ROOT", tmp_path)
    found = extraction.sentences()
    assert {entry.id for entry in found} == {"", "In {year}.", "the worst year", ("a", "b")}
    assert found["In {year}."].auto_comments == ["a note."]


def test_a_persian_phrase_that_starts_with_a_symbol_still_runs_from_right_to_left():
    with using("fa"):
        phrase = tr("B/K in the first year")
    assert without_marks(phrase).startswith("B/K")
    assert next(kind for kind in map(unicodedata.bidirectional, phrase) if kind in ("L", "R", "AL")) == "R"
