"""The advisory report, in the order of an advice sheet. The first section is enough to decide on."""

from collections.abc import Sequence

from reports.document import (
    Block,
    Bullets,
    Document,
    Heading,
    Headline,
    KeyFigures,
    Notice,
    Paragraph,
    Preformatted,
    Section,
)
from reports.language import paragraph, tr, translated
from reports.plan import (
    accounts,
    advice,
    basis,
    comparison,
    explanations,
    figures,
    paths,
    quotas,
    status,
    tradeoffs,
    winners,
    words,
)
from reports.plan.measures import advice_year, advised, has_advice, planned
from reports.plan.results import PlanResults
from reports.plan.risk import figures as risk_figures
from reports.plan.risk import tables as risk_tables
from reports.plan.risk import words as risk_words
from reports.plan.risk.options import option_table
from reports.plan.rules.section import rule_blocks
from reports.render.layout import fits_first_page


def document(results: PlanResults) -> Document:
    first_page, more_ceilings = _advice(results)
    sections = [
        Section(tr("The advice"), first_page),
        Section(tr("The advice in detail"), more_ceilings),
        Section(tr("The harvest control rule"), rule_blocks(results)),
        Section(tr("Status"), _status(results)),
        Section(tr("Short, medium and long term"), _horizons(results)),
        Section(tr("The paths"), _paths(results)),
        Section(tr("Catch options"), [option_table(results)]),
        Section(tr("Quotas and choke stocks"), _quotas(results)),
        Section(tr("Who gets what"), _shares(results)),
        Section(tr("Trade-offs"), _trade_offs(results)),
        Section(tr("Risk"), _risk(results)),
        Section(tr("Basis"), _basis(results)),
    ]
    subtitle = tr("Harvest advice for {year}", year=advice_year(results))
    return Document(results.basis.name, subtitle, sections, names=_names(results))


def _names(results: PlanResults) -> list[str]:
    """The user's own words."""
    own = results.basis
    units = [own.mass, own.currency, *(fleet.effort_unit for fleet in own.fleets.values())]
    return [*own.stocks, *own.fleets, *results.policies, *units]


def _advice(results: PlanResults) -> tuple[list[Block], list[Block]]:
    """The first page, and the tables of ceilings that do not fit on it."""
    name, headline = advised(results), Headline(advice.advice_sentence(results))
    warnings = [
        Notice(words.without_keys(translated(text), results.basis))
        for text in (*results.policies[name].warnings, *results.warnings)
    ]
    if not has_advice(results):
        others = tr("The other policies are compared below, but none of them is advised.") if planned(results) else ""
        return [
            headline,
            Paragraph(paragraph(*explanations.conflict_sentences(results, name))),
            *warnings,
            Paragraph(others),
        ], []
    blocks: list[Block] = [
        headline,
        KeyFigures(advice.key_figures(results)),
        Paragraph(paragraph(*advice.ground_sentences(results))),
        Paragraph(paragraph(*advice.price_sentences(results))),
        Paragraph(paragraph(*winners.loser_sentences(results), quotas.choke_sentence(results))),
        *warnings,
        Paragraph(paragraph(risk_words.risk_sentence(results, name), risk_words.cost_sentence(results, name))),
        Paragraph(_grounds(results)),
        advice.price_table(results),
    ]
    ceilings = [own for own in (advice.stock_ceilings(results), advice.fleet_ceilings(results)) if len(own.rows) > 1]
    if not ceilings:
        return [*blocks, figures.outlook(results)], []
    price, later = blocks.pop(), list[Block]()
    for table in (*ceilings, price):
        (blocks if fits_first_page([*blocks, table]) else later).append(table)
    return blocks, sorted(later, key=lambda table: table is not price)


def _grounds(results: PlanResults) -> str:
    proof = explanations.proof_sentence(results.policies[advised(results)])
    return paragraph(status.state_sentence(results.basis), advice.aim_sentence(results), proof)


def _status(results: PlanResults) -> list[Block]:
    today = [figures.stocks_today(results)] if len(results.basis.stocks) > 1 else []
    sentences = Paragraph(paragraph(*status.status_sentences(results.basis)))
    return [sentences, *today, status.status_table(results.basis), *figures.histories(results)]


