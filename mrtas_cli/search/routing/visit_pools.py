"""How many visits the search provides for at each crowd."""

import math

from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.routing.parameters import CROWDS


def with_visits(problem: Problem) -> Problem:
    """The same problem, with a task for each visit that a crowd may get."""
    crowds = [number for number, task in enumerate(problem.tasks) if task.is_crowd]
    if not crowds:
        return problem
    most_extra = max(CROWDS.fewest_extra_visits, CROWDS.extra_visits_in_all // len(crowds))
    visits = {}
    for crowd in crowds:
        extra = min(most_extra, max(CROWDS.fewest_extra_visits, len(problem.options[crowd])))
        visits[problem.tasks[crowd].id] = min(problem.persons[crowd], _full_loads(problem, crowd) + extra)
    return Problem(problem.scenario, visits)


def fewest_visits(problem: Problem, crowd: int) -> int:
    """The visits that its largest USV would need alone."""
    return max(1, math.ceil(problem.persons[crowd] / max(_capacities(problem, crowd))))


def _full_loads(problem: Problem, crowd: int) -> int:
    """The visits that its smallest USV would need alone, unless those are far more than the largest needs."""
    by_smallest = math.ceil(problem.persons[crowd] / min(_capacities(problem, crowd)))
    return min(by_smallest, max(CROWDS.most_small_loads, 2 * fewest_visits(problem, crowd)))


def _capacities(problem: Problem, crowd: int) -> list[int]:
    """Those of the crowd's USVs that can carry anybody."""
    return [capacity for usv in problem.options[crowd] if (capacity := problem.capacities[usv])] or [1]
