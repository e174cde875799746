"""The report's section on tuned rules."""

from reports.document import Block, Bullets, Heading, Notice, Paragraph
from reports.language import paragraph, tr
from reports.plan.results import PlanResults
from reports.plan.rules import figures, scores, tables, words
from reports.plan.rules.files import FILE
from reports.plan.words import policy_name, sentence_case


def rule_blocks(results: PlanResults) -> list[Block]:
    tuned = [name for name, policy in results.policies.items() if policy.tuning]
    blocks: list[Block] = []
    for name in tuned:
        is_the_advice = tuned == list(results.policies)[:1]
        blocks += [] if is_the_advice else [Heading(sentence_case(policy_name(name)))]
        blocks += _one_rule(results, name)
    where = tr("The file {file} in the results folder has the rule in full, to paste into a scenario.", file=FILE)
    return [*blocks, Notice(where, "note")] if tuned else []


def _one_rule(results: PlanResults, name: str) -> list[Block]:
    policy, worth = results.policies[name], words.data_sentence(results, name)
    grid = tr("The ceiling is computed on a grid, so it is not a proof.") if policy.ceiling is not None else ""
    data: list[Block] = [Heading(tr("What better data are worth")), Paragraph(worth)] if worth else []
    return [
        Paragraph(words.rule_sentence(results, name)),
        Bullets(list(words.term_sentences(results, name))),
        figures.rule_figure(results, name),
        tables.shape_table(results, name),
        *(tables.look_up_table(results, name, stock) for stock in figures.shown_stocks(results)),
        Paragraph(paragraph(*words.gain_sentences(results, name), scores.ceiling_sentence(policy), grid)),
        tables.gain_table(results, name),
        Paragraph(words.steadiness_sentence(results, name)),
        tables.steadiness_table(results, name),
        *data,
    ]
