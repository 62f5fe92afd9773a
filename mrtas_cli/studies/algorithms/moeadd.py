"""MOEA/DD (Li, Deb, Zhang and Kwong, 2015): dominance and decomposition together, a child at a time.

Unlike the original it scales the objectives. In their own units all members fall into a few subregions.
"""

import math
from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.search.kernels.archive import Archive, copy_row, offer
from mrtas_cli.search.kernels.bundles import Genes, Indices, Mission, Reals, Scores, Sea, Ticks
from mrtas_cli.search.kernels.chance import below, uniform
from mrtas_cli.search.kernels.decoding import Timetable, decode_rows
from mrtas_cli.search.moead import neighborhoods
from mrtas_cli.search.moead.variation import Buffers, Rates, make_child
from mrtas_cli.search.space import Space
from mrtas_cli.settings.settings import Settings
from mrtas_cli.studies.algorithms.baseline import Baseline, Rows, directions

# The chance that parents come from the neighbouring subregions, and not from the whole population.
NEIGHBOR_MATING = 0.9
# A member's PBI (penalty-based boundary intersection) is its distance along its ray, plus this many times
# its distance from that ray.
PBI_PENALTY = 5.0


class Niches(NamedTuple):
    """Where the N members and the child in the last row stand."""

    # By subregion: its ray, of length 1; how many members it holds; the sum of their PBI values.
    rays: Reals
    crowd: Rows
    total: Reals
    # By member.
    region: Rows
    pbi: Reals
    level: Rows
    # The members by excess, MCT and RC.
    ranked: Rows
    scratch: Rows
    ideal: Ticks


def blank_niches(size: int) -> Niches:
    rays = directions(size)
    return Niches(
        rays=rays / np.linalg.norm(rays, axis=1, keepdims=True),
        crowd=np.zeros(size, np.int64),
        total=np.zeros(size),
        region=np.zeros(size + 1, np.int64),
        pbi=np.zeros(size + 1),
        level=np.zeros(size + 1, np.int64),
        ranked=np.arange(size + 1),
        scratch=np.zeros(size + 1, np.int64),
        ideal=np.full(2, UNLIMITED),
    )


class MoeaDd(Baseline):
    def __init__(self, space: Space, settings: Settings) -> None:
        super().__init__(space, settings)
        self.niches = blank_niches(self.size)
        self.neighbors = neighborhoods(self.size, settings.neighbors)

    @property
    def objectives(self) -> Reals:
        return np.array([self.scores.mct[:-1], self.scores.rc[:-1]], float)

    def start(self) -> None:
        first = self.breeder.sample(self.size)
        self.breeder.evaluate(first)
        self.genes = Genes(*(np.vstack([layer, layer[:1]]) for layer in first))
        self.scores = self.breeder.space.evaluate(self.genes)
        place(self.scores, self.niches)

    def step(self, progress: float) -> None:
        breeder, space = self.breeder, self.breeder.space
        members = self.genes, self.scores, self.niches, self.neighbors
        tools = breeder.rates, breeder.buffers, space.table, space.fills_gaps
        _generation(space.mission, space.sea, members, tools, self.archive)
        breeder.evaluations += self.size


@kernel
def _generation(
    mission: Mission,
    sea: Sea | None,
    members: tuple[Genes, Scores, Niches, Indices],
    tools: tuple[Rates, Buffers, Timetable, bool],
    archive: Archive,
) -> None:
    genes, scores, niches, neighbors = members
    rates, buffers, table, fills_gaps = tools
    child = len(neighbors)
    for region in range(child):
        make_child(mission, genes, _mates(niches, neighbors[region], buffers), genes, child, rates, buffers)
        decode_rows(mission, sea, genes, scores, (child, child + 1), fills_gaps, table)
        score = scores.mct[child], scores.rc[child], scores.excess[child]
        offer(archive, genes, child, score, fills_gaps)
        place(scores, niches)
        row = victim(niches)
        copy_row(genes, child, genes, row)
        scores.mct[row], scores.rc[row], scores.excess[row] = score
        niches.region[row] = niches.region[child]


