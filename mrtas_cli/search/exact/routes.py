"""The legs that each USV may sail in a feasible plan."""

from collections.abc import Iterator

from mrtas_cli.scheduling.legs import Leg
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.search.bounds.relaxation import Relaxation

NO_LEG = Leg(0, 0, 0)


def possible_legs(relaxation: Relaxation) -> Iterator[tuple[int, int, int, Leg]]:
    """(USV, place, target, leg), without those that land, precedence, a deadline or `until` rules out.

    A route closes with a leg to the USV's origin, which stands for the way to its end, if it has one.
    """
    problem = relaxation.problem
    latest_ends = relaxation.latest_ends(problem.deadlines)
    # For each task, a bit for itself and for every task that it waits for.
    earlier = [1 << task for task in range(len(problem.tasks))]
    for task in problem.order:
        for other in problem.predecessors[task]:
            earlier[task] |= earlier[other]

    for usv, origin in enumerate(problem.origins):
        own = [task for task, options in enumerate(problem.options) if usv in options]
        durations, start = relaxation.duration[:, usv].tolist(), problem.origin_place(usv)
        ends = (relaxation.earliest_start[:, usv] + durations).tolist()
        for place, free, done in [(start, origin.ready, 0), *((t, ends[t], earlier[t]) for t in own)]:
            for task in (task for task in own if not done >> task & 1):
                leg, latest = (
                    problem.legs.between(usv, place, task),
                    min(latest_ends[task], problem.untils[usv]),
                )
                if _sailable(leg) and free + leg.time + durations[task] <= latest:
                    yield usv, place, task, leg
            if place == start and not origin.away:
                yield usv, start, start, NO_LEG
                continue
            has_end = problem.scenario.usvs[usv].end_position is not None
            leg = problem.legs.between(usv, place, problem.end_place(usv)) if has_end else NO_LEG
            if _sailable(leg) and free + leg.time <= problem.untils[usv]:
                yield usv, place, start, leg


def _sailable(leg: Leg) -> bool:
    return not leg.transit == leg.resource == NO_WAY
