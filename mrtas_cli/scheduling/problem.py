"""What is left to decide in a scenario, numbered from 0 and counted in ticks.

The decoders, the search, the bounds and the exact model all start here, so a replan is to them an
ordinary mission whose USVs enter late.

Places are numbered too: first the open tasks, then each USV's origin, each USV's end, and the havens.
"""

from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from mrtas_cli.mission.matching import each_role
from mrtas_cli.mission.precedence import successors_of, topological_order
from mrtas_cli.mission.scenario import Scenario, Task, matched_resource
from mrtas_cli.mission.stops import visits_to_crowds
from mrtas_cli.mission.units import UNLIMITED, ticks
from mrtas_cli.plans.delays import Delays
from mrtas_cli.plans.ranking import urgency_of
from mrtas_cli.scheduling.legs import Legs
from mrtas_cli.scheduling.origins import origins_of
from mrtas_cli.scheduling.shares import persons_taken
from mrtas_cli.scheduling.sites import Work
from mrtas_cli.scheduling.voyages import Voyages
from mrtas_cli.scheduling.walk import Boat, Errand, task_ends


class Chromosome(NamedTuple):
    """An order of the open tasks that respects precedence, and a USV for each, by task (not by position)."""

    order: Sequence[int]
    usv_of: Sequence[int]


