"""The findings and warnings that an assessment keeps, each worded from its facts."""

from reports import numbers
from reports.language import message, paragraph, tr, tr_count, tr_later

#: The quantities that have a prior.
QUANTITIES = {
    "msy": tr_later("MSY"),
    "growth_rate": tr_later("Growth rate r"),
    "carrying_capacity": tr_later("Unfished biomass K"),
    "first_b_k": tr_later("B/K in the first year"),
    "last_b_k": tr_later("B/K in the last year"),
    "process_sd": tr_later("Process error σ"),
}


def mass(value: float, unit: str) -> str:
    """To three figures, as befits an estimate."""
    return numbers.amount(float(f"{value:.3g}"), unit)


@message
def sampler_converged(effective_sample: int, pareto_k: float) -> str:
    return tr(
        "The sampler converged: its draws are worth {size} independent ones, and Pareto k is {k}.",
        size=numbers.whole(effective_sample),
        k=numbers.fixed(2)(pareto_k),
    )


@message
def sampler_not_converged(effective_sample: int, wanted: int, pareto_k: float, most_k: float) -> str:
    return tr(
        "The sampler has not converged, so its numbers cannot be trusted. Its draws are worth {size} independent ones, "
        "where at least {wanted} are needed, and Pareto k is {k}, where at most {most} is allowed.",
        size=numbers.whole(effective_sample),
        wanted=numbers.whole(wanted),
        k=numbers.fixed(2)(pareto_k),
        most=numbers.fixed(1)(most_k),
    )


@message
def answer_is_the_prior(width: float) -> str:
    return tr(
        "MSY is not identified: the data say almost nothing about it, so the answer is the prior. By themselves they "
        "leave it uncertain by more than a factor of {width}.",
        width=numbers.whole(width),
    )


@message
def data_say_little(width: float) -> str:
    return tr(
        "The data say little about MSY: by themselves they leave it uncertain by a factor of {width}, so the priors "
        "matter.",
        width=numbers.significant(width, 2),
    )


@message
def data_say_enough(width: float) -> str:
    return tr(
        "The data say far more about MSY than the priors do: by themselves they fix it within a factor of {width}.",
        width=numbers.significant(width, 2),
    )


@message
def catches_alone(low: float, high: float) -> str:
    return tr(
        "Only catches were fitted. The result rests on the belief that in the last year the stock was between {low} "
        "and {high} of its unfished size, and the catches cannot test that belief.",
        low=numbers.percent(low),
        high=numbers.percent(high),
    )


@message
def catch_exceeds_stock(rate: float) -> str:
    return tr(
        "The fit has one year's catch at {share} of the stock at the start of that year, which a yearly model cannot "
        "follow.",
        share=numbers.percent(rate),
    )


@message
def stock_exceeds_capacity(depletion: float) -> str:
    return tr("The fit puts today's stock at {ratio} times the unfished biomass.", ratio=numbers.ratio(depletion))


@message
def residuals_random() -> str:
    return tr("The model's errors in predicting each next value of an index look like chance.")


@message
def residuals_patterned(test: str, index: str, p: float, failed: int, tests: int) -> str:
    if test == "bias":
        worst = tr("The model's predictions of {index} are mostly too high or mostly too low.", index=index)
    elif test == "autocorrelation":
        worst = tr("The model's errors in predicting {index} follow a pattern from year to year.", index=index)
    else:
        worst = tr("The model's errors in predicting {index} are not normally distributed.", index=index)
    tally = tr(
        "The residuals fail {failed} of {tests} tests at the 5% level (the lowest p is {p}).",
        failed=numbers.whole(failed),
        tests=numbers.whole(tests),
        p=numbers.p_value(p),
    )
    return paragraph(worst, tally)


@message
def no_retrospective() -> str:
    return tr("No fit could be made without the last years, so the stability of the estimates is untested.")


@message
def retrospective(peels: int, size: float, pressure: float, usual: bool, outside: int, low: float, high: float) -> str:
    return paragraph(
        tr("The estimates do not drift as years of data are added.")
        if usual
        else tr("The estimates drift as years of data are added, so expect them to move again."),
        tr_count(
            "Over {count} refit, Mohn's rho is {size} for B/BMSY and {pressure} for F/FMSY; {low} to {high} is usual.",
            "Over {count} refits, Mohn's rho is {size} for B/BMSY and {pressure} for F/FMSY; {low} to {high} is usual.",
            peels,
            size=numbers.fixed(2)(size),
            pressure=numbers.fixed(2)(pressure),
            low=numbers.fixed(2)(low),
            high=numbers.fixed(2)(high),
        ),
        tr_count(
            "{count} refit ends outside the full fit's 95% interval.",
            "{count} refits end outside the full fit's 95% interval.",
            outside,
        )
        if outside
        else "",
    )


