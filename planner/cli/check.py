"""harvest check"""

from planner.cli import terminal
from planner.cli.options import ScenarioFile, scenario_file
from planner.cli.quoting import quoted


def command(scenario: ScenarioFile = None) -> None:
    """Validate a scenario, and print its reference points and today's status."""
    from planner.checking import check
    from planner.evaluate.loading import load_study
    from scenarios.loading import is_evaluation
    from scenarios.source import read

    file = scenario_file(scenario)
    source = read(file)
    if is_evaluation(source.data):
        terminal.warn(*load_study(file).warnings)
        terminal.say(f"{file} is valid. Next: harvest evaluate {quoted(file)}")
        return
    checked = check(source)
    terminal.say(checked.basis.name, "bold underline")
    terminal.say(" ".join(checked.sentences()))
    for table in checked.tables():
        terminal.show(table)
    terminal.warn(*checked.warnings)
    terminal.say()
    terminal.say(f"{file} is valid. Next: harvest plan {quoted(file)}")
