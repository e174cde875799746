"""Harvest Planner: from a spreadsheet of catches to harvest advice.

The names in `__all__` are the whole public API. Each is imported on first use, so that the command starts quickly.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

from planner.neighbours import check_neighbours

if TYPE_CHECKING:
    from planner.assess.api import assess, estimate
    from planner.assess.lengths.api import lengths
    from planner.evaluate.api import evaluate
    from planner.init import init, write_template
    from planner.optimise.api import frontier, plan
    from reports.errors import ReportError
    from scenarios.errors import InputError

__all__ = [
    "InputError",
    "ReportError",
    "assess",
    "estimate",
    "evaluate",
    "frontier",
    "init",
    "lengths",
    "plan",
    "write_template",
]

_HOMES = {
    "InputError": "scenarios.errors",
    "ReportError": "reports.errors",
    "assess": "planner.assess.api",
    "estimate": "planner.assess.api",
    "evaluate": "planner.evaluate.api",
    "frontier": "planner.optimise.api",
    "init": "planner.init",
    "lengths": "planner.assess.lengths.api",
    "plan": "planner.optimise.api",
    "write_template": "planner.init",
}


class _Package(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'planner' has no attribute '{name}'")
        check_neighbours(_HOMES[name])
        return getattr(import_module(_HOMES[name]), name)

    def __setattr__(self, name: str, value: Any) -> None:
        # Importing the subpackage `planner.assess` must not hide the function of that name.
        if not (name in _HOMES and isinstance(value, ModuleType)):
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return __all__


sys.modules[__name__].__class__ = _Package
