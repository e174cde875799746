"""Harvest Planner: from a spreadsheet of catches to harvest advice.

The names in `__all__` are the whole public API. Each is imported on first use, so that the command starts quickly.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

from planner.neighbours import check_neighbours

if TYPE_CHECKING:
    from planner import wording
    from planner.assess.api import assess, estimate
    from planner.assess.lengths.api import lengths
    from planner.checking import check, schema
    from planner.documents import overview, read_results, report
    from planner.evaluate.api import evaluate
    from planner.init import init, write_template
    from planner.optimise.api import draft, frontier, plan
    from planner.preview import MOST_TABLE_BYTES, preview
    from reports.errors import ReportError
    from scenarios.catalogue import examples
    from scenarios.editing import ScenarioFile, read_scenario
    from scenarios.errors import InputError
    from solvers.cancelling import Cancelled, cancelled_by

__all__ = [
    "MOST_TABLE_BYTES",
    "Cancelled",
    "InputError",
    "ReportError",
    "ScenarioFile",
    "assess",
    "cancelled_by",
    "check",
    "draft",
    "estimate",
    "evaluate",
    "examples",
    "frontier",
    "init",
    "lengths",
    "overview",
    "plan",
    "preview",
    "read_results",
    "read_scenario",
    "report",
    "schema",
    "wording",
    "write_template",
]

_HOMES = {
    "Cancelled": "solvers.cancelling",
    "InputError": "scenarios.errors",
    "MOST_TABLE_BYTES": "planner.preview",
    "ReportError": "reports.errors",
    "ScenarioFile": "scenarios.editing",
    "assess": "planner.assess.api",
    "cancelled_by": "solvers.cancelling",
    "check": "planner.checking",
    "draft": "planner.optimise.api",
    "estimate": "planner.assess.api",
    "evaluate": "planner.evaluate.api",
    "examples": "scenarios.catalogue",
    "frontier": "planner.optimise.api",
    "init": "planner.init",
    "lengths": "planner.assess.lengths.api",
    "overview": "planner.documents",
    "plan": "planner.optimise.api",
    "preview": "planner.preview",
    "read_results": "planner.documents",
    "read_scenario": "scenarios.editing",
    "report": "planner.documents",
    "schema": "planner.checking",
    "write_template": "planner.init",
}


class _Package(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name == "wording":
            check_neighbours("planner.wording")
            return import_module("planner.wording")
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
