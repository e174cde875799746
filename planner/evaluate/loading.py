"""From what the user gave, an evaluation file or a scenario, to a study that is known to be sound."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import starmap
from typing import Any

import numpy as np

from planner.evaluate.chunks import Study
from planner.evaluate.control_rule import faults
from planner.evaluate.own_procedure import OwnFunction
from planner.evaluate.production import FittedStock
from planner.fishery.build import build_fishery
from planner.fishery.equations import one_year
from planner.fishery.growth import curve
from planner.fishery.model import Array, Fishery
from planner.fishery.uncertainty import stale_draws
from reports.plan import messages
from scenarios.errors import InputError, Mistake, suggest
from scenarios.evaluation import AgeEvaluation, Evaluation, ProductionEvaluation, Sampling
from scenarios.loading import LoadedScenario, is_scenario, load_scenario
from scenarios.procedures import NEED_LENGTHS, NEED_LIFE_HISTORY
from scenarios.source import Input, Source, read
from scenarios.uncertainty import Uncertainty

STEADY_YEARS = 10
LEAST_HISTORY = 3


def load_study(
    given: Input,
    own: Mapping[str, OwnFunction] | None = None,
    *,
    stock: str | None = None,
    replicates: int | None = None,
    seed: int | None = None,
) -> Study:
    """`stock`, `replicates` and `seed` take the place of the file's."""
    source, loaded = read(given), None
    if is_scenario(source.data):
        loaded = load_scenario(source, curve)
        source = _evaluation_of(loaded)
    source = _overridden(source, replicates=replicates, seed=seed)
    evaluation: Evaluation
    if "scenario" in source.data:
        evaluation = source.validate(ProductionEvaluation)
        _refuse(source, _beyond_a_production_model(evaluation))
        study = _production_study(evaluation, source, loaded, stock)
    elif stock is not None:
        raise InputError("--stock picks one of a scenario's stocks, and this file describes its own: leave it out")
    else:
        study = Study(source.validate(AgeEvaluation), {})
        _refuse(source, _unsuited_rules(study.evaluation, None))
    return _with_own(study, source, own or {})


def _evaluation_of(loaded: LoadedScenario) -> Source:
    """What a scenario stands for when it is evaluated by itself."""
    scenario, file = loaded.scenario, loaded.source.file
    data: dict[str, Any] = {"name": scenario.name, "scenario": str(file.resolve()) if file else "(given from Python)"}
    if scenario.uncertainty:
        data |= scenario.uncertainty.model_dump(include={"replicates", "seed"}, exclude_unset=True)
    return Source(data)


def _overridden(source: Source, **options: int | None) -> Source:
    """Options are checked by themselves, so that a mistake in one is not blamed on the file."""
    given = {key: value for key, value in options.items() if value is not None}
    Source(given).validate(Sampling)
    return replace(source, data={**source.data, **given})


def _with_own(study: Study, source: Source, own: Mapping[str, OwnFunction]) -> Study:
    if not isinstance(own, Mapping) or not all(isinstance(n, str) and callable(f) for n, f in own.items()):
        raise InputError('procedures: expected your own functions by name, as in {"mine": function}')
    if taken := sorted(own.keys() & study.evaluation.procedures.keys()):
        raise InputError(f"procedures: the evaluation already has {', '.join(taken)}: give yours another name")
    if not own and not study.evaluation.procedures:
        raise InputError([source.mistake(("procedures",), "name at least one, such as [ITe10, curE]")])
    return replace(study, own=dict(own), warnings=tuple(starmap(messages.not_utf8, source.guesses)))


def _refuse(source: Source, problems: Iterator[tuple[tuple[str, ...], str]]) -> None:
    if mistakes := [source.mistake(place, message) for place, message in problems]:
        raise InputError(mistakes)


def _beyond_a_production_model(evaluation: ProductionEvaluation) -> Iterator[tuple[tuple[str, ...], str]]:
    for name, procedure in evaluation.procedures.items():
        if procedure.family in NEED_LENGTHS:
            remedy = "remove it, or describe an age-structured stock, as in `harvest init data-limited`"
            yield ("procedures", name), f"needs lengths, and a production model has none: {remedy}"
        if procedure.family in NEED_LIFE_HISTORY and evaluation.scenario.life_history is None:
            keys = "max_age, natural_mortality, linf, k and maturity_length"
            yield ("procedures", name), f"assumes a life history: under `scenario`, add `life_history` with {keys}"


def _unsuited_rules(evaluation: Evaluation, stocks: list[str] | None) -> Iterator[tuple[tuple[str, ...], str]]:
    for name, procedure in evaluation.procedures.items():
        for key, message in () if isinstance(procedure.rule, str) else faults(procedure.rule, stocks):
            yield ("procedures", name, "rule", key), message