class Problem:
    """Its lists are by the number of an open task, or of a USV. A limit that is not set is `UNLIMITED`.

    A search that needs a place for each visit to a crowd says in `visits` how many. The crowd then stands
    that often among the tasks, side by side.
    """

    def __init__(self, scenario: Scenario, visits: Mapping[str, int] | None = None) -> None:
        self.scenario = scenario
        self.voyages = Voyages(scenario)
        self.past = self.voyages.past
        self.started = self.past.started
        # The end of each started task so far, by id.
        self.ended = task_ends(visit for voyage in self.voyages.so_far.values() for visit in voyage.visits)
        # The open tasks: those that have not started, and crowds of which some persons still wait.
        self.tasks: list[Task] = []
        self._numbers: dict[str, range] = {}
        for task in scenario.waiting_tasks:
            count = visits.get(task.id, 1) if visits else 1
            self._numbers[task.id] = range(len(self.tasks), len(self.tasks) + count)
            self.tasks += [task] * count
        self.task_number = {task: numbers[0] for task, numbers in self._numbers.items()}
        self.usv_number = {usv.id: number for number, usv in enumerate(scenario.usvs)}
        self._read_tasks()
        self._read_fleet()
        self._read_places()
        self._total_the_past()

    def _read_tasks(self) -> None:
        tasks, ended, now = self.tasks, self.ended, ticks(self.past.now)
        # A predecessor that has started is no open task. It holds its successor up through the release.
        self.predecessors = [
            [number for other in task.after for number in self._numbers.get(other, ())] for task in tasks
        ]
        self.releases = [
            max(ticks(task.release), now, *(ended.get(other, 0) for other in task.after)) for task in tasks
        ]
        self.deadlines = [_limit(task.deadline) for task in tasks]
        # For each task, its work by eligible USV as the scenario lists it, which leaves out any track.
        self.listed_options = self.options = self._options()
        if self.scenario.has_moving_work:
            # The whole work, if the USV does it alone. A drifting task counts as met at its `first_chance`.
            self.options = [self._with_track(number) for number in range(len(tasks))]
        # Those who still wait, and the time to take one of them on board.
        self.persons = [task.persons_waiting(self.past) for task in tasks]
        self.boardings = [ticks(task.boarding or 0) for task in tasks]
        # Those who board one USV. For a team's task and a crowd that is 0, since their persons are split.
        self._persons_alone = [persons_taken(task) for task in tasks]
        self.urgencies = list(map(urgency_of, tasks, self.persons))
        # The numbers of the tasks that have an urgency.
        self.urgent = [number for number, urgency in enumerate(self.urgencies) if urgency]
        self.optional = [task.id in self.scenario.may_be_undone for task in tasks]

    def _read_fleet(self) -> None:
        usvs = self.scenario.usvs
        self.untils = [_limit(usv.until) for usv in usvs]
        self.capacities = [UNLIMITED if usv.capacity is None else usv.capacity for usv in usvs]
        # What each USV may spend after refuelling.
        self.tanks = [_limit(usv.budget) for usv in usvs]
        self.origins = origins_of(self.voyages)

    def _read_places(self) -> None:
        mission_map, boats = self.voyages.mission_map, self.boats()
        # By place.
        self.sites = [
            *(mission_map.sites[task.id] for task in self.tasks),
            *(boat.site for boat in boats),
            *(mission_map.end_of(usv.id) for usv in self.scenario.usvs),
            *(mission_map.sites[haven.id] for haven in self.scenario.havens),
        ]
        self.legs = Legs(mission_map, self.sites, boats, len(self.tasks))

    def _total_the_past(self) -> None:
        """What the started work has already settled of each measure of a plan."""
        started = [(self.scenario.task_by_id[task], end) for task, end in self.ended.items()]
        self.mct_floor = max((origin.finished for origin in self.origins), default=0)
        self.rc_spent = sum(origin.spent for origin in self.origins)
        done = [(ticks(task.weight), end) for task, end in started if not task.is_crowd]
        for name, visits in visits_to_crowds(self.started, self.past.shares).items():
            crowd = self.scenario.task_by_id[name]
            done += [(urgency_of(crowd, persons), ticks(slot.end)) for slot, persons in visits]
        self.urgency_done = sum(urgency for urgency, _ in done)
        # The sum of urgency times end.
        self.waited = sum(urgency * end for urgency, end in done)
        self.lateness = sum(max(0, end - _limit(task.deadline)) for task, end in started)

    @cached_property
    def roles(self) -> list[list[tuple[int, ...]]]:
        """For each task, the eligible USVs of each member of its team."""
        return [
            [tuple(options)] * task.team
            if isinstance(task.team, int)
            else each_role(
                self.scenario.roles(task), lambda role: tuple(self.usv_number[usv] for usv in role)
            )
            for task, options in zip(self.tasks, self.options, strict=True)
        ]

    @cached_property
    def has_drift(self) -> bool:
        """Whether any open task drifts."""
        return self.scenario.has_moving_work and any(task.drifts for task in self.tasks)

    @cached_property
    def successors(self) -> list[list[int]]:
        return successors_of(self.predecessors)

    @cached_property
    def order(self) -> list[int]:
        return topological_order(self.predecessors)

    @cached_property
    def delays(self) -> Delays:
        return Delays(self.scenario)

    def boats(self) -> list[Boat]:
        """A new state of each USV, at its origin."""
        return [self.voyages.boat(usv) for usv in self.usv_number]

    def numbers_of(self, task: str) -> range:
        """The numbers of an open task: one, or one for each of a crowd's `visits`."""
        return self._numbers[task]

    def work(self, place: int, usv: int, persons: int = 0, start: int | None = None) -> Work:
        """At an open task for which the USV is eligible, or at a haven. Of a crowd it takes `persons`.

        The track of a drifting task depends on the `start`. Without one, this is as in `options`.
        """
        if place < len(self.tasks):
            duration, resource = self.options[place][usv]
            if start is not None and self.sites[place].drifting:
                duration, resource = self._work_from(place, usv, start)
            return Work(duration + self.boardings[place] * persons, resource)
        return Work(ticks(self.scenario.havens[place - self.haven_place(0)].time), 0)

    def errand(self, place: int, usv: int, start: int, end: int, persons: int = 0) -> Errand:
        """A stop at these times, which takes `persons` of a crowd.

        A member of a team takes nobody on board until the persons are split.
        """
        if place >= len(self.tasks):
            return Errand(self.sites[place], end - start, start=start)
        resource = self.resource(place, usv, end - start - self.boardings[place] * persons)
        return Errand(self.sites[place], end - start, resource, persons or self._persons_alone[place], start)

    def resource(self, task: int, usv: int, time: int) -> int:
        """What the USV spends on work that lasts so long. On a track, a slower team mate adds to that."""
        usv_id, listed = self.scenario.usvs[usv].id, self.listed_options[task][usv]
        return self.voyages.mission_map.work_resource(usv_id, self.tasks[task], listed, time)

    def origin_place(self, usv: int) -> int:
        return len(self.tasks) + usv

    def end_place(self, usv: int) -> int:
        return len(self.tasks) + len(self.origins) + usv

    def haven_place(self, haven: int) -> int:
        return len(self.tasks) + 2 * len(self.origins) + haven

    def stops(self, sequence: Sequence[str], usvs: Sequence[str]) -> list[tuple[int, int]]:
        """The places and USVs of a valid chromosome as users write it, without its started tasks."""
        havens = {haven.id: self.haven_place(number) for number, haven in enumerate(self.scenario.havens)}
        places = self.task_number | havens
        genes = zip(sequence, usvs, strict=True)
        return [(places[name], self.usv_number[usv]) for name, usv in genes if name in places]

    def chromosome(self, sequence: Sequence[str], usvs: Sequence[str]) -> Chromosome:
        """As `stops`, in the paper's form: for a mission without `rescue_keys`."""
        usv_by_task = dict(zip(sequence, usvs, strict=True))
        return Chromosome(
            [self.task_number[task] for task in sequence if task in self.task_number],
            [self.usv_number[usv_by_task[task.id]] for task in self.tasks],
        )

    def _with_track(self, task: int) -> dict[int, Work]:
        if not self.tasks[task].has_track:
            return self.listed_options[task]
        start = self.voyages.mission_map.first_chance(self.tasks[task])
        return {usv: self._work_from(task, usv, start) for usv in self.listed_options[task]}

    def _work_from(self, task: int, usv: int, start: int) -> Work:
        usv_id, listed = self.scenario.usvs[usv].id, self.listed_options[task][usv]
        time = self.voyages.mission_map.work_time(usv_id, self.tasks[task], listed.duration, start)
        return Work(time, self.resource(task, usv, time))

    def _options(self) -> list[dict[int, Work]]:
        # Large missions repeat the same few pairs, and sharing them keeps those missions small.
        @cache
        def work(duration: float, resource: float) -> Work:
            return Work(ticks(duration), ticks(resource))

        def by_usv(task: Task) -> dict[int, Work]:
            if task.duration is None:
                options = self.scenario.options(task)
                return {self.usv_number[way.usv]: work(way.duration, way.resource) for way in options}
            usvs = map(self.usv_number.__getitem__, self.scenario.eligible_usvs(task))
            return dict.fromkeys(usvs, work(task.duration, matched_resource(task)))

        return [by_usv(task) for task in self.tasks]


def _limit(value: float | None) -> int:
    return UNLIMITED if value is None else ticks(value)
