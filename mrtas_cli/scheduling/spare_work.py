"""The work that a remedy may propose to give up. That is never work for people."""

from dataclasses import replace

from mrtas_cli.mission.scenario import Scenario, Task


def is_for_people(task: Task) -> bool:
    return task.persons > 0 or task.is_lifesaving


def required_waiting_tasks(scenario: Scenario) -> list[Task]:
    return [task for task in scenario.waiting_tasks if task.id not in scenario.may_be_undone]


def _spare_work(scenario: Scenario) -> set[str]:
    return {task.id for task in required_waiting_tasks(scenario) if not is_for_people(task)}


def with_spare_work_optional(scenario: Scenario) -> Scenario:
    """A predecessor of required work for people still stays required; see `Scenario.may_be_undone`."""
    spare = _spare_work(scenario)
    tasks = (replace(task, optional=True) if task.id in spare else task for task in scenario.tasks)
    return replace(scenario, tasks=tuple(tasks))


def how_to_give_up_work(scenario: Scenario) -> str:
    """A clause for a remedy. It is empty if all required work is for people, or must come before such."""
    optional = {task.id for task in scenario.tasks if task.optional}
    if scenario.not_needed(optional | _spare_work(scenario)) == scenario.may_be_undone:
        return ""
    has_people = any(map(is_for_people, required_waiting_tasks(scenario)))
    tasks = "the tasks that save nobody and" if has_people else "the tasks that"
    if scenario.progress:
        return f"drop {tasks} may be left undone with a `cancel` event"
    return f"mark {tasks} may be left undone as `optional`"
