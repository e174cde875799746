"""The report on an estimate from a survey."""

from reports.document import Block, Bullets, Document, Headline, Notice, Paragraph, Preformatted, Section
from reports.estimate import words
from reports.estimate.results import Estimate
from reports.numbers import amount


def document(results: Estimate) -> Document:
    finding: list[Block] = [Headline(words.headline(results))]
    low, high = results.msy_range
    if low < high:
        finding.append(
            Paragraph(f"Over the values given, that MSY runs from {amount(low)} to {amount(high, results.mass_unit)}.")
        )
    finding += [Paragraph(words.CAUTION), *map(Notice, results.warnings)]
    basis: list[Block] = [Bullets(results.assumptions)]
    if results.scenario is not None:
        basis.append(Preformatted(results.scenario, "The scenario"))
    sections = [
        Section("The finding", finding),
        Section("The estimators", [words.estimates(results)]),
        Section("Basis", basis),
    ]
    return Document(results.name, "Yield estimated from a survey", sections, names=[results.name, results.mass_unit])
