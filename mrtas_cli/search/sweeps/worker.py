"""One strand of annealing by sweeps, with its own random numbers and its own front."""

from collections.abc import Sequence

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.search.kernels.archive import Archive, blank_archive, clear, merge
from mrtas_cli.search.kernels.bundles import Effort, RandomState, blank_genes, blank_scores
from mrtas_cli.search.record_arrays import blank_records, columns
from mrtas_cli.search.space import Space
from mrtas_cli.search.sweeps import parameters
from mrtas_cli.search.sweeps.aims import aims_of, typical_sizes
from mrtas_cli.search.sweeps.annealing import AnnealState, SweepSetup, anneal_for
from mrtas_cli.search.sweeps.schedule import blank_schedule
from mrtas_cli.search.sweeps.scoring import Scorer
from mrtas_cli.search.sweeps.starts import constructed
from mrtas_cli.settings.settings import Focus


def sweep_workers(
    space: Space, focus: Focus, bounds: tuple[int, int], front: Archive, randoms: Sequence[RandomState]
) -> list["SweepWorker"]:
    """A worker for each random state. The constructive starts enter `front`."""
    typical = typical_sizes(space)
    aims = aims_of(space, typical, focus, bounds)
    for genes in constructed(space, typical):
        space.submit(front, genes, fills_gaps=False)
    starts = blank_archive(space.tasks)
    merge(front, starts)
    setup = SweepSetup(
        aims=aims,
        typical_time=float(typical.time),
        typical_resource=typical.resource,
        has_budgets=bool((space.mission.budget < UNLIMITED).any()),
        ejects=parameters.SWEEPS.ejects,
        splices_per_sweep=float(parameters.SWEEPS.splices_per_sweep),
    )
    return [SweepWorker(space, setup, starts, random) for random in randoms]


class SweepWorker:
    """A `workers.Worker`. An anneal that is not over goes on in the next call.

    It begins on islands, each a fresh search from `starts`, and later joins the front that all workers share.
    """

    def __init__(self, space: Space, setup: SweepSetup, starts: Archive, random: RandomState) -> None:
        self.space, self.setup, self.starts = space, setup, starts
        self.front, self.done = blank_archive(space.tasks), 0
        self.schedule = blank_schedule(space.tasks, space.usvs, random)
        self.state = blank_records(AnnealState, 1)
        child = blank_genes(1, space.tasks)
        self.scorer = Scorer(self.front, child, blank_scores(1), space.timetable(), space.fills_gaps)
        # The work done at which its island ends. It is None once the worker has joined the others.
        self.island_ends: float | None = 0

    def catch_up(self, shared: Archive, effort: Effort) -> None:
        if self.island_ends is not None and self.done >= self.island_ends:
            self._leave_island(effort)
        if self.island_ends is None:
            merge(shared, self.front)

    def work(self, amount: int, effort: Effort) -> None:
        if self.island_ends is not None:
            effort = Effort(effort.whole, float(self.island_ends - self.done))
        mission, sea = self.space.mission, self.space.sea
        self.done += anneal_for(
            mission, sea, self.schedule, self.state, self.setup, self.scorer, effort, amount
        )

    def _leave_island(self, effort: Effort) -> None:
        """Begin a new island if there is time for one, and else join the others."""
        sweeps = parameters.SWEEPS
        shortest_of_use = sweeps.island_sweeps_per_task * self.space.tasks**2
        length = max(shortest_of_use, effort.whole * sweeps.island_share / sweeps.most_islands)
        if effort.left - length < effort.whole * (1 - sweeps.island_share):
            self.island_ends = None
            return
        self.island_ends = self.done + length
        # Clearing the state abandons the anneal in hand.
        columns(self.state)[0] = 0
        clear(self.front)
        merge(self.starts, self.front)
