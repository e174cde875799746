"""What the assessments of several stocks found."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from reports import folder
from reports.assessment.results import Assessment
from reports.results import Results, text_file


@dataclass(frozen=True, kw_only=True, eq=False)
class Summary(Results):
    kind = "assessments"

    name: str
    source: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    stocks: pd.DataFrame
    """stock, folder, status (identified, not identified, not fitted), reason, last_year, last_catch, unit, and for
    those identified msy, msy_low, msy_high, b_bmsy and f_fmsy."""
    scenario: str | None = text_file("scenario.yaml", default=None)
    """Of the mixed fishery, where fleets are shared."""


@dataclass(frozen=True, eq=False)
class Assessments(Mapping[str, Assessment]):
    """Each fitted stock's assessment, by its name."""

    fits: dict[str, Assessment]
    summary: Summary

    def __getitem__(self, stock: str) -> Assessment:
        return self.fits[stock]

    def __iter__(self) -> Iterator[str]:
        return iter(self.fits)

    def __len__(self) -> int:
        return len(self.fits)

    @property
    def stocks(self) -> pd.DataFrame:
        return self.summary.stocks

    @property
    def scenario(self) -> str | None:
        return self.summary.scenario

    def write(
        self, directory: str | os.PathLike[str], *, report: bool = True, language: str | None = None
    ) -> list[Path]:
        """Saves a folder for each stock, and the summary above them, having checked them all. Returns the files."""
        homes = {row.stock: Path(directory, row.folder) for row in self.stocks.itertuples()}
        Summary.check_folder(directory, report=report)
        for stock in self:
            Assessment.check_folder(homes[stock], report=report)
        written = []
        for stock, home in homes.items():
            if stock in self:
                written += self[stock].write(home, report=report, language=language)
            elif (home / folder.RECORD).exists():  # an earlier run's advice no longer holds
                folder.write(home, Assessment.kind, {})
        return [*self.summary.write(directory, report=report, language=language), *written]
