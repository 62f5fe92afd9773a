"""The readable decoders: from a chromosome to a schedule. They are the oracle for the compiled ones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from mrtas_cli.mission.units import ticks, units
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.assembly import Timed, assemble
from mrtas_cli.scheduling.problem import Chromosome, Problem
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
    place: int
    start: int
    end: int


def decode_lists(
    problem: Problem, sequence: Sequence[str], usvs: Sequence[str], decoder: Decoder, allow_late: bool = False
) -> Decoding:
    """Any valid chromosome as users write it. Where the paper's cannot hold the mission, no gap is filled."""
    if problem.scenario.rescue_keys:
        plan = decode_stops(problem, problem.stops(sequence, usvs), allow_late)
        return Decoding(replace(plan, decoder=decoder), [])
    return decode(problem, problem.chromosome(sequence, usvs), decoder, allow_late)


def decode_stops(problem: Problem, stops: Sequence[tuple[int, int]], allow_late: bool = False) -> Plan:
    """Greedily, from places and USVs: calls, and tasks with their members side by side."""
    timeline = Timeline(problem)
    for place, genes in groupby(stops, key=itemgetter(0)):
        usvs = [usv for _, usv in genes]
        for crew in [usvs] if place < len(problem.tasks) else [[usv] for usv in usvs]:
            timeline.append(place, crew)
    return assemble(problem, timeline.timed, "greedy", allow_late)


class Timeline:
    """Routes that grow at their ends, each stop as early as it can be."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.timed: list[Timed] = []
        self._ends: dict[int, int] = {}
        self._free = [origin.ready for origin in problem.origins]
        self._place = [problem.origin_place(usv) for usv in range(len(problem.origins))]
        # Calls do not count: a switching time holds across them.
        self._last_task = list(self._place)

    def times(self, place: int, crew: Sequence[int]) -> tuple[int, int]:
        """The start and end that this stop would have if it came next."""
        problem, legs = self.problem, self.problem.legs
        start = max(
            self._free[usv]
            + legs.between(usv, self._place[usv], place).transit
            + legs.switch(usv, self._last_task[usv], place)
            for usv in crew
        )
        if place >= len(problem.tasks):
            return start, start + ticks(problem.scenario.havens[place - problem.haven_place(0)].time)
        # An undone predecessor is for the checker to name.
        start = max(
            start, problem.releases[place], *(self._ends.get(p, 0) for p in problem.predecessors[place])
        )
        return start, start + max(problem.options[place][usv].duration for usv in crew)

    def append(self, place: int, crew: Sequence[int]) -> None:
        start, end = self.times(place, crew)
        self._ends[place] = end
        for usv in crew:
            self.timed.append((place, usv, start, end))
            self._place[usv], self._free[usv] = place, end
            if place < len(self.problem.tasks):
                self._last_task[usv] = place


def decode(problem: Problem, chromosome: Chromosome, decoder: Decoder, allow_late: bool = False) -> Decoding:
    """Place the tasks in order, each as early as `decoder` allows. Hard limits are for the checker."""
    routes = [
        [_Placed(problem.origin_place(usv), origin.ready, origin.ready)]
        for usv, origin in enumerate(problem.origins)
    ]
    placed: dict[int, _Placed] = {}
    filled_gaps = []
    for task in chromosome.order:
        usv = chromosome.usv_of[task]
        route = routes[usv]
        duration = problem.options[task][usv].duration
        ready = max([problem.releases[task], *(placed[other].end for other in problem.predecessors[task])])

        # Algorithm 1 of the paper: gaps are searched only when the task is ready before its USV is free.
        seeks_gap = decoder == "idle-aware" and ready <= route[-1].end
        for index in range(0 if seeks_gap else len(route) - 1, len(route)):
            previous = route[index]
            start = max(ready, previous.end + problem.legs.between(usv, previous.place, task).time)
            placed[task] = _Placed(task, start, start + duration)
            if index + 1 < len(route) and _fits(problem, usv, placed[task], following := route[index + 1]):
                filled_gaps.append(_filled_gap(problem, task, usv, previous, following))
                break
        route.insert(index + 1, placed[task])
    starts = [placed[task].start for task in range(len(placed))]
    return Decoding(problem.plan(chromosome, starts, decoder, allow_late), filled_gaps)


def _fits(problem: Problem, usv: int, new: _Placed, following: _Placed) -> bool:
    # Tasks of no duration at one instant keep the chromosome's order, so none passes its predecessor.
    if new.start >= following.end:
        return False
    return new.end + problem.legs.between(usv, new.place, following.place).time <= following.start


def _filled_gap(problem: Problem, task: int, usv: int, previous: _Placed, following: _Placed) -> FilledGap:
    return FilledGap(
        task=problem.tasks[task].id,
        usv=problem.scenario.usvs[usv].id,
        opens=units(previous.end),
        closes=units(following.start),
        before=problem.tasks[following.place].id,
    )
