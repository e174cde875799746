"""The bundled examples: each is a folder of files to copy, described by its `about.yaml`."""

from dataclasses import dataclass
from pathlib import Path

import yaml

from scenarios.errors import InputError, suggest
from scenarios.new_files import write_new

_HOME = Path(__file__).with_name("examples")
_ABOUT = "about.yaml"


@dataclass(frozen=True)
class Example:
    name: str
    title: str
    run: str
    file: str | None = None
    """The main one. An example without one is written as a folder."""

    def copy_to(self, target: Path | None = None) -> list[Path]:
        """Write the main file to `target` and any others beside it, or else all of them into `target`."""
        target = target or Path(self.file or self.name)
        paths = sorted((_HOME / self.name).iterdir(), key=lambda path: (path.name != self.file, path.name))
        files = [path for path in paths if path.is_file() and path.name != _ABOUT]
        main = target if self.file and not target.is_dir() else target / files[0].name
        contents = {main: files[0].read_bytes()} | {main.with_name(p.name): p.read_bytes() for p in files[1:]}
        write_new(contents)
        return list(contents)


def examples() -> dict[str, Example]:
    return {
        about.parent.name: Example(about.parent.name, **yaml.safe_load(about.read_text(encoding="utf-8")))
        for about in sorted(_HOME.glob(f"*/{_ABOUT}"))
    }


def example(name: str) -> Example:
    known = examples()
    if name not in known:
        raise InputError(f"there is no example called '{name}': {suggest(name, known)}")
    return known[name]
