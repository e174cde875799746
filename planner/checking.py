"""`planner.check` and `planner.schema`."""

import json
from dataclasses import dataclass
from typing import Any

from planner.optimise.study import Study
from reports.document import Table
from reports.language.languages import PLAIN, using
from reports.plan import basis, status
from reports.plan.results import Basis, SteadyState
from scenarios.schema import json_schema
from scenarios.source import Input, Source


@dataclass(frozen=True)
class Checked:
    basis: Basis
    reference_points: dict[str, SteadyState | None]
    warnings: list[str]

    def sentences(self) -> list[str]:
        """The state of the stocks today."""
        return status.status_sentences(self.basis)

    def tables(self) -> list[Table]:
        return [
            status.status_table(self.basis),
            basis.stock_parameters(self.basis),
            basis.reference_table(self.basis, self.reference_points),
        ]


def check(scenario: Input | Source) -> Checked:
    """Validates a scenario, and finds its reference points and today's status. Raises InputError as `plan` would."""
    with using(PLAIN):
        study = Study(scenario, recall=True)
        return Checked(study.basis, study.reference_points, study.warnings)


def schema() -> dict[str, Any]:
    """The scenario file's JSON Schema. `x-by` says whether a key may be given by stock, fleet or impact."""
    return json.loads(json_schema())
