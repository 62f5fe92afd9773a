"""First plans for the CP-SAT peer, by list scheduling."""

import heapq
import itertools
from collections.abc import Iterator, Sequence

from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.decoders import decode
from mrtas_cli.scheduling.problem import Chromosome, Problem
from mrtas_cli.search.bounds.relaxation import Relaxation
from mrtas_cli.search.exact.ledger import Box

# How many time units a unit of resource is worth, from a fast plan to a lean one.
RESOURCE_PRICES = (0, 0.3, 1, 3, 10)


def constructed_plans(problem: Problem) -> Iterator[tuple[int, Box, Plan]]:
    """Plans, each with the ticks by which it misses its deadlines and budgets."""
    relaxation = Relaxation(problem)
    due = relaxation.latest_ends(problem.deadlines)
    priorities = (due, relaxation.earliest_ends, range(len(due)))
    for priority, price in itertools.product(priorities, RESOURCE_PRICES):
        yield _schedule(problem, _order(problem, priority), due, price)


def _order(problem: Problem, priority: Sequence[int]) -> list[int]:
    waiting = [len(before) for before in problem.predecessors]
    free = sorted((priority[task], task) for task, count in enumerate(waiting) if not count)
    order = []
    while free:
        order.append(heapq.heappop(free)[1])
        for later in problem.successors[order[-1]]:
            waiting[later] -= 1
            if not waiting[later]:
                heapq.heappush(free, (priority[later], later))
    return order


def _schedule(problem: Problem, order: list[int], due: list[int], price: float) -> tuple[int, Box, Plan]:
    last = [(problem.origin_place(usv), origin.ready) for usv, origin in enumerate(problem.origins)]
    left = [origin.budget for origin in problem.origins]
    ends, usv_of, rc = [0] * len(order), [0] * len(order), problem.rc_spent
    for task in order:
        ready = max([problem.releases[task], *(ends[other] for other in problem.predecessors[task])])
        choices = []
        for usv, (duration, resource) in problem.options[task].items():
            place, free = last[usv]
            leg = problem.legs.between(usv, place, task)
            end, cost = max(ready, free + leg.time) + duration, resource + leg.resource
            excess = max(0, end - due[task]) + max(0, cost - left[usv])
            choices.append((excess, end + price * cost, usv, end, cost))
        _, _, usv, ends[task], cost = min(choices)
        usv_of[task], last[usv] = usv, (task, ends[task])
        left[usv] -= cost
        rc += cost
    late = sum(max(0, end - deadline) for end, deadline in zip(ends, problem.deadlines, strict=True))
    overspent = sum(max(0, -budget) for budget in left)
    return (
        late + overspent,
        Box(max([problem.mct_floor, *ends]), rc),
        decode(problem, Chromosome(order, usv_of), "greedy").plan,
    )
