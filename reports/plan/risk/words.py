"""Risk in sentences. The terminal prints the same."""

from reports import numbers
from reports.plan import words
from reports.plan.explanations import gains_and_costs
from reports.plan.measures import advised
from reports.plan.results import Basis, PlanResults
from reports.plan.risk.results import Chance, RiskBasis

_PARAMETERS = {
    "growth_rate": "growth rate",
    "carrying_capacity": "unfished size",
    "biomass": "size today",
    "catchability": "catchability",
}
_NOISES = {
    "growth_noise": "growth",
    "biomass_noise": "stock size",
    "price_noise": "prices",
    "effort_noise": "how effort is carried out",
    "estimate_noise": "estimates of stock size",
}

_ONLY = "That leaves out the chance that the model is wrong."


def risk_sentence(results: PlanResults, name: str) -> str:
    """A policy's risk, with the measure named; empty without uncertainty."""
    basis, risk = results.basis, results.policies[name].risk
    if risk is None or results.risk is None:
        return ""
    if risk.worst is None:
        return f"No risk is stated, since the biomass floor does not apply until after {words.last_year(basis) + 1}."
    floor = f"its floor ({risk.floor})" if risk.floor else "its floor"
    later = f" from {risk.first_year} on" if risk.first_year != basis.start_year + 1 else ""
    if risk.worst.value == 0:
        futures = numbers.count(results.risk.replicates, "simulated future")
        return (
            f"In none of {futures} is {'the' if len(basis.stocks) == 1 else 'any'} stock under {floor}{later}. {_ONLY}"
        )
    stock = "the stock" if len(basis.stocks) == 1 else f"{risk.worst.stock}, the stock most at risk,"
    return (
        f"The risk, which is the chance that {stock} is under {floor} in the worst year{later}, "
        f"is {with_error(risk.worst)}, at the start of {risk.worst.year}. {_ONLY}"
    )


def with_error(chance: Chance) -> str:
    """Two standard errors, in points of a percentage."""
    margin = f" (± {numbers.significant(200 * chance.error, 1)})" if chance.error and chance.value >= 0.001 else ""
    return numbers.chance(chance.value) + margin


def safety_sentences(results: PlanResults, name: str) -> list[str]:
    """How a plan meets its limit on risk, and what that costs."""
    basis, safety = results.basis, results.policies[name].safety
    if safety is None or safety.confirmed is None:
        return []
    worst, several = safety.confirmed, len(basis.stocks) > 1
    limit = numbers.stated_percent(safety.limit[worst.stock])
    confirmed = (
        f"The limit on risk, {limit}, was confirmed on {numbers.whole(safety.replicates)} fresh futures: "
        f"they give {with_error(worst)}{f' for {worst.stock}' * several} in the worst year{_later(worst, basis)}."
    )
    if safety.left_out:
        years = words.when({year for own in safety.left_out.values() for year in own}, basis)
        confirmed += f" That leaves out the risk {years}, which even a closure would not keep within the limit."
    return [confirmed, cost_sentence(results, name) or "Where the limit applies, it does not hold the plan back."]


def cost_sentence(results: PlanResults, name: str) -> str:
    """What the limit on risk costs; empty if it does not bind."""
    basis, safety = results.basis, results.policies[name].safety
    if safety is None or (cost := safety.cost) is None:
        return ""
    effects = gains_and_costs(cost, basis)
    whose = f" for {numbers.listing(cost.stocks, most=4)}" if len(basis.stocks) > 1 and cost.stocks else ""
    trade = numbers.listing(f"{verb}s {amounts}" for verb, amounts in reversed(effects.items()))
    return (
        f"The limit on risk{whose} {f'{trade} in an average year' if trade else 'changes the outcomes very little'}. "
        f"Without it, the catch in {basis.start_year} would be {numbers.ceiling(cost.first_catch, basis.mass)} "
        f"and the risk {numbers.chance(cost.risk.value)}{_later(cost.risk, basis)}"
        f"{' in the years in which the limit applies' if safety.left_out else ''}."
    )


def _later(chance: Chance, basis: Basis) -> str:
    """The limit holds in the tail too, where the worst year may be worse than any that is shown."""
    return f" ({chance.year}, after the years shown)" if chance.year > words.last_year(basis) + 1 else ""


def source_sentence(basis: Basis, risk: RiskBasis) -> str:
    def listed(names: dict[str, str]) -> str:
        return numbers.listing(
            f"{names[key]} ({numbers.stated_percent(cv)})" for key, cv in risk.cv.items() if key in names
        )

    whose = f" for {numbers.listing(risk.drawn, most=4)}" if len(basis.stocks) > 1 else ""
    differences = [f"their parameters{whose}, drawn from the assessment"] * bool(risk.drawn)
    if parameters := listed(_PARAMETERS):
        differences.append(f"the {'stock’s' if len(basis.stocks) == 1 else 'stocks’'} {parameters}")
    if noises := listed(_NOISES):
        differences.append(f"yearly noise in {noises}")
    opening = f"Every policy was replayed on the same {numbers.count(risk.replicates, 'future')} (seed {risk.seed})."
    if not differences:
        return opening
    note = " Percentages in brackets are coefficients of variation." if risk.cv else ""
    return f"{opening} They differ in {'; and in '.join(differences)}.{note}"


def feedback_sentence(results: PlanResults) -> str:
    if results.policies[advised(results)].kind == "rule":
        return "The rule reacts to each year's estimate of the stock; fixed efforts and quotas do not."
    return (
        "Only a harvest control rule reacts to bad years. Other policies are followed to the end whatever happens, "
        "so planning again each year should make the later risks smaller than shown."
    )


def mcy_sentence(basis: Basis, risk: RiskBasis) -> str:
    """For one stock; several get a table."""
    if len(basis.stocks) > 1:
        return ""
    ((name, stock),) = basis.stocks.items()
    limit, mcy = numbers.stated_percent(risk.mcy_risk[name]), risk.mcy[name]
    rule = f"The MCY as a set share of MSY is {numbers.ceiling(stock.mcy, basis.mass)}."
    if not mcy:
        return f"No constant catch was found that keeps the risk within {limit}. {rule}"
    return (
        f"The largest constant catch that keeps the risk within {limit} for {numbers.count(risk.mcy_years, 'year')}, "
        f"the risk-based MCY, is {numbers.ceiling(mcy, basis.mass)}. {rule}"
    )
