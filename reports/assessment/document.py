"""The assessment report: the finding first, then the evidence for it."""

from collections.abc import Iterator

from reports import numbers
from reports.assessment import figures, regressions, tables, words
from reports.assessment.messages import mass
from reports.assessment.results import Assessment
from reports.document import (
    Block,
    Bullets,
    Document,
    Figure,
    Heading,
    Headline,
    Key,
    KeyFigure,
    KeyFigures,
    Notice,
    Paragraph,
    Preformatted,
    Section,
)
from reports.figures import kobe
from reports.language import current, paragraph, tr, translated
from reports.palette import BLUE, GREY, INK, ORANGE

_MOST_INDICES_DRAWN = 12


def document(results: Assessment) -> Document:
    parts = {
        tr("The finding"): finding,
        tr("Status over time"): _status,
        tr("The fit"): _fit,
        tr("The priors, and how much they matter"): _priors,
        tr("Fewer years, and other models"): _comparison,
        "Standard effort": _effort,
        "Equilibrium yield curves": _equilibrium,
        "The environment": _environment,
        tr("Basis"): _basis,
    }
    subtitle = tr("Stock assessment, {first}–{last}", first=results.first_year, last=results.last_year)
    sections = [Section(title, list(blocks(results))) for title, blocks in parts.items()]
    names = [results.name, *results.fleets["fleet"].unique(), *results.estimates.indices, results.mass_unit]
    return Document(results.name, subtitle, sections, names=names, language=current().code)


def finding(results: Assessment) -> Iterator[Block]:
    fit, unit = results.estimates, results.mass_unit
    yield Headline(words.headline(results))
    if fit.identified:
        last_catch = results.history["catch"].iloc[-1]
        yield KeyFigures(
            [
                KeyFigure(
                    tr("Most yield (MSY)"), fit.msy.median, numbers.significant, unit, tr("a year, in the long run")
                ),
                KeyFigure(tr("Catch in {year}", year=results.last_year), last_catch, unit=unit),
                KeyFigure(tr("Stock size"), fit.b_bmsy.median, numbers.ratio, "BMSY", tr("under 1 is overfished")),
                KeyFigure(
                    tr("Fishing pressure"), fit.f_fmsy.median, numbers.ratio, "FMSY", tr("over 1 is overfishing")
                ),
            ]
        )
        yield Paragraph(words.status(results))
        yield Paragraph(words.next_year(results))
    if outlook := words.next_season(results):
        yield Paragraph(outlook)
    yield from (Notice(translated(text)) for text in results.warnings)
    if not fit.identified:
        yield Heading(tr("What can be done"))
        yield Bullets(words.remedies(results))
    if results.checklist:
        yield tables.checklist(results)


def _status(results: Assessment) -> Iterator[Block]:
    history = results.history
    legend = figures.fleet_keys(results) if results.fleets["fleet"].nunique() > 1 else ()
    if not results.estimates.identified:
        caption = tr(
            "Catch by year. The stock's size and the fishing pressure are not drawn, as the data do not identify them."
        )
        yield Figure([figures.catches(results)], caption, tr("Bars of the catch in each year."), legend)
        return
    yield Figure(
        [
            figures.catches(results),
            figures.status(history, "f_fmsy", tr("Fishing pressure"), "F/FMSY"),
            figures.status(history, "b_bmsy", tr("Stock size"), "B/BMSY"),
            kobe(history["b_bmsy"], history["f_fmsy"], history["year"].tolist(), title=tr("Kobe plot")),
        ],
        tr(
            "Catch, fishing pressure, and stock size at the start of each year, with 90% intervals. The dashed lines "
            "are the levels at MSY. The Kobe plot follows the last two together, from the first year to the last."
        ),
        words.status(results),
        legend,
    )


def _observed_and_fitted() -> list[Key]:
    return [Key(tr("Observed"), INK, "point"), Key(tr("Fitted"), BLUE)]


def _fit(results: Assessment) -> Iterator[Block]:
    yield tables.estimates(results)
    if not (names := list(results.estimates.indices)):
        return
    drawn, has_hindcasts = names[:_MOST_INDICES_DRAWN], "hindcast" in results.indices
    caption = paragraph(
        tr("Each index with the model's path through it, and the residuals. Long runs on one side mark a poor model."),
        tr("A residual is the error in predicting a value from those before it, in standard deviations.")
        * has_hindcasts,
        tr("The first {drawn} of {all} are drawn.", drawn=numbers.whole(len(drawn)), all=numbers.whole(len(names)))
        * (drawn != names),
    )
    yield Figure(
        [panel(results, name) for name in drawn for panel in (figures.index_fit, figures.residuals)],
        caption,
        tr("Observed and fitted indices of abundance by year, and their residuals."),
        [*_observed_and_fitted(), *[Key(tr("Predicted a year ahead"), ORANGE, "ring")] * has_hindcasts],
    )
    yield tables.index_fits(results)


