"""The results of planning. Amounts are in the scenario's units; None or NaN means that there is no such number."""

from dataclasses import dataclass, field
from typing import Any, Literal

import pandas as pd

from reports.language import checked
from reports.plan import migration, points
from reports.plan.risk.results import PolicyRisk, RiskBasis, Safety
from reports.plan.rules import files as rule_files
from reports.plan.rules.results import Tuning
from reports.results import Results, text_file

Status = Literal["optimised", "simulated", "infeasible"]
Axis = Literal["catch", "profit", "jobs", "biomass"]


@dataclass(frozen=True)
class SteadyState:
    """Effort by fleet, and the totals at which it settles."""

    effort: dict[str, float]
    catch: float
    biomass: float
    profit: float | None
    """Before fixed costs."""
    jobs: float
    landings: float | None = None
    """The catch less discards."""
    emptied: list[str] = field(default_factory=list)
    """The stocks of which next to nothing is left."""


@dataclass(frozen=True)
class StockStatus:
    """A stock's first-year parameters, reference points and state."""

    model: str
    shape: float | None
    growth_rate: float
    carrying_capacity: float
    biomass: float
    price: float | None
    msy: float
    bmsy: float
    fmsy: float
    mcy: float
    b_bmsy: float
    f_fmsy: float
    """At last year's effort."""
    last_catch: float | None
    catch_curve: str = "linear"
    stock_elasticity: float = 1.0
    price_flexibility: float = 0.0


@dataclass(frozen=True)
class FleetStatus:
    effort_unit: str
    effort: float
    """Last year's."""
    cost: float | None
    jobs: float | None
    """Per unit of effort."""
    reference_effort: float
    crew_share: float = 0.0
    other_income: float = 0.0
    vessels: float | None = None
    fixed_cost: float | None = None
    capacity: float | None = None
    """The most effort that the vessels can make."""
    impacts: dict[str, float] = field(default_factory=dict)
    """Per unit of effort."""


@dataclass(frozen=True)
class Basis:
    """The fishery as it was planned."""

    name: str
    start_year: int
    horizons: dict[str, int]
    """Shortest first."""
    mass: str
    currency: str
    has_profit: bool
    has_jobs: bool
    """If not, every `jobs` figure is the sum of the fleets' efforts, each as a multiple of its reference effort."""
    stocks: dict[str, StockStatus]
    fleets: dict[str, FleetStatus]
    limit_names: dict[str, str] = field(default_factory=migration.limit_names)
    """The reader's words for each key of `limits`, in English."""
    language: str = "en"
    """The scenario's."""


@dataclass(frozen=True)
class Breach:
    """A limit that a fixed policy breaks."""

    key: str
    names: list[str]
    """The stocks or fleets concerned; none for a limit on the whole fishery."""
    years: list[int]
    """They may lie in the tail, past the longest horizon."""
    lasting: bool = False
    """Held for ever, the last effort would break it."""


@dataclass(frozen=True)
class Change:
    """A limit's setting, before and after easing it, as it is written in a scenario."""

    key: str
    before: Any
    after: Any
    text: str
    """In the user's units: "from 219,400 t to 221,600 t", or "by 1%" where there are many values."""


@dataclass(frozen=True)
class BindingLimit:
    """A limit that holds the plan back, and what solving again with it eased gained."""

    key: str
    names: list[str]
    """The stocks or fleets for which it binds, the costliest first."""
    years: list[int]
    """They may lie in the tail, past the longest horizon."""
    eased: Change
    score: float
    catch: float
    """This and the next two are changes in the yearly mean, weighted as in the score, tail included."""
    profit: float | None
    jobs: float


@dataclass(frozen=True)
class Choke:
    """The stock whose limits cost a mixed fishery most."""

    stock: str
    fleets: list[str]
    """Those that catch it."""
    keys: list[str]
    share: float
    """Its part of what all the stocks' limits cost at the margin."""


@dataclass(frozen=True)
class Conflict:
    """Why a policy has no plan."""

    proved: bool
    """Only then may one say that no plan exists; otherwise none was found."""
    keys: list[str]
    """Limits that cannot be met together, though without any one of them the rest can."""
    changes: list[Change]
    """The least change to each that, by itself, gives a plan. A limit for which none would do is absent."""


