"""The rule that time passes between two visits of one USV to a crowd, since plans tell them apart by it."""

from collections.abc import Iterator

from mrtas_cli.formats.validation.rules import BrokenRule
from mrtas_cli.mission.scenario import Haven, Scenario, Task
from mrtas_cli.mission.units import ticks


def broken_instant_visit_rules(scenario: Scenario) -> Iterator[BrokenRule]:
    """Capacities do not count here: a search may divide a crowd that one visit could take."""
    instant_havens = [haven for haven in scenario.havens if not ticks(haven.time)]
    if not instant_havens:
        return
    for number, task in enumerate(scenario.tasks):
        if not _may_get_instant_visits(task, scenario):
            continue
        haven = next((haven for haven in instant_havens if _is_at(task, haven, scenario)), None)
        if haven is None:
            continue
        cause = (
            f"a visit to task {task.id}, the way to haven {haven.id} and a call there all take no time, "
            "so the visits of a USV cannot be told apart"
        )
        remedy = "Give some time to the task's boarding or duration, or to the haven"
        if task.position is None:
            yield BrokenRule(("tasks", number, "boarding"), cause, f"{remedy}.")
        else:
            # A replan's events can move a task but not change its times, so the fault points at the position.
            yield BrokenRule(("tasks", number, "position"), cause, f"{remedy}, or move the task off it.")


def _may_get_instant_visits(task: Task, scenario: Scenario) -> bool:
    if task.boarding is None or ticks(task.boarding) or task.persons_waiting(scenario.progress) < 2:
        return False
    return any(not ticks(option.duration) for option in scenario.options(task))


def _is_at(task: Task, haven: Haven, scenario: Scenario) -> bool:
    """Where tasks have no positions, no way takes any time."""
    if task.position is None:
        return not scenario.has_positions
    return scenario.waters.miles(task.position, haven.position) == 0
