"""What stands before a finding when a scenario repeats it."""

from reports.language import message, tr, translated


@message
def from_the_assessment(finding: str) -> str:
    return tr("From the assessment: {finding}", finding=translated(finding))


@message
def caveat_about(stocks: str, finding: str) -> str:
    return tr("{stocks}: {finding}", stocks=stocks, finding=translated(finding))