@dataclass(frozen=True)
class PolicyResult:
    status: Status
    kind: str
    """weights, blend, effort, catch or rule."""
    weights: dict[str, float] = field(default_factory=dict)
    """Of the objectives or of the blend, summing to 1."""
    discount_rate: float = 0.0
    stability: float = 0.0
    tail_years: int = 0
    score: float | None = None
    bound: float | None = None
    gap: float | None = None
    tail_effort: dict[str, float] | None = None
    warnings: list[str] = field(default_factory=list)
    """Whole sentences that do not name the policy. They cover the breaches too."""
    breaches: list[Breach] = field(default_factory=list)
    binding: list[BindingLimit] = field(default_factory=list)
    choke: Choke | None = None
    conflict: Conflict | None = None
    risk: PolicyRisk | None = None
    safety: Safety | None = None
    """Of an optimised policy with `max_risk`."""
    diminishing_returns: float = 0.0
    weak_bound: bool = False
    """Whether the tight method of proof did not apply, so that the bound is true but may be far above the best."""
    stop_at: str | None = None
    """Of a catch policy under which each fleet stops by itself: first quota, last quota, or a stock's name."""
    keeps_fleet_quotas: bool = False
    """Whether it was optimised with the fleets held to their shares of quota."""
    expected_score: float | None = None
    """The mean of the score over the simulated futures, where `score` is that of the expected path."""
    expected_score_error: float | None = None
    rule: dict[str, dict[str, Any]] | None = None
    """Of an adaptive policy: by stock, the keys of its tuned rule."""
    tuning: Tuning | None = None
    ceiling: float | None = None
    """For one stock and one fleet: the expected score of a manager who knows all that can be known."""
    ceiling_error: float | None = None
    decided_years: int = 0
    """In so many years from the first, the fishing of every fleet was decided beforehand."""


@dataclass(frozen=True)
class Placement:
    """A fixed policy against the frontier."""

    means: dict[Axis, float]
    axis: Axis
    """What was raised while the other axes were kept at least as high."""
    best: float | None
    """The most of it found within the limits; None if no plan was found that keeps up the others."""
    gain: float | None
    """(best - the policy's) / |the policy's|. It can be negative, for a policy that breaks a limit."""


@dataclass(frozen=True)
class Frontier:
    policy: str | None
    """Whose limits and objective it keeps; None for the scenario's own."""
    axes: list[Axis]
    """Each is a yearly mean, weighted as in the score, tail included."""
    optimised: dict[str, dict[Axis, float]]
    """Where the optimised policies lie."""
    placements: dict[str, Placement]


