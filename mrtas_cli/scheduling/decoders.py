"""The readable decoders: from a chromosome to a schedule. They are the oracle for the compiled ones."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import cycle, islice
from typing import NamedTuple

from mrtas_cli.mission.units import units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.assembly import TimedStop, assemble, plan_from_starts
from mrtas_cli.scheduling.problem import Chromosome, Problem
from mrtas_cli.scheduling.sites import Site
from mrtas_cli.scheduling.walk import Boat
from mrtas_cli.settings.settings import Decoder

# Each member of a team may put off the meeting with a drifting target, and another may then be too late for
# it. Only members that are just as fast as the target go on doing so for this many rounds.
_MOST_ROUNDS = 1_000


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
    """Greedily, from the place and the USV of each gene."""
    timeline = Timeline(problem)
    for stop in joint_stops(problem, stops):
        timeline.append(stop.place, stop.crew, stop.persons)
    return assemble(problem, timeline.timed, "greedy", allow_late)


@dataclass(slots=True)
class JointStop:
    """The genes that make one stop."""

    place: int
    crew: list[int]
    # At a crowd, the persons that this visit takes on board. At any other stop it is 0.
    persons: int = 0


def joint_stops(problem: Problem, genes: Iterable[tuple[int, int]]) -> list[JointStop]:
    """A team's genes stand side by side.

    A crowd has a gene for each person. Those that a USV has in a row, whatever other USVs do, make one visit.
    """
    stops: list[JointStop] = []
    last_stop_of: dict[int, JointStop] = {}
    for place, usv in genes:
        is_task = place < len(problem.tasks)
        is_crowd = is_task and problem.tasks[place].is_crowd
        if is_crowd and usv in last_stop_of and last_stop_of[usv].place == place:
            last_stop_of[usv].persons += 1
            continue
        if is_task and not is_crowd and stops and stops[-1].place == place:
            stops[-1].crew.append(usv)
        else:
            stops.append(JointStop(place, [usv], persons=1 if is_crowd else 0))
        last_stop_of[usv] = stops[-1]
    return stops


class Timeline:
    """The routes of the whole fleet, which grow at their ends. Each stop starts as early as it can."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.timed: list[TimedStop] = []
        self._boats = problem.boats()
        self._ends: dict[int, int] = {}

    def times(self, place: int, crew: Sequence[int], persons: int = 0) -> tuple[int, int]:
        """The start and end that this stop would have if it came next. A team starts and ends together."""
        start, end, _ = self._times(place, crew, persons)
        return start, end

    def can_meet(self, place: int, crew: Sequence[int]) -> bool:
        """False for a drifting task that the crew could never meet if it came next.

        Such a stop can still be appended, and the checker then refuses the plan.
        """
        _, _, is_met = self._times(place, crew, 0)
        return is_met

    def append(self, place: int, crew: Sequence[int], persons: int = 0) -> None:
        """`persons` are those whom the stop takes of a crowd."""
        start, end = self.times(place, crew, persons)
        self._ends[place] = max(end, self._ends.get(place, 0))
        for usv in crew:
            self._boats[usv].step(self.problem.errand(place, usv, start, end, persons))
            self.timed.append(TimedStop(place, usv, start, end, persons))

    def _times(self, place: int, crew: Sequence[int], persons: int) -> tuple[int, int, bool]:
        """The start, the end, and whether the crew is there by then."""
        problem, site = self.problem, self.problem.sites[place]
        boats = [self._boats[usv] for usv in crew]
        start, is_met = 0, True
        if place < len(problem.tasks):
            # An undone predecessor is for the checker to name.
            predecessor_ends = (self._ends.get(other, 0) for other in problem.predecessors[place])
            start = max([problem.releases[place], *predecessor_ends])
        if not site.drifting:
            start = max(start, *[boat.earliest_start(site) for boat in boats])
        elif (meeting := _joint_meeting(boats, site, start)) is not None:
            start = meeting
        else:
            # The stop gets a start at which a member is not there, for the checker to name.
            start, is_met = max(start, *(boat.free + boat.switching_to(site) for boat in boats)), False
        return start, start + max(problem.work(place, usv, persons, start).duration for usv in crew), is_met


def _joint_meeting(boats: Sequence[Boat], site: Site, start: int) -> int | None:
    """The first time from `start` on at which all can be where the drifting target is."""
    agreed = 0
    for boat in islice(cycle(boats), _MOST_ROUNDS * len(boats)):
        meeting = boat.meeting(site, start)
        if meeting is None:
            return None
        agreed = agreed + 1 if meeting == start else 1
        start = meeting
        if agreed == len(boats):
            return start
    return None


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
