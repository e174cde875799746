"""The report on an evaluation. Its first section is enough to choose a procedure by."""

from collections.abc import Iterator

from reports import numbers, palette
from reports.document import (
    Block,
    Bullets,
    Document,
    Figure,
    Heading,
    Headline,
    Key,
    Notice,
    Paragraph,
    Preformatted,
    Section,
)
from reports.evaluation import figures, words
from reports.evaluation.figures import FISHING, STOCK
from reports.evaluation.results import EvaluationResults
from reports.product import NAME, version

SAMPLES_SHOWN = 3
TRADE_OFFS = [("P100", "Yield"), ("P50", "Yield"), ("PNOF", "Yield"), ("P50", "LTY")]


def document(results: EvaluationResults) -> Document:
    sections = {
        "Findings": _findings,
        "Catch against stock": _trade_offs,
        "Where the stock starts": _history,
        "Each procedure": _each_procedure,
        "Sample futures": _samples,
        "Basis": _basis,
    }
    return Document(
        results.name,
        f"Management procedures tested over {results.years} years",
        [Section(title, list(blocks(results))) for title, blocks in sections.items()],
        names=[results.name, *results.procedures],
    )


def _findings(results: EvaluationResults) -> Iterator[Block]:
    yield Headline(words.headline(results))
    if results.thresholds:
        yield Paragraph(words.thresholds(results))
    if verdicts := words.verdicts(results):
        yield Bullets(verdicts)
    yield Paragraph(words.worst_year(results))
    yield from map(Notice, results.warnings)
    yield words.performance_table(results)
    yield words.meanings_table(results)


def _trade_offs(results: EvaluationResults) -> Iterator[Block]:
    keys = palette.keys(results.procedures)
    pairs = TRADE_OFFS[:2] if figures.is_crowded(results) else TRADE_OFFS
    yardsticks = {name for name, found in results.procedures.items() if found.reference}
    rings = " Rings are yardsticks, which no manager could follow." if yardsticks else ""
    yield Figure(
        [figures.trade_off(results, across, up, keys) for across, up in pairs],
        f"Catch against the stock. Up and to the right is better; shaded ground misses a threshold.{rings}",
        "Each procedure as a point, with a measure of the stock across and a measure of catch up.",
        [Key(name, key.colour, "ring" if name in yardsticks else "point") for name, key in keys.items()],
    )


def _history(results: EvaluationResults) -> Iterator[Block]:
    stock = results.history[results.history["quantity"] == STOCK.column]
    last = stock.iloc[-1]
    low, median, high = (numbers.ratio(last[column]) for column in ("p5", "p50", "p95"))
    spread = f"; in nine futures of ten it is between {low} and {high} times" if low != high else ""
    yield Figure(
        [figures.fan_chart(results.history, quantity, palette.GREY) for quantity in (STOCK, FISHING)],
        "The years before management.",
        "Stock size and fishing pressure by year, as a median and a band.",
        _fan_legend(palette.GREY),
    )
    yield Paragraph(
        f"In year {last['year']}, the last before management, the median stock is {median} times BMSY{spread}. "
        "Every procedure starts from the same histories, and meets the same good and bad years."
    )


def _each_procedure(results: EvaluationResults) -> Iterator[Block]:
    quantities = (STOCK, FISHING, figures.catch_quantity(results))
    by_quantity = results.percentiles.groupby("quantity")
    tops = by_quantity["p80"].max()
    # One procedure that ruins the stock would otherwise flatten the fishing pressure of all the rest.
    tops[FISHING.column] = min(tops[FISHING.column], max(4.0, 1.2 * by_quantity["p50"].max()[FISHING.column]))
    reach = (results.last_year["b_bmsy"].quantile(0.95), min(results.last_year["f_fmsy"].quantile(0.95), 3.2))
    for name, key in palette.keys(results.procedures).items():
        percentiles, last, kobe = (
            table[table["procedure"] == name] for table in (results.percentiles, results.last_year, results.kobe)
        )
        end = kobe.iloc[-1]
        yield Heading(name)
        fans = [figures.fan_chart(percentiles, q, key.colour, 1.05 * tops[q.column]) for q in quantities]
        yield Figure(
            [*fans, figures.kobe_cloud(last, reach)],
            f"{name}: stock, fishing and catch by year, and the Kobe plot of {numbers.count(len(last), 'future')} "
            f"in year {end['year']}. Futures beyond its scale lie on its edge.",
            f"Fan charts and a Kobe plot for {name}.",
            _fan_legend(key.colour),
        )
        yield Paragraph(
            f"{results.procedures[name].description} By year {end['year']}, the stock is healthy in "
            f"{numbers.chance(end['green'])} of futures, and both overfished and under overfishing in "
            f"{numbers.chance(end['red'])}."
        )


def _samples(results: EvaluationResults) -> Iterator[Block]:
    keys, paths = palette.keys(results.procedures), results.trajectories
    yield Figure(
        [
            figures.sample(paths[paths["replicate"] == replicate], quantity, keys, f"Future {replicate}")
            for replicate in paths["replicate"].unique()[:SAMPLES_SHOWN]
            for quantity in (STOCK, figures.catch_quantity(results))
        ],
        "Stock and catch in single futures.",
        "Stock size and catch by year, with a line for each procedure.",
        list(keys.values()),
    )
    yield Paragraph("A median is smooth, and no future is. These are the first futures drawn, under every procedure.")


def _basis(results: EvaluationResults) -> Iterator[Block]:
    yield words.procedures_table(results)
    if results.replicates > 1:
        yield words.error_table(results)
    model = {
        "age-structured": "an age-structured stock with one fleet, whose parameters are drawn from the stated ranges",
        "production": "a surplus-production model, with the uncertainty that its scenario states",
    }[results.operating_model]
    facts = [
        f"The simulated world is {model}. The results hold only as far as the real stock is like it.",
        "Each procedure sees only the data of its own future, up to the year before its advice. Their yearly errors "
        f"(CV) are {_span(results.index_cv)} in the index of abundance and {_span(results.catch_cv)} in the catch.",
    ]
    if results.redrawn:
        facts.append(
            f"Futures whose depletion no amount of fishing could bring about were drawn again: {results.redrawn:,} "
            f"of {results.replicates:,}."
        )
    if results.percentile_replicates < results.replicates:
        facts.append(f"The fan charts use the first {results.percentile_replicates:,} futures; the metrics use all.")
    if any(found.rule == "FMSY" and not found.PNOF for found in results.procedures.values()):
        facts.append("Fishing at exactly FMSY is not under it, so that yardstick scores nothing on PNOF.")
    yield Bullets([*facts, f"{NAME} {version()}, seed {results.seed}."])
    yield Preformatted(results.evaluation, "The evaluation, with every default filled in")


def _span(ends: tuple[float, float]) -> str:
    return " to ".join(f"{100 * end:.3g}%" for end in sorted(set(ends)))


def _fan_legend(colour: str) -> list[Key]:
    return [Key("Median", colour), Key("20% to 80% of futures", figures.band_colour(colour), "area")]
