"""Constructive starts. Tasks are taken in order of their latest start, and each gets a USV in its turn.

One start takes the USV that ends the task first, one takes the cheapest, and the others blend the two.
"""

from collections.abc import Iterator

import numpy as np

from mrtas_cli.jit import kernel
from mrtas_cli.search.kernels.bundles import Genes, Indices, Mission, Sea, blank_genes
from mrtas_cli.search.kernels.decoding import Timetable, latest_linked
from mrtas_cli.search.kernels.legs import leg
from mrtas_cli.search.space import Space
from mrtas_cli.search.sweeps import parameters
from mrtas_cli.search.sweeps.aims import TypicalSizes


def constructed(space: Space, typical: TypicalSizes) -> Iterator[Genes]:
    order = _by_latest_start(space)
    for time_weight in parameters.SWEEPS.time_weights:
        genes = blank_genes(1, space.tasks)
        genes.order[0] = order
        assign(space.mission, space.sea, genes, time_weight * typical.resource / typical.time, space.table)
        yield genes


def _by_latest_start(space: Space) -> Indices:
    """Tasks by their latest start, under their deadlines and a rough guess at the mission's end.

    This is the upward rank of list scheduling. A task counts with its mean duration over its USVs.
    """
    problem, mission = space.problem, space.mission
    first = mission.first_option
    summed_durations = np.add.reduceat(mission.duration.astype(float), first[:-1].astype(int))
    durations = (summed_durations / np.diff(first)).tolist()
    ends = [0.0] * space.tasks
    for task in problem.order:
        ready = max((ends[other] for other in problem.predecessors[task]), default=0)
        ends[task] = max(ready, problem.releases[task]) + durations[task]
    horizon = max(*ends, sum(durations) / space.usvs)
    latest = [0.0] * space.tasks
    for task in reversed(problem.order):
        needed = min((latest[other] for other in problem.successors[task]), default=horizon)
        latest[task] = min(needed, problem.deadlines[task]) - durations[task]
    return np.array(sorted(problem.order, key=latest.__getitem__), np.uint32)


@kernel
def assign(mission: Mission, sea: Sea | None, genes: Genes, time_weight: float, table: Timetable) -> None:
    """Give each task of the first row's order the option with the least resource + `time_weight` × end.

    Options that keep to the USV's budget go before those that do not.
    """
    tasks = len(mission.release)
    for usv in range(len(mission.ready)):
        table.free[usv], table.spent[usv], table.place[usv] = mission.ready[usv], 0, tasks + usv
    for task in genes.order[0]:
        ready = latest_linked(mission.predecessors, table.end, task, mission.release[task])
        least, spends = (True, np.inf), 0
        for option in range(mission.first_option[task], mission.first_option[task + 1]):
            usv = mission.usv[option]
            leg_time, leg_resource = leg(sea, usv, table.place[usv], task)
            end = max(ready, table.free[usv] + leg_time) + mission.duration[option]
            resource = mission.resource[option] + leg_resource
            overspends = table.spent[usv] + resource > mission.budget[usv]
            cost = (overspends, resource + time_weight * end)
            if cost < least:
                least, spends = cost, resource
                genes.option[0, task], table.end[task] = option, end
        usv = mission.usv[genes.option[0, task]]
        table.free[usv], table.place[usv] = table.end[task], task
        table.spent[usv] += spends