def _priors(results: Assessment) -> Iterator[Block]:
    if results.posterior is None or results.densities is None:
        return
    yield tables.priors(results, results.posterior)
    yield Figure(
        [
            figures.density(rows, name, results.mass_unit)
            for name, rows in results.densities.groupby("quantity", sort=False)
        ],
        tr("What was believed before the data, and after. Where the two are alike, the data have added little."),
        tr("The prior and posterior distribution of each quantity."),
        [Key(tr("Before the data (prior)"), GREY, "dashed"), Key(tr("After the data (posterior)"), BLUE, "area")],
    )
    if results.sensitivity is not None:
        yield tables.sensitivity(results, results.posterior)


def _comparison(results: Assessment) -> Iterator[Block]:
    fit, yields = results.estimates, results.retrospective["msy"]
    if fit.identified and fit.mohns_rho_biomass is not None:
        yield Figure(
            [
                figures.retrospective(results, "b_bmsy", tr("Stock size"), "B/BMSY"),
                figures.retrospective(results, "f_fmsy", tr("Fishing pressure"), "F/FMSY"),
            ],
            tr(
                "The fit as it would have been in earlier years, with MSY from {low} to {high}. Mohn's rho, the mean "
                "relative error of the last points, is {size} for the stock's size and {pressure} for fishing "
                "pressure. Near zero is stable.",
                low=mass(yields.min(), ""),
                high=mass(yields.max(), results.mass_unit),
                size=numbers.fixed(2)(fit.mohns_rho_biomass),
                pressure=numbers.MISSING if fit.mohns_rho_f is None else numbers.fixed(2)(fit.mohns_rho_f),
            ),
            tr("Stock size and fishing pressure from fits that leave out the last years."),
            list(figures.peel_keys(results).values()),
        )
    if results.models is not None:
        yield tables.models(results)


def _effort(results: Assessment) -> Iterator[Block]:
    if results.standard_fleet is not None:
        yield Paragraph(
            f"Each year, every fleet's effort is weighted by its catch rate over that of {results.standard_fleet} "
            "(Robson's method). So the catch per unit of standard effort is that fleet's own, and if it has grown "
            "more efficient, the stock looks healthier than it is. --standard chooses another fleet."
        )
        yield regressions.fleets(results)


def _equilibrium(results: Assessment) -> Iterator[Block]:
    if not any(results.equilibrium.values()):
        return
    yield regressions.equilibrium(results)
    if results.yield_curves is not None:
        models = results.yield_curves["model"].unique()
        yield Figure(
            [figures.catch_rates(results), figures.yield_curves(results)],
            "The years observed, and the steady curves through them."
            + (f" Effort is in {results.effort_unit}." if results.effort_unit else ""),
            "Catch rate and catch against effort, with the fitted curves.",
            [Key("A year", INK, "point"), *(Key(model.title(), figures.MODEL_COLOURS[model]) for model in models)],
        )
    yield regressions.equilibrium_statistics(results)


def _environment(results: Assessment) -> Iterator[Block]:
    if ranks := range(len(results.environment)):
        yield regressions.environment(results)
        yield Figure(
            [figures.environment_fit(results, rank) for rank in ranks],
            "The catch, and what each covariate model makes of it.",
            "Observed and fitted catch by year for each covariate model.",
            _observed_and_fitted(),
        )
        yield from (regressions.coefficients(results, rank) for rank in ranks)
    if results.unit_roots is not None:
        yield regressions.unit_roots(results)


def _basis(results: Assessment) -> Iterator[Block]:
    if results.posterior is None:
        method = (
            f"The intervals come from {len(results.draws):,} refits to resampled residuals (seed {results.seed}). They "
            "hold the noise in the indices, but not the stock's own good and bad years, and so are too narrow."
        )
    else:
        method = tr(
            "The fit is a Bayesian state-space model (seed {seed}). Its intervals hold the noise in the indices, the "
            "stock's own good and bad years, and the priors, but not the chance that the model is wrong.",
            seed=results.seed,
        )
    model = tr(
        "The stock is one pool of biomass, with no ages, that grows by the same curve every year. The catches are "
        "taken as complete, and each index as proportional to the biomass."
    )
    yield Bullets([tr("The data are from {source}.", source=results.source), *results.notes, model, method])
    if results.scenario is not None:
        yield Preformatted(results.scenario, tr("The scenario"))
