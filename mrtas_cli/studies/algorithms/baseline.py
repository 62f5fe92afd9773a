"""What every comparison algorithm shares with ours: sampler, operators, decoder and archive."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.jit import kernel
from mrtas_cli.mission.units import TICKS_PER_UNIT
from mrtas_cli.search.kernels.archive import Archive, blank_archive, offer
from mrtas_cli.search.kernels.bundles import Genes, Mission, Reals, Scores, blank_genes
from mrtas_cli.search.kernels.chance import random_state
from mrtas_cli.search.moead import starting_rates
from mrtas_cli.search.moead.variation import Buffers, Rates, blank_buffers, make_child, sample_rows
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings

Rows = NDArray[np.int64]


class Breeder:
    """Its first sample is the first population of `Moead` with the same seed, so runs are truly paired."""

    def __init__(self, space: Space, settings: Settings) -> None:
        self.space = space
        self.rates = starting_rates(settings)
        self.buffers = blank_buffers(space.tasks, random_state(settings.seed))
        self.archive = blank_archive(space.tasks)
        self.evaluations = 0

    def sample(self, count: int) -> Genes:
        genes = blank_genes(count, self.space.tasks)
        sample_rows(self.space.mission, genes, (0, count), self.buffers)
        return genes

    def breed(self, parents: Genes, mates: Rows, rate_factors: Reals | None = None) -> Genes:
        """A child for each pair of rows in `mates`, at the fixed rates times its own factor, if any."""
        children = blank_genes(len(mates), self.space.tasks)
        rate_factors = np.ones(len(mates)) if rate_factors is None else rate_factors
        mates = np.ascontiguousarray(mates)
        _breed_rows(self.space.mission, parents, mates, self.rates, rate_factors, children, self.buffers)
        return children

    def evaluate(self, genes: Genes) -> Reals:
        """A row (MCT, RC, excess) for each chromosome, in the user's units. All go past the archive."""
        scores = self.space.evaluate(genes)
        _offer_rows(self.archive, genes, scores, self.space.fills_gaps)
        self.evaluations += len(genes.order)
        return np.asarray(np.column_stack(scores) / TICKS_PER_UNIT, float)


class Baseline(ABC):
    """Driven like `Moead`: `start` once, then `step` for each generation of at most N evaluations."""

    def __init__(self, space: Space, settings: Settings) -> None:
        self.space, self.settings, self.size = space, settings, settings.population
        self.breeder = Breeder(space, settings)
        self.archive = self.breeder.archive

    @property
    def evaluations(self) -> int:
        return self.breeder.evaluations

    @property
    @abstractmethod
    def objectives(self) -> Reals:
        """In ticks: the members' MCT in the first row, their RC in the second."""

    @abstractmethod
    def start(self) -> None: ...

    @abstractmethod
    def step(self, progress: float) -> None: ...


def directions(count: int) -> Reals:
    """Evenly spaced rays, from the RC axis to the MCT axis."""
    along_mct = np.linspace(0, 1, count)
    return np.column_stack([along_mct, 1 - along_mct])


def take(genes: Genes, rows: Rows) -> Genes:
    return Genes(genes.order[rows], genes.option[rows])


@kernel
def _breed_rows(
    mission: Mission,
    parents: Genes,
    mates: Rows,
    rates: Rates,
    rate_factors: Reals,
    children: Genes,
    buffers: Buffers,
) -> None:
    for row in range(len(mates)):
        pair = mates[row, 0], mates[row, 1]
        factor = rate_factors[row]
        own_rates = Rates(factor * rates.crossover, factor * rates.mutation, rates.per_gene)
        make_child(mission, parents, pair, children, row, own_rates, buffers)


@kernel
def _offer_rows(archive: Archive, genes: Genes, scores: Scores, fills_gaps: bool) -> None:
    for row in range(len(scores.mct)):
        offer(archive, genes, row, (scores.mct[row], scores.rc[row], scores.excess[row]), fills_gaps)
