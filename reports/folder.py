"""Writes a folder whole or not at all, and leaves the user's own files in it alone.

A hidden record holds a hash of each file that we wrote. Only a file that still matches it is replaced or removed.
New files are first written in full to a staging folder, then swapped in by renaming, which needs no space.
All of it is done under the folder's lock.
"""

import contextlib
import errno
import hashlib
import json
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from reports import lock
from reports.errors import ReportError

#: A file's bytes, or their pieces. Files are written in order, so later pieces may depend on earlier files.
Content = bytes | Iterable[bytes]

RECORD = ".harvest.json"
_STAGING = ".harvest-staging-"
_JOURNAL = "journal.json"
# Seconds to wait for another run: briefly before our work, and long once there are results to lose.
_WAIT_TO_START, _WAIT_TO_WRITE = 20, 1800


@dataclass(frozen=True)
class Record:
    """The kind of results in a folder, and the hash of each file as we wrote it."""

    kind: str = ""
    files: dict[str, str] = field(default_factory=dict)


def check(directory: Path, kind: str, names: Iterable[str]) -> None:
    """Raises at once if files of these names could not be written there. Leaves nothing behind."""
    with _explained(directory):
        if (nearest := _nearest_folder(directory)) != directory:
            lock.probe(nearest)
            return
    with locked(directory, _WAIT_TO_START):
        _refuse_clashes(directory, kind, dict.fromkeys(names))


@contextlib.contextmanager
def locked(directory: Path, seconds: float = _WAIT_TO_WRITE) -> Iterator[None]:
    """Has the folder to itself, cleared of what a killed run left. If it makes the folder, a failure removes it."""
    with _explained(directory):
        _nearest_folder(directory)
        created = [path for path in (directory, *directory.parents) if not path.exists()]
        try:
            directory.mkdir(parents=True, exist_ok=True)
            with lock.held(directory, seconds):
                for staging in directory.glob(f"{_STAGING}*"):
                    _roll_back(directory, staging)
                yield
        except BaseException:
            for path in created:
                with contextlib.suppress(OSError):
                    path.rmdir()
            raise


def write(directory: Path, kind: str, files: Mapping[str, Content], *, keep_earlier: bool = False) -> None:
    """Puts `files` in the folder. Our other files there are removed as stale, unless `keep_earlier`."""
    with locked(directory):
        staging = directory / f"{_STAGING}{os.urandom(6).hex()}"
        try:
            (staging / "new").mkdir(parents=True)
            (staging / "old").mkdir()
            staged = {name: _write_through(staging / "new" / name, content) for name, content in files.items()}
            _refuse_clashes(directory, kind, staged)
            earlier = _record(directory).files
            hashes = (earlier if keep_earlier else {}) | staged
            record = json.dumps({"kind": kind, "files": hashes}, indent=1).encode()
            stale = [name for name in earlier if name not in hashes and _matches(directory / name, earlier[name])]
            _swap_in(directory, staging, {RECORD: _write_through(staging / "new" / RECORD, record), **staged}, stale)
        finally:
            _roll_back(directory, staging)


def is_users(directory: Path, name: str) -> bool:
    """Whether a file of this name is there that we did not write, or that has been edited since."""
    path = directory / name
    return os.path.lexists(path) and not _matches(path, _record(directory).files.get(name))


def recover(directory: Path) -> None:
    """Puts the earlier results back if a run was killed while it swapped files in."""
    if any(directory.glob(f"{_STAGING}*/{_JOURNAL}")):
        with locked(directory, _WAIT_TO_START):
            pass


def _swap_in(directory: Path, staging: Path, hashes: Mapping[str, str], stale: Iterable[str]) -> None:
    _write_through(staging / "new" / _JOURNAL, json.dumps(hashes).encode())
    (staging / "new" / _JOURNAL).replace(staging / _JOURNAL)
    # The last file is the first to go and the last to come, so while it is there the others belong with it.
    for name in [*reversed(list(hashes)), *stale]:
        if os.path.lexists(directory / name):
            (directory / name).replace(staging / "old" / name)
    for name in hashes:
        (staging / "new" / name).replace(directory / name)
    (staging / _JOURNAL).unlink()


def _roll_back(directory: Path, staging: Path) -> None:
    """Undoes a swap whose journal is still there, and clears the staging folder away."""
    journal = staging / _JOURNAL
    if journal.exists():
        for name, digest in _hashes(json.loads(journal.read_bytes())).items():
            if not (staging / "new" / name).exists() and _matches(directory / name, digest):
                (directory / name).replace(staging / "new" / name)
        for path in sorted((staging / "old").glob("*")):
            if not os.path.lexists(directory / path.name):
                path.replace(directory / path.name)
        journal.unlink()
    shutil.rmtree(staging, ignore_errors=True)


def _write_through(path: Path, content: Content) -> str:
    """Returns the file's hash."""
    digest = hashlib.sha256()
    with path.open("wb") as file:
        for piece in [content] if isinstance(content, bytes) else content:
            file.write(piece)
            digest.update(piece)
        file.flush()
        os.fsync(file.fileno())  # Some file systems report a full disk only now.
    return digest.hexdigest()


def _refuse_clashes(directory: Path, kind: str, hashes: Mapping[str, str | None]) -> None:
    record = _record(directory)
    if record.kind not in ("", kind) and any(_matches(directory / name, h) for name, h in record.files.items()):
        raise ReportError(
            f"{directory} holds {record.kind} results, which {kind} results would replace. Choose another folder."
        )
    theirs = [name for name, own in hashes.items() if is_users(directory, name) and not _matches(directory / name, own)]
    if theirs:
        raise ReportError(
            f"Writing to {directory} would overwrite what you have put there or edited: {', '.join(theirs)}. "
            f"Move or rename {'it' if len(theirs) == 1 else 'them'}, or choose another folder."
        )


def _nearest_folder(directory: Path) -> Path:
    nearest = next((path for path in (directory, *directory.parents) if os.path.lexists(path)), directory)
    if not nearest.is_dir():
        raise ReportError(f"{nearest} is a file, not a folder. Choose another folder for the results.")
    return nearest


def _record(directory: Path) -> Record:
    try:
        stored = json.loads((directory / RECORD).read_bytes())
        return Record(str(stored["kind"]), _hashes(stored["files"]))
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return Record()


def _hashes(stored: Mapping[str, str]) -> dict[str, str]:
    # A folder may come from anyone, so its record must not be able to name a file outside it.
    return {name: digest for name, digest in stored.items() if name == Path(name).name}


def _matches(path: Path, digest: str | None) -> bool:
    if digest is None or not path.is_file() or path.is_symlink():
        return False
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest() == digest


@contextlib.contextmanager
def _explained(directory: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        remedy = "Choose another folder."
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            remedy = "Free some space, or choose a folder on another disk."
        elif isinstance(error, PermissionError):
            remedy = "Close any of its files that are open in another program, or choose another folder."
        cause = error.strerror or error
        raise ReportError(f"Cannot write to {directory}: {cause}. Nothing there was changed. {remedy}") from error