def _horizons(results: PlanResults) -> list[Block]:
    others = list(results.policies)[1:]
    if not others and not has_advice(results):
        return []
    conflicts = [Notice(paragraph(*explanations.conflict_sentences(results, name))) for name in others]
    warnings = [words.without_keys(text, results.basis) for text in advice.policy_warnings(results, others)]
    return [
        comparison.policy_table(results),
        *conflicts,
        comparison.comparison_table(results),
        Bullets([*comparison.ranking_sentences(results), *comparison.dominance_sentences(results)]),
        *([figures.horizons(results)] if len(planned(results)) > 1 else []),
        *_headed(tr("Warnings about the other policies"), warnings),
    ]


def _paths(results: PlanResults) -> list[Block]:
    blocks: list[Block] = []
    mixed = len(results.basis.stocks) > 1
    if planned(results):
        blocks += [figures.paths(results), *([figures.stock_paths(results)] if mixed else [])]
    if has_advice(results):
        blocks += [paths.year_table(results), *([paths.stock_table(results)] if mixed else [])]
    return [*blocks, figures.steady_curves(results)]


def _quotas(results: PlanResults) -> list[Block]:
    return [
        Bullets(quotas.uptake_sentences(results)),
        quotas.uptake_table(results),
        Paragraph(quotas.choke_sentence(results)),
        quotas.choke_table(results),
        quotas.choke_count_table(results),
        Paragraph(paragraph(*quotas.trade_sentences(results))),
    ]


def _shares(results: PlanResults) -> list[Block]:
    if not has_advice(results):
        return [*winners.winner_tables(results)]
    blocks: list[Block] = [
        Paragraph(paragraph(*paths.share_sentences(results))),
        paths.fleet_table(results),
        *winners.winner_tables(results),
    ]
    if len(results.basis.fleets) > 1:
        blocks += [figures.fleet_efforts(results), paths.effort_table(results)]
    return [
        *blocks,
        *accounts.account_tables(results),
        accounts.vessel_table(results),
        *accounts.impact_tables(results),
    ]


def _trade_offs(results: PlanResults) -> list[Block]:
    explorer = tradeoffs.explorer(results)
    blocks: list[Block] = [
        Paragraph(tradeoffs.frontier_sentence(results)),
        *figures.frontier(results),
        Bullets(tradeoffs.placement_sentences(results)),
        *([explorer] if explorer else []),
        tradeoffs.frontier_table(results),
    ]
    binding = explanations.binding_sentences(results, advised(results))
    binding = list(filter(None, [risk_words.cost_sentence(results, advised(results)), *binding]))
    blocks += _headed(tr("The limits that hold the advice back"), binding)
    if not binding and (own := results.policies[advised(results)]).status == "optimised" and not own.tuning:
        blocks.append(Paragraph(tr("No limit was found to hold the advised plan back.")))
    costliest = Paragraph(explanations.costliest_stock_sentence(results, advised(results)))
    return [*blocks, costliest, explanations.binding_table(results)]


def _risk(results: PlanResults) -> list[Block]:
    if results.risk is None:
        return []
    name = advised(results)
    verdict = [risk_words.risk_sentence(results, name), *risk_words.safety_sentences(results, name)]
    return [
        Paragraph(paragraph(*verdict)),
        Paragraph(
            paragraph(risk_words.source_sentence(results.basis, results.risk), risk_words.feedback_sentence(results))
        ),
        *risk_figures.fans(results),
        risk_tables.risk_table(results),
        *risk_figures.chances(results),
        risk_tables.range_table(results),
        risk_tables.decision_table(results),
        Heading(tr("Constant catches")),
        Paragraph(risk_words.mcy_sentence(results.basis, results.risk)),
        risk_tables.stock_table(results),
        *risk_tables.kobe_tables(results),
    ]


def _basis(results: PlanResults) -> list[Block]:
    return [
        basis.reference_table(results.basis, results.reference_points),
        basis.stock_parameters(results.basis),
        basis.fleet_parameters(results.basis, results.reference_points),
        basis.score_table(results),
        *_headed(tr("Assumptions"), basis.assumptions(results)),
        *_headed(tr("What the model leaves out"), [tr(limit) for limit in basis.MODEL_LIMITS]),
        Notice(basis.provenance(results), "note"),
        Preformatted(results.scenario, tr("The scenario")),
    ]


def _headed(heading: str, items: Sequence[str]) -> list[Block]:
    return [Heading(heading), Bullets(items)] if items else []
