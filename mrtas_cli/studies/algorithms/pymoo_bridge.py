"""Our problem and operators in pymoo's terms. A row of pymoo's `X` is an order followed by its options."""

import warnings
from abc import abstractmethod
from typing import Any

import numpy as np
from pymoo.core.crossover import Crossover
from pymoo.core.duplicate import DuplicateElimination
from pymoo.core.problem import Problem
from pymoo.core.sampling import Sampling
from pymoo.core.termination import NoTermination

from mrtas_cli.mission.units import TICKS_PER_UNIT, UNLIMITED
from mrtas_cli.search.kernels.bundles import Genes, Indices, Reals
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings
from mrtas_cli.studies.algorithms.baseline import Baseline, Breeder


def genes_of(rows: Indices) -> Genes:
    tasks = rows.shape[1] // 2
    return Genes(rows[:, :tasks].astype(np.uint32), rows[:, tasks:].astype(np.uint32))


class MissionProblem(Problem):  # type: ignore[misc]
    """It declares a constraint only where the mission has hard limits: pymoo's MOEA/D takes none."""

    def __init__(self, breeder: Breeder) -> None:
        mission = breeder.space.mission
        limits = np.concatenate([mission.deadline, mission.budget, [mission.max_mct, mission.max_rc]])
        limited = bool(limits.min() < UNLIMITED)
        super().__init__(n_var=2 * breeder.space.tasks, n_obj=2, n_ieq_constr=int(limited))
        self.breeder = breeder

    def _evaluate(self, rows: Indices, out: dict[str, Reals], *_: Any, **__: Any) -> None:
        scores = self.breeder.evaluate(genes_of(rows))
        out["F"] = scores[:, :2]
        if self.n_ieq_constr:
            out["G"] = scores[:, 2:]


class _Sampling(Sampling):  # type: ignore[misc]
    def _do(self, problem: MissionProblem, count: int, *_: Any, **__: Any) -> Indices:
        return np.hstack(problem.breeder.sample(count))


class _Variation(Crossover):  # type: ignore[misc]
    """Crossover, mutation and repair in one. Each child takes after another of the two parents."""

    def __init__(self, children: int) -> None:
        super().__init__(n_parents=2, n_offsprings=children, prob=1.0)

    def _do(self, problem: MissionProblem, parents: Indices, *_: Any, **__: Any) -> Indices:
        matings, length = parents.shape[1:]
        first = np.arange(self.n_offsprings * matings)
        mates = np.column_stack([first, (first + matings) % (2 * matings)])
        children = problem.breeder.breed(genes_of(parents.reshape(2 * matings, length)), mates)
        return np.hstack(children).reshape(self.n_offsprings, matings, length)


class Twins(DuplicateElimination):  # type: ignore[misc]
    """Drops what pymoo's default drops, without a table of distances between all chromosomes."""

    def _do(self, members: Any, others: Any, is_duplicate: Any) -> Any:
        seen = set() if others is None else {other.X.tobytes() for other in others}
        for index, member in enumerate(members):
            is_duplicate[index] = (chromosome := member.X.tobytes()) in seen
            if others is None:
                seen.add(chromosome)
        return is_duplicate


def operators(children: int = 2) -> dict[str, Any]:
    """Keywords for a pymoo algorithm. Its MOEA/D keeps one child of a mating, so give it `children=1`."""
    return {"sampling": _Sampling(), "crossover": _Variation(children), "mutation": _already_mutated}


def _already_mutated(problem: MissionProblem, children: Any, **_: Any) -> Any:
    return children


class PymooBaseline(Baseline):
    """A generational algorithm of pymoo's, on our problem."""

    def __init__(self, space: Space, settings: Settings) -> None:
        super().__init__(space, settings)
        self.algorithm = self.build(pop_size=self.size, eliminate_duplicates=Twins(), **operators())
        self.algorithm.setup(MissionProblem(self.breeder), seed=settings.seed, termination=NoTermination())

    @abstractmethod
    def build(self, **shared: Any) -> Any:
        """The algorithm, given the keywords that all share."""

    @property
    def objectives(self) -> Reals:
        return np.array([member.F * TICKS_PER_UNIT for member in self.algorithm.pop]).T

    def start(self) -> None:
        self.step(0)

    def step(self, progress: float) -> None:
        # pymoo gives up when no new chromosome can be bred, as on a mission of two or three tasks.
        if self.algorithm.termination.force_termination:
            return
        # Its normalisation switches warnings off for the whole process.
        with warnings.catch_warnings():
            self.algorithm.next()
