"""The warnings that a plan's results keep, worded from their facts. `last` is the last year that the report shows.

A scenario's key stands in brackets, by itself or with its setting, so that the report can leave it out.
"""

from collections.abc import Sequence
from functools import reduce

from reports import numbers
from reports.language import message, paragraph, tr, tr_count, tr_later
from reports.plan.words import few, limit_for, when_up_to

Names = Sequence[str]
Years = Sequence[int]

_STEADY_STATES = {
    "MSY": tr_later("the most landings (MSY)"),
    "MEY": tr_later("the most profit (MEY)"),
    "BE": tr_later("open access (BE)"),
}


@message
def overfishing(stocks: Names, years: Years, last: int, excess: float) -> str:
    return tr(
        "Fishing pressure on {stocks} is above FMSY {when}, by up to {excess}: that is overfishing.",
        stocks=few(stocks),
        when=when_up_to(years, last),
        excess=numbers.percent(excess),
    )


@message
def takes_whole_stock(stocks: Names, years: Years, last: int) -> str:
    return tr(
        "It asks for all of {stocks}, or more, {when}, and takes what is there.",
        stocks=few(stocks),
        when=when_up_to(years, last),
    )


@message
def breaks_limit(key: str, limit: str, names: Names, years: Years, last: int) -> str:
    """`limit` is the limit's name in English."""
    return tr(
        "It breaks {limit} ({key}) {when}.", limit=limit_for(tr(limit), names), key=key, when=when_up_to(years, last)
    )


@message
def steady_state_empties(state: str, stocks: Names, scales_score: bool) -> str:
    values = {"state": tr(_STEADY_STATES[state]), "stocks": few(stocks)}
    if scales_score:
        return tr(
            "Its score is scaled by {state}, a steady state that empties {stocks} for the sake of other catches.",
            **values,
        )
    return tr(
        "Its effort rests on {state}, a steady state that empties {stocks} for the sake of other catches.", **values
    )


@message
def above_ices_rule(stock: str, catch: float, allowed: float, mass: str) -> str:
    values = {"stock": stock, "catch": numbers.ceiling(catch, mass)}
    if not allowed:
        return tr(
            "Its first catch of {stock}, {catch}, is above what the ICES rule allows: no catch at this stock size.",
            **values,
        )
    return tr(
        "Its first catch of {stock}, {catch}, is above what the ICES rule allows: at most {allowed}.",
        allowed=numbers.ceiling(allowed, mass),
        **values,
    )


@message
def above_recent_catches(stock: str, catch: float, years: int, most: float, mass: str) -> str:
    return tr_count(
        "Its first catch of {stock}, {catch}, is above every catch of the last {count} year (at most {most}): only the "
        "model says that the stock can bear it.",
        "Its first catch of {stock}, {catch}, is above every catch of the last {count} years (at most {most}): only "
        "the model says that the stock can bear it.",
        years,
        stock=stock,
        catch=numbers.ceiling(catch, mass),
        most=numbers.amount(most, mass),
    )


@message
def gain_paid_by_buyers(share: float, last: int) -> str:
    if share >= 1:
        return tr(
            "All of its gain in profit over today's effort, up to {year}, is paid by buyers: smaller landings fetch "
            "higher prices.",
            year=last,
        )
    return tr(
        "{share} of its gain in profit over today's effort, up to {year}, is paid by buyers: smaller landings fetch "
        "higher prices.",
        share=numbers.percent(share),
        year=last,
    )


@message
def more_effort_on_other_species(fleets: Names, rise: float) -> str:
    return tr(
        "It raises the effort of {fleets} by up to {rise}. Much of that fishing is for species outside the model "
        "(other_income), and nothing here says that they can bear it.",
        fleets=few(fleets),
        rise=numbers.percent(rise),
    )


@message
def floor_applies_late(stocks: Names, last: int) -> str:
    return tr(
        "The biomass floor for {stocks} does not apply until after {year}, the last year shown: if it can be met, set "
        "an earlier deadline (rebuild_by).",
        stocks=few(stocks),
        year=last,
    )


@message
def no_tail() -> str:
    return tr("Nothing counts after the last year (tail_years: 0), so the plan may run the stock down at the end.")


@message
def rise_not_a_percentage() -> str:
    return tr(
        "Effort may rise by 500% a year or more (max_effort_increase): for a percentage write {right}, not {wrong}.",
        right="15%",
        wrong="15",
    )


