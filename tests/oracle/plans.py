"""Every plan of a tiny rescue that can matter to the ranking."""

import itertools
from functools import cache, partial

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.units import ticks
from mrtas_cli.scheduling.decoders import decode_stops
from mrtas_cli.scheduling.problem import Problem
from tests.oracle.routes import unbeaten_routes


def plans_that_save_most(scenario, allow_late=False, routes_of=unbeaten_routes):
    """The feasible plans that pass step 1 of the ranking: sets undone x orders x members x chains of calls.

    `routes_of` gives the chains to try for one USV's tasks. The decoder splits the persons of a team.
    """
    problem = Problem(scenario)
    routes = cache(partial(routes_of, problem))

    def urgency_undone(work):
        done = {problem.tasks[task].id for task, _ in work}
        return sum(ticks(task.weight) for task in problem.tasks if task.is_lifesaving and task.id not in done)

    for _, routings in itertools.groupby(sorted(_routings(problem), key=urgency_undone), urgency_undone):
        feasible = []
        for work in routings:
            choices = [routes(usv, tasks) for usv, tasks in enumerate(_tasks_by_usv(problem, work))]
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
    for task, crew in work:
        stops += [(task, usv) for usv in crew]
        stops += [(haven, usv) for usv in crew for haven in next(chains[usv])]
    return stops


def _tasks_by_usv(problem, work):
    return tuple(tuple(task for task, crew in work if usv in crew) for usv in problem.usv_number.values())


def _routings(problem):
    """Each way to route the fleet once, as tasks in order with their crews."""
    tasks, seen = range(len(problem.tasks)), set()
    crews = [
        sorted({tuple(sorted(crew)) for crew in itertools.product(*roles) if len(set(crew)) == len(crew)})
        for roles in problem.roles
    ]
    for count in range(len(tasks) + 1):
        for order in itertools.permutations(tasks, count):
            if any(task not in order and not problem.optional[task] for task in tasks):
                continue
            if any(p not in order[:at] for at, task in enumerate(order) for p in problem.predecessors[task]):
                continue
            for chosen in itertools.product(*(crews[task] for task in order)):
                work = list(zip(order, chosen, strict=True))
                routes = _tasks_by_usv(problem, work)
                if routes not in seen:
                    seen.add(routes)
                    yield work
