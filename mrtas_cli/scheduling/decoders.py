"""The readable decoders: from a chromosome to a schedule. They are the oracle for the compiled ones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from mrtas_cli.mission.units import units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.assembly import TimedStop, assemble, plan_from_starts
from mrtas_cli.scheduling.problem import Chromosome, Problem
from mrtas_cli.scheduling.walk import Boat
from mrtas_cli.settings.settings import Decoder


@dataclass(frozen=True)
class FilledGap:
    """A task that the idle-aware decoder put into idle time of its USV, ahead of the task `before`."""

    task: str
    usv: str
    opens: float
    closes: float
    before: str


class Decoding(NamedTuple):
    plan: Plan
    filled_gaps: list[FilledGap]


class _Placed(NamedTuple):
    """A task on a route: when it starts, and the USV as it is once the task has ended."""

    start: int
    boat: Boat


def decode_lists(
    problem: Problem, sequence: Sequence[str], usvs: Sequence[str], decoder: Decoder, allow_late: bool = False
) -> Decoding:
    """Any valid chromosome as users write it. Where the paper's cannot hold the mission, no gap is filled."""
    if problem.scenario.rescue_keys:
        plan = decode_stops(problem, problem.stops(sequence, usvs), allow_late)
        return Decoding(replace(plan, decoder=decoder), [])
    return decode(problem, problem.chromosome(sequence, usvs), decoder, allow_late)


def decode(problem: Problem, chromosome: Chromosome, decoder: Decoder, allow_late: bool = False) -> Decoding:
    """The paper's decoders: place the tasks in order, each as early as `decoder` allows.

    Hard limits are for the checker.
    """
    # Each route begins with its USV at its origin.
    routes = [[_Placed(boat.free, boat)] for boat in problem.boats()]
    starts, ends = [0] * len(problem.tasks), [0] * len(problem.tasks)
    filled_gaps = []
    for task in chromosome.order:
        usv = chromosome.usv_of[task]
        route = routes[usv]
        ready = max([problem.releases[task], *(ends[other] for other in problem.predecessors[task])])

        # Algorithm 1 of the paper: gaps are searched only when the task is ready before its USV is free.
        index = len(route)
        if decoder == "idle-aware" and ready <= route[-1].boat.free:
            index = _earliest_gap(problem, task, usv, ready, route)
        placed = _place(problem, task, usv, ready, route[index - 1].boat)
        if index < len(route):
            filled_gaps.append(_filled_gap(placed, route[index - 1], route[index]))
        route.insert(index, placed)
        starts[task], ends[task] = placed.start, placed.boat.free
    return Decoding(plan_from_starts(problem, chromosome, starts, decoder, allow_late), filled_gaps)


def decode_stops(problem: Problem, stops: Sequence[tuple[int, int]], allow_late: bool = False) -> Plan:
    """Greedily, from places and USVs: calls, and tasks with their members side by side."""
    timeline = Timeline(problem)
    for place, genes in groupby(stops, key=itemgetter(0)):
        usvs = [usv for _, usv in genes]
        if place < len(problem.tasks):
            timeline.append(place, usvs)
        else:
            # USVs that call at one haven do not wait for each other.
            for usv in usvs:
                timeline.append(place, [usv])
    return assemble(problem, timeline.timed, "greedy", allow_late)


class Timeline:
    """The routes of the whole fleet, which grow at their ends. Each stop starts as early as it can."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.timed: list[TimedStop] = []
        self._boats = problem.boats()
        self._ends: dict[int, int] = {}

    def times(self, place: int, crew: Sequence[int]) -> tuple[int, int]:
        """The start and end that this stop would have if it came next. A team starts and ends together."""
        problem = self.problem
        start = max(self._boats[usv].earliest_start(problem.sites[place]) for usv in crew)
        if place < len(problem.tasks):
            # An undone predecessor is for the checker to name.
            predecessor_ends = (self._ends.get(other, 0) for other in problem.predecessors[place])
            start = max(start, problem.releases[place], *predecessor_ends)
        return start, start + max(problem.work(place, usv).duration for usv in crew)

    def append(self, place: int, crew: Sequence[int]) -> None:
        start, end = self.times(place, crew)
        self._ends[place] = max(end, self._ends.get(place, 0))
        for usv in crew:
            self._boats[usv].step(self.problem.errand(place, usv, start, end))
            self.timed.append(TimedStop(place, usv, start, end))


def _earliest_gap(problem: Problem, task: int, usv: int, ready: int, route: Sequence[_Placed]) -> int:
    """The index of the first task on the route that this one fits in before, or else the route's length."""
    site, duration = problem.sites[task], problem.options[task][usv].duration
    for index in range(1, len(route)):
        previous, following = route[index - 1], route[index]
        # Most gaps are too short by far, and need no trial.
        if previous.boat.earliest_start(site) + duration > following.start:
            continue
        start, boat = _place(problem, task, usv, ready, previous.boat)
        # Tasks of no duration at one instant keep the chromosome's order, so none passes its predecessor.
        keeps_order = start < following.boat.free
        if keeps_order and boat.earliest_start(following.boat.site) <= following.start:
            return index
    return len(route)


def _place(problem: Problem, task: int, usv: int, ready: int, boat: Boat) -> _Placed:
    """The task as the next stop of `boat`, which itself stays as it is."""
    start = max(ready, boat.earliest_start(problem.sites[task]))
    boat = boat.copy()
    boat.step(problem.errand(task, usv, start, start + problem.options[task][usv].duration))
    return _Placed(start, boat)


def _filled_gap(placed: _Placed, previous: _Placed, following: _Placed) -> FilledGap:
    return FilledGap(
        task=placed.boat.site.id,
        usv=placed.boat.usv,
        opens=units(previous.boat.free),
        closes=units(following.start),
        before=following.boat.site.id,
    )
