"""The packages that are installed beside `planner`, which a user's own module of the same name would hide."""

import sys
from importlib.util import find_spec
from pathlib import Path

_HOME = Path(__file__).resolve().parents[1]
_SOLVING = ("planner.optimise", "planner.init", "planner.checking", "planner.preview", "solvers")


def check_neighbours(module: str) -> None:
    """Raises ImportError, naming the user's file, if it hides a package that this module of ours needs.

    The user's file is not run.
    """
    for name in ("scenarios", "reports", *["solvers"] * module.startswith(_SOLVING)):
        spec = getattr(sys.modules[name], "__spec__", None) if name in sys.modules else find_spec(name)
        if spec and spec.origin and (found := Path(spec.origin)).resolve() != (_HOME / name / "__init__.py").resolve():
            theirs = found.parent if found.stem == "__init__" else found
            raise ImportError(
                f"{theirs} hides the package '{name}', which is a part of Harvest Planner. "
                f"Rename it, for example to my_{theirs.name}, or move it to another folder.",
                name=name,
                path=str(theirs),
            )
