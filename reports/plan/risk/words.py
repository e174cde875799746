"""Risk in sentences. The terminal prints the same."""

from reports import numbers
from reports.language import Message, isolate, paragraph, tr, tr_count, tr_later, translated
from reports.language.numerals import local
from reports.plan import words
from reports.plan.explanations import Effects, effect_sentence
from reports.plan.measures import advice_year, advised
from reports.plan.results import Basis, PlanResults
from reports.plan.risk.results import Chance, RiskBasis

_PARAMETERS = {
    "growth_rate": tr_later("growth rate"),
    "carrying_capacity": tr_later("unfished size"),
    "biomass": tr_later("size today"),
    "catchability": tr_later("catchability"),
}
_NOISES = {
    "growth_noise": tr_later("growth"),
    "biomass_noise": tr_later("stock size"),
    "price_noise": tr_later("prices"),
    "effort_noise": tr_later("how effort is carried out"),
    "estimate_noise": tr_later("estimates of stock size"),
}
_KEEPING_THE_LIMIT = Effects(
    tr_later("{limit} costs {costs} and gains {gains} in an average year."),
    tr_later("{limit} gains {gains} in an average year."),
    tr_later("{limit} costs {costs} in an average year."),
    tr_later("{limit} changes the outcomes very little."),
)


def risk_sentence(results: PlanResults, name: str) -> str:
    """A policy's risk, with the measure named; empty without uncertainty."""
    basis, risk = results.basis, results.policies[name].risk
    if risk is None or results.risk is None:
        return ""
    if risk.worst is None:
        return tr(
            "No risk is stated, since the biomass floor does not apply until after {year}.",
            year=words.last_year(basis) + 1,
        )
    floor = words.with_note(tr("its floor"), floor_level(risk.floor)) if risk.floor else tr("its floor")
    if risk.worst.value == 0:
        sentences = {
            (False, False): tr_later("In none of {futures} is the stock under {floor}."),
            (False, True): tr_later("In none of {futures} is the stock under {floor} from {first} on."),
            (True, False): tr_later("In none of {futures} is any stock under {floor}."),
            (True, True): tr_later("In none of {futures} is any stock under {floor} from {first} on."),
        }
    else:
        sentences = {
            (False, False): tr_later(
                "The risk, which is the chance that the stock is under {floor} in the worst year, is {risk}, at the "
                "start of {year}."
            ),
            (False, True): tr_later(
                "The risk, which is the chance that the stock is under {floor} in the worst year from {first} on, is "
                "{risk}, at the start of {year}."
            ),
            (True, False): tr_later(
                "The risk, which is the chance that {stock}, the stock most at risk, is under {floor} in the worst "
                "year, is {risk}, at the start of {year}."
            ),
            (True, True): tr_later(
                "The risk, which is the chance that {stock}, the stock most at risk, is under {floor} in the worst "
                "year from {first} on, is {risk}, at the start of {year}."
            ),
        }
    first = risk.first_year or basis.start_year + 1
    sentence = tr(
        sentences[len(basis.stocks) > 1, first != basis.start_year + 1],
        futures=tr_count("{count} simulated future", "{count} simulated futures", results.risk.replicates),
        floor=floor,
        first=first,
        stock=risk.worst.stock,
        risk=with_error(risk.worst),
        year=risk.worst.year,
    )
    return paragraph(sentence, tr("That leaves out the chance that the model is wrong."))


def floor_level(floor: str) -> str:
    """An amount, or a setting such as 0.5 BMSY."""
    if isinstance(floor, Message):
        return translated(floor)
    number, _, unit = floor.partition(" ")
    return f"{isolate(local(number))} {isolate(unit)}".strip()


def with_error(chance: Chance) -> str:
    """Two standard errors, in points of a percentage."""
    if not chance.error or chance.value < 0.001:
        return numbers.chance(chance.value)
    return tr(
        "{chance} (± {points})", chance=numbers.chance(chance.value), points=numbers.significant(200 * chance.error, 1)
    )


def safety_sentences(results: PlanResults, name: str) -> list[str]:
    """How a plan meets its limit on risk, and what that costs."""
    basis, safety = results.basis, results.policies[name].safety
    if safety is None or safety.confirmed is None:
        return []
    worst = safety.confirmed
    risk = (
        tr("{risk} for {stock}", risk=with_error(worst), stock=worst.stock)
        if len(basis.stocks) > 1
        else with_error(worst)
    )
    confirmed = tr(
        "The limit on risk, {limit}, was confirmed on {count} fresh futures: they give {risk} in {worst_year}.",
        limit=numbers.stated_percent(safety.limit[worst.stock]),
        count=numbers.whole(safety.replicates),
        risk=risk,
        worst_year=_noting_a_later_year(tr("the worst year"), worst, basis),
    )
    if safety.left_out:
        years = {year for own in safety.left_out.values() for year in own}
        when = words.when_up_to(years, max(years))
        left_out = tr(
            "That leaves out the risk {when}, which even a closure would not keep within the limit.", when=when
        )
        confirmed = paragraph(confirmed, left_out)
    if results.policies[name].tuning:
        return [confirmed]
    return [confirmed, cost_sentence(results, name) or tr("Where the limit applies, it does not hold the plan back.")]


