"""Writes the files that `init` makes: all of them or none, and never over another file."""

import errno
import os
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path

from scenarios.errors import InputError


def write_new(contents: Mapping[Path, bytes]) -> None:
    """A file that is there already with the same content is left as it is."""
    try:
        with ExitStack() as undoing:
            for path, content in contents.items():
                if path.exists() and path.read_bytes() != content:
                    raise InputError(f"{path} exists already: move it, or choose another place with -o")
            for path, content in contents.items():
                if not path.exists():
                    _write(Path(os.path.realpath(path)), content, undoing)
            undoing.pop_all()
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            remedy = "free some space, or choose a place on another disk with -o"
        else:
            remedy = "choose another place with -o"
        raise InputError(f"cannot write {path} ({error.strerror}): {remedy}") from None


def _write(path: Path, content: bytes, undoing: ExitStack) -> None:
    """The file gets its name only once it is whole."""
    for folder in reversed(path.parents):
        if not folder.exists():
            undoing.callback(_remove, folder)
            folder.mkdir(exist_ok=True)
    draft = path.with_name(f".harvest-draft-{os.urandom(6).hex()}")
    undoing.callback(_remove, draft)
    with draft.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    undoing.callback(_remove, path)
    draft.replace(path)


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.rmdir() if path.is_dir() else path.unlink()
