"""The commented scenario that `assess` and `estimate` write, ready for `harvest plan`."""

import json
import re
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from planner.assess.survey import MCY_FACTOR
from planner.fishery.growth import curve
from reports.numbers import amount
from scenarios.policies import USUAL_DIMINISHING_RETURNS

PERCENT_EFFORT = "% of the {year} rate"
# At the usual 0.05, the best way to a larger stock is to halve a sound fishery for a few years.
_CAREFUL_STABILITY = 0.5
_SHARE_KEPT = 0.8


@dataclass(frozen=True)
class Fleet:
    name: str
    effort_unit: str
    effort: float
    catchability: float
    cost: float | None = None
    jobs: float | None = None
    remark: str = ""  # on its catchability
    retired: bool = False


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

    @property
    def priced(self) -> bool:
        return self.price is not None and all(fleet.cost is not None for fleet in self.fleets)

    @property
    def first_capacity(self) -> float:
        """K in the first year, which covariates may have moved from the usual."""
        return self.capacity_by_year.get(self.start_year, self.capacity)

    def unfished_revenue(self, fleet: Fleet) -> float:
        """What a unit of the fleet's effort would earn on an unfished stock."""
        return (self.price or 0) * fleet.catchability * self.first_capacity

    @property
    def pays(self) -> bool:
        """Whether some fleet would cover its cost on an unfished stock: without that there is no MEY."""
        return self.priced and any(self.unfished_revenue(fleet) > (fleet.cost or 0) for fleet in self.fleets)

    def warnings(self) -> list[str]:
        if self.priced and not self.pays:
            best = max(self.fleets, key=lambda fleet: fleet.catchability)
            revenue = self.unfished_revenue(best)
            return [
                "At this price and cost no fishing pays: even on an unfished stock, a unit of effort earns "
                f"{amount(revenue)} and costs {amount(best.cost or 0)}. Check that the price is for a unit of catch "
                "as the table has it. The scenario's policies leave profit out."
            ]
        if self.price is not None and not self.priced:
            return ["A price was given but no cost, so the scenario's policies leave profit out. Add --cost."]
        return []


def write_scenario(draft: Draft) -> str:
    parts = [_heading(draft), _caveats(draft), _stock(draft), _fleets(draft)]
    parts += [_objective(), _limits(draft), _policies(draft)]
    if draft.fitted:
        parts.append(_uncertainty())
    return "\n\n".join("\n".join(lines) for lines in parts if lines) + "\n"


def _text(name: str) -> str:
    plain = re.fullmatch(r"[^\W\d_][\w-]*( [\w×]+)*", name) and name.lower() not in _YAML_WORDS
    return name if plain else _printable(json.dumps(name, ensure_ascii=False))


_YAML_WORDS = {"null", "true", "false", "yes", "no", "on", "off", "y", "n", "nan", "inf", "infinity"}


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() or letter in "\u200c\u200d" else " " for letter in text)


def _number(value: float) -> str:
    # With a point before any exponent, every YAML reader takes it for a number.
    return re.sub(r"^(\d+)e", r"\1.0e", f"{value:.10g}")


def _line(entry: str, comment: str = "") -> str:
    return f"{entry:<42} # {_printable(comment)}" if comment else entry


def _heading(draft: Draft) -> list[str]:
    lines = [
        f"# {line}" for text in draft.preamble for line in textwrap.wrap(_printable(text), 110, subsequent_indent="  ")
    ]
    lines += ["# Edit it as you see fit, then run:  harvest plan scenario.yaml", ""]
    lines += [
        f"name: {_text(draft.title or draft.name)}",
        f"start_year: {draft.start_year}",
        "horizons: {short: 5, medium: 10, long: 20}",
    ]
    units = f"mass: {_text(draft.mass_unit or 'units')}" + (
        f", currency: {_text(draft.currency)}" if draft.currency else ""
    )
    return [
        *lines,
        _line(f"units: {{{units}}}", "labels only" if draft.mass_unit else "a label: put the unit of your catches"),
    ]


def _caveats(draft: Draft) -> list[str]:
    lines = [_line("caveats:", "the plan's report repeats them; remove one when it is dealt with")]
    for text in draft.caveats:
        folded = textwrap.wrap(_printable(text), 110, break_long_words=False, break_on_hyphens=False)
        lines += ["  - >-", *(f"    {line}" for line in folded)]
    return lines if draft.caveats else []


