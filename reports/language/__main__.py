"""`python -m reports.language [CODE ...]` brings every catalogue up to date, and starts one for each new code."""

import sys

from reports.language import extraction
from reports.language.languages import CATALOGUES, available

source = extraction.sentences()
for code in sorted({*available(), *sys.argv[1:]} - {"en"}):
    path = CATALOGUES / f"{code}.po"
    path.write_bytes(extraction.updated(extraction.read(code), source))
    waiting = sum(not all(each.string if each.pluralizable else [each.string]) for each in extraction.read(code))  # type: ignore[arg-type]
    print(f"{path}: {len(source)} sentences, {waiting} to translate")
