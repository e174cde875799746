"""The report's section on tuned rules."""

from reports.document import Block, Bullets, Heading, Paragraph
from reports.language import paragraph, tr
from reports.plan.measures import advised
from reports.plan.results import PlanResults
from reports.plan.rules import figures, gains, scores, tables, words
from reports.plan.rules.files import FILE
from reports.plan.words import policy_name, sentence_case


def rule_blocks(results: PlanResults) -> list[Block]:
    tuned = [name for name, policy in results.policies.items() if policy.tuning]
    blocks: list[Block] = []
    for name in tuned:
        is_the_advice = tuned == [advised(results)]
        blocks += [] if is_the_advice else [Heading(sentence_case(policy_name(name)))]
        blocks += [*_the_rule(results, name), *_its_worth(results, name)]
    return blocks


def _the_rule(results: PlanResults, name: str) -> list[Block]:
    other = tr("This rule is shown for comparison. It is not the advice.") if name != advised(results) else ""
    where = tr("The file {file} in the results folder has the rule in full, to paste into a scenario.", file=FILE)
    return [
        Paragraph(paragraph(other, words.rule_sentence(results, name))),
        Bullets([*words.term_sentences(results, name), where]),
        figures.rule_figure(results, name),
        tables.shape_table(results, name),
        *(tables.look_up_table(results, name, stock) for stock in figures.shown_stocks(results)),
    ]


def _its_worth(results: PlanResults, name: str) -> list[Block]:
    policy, worth = results.policies[name], gains.data_sentence(results, name)
    grid = tr("The ceiling is computed on a grid, so it is not a proof.") if policy.ceiling is not None else ""
    data: list[Block] = [Heading(tr("What better data are worth")), Paragraph(worth)] if worth else []
    return [
        Heading(tr("What the rule gains")),
        Paragraph(paragraph(*gains.gain_sentences(results, name))),
        Paragraph(paragraph(scores.ceiling_sentence(policy), grid)),
        tables.gain_table(results, name),
        Heading(tr("How steady the quotas are")),
        Paragraph(gains.steadiness_sentence(results, name)),
        tables.steadiness_table(results, name),
        *data,
    ]
