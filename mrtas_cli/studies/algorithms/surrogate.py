"""Surrogate-assisted MOEA/D, adapted: a model screens candidates, and only the most promising is decoded.

Only the abstract of the original (ASA-MOEA/D) was at hand. Kept from it: radial basis functions, a search
that neighbours guide into empty subregions, and decoding the point that the model knows least about.
"""

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.mission.units import TICKS_PER_UNIT
from mrtas_cli.search.kernels.bundles import Genes, Reals
from mrtas_cli.search.moead import LEAST_WEIGHT, neighborhoods
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings
from mrtas_cli.studies.algorithms.baseline import Baseline, Rows, directions, take
from mrtas_cli.studies.algorithms.rbf import RbfModel

# For each child that is decoded, the model screens so many candidates.
CANDIDATES = 10
# The model is fitted to at most so many chromosomes.
MOST_POINTS = 300
# A child replaces at most so many members.
MOST_REPLACED = 2
# Subproblems breed in this many groups a generation; each group finds the children of the last in place.
GROUPS = 5
# A candidate that has been decoded before is bred again, at most so many times.
RETRIES = 2
# Decoded chromosomes are known by a fingerprint, in a table of this size that forgets on a clash.
REMEMBERED = 2**20


class SurrogateMoead(Baseline):
    def __init__(self, space: Space, settings: Settings) -> None:
        super().__init__(space, settings)
        self.random = np.random.default_rng(settings.seed)
        rays = directions(self.size)
        self.rays = rays / np.linalg.norm(rays, axis=1, keepdims=True)
        # The Chebyshev weights whose best point lies on the ray.
        self.weights = np.maximum(rays[:, ::-1], LEAST_WEIGHT)
        self.neighbors = neighborhoods(self.size, settings.neighbors).astype(np.int64)
        self._salt = self.random.integers(2**63, size=(2, space.tasks), dtype=np.uint64)
        self._seen = np.zeros(REMEMBERED, np.uint64)
        self._recent: list[tuple[Genes, Reals]] = []
        self.ideal = np.full(2, np.inf)

    @property
    def objectives(self) -> Reals:
        return self.scores[:, :2].T * TICKS_PER_UNIT

    def start(self) -> None:
        self.genes = self.breeder.sample(self.size)
        self.scores = self._decode(self.genes).copy()
        self._recent.clear()

    def step(self, progress: float) -> None:
        model = self.fit()
        spread = self.scores[:, :2].max(axis=0) - self.ideal
        self.spread = np.where(spread > 0, spread, 1)
        guides = self.guides()
        strangers = []
        # One subproblem gives its evaluation to the candidate farthest from all that the model knows.
        turns = self.random.permutation(self.size)[1:]
        for group in np.array_split(turns, min(GROUPS, len(turns))):
            candidates, known = self._candidates(group, guides)
            predicted, strangeness = model.predict(candidates)
            aims = np.repeat(group, CANDIDATES)
            # Within each subproblem: unseen ones first, then by predicted excess, then by predicted value.
            keys = self.chebyshev(predicted, aims), np.maximum(0, predicted[:, 2]), known
            ranked = np.lexsort([key.reshape(-1, CANDIDATES) for key in keys])
            self._try(take(candidates, CANDIDATES * np.arange(len(group)) + ranked[:, 0]), group)
            row = strangeness.argmax(axis=0, keepdims=True)
            strangers.append((strangeness[row[0]], take(candidates, row), aims[row]))
        self._try(*max(strangers, key=lambda stranger: float(stranger[0]))[1:])

    def fit(self) -> RbfModel:
        """On the population, then on the newest chromosomes; each once."""
        known = [(self.genes, self.scores), *reversed(self._recent)]
        genes = Genes(*map(np.vstack, zip(*(genes for genes, _ in known), strict=True)))
        scores = np.vstack([scores for _, scores in known])
        rows = np.sort(np.unique(self._fingerprints(genes), return_index=True)[1])[:MOST_POINTS]
        self._recent = [(take(genes, rows), scores[rows])]
        return RbfModel(take(genes, rows), scores[rows], len(self.breeder.space.mission.usv))

    def chebyshev(self, scores: Reals, subproblems: Rows) -> Reals:
        terms = (scores[..., :2] - self.ideal) / self.spread * self.weights[subproblems]
        return np.asarray(np.maximum(terms[..., 0], terms[..., 1]))

    def guides(self) -> Rows:
        """For each empty subregion, the best members of the nearest occupied one on each side; else -1."""
        region = (((self.scores[:, :2] - self.ideal) / self.spread) @ self.rays.T).argmax(axis=1)
        ranked = np.lexsort((self.chebyshev(self.scores, region), self.scores[:, 2], region))
        occupied, first = np.unique(region[ranked], return_index=True)
        after = np.searchsorted(occupied, np.arange(self.size))
        guides: Rows = ranked[first][np.clip(np.column_stack([after - 1, after]), 0, len(occupied) - 1)]
        guides[occupied] = -1
        return guides

    def _candidates(self, group: Rows, guides: Rows) -> tuple[Genes, NDArray[np.bool_]]:
        """For each subproblem, children of its member and a neighbour, or half of them of its guides.

        With them, which ones have been decoded before, however often they were bred again.
        """
        aims = np.repeat(group, CANDIDATES)
        neighbor = self.neighbors[aims, self.random.integers(self.neighbors.shape[1], size=len(aims))]
        guided = (guides[aims, 0] >= 0) & (self.random.random(len(aims)) < 0.5)
        mates = np.where(guided[:, None], guides[aims], np.column_stack([aims, neighbor]))
        candidates = self.breeder.breed(self.genes, mates)
        stale = self._is_known(candidates)
        for _ in range(RETRIES):
            again = self.breeder.breed(self.genes, mates[stale])
            candidates.order[stale], candidates.option[stale] = again
            stale[stale.copy()] = self._is_known(again)
        return candidates, stale

    def _try(self, children: Genes, subproblems: Rows) -> None:
        """Decode the children. Each replaces, in random order, a few neighbours that are no better."""
        scores = self._decode(children)
        pools = self.random.permuted(self.neighbors[subproblems], axis=1)
        held = self.chebyshev(self.scores, np.arange(self.size))
        offered = self.chebyshev(scores[:, None], pools)
        for child, (pool, values) in enumerate(zip(pools, offered, strict=True)):
            excess, theirs = scores[child, 2], self.scores[pool, 2]
            wins = ((excess < theirs) | ((excess == theirs) & (values <= held[pool]))).nonzero()[0]
            for win in wins[:MOST_REPLACED]:
                row = pool[win]
                self.genes.order[row], self.genes.option[row] = children.order[child], children.option[child]
                self.scores[row], held[row] = scores[child], values[win]

    def _decode(self, genes: Genes) -> Reals:
        scores = self.breeder.evaluate(genes)
        self.ideal = np.minimum(self.ideal, scores[:, :2].min(axis=0))
        prints = self._fingerprints(genes)
        self._seen[prints % REMEMBERED] = prints
        self._recent.append((genes, scores))
        return scores

    def _is_known(self, genes: Genes) -> NDArray[np.bool_]:
        prints = self._fingerprints(genes)
        return np.asarray(self._seen[prints % REMEMBERED] == prints)

    def _fingerprints(self, genes: Genes) -> NDArray[np.uint64]:
        return np.asarray(genes.order @ self._salt[0] + genes.option @ self._salt[1])