@message
def quotas_left_uncaught(stock: str, share: float, year: int) -> str:
    return tr(
        "All fleets stop when the quota of {stock} is reached, which leaves {share} of all quotas uncaught in {year}.",
        stock=stock,
        share=numbers.percent(share),
        year=year,
    )


@message
def unsafe_even_if_closed(stocks: Names, limit: float, years: Years, last: int) -> str:
    return tr(
        "Even a closure would not keep the risk to {stocks} safely within {limit} {when}, so the limit on risk does "
        "not apply then.",
        stocks=few(stocks),
        limit=numbers.stated_percent(limit),
        when=when_up_to(years, last),
    )


@message
def almost_closed_for_safety(stocks: Names, limit: float, year: int) -> str:
    return tr(
        "Only a closure, or nearly one, brings the risk to {stocks} within {limit} by {year}, so there is almost no "
        "fishing until then. To allow more, accept a higher risk (max_risk) or set a later deadline (rebuild_by).",
        stocks=few(stocks),
        limit=numbers.stated_percent(limit),
        year=year,
    )


@message
def decided_catch_not_taken(stock: str, year: int, share: float) -> str:
    return tr(
        "The fleets take only {share} of the catch decided for {stock} in {year}, because they stop at the catch "
        "decided for another stock.",
        share=numbers.percent(share),
        stock=stock,
        year=year,
    )


@message
def too_risky(stock: str, chance: float, year: int, settings: Names, is_optimised: bool) -> str:
    found = tr(
        "The chance that {stock} is under its floor reaches {chance} in {year}, more than the 5% that is usually "
        "accepted.",
        stock=stock,
        chance=numbers.chance(chance),
        year=year,
    )
    if is_optimised:
        return paragraph(found, tr("For a safer plan, set a limit on risk ({settings}).", settings=few(settings)))
    return paragraph(found, tr("For a safer plan, optimise with a limit on risk ({settings}).", settings=few(settings)))


@message
def sees_true_biomass() -> str:
    return tr("It sees the true biomass, which flatters it: state the error in its estimates (estimate_noise).")


@message
def solver_found_no_plan(solver: str) -> str:
    return tr("The solver {solver} found no plan, so this one comes from HiGHS.", solver=solver)


# Closures, standstills and pulses, with their remedies.

_REMEDIES = {
    "effort_floor": tr_later("set an effort floor ({settings})"),
    "effort_floor_where_open": tr_later("set an effort floor wherever no ceiling of zero applies ({settings})"),
    "limit_disparity": tr_later("limit the disparity between fleets ({settings})"),
    "diminishing_returns": tr_later("give catch and jobs diminishing returns ({settings})"),
    "free_growth": tr_later("lift the limit on rises in effort and the weight on steady jobs ({settings})"),
    "more_stability": tr_later("raise the weight on steady jobs ({settings})"),
    "limit_rises": tr_later("set a limit on rises in effort ({settings})"),
    "tighten_rises": tr_later("tighten the limit on rises in effort ({settings})"),
}
#: By a code of _REMEDIES, the lines to write in the scenario.
Remedies = dict[str, list[str]]


def _either(remedies: Remedies) -> str:
    """Each is a complete command."""
    commands = (tr(_REMEDIES[code], settings=few(settings)) for code, settings in remedies.items())
    return reduce(lambda one, other: tr("{one}, or {other}", one=one, other=other), commands)


def _closes(fleets: Names, years: Years, last: int, at_times: bool) -> str:
    if at_times:
        return tr("It closes {fleets} at times {when}.", fleets=few(fleets), when=when_up_to(years, last))
    return tr("It closes {fleets} {when}.", fleets=few(fleets), when=when_up_to(years, last))


@message
def closes_fleets(fleets: Names, years: Years, last: int, at_times: bool, remedies: Remedies) -> str:
    if remedies:
        advice = tr("To keep some fishing open, {remedies}.", remedies=_either(remedies))
    else:
        advice = tr("Within its limits, no plan was found that keeps every fleet fishing.")
    return paragraph(_closes(fleets, years, last, at_times), advice)


@message
def closes_fleets_for_catch_shares(fleets: Names, years: Years, last: int, at_times: bool) -> str:
    cause = tr(
        "The guaranteed catch shares (catch_share) are floors, and leave the fleets no room to fish in other "
        "proportions than those, which their catchabilities do not allow. For a ceiling on each fleet's catch, give "
        "the fleets quota shares (quota_share) instead."
    )
    return paragraph(_closes(fleets, years, last, at_times), cause)


