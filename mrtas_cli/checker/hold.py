"""The persons on board one USV, as it goes from stop to stop."""

from collections import Counter
from collections.abc import Mapping

from mrtas_cli.mission.scenario import Scenario, Task, Usv
from mrtas_cli.mission.stops import Stop

# The persons that each member of a team takes on board, by task and USV.
ShareSizes = Mapping[tuple[str, str], int]


def boarding_at(task: Task, stop: Stop, shares: ShareSizes, boarded: Mapping[Stop, int]) -> int:
    """A USV that works alone takes all the task's persons. `boarded` has those of each visit to a crowd."""
    if task.is_crowd:
        return boarded.get(stop, 0)
    return task.persons if task.team_size == 1 else shares.get((stop.id, stop.usv), 0)


class Hold:
    def __init__(self, scenario: Scenario, usv: Usv) -> None:
        self._scenario, self._usv = scenario, usv
        # By task: its persons on board, and when some of them were last landed.
        self.persons: Counter[str] = Counter()
        self.landed: dict[str, float] = {}

    def make(self, stop: Stop, shares: ShareSizes, boarded: Mapping[Stop, int]) -> None:
        """Take persons on board at a task, or land those who may leave at a call or a return."""
        tasks = self._scenario.task_by_id
        if stop.kind == "task":
            if count := boarding_at(tasks[stop.id], stop, shares, boarded):
                self.persons[stop.id] += count
            return
        havens_here = {stop.id} if stop.kind == "call" else self._scenario.havens_at_end(self._usv)
        for task_id in list(self.persons):
            if not tasks[task_id].land_at or not havens_here.isdisjoint(tasks[task_id].land_at):
                del self.persons[task_id]
                self.landed[task_id] = stop.end