@message
def no_hindcast() -> str:
    return tr("No value of an index in the last five years could be predicted, so the model's forecasts are untested.")


@message
def hindcast(mase: float, values: int) -> str:
    return paragraph(
        tr("The model predicts the indices a year ahead better than repeating the last value does.")
        if mase <= 1
        else tr("The model predicts the indices a year ahead worse than repeating the last value does."),
        tr_count(
            "The ratio of their errors (MASE) is {mase}, on {count} hidden value.",
            "The ratio of their errors (MASE) is {mase}, on {count} hidden values.",
            values,
            mase=numbers.fixed(2)(mase),
        ),
    )


@message
def interval_widths(size: float, pressure: float, most: float) -> str:
    return tr(
        "The 95% intervals span a factor of {size} for B/BMSY and {pressure} for F/FMSY. ICES accepts at most {most}.",
        size=numbers.significant(size, 2),
        pressure=numbers.significant(pressure, 2),
        most=numbers.whole(most),
    )


@message
def priors_move_advice(catch: float, low: float, high: float, unit: str, strongest: str) -> str:
    if not high:
        return tr("The ICES rule closes the fishery whichever prior is moved by one standard deviation.")
    return tr(
        "With each prior moved by one standard deviation in turn, next year's catch under the ICES rule goes from "
        "{catch} to between {low} and {high}. The prior that matters most is this: {prior}.",
        catch=numbers.ceiling(catch, unit),
        low=numbers.ceiling(low, unit),
        high=numbers.ceiling(high, unit),
        prior=tr(QUANTITIES[strongest]),
    )


@message
def msy_is_extrapolated(msy: float, largest_catch: float, unit: str) -> str:
    return tr(
        "MSY, {msy}, is above every catch on record (at most {catch}), so it is an extrapolation. Let catches rise "
        "only in steps, and assess again after each.",
        msy=mass(msy, unit),
        catch=numbers.amount(largest_catch, unit),
    )


def _other_story(b_bmsy: float, catch: float, ours: float, unit: str) -> str:
    return tr(
        "The stock would then be at {size} BMSY, and next year's catch under the ICES rule would be {catch} instead of "
        "{ours}.",
        size=numbers.ratio(b_bmsy),
        catch=numbers.ceiling(catch, unit),
        ours=numbers.ceiling(ours, unit),
    )


@message
def other_curve(model: str, is_better: bool, b_bmsy: float, catch: float, ours: float, unit: str) -> str:
    return paragraph(
        tr("The {curve} curve fits clearly better.", curve=model.title())
        if is_better
        else tr("The data do not rule out the {curve} curve.", curve=model.title()),
        _other_story(b_bmsy, catch, ours, unit),
        tr("Assess again with {option}, and plan with both.", option=f"--model {model}"),
    )


@message
def fished_start(is_better: bool, b_bmsy: float, catch: float, ours: float, unit: str) -> str:
    return paragraph(
        tr("The data clearly favour a stock that was already at about half its unfished size in the first year.")
        if is_better
        else tr("The data do not rule out that the stock was already at half its unfished size in the first year."),
        _other_story(b_bmsy, catch, ours, unit),
        tr("Say what you know of the first year with {option}.", option="--start-biomass"),
    )


@message
def prior_conflicts(quantity: str, median: float, low: float, high: float) -> str:
    ends = {"median": numbers.ratio(median), "low": numbers.ratio(low), "high": numbers.ratio(high)}
    if quantity == "growth_rate":
        return tr(
            "The data put the growth rate at {median}, outside its prior of {low} to {high}, which holds it back. "
            "Give the species' resilience with {option}.",
            option="--r-prior",
            **ends,
        )
    if quantity == "first_b_k":
        return tr(
            "The data put the first year's stock at {median} times its unfished size, above its prior of {low} to "
            "{high}. Early catch rates often fall faster than the stock, so compare with a fit that leaves them out.",
            **ends,
        )
    return tr(
        "The data put the process error at {median}, above its prior of {low} to {high}, so the intervals may be too "
        "narrow. Assess again with a higher {option}.",
        option="--process-prior",
        **ends,
    )


@message
def scenario_not_identified() -> str:
    return tr("The scenario rests on a fit that is not identified. Explore with it, but set no quota by it.")
