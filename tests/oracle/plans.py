"""Every plan of a tiny rescue that can matter to the ranking."""

import itertools
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.units import ticks
from mrtas_cli.scheduling.decoders import decode_stops
from mrtas_cli.scheduling.problem import Problem
from tests.oracle.routes import unbeaten_routes


class Job(NamedTuple):
    """A task with its crew, or one USV's visit to a crowd."""

    task: int
    crew: tuple[int, ...]
    # Those whom it takes of a crowd.
    persons: int = 0


def plans_that_save_most(scenario, allow_late=False, routes_of=unbeaten_routes):
    """The feasible plans that pass step 1 of the ranking.

    They are sought among sets undone x splits of crowds x orders x members x chains of calls. `routes_of`
    gives the chains to try for one USV's visits. The decoder splits the persons of a team.
    """
    problem = Problem(scenario)
    routes = cache(partial(routes_of, problem))

    def urgency_undone(work):
        return sum(
            _part_left(problem, number, work) * ticks(task.weight)
            for number, task in enumerate(problem.tasks)
            if task.is_lifesaving
        )

    for _, routings in itertools.groupby(sorted(_routings(problem), key=urgency_undone), urgency_undone):
        feasible = []
        for work in routings:
            choices = [routes(usv, visits) for usv, visits in enumerate(_visits_by_usv(problem, work))]
            for chains_by_usv in itertools.product(*choices):
                plan = decode_stops(problem, _stops(work, chains_by_usv), allow_late)
                if not check_plan(scenario, plan):
                    feasible.append(plan)
        if feasible:
            return feasible
    return []


def _stops(work, chains_by_usv):
    """The chromosome in which each USV makes its first chain of calls, and one more after each task."""
    chains = [iter(own) for own in chains_by_usv]
    stops = [(haven, usv) for usv, own in enumerate(chains) for haven in next(own)]
    for task, crew, persons in work:
        stops += [(task, usv) for usv in crew] * max(1, persons)
        stops += [(haven, usv) for usv in crew for haven in next(chains[usv])]
    return stops


def _part_left(problem, number, work):
    """The part of the whole task that is still undone after these jobs, from 0 to 1."""
    task, jobs = problem.tasks[number], [job for job in work if job.task == number]
    if task.is_crowd:
        return Fraction(problem.persons[number] - sum(job.persons for job in jobs), task.persons)
    return 0 if jobs else 1


def _visits_by_usv(problem, work):
    return tuple(
        tuple((task, persons) for task, crew, persons in work if usv in crew)
        for usv in problem.usv_number.values()
    )


def _routings(problem):
    """Each way to route the fleet once, as jobs in order. Each is a shorter one with a job added."""
    crews = [
        sorted({tuple(sorted(crew)) for crew in itertools.product(*roles) if len(set(crew)) == len(crew)})
        for roles in problem.roles
    ]
    routings = [()]
    while routings:
        longer = {}
        for work in routings:
            unfinished = [task for task in range(len(problem.tasks)) if _part_left(problem, task, work)]
            if all(problem.optional[task] for task in unfinished):
                yield work
            for job in _next_jobs(problem, crews, work, unfinished):
                longer.setdefault(_visits_by_usv(problem, (*work, job)), (*work, job))
        routings = list(longer.values())


def _next_jobs(problem, crews, work, unfinished):
    """A visit to a crowd takes any number of those who still wait."""
    for task in unfinished:
        if set(problem.predecessors[task]).isdisjoint(unfinished):
            waiting = problem.persons[task] - sum(job.persons for job in work if job.task == task)
            loads = range(1, waiting + 1) if problem.tasks[task].is_crowd else [0]
            yield from (Job(task, crew, persons) for crew in crews[task] for persons in loads)
