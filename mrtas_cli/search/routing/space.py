"""The search spaces of ruin and recreate: a `Space` with a network, and one with the rescue rules too."""

import copy
from typing import Self

from mrtas_cli.checker import check_plan
from mrtas_cli.mission.units import ticks
from mrtas_cli.plans.plan import Plan
from mrtas_cli.plans.ranking import rank_of
from mrtas_cli.scheduling.assembly import assemble
from mrtas_cli.scheduling.decoders import Timeline
from mrtas_cli.scheduling.problem import Problem
from mrtas_cli.search.arrays import sea_arrays
from mrtas_cli.search.kernels.archive import Archive, blank_archive, offer_ranked
from mrtas_cli.search.kernels.bundles import NONE, Genes, Sea, blank_genes
from mrtas_cli.search.kernels.ranking import SearchRank
from mrtas_cli.search.routing.network import network_of, rescue_of
from mrtas_cli.search.routing.records import Rescue
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings


class RouteSpace(Space):
    """Its plans are the paper's chromosomes, so MOEA/D and the sweeps can share their front."""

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

    def plan(self, genes: Genes, fills_gaps: bool) -> Plan:
        # Ruin and recreate lists its tasks route by route; people read them in order of time.
        return super().plan(genes if fills_gaps else self.in_start_order(genes, fills_gaps), fills_gaps)


class RescueSpace(RouteSpace):
    """Its genes also hold members, calls and who boards where (see `genes`), and its plans have a rank."""

    has_population = False

    def __init__(self, problem: Problem, settings: Settings) -> None:
        super().__init__(problem, settings)
        self.network = self.network._replace(timed=True)
        self.rescue, self.settings = rescue_of(problem, self.network), settings
        self.nodes = len(self.rescue.may)
        further = iter(range(self.tasks + 2 * self.usvs, self.nodes))
        self.members = [
            [task, *(next(further) for _ in roles[1:])] for task, roles in enumerate(problem.roles)
        ]

    def blank_archive(self) -> Archive:
        return blank_archive(self.tasks, 3 * self.nodes, self.settings.wait_factor)

    def blank_genes(self) -> Genes:
        return blank_genes(1, self.tasks, 3 * self.nodes)

    def plan(self, genes: Genes, fills_gaps: bool) -> Plan:
        problem, (usvs, calls, _) = self.problem, genes.option.reshape(3, -1).tolist()
        timeline = Timeline(problem)

        def call_after(nodes: list[int]) -> None:
            for node in nodes:
                if calls[node]:
                    timeline.append(problem.haven_place(calls[node] - 1), [usvs[node]])

        call_after([problem.origin_place(usv) for usv in range(self.usvs)])
        for task in genes.order[0].tolist():
            if usvs[task] != NONE:
                timeline.append(task, sorted(usvs[node] for node in self.members[task]))
                call_after(self.members[task])
        in_time_order = sorted(timeline.timed, key=lambda stop: (stop.start, stop.end))
        return assemble(problem, in_time_order, "greedy", self.settings.allow_late)

    def submit_plan(self, archive: Archive, plan: Plan) -> None:
        """One that breaks a rule or a cap is passed over."""
        scenario = self.problem.scenario
        if check_plan(scenario, plan):
            return
        # Genes hold one call between two tasks, and start each stop as early as it can be.
        genes = self._genes(plan)
        plan = self.plan(genes, False)
        mct, rc = ticks(plan.mct), ticks(plan.rc)
        if mct <= self.mission.max_mct and rc <= self.mission.max_rc and not check_plan(scenario, plan):
            offer_ranked(
                archive,
                genes,
                SearchRank(0, *rank_of(scenario, plan)),
                mct=mct,
                rc=rc,
                wait=ticks(plan.wait or 0),
            )

    def _genes(self, plan: Plan) -> Genes:
        problem, genes = self.problem, self.blank_genes()
        usvs, calls, boards = genes.option.reshape(3, -1)
        shares = {(share.task, problem.usv_number[share.usv]): share.persons for share in plan.shares}
        last = [problem.origin_place(usv) for usv in range(self.usvs)]
        usvs[: self.tasks], usvs[last] = NONE, range(self.usvs)
        seats, order = [iter(members) for members in self.members], {}
        for place, usv in problem.stops(plan.sequence, plan.usvs):
            if place >= self.tasks:
                calls[last[usv]] = place - problem.haven_place(0) + 1
                continue
            order[place] = last[usv] = node = next(seats[place])
            persons = problem.persons[place] * (len(self.members[place]) == 1)
            usvs[node], boards[node] = usv, shares.get((problem.tasks[place].id, usv), persons)
        genes.order[0] = [*order, *(task for task in problem.order if task not in order)]
        return genes
