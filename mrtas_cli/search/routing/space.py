"""The search spaces of ruin and recreate: a `Space` with a network, and one with the rescue rules too."""

import copy
from collections.abc import Sequence
from itertools import pairwise
from typing import Self

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.precedence import topological_order
from mrtas_cli.mission.units import ticks
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.assembly import assemble
from mrtas_cli.scheduling.decoders import Timeline, joint_stops
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.arrays import sea_arrays
from mrtas_cli.search.kernels.archive import Archive, blank_archive, entry
from mrtas_cli.search.kernels.bundles import NONE, Genes, Sea, blank_genes
from mrtas_cli.search.routing.bundles import Rescue, Routes
from mrtas_cli.search.routing.chains import Chain, chains_of
from mrtas_cli.search.routing.genes import CALL_OFFSET, PARTS, read_genes
from mrtas_cli.search.routing.network import network_of, rescue_of
from mrtas_cli.search.routing.stages import Stages
from mrtas_cli.search.routing.visit_pools import with_visits
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings


class RouteSpace(Space):
    """Its genes are the paper's chromosomes, so MOEA/D and the sweeps can share a front with it."""

    sea: Sea
    rescue: Rescue | None = None

    def __init__(self, problem: Problem, settings: Settings) -> None:
        super().__init__(problem, settings)
        self.sea = self.sea or sea_arrays(problem)
        self.network = network_of(problem, self.mission, self.sea, settings.allow_late)

    @property
    def is_staged(self) -> bool:
        """Whether plans are ranked by when lives are saved, which takes several stages (see `stages`)."""
        return self.rescue is not None and len(self.rescue.stages) > 1

    def twin(self) -> Self:
        """The same space, for another thread."""
        twin = copy.copy(self)
        twin.table = self.timetable()
        return twin

    def blank_genes(self) -> Genes:
        return blank_genes(1, self.tasks)

    def empty_plan(self) -> Genes:
        """Genes in which no task has a route."""
        genes = self.blank_genes()
        genes.order[0] = self.problem.order
        genes.option[0, : self.tasks] = NONE
        return genes

    def read(self, routes: Routes, genes: Genes) -> None:
        """Make the first row of `genes` the plan in hand."""
        read_genes(self.network, self.sea, self.rescue, routes, genes)

    def archives_for_worker(self, front: Archive) -> tuple[Archive, ...]:
        """An archive for each stage of the ranking, with the worker's own front."""
        return (front,)

    def plan(self, genes: Genes, fills_gaps: bool) -> Plan:
        if not fills_gaps:
            # Ruin and recreate lists its tasks route by route, but people read them in order of time.
            genes = self.in_start_order(genes, fills_gaps)
        return super().plan(genes, fills_gaps)


