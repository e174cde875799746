"""The columns of a catch-and-effort table, and what people head them in English, Persian and Chinese."""

import re

from scenarios.tables.headers import Role, key, words


def _words(text: str) -> tuple[str, ...]:
    return tuple(word.strip() for word in text.split(","))


ROLES = (
    Role(
        "year",
        _words("years, yr, fishing year, calendar year, fishing season, سال, سال صید, سال صیادی, 年, 年份, 年度"),
        weak=_words("season, date, time, period, فصل, فصل صید, تاریخ, 渔季, 日期, 时间"),
    ),
    Role(
        "catch",
        _words(
            "catches, landings, landing, landed, yield, harvest, removals, total catch, total landings, annual catch, "
            "catch weight, صید, میزان صید, مقدار صید, صید کل, کل صید, برداشت, میزان برداشت, "
            "渔获量, 捕捞量, 产量, 渔获, 捕捞产量, 总产量, 总渔获量, 年产量, 捕获量, 漁獲量"
        ),
        weak=_words("production, tonnes, tons, تولید"),
        several=True,
        numeric=True,
    ),
    Role(
        "discards",
        _words("discard, discarded, discarded catch, catch discarded, dead releases, دورریز, دور ریز, 丢弃量, 抛弃量"),
        several=True,
        numeric=True,
    ),
    Role(
        "effort",
        _words(
            "efforts, fishing effort, total effort, standard effort, nominal effort, تلاش, تلاش صیادی, تلاش صید, "
            "میزان تلاش, 努力量, 捕捞努力量, 捕捞努力, 捕捞强度, 捕捞力量, 捕撈努力量"
        ),
        weak=_words(
            "boat day, boat days, vessel days, hauls, hooks, trips, sets, hours, fishing hours, trawl hours, "
            "روز شناور, شناور روز, 网次, 作业网次"
        ),
        several=True,
        numeric=True,
    ),
    Role(
        "cpue",
        _words(
            "index, abundance index, abundance, catch rate, catch per unit effort, catch per unit of effort, "
            "catch per effort, catch/effort, catch per day, catch per hour, lpue, صید به ازای واحد تلاش, "
            "صید بر واحد تلاش, صید در واحد تلاش, صید به ازای واحد تلاش صیادی, شاخص, شاخص فراوانی, 单位努力量渔获量, "
            "单位捕捞努力量渔获量, 单位捕捞努力渔获量, 单位努力渔获量, 渔获率, 丰度指数, 资源量指数, 指数"
        ),
        several=True,
        numeric=True,
    ),
    Role(
        "survey",
        _words("survey index, survey biomass, biomass index, cpua, گشت, شاخص گشت, 调查指数, 调查生物量"),
        several=True,
        numeric=True,
    ),
    Role(
        "fleet",
        _words("fleets, fleet name, ناوگان, 船队, 渔船队"),
        weak=_words(
            "gear, gear type, metier, vessel type, boat type, sector, نوع شناور, ابزار صید, روش صید, "
            "渔具, 作业方式, 作业类型, 渔船类型"
        ),
    ),
    Role(
        "vessels",
        _words(
            "boats, number of vessels, number of boats, no of vessels, no of boats, تعداد شناور, تعداد شناورها, "
            "تعداد قایق, 渔船数, 渔船数量, 船数"
        ),
        weak=_words("شناور, قایق, 渔船"),
    ),
    Role(
        "days",
        _words(
            "fishing days, days fished, days at sea, season days, season length, روز, روزها, روز صید, روزهای صید, "
            "تعداد روز, تعداد روز صید, تعداد روزهای صید, 天数, 作业天数, 捕捞天数, 出海天数"
        ),
    ),
    Role(
        "fishers",
        _words("fishermen, crew, number of fishers, fishers per boat, صیاد, صیادان, تعداد صیاد, 渔民, 渔民数, 船员数"),
    ),
    Role(
        "storm_days",
        _words("stormy days, storms, روزهای طوفانی, روز طوفانی, روزهای توفانی, 风暴天数, 大风天数, 大风日数"),
    ),
    Role("month", guessed=False),
    Role("trip", guessed=False),
    *(Role(name, several=True, guessed=False) for name in ("landings", "error", "stock", "part", "ignore")),
)
INDEX_ROLES = ("cpue", "survey")
AMOUNT_ROLES = ("catch", "discards", "effort", *INDEX_ROLES)


def _set(text: str) -> frozenset[str]:
    return frozenset(map(key, text.split()))


def terms(text: str) -> list[str]:
    """The words of a header or a name, also where they are run together, as in `StockKeyLabel`."""
    return [word.casefold() for word in words(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text))]


