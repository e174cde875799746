"""The stocks side by side, for the report and the terminal alike."""

from reports import numbers
from reports.assessments.results import Summary
from reports.document import Block, Bullets, Column, Document, Headline, Notice, Preformatted, Section, Table


def document(results: Summary) -> Document:
    finding: list[Block] = [Headline(headline(results)), stocks(results), *map(Notice, results.warnings)]
    basis: list[Block] = [Bullets([f"The data are from {results.source}.", *results.notes])]
    if results.scenario is not None:
        basis.append(Preformatted(results.scenario, "The scenario"))
    sections = [Section("The finding", finding), Section("Basis", basis)]
    return Document(results.name, "Stock assessments", sections, names=[results.name, *results.stocks["stock"]])


def headline(results: Summary) -> str:
    known = results.stocks[results.stocks["status"] == "identified"]
    low = known.loc[known["b_bmsy"] < 1, "stock"]
    found = (
        f"The data identify the maximum sustainable yield (MSY) for {len(known):,} of {len(results.stocks):,} stocks."
    )
    if len(low):
        return f"{found} The biomass is below the size that yields MSY for {numbers.listing(low, most=4)}."
    return f"{found} Each of those is at or above the size that yields MSY." if len(known) else found


def stocks(results: Summary) -> Table:
    return Table(
        "The stocks",
        [
            Column("Stock"),
            Column("Status"),
            Column("Last catch", numbers.amount),
            Column("MSY", numbers.amount),
            *(Column(end, numbers.amount, group="90% interval") for end in ("From", "To")),
            Column("B/BMSY", numbers.ratio),
            Column("F/FMSY", numbers.ratio),
        ],
        [
            [
                f"{row.stock} ({row.unit})" if isinstance(row.unit, str) and row.unit else row.stock,
                *(row.status, row.last_catch, row.msy, row.msy_low, row.msy_high, row.b_bmsy, row.f_fmsy),
            ]
            for row in results.stocks.itertuples()
        ],
        note="Each stock's own folder has its report, its warnings and, if MSY is identified, its scenario.",
    )