@dataclass(frozen=True, kw_only=True, eq=False)
class PlanResults(Results):
    """An infeasible policy has no rows in any table. Tables stop at the longest horizon."""

    kind = "plan"

    basis: Basis
    reference_points: dict[str, SteadyState | None]
    """MSY, MEY and BE. The last two are None without prices and costs, or if no effort covers its cost."""
    policies: dict[str, PolicyResult]
    """The first is the one advised."""
    warnings: list[str] = field(default_factory=list)
    """About the scenario as a whole."""
    status_quo: str | None = None
    """The policy that holds today's effort, if there is one."""
    solver: str = "highs"
    frontier: Frontier | None = None
    risk: RiskBasis | None = None
    """None if the scenario has no `uncertainty`, as are the four tables on risk and the decision table."""

    fleets: pd.DataFrame
    """policy, year, fleet, effort, catch, revenue, cost, profit, jobs. Jobs ashore go to the fleet that lands."""
    stocks: pd.DataFrame
    """policy, year, stock, biomass, catch, b_bmsy, f_fmsy. Biomass is at the start of the year."""
    outcomes: pd.DataFrame
    """policy, horizon, years, catch, profit, npv, mean_jobs, end_biomass."""
    baseline: pd.DataFrame
    """The columns of `outcomes` but for policy, at today's effort, and also over the first year alone (horizon "")."""
    limits: pd.DataFrame
    """policy, year, key, name, value: the first policy's limits that are amounts, where they apply. The name is a
    stock's, a fleet's or an impact's, or empty for the whole fishery."""
    steady_curve: pd.DataFrame
    """multiple, catch, revenue, cost, biomass: steady totals as all fleets scale together from the MSY efforts."""
    options: pd.DataFrame
    """option, stock, effort, catch, f_fmsy, next_biomass, next_b_bmsy, risk, risk_error: other catches for the first
    year. Effort is the one fleet's, or an index of the fleets' that is 1 at last year's."""
    catches: pd.DataFrame | None = None
    """policy, year, fleet, stock, catch, landings, revenue, quota, uptake. The earliest folders lack this table and
    the next six."""
    accounts: pd.DataFrame | None = None
    """policy, year, fleet, revenue, crew_pay, running_cost, fixed_cost, gva, profit, break_even_ratio,
    vessels_needed."""
    baseline_fleets: pd.DataFrame | None = None
    """The columns of `fleets` but for policy, at today's effort, and the vessels."""
    quotas: pd.DataFrame | None = None
    """policy, year, stock, quota: where there is one."""
    chokes: pd.DataFrame | None = None
    """policy, year, fleet, stock: the quota that the fleet fills first, where it has any."""
    quota_efforts: pd.DataFrame | None = None
    """policy, year, fleet, stock, effort: the effort at which the fleet fills that quota, in the first year."""
    impacts: pd.DataFrame | None = None
    """policy, year, fleet, impact, amount."""
    risk_stocks: pd.DataFrame | None = None
    """policy, year, stock, then the chances under_floor, green, yellow, orange and red, each with its `_error`. It has
    one year more, for the biomass at the end."""
    risk_years: pd.DataFrame | None = None
    """policy, year, stock (empty for the whole fishery), quantity, then the mean, p5, p25, p50, p75 and p95, each with
    its `_error`."""
    risk_outcomes: pd.DataFrame | None = None
    """policy, horizon, years, quantity (a column of `outcomes`), then as `risk_years`."""
    rules: pd.DataFrame | None = None
    """policy, year, stock, estimate, quota, catch, ices_quota, listed: a tuned rule before its limits on change. A
    fishery of one stock has the catch that its fleets can take; `listed` marks the rows of the look-up table."""
    kobe: pd.DataFrame | None = None
    """stock, catch, year, then the chances above_bmsy, under_fmsy and both, each with its `_error`."""
    decisions: pd.DataFrame | None = None
    """factor, stock, b_bmsy; the first year's catch and effort had that biomass been known; and f_fmsy,
    next_biomass and next_b_bmsy if the advised catch is taken all the same."""
    history: pd.DataFrame | None = None
    """stock, year, catch, biomass, b_bmsy, f_fmsy."""
    draws: pd.DataFrame | None = None
    """stock, growth_rate, carrying_capacity, biomass, catchability_factor: kept so that the folder plans again."""
    frontier_points: pd.DataFrame | None = None
    """point (from 1), catch, profit, jobs, biomass: the yearly means of each plan on the frontier."""
    frontier_paths: pd.DataFrame | None = None
    """point, year, catch, profit, jobs, biomass: totals over stocks and fleets."""
    frontier_outcomes: pd.DataFrame | None = None
    """point, then the columns of `outcomes` but for policy."""
    frontier_efforts: pd.DataFrame | None = None
    """point, year, fleet, effort, up to the first year of the tail."""

    scenario: str = text_file("scenario.yaml", otherwise="scenario.planned.yaml")
    language: str | None = field(default=None, metadata={"stored": False})
    """The report's, in place of the scenario's. It is not saved, since data files do not change with language."""

    def report_language(self, asked: str | None = None) -> str:
        return checked(asked or self.language or self.basis.language).code

    def scenario_for(self, point: int) -> str:
        """The text of a scenario that advises this point of the frontier, as fixed efforts."""
        if point not in (texts := points.scenarios(self)):
            raise ValueError(f"there is no point {point}: the frontier has {len(texts)}, numbered from 1")
        return texts[point]

    def _extra_files(self) -> dict[str, str]:
        files = {points.file_name(point): text for point, text in points.scenarios(self).items()}
        return files | ({rule_files.FILE: text} if (text := rule_files.rules_text(self.policies)) else {})
