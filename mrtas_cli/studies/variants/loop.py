"""The loop of MOEA/D-DE (Li and Zhang, 2009), which all variants share. It is compiled, as the paper's is."""

from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.search.kernels.archive import Archive, copy_row, is_news, offer
from mrtas_cli.search.kernels.bundles import Mission, RandomState, Reals, Sea, Ticks
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.kernels.decoding import Timetable, decode_rows
from mrtas_cli.search.moead import Moead
from mrtas_cli.search.moead.breeding import Population, chebyshev
from mrtas_cli.search.moead.variation import Buffers, Rates, make_child
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings
from mrtas_cli.studies.variants import operators, q_learning

# The chance that parents come from the subproblem's neighbourhood, and not from the whole population.
NEIGHBOR_MATING = 0.9


class Brood(NamedTuple):
    """A policy's choices for each child of a generation, and what came of them."""

    subproblem: Ticks
    operator: Ticks
    neighbors: Ticks
    # 1 where the child scored unlike its parent, and strictly improved a member.
    success: Ticks
    # By member: generations since it last improved.
    stagnation: Ticks
    # How many members one child may replace.
    most_replaced: int
    # Each of these two has no rows unless the policy uses it. Differential evolution varies the random keys.
    keys: Reals
    # Q-learning's value of each operator, after a failure and after a success. It chooses a child at a time.
    values: Reals


class Variant(Moead):
    """Sampler, decoder, archive and scaling are the published algorithm's. A subclass is a policy."""

    def __init__(self, space: Space, settings: Settings) -> None:
        super().__init__(space, settings)
        size, unused = self.size, np.zeros((0, 0))
        self.brood = Brood(
            subproblem=np.arange(size),
            operator=np.full(size, operators.PUBLISHED),
            neighbors=np.full(size, settings.neighbors),
            success=np.zeros(size, np.int64),
            stagnation=np.zeros(size, np.int64),
            most_replaced=2,
            keys=unused,
            values=unused,
        )
        self.random, self.pool = self.buffers.random, np.zeros(size, np.int64)
        self.generations = 0

    def choose(self) -> None:
        """Fill `brood` for the next generation."""

    def learn(self) -> None:
        """From `brood`, after that generation."""

    def step(self, progress: float, archive: Archive | None = None) -> None:
        self._rescale()
        self.choose()
        _generation(
            self.space.mission,
            self.space.sea,
            self.population,
            self.brood,
            self.rates,
            self.archive,
            (self.buffers, self.table, self.pool),
        )
        self.evaluations += self.size
        self.generations += 1
        self.learn()


@kernel
def _generation(
    mission: Mission,
    sea: Sea | None,
    population: Population,
    brood: Brood,
    rates: Rates,
    archive: Archive,
    scratch: tuple[Buffers, Timetable, Ticks],
) -> None:
    buffers, table, pool = scratch
    genes, scores, random = population.genes, population.scores, buffers.random
    child = len(brood.subproblem)
    state = brood.success[child - 1]
    for member in range(child):
        brood.stagnation[member] += 1
    for turn in range(child):
        member = brood.subproblem[turn]
        size = brood.neighbors[turn] if uniform(random) < NEIGHBOR_MATING else child
        first, drawn = min(max(member - size // 2, 0), child - size), below(random, size)
        mates = first + drawn, first + (drawn + 1 + below(random, size - 1)) % size
        parents = member, mates[0] if mates[0] != member else mates[1]
        if len(brood.values):
            brood.operator[turn] = q_learning.choose(brood.values, state, random)

        if brood.operator[turn] == operators.DIFFERENTIAL:
            operators.differential(brood.keys, member, mates, random)
            operators.from_keys(mission, brood.keys, genes, buffers)
        elif brood.operator[turn] == operators.PUBLISHED:
            make_child(mission, genes, parents, genes, child, rates, buffers)
        else:
            operators.from_pool(mission, genes, parents, brood.operator[turn], buffers)
        decode_rows(mission, sea, genes, scores, (child, child + 1), population.fills_gaps, table)
        score = scores.mct[child], scores.rc[child], scores.excess[child]
        if is_news(archive, score[0], score[1], score[2]):
            offer(archive, genes, child, score, population.fills_gaps)

        # A copy of its parent often improves a neighbour, but that is no merit of the operator's.
        is_new = score != (scores.mct[member], scores.rc[member], scores.excess[member])
        improves = _replace(population, brood, first, pool[:size], random)
        brood.success[turn] = 1 if improves and is_new else 0
        if len(brood.values):
            q_learning.learn(brood.values, state, brood.operator[turn], brood.success[turn])
        state = brood.success[turn]


@inlined
def _replace(population: Population, brood: Brood, first: int, pool: Ticks, random: RandomState) -> bool:
    """The child replaces the first few of the shuffled pool that are no better. True if one was worse."""
    scores, ideal, child = population.scores, population.ideal, len(brood.subproblem)
    mct, rc, excess = scores.mct[child], scores.rc[child], scores.excess[child]
    ideal[0], ideal[1] = min(ideal[0], mct), min(ideal[1], rc)
    for index in range(len(pool)):
        pool[index] = first + index
    left, replaced, improves = len(pool), 0, False
    while left and replaced < brood.most_replaced:
        drawn, left = below(random, left), left - 1
        other, pool[drawn] = pool[drawn], pool[left]
        ours = excess, chebyshev(population, other, mct, rc)
        theirs = scores.excess[other], chebyshev(population, other, scores.mct[other], scores.rc[other])
        if ours < theirs:
            improves, brood.stagnation[other] = True, 0
        if ours <= theirs:
            replaced += 1
            copy_row(population.genes, child, population.genes, other)
            scores.mct[other], scores.rc[other], scores.excess[other] = mct, rc, excess
            for index in range(brood.keys.shape[1]):
                brood.keys[other, index] = brood.keys[child, index]
    return improves
