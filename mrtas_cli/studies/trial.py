"""One run of a study, as it is sent to a worker. The command itself never has to load the search."""

from typing import NamedTuple

from mrtas_cli.model.scenario import Scenario
from mrtas_cli.model.settings import Settings
from mrtas_cli.studies.trace import Trace


class Trial(NamedTuple):
    """With `perturbed`, it runs on the copy of the scenario that its seed gives."""

    arm: str
    scenario: Scenario
    algorithm: str
    settings: Settings
    perturbed: bool = False


def run_trial(trial: Trial) -> Trace:
    from mrtas_cli.studies.recording import record

    return record(trial)
