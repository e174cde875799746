"""The warnings on an estimate from a survey. A plan repeats them as caveats."""

from reports import numbers
from reports.language import message, tr


@message
def rests_on_a_rule_of_thumb() -> str:
    return tr("The stock's figures come from a survey and a rule of thumb, and can be out by a factor of two.")


@message
def taken_as_unfished() -> str:
    return tr("With no --catch or --z, the stock is taken to be unfished. If it is fished, give its catch.")


@message
def mortality_leaves_no_fishing() -> str:
    return tr(
        "Total mortality Z is no more than natural mortality M, which leaves nothing for fishing: one of them is wrong."
    )


@message
def mortalities_disagree(by_catch: float, by_z: float) -> str:
    return tr(
        "Fishing mortality is {one} by catch over biomass, but {other} by Z - M. Check both.",
        one=numbers.ratio(by_catch),
        other=numbers.ratio(by_z),
    )


@message
def msy_once_rebuilt(pressure: float, catch: float) -> str:
    return tr(
        "The stock is fished at {multiple} times FMSY, so this MSY is what it could yield once rebuilt. At today's "
        "size, take no more than {catch}.",
        multiple=numbers.ratio(pressure),
        catch=numbers.amount(catch),
    )
