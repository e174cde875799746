"""Gathers the sentences in the source into each language's catalogue."""

import ast
import io
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from babel.messages import Catalog, pofile
from babel.messages.extract import extract_from_file

from reports.language.languages import CATALOGUES

_ROOT = Path(__file__).parents[2]
_PACKAGES = ("planner", "reports", "scenarios")
_KEYWORDS: dict[str, Any] = {"tr": None, "tr_later": None, "tr_count": (1, 2), "tr_in": ((1, "c"), 2)}
_CALL = re.compile(rf"\b({'|'.join(_KEYWORDS)})\(")
_NOTE = "# Translators: "
_HEADER = "# Harvest Planner in {language}. The translations are model-made; docs/languages.md has the glossary."


def sentences() -> Catalog:
    """All that the source can say, with any comment that begins "Translators:" on the line above."""
    found = Catalog()
    for description in _descriptions():
        found.add(
            description, auto_comments=["Help on a field. What is typed, such as none or current, stays as it is."]
        )
    for path in sorted(path for package in _PACKAGES for path in (_ROOT / package).rglob("*")):
        if path.suffix in (".py", ".html", ".jinja") and _CALL.search(path.read_text("utf-8")):
            method: Any = _calls if path.suffix == ".py" else "jinja2.ext:babel_extract"
            for _, sentence, comments, context in extract_from_file(method, path, _KEYWORDS, options={"silent": "no"}):
                found.add(sentence, auto_comments=comments, context=context)
    return found


def _calls(file: io.BufferedReader, *_: Any, **__: Any) -> Iterator[tuple[int, str, tuple[Any, ...], list[str]]]:
    """In place of Babel's own reader of Python, which misses some calls that are arguments of others."""
    source = file.read().decode()
    lines = source.split("\n")
    for call in ast.walk(ast.parse(source)):
        if (
            isinstance(call, ast.Call)
            and (name := getattr(call.func, "id", getattr(call.func, "attr", ""))) in _KEYWORDS
        ):
            texts = tuple(each.value if isinstance(each, ast.Constant) else None for each in call.args)
            note = lines[call.lineno - 2].partition(_NOTE)[2].strip()
            yield call.lineno, name, texts, [note] if note else []


def read(code: str) -> Catalog:
    """A language's catalogue; an empty one if it has none yet."""
    if not (path := CATALOGUES / f"{code}.po").exists():
        return Catalog(locale=code)
    with path.open("rb") as file:
        return pofile.read_po(file)


def _descriptions() -> list[str]:
    """Of the scenario's keys. The workbench shows them beside its fields."""
    nodes: list[dict[str, object]] = []
    for schema in _ROOT.glob("docs/*.schema.json"):
        json.loads(schema.read_text("utf-8"), object_hook=nodes.append)
    return [text for node in nodes if isinstance(text := node.get("description"), str)]


def updated(catalogue: Catalog, source: Catalog) -> bytes:
    """The file with the source's sentences and no others: sorted, with no dates or line numbers, so that it merges."""
    fresh = Catalog(locale=catalogue.locale)
    for entry in source:
        if entry.id:
            old = catalogue.get(entry.id, entry.context)
            kept = old if old and old.pluralizable == entry.pluralizable else None
            empty = ("",) * fresh.num_plurals if entry.pluralizable else ""
            new = fresh.add(entry.id, kept.string if kept else empty, context=entry.context)
            new.auto_comments, new.user_comments = entry.auto_comments, kept.user_comments if kept else []
            new.flags = {"fuzzy"} if kept and kept.fuzzy else set()
    body = io.BytesIO()
    pofile.write_po(body, fresh, width=0, omit_header=True, sort_output=True)
    fields = [
        f"Language: {fresh.locale}",
        f"Plural-Forms: {fresh.plural_forms}",
        "Content-Type: text/plain; charset=utf-8",
    ]
    comment = _HEADER.format(language=fresh.locale.english_name if fresh.locale else "")
    header = "\n".join([comment, 'msgid ""', 'msgstr ""', *(f'"{field}\\n"' for field in fields)])
    return f"{header}\n\n".encode() + body.getvalue().rstrip() + b"\n"
