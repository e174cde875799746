"""The warnings on a tuned rule, which the results keep."""

from reports import numbers
from reports.language import message, tr


@message
def fixed_plan_scores_more(rule: float, plan: float) -> str:
    return tr(
        "The best rule found has an expected score of {rule}, and a plan of fixed efforts has {plan}, so managing by "
        "effort may suit this fishery better. A quota passes on any error in the estimate, the rule cannot be timed "
        "year by year as the plan is, and it keeps to limits that the plan breaks in some futures.",
        rule=numbers.fixed(3)(rule),
        plan=numbers.fixed(3)(plan),
    )


@message
def stocks_tuned_together(apart: int) -> str:
    return tr(
        "The rules of the {apart} hardest-fished stocks were tuned one by one, and those of the others together, so "
        "a better rule may exist.",
        apart=numbers.whole(apart),
    )
