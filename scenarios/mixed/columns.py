"""The three tables and their columns, with what people call them in English, Persian and Chinese."""

from dataclasses import dataclass
from typing import Literal

from scenarios.schema import Fleet, Stock
from scenarios.section import Section
from scenarios.tables.headers import Role

Kind = Literal["name", "text", "number", "mass", "price", "money", "share", "change"]


@dataclass(frozen=True)
class Heading:
    role: Role
    kind: Kind
    """A share or a change may be written as a percentage, and only a change may be negative."""
    meaning: str
    usual: bool = False
    """Whether the empty workbook has it."""


@dataclass(frozen=True)
class Layout:
    """A table. Its role holds the words that name its file or sheet."""

    role: Role
    row: str
    headings: tuple[Heading, ...]

    @property
    def name(self) -> str:
        return self.role.name

    def has(self, role: str) -> bool:
        return any(heading.role.name == role for heading in self.headings)


def _role(name: str, words: str = "", weak: str = "", **options: bool) -> Role:
    return Role(name, tuple(filter(None, words.split(", "))), tuple(filter(None, weak.split(", "))), **options)


def _key(section: type[Section], key: str, kind: Kind, words: str = "", usual: bool = False) -> Heading:
    """A column that holds one of the scenario's keys."""
    return Heading(_role(key, words), kind, section.model_fields[key].description or "", usual)


_STOCK = "stocks, stock name, stock code, ذخیره, نام ذخیره, 种群, 种群名称"
_SPECIES = "species, fish, گونه, نام گونه, 鱼种, 物种, 种类"
_FLEET = "fleets, fleet name, fleet segment, ناوگان, نام ناوگان, 船队, 渔船队, 船队名称"
_GEAR = "segment, gear, metier, ابزار صید, روش صید, 渔具, 作业方式"
_NAME = "name, نام, 名称"
_PRICE = "prices, unit price, average price, mean price, قیمت, 价格, 单价"

STOCKS = Layout(
    _role("stocks", "stock, ذخایر, ذخیره, ذخیره ها, 种群"),
    "One row for each stock that is modelled.",
    (
        Heading(_role("stock", _STOCK, f"{_SPECIES}, {_NAME}", required=True), "name", "The stock's name.", True),
        _key(
            Stock,
            "growth_rate",
            "number",
            "r, intrinsic rate, intrinsic growth rate, نرخ رشد, 内禀增长率, 增长率",
            True,
        ),
        _key(Stock, "carrying_capacity", "mass", "k, unfished biomass, ظرفیت برد, ظرفیت تحمل, 环境容纳量", True),
        Heading(
            _role("biomass", "stock biomass, stock size, زیتوده, زی توده, بیوماس, 生物量, 资源量"),
            "mass",
            "At the start of the first year planned.",
            True,
        ),
        Heading(
            _role("tac", "total allowable catch, صید مجاز, 总可捕量, 总允许捕捞量", "quota, سهمیه, 配额"),
            "mass",
            "The total allowable catch in the first year, discards included. Leave it empty if there is none.",
            True,
        ),
        _key(Stock, "price", "price", _PRICE),
        _key(Stock, "model", "text", "مدل, 模型"),
        _key(Stock, "shape", "number"),
        _key(Stock, "catch_curve", "text"),
        _key(Stock, "stock_elasticity", "number"),
        _key(Stock, "price_flexibility", "number"),
        _key(Stock, "processing_jobs", "number"),
        _key(Stock, "mcy_factor", "share"),
        _key(Stock, "last_catch", "mass"),
    ),
)
FLEETS = Layout(
    _role("fleets", "fleet, ناوگان, ناوگان ها, 船队"),
    "One row for each fleet.",
    (
        Heading(_role("fleet", _FLEET, f"{_GEAR}, {_NAME}", required=True), "name", "The fleet's name.", True),
        Heading(
            _role("effort", "fishing effort, تلاش, تلاش صیادی, 努力量, 捕捞努力量", "days, days at sea", required=True),
            "number",
            "Last year's effort, in any unit.",
            True,
        ),
        _key(Fleet, "effort_unit", "text", "unit, واحد تلاش, واحد, 单位", True),
        _key(Fleet, "cost", "money", "running cost, variable cost, cost per unit of effort, هزینه, 成本", True),
        _key(Fleet, "crew_share", "share", "سهم خدمه, 船员分成", True),
        Heading(_role("jobs", "اشتغال, 就业"), "number", "Jobs for each unit of effort, not in all.", True),
        Heading(
            _role("vessels", "boats, number of vessels, number of boats, تعداد شناور, 渔船数, 船数"),
            "number",
            "How many vessels the fleet has.",
            True,
        ),
        _key(Fleet, "effort_per_vessel", "number", "", True),
        _key(Fleet, "fixed_cost", "money", "fixed costs, fixed cost per vessel, هزینه ثابت, 固定成本", True),
        _key(Fleet, "other_income", "money", "سایر درآمدها, 其他收入"),
        _key(Fleet, "cost_exponent", "number"),
        _key(Fleet, "creep", "change"),
        Heading(
            _role("impact", "impacts", several=True),
            "number",
            "Anything else that is counted per unit of effort. Head each with its name, as in impact turtles.",
        ),
    ),
)
CATCHES = Layout(
    _role("catches", "catch, landings, صید, صیدها, 渔获量, 渔获"),
    "One row for each fleet and each stock that it catches. A stock that is not modelled counts as other income.",
    (
        Heading(_role("fleet", _FLEET, _GEAR, required=True), "name", "As in the table of fleets.", True),
        Heading(_role("stock", _STOCK, _SPECIES, required=True), "name", "As in the table of stocks.", True),
        Heading(
            _role("catch", "catches, total catch, صید, میزان صید, صید کل, 渔获量, 捕捞量"),
            "mass",
            "What the fleet's effort takes from the stock in the first year, discards included.",
            True,
        ),
        Heading(
            _role("discard_share", "discard rate, discard ratio, سهم دورریز, نرخ دورریز, 丢弃率, 抛弃率"),
            "share",
            "The share of the catch that is thrown back, such as 0.17 or 17%.",
            True,
        ),
        Heading(_role("landings", "landing, landed, تخلیه, 上岸量"), "mass", "In place of catch: the mass landed."),
        Heading(
            _role("discards", "discard, discarded, دورریز, 丢弃量, 抛弃量"),
            "mass",
            "In place of discard_share: the mass thrown back.",
        ),
        Heading(_role("price", _PRICE), "price", "What the fleet gets for each unit of mass landed.", True),
        Heading(
            _role("quota_share", "share of quota, tac share, سهم سهمیه, 配额比例, 配额份额", "quota, share"),
            "share",
            "The fleet's share of the stock's allowed catch. Leave it empty if the stock does not limit the fleet.",
            True,
        ),
    ),
)
LAYOUTS = (STOCKS, FLEETS, CATCHES)
