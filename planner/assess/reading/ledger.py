"""One table's rows for one stock, laid out by year and fleet. Months, trips and other parts are added up."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from planner.assess.arrays import Array
from planner.assess.reading import labels, units
from planner.assess.reading.labels import Codes, Labels, Mask, combined, labelled, repeated
from planner.assess.reading.remarks import Remarks, headers
from planner.assess.reading.sums import agree, find_sums
from planner.assess.vocabulary import AMOUNT_ROLES, INDEX_ROLES, PART, PERIOD, TRIP, WHOLES, says
from scenarios.errors import InputError
from scenarios.quantities import LARGEST, SMALLEST
from scenarios.tables.headers import is_total, key
from scenarios.tables.periods import months_of, years_and_months
from scenarios.tables.table import Column, Table, listed

ONLY_FLEET = "fleet"
MAX_FLEETS = 500


@dataclass(frozen=True, eq=False)
class Series:
    """A column, as one value for each year (the index) and fleet (the columns). NaN is unknown."""

    column: Column
    values: pd.DataFrame

    @property
    def total(self) -> pd.Series:
        return self.values.sum(axis=1, min_count=1)


def joined(series: list[Series]) -> list[Series]:
    """Columns of one header in several files are one series, as when each file holds some of the years."""
    found: list[Series] = []
    for own in series:
        alike = (
            e for e in found if key(e.column.header) == key(own.column.header) and e.column.source != own.column.source
        )
        if (earlier := next(alike, None)) is None:
            found.append(own)
            continue
        one, other = earlier.values.align(own.values)
        if (clash := (one.notna() & other.notna() & (one != other)).any(axis=1)).any():
            raise InputError(
                f"{earlier.column.source} and {own.column.source} differ on {own.column.header!r} in "
                f"{listed(clash.index[clash])}. If they hold different things, give each its own header. To do without "
                f'a file, give --column "ignore={own.column.source}".'
            )
        found[found.index(earlier)] = Series(earlier.column, one.fillna(other))
    return found


class Ledger:
    def __init__(self, table: Table, said: Remarks, bystanders: Mask | None = None) -> None:
        """`bystanders` are the rows of trips that caught only other stocks: their effort counts, with no catch."""
        self.table, self.said, self.bystanders = table, said, bystanders
        self._read: dict[Column, Array] = {}
        amounts = [column for role in AMOUNT_ROLES for column in table.all(role)]
        self.lead = max(table.all("catch") or amounts or table.columns, key=lambda own: own.cells.filled().sum())
        said.use(table["year"])
        self.row_years, self.months = years_and_months(table["year"])
        self.kept = np.ones(len(table), dtype=bool)
        self._fill_years()
        self.year_codes, years = pd.factorize(self.row_years, sort=True)
        self.years = years.astype(np.int64)
        self.fleets = self._fleets()
        self.cells = self.fleets.codes * len(self.years) + self.year_codes
        self.added_over: list[Column] = []  # what tells apart the rows of one year and fleet
        self.are_trips = False
        self.trips: Codes | None = None
        if amounts:
            self._find_parts()
        else:
            self.added_over = labelled(table, "month", PERIOD) or [table["year"]] * (self.months is not None)

    @property
    def counted(self) -> Mask:
        return self.kept & self.lead.cells.filled()

    def numbers(self, column: Column) -> Array:
        if column not in self._read:
            values = column.numbers()
            size = np.abs(values)
            unlikely = (size > LARGEST) | ((size > 0) & (size < SMALLEST))
            column.refuse(unlikely, "is too large or small to be true. Correct it.")
            self._read[column] = values
        return np.where(self.kept, self._read[column], np.nan)

    def amounts(self, column: Column) -> Array:
        values = self.numbers(column)
        column.refuse(values < 0, "is negative. Correct it, or leave the cell empty if it is unknown.")
        return values

    def masses(self, column: Column) -> Series:
        """Catch or discards."""
        values = self.amounts(column)
        if self.bystanders is not None:
            values[self.bystanders & self.kept] = 0
        values, unit = units.in_one_unit(self.table, column, values, self.said)
        if not self.added_over:
            self._refuse_repeats(~np.isnan(values), self.cells)
        elif not self.are_trips:
            self._refuse_copies(column, values)
            if self.months is not None:
                self._refuse_running_totals(column, values, self.months)
        return Series(replace(column, unit=unit), self.sums(values))

    def efforts(self, values: Array) -> pd.DataFrame:
        """Added up, and raised for the rows that have a catch but no effort."""
        if not self.added_over:
            return self._single(values)
        known = ~np.isnan(values)
        catch = np.nan_to_num(self.numbers(self.lead)) if self.lead.role == "catch" else np.zeros(len(values))
        if (known & (catch > 0)).any() and "discards" in self.table:  # a row of discards repeats its landings' effort
            known &= self.lead.cells.filled() | ~self.table["discards"].cells.filled()
        once = known.copy()
        if (
            self.trips is not None
            and self.trips.max() + 1 < len(known)
            and (again := repeated(self.trips[known])).any()
        ):
            same = repeated(combined(self.trips[known], pd.factorize(values[known])[0]))
            if (again == same).all():
                once[known] = ~again
                self.said.notes.append("A trip's effort is counted once, however many rows repeat it.")
        found = self.sums(np.where(once, values, np.nan))
        if (known & (catch > 0)).any() and (lacking := int((~known & (catch > 0)).sum())):
            covered = self.sums(np.where(known, catch, np.nan))
            found *= (self.sums(catch) / covered.where(covered > 0)).where(self.sums(catch) > 0, 1)
            self.said.notes.append(
                f"Effort is raised for the rows with a catch but no effort ({lacking:,} of them), at the catch rate of "
                "the same fleet and year."
            )
        return found

    def means(self, values: Array, weights: Array | None = None) -> pd.DataFrame:
        """An index or a covariate."""
        if not self.added_over:
            return self._single(values)
        weights = np.ones(len(values)) if weights is None else weights
        return self.sums(values * weights) / self.sums(np.where(np.isnan(values), np.nan, weights))

    def sums(self, values: Array) -> pd.DataFrame:
        rows = self.kept & ~np.isnan(values)
        shape = len(self.fleets.names), len(self.years)
        cells, size = self.cells[rows], shape[0] * shape[1]
        sums = np.where(np.bincount(cells, minlength=size) > 0, np.bincount(cells, values[rows], size), np.nan)
        return pd.DataFrame(sums.reshape(shape).T, index=self.years, columns=self.fleets.names)

    def unit_by_fleet(self, column: Column) -> dict[str, str]:
        """From a column of units. Effort and indices cannot be converted, so each must keep to one."""
        if (stated := units.units_for(self.table, column)) is None:
            return {}
        self.said.use(stated)
        own, rows = Labels.of(stated), self.kept & column.cells.filled() & stated.cells.filled()
        fleets, codes = self.fleets.codes[rows], own.codes[rows]
        changed = np.zeros(len(rows), dtype=bool)
        changed[rows] = repeated(fleets) & ~repeated(combined(fleets, codes))
        stated.refuse(changed, f"is not the unit that {column.header!r} has in earlier rows. Convert them to one.")
        pairs = set(zip(fleets.tolist(), codes.tolist(), strict=True))
        return {self.fleets.names[fleet]: own.names[code] for fleet, code in pairs}

    def rows_in(self, years: object) -> Codes:
        return np.unique(self.table.rows[self.kept & np.isin(self.row_years, np.asarray(years))])

    def _refuse_copies(self, column: Column, values: Array) -> None:
        """A table with a row for each survey may repeat the year's catch in each."""
        rows = values > 0
        if not rows.any() or "effort" in self.table or np.bincount(self.cells[rows]).max() > 3:
            return

        def varies(amounts: Array) -> bool:
            return bool(pd.Series(amounts[rows]).groupby(self.cells[rows]).nunique().max() > 1)

        indices = (self.numbers(own) for role in INDEX_ROLES for own in self.table.all(role))
        if not varies(values) and any(map(varies, indices)):
            raise InputError(
                f"{column.source}: {column.header!r} is the same in each of a year's rows, so it may be the year's "
                "total, repeated. Write each year's whole catch in one row, and leave it empty in the others."
            )

    def _refuse_running_totals(self, column: Column, values: Array, months: Codes) -> None:
        by_month = pd.Series(values).groupby([self.cells, months]).sum(min_count=1).dropna()
        steps = by_month.groupby(level=0).diff().dropna()
        if len(np.unique(months)) > 4 and (steps >= 0).all() and (steps > 0).mean() > 0.5:
            raise InputError(
                f"{column.source}: {column.header!r} never falls from one month to the next, so it seems to be a "
                "running total. Give each month's own amount, or only the year's."
            )

    def _single(self, values: Array) -> pd.DataFrame:
        """A value may be repeated, as an index is beside both landings and discards, but not contradicted."""
        first = ~np.isnan(values) & ~repeated(combined(self.cells, pd.factorize(values)[0] + 1))
        self._refuse_repeats(first, self.cells)
        return self.sums(np.where(first, values, np.nan))

    def _fill_years(self) -> None:
        table, years = self.table, self.row_years
        if len(years) > 2 and np.isnan(years[-1]) and not self.lead.is_words:
            amounts = self.lead.numbers()
            if np.isclose(amounts[-1], np.nansum(amounts[:-1]), rtol=1e-3):
                self.kept[-1] = False
                self.said.notes.append(f"{table.name}: left out the total in row {table.rows[-1]}.")
        blank = np.isnan(years) & self.kept
        has_blocks = "fleet" in table or labelled(table, "month", PERIOD)
        if blank.any() and has_blocks and not blank[0] and self.months is None:
            self.said.notes.append("Rows with no year take the year above them, as in merged cells.")
        else:
            table["year"].refuse(blank, "is no year. Give the row its year, or delete it.")
        self.row_years = labels.fill_down(years, np.isnan(years)).astype(float)

    def _fleets(self) -> Labels:
        if (column := self.table.get("fleet")) is None:
            return Labels(np.zeros(len(self.table), dtype=np.intp), [ONLY_FLEET])
        self.said.use(column)
        fleets = Labels.of(column)
        if len(fleets.names) > MAX_FLEETS:
            raise InputError(
                f"{self.table.name} has {len(fleets.names):,} fleets; the limit is {MAX_FLEETS}. Group them."
            )
        if self.lead.role == "catch":
            column.refuse(fleets.blank & self.counted & ~np.isnan(self.numbers(self.lead)), "names no fleet. Name it.")
            labels.query_misspelling(column, fleets, self.year_codes, self.counted)
        return fleets

    def _find_parts(self) -> None:
        table = self.table
        rows = np.bincount(self.cells[self.counted], minlength=1)
        self.said.use(*table.all("part"))
        if rows.max() > 1:
            is_usual = rows.max() >= 4 or 2 * (rows > 1).sum() >= (rows > 0).sum()
            periods, trips = labelled(table, "month", PERIOD), labelled(table, "trip", TRIP)
            periods = [table["year"]] * (self.months is not None) + periods
            parts = [*table.all("part"), *(own for own in labelled(table, "", PART) if is_usual)]
            self.added_over = [*periods, *trips, *parts] if is_usual else parts
            self.said.use(*self.added_over)
            if is_usual and periods:
                self._find_months(periods)
            for column in parts if not trips else ():
                self._drop_totals(column)
            self.trips = labels.trip_codes(table) if is_usual else None
            has_dates = any(
                len(own.cells.values) > max(13 * len(self.years), 60) or own.label == "day" for own in periods
            )
            self.are_trips = is_usual and bool(trips or has_dates)
            if not self.are_trips:
                parted = combined(self.cells, *(column.cells.codes for column in self.added_over))
                self._check_repeats(parted, may_be_trips=bool(is_usual and periods))
        if self.added_over:
            self.said.notes.append(f"{table.name}: the rows are added up by year, over {headers(self.added_over)}.")
        else:
            self.months = None
        if self.lead.role == "catch":
            cells = np.where(self.counted, self.cells, -1)
            labels.query_split(table, cells, self.year_codes, self.fleets.codes, self.are_trips, self.said)

    def _find_months(self, periods: list[Column]) -> None:
        """A row that is for no month, among rows that are, is their total or else a mistake."""
        column, months = periods[0], self.months
        for other in periods if months is None else ():
            found = months_of(other)
            if (found[self.counted] > 0).mean() > 0.5 and (months is None or len(set(found)) > len(set(months))):
                column, months = other, found
        self.months = months
        if months is None:
            self._drop_totals(column)
            return
        values = self.numbers(self.lead)
        dated = self.sums(np.where(months > 0, values, np.nan)).to_numpy().T.ravel()[self.cells]
        odd = self.counted & (months == 0) & ~np.isnan(dated)
        if odd.any() and self.lead.role != "cpue" and agree(values[odd], dated[odd], 12)[0]:
            self.kept &= ~odd
            self.said.notes.append(f"{self.table.name}: left out the totals in rows {listed(self.table.rows[odd])}.")
        else:
            column.refuse(odd, "is no month or quarter, unlike the year's other rows. Correct it, or delete the row.")

    def _drop_totals(self, column: Column) -> None:
        if len(column.cells.values) > MAX_FLEETS or self.lead.role != "catch":
            return
        parts = Labels.of(column)
        by_part = pd.Series(self.numbers(self.lead)).groupby([self.year_codes, parts.codes]).sum().unstack()
        wholes = {found.whole for found in find_sums(parts.names, by_part)}
        if len(parts.names) > 1:
            wholes |= {code for code, name in enumerate(parts.names) if is_total(name) and says(name, WHOLES)}
        for code in sorted(wholes):
            self.kept &= parts.codes != code
            self.said.notes.append(
                f"Left out the rows whose {column.header!r} is {parts.names[code]!r}. They are the sum of others."
            )

    def _check_repeats(self, key: Codes, may_be_trips: bool) -> None:
        counted = self.counted
        again = repeated(key[counted])
        if not again.any() or (self.lead.role != "catch" and not self.added_over):
            return
        for column in labels.unknown_labels(self.table, self.said) if again.sum() > 2 else ():
            if 4 * repeated(combined(key, column.cells.codes)[counted]).sum() <= again.sum():
                raise labels.which_kind(column, sorted(filter(None, column.distinct()[1])))
        self.are_trips = may_be_trips and again.mean() > 0.5
        if not self.are_trips:
            self._refuse_repeats(counted, key)

    def _refuse_repeats(self, rows: Mask, key: Codes) -> None:
        indices = np.flatnonzero(rows & self.kept)
        if not (again := repeated(key[indices])).any():
            return
        second = indices[again.argmax()]
        first, table = indices[(key[indices] == key[second]).argmax()], self.table
        what = f"{self.row_years[second]:.0f}"
        what = f"{self.fleets.names[self.fleets.codes[second]]} in {what}" if "fleet" in table else what
        what += "".join(f", {own.header} {own.texts()[second]}" for own in self.added_over)
        raise InputError(
            f"{table.name}, rows {table.rows[first]} and {table.rows[second]}: both are for {what}. Delete one, or add "
            "them up into one row. If they are different fleets, stocks or months, add a column headed 'fleet', "
            "'stock' or 'month'."
        )
