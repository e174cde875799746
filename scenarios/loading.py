"""Loading a scenario: the checks that span its sections, and the tables that it points to."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from scenarios.errors import InputError, Mistake, suggest
from scenarios.policies import MOST_OF_SHARES
from scenarios.schema import Fleet, Scenario, entries
from scenarios.settings import steps
from scenarios.source import Input, Source, read
from scenarios.tables.headers import Role
from scenarios.tables.read import read_table
from scenarios.uncertainty import DRAW_COLUMNS
from scenarios.yaml_text import KeyPath, dump

MOST_SIZE = 200_000
_NEARLY_ALL = 0.99
HISTORY_COLUMNS = ("year", "catch", "biomass", "b_bmsy", "f_fmsy")


@dataclass(frozen=True)
class LoadedScenario:
    scenario: Scenario
    source: Source
    history: dict[str, pd.DataFrame]
    """By stock, with HISTORY_COLUMNS."""
    draws: dict[str, pd.DataFrame]
    """By stock, with DRAW_COLUMNS."""

    def as_yaml(self, **replacing: Any) -> str:
        """With every default filled in, pointing to the copies of its tables in a results folder."""
        data = self.scenario.as_data()
        for stock in self.history:
            data["stocks"][stock]["history"] = "history.csv"
        if self.draws:
            data["uncertainty"]["draws"] = dict.fromkeys(self.draws, "draws.csv")
        return dump(data | replacing)


def is_evaluation(data: Mapping[str, Any]) -> bool:
    """Whether raw data are an evaluation file, and not a scenario."""
    return not is_scenario(data) and bool(data.keys() & {"stock", "fleet", "scenario"})


def is_scenario(data: Mapping[str, Any]) -> bool:
    """By the greater number of telling keys, so that one misspelt key is reported as that."""
    scenario, evaluation = {"stocks", "fleets", "policies"}, {"stock", "fleet", "scenario", "procedures"}
    return len(data.keys() & scenario) > len(data.keys() & evaluation)


def load_scenario(given: Input | Source, curve: Callable[[str, float | None], Any]) -> LoadedScenario:
    """`curve` gives the growth curve of a model and shape, by which a stock's rate and biomass are judged."""
    source = given if isinstance(given, Source) else read(given)
    scenario = source.validate(Scenario, _incomplete(source), curve=curve)
    mistakes = [*_too_large(scenario, source), *_at_odds(scenario, source, curve)]
    history_files: dict[KeyPath, tuple[str, str]] = {
        ("stocks", name, "history"): (name, stock.history) for name, stock in scenario.stocks.items() if stock.history
    }
    history = _tables(source, history_files, HISTORY_COLUMNS, mistakes)
    draws = _tables(source, _draw_files(scenario, source, mistakes), DRAW_COLUMNS, mistakes)
    if mistakes:
        raise InputError(mistakes)
    return LoadedScenario(scenario, source, history, draws)


def named_files(data: Mapping[str, Any]) -> dict[KeyPath, str]:
    """The tables that raw data name, by the key that names each."""
    found: dict[KeyPath, Any] = {
        ("stocks", name, "history"): stock.get("history") for name, stock in entries(data, "stocks").items()
    }
    draws = unsure.get("draws") if isinstance(unsure := data.get("uncertainty"), Mapping) else None
    if isinstance(draws, Mapping):
        found |= {("uncertainty", "draws", stock): file for stock, file in draws.items()}
    found["uncertainty", "draws"] = draws
    return {place: file for place, file in found.items() if file and isinstance(file, str)}


def _incomplete(source: Source) -> Iterator[Mistake]:
    """Keys that are needed because of others."""
    stocks, fleets = entries(source.data, "stocks"), entries(source.data, "fleets")
    for key in ("cost", "jobs"):
        without = [name for name, entry in fleets.items() if entry.get(key) is None]
        for name in without if len(without) < len(fleets) else ():
            yield source.mistake(("fleets", name, key), f"missing: give {key} for all fleets or for none")
    for name, fleet in fleets.items():
        # A misspelt key is reported as that.
        if fleet.get("catchability") is fleet.get("catch") is None and fleet.keys() <= Fleet.model_fields.keys():
            remedy = "add the share of each stock that a unit of effort takes, or else last year's `catch` of each"
            yield source.mistake(("fleets", name, "catchability"), f"missing: {remedy}")
    unpriced = [name for name, entry in stocks.items() if entry.get("price") is None]
    if len(unpriced) < len(stocks) and all(fleet.get("price") is None for fleet in fleets.values()):
        for name in unpriced:
            yield source.mistake(("stocks", name, "price"), "missing: give price for all stocks or for none")
    if fleets and all(fleet.get("jobs") == 0 for fleet in fleets.values()):
        yield source.mistake(("fleets", next(iter(fleets)), "jobs"), "is 0 for every fleet: leave jobs out instead")


