"""A scenario file that a program changes on its user's behalf."""

import hashlib
import io
import os
import re
import shutil
import threading
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from scenarios.errors import InputError
from scenarios.loading import named_files
from scenarios.rewriting import rewrite
from scenarios.source import File, Source, confined, parsed, read
from scenarios.text import plain_digits
from scenarios.yaml_text import MOST_BYTES, dump_inline, parse, scalar

_saving = threading.Lock()
_QUOTED_OR_NULL = re.compile(r"('[^']*')|(?<=: )null\b")


@dataclass(frozen=True)
class ScenarioFile(Source):
    """`data` is what the file says, sound or not."""

    file: Path = Path()
    text: str = ""

    @property
    def revision(self) -> str:
        """Differs between any two texts."""
        return hashlib.sha256(self.text.encode(errors="replace")).hexdigest()[:20]

    def with_data(self, data: Mapping[str, Any]) -> "ScenarioFile":
        """With its text changed no more than these data need, and its comments kept. Nothing is saved."""
        return read_scenario(self.file, text=rewrite(self.text, data), within=self.within)

    def save_over(self, earlier: Self) -> bool:
        """Replaces the file, whole. Does nothing, and returns False, if it no longer holds the `earlier` text."""
        target = Path(os.path.realpath(self.file))
        draft = target.with_name(f".harvest-draft-{os.urandom(6).hex()}")
        try:
            target.open("r+b").close()  # A file that is protected from writing is not replaced either.
            with draft.open("xb") as file:
                file.write(self.text.encode())
                file.flush()
                os.fsync(file.fileno())
            shutil.copymode(target, draft)
            with _saving:
                if read(target).text != earlier.text:
                    return False
                draft.replace(target)
        except OSError as error:
            remedy = "check that it may be changed, and that its disk has room"
            raise InputError(f"cannot write {self.file.name} ({error.strerror}): {remedy}") from None
        finally:
            with suppress(OSError):
                draft.unlink()
        return True

    def tables(self) -> list[Path]:
        """The files that it names."""
        return [self.path_of(name) for name in named_files(self.data).values()]

    def packed(self) -> tuple[str, bytes]:
        """A name and a content that plan anywhere: the file itself, or a zip of it and the tables that it names."""
        if not (named := named_files(self.data)):
            return self.file.name, self.text.encode()
        data: Any = deepcopy(self.data)
        copies: dict[Path, str] = {}
        for (*parents, key), name in named.items():
            path, place = self.path_of(name), data
            for parent in parents:
                place = place[parent]
            is_taken = path.name in copies.values()
            place[key] = copies.setdefault(path, f"{len(copies) + 1}-{path.name}" if is_taken else path.name)
        with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            archive.writestr(self.file.name, rewrite(self.text, data))
            for path, name in copies.items():
                archive.write(path, name)
        return f"{self.file.stem}.zip", content.getvalue()

    @staticmethod
    def value_of(typed: str) -> Any:
        """What is typed in a form, as the file would hold it: `۱۵٪`, `none`, or `2027: 20000, 2028: none`.

        What cannot be read stays text, for the schema to refuse.
        """
        text = plain_digits(typed.replace("،", ",").replace("、", ",").replace("：", ":")).strip()
        if ":" in text:
            entries = re.sub(r"(?<=\d):(?=\S)", ": ", text if text.startswith("{") else f"{{{text}}}")
            with suppress(InputError):
                value, _, repeats = parse(entries, "")
                if not repeats:
                    return _with_nulls(value)
        return _with_nulls(scalar(text))

    @staticmethod
    def typed(value: Any) -> str:
        """The reverse of `value_of`."""
        if value is None or isinstance(value, str):
            return "none" if value is None else value
        text = _QUOTED_OR_NULL.sub(lambda found: found[1] or "none", dump_inline(value))
        return text[1:-1] if isinstance(value, Mapping) else text.removesuffix(".0")


def _with_nulls(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _with_nulls(own) for key, own in value.items()}
    return None if isinstance(value, str) and value.casefold() == "none" else value


def read_scenario(file: File, *, text: str | None = None, within: File | None = None) -> ScenarioFile:
    """Reads a scenario file without judging it. `check`, `draft` and `plan` take the result in place of the file.

    `text` stands in for what the file holds. With `within`, neither the file nor a table that it names may lie outside
    that folder, even by a link.
    """
    folder = None if within is None else Path(within)
    path = confined(Path(file), folder)
    if text is not None and len(text.encode(errors="replace")) > MOST_BYTES:
        raise InputError(f"the scenario is over the limit of {MOST_BYTES / 1e6:.0f} MB: shorten it")
    source = read(path) if text is None else parsed(text, path)
    return ScenarioFile(source.data, path, source.lines, source.repeats, source.guesses, source.text or "", folder)