def says(text: str, vocabulary: frozenset[str]) -> bool:
    """Chinese puts no spaces between words, so there a part of one will do."""
    return any(
        term in vocabulary or (term >= "\u3400" and any(word in term for word in vocabulary if word >= "\u3400"))
        for term in terms(text)
    )


# These words only spare the user a question. A header with none of them is judged by its cells, or asked about.

# `cpue_se` tells of an index and `catch_value` of the catch, but neither is one.
ERRORS = _set("se sd cv var variance stderr stdev error errors sigma خطا 误差 标准差")
ABOUT = ERRORS | _set("lower upper lo hi lcl ucl lwr upr ci log ln unit units price value revenue قیمت ارزش 价格 产值")
SAMPLING = _set(
    """hauls haul tows stations sets samples records days hours vessels area month date day year timing depth duration
    coverage effort temperature min max low high limit limits n count ایستگاه ماه 站位 月份"""
)
FILLERS = _set("of no number num nb total mean km nm m 2 95 90")
NOT_CAUGHT = _set(
    """advice advised corresponding corresp tac quota limit limits agreed predicted forecast projected recommended
    target cumulative share percent pct proportion ratio rate change msy area month date year code id سهمیه 配额"""
)
SHARES = _set("rate ratio share proportion percent pct fraction درصد نرخ 率")
NOT_ABUNDANCE = _set(
    """nao amo pdo enso soi oni mei iod climate temperature sst rainfall rain upwelling wind monsoon drought salinity
    chlorophyll environmental recruitment recruit recruits condition gonadosomatic diversity cost fuel consumer effort
    row اقلیم دما بارش 气候 温度"""
)
BARE_INDEX = _set("index شاخص 指数")
ABUNDANCE = _set(
    """abundance biomass cpue lpue survey standardised standardized std nominal relative stock ssb acoustic egg spring
    summer autumn fall winter early late old new scientific research فراوانی 丰度"""
)
# What a fishery is divided by. Catches told apart by such words are parts of one whole.
GEARS = _set(
    """trawl trawls trawler trawlers longline longlines longliners line lines handline ll gillnet gillnets net nets
    seine seines seiners purse pot pots trap traps dredge troll hook hooks boat boats dhow dhows ship ships canoe canoes
    ترال گوشگیر قایق لنج کشتی 拖网 围网 刺网 钓"""
)
DIVISIONS = GEARS | _set(
    """vessels fleet gear artisanal industrial commercial recreational sport subsistence inshore offshore coastal
    domestic foreign north south east west northern southern eastern western area zone region port other others small
    large spain france portugal norway denmark iceland ireland uk russia japan china korea taiwan indonesia india iran
    usa canada brazil chile peru morocco صنعتی سنتی شمال جنوب"""
)
SOURCES = _set(
    """official ices fao wg reported estimated estimate estimates reconstructed corrected adjusted revised nominal
    logbook logbooks observed observer declared raised original fitted model رسمی برآورد 官方 估计"""
)
EXTRA_REMOVALS = _set("recreational unreported unallocated misreported illegal iuu bycatch subsistence غیرمجاز")
LANDED = _set("landings landing landed retained kept تخلیه 上岸")
WHOLES = _set("total totals subtotal sum all overall combined both جمع مجموع کل همه 合计 总 小计 全部")
SPECIES = _set(
    """hake cod ling haddock whiting saithe pollock sole plaice herring mackerel sardine anchovy sprat tuna albacore
    yellowfin bigeye skipjack swordfish shrimp prawn lobster crab squid octopus salmon snapper grouper kilka croaker
    میگو هامور کیلکا ساردین 虾 带鱼 鲐"""
)

# The headers of columns that label the rows.
STOCK = _set("stock stocks fishstock species spp taxon گونه ذخیره 鱼种 种类 物种 种群")
NAMING = _set("name names code id key label fish scientific common english latin asfis fao ices alpha 3 a نام 名称")
PERIOD = _set("month months mon quarter qtr week season period semester date day time ماه فصل تاریخ 月 季度 日期")
DATE = _set("date datetime تاریخ 日期")
TRIP = _set("trip voyage haul tow سفر 航次")
VESSEL = _set("vessel boat 船名")
PART = VESSEL | _set("country flag nation port harbour harbor sex grade کشور بندر 国家 港口")
PLACE = _set("area zone region division subarea ground province rectangle منطقه استان 海区 区域")
REMARK = _set(
    """note notes remark remarks comment comments source status quality description skipper captain owner gear metier
    fleet sector method target currency توضیحات منبع 备注 来源"""
)
UNIT = _set("unit units uom واحد 单位")
