"""The settings of a replan: its tolerance, and a search like that of the run before it."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from mrtas_cli.formats.text import Note, ignore
from mrtas_cli.formats.values import BadValue, as_figure
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import spell
from mrtas_cli.settings.settings import Settings, settings_for
from mrtas_cli.settings.unused import flag
from mrtas_cli.wording.faults import Fault, InputError

DEFAULT_TOLERANCE = 0.05

# Chosen for the mission as it was; after a setback they could rule out every plan.
_CAPS = ("max_mct", "max_rc")
# These belong to one machine or one study.
_NOT_CARRIED = (*_CAPS, "threads", "save_populations")
# An old setting that may contradict the option that is now given.
_YIELDS_TO = {
    "neighbors": "population",
    "pc_min": "pc0",
    "pm_min": "pm0",
    "focus": "preset",
    "allow_late": "preset",
}


def tolerance_of(typed: str | None, note: Note = ignore) -> float:
    """As a fraction. 5%, 5 and 0.05 are the same."""
    if typed is None:
        return DEFAULT_TOLERANCE
    try:
        number = as_figure(typed.strip().removesuffix("%"))
    except BadValue as error:
        raise InputError(Fault(error.cause, "Give a percentage, such as 5%.", "--tolerance")) from None
    if "%" in typed or not 0 < number < 1:
        return number / 100
    note(f"Taking --tolerance {typed} as {spell(100 * number)}%.")
    return number


def carried_settings(
    old: Settings, scenario: Scenario, options: Mapping[str, Any], note: Note = ignore
) -> Settings:
    given = {name for name, value in options.items() if value is not None}
    for name in _CAPS:
        if (cap := getattr(old, name)) is not None and name not in given:
            note(f"The old run's cap is dropped; give {flag(name)} {spell(cap)} to keep it.")
    carried = {
        name: value
        for name, value in asdict(old).items()
        if value is not None and name not in _NOT_CARRIED and _YIELDS_TO.get(name) not in given
    }
    # As a bare number, a margin of 100% or more would have two readings.
    carried["margin"] = f"{round(100 * old.margin, 10)}%"
    if options.get("preset") not in (None, old.preset):
        # Each preset has its own default reading of the mutation rate.
        del carried["mutation"]
    return settings_for(replace(scenario, solver=carried), options)


def without_caps(scenario: Scenario) -> Scenario:
    return replace(scenario, solver={name: v for name, v in scenario.solver.items() if name not in _CAPS})
