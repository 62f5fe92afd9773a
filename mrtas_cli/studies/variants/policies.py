"""Each variant's choices of operator, subproblem and neighbourhood. docs/reproduction.md says what differs.

What a policy does in every generation is compiled, so that its seconds are its method's and not Python's.
"""

import math

import numpy as np

from mrtas_cli.jit import kernel
from mrtas_cli.search.kernels.bundles import RandomState, Reals, Ticks
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.moead.breeding import Population, chebyshev
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings
from mrtas_cli.studies.variants import q_learning
from mrtas_cli.studies.variants.loop import Brood, Variant
from mrtas_cli.studies.variants.operators import DIFFERENTIAL, POOL
from mrtas_cli.studies.variants.tree import BINS, DecisionTree, blank_tree, chance, fit

# ENS chooses among neighbourhoods of these shares of the population.
SIZES = (0.05, 0.1, 0.15, 0.2)
# It updates their chances after so many generations.
PERIOD = 10
# This is added to each size's rate of success, so that no size dies out.
LEAST_RATE = 0.05
# So many subproblems compete for each turn.
TOURNAMENT = 10
# The tree of CTAOS learns from so many generations, and from so many features of a subproblem.
REMEMBERED = 10
FEATURES = 4


class Differential(Variant):
    """MOEA/D-DE, on random keys. Nothing in it adapts."""

    def start(self) -> None:
        super().start()
        genes, first = self.population.genes, self.space.mission.first_option.astype(int)
        places = (genes.order.argsort(axis=1) + 0.5) / max(1, self.space.tasks)
        self.brood = self.brood._replace(
            keys=np.hstack([places, (genes.option - first[:-1] + 0.5) / np.diff(first)])
        )
        self.brood.operator[:] = DIFFERENTIAL


class RandomOperators(Variant):
    """The control for the two that learn which operator to use."""

    def choose(self) -> None:
        _draw_operators(self.brood.operator, self.random)


class QLearning(Variant):
    """After MOEA/D-QL (Brambila-Hernández and others, 2024). It learns from each child, inside the loop."""

    def __init__(self, space: Space, settings: Settings) -> None:
        super().__init__(space, settings)
        self.brood = self.brood._replace(values=np.zeros((2, POOL)))


class TreeChoice(Variant):
    """After MOEA/D-CTAOS (Geng, Xu, Zhang and Zhou, 2023): a tree forecasts the success of each operator."""

    def __init__(self, space: Space, settings: Settings) -> None:
        super().__init__(space, settings)
        self.records = np.zeros((REMEMBERED * self.size, FEATURES + POOL), np.int64)
        self.labels = np.zeros(len(self.records), np.int64)
        self.tree, self.chances = blank_tree(FEATURES + POOL, len(self.records)), np.zeros((1, POOL))

    def choose(self) -> None:
        first = self.generations % REMEMBERED * self.size
        self.latest = slice(first, first + self.size)
        _forecast(
            self.population, self.brood, self.tree, self.records[self.latest], self.chances, self.random
        )

    def learn(self) -> None:
        """Until the tree has a split, all operators tie, and the choice is even."""
        self.labels[self.latest], known = self.brood.success, self.generations * self.size
        if self.generations >= 2:
            fit(self.tree, self.records[:known], self.labels[:known])


class Ensemble(Variant):
    """ENS-MOEA/D (Zhao, Suganthan and Zhang, 2012): neighbourhoods by success, turns by utility."""

    def start(self) -> None:
        super().start()
        self.brood = self.brood._replace(most_replaced=math.ceil(self.size / 100))
        self.sizes = np.unique([max(2, round(share * self.size)) for share in SIZES])
        self.chances, self.utility = np.full(len(self.sizes), 1 / len(self.sizes)), np.ones(self.size)
        # By size: failures and successes. By member: MCT and RC at the last update.
        self.tally, self.before = np.zeros((self.size + 1, 2), np.int64), self.objectives

    def choose(self) -> None:
        _draw_turns(self.brood, self.sizes, self.chances, self.utility, self.random)

    def learn(self) -> None:
        _count(self.brood, self.tally)
        if self.generations % PERIOD == 0:
            tally = self.tally[self.sizes]
            rates = tally[:, 1] / np.maximum(1, tally.sum(axis=1)) + LEAST_RATE
            self.chances, self.tally[:] = rates / rates.sum(), 0
            _update_utility(self.population, self.before, self.utility)
            self.before = self.objectives


@kernel
def _draw_operators(operators: Ticks, random: RandomState) -> None:
    for turn in range(len(operators)):
        operators[turn] = below(random, POOL)


@kernel
def _forecast(
    population: Population,
    brood: Brood,
    tree: DecisionTree,
    records: Ticks,
    chances: Reals,
    random: RandomState,
) -> None:
    """Choose each subproblem's operator. A record has weight, scaled objectives, stagnation, operator."""
    scores, ideal, scale = population.scores, population.ideal, population.scale
    for member in range(len(records)):
        record = records[member]
        mct, rc = (scores.mct[member] - ideal[0]) * scale[0], (scores.rc[member] - ideal[1]) * scale[1]
        stagnation = math.log2(1 + brood.stagnation[member]) / 8
        for feature, share in enumerate((population.weights[member, 0], mct, rc, stagnation)):
            record[feature] = min(BINS - 1, int(share * BINS))
        record[FEATURES:] = 0
        for operator in range(POOL):
            record[FEATURES + operator] = 1
            chances[0, operator] = chance(tree, record)
            record[FEATURES + operator] = 0
        brood.operator[member] = q_learning.choose(chances, 0, random)
        record[FEATURES + brood.operator[member]] = 1


@kernel
def _draw_turns(brood: Brood, sizes: Ticks, chances: Reals, utility: Reals, random: RandomState) -> None:
    """In five rounds, or fewer for a small population: the two ends, then winners of tournaments."""
    members = len(utility)
    for turn in range(members):
        place, winner = turn % max(TOURNAMENT, members // 5), below(random, members)
        for _ in range(TOURNAMENT - 1):
            rival = below(random, members)
            winner = rival if utility[rival] > utility[winner] else winner
        brood.subproblem[turn] = winner if place > 1 else place * (members - 1)
        left, index = uniform(random) - chances[0], 0
        while left > 0 and index < len(sizes) - 1:
            index += 1
            left -= chances[index]
        brood.neighbors[turn] = sizes[index]


@kernel
def _count(brood: Brood, tally: Ticks) -> None:
    for turn in range(len(brood.success)):
        tally[brood.neighbors[turn], brood.success[turn]] += 1


@kernel
def _update_utility(population: Population, before: Ticks, utility: Reals) -> None:
    """Back to 1 where the Chebyshev value fell by a thousandth; elsewhere it fades."""
    for member in range(len(utility)):
        old = chebyshev(population, member, before[0, member], before[1, member])
        new = chebyshev(population, member, population.scores.mct[member], population.scores.rc[member])
        gain = max(0.0, 1 - new / old) if old else 0.0
        utility[member] = 1.0 if gain >= 0.001 else utility[member] * (0.95 + 50 * gain)