def _production_study(
    evaluation: ProductionEvaluation, source: Source, loaded: LoadedScenario | None, stock: str | None
) -> Study:
    named = evaluation.scenario
    if loaded is None:
        file = source.directory / named.file
        if not file.is_file():
            raise InputError(
                [source.mistake(("scenario",), f"there is no file {file}: name it from this file's folder")]
            )
        loaded = load_scenario(file, curve)
        named = named.model_copy(update={"file": str(file.resolve())})
    name = _stock_name(loaded, stock or named.stock)
    _refuse(source, _unsuited_rules(evaluation, list(loaded.scenario.stocks)))
    filled: dict[str, Any] = {"scenario": named.model_copy(update={"stock": name})}
    if "name" not in source.data:
        filled["name"] = loaded.scenario.name
    return Study(evaluation.model_copy(update=filled), {}, _fitted_stock(loaded, name, evaluation.years))


def _stock_name(loaded: LoadedScenario, wanted: str | None) -> str:
    stocks = list(loaded.scenario.stocks)
    if wanted in stocks or (wanted is None and len(stocks) == 1):
        return wanted or stocks[0]
    problem = f"has no stock '{wanted}'" if wanted else "has several stocks: name one with --stock, or `stock:`"
    raise InputError([Mistake(f"the scenario {problem}; {suggest(wanted or '', stocks)}")])


def _fitted_stock(loaded: LoadedScenario, name: str, years: int) -> FittedStock:
    scenario, uncertainty = loaded.scenario, loaded.scenario.uncertainty or Uncertainty()
    fleets = {key: fleet for key, fleet in scenario.fleets.items() if name in fleet.stocks}
    if not fleets:
        raise InputError(
            [loaded.source.mistake(("stocks", name), "no fleet catches it, so there is nothing to manage")]
        )
    alone = scenario.model_copy(update={"stocks": {name: scenario.stocks[name]}, "fleets": fleets})
    fishery = build_fishery(alone, years)
    draws = {name: loaded.draws[name]} if name in loaded.draws else {}
    effort = fishery.effort if fishery.effort.any() else fishery.solo_effort / len(fleets)
    catch, biomass = _history(loaded, name, fishery)
    assumptions = _assumptions(loaded, fishery, uncertainty)
    guessed = starmap(messages.not_utf8, loaded.source.guesses)
    warnings = (*guessed, *scenario.caveats, *assumptions, *starmap(messages.stale_draws, stale_draws(fishery, draws)))
    return FittedStock(fishery, effort, uncertainty, draws, catch, biomass, scenario.units.mass, warnings)


def _history(loaded: LoadedScenario, name: str, fishery: Fishery) -> tuple[Array, Array]:
    if name not in loaded.history:
        last = fishery.last_catch[0]
        catch = one_year(fishery, fishery.effort, fishery.biomass).catch.item() if np.isnan(last) else last
        return np.full(STEADY_YEARS, catch), np.full(STEADY_YEARS, fishery.biomass[0])
    table, place = loaded.history[name], ("stocks", name, "history")
    table = table[table["year"] < fishery.start_year]
    if len(table) < LEAST_HISTORY:
        message = (
            f"procedures need at least {LEAST_HISTORY} years of it before start_year: add them, or remove this key"
        )
        raise InputError([loaded.source.mistake(place, message)])
    year, catch, biomass = (table[column].to_numpy(float) for column in ("year", "catch", "biomass"))
    unsound = np.isnan(catch) | ~(biomass > 0) | (np.diff(year, prepend=year[0] - 1) != 1)
    if unsound.any():
        message = f"needs one row for every year, with a catch and a biomass above 0: see {year[unsound][0]:.0f}"
        raise InputError([loaded.source.mistake(place, message)])
    return catch, biomass


def _assumptions(loaded: LoadedScenario, fishery: Fishery, uncertainty: Uncertainty) -> Iterator[str]:
    (name,) = fishery.stocks
    if name not in loaded.history:
        yield (
            f"{name} has no history, so procedures start from {STEADY_YEARS} invented years at today's biomass and "
            "catch. `harvest assess` writes a scenario with its real past."
        )
    elif (last := int(loaded.history[name]["year"].max())) < fishery.start_year - 1:
        yield f"The history of {name} ends in {last}, and is treated as if it ended in {fishery.start_year - 1}."
    if name not in loaded.draws and uncertainty.cv == Uncertainty().cv:
        yield f"The parameters of {name} are taken as known, which understates the risks: add `cv` under `uncertainty`."
    if not (uncertainty.growth_noise.cv or uncertainty.biomass_noise.cv):
        yield (
            f"{name} grows exactly along its curve, with no good or bad years, which understates the risks: add "
            "`growth_noise` or `biomass_noise` under the scenario's `uncertainty`."
        )
    if not fishery.effort.any():
        yield f"Nobody fished {name} last year, so effort advice is a multiple of the effort at MSY."
    if len(loaded.scenario.stocks) > 1:
        yield f"Only {name} is simulated. The same effort also takes the scenario's other stocks."