def cost_sentence(results: PlanResults, name: str) -> str:
    """What the limit on risk costs; empty if it does not bind."""
    basis, safety = results.basis, results.policies[name].safety
    if safety is None or (cost := safety.cost) is None:
        return ""
    limit = words.sentence_case(words.limit_on("max_risk", cost.stocks, basis))
    if safety.left_out:
        without = tr_later(
            "Without it, the catch in {year} would be {catch} and the risk {risk} in the years in which the limit "
            "applies."
        )
    else:
        without = tr_later("Without it, the catch in {year} would be {catch} and the risk {risk}.")
    risk = _noting_a_later_year(numbers.chance(cost.risk.value), cost.risk, basis)
    return paragraph(
        effect_sentence(_KEEPING_THE_LIMIT, cost, basis, limit=limit),
        tr(without, year=advice_year(results, name), catch=numbers.ceiling(cost.first_catch, basis.mass), risk=risk),
    )


def _noting_a_later_year(text: str, chance: Chance, basis: Basis) -> str:
    """The limit holds in the tail too, where the worst year may be worse than any that is shown."""
    if chance.year <= words.last_year(basis) + 1:
        return text
    return words.with_note(text, tr("{year}, after the years shown", year=chance.year))


def source_sentence(basis: Basis, risk: RiskBasis) -> str:
    def listed(names: dict[str, str]) -> str:
        return numbers.listing(
            words.with_note(tr(names[key]), numbers.stated_percent(cv)) for key, cv in risk.cv.items() if key in names
        )

    several, differences = len(basis.stocks) > 1, []
    if risk.drawn and several:
        differences.append(tr("their parameters for {stocks}, drawn from the assessment", stocks=words.few(risk.drawn)))
    elif risk.drawn:
        differences.append(tr("their parameters, drawn from the assessment"))
    if (parameters := listed(_PARAMETERS)) and several:
        differences.append(tr("the stocks’ {parameters}", parameters=parameters))
    elif parameters:
        differences.append(tr("the stock’s {parameters}", parameters=parameters))
    if noises := listed(_NOISES):
        differences.append(tr("yearly noise in {quantities}", quantities=noises))
    opening = tr_count(
        "Every policy was replayed on the same {count} future (seed {seed}).",
        "Every policy was replayed on the same {count} futures (seed {seed}).",
        risk.replicates,
        seed=risk.seed,
    )
    if not differences:
        return opening
    sentences = (
        tr_later("They differ in {first}."),
        tr_later("They differ in {first}; and in {second}."),
        tr_later("They differ in {first}; and in {second}; and in {third}."),
    )
    return paragraph(
        opening,
        tr(sentences[len(differences) - 1], **dict(zip(("first", "second", "third"), differences, strict=False))),
        tr("Percentages in brackets are coefficients of variation.") if risk.cv else "",
    )


def feedback_sentence(results: PlanResults) -> str:
    if (policy := results.policies[advised(results)]).kind == "rule" or policy.tuning:
        return tr("The rule reacts to each year's estimate of the stock; fixed efforts and quotas do not.")
    return tr(
        "Only a harvest control rule reacts to bad years. Other policies are followed to the end whatever happens, "
        "so planning again each year should make the later risks smaller than shown."
    )


def mcy_sentence(basis: Basis, risk: RiskBasis) -> str:
    """For one stock; several get a table."""
    if len(basis.stocks) > 1:
        return ""
    ((name, stock),) = basis.stocks.items()
    limit, mcy = numbers.stated_percent(risk.mcy_risk[name]), risk.mcy[name]
    rule = tr("The MCY as a set share of MSY is {catch}.", catch=numbers.ceiling(stock.mcy, basis.mass))
    if not mcy:
        return paragraph(tr("No constant catch was found that keeps the risk within {limit}.", limit=limit), rule)
    found = tr(
        "The largest constant catch that keeps the risk within {limit} for {duration}, the risk-based MCY, is {catch}.",
        limit=limit,
        duration=words.duration(risk.mcy_years),
        catch=numbers.ceiling(mcy, basis.mass),
    )
    return paragraph(found, rule)
