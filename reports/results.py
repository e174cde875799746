"""What all kinds of results share: they are written to a folder, read back from it, and rendered as documents.

A kind is a frozen dataclass in reports/KIND/results.py; reports/KIND/document.py has its `document(results)`.

    @dataclass(frozen=True, kw_only=True, eq=False)
    class Assessment(Results):
        kind = "assessment"
        msy: float | None                    # summary.json, like any type that pydantic knows
        history: pd.DataFrame                # history.csv, without its index
        draws: pd.DataFrame | None = None    # draws.csv, if there are any
        scenario: str = text_file("scenario.yaml")
"""

import dataclasses
import importlib
import json
import math
import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, ClassVar, get_args, get_type_hints

import numpy as np
import pandas as pd
from pydantic import TypeAdapter, ValidationError

from reports import csv_files, folder, product, render
from reports.document import Document
from reports.errors import ReportError
from reports.language import checked, stored, using

FORMAT = 1
SUMMARY = "summary.json"
KINDS = ("plan", "assessment", "assessments", "estimate", "lengths", "evaluation")

_classes: dict[str, type["Results"]] = {}


def text_file(name: str, *, otherwise: str = "", **options: Any) -> Any:
    """Declares a field whose text, unless None, is also written as a file for the user to take and edit.

    If the user has a file of that name there, ours is called `otherwise`; with no such name, writing is refused.
    summary.json keeps the text too, so that a rebuilt report shows what was run, whatever became of the file.
    """
    return dataclasses.field(metadata={"file": name, "otherwise": otherwise}, repr=False, **options)


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False)
class Results:
    kind: ClassVar[str]

    version: str = dataclasses.field(default_factory=product.version)
    """Of the product that computed them."""

    def __init_subclass__(cls) -> None:
        if "kind" in vars(cls):
            _classes.setdefault(cls.kind, cls)

    def report_language(self, asked: str | None = None) -> str:
        """The language that the report will be in. Only a plan's report is translated."""
        checked(asked or "en")
        return "en"

    def document(self, language: str | None = None) -> Document:
        """The report on these results."""
        with using(self.report_language(language)):
            return importlib.import_module(f"reports.{self.kind}.document").document(self)

    def write(
        self, directory: str | os.PathLike[str], *, report: bool = True, language: str | None = None
    ) -> list[Path]:
        """Saves the results, whole or not at all, with report.html unless `report` is false. Returns the files."""
        directory = Path(directory)
        tables = {name: table for name in _table_fields(type(self)) if (table := getattr(self, name)) is not None}
        digests = {name: csv_files.Digest() for name in tables}
        files: dict[str, folder.Content] = {
            f"{name}.csv": map(digests[name].add, csv_files.to_csv(table)) for name, table in tables.items()
        }
        extra = self._extra_files()
        documents = {"report.html": render.render(self.document(language), "html")} if report else {}
        with folder.locked(directory):
            for field, name in self._text_files(directory).items():
                if (text := getattr(self, field)) is not None:
                    files[name] = text.encode()
            for name, text in extra.items():
                stem, suffix = name.rsplit(".", 1)
                files[f"{stem}.new.{suffix}" if folder.is_users(directory, name) else name] = text.encode()
            files |= {**documents, SUMMARY: self._summary_file(digests)}
            folder.write(directory, self.kind, files)
        return [directory / name for name in files]

    def _summary_file(self, digests: Mapping[str, csv_files.Digest]) -> Iterator[bytes]:
        """Made only as it is written, which is after the tables whose hashes it holds."""
        tables = {
            name: {"columns": csv_files.column_types(getattr(self, name)), "sha256": str(digest)}
            for name, digest in digests.items()
        }
        summary = {"format": FORMAT, "kind": self.kind, **self._summary(), "tables": tables}
        if messages := stored.codes(self):
            summary["messages"] = messages
        yield (json.dumps(summary, indent=2, ensure_ascii=False, allow_nan=False) + "\n").encode()

    @classmethod
    def check_folder(cls, directory: str | os.PathLike[str], *, report: bool = True) -> None:
        """Raises ReportError if results of this kind could not be written there: call it before long work."""
        directory = Path(directory)
        always = [name for name, optional in _table_fields(cls).items() if not optional]
        names = [SUMMARY, *(f"{name}.csv" for name in always), *cls._text_files(directory).values()]
        folder.check(directory, cls.kind, [*names, "report.html"] if report else names)

    @classmethod
    def _text_files(cls, directory: Path) -> dict[str, str]:
        names = {}
        for field in dataclasses.fields(cls):
            if name := field.metadata.get("file"):
                otherwise = field.metadata["otherwise"]
                names[field.name] = otherwise if otherwise and folder.is_users(directory, name) else name
        return names

    def _extra_files(self) -> dict[str, str]:
        """Texts made from the results, by file name. Where the user has edited a.yaml, ours is a.new.yaml."""
        return {}

    def _summary(self) -> dict[str, Any]:
        return {
            name: _plain(adapter.dump_python(getattr(self, name), warnings=False))
            for name, adapter in _summary_fields(type(self)).items()
        }


