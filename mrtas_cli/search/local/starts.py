"""Constructive starts: earliest finish by upward rank, cheapest, and blends of the two."""

from collections.abc import Iterator

import numpy as np

from mrtas_cli.search.kernels.bundles import Genes, Indices, blank_genes
from mrtas_cli.search.kernels.construction import assign
from mrtas_cli.search.local import recipe
from mrtas_cli.search.local.scales import Scales
from mrtas_cli.search.space import Space


def constructed(space: Space, scales: Scales) -> Iterator[Genes]:
    order = _by_upward_rank(space)
    for haste in recipe.START_HASTES:
        genes = blank_genes(1, space.tasks)
        genes.order[0] = order
        assign(space.mission, space.sea, genes, haste * scales.resource / scales.time, space.table)
        yield genes


def _by_upward_rank(space: Space) -> Indices:
    """Tasks by their latest start, under their deadlines and a rough guess at the mission's end."""
    problem, mission = space.problem, space.mission
    first = mission.first_option
    durations = (np.add.reduceat(mission.duration * 1.0, first[:-1].astype(int)) / np.diff(first)).tolist()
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
