"""What is left to decide in a scenario, numbered from 0 and counted in ticks.

The decoders, the search, the bounds and the exact model all start here, so a replan is to them an
ordinary mission whose USVs enter late.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from mrtas_cli.mission.matching import each_role
from mrtas_cli.mission.precedence import successors_of, topological_order
from mrtas_cli.mission.progress import Progress
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import UNLIMITED, ticks
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.assembly import assemble
from mrtas_cli.scheduling.legs import Legs
from mrtas_cli.scheduling.origins import origins_of
from mrtas_cli.settings.settings import Decoder


class Work(NamedTuple):
    duration: int
    resource: int


class Chromosome(NamedTuple):
    """An order of the open tasks that respects precedence, and a USV for each, by task (not by position)."""

    order: Sequence[int]
    usv_of: Sequence[int]


class Problem:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.past = past = scenario.progress or Progress()
        self.started = past.started
        ended = {slot.task: ticks(slot.end) for slot in past.started}
        self.tasks = [task for task in scenario.tasks if task.id not in ended]
        self.task_number = {task.id: number for number, task in enumerate(self.tasks)}
        self.usv_number = {usv.id: number for number, usv in enumerate(scenario.usvs)}

        self.predecessors = [
            [self.task_number[other] for other in task.after if other not in ended] for task in self.tasks
        ]
        self.releases = [
            max(ticks(task.release), ticks(past.now), *(ended.get(other, 0) for other in task.after))
            for task in self.tasks
        ]
        self.deadlines = [_limit(task.deadline) for task in self.tasks]
        # For each task, its work by eligible USV.
        self.options = self._options()
        self.persons = [task.persons for task in self.tasks]
        self.urgencies = [ticks(task.weight) for task in self.tasks]
        self.urgent = [number for number, urgency in enumerate(self.urgencies) if urgency]
        self.optional = [task.id in scenario.may_be_undone for task in self.tasks]

        self.untils = [_limit(usv.until) for usv in scenario.usvs]
        self.capacities = [UNLIMITED if usv.capacity is None else usv.capacity for usv in scenario.usvs]
        # What each USV may spend after refuelling.
        self.tanks = [_limit(usv.budget) for usv in scenario.usvs]
        self.origins = origins_of(scenario, past)
        self.legs = Legs(scenario, self.tasks, self.origins)

        # What the past has already settled of each measure. `waited` sums urgency times end.
        done = [(scenario.task_by_id[task], end) for task, end in ended.items()]
        self.mct_floor = max((origin.finished for origin in self.origins), default=0)
        self.rc_spent = sum(origin.spent for origin in self.origins)
        self.urgency_done = sum(ticks(task.weight) for task, _ in done)
        self.waited = sum(ticks(task.weight) * end for task, end in done)
        self.lateness = sum(max(0, end - _limit(task.deadline)) for task, end in done)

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
    def successors(self) -> list[list[int]]:
        return successors_of(self.predecessors)

    @cached_property
    def order(self) -> list[int]:
        return topological_order(self.predecessors)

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

    def plan(
        self, chromosome: Chromosome, starts: Sequence[int], decoder: Decoder, allow_late: bool = False
    ) -> Plan:
        """The whole mission's plan, given the start of each open task."""
        order, usv_of = chromosome
        timed = [
            (task, usv_of[task], starts[task], starts[task] + self.options[task][usv_of[task]].duration)
            for task in order
        ]
        return assemble(self, timed, decoder, allow_late)

    def _options(self) -> list[dict[int, Work]]:
        # Capability matching repeats one pair for a whole fleet; sharing it keeps large missions small.
        known: dict[tuple[float, float], Work] = {}

        def work(duration: float, resource: float) -> Work:
            if (found := known.get((duration, resource))) is None:
                found = known[duration, resource] = Work(ticks(duration), ticks(resource))
            return found

        return [
            {self.usv_number[o.usv]: work(o.duration, o.resource) for o in self.scenario.options(task)}
            for task in self.tasks
        ]


def _limit(value: float | None) -> int:
    return UNLIMITED if value is None else ticks(value)
