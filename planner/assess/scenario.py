"""The commented scenario that `assess` and `estimate` write, ready for `harvest plan`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from planner.assess.account import Noise
from planner.assess.survey import MCY_FACTOR
from planner.fishery.growth import curve
from reports.assessment.cautions import messages as cautions
from reports.numbers import amount
from reports.plan import caveats
from scenarios import commented
from scenarios.commented import inline, line, number, text
from scenarios.policies import CAREFUL_STABILITY

_SHARE_KEPT = 0.8
_RISK = "the chance of being under min_biomass in the worst year"


@dataclass(frozen=True)
class Fleet:
    name: str
    effort_unit: str
    effort: float
    catchability: float
    cost: float | None = None
    jobs: float | None = None
    discards: float = 0  # as a share of its catch
    remark: str = ""  # on its catchability
    retired: bool = False
    has_effort: bool = True  # in real units
    is_named: bool = False  # by the table


@dataclass(frozen=True, kw_only=True)
class Draft:
    name: str
    title: str = ""  # if not the stock's name
    preamble: Sequence[str]
    caveats: Sequence[str] = ()
    start_year: int
    mass_unit: str
    currency: str
    model: str
    growth_rate: float
    capacity: float
    biomass: float
    last_catch: float
    price: float | None
    fleets: Sequence[Fleet]
    mcy_factor: float = MCY_FACTOR
    capacity_by_year: Mapping[int, float] = field(default_factory=dict)
    remarks: Mapping[str, str] = field(default_factory=dict)  # by key of the stock
    fitted: bool = False  # history.csv and draws.csv lie beside it
    folder: str = ""  # or in this folder beside it
    noise: Noise | None = None  # from a state-space fit
    may_close: bool = False  # so near its floor that the limit on risk may stop the fishing
    creep: float = 0  # of the fleets whose effort is known

    @property
    def priced(self) -> bool:
        return self.price is not None and all(fleet.cost is not None for fleet in self.fleets)

    @property
    def first_capacity(self) -> float:
        """K in the first year, which covariates may have moved from the usual."""
        return self.capacity_by_year.get(self.start_year, self.capacity)

    def unfished_revenue(self, fleet: Fleet) -> float:
        """What a unit of the fleet's effort would earn on an unfished stock."""
        return (self.price or 0) * fleet.catchability * self.first_capacity * (1 - fleet.discards)

    @property
    def pays(self) -> bool:
        """Whether some fleet would cover its cost on an unfished stock: without that there is no MEY."""
        return self.priced and any(self.unfished_revenue(fleet) > (fleet.cost or 0) for fleet in self.fleets)

    def warnings(self) -> list[str]:
        if self.priced and not self.pays:
            best = max(self.fleets, key=lambda fleet: fleet.catchability)
            revenue = self.unfished_revenue(best)
            return [cautions.no_effort_pays(revenue, best.cost or 0)]
        if self.price is not None and not self.priced:
            return [cautions.price_without_cost()]
        return []


def write_scenario(*drafts: Draft) -> str:
    """One draft for each stock. The first gives the heading, and fleets of one name are one fleet."""
    first = drafts[0]
    stocks = ["stocks:", *(own for draft in drafts for own in _stock(draft))]
    opening = _heading(first), commented.caveats(first.caveats), stocks, _fleets(drafts)
    wishes = commented.usual_objective(), _limits(drafts), _policies(drafts)
    codes = commented.caveat_codes(caveats.codes(first.caveats))
    return commented.document(*opening, *wishes, _uncertainty(drafts) if first.fitted else [], codes)


def _by_fleet(drafts: Sequence[Draft]) -> dict[str, dict[str, Fleet]]:
    """Each fleet as each of its stocks has it."""
    fleets: dict[str, dict[str, Fleet]] = {}
    for draft in drafts:
        for fleet in draft.fleets:
            fleets.setdefault(fleet.name, {})[draft.name] = fleet
    return fleets


def _beside(draft: Draft, file: str) -> str:
    return f"{draft.folder}/{file}" if draft.folder else file


