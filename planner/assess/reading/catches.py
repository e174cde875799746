"""Which columns make up the removals. They are added only when they are plainly parts of one whole."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, product

import numpy as np
import pandas as pd

from planner.assess.reading.ledger import ONLY_FLEET, Ledger, Series, joined
from planner.assess.reading.remarks import Remarks, headers, naming
from planner.assess.reading.sums import Sum, agree, find_sums, is_division
from planner.assess.vocabulary import ABOUT, EXTRA_REMOVALS, LANDED, NOT_CAUGHT, SHARES, SOURCES, SPECIES, says, terms
from reports.assessment.cautions import messages as cautions
from scenarios.errors import InputError
from scenarios.tables.headers import is_total, is_unit, key
from scenarios.tables.masses import mass_unit
from scenarios.tables.table import Column, listed

_NEAREST_YEARS = 3


@dataclass(frozen=True)
class Removals:
    catch: pd.DataFrame  # years by fleets, with the discards
    discards: pd.DataFrame | None
    columns: list[Column]  # of the catch
    is_wide: bool  # a column for each fleet

    @property
    def unit(self) -> str:
        return self.columns[0].unit if is_unit(self.columns[0].unit) or len(self.columns) == 1 else ""


def fleet_of(column: Column) -> str:
    """`boats`, from `catch_boats` or `Catch (boats)`."""
    is_mass = column.role in ("catch", "discards") and (is_unit(column.unit) or mass_unit(column.unit))
    name = column.qualifier or ("" if is_mass else column.unit)
    return "" if is_total(name) else name


def part_name(column: Column) -> str:
    return fleet_of(column) or column.label


def removals(ledgers: Sequence[Ledger], said: Remarks) -> Removals:
    catches, discards = (_candidates(ledgers, role, said) for role in ("catch", "discards"))
    if not catches:
        column = next(column for ledger in ledgers for column in ledger.table.all("catch"))
        if not column.cells.filled().any():
            raise InputError(f"{column.source}: the column {column.header!r} is empty.")
        raise InputError(f"{column.source}: is {column.header!r} the catch? Name it with --column catch=HEADER.")
    for whole in [own for own in catches if discards and len(catches) > 2 and not fleet_of(own.column)]:
        rest = [own for own in catches if own is not whole]
        summed = pd.concat([whole.total, *(own.total for own in (*rest, *discards))], axis=1).fillna(0).to_numpy().T
        if all(says(own.column.label, LANDED) for own in rest) and agree(summed[0], summed[1:].sum(axis=0))[0]:
            said.leave_out(whole.column, "It is the sum of the landings and the discards.")
            catches = rest
    if (triple := _with_its_discards(catches, discards)) is not None:
        whole, landed, thrown = triple
        said.use(whole.column, landed.column, thrown.column)
        if whole.total.count() >= landed.total.count():
            said.notes.append(
                f"The catch is {whole.column.header!r}, which is {landed.column.header!r} + {thrown.column.header!r}."
            )
            return Removals(whole.values, whole.values - landed.values.fillna(whole.values), [whole.column], False)
        catches, discards = [replace(landed, column=replace(landed.column, label="landed"))], [thrown]
    paired = {key(fleet_of(column)) for ledger in ledgers for column in ledger.table.all("effort")} - {""}
    catches = catches if _add_up_to_a_total(catches, ledgers) else _parts(catches, paired, said)
    columns = [own.column for own in catches]
    is_wide = len(catches) > 1 and all(list(own.values) == [ONLY_FLEET] for own in catches)
    discards = _parts(discards, {key(part_name(own)) for own in columns}, said) if discards else []
    _refuse_mixed_units([*columns, *(own.column for own in discards)])
    said.use(*columns, *(own.column for own in discards))
    catch = pd.DataFrame({part_name(own.column): own.total for own in catches}) if is_wide else _added(catches)
    written = " + ".join(repr(column.header) for column in columns)
    if not discards:
        said.notes.append(f"The catch is {written}.")
        return Removals(catch, None, columns, is_wide)
    thrown_back = _by_fleet(discards, catch, is_wide, said)
    thrown_headers = " + ".join(repr(own.column.header) for own in discards)
    if all(says(column.label, LANDED) for column in columns):
        said.notes.append(f"The catch is the landings, {written}, and the discards, {thrown_headers}, added together.")
        thrown_back = _without_gaps(thrown_back, catch, said)
        return Removals(catch + thrown_back, thrown_back, columns, is_wide)
    if not columns[0].named or (thrown_back > catch).any(axis=None):
        raise InputError(
            f"{columns[0].source}: does {written} include the discards in {thrown_headers}? If it does, give "
            f"{naming('catch', *columns)}. If they are to be added to it, give {naming('landings', *columns)}."
        )
    said.notes.append(f"The catch is {written}, taken to include the discards, {thrown_headers}.")
    return Removals(catch, _without_gaps(thrown_back, catch, said), columns, is_wide)


def _candidates(ledgers: Sequence[Ledger], role: str, said: Remarks) -> list[Series]:
    found, shares = [], []
    for ledger in ledgers:
        for column in ledger.table.all(role):
            words = f"{column.qualifier} {column.unit}"
            is_share = says(words, SHARES) or column.has_percentages
            is_numbered = terms(column.qualifier)[:1] in (["area"], ["zone"]) and len(terms(column.qualifier)) > 1
            is_other = (
                says(words, ABOUT) or (says(words, NOT_CAUGHT) and not is_numbered) or key(column.qualifier) == "n"
            )
            if not column.cells.filled().any():
                continue
            if role == "discards" and is_share:
                shares.append(column)
            elif column.named or not (is_share or is_other):
                found.append(ledger.masses(column))
    if role == "discards":
        shares += [
            own.column for own in found if 0 < own.total.max() <= 1 and not (own.column.unit or own.column.named)
        ]
        if shares and all(own.column in shares for own in found):
            raise InputError(
                f"{shares[0].source}: {headers(shares)} seems to hold a share of the catch. Give the discards as a "
                f"mass, headed as in 'discards (t)'. If the catch includes them, give {naming('ignore', *shares)}."
            )
    return joined(found)


def _with_its_discards(catches: list[Series], discards: list[Series]) -> tuple[Series, Series, Series] | None:
    """The one column, if any, that is another plus the discards; and those two."""
    if not discards or not 1 < len(catches) <= 12 or all(own.column.named for own in catches):
        return None
    found, wholes = [], [own for own in catches if not is_division(fleet_of(own.column))]
    wholes = [own for own in wholes if not says(own.column.label, LANDED)]
    for whole, landed, thrown in product(wholes, catches, discards):
        table = pd.concat([whole.total, landed.total, thrown.total], axis=1).fillna(0).to_numpy().T
        if whole is not landed and agree(table[0], table[1] + table[2])[0] and not agree(table[0], table[1])[0]:
            found.append((whole, landed, thrown))
    return found[0] if found and all(own[0] is found[0][0] for own in found) else None


def _add_up_to_a_total(catches: list[Series], ledgers: Sequence[Ledger]) -> bool:
    """Whether a column headed only `Total` shows that they are all parts."""
    totals = [(own, c) for own in ledgers for c in own.table.all(None) if is_total(c.label) and not c.is_words]
    if len(catches) < 2 or not totals:
        return False
    ledger, column = totals[0]
    series = [ledger.sums(ledger.numbers(column)).sum(axis=1), *(own.total for own in catches)]
    total, *parts = pd.concat(series, axis=1).fillna(0).to_numpy().T
    return bool(agree(total, np.sum(parts, axis=0), len(parts))[0])


def _parts(series: list[Series], paired: set[str], said: Remarks) -> list[Series]:
    """`paired` are the names that have an effort of their own, and so are fleets."""
    series = sorted(series, key=lambda own: part_name(own.column))
    if len(series) == 1 or series[0].column.named:
        return series
    names = [part_name(own.column) if fleet_of(own.column) else "total" for own in series]
    totals = pd.concat([own.total for own in series], axis=1)
    sums = find_sums(names, totals)
    wholes = [own for own in series if not fleet_of(own.column)]
    proven = {series[part] for found in sums for part in found.parts}
    if not all(own.total.equals(wholes[0].total) for own in wholes):
        raise _which(wholes)
    if wholes and len(paired & {key(fleet_of(own.column)) for own in series}) < 2:
        for other in (own for own in series if own not in wholes and own not in proven):
            if says(other.column.header, EXTRA_REMOVALS) or _may_be_one_quantity(wholes[0], other, is_part=True):
                raise _which([wholes[0], other])
            if other.total.sum() > wholes[0].total.sum() and any(series[found.whole] is other for found in sums):
                raise _which([other, wholes[0]])
        return wholes[:1]
    for found in sums:
        if not found.certain:
            said.warnings.append(
                cautions.column_taken_as_total(
                    series[found.whole].column.header, naming("catch", *(own.column for own in series))
                )
            )
        _warn_if_short(found, totals, series[found.whole].column.header, said)
        summed = headers(series[part].column for part in found.parts)
        said.leave_out(series[found.whole].column, f"It is the sum of {summed}.")
    parts = [own for index, own in enumerate(series) if own not in wholes and all(index != s.whole for s in sums)]
    if len({key(part_name(own.column)) for own in parts}) < len(parts):
        raise _which(parts)
    if len(species := [own.column for own in parts if says(own.column.qualifier, SPECIES)]) > 1 and (
        len({term for column in species for term in terms(column.qualifier) if term in SPECIES}) > 1
    ):
        raise InputError(
            f"{species[0].source}: {headers(species)} seem to be different stocks. Name one stock's catch, as in "
            f"{naming('catch', species[0])}, and its index likewise; or give each stock its own rows, with a column "
            f"headed 'stock'. To add them up as one, give {naming('catch', *(own.column for own in parts))}."
        )
    # A part that a total vouches for is no estimate of the whole, but that total may have a rival.
    outermost = [own for own in series if own not in proven and own not in wholes]
    unpaired = [own for own in outermost if own in parts and key(fleet_of(own.column)) not in paired]
    for one, other in combinations(outermost, 2):
        if (one in unpaired or other in unpaired) and _may_be_one_quantity(one, other):
            raise _which([one, other, *(own for own in parts if own not in (one, other))])
    return parts


def _may_be_one_quantity(one: Series, other: Series, is_part: bool = False) -> bool:
    """Whether two columns could be two estimates. With `is_part`, the first is a plain total."""
    names = [fleet_of(own.column) for own in (one, other)]
    both = pd.concat([one.total, other.total], axis=1)
    both = both[(both > 0).all(axis=1)]
    if len(both) < 2 or any(map(is_division, filter(None, names))) > any(says(name, SOURCES) for name in names):
        return False
    ratios = np.log(both.iloc[:, 0] / both.iloc[:, 1])
    apart, spread = abs(ratios.median()), ratios.std()
    if any(says(name, SOURCES) for name in names) or (ratios.abs() < 0.01).mean() > 1 / 3:
        return apart > 0 or spread > 0 or not is_part
    if is_part:
        return apart < 0.5
    differently_headed = says(one.column.label, LANDED) != says(other.column.label, LANDED)
    return differently_headed or (spread < 0.2 and apart < 0.7)


def _which(series: Sequence[Series]) -> InputError:
    columns = [own.column for own in series]
    role = columns[0].role or ""
    return InputError(
        f"{columns[0].source}: the columns {headers(columns)} could each be {role}. Choose one, as in "
        f"{naming(role, columns[0])}. If some are parts of one whole, to be added up, name each of those."
    )


def _refuse_mixed_units(columns: list[Column]) -> None:
    stated = [column for column in columns if is_unit(column.unit) or mass_unit(column.unit)]
    if len({mass_unit(column.unit) or key(column.unit) for column in stated}) > 1:
        raise InputError(
            f"{columns[0].source}: {headers(stated)} are in different units, so cannot be added. Convert them to one."
        )


def _added(series: list[Series]) -> pd.DataFrame:
    total = series[0].values
    for other in series[1:]:
        total = total.add(other.values, fill_value=0)
    return total


def _by_fleet(discards: list[Series], catch: pd.DataFrame, is_wide: bool, said: Remarks) -> pd.DataFrame:
    fleets = {key(name): name for name in catch}
    found = _added(discards)
    if is_wide and all(key(fleet_of(own.column)) in fleets for own in discards):
        found = pd.DataFrame({fleets[key(fleet_of(own.column))]: own.total for own in discards})
    found = found.dropna(axis=1, how="all").rename(columns=lambda name: fleets.get(key(name), name))
    if set(found) <= set(catch):
        return found.reindex_like(catch)
    said.notes.append("The discards are shared among the fleets in proportion to their catches.")
    shares = catch.div(catch.sum(axis=1).where(lambda total: total > 0), axis=0)
    return shares.mul(found.sum(axis=1, min_count=1), axis=0).reindex_like(catch)


def _without_gaps(discards: pd.DataFrame, catch: pd.DataFrame, said: Remarks) -> pd.DataFrame:
    """A year with no estimate of a fleet's discards takes the rate of its nearest years."""
    filled, raised = discards.copy(), set()
    for fleet in catch:
        rates = (discards[fleet] / catch[fleet].where(catch[fleet] > 0)).dropna()
        for year in catch.index[discards[fleet].isna() & (catch[fleet] > 0)] if len(rates) else ():
            nearest = np.argsort(np.abs(rates.index - year), kind="stable")[:_NEAREST_YEARS]
            filled.loc[year, fleet] = catch.loc[year, fleet] * rates.iloc[nearest].mean()
            raised.add(year)
    if raised:
        said.warnings.append(cautions.discards_filled(sorted(raised)))
    return filled.fillna(0)