@inlined
def _mates(niches: Niches, neighbors: Indices, buffers: Buffers) -> tuple[int, int]:
    """Two members of the neighbouring subregions. Now and then, or if those hold fewer, any two members."""
    size, pool, count = len(niches.rays), niches.scratch, 0
    if uniform(buffers.random) < NEIGHBOR_MATING:
        for member in range(size):
            if neighbors[0] <= niches.region[member] <= neighbors[-1]:
                pool[count] = member
                count += 1
    if count < 2:
        count = size
        for member in range(size):
            pool[member] = member
    first = below(buffers.random, count)
    return pool[first], pool[(first + 1 + below(buffers.random, count - 1)) % count]


@kernel
def place(scores: Scores, niches: Niches) -> None:
    """Give each member its subregion, its PBI value there and its non-dominated level."""
    ideal, rays = niches.ideal, niches.rays
    worst_mct, worst_rc = 0, 0
    for member in range(len(scores.mct)):
        ideal[0], ideal[1] = min(ideal[0], scores.mct[member]), min(ideal[1], scores.rc[member])
        worst_mct, worst_rc = max(worst_mct, scores.mct[member]), max(worst_rc, scores.rc[member])
    per_mct, per_rc = 1 / max(1, worst_mct - ideal[0]), 1 / max(1, worst_rc - ideal[1])
    for region in range(len(rays)):
        niches.crowd[region], niches.total[region] = 0, 0
    for member in range(len(scores.mct)):
        x, y = (scores.mct[member] - ideal[0]) * per_mct, (scores.rc[member] - ideal[1]) * per_rc
        # The nearest ray is one of the two between which the member lies.
        region = min(math.floor(x / max(x + y, 1e-300) * (len(rays) - 1)), len(rays) - 2)
        if _off_ray(rays, region + 1, x, y) < _off_ray(rays, region, x, y):
            region += 1
        pbi = x * rays[region, 0] + y * rays[region, 1] + PBI_PENALTY * _off_ray(rays, region, x, y)
        niches.region[member], niches.pbi[member] = region, pbi
        niches.crowd[region] += 1
        niches.total[region] += pbi
    _sort_into_levels(scores, niches)


@inlined
def _off_ray(rays: Reals, region: int, x: float, y: float) -> float:
    return float(abs(x * rays[region, 1] - y * rays[region, 0]))


@inlined
def _sort_into_levels(scores: Scores, niches: Niches) -> None:
    """One sweep in ranked order. Each amount of excess makes a level of its own, after the feasible ones."""
    ranked, last_on, levels = niches.ranked, niches.scratch, 0
    # Insertion sort, since only two rows have changed.
    for index in range(1, len(ranked)):
        member, hole = ranked[index], index
        while hole and _key(scores, member) < _key(scores, ranked[hole - 1]):
            ranked[hole] = ranked[hole - 1]
            hole -= 1
        ranked[hole] = member
    for member in ranked:
        level = 0
        while level < levels and _dominates(scores, last_on[level], member):
            level += 1
        niches.level[member], last_on[level], levels = level, member, max(levels, level + 1)


@inlined
def _key(scores: Scores, member: int) -> tuple[float, int, int]:
    return scores.excess[member], scores.mct[member], scores.rc[member]


@inlined
def _dominates(scores: Scores, earlier: int, later: int) -> bool:
    if scores.excess[later]:
        return bool(scores.excess[earlier] < scores.excess[later])
    return bool(scores.rc[earlier] <= scores.rc[later]) and _key(scores, earlier) != _key(scores, later)


@kernel
def victim(niches: Niches) -> int:
    """The worst of the last level, unless it is alone in its subregion: then the worst of all."""
    last = 0
    for level in niches.level:
        last = max(last, level)
    member = _worst(niches, last)
    return member if niches.crowd[niches.region[member]] > 1 else _worst(niches, 0)


@inlined
def _worst(niches: Niches, from_level: int) -> int:
    """In the fullest subregion (on a tie, that with the larger sum), the highest PBI on the deepest level."""
    found, worst = 0, (0, 0.0, 0, 0, 0.0)
    for member in range(len(niches.level)):
        region, level = niches.region[member], niches.level[member]
        badness = niches.crowd[region], niches.total[region], region, level, niches.pbi[member]
        if level >= from_level and badness > worst:
            found, worst = member, badness
    return found
