"""Which settings cannot act on a mission, and why."""

from collections.abc import Iterable, Mapping

from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.settings.settings import Settings, rescue_rules

# These act only when MOEA/D breeds a child.
_BREEDING_SETTINGS = ("operators", "mutation", "neighbors", "pc0", "pc_min", "pm0", "pm_min")


def unused_settings(scenario: Scenario, settings: Settings) -> dict[str, str]:
    """For each setting that has no effect, the reason. Of several reasons, the last one below is given."""
    unused: dict[str, str] = {}
    if settings.operators == "fixed":
        unused |= dict.fromkeys(("pc_min", "pm_min"), "fixed rates stay at their starting values")
    if settings.generations == 0:
        unused |= dict.fromkeys(_BREEDING_SETTINGS, "with 0 generations nothing is bred")
    if rules := rescue_rules(scenario, settings):
        reason = f"MOEA/D and its decoders do not handle the rules of a rescue ({', '.join(rules)})"
        unused |= dict.fromkeys((*_BREEDING_SETTINGS, "population", "decoder"), reason)
    if settings.focus != "front":
        unused["max_plans"] = f"a focus on the {settings.focus} plan gives one plan"
    if settings.preset == "paper" and not settings.exact:
        unused["threads"] = "the published method runs on one thread"
        unused["wait_slack"] = "the published method ignores urgency"
    if not any(task.weight for task in scenario.tasks):
        unused["wait_slack"] = "no task is urgent"
    if not scenario.has_limits_at_risk:
        unused["margin"] = "the mission has no deadline, land_by, until or endurance"
    return unused


def unused_notes(unused: Mapping[str, str], flags: Iterable[str], in_solver: Iterable[str]) -> list[str]:
    """A sentence for each reason why settings that were given, as flags or under `solver`, do nothing.

    `unused` holds the reason for each setting that has no effect, whether it was given or not.
    """
    spellings = {name: f"the scenario's solver setting {name}" for name in in_solver}
    spellings |= {name: flag(name) for name in flags}
    by_reason: dict[str, list[str]] = {}
    for name, spelling in spellings.items():
        if name in unused:
            by_reason.setdefault(unused[name], []).append(spelling)
    return [no_effect(names, reason) for reason, names in by_reason.items()]


def flag(setting: str) -> str:
    """How the setting is spelt on the command line."""
    return "--" + setting.replace("_", "-")


def no_effect(names: list[str], reason: str) -> str:
    """`--pc0 and --pm0 have no effect, because`, and then the reason."""
    *others, last = names
    subject = f"{', '.join(others)} and {last} have" if others else f"{last} has"
    return f"{subject} no effect, because {reason}."
