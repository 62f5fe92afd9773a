"""Whom a plan does not reach and what it leaves undone, each with its reason."""

from collections import Counter
from collections.abc import Iterator, Sequence

from mrtas_cli.mission.figures import Figures, figure
from mrtas_cli.mission.scenario import Scenario, Task
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.undone import why_undone
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.views.captions import persons, usv_title
from mrtas_cli.views.itinerary import Itinerary
from mrtas_cli.views.moving_work import sighting
from mrtas_cli.wording.positions import degrees_and_minutes


class Castaways:
    """The persons on lost USVs, and how many of them a plan takes off."""

    def __init__(self, scenario: Scenario, plan: Plan, fleet: Sequence[Itinerary]) -> None:
        self._scenario = scenario
        self.lost_at = scenario.progress.lost if scenario.progress else {}
        self._boats = [boat for boat in fleet if boat.usv.id in self.lost_at and boat.stages]
        self._taken_off = Counter[str]()
        for task in scenario.tasks:
            if task.from_usv is not None:
                self._taken_off[task.from_usv] += task.persons - plan.persons_left(task)

    @property
    def not_safe(self) -> int:
        return sum(map(self._left_on, self._boats))

    def alarms(self) -> Iterator[str]:
        for boat in filter(self._left_on, self._boats):
            aboard, taken_off = boat.stages[-1].on_board, self._taken_off[boat.usv.id]
            when = Figures(self._scenario).when(self.lost_at[boat.usv.id])
            in_part = f", and the plan takes off only {taken_off:,}" if taken_off else ""
            where = f" It was last at {degrees_and_minutes(boat.here)}." if boat.here else ""
            yield f"LOST: {usv_title(boat.usv)} had {persons(aboard)} on board at {when}{in_part}.{where}"

    def _left_on(self, boat: Itinerary) -> int:
        return max(0, boat.stages[-1].on_board - self._taken_off[boat.usv.id])


def has_lives_at_stake(task: Task) -> bool:
    return bool(task.persons) or task.is_lifesaving


def undone_sentence(voyages: Voyages, plan: Plan, task: Task) -> str:
    """Where lives are at stake it gives the position, so that other help can be sent."""
    about = [task.name] if task.name else []
    if task.id in plan.by_task:
        about.append(f"{plan.persons_left(task):,} of {persons(task.persons)} left")
    elif task.persons:
        about.append(persons(task.persons))
    if task.urgency:
        about.append(f"urgency {figure(task.urgency)}")
    title = task.id + (f" ({', '.join(about)})" if about else "")
    if task.drifts and has_lives_at_stake(task):
        title += f", {sighting(voyages.scenario, task)}"
    elif task.position and has_lives_at_stake(task):
        title += f" at {degrees_and_minutes(task.position)}"
    return f"{title}: {why_undone(voyages, plan, task.id)}"