def read(directory: str | os.PathLike[str]) -> Results:
    """The typed results that were written to a folder, of whichever kind."""
    directory = Path(directory)
    summary = _read_summary(directory)
    if summary["kind"] not in _classes:
        importlib.import_module(f"reports.{summary['kind']}.results")
    cls = _classes[summary["kind"]]
    values: dict[str, Any] = {}
    for name, adapter in _summary_fields(cls).items():
        if name in summary:
            try:
                values[name] = adapter.validate_python(summary[name])
            except ValidationError as error:
                first = error.errors()[0]
                place = ".".join(map(str, (name, *first["loc"])))
                raise _damaged(directory / SUMMARY, f"{place}: {first['msg']}") from error
    try:
        values = stored.restored(values, summary["messages"]) if "messages" in summary else values
    except (LookupError, TypeError, ValueError) as error:
        raise _damaged(directory / SUMMARY, "a message lacks its code or its arguments") from error
    for name, optional in _table_fields(cls).items():
        if name in summary["tables"]:
            values[name] = _read_table(directory / f"{name}.csv", summary["tables"][name])
        elif optional:
            values[name] = None
    try:
        return cls(**values)
    except TypeError as error:
        raise _damaged(directory / SUMMARY, "a part of it is missing") from error


def rebuild(
    directory: str | os.PathLike[str], formats: Iterable[str] = ("html",), language: str | None = None
) -> list[Path]:
    """Renders the report on a results folder again, in each format, solving nothing. Returns the files."""
    directory = Path(directory)
    formats = render.checked(formats)
    _read_summary(directory)  # A folder that is not ours is neither made nor locked.
    with folder.locked(directory):  # Or the report might land beside the results of a later run.
        results = read(directory)
        document = results.document(language)
        files = {f"report.{name}": render.render(document, name) for name in formats}
        folder.write(directory, results.kind, files, keep_earlier=True)
    return [directory / name for name in files]


def kind_of(directory: str | os.PathLike[str]) -> str:
    """Which of KINDS a results folder holds."""
    return _read_summary(Path(directory))["kind"]


def _read_summary(directory: Path) -> dict[str, Any]:
    path = directory / SUMMARY
    try:
        folder.recover(directory)
        summary = json.loads(path.read_bytes())
    except (FileNotFoundError, NotADirectoryError) as error:
        raise ReportError(f"There is no {SUMMARY} in {directory}. Name a folder that harvest wrote.") from error
    except (OSError, ValueError, RecursionError) as error:
        raise _damaged(path, error) from error
    if not isinstance(summary, dict) or not isinstance(summary.get("format"), int):
        raise ReportError(f"{path} was not written by {product.NAME}. Name a folder that harvest wrote.")
    if summary["format"] > FORMAT:
        raise ReportError(
            f"{path} is in format {summary['format']}, and {product.NAME} {product.version()} reads only up to "
            f"format {FORMAT}. Install the version that wrote it, or a later one."
        )
    if summary.get("kind") not in KINDS or not isinstance(summary.get("tables"), dict):
        raise _damaged(path, "it does not say what results it holds")
    return summary


def _read_table(path: Path, described: dict[str, Any]) -> pd.DataFrame:
    try:
        with path.open("rb") as file:
            digest = csv_files.Digest()
            while piece := file.read(2**20):
                digest.add(piece)
            # A spreadsheet that saves the file rounds it, and a report must not pass off edited figures as computed.
            if str(digest) != described["sha256"]:
                raise ValueError("it has been changed since it was written")
            file.seek(0)
            return csv_files.from_csv(file, described["columns"])
    except (OSError, ValueError, LookupError, TypeError, AttributeError) as error:
        raise _damaged(path, error) from error


def _damaged(path: Path, cause: object) -> ReportError:
    cause = getattr(cause, "strerror", None) or cause
    return ReportError(f"Cannot read {path}: {cause}. Restore the file, or run the command that wrote it again.")


def _table_fields(cls: type[Results]) -> dict[str, bool]:
    """The fields that hold DataFrames, and whether each may be None."""
    hints = _hints(cls)
    return {name: hint is not pd.DataFrame for name, hint in hints.items() if pd.DataFrame in (hint, *get_args(hint))}


def _summary_fields(cls: type[Results]) -> dict[str, TypeAdapter[Any]]:
    tables = _table_fields(cls)
    return {name: TypeAdapter(hint) for name, hint in _hints(cls).items() if name not in tables}


def _hints(cls: type[Results]) -> dict[str, Any]:
    hints = get_type_hints(cls)
    return {field.name: hints[field.name] for field in dataclasses.fields(cls) if field.metadata.get("stored", True)}


def _plain(value: Any) -> Any:
    """As JSON can hold it: no numpy types, and null for a number that is not finite."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, dict):
        return {_plain(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, str | int) else str(value)