def _at_odds(scenario: Scenario, source: Source, curve: Callable[[str, float | None], Any]) -> Iterator[Mistake]:
    """What the fleets say of a stock, against the stock and against each other."""
    fleets, caught = scenario.fleets, {name: set(fleet.stocks) for name, fleet in scenario.fleets.items()}
    own_prices, lands = any(fleet.price is not None for fleet in fleets.values()), False
    for name, stock in scenario.stocks.items():
        catching = {key: fleet for key, fleet in fleets.items() if name in caught[key]}
        for key, fleet in catching.items():
            lands = lands or steps(fleet.discards, name)[-1][1] != 1
            if own_prices and stock.price is None and steps(fleet.price, name)[-1][1] is None:
                yield source.mistake(
                    ("fleets", key, "price"), f"there is no price for {name}: add one here, or give the stock one"
                )
        catches = {key: fleet.catch[name] for key, fleet in catching.items() if fleet.catch}
        biomass = stock.first_biomass(scenario.start_year, curve(stock.model, stock.shape))
        if sum(catches.values()) > _NEARLY_ALL * biomass:
            yield source.mistake(
                ("fleets", max(catches, key=catches.__getitem__), "catch", name),
                f"the fleets' catches of {name} add up to {sum(catches.values()):,.6g}, and its biomass is only "
                f"{biomass:,.6g}: check that they are in the same unit",
            )
        shares = {
            key: float(steps(fleet.quota_share, name)[-1][1] or 0)
            for key, fleet in fleets.items()
            if key in catching or isinstance(fleet.quota_share, Mapping)
        }
        if sum(shares.values()) > MOST_OF_SHARES:
            yield source.mistake(
                ("fleets", max(shares, key=shares.__getitem__), "quota_share"),
                f"the fleets' shares of {name} add up to {100 * sum(shares.values()):.6g}%: lower them to 100% or less",
            )
    if not lands:
        yield source.mistake(("fleets", next(iter(fleets)), "discards"), "every fleet discards all: lower a share")


def _too_large(scenario: Scenario, source: Source) -> Iterator[Mistake]:
    for name, policy in scenario.policies.items():
        years = scenario.years + scenario.objective_of(name).tail_years
        size = (len(scenario.stocks) + len(scenario.fleets)) * years
        if policy.weights and size > MOST_SIZE:
            yield source.mistake(
                ("policies", name),
                f"has {size:,} stock- and fleet-years to optimise, over the limit of {MOST_SIZE:,}: "
                "shorten the horizons or tail_years, or plan unconnected fisheries apart",
            )


def _draw_files(scenario: Scenario, source: Source, mistakes: list[Mistake]) -> dict[KeyPath, tuple[str, str]]:
    place = ("uncertainty", "draws")
    files = scenario.uncertainty.draws if scenario.uncertainty else None
    if isinstance(files, str):
        if len(scenario.stocks) == 1:
            return {place: (next(iter(scenario.stocks)), files)}
        mistakes.append(source.mistake(place, f"say which stock the draws belong to: {{stock: {files}}}"))
        return {}
    for stock in (files or {}).keys() - scenario.stocks.keys():
        mistakes.append(source.mistake((*place, stock), f"there is no such stock: {suggest(stock, scenario.stocks)}"))
    return {(*place, stock): (stock, file) for stock, file in (files or {}).items() if stock in scenario.stocks}


def _tables(
    source: Source, files: Mapping[KeyPath, tuple[str, str]], columns: Sequence[str], mistakes: list[Mistake]
) -> dict[str, pd.DataFrame]:
    tables = {}
    for place, (stock, file) in files.items():
        try:
            tables[stock] = _stock_table(source.path_of(file), stock, columns)
        except InputError as error:
            mistakes.append(source.mistake(place, str(error)))
    return tables


def _stock_table(path: Path, stock: str, columns: Sequence[str]) -> pd.DataFrame:
    """A table's numbers for one stock. A table may hold several, told apart by a `stock` column."""
    table = read_table(path, [Role("stock", ("stock",)), *(Role(name, (name,), required=True) for name in columns)])
    frame = pd.DataFrame({name: table[name].years() if name == "year" else table[name].numbers() for name in columns})
    for name in columns:
        if name == "year":
            table[name].refuse(frame[name].isna().to_numpy(), "is blank. Write the year, or remove the row.")
        elif "year" in columns:
            table[name].refuse(frame[name].to_numpy() < 0, "is negative. Correct it.")
        else:
            table[name].refuse(~(frame[name].to_numpy() > 0), "is not a number above 0. Correct it, or remove the row.")
    if "stock" in table and len(set(names := list(table["stock"].texts()))) > 1:
        # A results folder puts an apostrophe before a name that a spreadsheet would take for a formula.
        frame = frame[[name in (stock.strip(), f"'{stock.strip()}") for name in names]]
    if frame.empty:
        raise InputError(f"{path} has no rows for {stock}: add them, or remove this key")
    return (frame.astype({"year": int}).sort_values("year") if "year" in columns else frame).reset_index(drop=True)
