"""The report on a length analysis: the verdict first, then each step's evidence."""

from collections.abc import Iterable, Iterator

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
from reports.lengths import figures, words
from reports.lengths.results import Lengths
from reports.numbers import ratio, significant
from reports.palette import BLUE, INK, VERMILION

SAMPLES_A_PANEL, MOST_PANELS = 14, 6


def document(results: Lengths) -> Document:
    parts = {
        "The verdict": _verdict,
        "Growth": _growth,
        "Mortality": _mortality,
        "Length and weight": _weights,
        "Basis": _basis,
    }
    sections = [Section(title, [block for block in part(results) if block]) for title, part in parts.items()]
    return Document(results.name, "Growth and mortality from measured fish", sections, names=[results.name])


def _paragraph(sentences: Iterable[str]) -> Paragraph | None:
    return Paragraph(text) if (text := " ".join(sentences)) else None


def _verdict(results: Lengths) -> Iterator[Block | None]:
    yield Headline(words.headline(results))
    yield _paragraph(words.explanation(results))
    keys = [
        ("Asymptotic length, Linf", results.linf, significant, results.unit, "linf"),
        ("Growth, K", results.k, ratio, "a year", "k"),
        ("Total mortality, Z", results.z, ratio, "a year", "z"),
        ("Exploitation, E", results.exploitation if results.verdict != "inconsistent" else None, ratio, "", "e"),
    ]
    shown = [
        KeyFigure(label, value, format, unit, "as given" if key in results.given else "")
        for label, value, format, unit, key in keys
        if value is not None
    ]
    if len(shown) > 1 and not results.poorly_determined:
        yield KeyFigures(shown)
    yield from map(Notice, results.warnings)
    if (table := words.estimates(results)).rows:
        yield table
    if results.skipped:
        yield Heading("Steps that did not run")
        yield Bullets(words.not_run(results))


def _growth(results: Lengths) -> Iterator[Block | None]:
    yield _paragraph([words.growth(results)])
    yield from _samples(results)
    elefan, scores = results.elefan, results.score_surface
    if elefan and scores is not None and results.linf and results.k:
        yield Figure(
            [
                figures.surface(scores, results.linf, results.k, results.unit),
                figures.scan(scores, results.k, elefan.score),
            ],
            "How well each growth curve follows the peaks. One dark spot means that the samples determine the curve; "
            "a long ridge or scattered spots, that they do not. The search refines the grid that is drawn here.",
            "The score of growth curves over Linf and K.",
            [Key("The curve used", VERMILION, "point")],
        )
    yield words.windows(results)


def _samples(results: Lengths) -> Iterator[Block]:
    if (table := results.frequencies) is None:
        return
    names = list(dict.fromkeys(table["sample"]))
    if len(names) > SAMPLES_A_PANEL * MOST_PANELS:
        names = names[-SAMPLES_A_PANEL * MOST_PANELS :]
        yield Notice(f"The last {len(names)} samples are drawn; frequencies.csv holds them all.", "note")
    panels = -(-len(names) // SAMPLES_A_PANEL)
    fitted = results.growth_curves is not None
    legend = [Key("Peak", BLUE, "area"), Key("Trough", figures.TROUGH, "area"), Key("A year class", VERMILION)]
    for panel in range(panels):
        own = names[panel * len(names) // panels : (panel + 1) * len(names) // panels]
        yield Figure(
            figures.samples(table[table["sample"].isin(own)], results.growth_curves, results.unit),
            f"Lengths by date, {' to '.join(dict.fromkeys([own[0], own[-1]]))}. Each sample has its own scale."
            + " A good curve runs through the peaks, where the bars start." * (fitted and panel == 0),
            "A histogram of lengths for each sampling date" + ", with the growth curves through them" * fitted + ".",
            legend if fitted else (),
        )


def _mortality(results: Lengths) -> Iterator[Block | None]:
    mortality, points, draws = results.mortality, results.catch_curve, results.z_draws
    if mortality is None or points is None or draws is None or results.z is None:
        return
    yield Paragraph(words.catch_curve(results))
    ogive = [] if results.l50 is None else [figures.selection(points, results.l50, results.unit)]
    yield Figure(
        [figures.catch_curve(points), *ogive],
        "The slope of the catch curve is -Z."
        + " Selection is how far the small fish fall short of that line." * bool(ogive),
        "Log numbers against relative age, with the fitted line" + ", and the selection ogive" * bool(ogive) + ".",
        [Key("Used", BLUE, "point"), Key("Not used", figures.TROUGH, "point"), Key("Fitted", VERMILION)],
    )
    spans = {"bootstrap": mortality.bootstrap, "monte carlo": mortality.monte_carlo}
    yield Figure(
        [figures.z_draws(draws, method, results.z, ends) for method, ends in spans.items() if ends],
        "The values of Z that other samples could have given.",
        "Histograms of Z from the bootstrap and from sampling error alone.",
        [Key("Estimate", INK), Key("95% interval", INK, "dashed")]
        + [Key("Corrected for bias", VERMILION)] * bool(mortality.correction),
    )
    yield words.intervals(results)
    yield Notice(words.left_out(results), "note")


def _weights(results: Lengths) -> Iterator[Block | None]:
    fish, fits = results.weighed_fish, results.length_weight
    if fish is None or fits is None:
        return
    yield _paragraph(words.weights(results))
    part = f" {len(fish):,} fish, taken at random, are drawn." if len(fish) < fits["fish"].iloc[0] else ""
    yield Figure(
        [figures.length_weight(fish, fits, results.unit, results.weight_unit, logs=logs) for logs in (False, True)],
        f"Weight against length. The fit on the raw scale gives most say to the heaviest fish.{part}",
        "Weight against length, with the two fitted curves.",
        [Key("Fitted on logs", VERMILION), Key("Fitted on the raw scale", INK, "dashed")],
    )
    yield words.weight_table(results)


def _basis(results: Lengths) -> Iterator[Block | None]:
    yield _paragraph([words.data(results), *results.notes])
    yield _paragraph([words.sexes(results)])
    sexes = [Key(sex.title(), colour) for sex, colour in figures.SEXES.items()]
    yield Figure(
        figures.all_lengths(results.classes, results.unit, by_sex=results.sexes is not None),
        "The lengths of all the fish.",
        "A histogram of all lengths.",
        [Key("All", figures.TROUGH, "area"), *sexes] if results.sexes else (),
    )
    if results.z is not None:
        yield Paragraph(
            "The method assumes a stock in a steady state, samples that represent the catch, and one rate of death "
            "for all fully selected fish. The catch curve ignores seasons in growth. E = 0.5 is a rule of thumb, and "
            "too high a limit for long-lived species; E says how hard a stock is fished, not how much of it is left."
        )
    if results.life_history:
        yield Preformatted(results.life_history, "life-history.yaml, to complete for harvest evaluate")
    yield Paragraph(f"The search and the draws used seed {results.seed}.")
