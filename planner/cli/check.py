"""harvest check"""

from planner.cli import terminal
from planner.cli.options import ScenarioFile, scenario_file
from planner.cli.quoting import quoted


def command(scenario: ScenarioFile = None) -> None:
    """Validate a scenario, and print its reference points and today's status."""
    from planner.evaluate.loading import load_study
    from planner.optimise.study import Study
    from reports.plan import basis, status
    from scenarios.loading import is_evaluation
    from scenarios.source import read

    file = scenario_file(scenario)
    source = read(file)
    if is_evaluation(source.data):
        terminal.warn(*load_study(file).warnings)
        terminal.say(f"{file} is valid. Next: harvest evaluate {quoted(file)}")
        return
    study = Study(source)
    terminal.say(study.basis.name, "bold underline")
    terminal.say(" ".join(status.status_sentences(study.basis)))
    terminal.show(status.status_table(study.basis))
    terminal.show(basis.stock_parameters(study.basis))
    terminal.show(basis.reference_table(study.basis, study.reference_points))
    terminal.warn(*study.warnings)
    terminal.say()
    terminal.say(f"{file} is valid. Next: harvest plan {quoted(file)}")