def _heading(draft: Draft) -> list[str]:
    lines = commented.comments(*draft.preamble)
    lines += ["# Edit it as you see fit, then run:  harvest plan scenario.yaml", ""]
    lines += [
        f"name: {text(draft.title or draft.name)}",
        f"start_year: {draft.start_year}",
        "horizons: {short: 5, medium: 10, long: 20}",
    ]
    units = f"mass: {text(draft.mass_unit or 'units')}" + (
        f", currency: {text(draft.currency)}" if draft.currency else ""
    )
    return [
        *lines,
        line(f"units: {{{units}}}", "labels only" if draft.mass_unit else "a label: put the unit of your catches"),
    ]


def _stock(draft: Draft) -> list[str]:
    by_year = ", ".join(f"{year}: {number(value)}" for year, value in draft.capacity_by_year.items())
    msy = curve(draft.model).msy(draft.growth_rate, draft.capacity)
    entries = {
        "model": (draft.model, f"MSY is {amount(msy)} a year"),
        "growth_rate": (number(draft.growth_rate), "r, per year"),
        "carrying_capacity": (f"{{{by_year}}}" if by_year else number(draft.capacity), "K, the unfished biomass"),
        "biomass": (number(draft.biomass), f"at the start of {draft.start_year}"),
        "last_catch": (number(draft.last_catch), f"in {draft.start_year - 1}"),
        "mcy_factor": ("2/3" if draft.mcy_factor == 2 / 3 else number(draft.mcy_factor), "MCY as a share of MSY"),
    }
    if draft.priced:
        entries["price"] = (number(draft.price or 0), "per unit of catch")
    if draft.fitted:
        entries["history"] = (text(_beside(draft, "history.csv")), "the fitted past, for the report")
    lines = [f"  {text(draft.name)}:"]
    for key, (value, meaning) in entries.items():
        lines.append(line(f"    {key}: {value}", "; ".join(filter(None, [meaning, draft.remarks.get(key)]))))
    if not draft.priced:
        lines.append(
            line(f"    # price: {number(draft.price or 1000)}", "add this and each fleet's cost to plan for profit")
        )
    return lines


def _fleets(drafts: Sequence[Draft]) -> list[str]:
    lines, first = ["fleets:"], drafts[0]
    for name, by_stock in _by_fleet(drafts).items():
        fleet = next(iter(by_stock.values()))
        catchability = inline({stock: own.catchability for stock, own in by_stock.items()})
        cost = _over_stocks([own.cost or 0 for own in by_stock.values()], len(drafts))
        lines += [
            f"  {text(name)}:",
            f"    effort_unit: {text(fleet.effort_unit or 'units')}",
            line(f"    effort: {number(fleet.effort)}", f"in {first.start_year - 1}"),
            line(f"    catchability: {catchability}", fleet.remark if len(by_stock) == 1 else ""),
            line(f"    {'' if first.priced else '# '}cost: {number(cost)}", "per unit of effort"),
        ]
        if first.creep and fleet.has_effort:
            lines.append(line(f"    creep: {_percent(first.creep)}", "a year, as in the past"))
        if fleet.jobs is not None:
            jobs = _over_stocks([own.jobs or 0 for own in by_stock.values()], len(drafts))
            lines.append(line(f"    jobs: {number(jobs)}", "per unit of effort"))
        if discards := {stock: round(own.discards, 4) for stock, own in by_stock.items() if own.discards}:
            lines.append(
                line(f"    discards: {inline(discards)}", "the share of its latest catch that was thrown back")
            )
    return lines


def _over_stocks(amounts: list[float], stocks: int) -> float:
    """They differ only where one total was shared among the fleets by their catches of each stock."""
    return amounts[0] if len(set(amounts)) == 1 else sum(amounts) / stocks


def _limits(drafts: Sequence[Draft]) -> list[str]:
    lines = [
        *commented.usual_limits(),
        *[line("  # max_risk: 5%", _RISK)] * (drafts[0].fitted and not drafts[0].noise),
    ]
    fleets = _by_fleet(drafts)
    if retired := {name: 0 for name, own in fleets.items() if all(fleet.retired for fleet in own.values())}:
        lines.append(line(f"  max_effort: {inline(retired)}", "no longer fishing this stock, so not brought back"))
    return lines


def _percent(share: float) -> str:
    return f"{100 * share:.3g}%"


