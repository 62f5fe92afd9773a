"""The search space of one problem: its arrays, and the way between chromosomes, rows of genes and plans."""

from collections.abc import Iterator

import numpy as np

from mrtas_cli.plans.plan import Plan
from mrtas_cli.scheduling.assembly import plan_from_starts
from mrtas_cli.scheduling.problem import Chromosome, Problem
from mrtas_cli.scheduling.transit import NO_WAY
from mrtas_cli.search.arrays import ARRAYS, mission_arrays, sea_arrays
from mrtas_cli.search.kernels.archive import Archive, blank_archive, merge, offer
from mrtas_cli.search.kernels.bundles import Genes, Scores, blank_genes, blank_scores
from mrtas_cli.search.kernels.decoding import Timetable, blank_timetable, decode_rows
from mrtas_cli.settings.settings import Decoder, Settings

# MCT, RC, and the excess over hard limits.
Score = tuple[int, int, float]


class Space:
    """A problem as the search sees it. Its methods share one timetable, so one thread at a time uses it."""

    # Whether MOEA/D takes part. It cannot where the paper's chromosome does not hold all of a plan.
    has_population = True
    # Whether the search knows each plan's figures to the tick. If not, a plan may turn out to break a limit.
    is_exact = True

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.problem = problem
        self.tasks, self.usvs = len(problem.tasks), len(problem.origins)
        self.mission = mission_arrays(problem, settings)
        self.sea = sea_arrays(problem) if problem.scenario.has_legs else None
        if problem.has_drift or (self.sea is not None and np.isinf(self.sea.miles).any()):
            # A plan that misses a drifting target, or has a leg that land forbids, is past this cap, so it is
            # never feasible.
            self.mission = self.mission._replace(max_mct=min(self.mission.max_mct, NO_WAY - 1))
        self.fills_gaps = settings.decoder == "idle-aware"
        self.table = self.timetable()

    def timetable(self) -> Timetable:
        return blank_timetable(self.tasks, self.usvs)

    def blank_archive(self) -> Archive:
        return blank_archive(self.tasks)

    def take_in(self, plans: Archive, front: Archive) -> None:
        """Offer the front some plans that were found before the search began."""
        merge(plans, front)

    def settle(self, front: Archive) -> None:
        """Bring up to date whatever the ranking draws from the best plans so far. Here that is nothing."""

    def soonest(self, front: Archive) -> Plan | None:
        """The plan in which lifesaving tasks end soonest, where the search ranks plans by that."""
        return None

    def steps(self, rows: int) -> Iterator[tuple[int, int]]:
        """Ranges of rows, each quick enough to keep time limits and Ctrl-C prompt."""
        stride = max(1, ARRAYS.tasks_per_step // max(1, self.tasks))
        return ((first, min(rows, first + stride)) for first in range(0, rows, stride))

    def evaluate(self, genes: Genes) -> Scores:
        """Score every row with the run's decoder."""
        scores = blank_scores(len(genes.order))
        decode_rows(self.mission, self.sea, genes, scores, (0, len(genes.order)), self.fills_gaps, self.table)
        return scores

    def score(self, genes: Genes, fills_gaps: bool) -> Score:
        """Score the first row, and leave its schedule in `table`."""
        scores = blank_scores(1)
        decode_rows(self.mission, self.sea, genes, scores, (0, 1), fills_gaps, self.table)
        return int(scores.mct[0]), int(scores.rc[0]), float(scores.excess[0])

    def genes(self, chromosome: Chromosome) -> Genes:
        genes = blank_genes(1, self.tasks)
        genes.order[0] = chromosome.order
        genes.option[0] = self.mission.option_of[np.arange(self.tasks), np.array(chromosome.usv_of, int)]
        return genes

    def chromosome(self, genes: Genes) -> Chromosome:
        return Chromosome(genes.order[0].tolist(), self.mission.usv[genes.option[0]].tolist())

    def in_start_order(self, genes: Genes, fills_gaps: bool) -> Genes:
        """The same routes as a chromosome for the greedy decoder."""
        self.score(genes, fills_gaps)
        order = genes.order[0]
        by_start_then_end = np.lexsort((self.table.end[order], self.table.start[order]))
        return Genes(order[by_start_then_end][np.newaxis], genes.option)

    def plan(self, genes: Genes, fills_gaps: bool) -> Plan:
        self.score(genes, fills_gaps)
        decoder: Decoder = "idle-aware" if fills_gaps else "greedy"
        return plan_from_starts(self.problem, self.chromosome(genes), self.table.start.tolist(), decoder)

    def submit(self, archive: Archive, genes: Genes, fills_gaps: bool) -> None:
        """Offer a chromosome under its own decoder, and then under the run's, which so wins a tie."""
        if fills_gaps and not self.fills_gaps:
            genes, fills_gaps = self.in_start_order(genes, fills_gaps), False
        offer(archive, genes, 0, self.score(genes, fills_gaps), fills_gaps)
        if self.fills_gaps != fills_gaps:
            offer(archive, genes, 0, self.score(genes, self.fills_gaps), self.fills_gaps)

    def submit_plan(self, archive: Archive, plan: Plan) -> None:
        genes = self.genes(self.problem.chromosome(plan.sequence, plan.usvs))
        self.submit(archive, genes, plan.decoder == "idle-aware")