class RescueSpace(RouteSpace):
    """Its genes also hold members, calls and who boards where (see `genes`), and its plans have a rank."""

    has_population = False
    rescue: Rescue

    def __init__(self, problem: Problem, settings: Settings) -> None:
        problem = with_visits(problem)
        super().__init__(problem, settings)
        self.settings = settings
        # Loads are worked out together with times, so every rescue is timed.
        self.network = self.network._replace(is_timed=True)
        self.chains = chains_of(problem)
        self.rescue = rescue_of(problem, self.network, self.chains, settings)
        self.stages = Stages(problem, self.network, self.rescue, self.read, settings.wait_factor)
        self.node_count = len(self.rescue.can_fill)
        # For each task, the nodes of its members.
        further_nodes = iter(range(self.tasks + 2 * self.usvs, self.node_count))
        self.members = [
            [task, *(next(further_nodes) for _ in roles[1:])] for task, roles in enumerate(problem.roles)
        ]

    def blank_archive(self) -> Archive:
        return blank_archive(self.tasks, PARTS * self.node_count, self.settings.wait_factor)

    def blank_genes(self) -> Genes:
        return blank_genes(1, self.tasks, PARTS * self.node_count)

    def plan(self, genes: Genes, fills_gaps: bool) -> Plan:
        problem, timeline = self.problem, Timeline(self.problem)
        usvs, calls, boards = genes.option.reshape(PARTS, -1).tolist()

        def append_calls_after(nodes: list[int]) -> None:
            for node in nodes:
                for haven in self.chains[calls[node] - CALL_OFFSET] if calls[node] else ():
                    timeline.append(problem.haven_place(haven), [usvs[node]])

        append_calls_after([problem.origin_place(usv) for usv in range(self.usvs)])
        for task in genes.order[0].tolist():
            if usvs[task] != NONE:
                persons = boards[task] if problem.tasks[task].is_crowd else 0
                timeline.append(task, sorted(usvs[node] for node in self.members[task]), persons)
                append_calls_after(self.members[task])
        in_time_order = sorted(timeline.timed, key=lambda stop: (stop.start, stop.end))
        return assemble(problem, in_time_order, "greedy", self.settings.allow_late)

    def archives_for_worker(self, front: Archive) -> tuple[Archive, ...]:
        return self.stages.archives_for_worker(front)

    def take_in(self, plans: Archive, front: Archive) -> None:
        # They are ranked anew, since the plans from which a replan starts may have bounded the stages.
        for index in range(plans.size[0]):
            genes, _ = entry(plans, index)
            self.stages.offer(front, genes)

    def settle(self, front: Archive) -> None:
        self.stages.settle(front)

    def soonest(self, front: Archive) -> Plan | None:
        genes = self.stages.soonest(front)
        return self.plan(genes, False) if genes else None

    def submit_plan(self, archive: Archive, plan: Plan) -> None:
        """Offer a plan to the front and the other stages, unless it breaks a rule or a cap.

        Genes start each stop as early as it can be, and hold only the chains of calls that the search knows.
        The plan that they stand for may therefore differ, and is ranked as it is.
        """
        is_over_cap = ticks(plan.mct) > self.mission.max_mct or ticks(plan.rc) > self.mission.max_rc
        if (
            not is_over_cap
            and not check_plan(self.problem.scenario, plan)
            and (genes := self._genes_of(plan))
        ):
            self.stages.offer(archive, genes)
            self.settle(archive)

    def empty_plan(self) -> Genes:
        genes = super().empty_plan()
        _, _, boards = genes.option.reshape(PARTS, -1)
        # The first node of a crowd holds all its persons.
        for task in self.problem.task_number.values():
            boards[task] = self.problem.persons[task]
        return genes

    def _genes_of(self, plan: Plan) -> Genes | None:
        """None if the plan visits a crowd more often than the search provides for."""
        problem, genes = self.problem, self.empty_plan()
        usvs, calls, boards = genes.option.reshape(PARTS, -1)
        shares = {(share.task, problem.usv_number[share.usv]): share.persons for share in plan.shares}
        # For each USV, the last node of its route so far.
        last_node = [problem.origin_place(usv) for usv in range(self.usvs)]
        usvs[last_node] = range(self.usvs)
        visited = []
        havens_after: dict[int, Chain] = {}
        for stop in joint_stops(problem, problem.stops(plan.sequence, plan.usvs)):
            if stop.place >= self.tasks:
                node = last_node[stop.crew[0]]
                havens_after[node] = (*havens_after.get(node, ()), stop.place - problem.haven_place(0))
                continue
            task = problem.tasks[stop.place]
            place = next(number for number in problem.numbers_of(task.id) if usvs[number] == NONE)
            visited.append(place)
            if task.is_crowd and stop.persons < boards[place]:
                if place == problem.numbers_of(task.id)[-1]:
                    return None
                boards[place], boards[place + 1] = stop.persons, boards[place] - stop.persons
            for node, usv in zip(self.members[place], stop.crew, strict=True):
                last_node[usv], usvs[node] = node, usv
                if task.team_size > 1:
                    boards[node] = shares.get((task.id, usv), 0)
        for node, chain in havens_after.items():
            # The last haven of a chain that the search does not know stands in for all of it.
            calls[node] = self.chains.index(chain if chain in self.chains else chain[-1:]) + CALL_OFFSET
        genes.order[0] = _order_that_keeps(visited, problem)
        return genes


def _order_that_keeps(visited: Sequence[int], problem: Problem) -> list[int]:
    """All tasks in an order that keeps precedence, and the order of those that are visited."""
    if not any(task.is_crowd for task in problem.tasks):
        # No task that is done follows one that is not, so the undone ones can come last.
        return list(dict.fromkeys([*visited, *problem.order]))
    predecessors = [list(tasks) for tasks in problem.predecessors]
    for earlier, later in pairwise(visited):
        predecessors[later].append(earlier)
    return topological_order(predecessors)
