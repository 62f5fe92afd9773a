"""SparseEA-AGDS, adapted: rates that follow a parent's level, refreshed scores, NSGA-III's survival.

The original (doi:10.1038/s41598-025-91245-z) switches variables off. Every task must be done, so the mask
here is the table of task-USV pairs, with one pair on for each task.
"""

from typing import Any

import moocore
import numpy as np
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.core.infill import InfillCriterion
from pymoo.core.population import Population

from mrtas_cli.search.kernels.bundles import Indices, Reals
from mrtas_cli.studies.algorithms.baseline import Rows, directions
from mrtas_cli.studies.algorithms.pymoo_bridge import MissionProblem, PymooBaseline, genes_of


class SparseAgds(PymooBaseline):
    def build(self, **shared: Any) -> Any:
        mating = ScoredMating(eliminate_duplicates=shared["eliminate_duplicates"])
        return NSGA3(directions(self.size), mating=mating, **shared)


class ScoredMating(InfillCriterion):  # type: ignore[misc]
    """Each member breeds with a random partner. pymoo asks again for as many children as were twins."""

    def _do(
        self, problem: MissionProblem, members: Any, count: int, random_state: np.random.Generator, **_: Any
    ) -> Any:
        breeder, random = problem.breeder, random_state
        parents = genes_of(np.array([member.X for member in members]))
        merit = merits(np.array([member.F for member in members]), np.array([m.CV[0] for m in members]))
        scores = pair_scores(parents.option, merit, len(breeder.space.mission.usv))
        first = np.resize(random.permutation(len(members)), count)
        partner = random.integers(len(members), size=count)
        rate_factors = merit[first] / merit.max()
        children = breeder.breed(parents, np.column_stack([first, partner]), rate_factors)
        crossing, mutating = rate_factors * breeder.rates.crossover, rate_factors * breeder.rates.mutation
        if breeder.rates.per_gene:
            # The scored mutation acts once on a child, so it takes the chance that any gene mutates.
            mutating = 1 - (1 - mutating) ** breeder.space.tasks
        crossed, mutated = (random.random((count, 2)) < np.column_stack([crossing, mutating])).T
        option = children.option
        option[crossed] = scored_crossover(option[crossed], parents.option[partner[crossed]], scores, random)
        option[mutated] = scored_mutation(option[mutated], breeder.space.mission.first_option, scores, random)
        return Population.new("X", np.hstack(children))


def merits(objectives: Reals, excess: Reals) -> Rows:
    """R for the first of R non-dominated levels, 1 for the last. Infeasible members follow, by excess."""
    feasible = excess == 0
    levels = len(excess) + 1 + excess
    if feasible.any():
        levels[feasible] = moocore.pareto_rank(objectives[feasible])
    return np.unique(-levels, return_inverse=True)[1] + 1


def pair_scores(option: Indices, merit: Rows, pairs: int) -> Reals:
    """Low for the task-USV pairs that many good members use."""
    use = np.bincount(option.ravel(), np.repeat(merit, option.shape[1]), pairs)
    return np.asarray(use.max() - use + 1, float)


def scored_crossover(
    option: Indices, partner: Indices, scores: Reals, random: np.random.Generator
) -> Indices:
    """Of two tasks on which a child and its partner differ, adopt the partner's pair that scores lower."""
    rows, differ = np.arange(len(option)), option != partner
    one, other = (random.random((2, *option.shape)) * differ).argmax(axis=2)
    task = np.where(scores[partner[rows, one]] <= scores[partner[rows, other]], one, other)
    option[rows, task] = partner[rows, task]
    return option


def scored_mutation(
    option: Indices, first_option: Indices, scores: Reals, random: np.random.Generator
) -> Indices:
    """Of two pairs that a child does not use, adopt the one that scores lower."""
    rows = np.arange(len(option))
    draws = random.random((2, len(option), len(scores)))
    draws[:, rows[:, None], option] = -1
    one, other = draws.argmax(axis=2)
    pair = np.where(scores[one] <= scores[other], one, other)
    option[rows, np.searchsorted(first_option, pair, side="right") - 1] = pair
    return option
