"""The working folder. Every path that a request names is resolved here, and none may leave it."""

import os
import re
from collections.abc import AsyncIterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import count, islice
from pathlib import Path

import planner
from planner.wording import numbers, tr

TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
SCENARIOS = (".yaml", ".yml")

_SUMMARY = "summary.json"
_DEEPEST, _MOST_FOLDERS, _MOST_LISTED = 3, 500, 40
_UNSAFE = re.compile(
    r'[\x00-\x1f\x7f<>:"/\\|?*=]|^[. ]+|[. ]+$|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))', re.IGNORECASE
)


@dataclass(frozen=True)
class Contents:
    """Names within the folder, the newest first."""

    scenarios: dict[str, str]
    """With each one's title."""
    tables: list[str]
    results: list[str]


class Folder:
    def __init__(self, root: Path) -> None:
        if not root.is_dir():
            raise planner.InputError(f"{root} is not a folder: name one that exists, or leave it out to work here")
        self.root = root.resolve()

    def path(self, name: str | Path) -> Path:
        # Judged by its text first, as Windows would contact another computer to resolve \\host\share.
        is_within = "\0" not in str(name) and (path := Path(os.path.normpath(self.root / name))).is_relative_to(
            self.root
        )
        if is_within and Path(os.path.realpath(path)).is_relative_to(self.root):
            return path
        raise planner.InputError(tr("{name} is outside the working folder. Copy it into the folder.", name=str(name)))

    def name(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def scenario(self, name: str, text: str | None = None) -> "planner.ScenarioFile":
        if (path := self.path(name)).suffix.lower() not in SCENARIOS:
            raise planner.InputError(tr("{name} is not a scenario file. Choose one from the start page.", name=name))
        return planner.read_scenario(path, text=text, within=self.root)

    def results(self, name: str) -> Path:
        """A results folder, none of whose files is a link that leads out."""
        for file in (path := self.path(name)).rglob("*"):
            self.path(self.name(file))
        return path

    def fresh(self, beside: Path, name: str) -> Path:
        """A new and empty folder, so that nothing in it can be overwritten."""
        name, parent = _safe(name), self.path(beside)
        with _writing():
            for number in count(1):
                with suppress(FileExistsError):
                    (path := parent / (name if number == 1 else f"{name}-{number}")).mkdir()
                    break
        return path

    async def receive(self, name: str, into: str | None, title: str, size: int, content: AsyncIterable[bytes]) -> Path:
        """Saves an upload whole or not at all: in the folder `into`, or else in a new one called `title`."""
        if (suffix := Path(name).suffix.lower()) == ".zip":
            raise planner.InputError(tr("Unpack {name} in the working folder, and reload this page.", name=name))
        if suffix not in (*TABLES, *SCENARIOS):
            raise planner.InputError(tr("{name} is not a spreadsheet. Save it as xlsx, ods or CSV.", name=name))
        _refuse_if_large(size)
        home = self.fresh(self.root, title) if into is None else self.path(into)
        target, draft = home / (_safe(Path(name).stem) + suffix), home / f".harvest-draft-{os.urandom(6).hex()}"
        try:
            with _writing():
                with draft.open("xb") as file:
                    async for piece in content:
                        _refuse_if_large(file.tell() + len(piece))
                        file.write(piece)
                if os.path.lexists(target):
                    raise planner.InputError(
                        tr("There is a file called {name} already. Rename one of them.", name=name)
                    )
                return draft.rename(target)
        finally:
            with suppress(OSError):
                draft.unlink(missing_ok=True)
                if into is None:
                    home.rmdir()  # if it is still empty

    def contents(self) -> Contents:
        files = sorted(self._files(), key=lambda path: -path.stat().st_mtime)
        written = dict.fromkeys(path.parent for path in files if path.name == _SUMMARY)
        plans = [path for path in written if (path / "outcomes.csv").exists()]
        titles = {}
        for path in islice((p for p in files if p.suffix.lower() in SCENARIOS and p.parent not in plans), _MOST_LISTED):
            try:
                if "policies" in (data := self.scenario(self.name(path)).data):
                    titles[self.name(path)] = str(data.get("name") or path.stem)
            except planner.InputError:  # Opening it says what is wrong.
                titles[self.name(path)] = path.stem
        tables = [path for path in files if path.suffix.lower() in TABLES and path.parent not in written]
        return Contents(titles, *([self.name(path) for path in paths[:_MOST_LISTED]] for paths in (tables, plans)))

    def _files(self) -> Iterator[Path]:
        for parent, folders, names in islice(os.walk(self.root), _MOST_FOLDERS):
            is_deep = len(Path(parent).relative_to(self.root).parts) >= _DEEPEST
            folders[:] = [] if is_deep else [name for name in folders if not name.startswith(".")]
            for name in names:
                with suppress(planner.InputError, OSError):
                    is_wanted = name == _SUMMARY or name.lower().endswith((*TABLES, *SCENARIOS))
                    if (
                        is_wanted
                        and not name.startswith((".", "~$"))
                        and (path := self.path(Path(parent, name))).is_file()
                    ):
                        yield path


def too_large() -> str:
    most = numbers.whole(planner.MOST_TABLE_BYTES / 1e6)
    return tr("The file is over the limit of {size} MB. Keep only the rows and columns that are needed.", size=most)


def _refuse_if_large(size: int) -> None:
    if size > planner.MOST_TABLE_BYTES:
        raise planner.InputError(too_large())


def _safe(name: str) -> str:
    """As any system's files may be called."""
    return _UNSAFE.sub("_", name[:60]) or "_"


@contextmanager
def _writing() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        text = tr("Nothing could be written in the working folder ({cause}).", cause=error.strerror or "")
        raise planner.InputError(text) from None
