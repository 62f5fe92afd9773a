"""A replan searches as the run before it did, unless told otherwise."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from mrtas_cli.model.scenario import Scenario
from mrtas_cli.model.settings import Settings, settings_for

# Chosen for the mission as it was; after a setback they could rule out every plan.
CAPS = ("max_mct", "max_rc")
# These belong to one machine or one study.
_NOT_CARRIED = (*CAPS, "threads", "save_populations")
# An old setting that may contradict the option that is now given.
_YIELDS_TO = {"neighbors": "population", "pc_min": "pc0", "pm_min": "pm0", "focus": "preset"}


def carried_settings(old: Settings, scenario: Scenario, options: Mapping[str, Any]) -> Settings:
    given = {name for name, value in options.items() if value is not None}
    carried = {
        name: value
        for name, value in asdict(old).items()
        if value is not None and name not in _NOT_CARRIED and _YIELDS_TO.get(name) not in given
    }
    return settings_for(replace(scenario, solver=carried), options)


def without_caps(scenario: Scenario) -> Scenario:
    return replace(scenario, solver={name: v for name, v in scenario.solver.items() if name not in CAPS})
