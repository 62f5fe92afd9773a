"""The mission of a run, as the files that its folder holds and that its pareto.json carries along.

With them a result can be piped into another command, which has no folder to look in.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from mrtas_cli.formats.load import parse_scenario, validated
from mrtas_cli.formats.save import scenario_yaml
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.runs.names import COAST, SCENARIO
from mrtas_cli.runs.remembering import once_per_object
from mrtas_cli.wording.faults import Fault, InputError


@once_per_object
def run_scenario_yaml(scenario: Scenario) -> str:
    """The run's scenario.yaml. Raises `InputError` if it would be too large to read.

    A run needs it three times: to test its size before the search, for scenario.yaml and for pareto.json.
    """
    return scenario_yaml(scenario, COAST)


def scenario_files(scenario: Scenario) -> dict[str, str]:
    """What pareto.json holds under the key `scenario_files`: each file's text, by its name."""
    files = {SCENARIO: run_scenario_yaml(scenario)}
    if scenario.coast:
        content = scenario.coast.content
        files[COAST] = content.decode(json.detect_encoding(content), errors="replace")
    return files


def scenario_in(
    files: Mapping[str, str], where: str, precedence: str | None, note: Callable[[str], None]
) -> Scenario:
    """The reverse of `scenario_files`. `where` names the result that carried them."""
    if SCENARIO not in files:
        cause = "this result does not carry its mission: only those of mrtas 0.3 and later do"
        remedy = "Give its run folder. To check its plans, use `mrtas check SCENARIO -`."
        raise InputError(Fault(cause, remedy, where))
    scenario = parse_scenario(_encoded(files[SCENARIO]), f"{where}: {SCENARIO}", precedence, note)
    if COAST not in files:
        return scenario
    from mrtas_cli.land.coast import Coastline

    coast = Coastline(_encoded(files[COAST]), Path(COAST), stored=b"", in_run=True)
    return validated(replace(scenario, coast=coast))


def _encoded(text: str) -> bytes:
    """JSON can hold half of a surrogate pair, and UTF-8 cannot."""
    return text.encode(errors="replace")
