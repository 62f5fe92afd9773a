"""The enhanced MOEA/D of Sun, Yu, Chu and Liu (2025). Its decoders are in `kernels.decoding`."""

from collections.abc import Callable, Sequence

import numpy as np

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.search.kernels.archive import Archive, blank_archive, offer
from mrtas_cli.search.kernels.bundles import Genes, Indices, Ticks, blank_genes, blank_scores, row_of
from mrtas_cli.search.kernels.chance import random_state
from mrtas_cli.search.kernels.decoding import decode_rows
from mrtas_cli.search.moead.breeding import Population, breed, replace_neighbors
from mrtas_cli.search.moead.variation import Rates, blank_buffers, sample_rows
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings

# A weight of exactly 0 would leave the two end subproblems blind to their other objective.
LEAST_WEIGHT = 1e-6


class Moead:
    """Call `start` once and `step` for each generation; `archive` holds the front.

    Both end early, at a consistent state, when `must_stop` says so.
    """

    def __init__(
        self, space: Space, settings: Settings, must_stop: Callable[[], bool] = lambda: False
    ) -> None:
        self.space, self.settings, self.must_stop = space, settings, must_stop
        self.size = size = settings.population
        on_mct = np.linspace(1, 0, size)
        self.population = Population(
            genes=blank_genes(size + 1, space.tasks),
            scores=blank_scores(size + 1),
            weights=np.maximum(np.column_stack([on_mct, 1 - on_mct]), LEAST_WEIGHT),
            neighbors=neighborhoods(size, settings.neighbors),
            ideal=np.full(2, UNLIMITED),
            scale=np.ones(2),
            fills_gaps=space.fills_gaps,
        )
        self.archive = blank_archive(space.tasks)
        self.buffers = blank_buffers(space.tasks, random_state(settings.seed))
        self.table = space.timetable()
        self.rates = starting_rates(settings)
        self.evaluations = 0
        # How many rows of the population are filled. It is less than `size` if `start` was cut short.
        self.members = 0

    @property
    def objectives(self) -> Ticks:
        """The members' MCT in the first row, their RC in the second."""
        scores = self.population.scores
        return np.array([scores.mct[: self.members], scores.rc[: self.members]])

    def start(self) -> None:
        for first, end in self.space.steps(self.size):
            sample_rows(self.space.mission, self.population.genes, (first, end), self.buffers)
            self._evaluate(first, end)
            self.members = end
            if self.must_stop():
                break
        self.population.ideal[:] = self.objectives.min(axis=1)
        self._rescale()

    def step(self, progress: float, archive: Archive | None = None) -> None:
        """One generation, at the share `progress` of the run. New plans go to `archive`, if given."""
        space, objectives = self.space, self._rescale()
        minima, means = objectives.min(axis=1).tolist(), objectives.mean(axis=1).tolist()
        crossover, mutation = operator_rates(self.settings, progress, minima, means)
        self.rates = Rates(crossover, mutation, self.rates.per_gene)
        for first, end in space.steps(self.size):
            breed(
                space.mission,
                space.sea,
                self.population,
                (first, end),
                self.rates,
                archive or self.archive,
                self.buffers,
                self.table,
            )
            self.evaluations += end - first
            if self.must_stop():
                break

    def adopt(self, genes: Genes, subproblem: int) -> None:
        """Treat a chromosome from elsewhere as a child of the subproblem."""
        child = row_of(self.population.genes, self.size)
        child.order[:], child.option[:] = genes
        self._evaluate(self.size, self.size + 1)
        replace_neighbors(self.population, subproblem)

    def _evaluate(self, first: int, end: int) -> None:
        """Decode a range of rows, and offer each to the archive."""
        space, genes, scores = self.space, self.population.genes, self.population.scores
        decode_rows(space.mission, space.sea, genes, scores, (first, end), space.fills_gaps, self.table)
        for row in range(first, end):
            score = int(scores.mct[row]), int(scores.rc[row]), float(scores.excess[row])
            offer(self.archive, genes, row, score, space.fills_gaps)
        self.evaluations += end - first

    def _rescale(self) -> Ticks:
        """Scale both objectives to the population's present range. Returns the objectives."""
        objectives = self.objectives
        self.population.scale[:] = 1 / np.maximum(1, objectives.max(axis=1) - self.population.ideal)
        return objectives


def neighborhoods(size: int, neighbors: int) -> Indices:
    """For each subproblem, those with the nearest weights. On a line of weights, that is a window."""
    first = np.clip(np.arange(size) - neighbors // 2, 0, size - neighbors)
    return (first[:, None] + np.arange(neighbors)).astype(np.uint32)


def starting_rates(settings: Settings) -> Rates:
    """pc0 and pm0, which are also the fixed rates."""
    return Rates(float(settings.pc0), float(settings.pm0), per_gene=settings.mutation == "gene")


def operator_rates(
    settings: Settings, progress: float, minima: Sequence[float], means: Sequence[float]
) -> tuple[float, float]:
    """Equations 6 and 7: (pc, pm), from the share of the run that is over and the population."""
    spreads = [1 - least / mean if mean else 0.0 for least, mean in zip(minima, means, strict=True)]
    # Every term is p_min + (p0 - p_min) × share, so a mean of terms is a mean of shares.
    shares = {
        "adaptive": [1 - progress, *spreads],
        "progress": [1 - progress],
        "distribution": spreads,
        "fixed": [1.0],
    }[settings.operators]
    share = sum(shares) / len(shares)
    return (
        settings.pc_min + (settings.pc0 - settings.pc_min) * share,
        settings.pm_min + (settings.pm0 - settings.pm_min) * share,
    )
