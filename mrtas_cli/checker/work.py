"""Which USVs can do a task, and how long it takes them and what it uses."""

from collections import Counter
from typing import NamedTuple

from mrtas_cli.checker.precision import rounded
from mrtas_cli.mission.scenario import Scenario, Task, Usv


class RequiredWork(NamedTuple):
    duration: float
    resource: float


class WorkRules:
    def __init__(self, scenario: Scenario) -> None:
        self._tasks = scenario.task_by_id
        # For each task whose team has roles: the USVs that may fill a role, and how many such roles it has.
        self.roles = {
            task.id: _counted_roles(task.team) for task in scenario.tasks if not isinstance(task.team, int)
        }
        self._named_in_roles = {task: frozenset().union(*roles) for task, roles in self.roles.items()}
        # The work of each task that has one duration and resource for all USVs, once it has been asked for.
        self._common_work: dict[str, RequiredWork] = {}

    def required_of(self, usv: Usv, task_id: str) -> RequiredWork | None:
        """None if the USV is not capable of the task, fits none of its roles, or is not assigned to it."""
        task = self._tasks[task_id]
        if task.assigned and usv.id not in task.assigned:
            return None
        if task_id in self._named_in_roles and usv.id not in self._named_in_roles[task_id]:
            return None
        if task.duration is None:
            return _listed_work(task, usv.id)
        if not usv.meets(task.demand):
            return None
        if task_id not in self._common_work:
            self._common_work[task_id] = RequiredWork(rounded(task.duration), _common_resource(task))
        return self._common_work[task_id]


def _listed_work(task: Task, usv_id: str) -> RequiredWork | None:
    for option in task.options:
        if option.usv == usv_id:
            return RequiredWork(rounded(option.duration), rounded(option.resource))
    return None


def _common_resource(task: Task) -> float:
    """A task that gives no resource uses the sum of its demands."""
    if task.resource is None:
        return rounded(sum(map(rounded, task.demand.values())))
    return rounded(task.resource)


def _counted_roles(team: tuple[tuple[str, ...], ...]) -> Counter[frozenset[str]]:
    # A team written as `100 x rib` has 100 roles that are one object. Counting by identity spares reading
    # the USVs of that role 100 times.
    role_by_identity = {id(role): role for role in team}
    roles: Counter[frozenset[str]] = Counter()
    for identity, count in Counter(map(id, team)).items():
        roles[frozenset(role_by_identity[identity])] += count
    return roles
