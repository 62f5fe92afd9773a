"""What is left to decide in a scenario, numbered from 0 and counted in ticks.

The decoders, the search, the bounds and the exact model all start here, so a replan is to them an
ordinary mission whose USVs enter late.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from mrtas_cli.model.graph import successors_of, topological_order
from mrtas_cli.model.legs import Legs, Origin
from mrtas_cli.model.plan import Decoder, Plan, Slot, in_time_order
from mrtas_cli.model.progress import Progress
from mrtas_cli.model.scenario import Scenario, Usv
from mrtas_cli.model.units import UNLIMITED, ticks, units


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
        self.deadlines = [UNLIMITED if task.deadline is None else ticks(task.deadline) for task in self.tasks]
        # For each task, its work by eligible USV.
        self.options = self._options()
        self.origins = [origin_of(scenario, past, usv) for usv in scenario.usvs]
        self.legs = Legs(scenario, self.tasks, self.origins)

        # What the past has already settled of both objectives.
        self.mct_floor = max(ended.values(), default=0)
        self.rc_spent = sum(_spent(past, usv.id) for usv in scenario.usvs)

    @cached_property
    def successors(self) -> list[list[int]]:
        return successors_of(self.predecessors)

    @cached_property
    def order(self) -> list[int]:
        return topological_order(self.predecessors)

    def origin_place(self, usv: int) -> int:
        return len(self.tasks) + usv

    def chromosome(self, sequence: Sequence[str], usvs: Sequence[str]) -> Chromosome:
        """A valid chromosome as users write it, without its started tasks."""
        usv_by_task = dict(zip(sequence, usvs, strict=True))
        return Chromosome(
            [self.task_number[task] for task in sequence if task in self.task_number],
            [self.usv_number[usv_by_task[task.id]] for task in self.tasks],
        )

    def plan(self, chromosome: Chromosome, starts: Sequence[int], decoder: Decoder) -> Plan:
        """The whole mission's plan, given the start of each open task."""
        order, usv_of = chromosome
        usv_ids = list(self.usv_number)
        slots = {}
        ends = {}
        rc = self.rc_spent
        for task in order:
            usv = usv_of[task]
            duration, resource = self.options[task][usv]
            ends[task] = end = starts[task] + duration
            slots[task] = Slot(
                self.tasks[task].id, usv_ids[usv], units(starts[task]), units(end), units(resource)
            )
            rc += resource
        if self.scenario.has_legs:
            last = [(self.origin_place(usv), origin.ready) for usv, origin in enumerate(self.origins)]
            for task in sorted(order, key=lambda task: (starts[task], ends[task])):
                usv = usv_of[task]
                place, depart = last[usv]
                leg = self.legs.between(usv, place, task)
                slots[task] = slots[task]._replace(
                    depart=units(depart),
                    arrive=units(depart + leg.transit),
                    transit_resource=units(leg.resource),
                )
                rc += leg.resource
                last[usv] = task, ends[task]
        schedule = (*self.started, *slots.values())
        return Plan(
            mct=units(max(self.mct_floor, max(ends.values(), default=0))),
            rc=units(rc),
            sequence=tuple(slot.task for slot in schedule),
            usvs=tuple(slot.usv for slot in schedule),
            schedule=schedule,
            decoder=decoder,
        )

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


def _spent(past: Progress, usv: str) -> int:
    slots = [slot for slot in (*past.started, *past.abandoned) if slot.usv == usv]
    sailed = sum(ticks(passage.resource) for passage in past.passages if passage.usv == usv)
    return sailed + sum(ticks(slot.resource) + ticks(slot.transit_resource) for slot in slots)


def origin_of(scenario: Scenario, past: Progress, usv: Usv) -> Origin:
    """Where, when and with what a USV takes up work that has not started."""
    origin = Origin(
        ready=max(ticks(usv.ready), ticks(past.now)),
        budget=UNLIMITED if usv.budget is None else ticks(usv.budget) - _spent(past, usv.id),
        position=usv.position,
        sea_state=scenario.sea_state,
    )
    done = in_time_order(slot for slot in past.started if slot.usv == usv.id)
    since = 0.0
    if done:
        task, since = scenario.task_by_id[done[-1].task], done[-1].end
        origin = Origin(
            max(origin.ready, ticks(since)),
            origin.budget,
            task.position,
            scenario.sea_state_at(task),
            task.id,
        )
    passages = [passage for passage in past.passages if passage.usv == usv.id and passage.depart >= since]
    if passages:
        latest = passages[-1]
        origin = origin._replace(position=latest.position, sea_state=latest.sea_state or scenario.sea_state)
    under_way = sum(ticks(passage.arrive) - ticks(passage.depart) for passage in passages)
    return origin._replace(idle=max(0, origin.ready - ticks(since) - under_way))