@message
def closes_fleets_without_quota(fleets: Names, years: Years, last: int) -> str:
    return tr(
        "It closes {fleets} {when}: a fleet cannot fish with a share of 0 (quota_share) in a stock that it catches. To "
        "allow it to, give it a share, or leave that stock out of its quota_share.",
        fleets=few(fleets),
        when=when_up_to(years, last),
    )


@message
def catch_cannot_resume(stocks: Names, years: Years, last: int, setting: str | None) -> str:
    return tr(
        "After a year with no catch of {stocks}, the limit on rises in catch (max_catch_increase) allows none again. "
        "To let fishing resume, lift it {when} ({setting}).",
        stocks=few(stocks),
        when=when_up_to(years, last),
        setting=setting or tr("write null for that year"),
    )


@message
def slight_fishing_cannot_grow(f_fmsy: float, remedies: Remedies) -> str:
    return tr(
        "Last year's fishing was slight, at {share} of FMSY, and changes in effort are measured against it, so the "
        "plan can hardly grow. To let it, {remedies}.",
        share=numbers.percent(f_fmsy),
        remedies=_either(remedies),
    )


@message
def pulse_fishing(fleets: Names, remedies: Remedies) -> str:
    return paragraph(
        tr(
            "Pulse fishing: the effort of {fleets} swings up and down, resting the stock and then fishing it hard.",
            fleets=few(fleets),
        ),
        tr("For a steadier plan, {remedies}.", remedies=_either(remedies)) if remedies else "",
    )


# The scenario as a whole.


@message
def years_from_one() -> str:
    return tr("Years are numbered from 1, and last year is 0. For calendar years, state the first (start_year).")


@message
def stock_not_caught(stock: str) -> str:
    return tr(
        "No fleet catches {stock}: if one does, add it beside the other stocks in its catchability or catch.",
        stock=stock,
    )


@message
def effort_exceeds_stock(stock: str, multiple: float) -> str:
    return tr(
        "Last year's effort would catch {multiple} times the whole of {stock}: check that effort and catchability are "
        "in the same units.",
        multiple=numbers.fixed(1)(multiple),
        stock=stock,
    )


@message
def share_without_unit(key: str, value: float, unit: str) -> str:
    return tr(
        "{setting} is read as an amount, and is tiny. For a share, write {share}.",
        setting=f"`{key}: {value:g}`",
        share=f"{value:g} {unit}",
    )


@message
def curve_not_as_fitted(stock: str, stated: float, fitted: float) -> str:
    return tr(
        "The curve or growth rate of {stock} is not the one that was fitted: FMSY is {stated}, but {fitted} in its "
        "history. Fitted values hold only for their own curve; for another, run {command} again with {option}.",
        stock=stock,
        stated=numbers.ratio(stated),
        fitted=numbers.ratio(fitted),
        command="harvest assess",
        option="--model",
    )


@message
def stale_draws(parameter: str, stock: str) -> str:
    return tr(
        "The {parameter} of {stock} lies outside 95% of its draws, and the simulations use the draws. If you changed "
        "it on purpose, replace `draws` by `cv` under `uncertainty`.",
        parameter=parameter,
        stock=stock,
    )


@message
def nothing_varies() -> str:
    return tr("Nothing under `uncertainty` varies, so every chance shown is 0% or 100%: add `cv` or `growth_noise`.")


@message
def not_utf8(file: str, code_page: str, sample: str) -> str:
    return tr(
        "{file} is not saved as UTF-8, so it was read as {code_page}, in which it says '{sample}'. If that is not what "
        "you wrote, save the file as UTF-8. Its numbers are unharmed.",
        file=file,
        code_page=code_page,
        sample=sample,
    )


@message
def tables_cut_short() -> str:
    return tr(
        "To fit in memory, these results leave out catches.csv. They keep accounts.csv and quota_efforts.csv for one "
        "policy, and quotas.csv and chokes.csv for the first year and the last of each horizon. For all of them in "
        "full, plan fewer policies at a time."
    )


@message
def frontier_may_be_risky(roughly_safe: bool) -> str:
    if roughly_safe:
        return tr("The frontier's plans only roughly meet the limit on risk: plan a point's scenario to see its risk.")
    return tr("The frontier's plans do not heed the limit on risk: plan a point's scenario to see its risk.")


@message
def no_frontier() -> str:
    return tr("There is no frontier: no plan was found within its limits.")
