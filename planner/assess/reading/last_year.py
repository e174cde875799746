"""Whether the last year is whole. Taken for a fall in fishing, a part of one gives a part of the right quota."""

import datetime
import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from planner.assess.reading.ledger import Ledger
from planner.assess.reading.remarks import Remarks
from reports.assessment.cautions import messages as cautions
from scenarios.errors import InputError

# A fleet's blank catch is taken as none only if the fleet is this small a part of the fishery.
MINOR_SHARE = 0.1
_RECENT_YEARS = 3
_SUSPECT_FALL = 0.6  # half a year of a rising catch is more than half of the last
_MARKED_FALL = 0.85
_MISSING_SHARE = 0.04
_LARGE_GAP = 0.3
_MARK = re.compile(r"[*†(]")


def whole_years(
    source: str, ledgers: Sequence[Ledger], catch: pd.DataFrame, stated: int | None, said: Remarks
) -> tuple[int, int, bool]:
    """The first and the last year to fit, and whether later rows were left out. `stated` is the user's word."""
    years = catch.dropna(how="all").index
    first, last = int(years[0]), int(years[-1])
    if stated is not None and stated < first:
        raise InputError(f"--last-year is {stated}, but the catches in {source} start in {first}.")
    ledgers = [ledger for ledger in ledgers if "catch" in ledger.table]
    partial = {year: share for ledger in ledgers for year, share in _missing_shares(ledger).items()}
    if first in partial and first < last:
        said.warnings.append(cautions.first_year_in_part(first))
        first += 1
    if inner := [year for year in partial if first <= year < min(last, (stated or last) + 1)]:
        text = cautions.months_missing(source, inner, is_assumed=False)
        if max(partial[year] for year in inner) > _LARGE_GAP and not any(ledger.are_trips for ledger in ledgers):
            raise InputError(f"{text} Add them, with your best estimate, or with 0 if there was no fishing.")
        said.warnings.append(cautions.months_missing(source, inner, is_assumed=True))
    if stated is not None and stated <= last:
        if stated < last:
            said.notes.append(f"Left out the years after {stated}.")
        return first, stated, stated < last
    total = catch.sum(axis=1, min_count=1).dropna()
    earlier = total.iloc[-1 - _RECENT_YEARS : -1]
    if len(earlier) < _RECENT_YEARS:
        return first, last, False
    is_marked = any(_is_marked(ledger, last) for ledger in ledgers)
    is_doubtful = is_marked or last == datetime.date.today().year
    if last in partial or (is_doubtful and total[last] < _MARKED_FALL * earlier.iloc[-1]):
        said.warnings.append(cautions.last_year_in_part(last))
        return first, last - 1, True
    remedy = cautions.settle_last_year(last)
    before = catch.loc[earlier.index[-1]]
    if len(lacking := before[~(catch.loc[last] > 0) & (before > 0)]) and total[last] > 0:
        if lacking.sum() > MINOR_SHARE * before.sum():
            raise InputError(cautions.last_catch_missing(source, lacking.index, last, is_assumed=False))
        if catch.loc[last, lacking.index].isna().any():
            said.warnings.append(cautions.last_catch_missing(source, lacking.index, last, is_assumed=True))
    for year in earlier.index[:-1]:
        ended = catch.loc[year + 1 :].isna().all() & (catch.loc[year] > 2 * MINOR_SHARE * total[year])
        if ended.any():
            said.warnings.append(cautions.records_stop(ended.index[ended], year))
    if total[last] < _SUSPECT_FALL * earlier.min() or total[last] == 0 < earlier.iloc[-1]:
        raise InputError(
            f"{source}: the catch falls from {earlier.iloc[-1]:,.6g} to {total[last]:,.6g} in {last}, the last year, "
            f"as it would if that year's records were not all in. {remedy}"
        )
    if is_marked:
        said.warnings.append(cautions.last_year_marked(last))
    return first, last, False


def _is_marked(ledger: Ledger, year: int) -> bool:
    """Unlike the earlier years, as in `2024*`, or by a remark that no other year has."""
    if ledger.added_over:
        return False
    rows = ledger.row_years == year
    marks = [ledger.table["year"].cells.where(lambda cell: bool(_MARK.search(str(cell))))]
    marks += [column.cells.filled() for column in ledger.table.all(None) if column.is_words]
    return any(own[rows].any() and own[ledger.row_years < year - 1].sum() <= own[rows].sum() for own in marks)


def _missing_shares(ledger: Ledger) -> dict[int, float]:
    """The years that lack months, with the share of the catch that those months bring in the years around."""
    if ledger.months is None or len(ledger.years) < _RECENT_YEARS:
        return {}
    values = ledger.numbers(ledger.lead)
    rows = ~np.isnan(values) & (ledger.months > 0)
    shape = len(ledger.fleets.names), len(ledger.years), 13
    cells, size = ledger.cells[rows] * 13 + ledger.months[rows], int(np.prod(shape))
    present = np.bincount(cells, minlength=size).reshape(shape) > 0
    caught = np.bincount(cells, values[rows], size).reshape(shape)
    # A form for the whole year has zeros in the months still to come.
    present[:, -1] &= np.cumsum(caught[:, -1, ::-1], axis=1)[:, ::-1] > 0
    found = {}
    for index, year in enumerate(ledger.years):
        around = np.argsort(np.abs(ledger.years - year), kind="stable")[1 : 2 * _RECENT_YEARS]
        # A month that is often empty, or a fleet that is absent all year, shows nothing.
        usual = present[:, around].mean(axis=1) >= 0.75
        lacking = usual & ~present[:, index] & present[:, index].any(axis=1, keepdims=True)
        expected = caught[:, around].sum(axis=1)
        if expected[lacking].sum() > _MISSING_SHARE * expected.sum():
            found[int(year)] = float(expected[lacking].sum() / expected.sum())
    return found