def _stock(draft: Draft) -> list[str]:
    by_year = ", ".join(f"{year}: {_number(value)}" for year, value in draft.capacity_by_year.items())
    msy = curve(draft.model).msy(draft.growth_rate, draft.capacity)
    entries = {
        "model": (draft.model, f"MSY is {amount(msy)} a year"),
        "growth_rate": (_number(draft.growth_rate), "r, per year"),
        "carrying_capacity": (f"{{{by_year}}}" if by_year else _number(draft.capacity), "K, the unfished biomass"),
        "biomass": (_number(draft.biomass), f"at the start of {draft.start_year}"),
        "last_catch": (_number(draft.last_catch), f"in {draft.start_year - 1}"),
        "mcy_factor": ("2/3" if draft.mcy_factor == 2 / 3 else _number(draft.mcy_factor), "MCY as a share of MSY"),
    }
    if draft.priced:
        entries["price"] = (_number(draft.price or 0), "per unit of catch")
    if draft.fitted:
        entries["history"] = ("history.csv", "the fitted past, for the report")
    lines = ["stocks:", f"  {_text(draft.name)}:"]
    for key, (value, meaning) in entries.items():
        lines.append(_line(f"    {key}: {value}", "; ".join(filter(None, [meaning, draft.remarks.get(key)]))))
    if not draft.priced:
        lines.append(
            _line(f"    # price: {_number(draft.price or 1000)}", "add this and each fleet's cost to plan for profit")
        )
    return lines


def _fleets(draft: Draft) -> list[str]:
    lines = ["fleets:"]
    for fleet in draft.fleets:
        lines += [
            f"  {_text(fleet.name)}:",
            f"    effort_unit: {_text(fleet.effort_unit or 'units')}",
            _line(f"    effort: {_number(fleet.effort)}", f"in {draft.start_year - 1}"),
            _line(f"    catchability: {{{_text(draft.name)}: {_number(fleet.catchability)}}}", fleet.remark),
            _line(f"    {'' if draft.priced else '# '}cost: {_number(fleet.cost or 0)}", "per unit of effort"),
        ]
        if fleet.jobs is not None:
            lines.append(_line(f"    jobs: {_number(fleet.jobs)}", "per unit of effort"))
    return lines


def _objective() -> list[str]:
    entry = f"  diminishing_returns: {USUAL_DIMINISHING_RETURNS}"
    return ["objective:", _line(entry, "the first tonne and the last job count for more, so closures are rare")]


def _limits(draft: Draft) -> list[str]:
    lines = [
        _line("limits:", "bind the optimised policies; the others are checked against them"),
        "  min_biomass: 0.5 BMSY",
        "  max_harvest_rate: FMSY",
        _line("  max_effort_increase: 15%", "a year"),
        *[_line("  # max_risk: 5%", "the chance of being under min_biomass in the worst year")] * draft.fitted,
    ]
    if retired := [f"{_text(fleet.name)}: 0" for fleet in draft.fleets if fleet.retired]:
        lines.append(
            _line(f"  max_effort: {{{', '.join(retired)}}}", "no longer fishing this stock, so not brought back")
        )
    return lines


def _uncertainty() -> list[str]:
    return [
        _line("uncertainty:", "for the risk of each policy"),
        _line("  draws: draws.csv", "the bootstrap of the fit"),
        _line("  growth_noise:", "assumed, not fitted: runs of good and bad years"),
        "    cv: 40%",
        "    autocorrelation: 0.4",
        _line("  estimate_noise: 20%", "assumed, not fitted: the error in each year's estimate, for the rule"),
    ]


def _careful_limits(draft: Draft) -> list[str]:
    lines = [] if draft.fitted else [_line("      max_catch: MCY", "MSY is only a rough estimate")]
    if draft.last_catch > 0:  # 20% more than nothing would keep a closed fishery closed
        lines.append(_line("      max_catch_increase: 20%", "a year"))
    rates = {fleet.name: fleet.effort * fleet.catchability for fleet in draft.fleets if fleet.effort}
    if len(rates) > 1:
        # Otherwise a slight edge in cost gives one fleet the whole fishery overnight.
        lines.append(_line("      catch_share:", f"each fleet keeps {_SHARE_KEPT:.0%} of its share, or more"))
        total = sum(rates.values())
        lines += [f"        {_text(name)}: {_SHARE_KEPT * rate / total:.6f}" for name, rate in rates.items()]
    return ["    limits:", *lines] if lines else []


def _policies(draft: Draft) -> list[str]:
    jobs = draft.pays and all(fleet.jobs is not None for fleet in draft.fleets)
    aims = ["biological", *["economic"] * draft.pays, *["employment"] * jobs]
    weights = ", ".join(f"{aim}: 1" for aim in aims)
    lines = [
        _line("policies:", "the first is the one advised"),
        _line("  careful:", "the stock is an estimate, so it is weighed too"),
        f"    weights: {{{weights}, conservation: 1}}",
        _line(f"    objective: {{stability: {_CAREFUL_STABILITY}}}", "changes in effort weigh heavily"),
        *_careful_limits(draft),
    ]
    lines.append("  most catch: {weights: {biological: 1}}")
    if draft.pays:
        lines.append("  most profit: {weights: {economic: 1}}")
    if jobs:
        lines.append(f"  balanced: {{weights: {{{weights}}}}}")
    return [
        *lines,
        "  status quo: {effort: current}",
        _line("  steady quota: {catch: MCY}", "the same catch every year"),
        _line("  ICES rule: {rule: ICES}", "FMSY, less under 0.5 BMSY, and none under 0.3 BMSY"),
    ]
