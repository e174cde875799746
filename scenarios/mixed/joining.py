"""Joins the tables, and any fits, into a scenario's stocks and fleets."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import exp, isclose
from typing import Any

from scenarios.errors import InputError, Mistake, nearest, suggest
from scenarios.mixed.fits import Fits
from scenarios.mixed.names import repeats, respelt
from scenarios.mixed.reading import Reading
from scenarios.mixed.rows import Row
from scenarios.tables.table import listed, missing_role
from scenarios.yaml_text import KeyPath

#: The catch at a fishing mortality of 1 a year. Past it, the linear curve soon asks for more than the stock holds.
_HEAVY = 1 - exp(-1)
_ROUNDING = 0.02
_FITTED = ("model", "shape", "growth_rate", "carrying_capacity", "biomass")

Pairs = Mapping[str, Mapping[str, Row]]


@dataclass(frozen=True)
class Joined:
    stocks: dict[str, dict[str, Any]] = field(default_factory=dict)
    fleets: dict[str, dict[str, Any]] = field(default_factory=dict)
    tacs: dict[str, float] = field(default_factory=dict)
    uncertainty: dict[str, Any] = field(default_factory=dict)
    places: dict[KeyPath, str] = field(default_factory=dict)
    """Where in the user's files each of the scenario's keys comes from."""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def trace(self, path: KeyPath, row: Row) -> None:
        self.places[path] = row.place()
        self.places.update({(*path, own.role): row.place(own.role) for own in row.table.columns if own.role})


def join(reading: Reading, fits: Fits) -> Joined:
    joined, catches = Joined(), reading.tables["catches"]
    if "catch" not in catches and "landings" not in catches:
        raise missing_role(catches.name, "catch", [column.header for column in catches.columns])
    stocks, fleets = (_by_name(reading.rows.get(f"{kind}s", []), kind) for kind in ("stock", "fleet"))
    _add_stocks(joined, stocks, fits, priced=reading.tables["fleets"].is_filled("cost"))
    pairs = _pairs(reading.rows["catches"], fleets, joined)
    if mistakes := [mistake for own in pairs.values() for row in own.values() for mistake in _unsound(row)]:
        raise InputError(mistakes)
    for name, row in fleets.items():
        _add_fleet(joined, name, row, pairs[name])
    if not joined.fleets:
        raise InputError(f"{catches.name} has no catch above 0 of {listed(joined.stocks)}: fill in the catches.")
    _tell_of_other_stocks(joined, pairs)
    _thin_heavily_fished(joined)
    return joined


def _by_name(rows: Sequence[Row], kind: str) -> dict[str, Row]:
    names = [row.values[kind] for row in rows]
    if mistakes := list(repeats(rows, list(map(repr, names)), f"keep one row for each {kind}")):
        raise InputError(mistakes)
    return dict(zip(names, rows, strict=True))


def _add_stocks(joined: Joined, rows: Mapping[str, Row], fits: Fits, priced: bool) -> None:
    for name, row in rows.items():
        joined.stocks[name] = {key: value for key, value in row.values.items() if key not in ("stock", "tac")}
        joined.trace(("stocks", name), row)
        if "tac" in row.values:
            joined.tacs[name] = row.values["tac"]
    for fitted, name in respelt(fits.stocks, rows).items():
        stated = {key: value for key, value in joined.stocks.get(name, {}).items() if key not in _FITTED}
        # Without costs, a price that only this stock has would call for all the others' to no purpose.
        joined.stocks[name] = {
            key: own for key, own in fits.stocks[fitted].items() if priced or key != "price"
        } | stated
        joined.places.update({("stocks", name, key): fits.files[fitted] for key in _FITTED})
        joined.places["stocks", name] = fits.files[fitted]
        joined.notes.append(f"The growth and biomass of {name} come from {fits.files[fitted]}.")
        if fitted in fits.draws:
            joined.uncertainty.setdefault("draws", {})[name] = fits.draws[fitted]
    joined.uncertainty.update(fits.uncertainty)


def _pairs(rows: Sequence[Row], fleets: Mapping[str, Row], joined: Joined) -> Pairs:
    """The rows of catches by fleet and stock, once every name is accounted for."""
    as_fleet = respelt({row.values["fleet"] for row in rows}, fleets)
    as_stock = respelt({row.values["stock"] for row in rows}, joined.stocks)
    names = [(as_fleet[row.values["fleet"]], as_stock[row.values["stock"]]) for row in rows]
    pairs: dict[str, dict[str, Row]] = {}
    for (fleet, stock), row in zip(names, rows, strict=True):
        pairs.setdefault(fleet, {})[stock] = row
    remedy = "add the rows up, or keep one year's"
    mistakes = list(repeats(rows, [f"the catch of {stock!r} by {fleet!r}" for fleet, stock in names], remedy))
    mistakes += _unmatched(pairs, fleets, joined, rows[0].table.name)
    if mistakes:
        raise InputError(mistakes)
    return pairs


def _unmatched(pairs: Pairs, fleets: Mapping[str, Row], joined: Joined, catches: str) -> Iterator[Mistake]:
    idle, unknown = [name for name in fleets if name not in pairs], [name for name in pairs if name not in fleets]
    meant = {name: nearest(name, idle) or nearest(name, fleets) for name in unknown}
    for name in unknown:
        row, table = next(iter(pairs[name].values())), next(iter(fleets.values())).table.name
        remedy = suggest(meant[name] or name, fleets) if meant[name] else f"add it there, or {suggest(name, fleets)}"
        yield row.mistake("fleet", f"{table} has no fleet called {name!r}: {remedy}")
    for name in (name for name in idle if name not in meant.values()):
        yield fleets[name].mistake("fleet", f"{catches} has no row for {name!r}: add its catches, or remove the fleet")
    caught = dict.fromkeys(stock for own in pairs.values() for stock in own)
    others = [name for name in caught if name not in joined.stocks]
    for name in (name for name in joined.stocks if name not in caught):
        remedy = suggest(name, others) if others else "add its catches, or remove the stock"
        yield Mistake(f"{catches} has no stock called {name!r}: {remedy}", joined.places["stocks", name])


def _unsound(row: Row) -> Iterator[Mistake]:
    given = row.values
    if "catch" not in given and "landings" not in given:
        role = "catch" if "catch" in row.table else "landings"
        yield row.mistake(role, "is blank: write the amount, or 0 if there was none")
    elif "catch" not in given and "discards" not in given and given.get("discard_share") == 1:
        yield row.mistake("discard_share", "with all of it discarded, landings do not tell the catch: give `discards`")
    else:
        catch, landings = _catch_and_landings(row)
        implied = {"landings": landings, "discards": catch - landings, "discard_share": catch - landings}
        stated = {key: given[key] * (catch if key == "discard_share" else 1) for key in implied if key in given}
        at_odds = [key for key in stated if not isclose(stated[key], implied[key], abs_tol=_ROUNDING * catch)]
        if at_odds or not 0 <= landings <= catch:
            role = next(iter(at_odds or stated))
            yield row.mistake(role, f"landings and discards do not add up to the catch, {catch:,.6g}: correct one")


def _catch_and_landings(row: Row) -> tuple[float, float]:
    """From whichever two of catch, landings, discards and their share are given. With only one, none is discarded."""
    catch, landings, discards = (row.values.get(key) for key in ("catch", "landings", "discards"))
    kept = 1 - row.values.get("discard_share", 0)
    if catch is None:
        catch = row.values["landings"] / kept if discards is None else landings + discards
    if landings is None:
        landings = catch * kept if discards is None else catch - discards
    return catch, landings


def _add_fleet(joined: Joined, name: str, row: Row, catches: Mapping[str, Row]) -> None:
    fleet = {key: value for key, value in row.values.items() if key != "fleet"}
    if unit := row.table["effort"].unit:
        fleet.setdefault("effort_unit", unit)
    by_stock: dict[str, dict[str, float]] = {"catch": {}, "discards": {}, "price": {}, "quota_share": {}}
    other_revenue = 0.0
    joined.trace(("fleets", name), row)
    for stock, own in catches.items():
        catch, landings = _catch_and_landings(own)
        if stock not in joined.stocks:
            other_revenue += landings * own.values.get("price", 0)
            continue
        known = {key: own.values[key] for key in ("price", "quota_share") if key in own.values}
        known |= {"catch": catch} if catch else {}
        known |= {"discards": 1 - landings / catch} if landings < catch else {}
        if catch and not landings and own.table.is_filled("price"):
            known.setdefault("price", 0)
        for key, values in by_stock.items():
            joined.places["fleets", name, key, stock] = own.place(key)
            joined.places["fleets", name, key] = own.table.name
            values.update({stock: known[key]} if key in known else {})
    if not by_stock["catch"]:
        joined.warnings.append(f"The fleet {name} is left out: it catches none of the stocks that are modelled.")
        return
    if fleet.get("effort") == 0:
        raise InputError([row.mistake("effort", "is 0, but the fleet has catches: write the effort that took them")])
    if other_revenue and "effort" in fleet:
        fleet["other_income"] = fleet.get("other_income", 0) + other_revenue / fleet["effort"]
    joined.fleets[name] = fleet | {key: values for key, values in by_stock.items() if values}


def _tell_of_other_stocks(joined: Joined, pairs: Pairs) -> None:
    """Those that are caught and not modelled. One may be a slip of the pen for one that is."""
    sold: dict[str, None] = {}
    unsold: dict[str, None] = {}
    doubted: set[str] = set()
    for own in pairs.values():
        for stock, row in ((stock, row) for stock, row in own.items() if stock not in joined.stocks):
            if _catch_and_landings(row)[1]:
                (sold if "price" in row.values else unsold)[stock] = None
            if stock not in doubted and (meant := nearest(stock, [name for name in joined.stocks if name not in own])):
                doubted.add(stock)
                joined.warnings.append(
                    f"{row.place('stock')}: {stock!r} is not among the stocks, so this catch is not modelled. "
                    f"Did you mean {meant!r}?"
                )
    if sold:
        joined.notes.append(f"The landings of {listed(sold)} are not modelled, and count as other_income.")
    if unsold:
        joined.warnings.append(f"Landings of {listed(unsold)} are left out: they are not modelled, and have no price.")


def _thin_heavily_fished(joined: Joined) -> None:
    for name, stock in joined.stocks.items():
        catch = sum(fleet["catch"].get(name, 0) for fleet in joined.fleets.values())
        biomass = stock.get("biomass")
        if isinstance(biomass, float) and catch > _HEAVY * biomass > 0 and "catch_curve" not in stock:
            stock["catch_curve"] = "exponential"
            joined.notes.append(
                f"The fleets catch {catch / biomass:.0%} of {name} in a year, so it has the exponential catch_curve, "
                "in which the stock thins as it is fished."
            )
