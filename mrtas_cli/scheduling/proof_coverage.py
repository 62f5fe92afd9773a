"""What a proof can speak for. The views ask too, before they suggest one."""

from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.plans.ranking import urgency_of
from mrtas_cli.settings.settings import Settings


def unmodelled(scenario: Scenario, settings: Settings) -> list[str]:
    """The rules of this mission that the CP-SAT model does not have."""
    waiting = scenario.waiting_tasks
    has_urgency = any(urgency_of(task, task.persons) for task in waiting)
    has_deadlines = any(task.deadline is not None for task in scenario.tasks)
    in_use = {
        "havens": "havens" in scenario.rescue_keys,
        "the capacity of USVs": "capacity" in scenario.rescue_keys,
        "`boarding`": "boarding" in scenario.rescue_keys,
        "`land_at`": "land_at" in scenario.rescue_keys,
        "`land_by`": "land_by" in scenario.rescue_keys,
        "tracks": any(task.has_track for task in scenario.tasks),
        "`drift`": "drift" in scenario.rescue_keys,
        "optional tasks": any(task.id in scenario.may_be_undone for task in waiting),
        "the soft deadlines of --allow-late": settings.allow_late and has_deadlines,
        "urgency, which --wait-slack off sets aside": has_urgency and settings.wait_slack != "off",
        "a margin": settings.margin > 0 and scenario.has_limits_at_risk,
    }
    return [rule for rule, used in in_use.items() if used]
