"""The search spaces of ruin and recreate: a `Space` with a network, and one with the rescue rules too."""

import copy
from typing import Self

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.units import ticks
from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.assembly import assemble
from mrtas_cli.scheduling.decoders import Timeline
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.arrays import sea_arrays
from mrtas_cli.search.kernels.archive import Archive, blank_archive
from mrtas_cli.search.kernels.bundles import NONE, Genes, Sea, blank_genes
from mrtas_cli.search.routing.bundles import Rescue
from mrtas_cli.search.routing.chains import Chain, chains_of
from mrtas_cli.search.routing.genes import CALL_OFFSET, PARTS
from mrtas_cli.search.routing.network import network_of, rescue_of
from mrtas_cli.search.routing.stages import Stages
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

    def twin(self) -> Self:
        """The same space, for another thread."""
        twin = copy.copy(self)
        twin.table = self.timetable()
        return twin

    def blank_genes(self) -> Genes:
        return blank_genes(1, self.tasks)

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

    def __init__(self, problem: Problem, settings: Settings) -> None:
        super().__init__(problem, settings)
        self.settings = settings
        # Loads are worked out together with times, so every rescue is timed.
        self.network = self.network._replace(is_timed=True)
        self.chains = chains_of(problem)
        self.rescue = rescue_of(problem, self.network, self.chains, has_slack=settings.wait_slack != "off")
        self.stages = Stages(problem, self.network, self.sea, self.rescue, settings.wait_factor)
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
        usvs, calls, _ = genes.option.reshape(PARTS, -1).tolist()

        def append_calls_after(nodes: list[int]) -> None:
            for node in nodes:
                for haven in self.chains[calls[node] - CALL_OFFSET] if calls[node] else ():
                    timeline.append(problem.haven_place(haven), [usvs[node]])

        append_calls_after([problem.origin_place(usv) for usv in range(self.usvs)])
        for task in genes.order[0].tolist():
            if usvs[task] != NONE:
                timeline.append(task, sorted(usvs[node] for node in self.members[task]))
                append_calls_after(self.members[task])
        in_time_order = sorted(timeline.timed, key=lambda stop: (stop.start, stop.end))
        return assemble(problem, in_time_order, "greedy", self.settings.allow_late)

    def archives_for_worker(self, front: Archive) -> tuple[Archive, ...]:
        return self.stages.archives_for_worker(front)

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
        if not is_over_cap and not check_plan(self.problem.scenario, plan):
            self.stages.offer(archive, self._genes_of(plan))
            self.settle(archive)

    def _genes_of(self, plan: Plan) -> Genes:
        problem, genes = self.problem, self.blank_genes()
        usvs, calls, boards = genes.option.reshape(PARTS, -1)
        shares = {(share.task, problem.usv_number[share.usv]): share.persons for share in plan.shares}
        # For each USV, the last node of its route so far.
        last_node = [problem.origin_place(usv) for usv in range(self.usvs)]
        usvs[: self.tasks] = NONE
        usvs[last_node] = range(self.usvs)
        free_nodes = [iter(members) for members in self.members]
        visited = []
        havens_after: dict[int, Chain] = {}
        for place, usv in problem.stops(plan.sequence, plan.usvs):
            if place >= self.tasks:
                node = last_node[usv]
                havens_after[node] = (*havens_after.get(node, ()), place - problem.haven_place(0))
                continue
            visited.append(place)
            node = last_node[usv] = next(free_nodes[place])
            usvs[node] = usv
            # A member of a team takes only its share of the persons.
            is_alone = len(self.members[place]) == 1
            boards[node] = shares.get(
                (problem.tasks[place].id, usv), problem.persons[place] if is_alone else 0
            )
        for node, chain in havens_after.items():
            # The last haven of a chain that the search does not know stands in for all of it.
            calls[node] = self.chains.index(chain if chain in self.chains else chain[-1:]) + CALL_OFFSET
        # Each task is listed once, and the undone ones come last.
        genes.order[0] = list(dict.fromkeys([*visited, *problem.order]))
        return genes
