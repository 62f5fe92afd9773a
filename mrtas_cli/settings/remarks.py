"""What a command says about a mission and its settings before it starts to search."""

from collections.abc import Iterable
from typing import NamedTuple

from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.settings.settings import Settings, settings_warnings
from mrtas_cli.settings.unused import unused_notes, unused_settings


class Remarks(NamedTuple):
    # The scenario's warnings, and those of what the search ignores in it. `--strict` refuses them.
    warnings: tuple[str, ...]
    # Which of the given settings have no effect. `--strict` lets these pass, and `--quiet` hides them.
    notes: list[str]


def remarks_on(
    scenario: Scenario, settings: Settings, flags: Iterable[str], in_solver: Iterable[str]
) -> Remarks:
    """`flags` and `in_solver` name the settings that were given as flags, and under `solver`."""
    return Remarks(
        warnings=(*scenario.warnings, *settings_warnings(scenario, settings)),
        notes=unused_notes(unused_settings(scenario, settings), flags, in_solver),
    )
