"""The legs that each USV may sail in a feasible plan."""

from collections.abc import Iterator

from mrtas_cli.model.legs import Leg
from mrtas_cli.search.relaxation import Relaxation


def possible_legs(relaxation: Relaxation) -> Iterator[tuple[int, int, int, Leg]]:
    """(USV, place, task, leg), without the legs that precedence or a deadline rules out."""
    problem = relaxation.problem
    latest_ends = relaxation.latest_ends(problem.deadlines)
    # For each task, a bit for itself and for every task that it waits for.
    earlier = [1 << task for task in range(len(problem.tasks))]
    for task in problem.order:
        for other in problem.predecessors[task]:
            earlier[task] |= earlier[other]

    for usv, origin in enumerate(problem.origins):
        own = [task for task, options in enumerate(problem.options) if usv in options]
        ends = (relaxation.earliest_start[:, usv] + relaxation.duration[:, usv]).tolist()
        places = [(problem.origin_place(usv), origin.ready, 0)]
        places += [(task, ends[task], earlier[task]) for task in own]
        for place, free, done in places:
            for task in own:
                if not done >> task & 1:
                    leg = problem.legs.between(usv, place, task)
                    if free + leg.time + problem.options[task][usv].duration <= latest_ends[task]:
                        yield usv, place, task, leg