def _uncertainty(drafts: Sequence[Draft]) -> list[str]:
    files = {draft.name: _beside(draft, "draws.csv") for draft in drafts}
    heading = line("uncertainty:", "for the risk of each policy")
    draws = f"  draws: {inline(files if len(files) > 1 else files[drafts[0].name])}"
    if noises := [draft.noise for draft in drafts if draft.noise]:
        biomass, estimate = map(max, zip(*noises, strict=True))
        fitted = "fitted" if len(drafts) == 1 else "the largest fitted"
        return [
            heading,
            line(draws, "from the posterior of the fit"),
            line(f"  biomass_noise: {_percent(biomass)}", f"{fitted}: good and bad years (process error)"),
            line(f"  estimate_noise: {_percent(estimate)}", f"{fitted}: the error in each year's estimate, for a rule"),
        ]
    return [
        heading,
        line(draws, "the bootstrap of the fit"),
        line("  growth_noise:", "assumed, not fitted: runs of good and bad years"),
        "    cv: 40%",
        "    autocorrelation: 0.4",
        line("  estimate_noise: 20%", "assumed, not fitted: the error in each year's estimate, for the rule"),
    ]


def _careful_limits(drafts: Sequence[Draft]) -> list[str]:
    draft = drafts[0]
    lines = [] if draft.fitted else [line("      max_catch: MCY", "MSY is only a rough estimate")]
    if draft.noise:
        lines.append(line("      max_risk: 5%", _RISK))
    # 20% more than almost nothing would keep a closed fishery closed. The limit on rises in effort still holds.
    if all(own.last_catch > 0 and not own.may_close for own in drafts):
        lines.append(line("      max_catch_increase: 20%", "a year"))
    rates = {fleet.name: fleet.effort * fleet.catchability for fleet in draft.fleets if fleet.effort}
    if len(drafts) > 1 and len(_by_fleet(drafts)) > 1:
        lines.append(
            line("      max_disparity: 100%", "no fleet keeps more than twice as much of its effort as another")
        )
    elif len(rates) > 1:
        # Otherwise a slight edge in cost gives one fleet the whole fishery overnight.
        lines.append(line("      catch_share:", f"each fleet keeps {_SHARE_KEPT:.0%} of its share, or more"))
        total = sum(rates.values())
        lines += [f"        {text(name)}: {_SHARE_KEPT * rate / total:.6f}" for name, rate in rates.items()]
    return ["    limits:", *lines] if lines else []


def _policies(drafts: Sequence[Draft]) -> list[str]:
    pays = all(draft.priced for draft in drafts) and any(
        sum(draft.unfished_revenue(own[draft.name]) for draft in drafts if draft.name in own)
        > _over_stocks([fleet.cost or 0 for fleet in own.values()], len(drafts))
        for own in _by_fleet(drafts).values()
    )
    jobs = pays and all(fleet.jobs is not None for draft in drafts for fleet in draft.fleets)
    aims = ["biological", *["economic"] * pays, *["employment"] * jobs]
    weights = ", ".join(f"{aim}: 1" for aim in aims)
    lines = [
        line("policies:", "the first is the one advised"),
        line("  careful:", "the stock is an estimate, so it is weighed too"),
        f"    weights: {{{weights}, conservation: 1}}",
        line(f"    objective: {{stability: {CAREFUL_STABILITY}}}", "changes in effort weigh heavily"),
        *_careful_limits(drafts),
    ]
    if drafts[0].noise:
        lines += [
            line("  best rule:", "sets each year's quota from that year's estimate"),
            f"    weights: {{{weights}, conservation: 1}}",
            "    adaptive: true",
            "    limits: {max_risk: 5%}",
        ]
    lines.append("  most catch: {weights: {biological: 1}}")
    if pays:
        lines.append("  most profit: {weights: {economic: 1}}")
    if jobs:
        lines.append(f"  balanced: {{weights: {{{weights}}}}}")
    return [
        *lines,
        "  status quo: {effort: current}",
        line("  steady quota: {catch: MCY}", "the same catch every year"),
        line("  ICES rule: {rule: ICES}", "FMSY, less under 0.5 BMSY, and none under 0.3 BMSY"),
    ]
