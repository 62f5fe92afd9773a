"""The persons on board one USV, as it goes from stop to stop."""

from collections import Counter
from collections.abc import Mapping

from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.mission.stops import Stop

# The persons that each member of a team takes on board, by task and USV.
ShareSizes = Mapping[tuple[str, str], int]


def boarding_at(task: Task, stop: Stop, shares: ShareSizes, boarded: Mapping[Stop, int]) -> int:
    """A USV that works alone takes all the task's persons. `boarded` has those of each visit to a crowd."""
    if task.is_crowd:
        return boarded.get(stop, 0)
    return task.persons if task.team_size == 1 else shares.get((stop.id, stop.usv), 0)


def is_landed_at(scenario: Scenario, task: Task, landing: Stop) -> bool:
    """Whether the task's persons leave the USV at this call or return."""
    if not task.land_at:
        return True
    if landing.kind == "call":
        return landing.id in task.land_at
    return not scenario.havens_at_end(scenario.usv_by_id[landing.usv]).isdisjoint(task.land_at)


class Hold:
    """A USV's hold. Give `stop_at` each stop of its route in turn."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        # By task: its persons on board, and when some of them were last landed.
        self.persons: Counter[str] = Counter()
        self.landed: dict[str, float] = {}

    def stop_at(self, stop: Stop, shares: ShareSizes, boarded: Mapping[Stop, int]) -> None:
        """Take persons on board at a task, or land those who may leave at a call or a return."""
        tasks = self._scenario.task_by_id
        if stop.kind == "task":
            if count := boarding_at(tasks[stop.id], stop, shares, boarded):
                self.persons[stop.id] += count
            return
        for task_id in list(self.persons):
            if is_landed_at(self._scenario, tasks[task_id], stop):
                del self.persons[task_id]
                self.landed[task_id] = stop.end
