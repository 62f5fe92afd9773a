"""The legs that each USV may sail in a feasible plan."""

from collections.abc import Iterator

from mrtas_cli.scheduling.legs import Leg
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.search.bounds.relaxation import Relaxation

NO_LEG = Leg(0, 0, 0)


def possible_legs(relaxation: Relaxation) -> Iterator[tuple[int, int, int, Leg]]:
    """Each (USV, place, target, leg) that is not ruled out by land, precedence, a deadline or `until`.

    A route closes with a leg to the USV's origin, which stands for the way to its end, if it has one.
    """
    problem = relaxation.problem
    latest_ends = relaxation.latest_ends(problem.deadlines)
    earlier = _earlier_tasks(problem)
    for usv, origin in enumerate(problem.origins):
        own = [task for task, options in enumerate(problem.options) if usv in options]
        home, until = problem.origin_place(usv), problem.untils[usv]
        has_end = problem.scenario.usvs[usv].end_position is not None
        durations = relaxation.duration[:, usv].tolist()
        earliest_ends = (relaxation.earliest_start[:, usv] + durations).tolist()

        for place in [home, *own]:
            free_at = origin.ready if place == home else earliest_ends[place]
            done = 0 if place == home else earlier[place]
            for task in own:
                if (done >> task) & 1:
                    continue
                leg = problem.legs.between(usv, place, task)
                if _sailable(leg) and free_at + leg.time + durations[task] <= min(latest_ends[task], until):
                    yield usv, place, task, leg

            if place == home and not origin.away:
                # A USV without work stays where it is.
                yield usv, home, home, NO_LEG
                continue
            leg = problem.legs.between(usv, place, problem.end_place(usv)) if has_end else NO_LEG
            if _sailable(leg) and free_at + leg.time <= until:
                yield usv, place, home, leg


def _earlier_tasks(problem: Problem) -> list[int]:
    """For each task, a number with a bit for itself and for every task that it waits for."""
    earlier = [1 << task for task in range(len(problem.tasks))]
    for task in problem.order:
        for other in problem.predecessors[task]:
            earlier[task] |= earlier[other]
    return earlier


def _sailable(leg: Leg) -> bool:
    return leg.transit != NO_WAY or leg.resource != NO_WAY
