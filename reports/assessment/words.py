"""The assessment's finding in sentences, for the report and the terminal alike."""

from reports import numbers
from reports.assessment.messages import mass
from reports.assessment.results import Assessment
from reports.language import paragraph, tr
from reports.numbers import ratio, significant

_NEAR = 0.05


def headline(results: Assessment) -> str:
    fit, unit = results.estimates, results.mass_unit
    if results.posterior and not results.posterior.converged:
        return tr("The fit has not converged, so no quota should be set from it.")
    if not fit.identified:
        return tr("These data do not show how much the stock can yield, so no quota should be set from them.")
    values = {"msy": mass(fit.msy.median, unit), "low": mass(fit.msy.low, ""), "high": mass(fit.msy.high, unit)}
    if not fit.indices:
        return tr(
            "If the belief about its depletion is right, the stock can yield at most about {msy} a year in the long "
            "run (MSY; 90% interval {low} to {high}).",
            **values,
        )
    return tr(
        "The stock can yield at most about {msy} a year in the long run (MSY; 90% interval {low} to {high}).", **values
    )


def status(results: Assessment) -> str:
    fit, year = results.estimates, results.last_year
    return paragraph(
        _size(year + 1, fit.b_bmsy.median),
        _pressure(year, fit.f_fmsy.median),
        tr(
            "The chance that the stock is overfished is {overfished}, and the chance of overfishing {overfishing}.",
            overfished=_chance(fit.chance_overfished),
            overfishing=_chance(fit.chance_overfishing),
        ),
    )


def _size(year: int, b_bmsy: float) -> str:
    values: dict[str, str | int] = {"year": year, "size": ratio(b_bmsy)}
    if abs(b_bmsy - 1) < _NEAR:
        return tr("At the start of {year} the stock is near the size that yields MSY ({size} BMSY).", **values)
    if b_bmsy < 1:
        return tr("At the start of {year} the stock is below the size that yields MSY ({size} BMSY).", **values)
    return tr("At the start of {year} the stock is above the size that yields MSY ({size} BMSY).", **values)


def _pressure(year: int, f_fmsy: float) -> str:
    values: dict[str, str | int] = {"year": year, "rate": ratio(f_fmsy)}
    if abs(f_fmsy - 1) < _NEAR:
        return tr("Fishing pressure in {year} was near the rate that takes MSY ({rate} FMSY).", **values)
    if f_fmsy < 1:
        return tr("Fishing pressure in {year} was below the rate that takes MSY ({rate} FMSY).", **values)
    return tr("Fishing pressure in {year} was above the rate that takes MSY ({rate} FMSY).", **values)


def _chance(share: float) -> str:
    """A sample cannot show that anything is certain."""
    return (
        tr("under 1%") if share < 0.01 else tr("over 99%") if share > 0.99 else numbers.stated_percent(round(share, 2))
    )


def next_year(results: Assessment) -> str:
    ices = results.posterior and tr(
        "The ICES rule would allow at most {catch} in {year}: the 35th percentile of the catch at its target rate.",
        catch=numbers.ceiling(results.posterior.ices_catch, results.mass_unit),
        year=results.last_year + 1,
    )
    return paragraph(
        tr("MSY is not next year's quota."), ices or "", tr("For advice, plan the scenario that comes with this fit.")
    )


def next_season(results: Assessment) -> str:
    best, unit = next(iter(results.environment), None), results.mass_unit
    if best is None or best.msy is None or best.effort is None:
        return ""
    return paragraph(
        tr(
            "For {year}, the best covariate model puts MSY at {catch}, with an effort of {effort}.",
            year=results.last_year + 1,
            catch=mass(best.msy, unit),
            effort=significant(best.effort),
        ),
        tr(
            "It puts the most profit (MEY) at {catch}, with an effort of {effort}.",
            catch=mass(best.mey, unit),
            effort=significant(best.mey_effort),
        )
        if best.mey and best.mey_effort
        else "",
        tr("It is an equilibrium model, and takes no account of how large the stock is now."),
    )


def remedies(results: Assessment) -> list[str]:
    """What to try when MSY is not identified."""
    posterior, dynamic = results.posterior, results.dynamic
    if results.estimates.identified:
        return []
    if posterior and not posterior.converged:
        return [
            tr("Leave out indices that contradict each other, and check the table for a change of unit."),
            tr("Check that the priors are possible for this stock, or try the other growth curve."),
        ]
    found = [tr("Add years, or a survey index, that show the stock recovering after fishing eased.")]
    if len(results.estimates.indices) > 1:
        found.append(tr("If the indices contradict each other, fit those that you trust, and compare."))
    if dynamic and dynamic.start_biomass == "K":
        found.append(
            tr("If the stock was already fished in the first year, use {option}.", option="--start-biomass free")
        )
    if dynamic and dynamic.growth_rate_prior is None:
        found.append(
            tr(
                "If the species' growth rate is known from elsewhere, give it, as in {option}.",
                option="--r-prior 0.2-0.8",
            )
        )
    found.append(
        tr("With a survey biomass and natural mortality, {command} needs no series.", command="harvest estimate")
    )
    if not results.scenario:
        found.append(tr("{option} writes a scenario all the same, to explore with.", option="--force"))
    return found