def without_total_fleets(found: Removals, effort: pd.DataFrame | None, said: Remarks) -> Removals:
    """Drops the fleets that are sums of others; or those others, where only their sum has an effort."""
    if found.is_wide:
        return found
    names, dropped = list(found.catch), set()
    if len(rivals := [name for name in names if says(name, SOURCES) and not is_division(name)]) > 1:
        raise InputError(
            f"{found.columns[0].source}: the fleets {listed(rivals)} seem to be estimates of one catch. Keep the rows "
            "of one. If they are fleets, put each one's gear in its name."
        )
    efforts = None if effort is None else effort.reindex_like(found.catch)
    for each in find_sums(names, found.catch, efforts):
        whole, parts = names[each.whole], [names[part] for part in each.parts]
        if _only_the_whole_will_do(each, found.catch, efforts):
            said.notes.append(f"Left out {listed(parts)}. The fleet {whole!r} is their sum, and has the fuller record.")
            dropped |= set(parts)
            continue
        dropped.add(whole)
        _warn_if_short(each, found.catch, whole, said)
        remarks = said.notes if each.certain else said.warnings
        remarks.append(cautions.fleet_taken_as_total(whole, parts, bool(each.certain)))
    kept = [name for name in names if name not in dropped]
    discards = None if found.discards is None else found.discards[kept]
    return replace(found, catch=found.catch[kept], discards=discards)


def _warn_if_short(found: Sum, catch: pd.DataFrame, name: str, said: Remarks) -> None:
    whole, parts = catch.iloc[:, found.whole], catch.iloc[:, found.parts].sum(axis=1)
    if len(years := catch.index[(whole - parts).abs() > 0.03 * whole]):
        said.warnings.append(cautions.total_differs(years, name))


def _only_the_whole_will_do(found: Sum, catch: pd.DataFrame, effort: pd.DataFrame | None) -> bool:
    if (catch.iloc[:, found.whole].notna() & catch.iloc[:, found.parts].isna().all(axis=1)).any():
        return True
    return effort is not None and effort.iloc[:, found.whole].count() > 0 == effort.iloc[:, found.parts].count().sum()
