"""The readable decoders: from a chromosome to a schedule. They are the oracle for the compiled ones."""

from dataclasses import dataclass
from typing import NamedTuple

from mrtas_cli.model.plan import Decoder, Plan
from mrtas_cli.model.problem import Chromosome, Problem
from mrtas_cli.model.units import units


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


def decode(problem: Problem, chromosome: Chromosome, decoder: Decoder) -> Decoding:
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
    return Decoding(problem.plan(chromosome, starts, decoder), filled_gaps)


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
