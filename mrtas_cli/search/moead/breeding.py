"""The inner loop of MOEA/D."""

from typing import NamedTuple

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.search.kernels.archive import Archive, copy_row, is_news, offer
from mrtas_cli.search.kernels.bundles import Genes, Index, Indices, Mission, Reals, Scores, Sea, Ticks, signed
from mrtas_cli.search.kernels.chance import below
from mrtas_cli.search.kernels.decoding import Timetable, decode_rows
from mrtas_cli.search.moead.variation import Buffers, Rates, make_child


class Population(NamedTuple):
    """A row for each subproblem, and a last one for the child in hand."""

    genes: Genes
    scores: Scores
    # By subproblem: its weights on MCT and RC, and the subproblems of its neighbourhood.
    weights: Reals
    neighbors: Indices
    # The least MCT and the least RC seen so far.
    ideal: Ticks
    # One over the population's range in each objective.
    scale: Reals
    # Whether the run's decoder is the idle-aware one.
    fills_gaps: bool


@kernel
def breed(
    mission: Mission,
    sea: Sea | None,
    population: Population,
    subproblems: tuple[int, int],
    rates: Rates,
    archive: Archive,
    buffers: Buffers,
    table: Timetable,
) -> None:
    """One child for each of the subproblems, from two different members of its neighbourhood."""
    genes, scores = population.genes, population.scores
    child, size = len(population.neighbors), len(population.neighbors[0])
    first_subproblem, end_subproblem = subproblems
    for subproblem in range(first_subproblem, end_subproblem):
        first = below(buffers.random, size)
        second = (first + 1 + below(buffers.random, size - 1)) % size
        neighbors = population.neighbors[subproblem]
        mates = signed(neighbors[first]), signed(neighbors[second])
        make_child(mission, genes, mates, genes, child, rates, buffers)
        decode_rows(mission, sea, genes, scores, (child, child + 1), population.fills_gaps, table)
        mct, rc, excess = scores.mct[child], scores.rc[child], scores.excess[child]
        if is_news(archive, mct, rc, excess):
            offer(archive, genes, child, (mct, rc, excess), population.fills_gaps)
        replace_neighbors(population, subproblem)


@kernel
def replace_neighbors(population: Population, subproblem: int) -> None:
    """Update the ideal point; the child replaces each neighbour that it beats on that one's Chebyshev value.

    Less excess over the hard limits goes before either objective.
    """
    scores, ideal, child = population.scores, population.ideal, len(population.neighbors)
    mct, rc, excess = scores.mct[child], scores.rc[child], scores.excess[child]
    ideal[0], ideal[1] = min(ideal[0], mct), min(ideal[1], rc)
    for index in range(population.neighbors.shape[1]):
        other = population.neighbors[subproblem, index]
        ours = chebyshev(population, other, mct, rc)
        theirs = chebyshev(population, other, scores.mct[other], scores.rc[other])
        if excess < scores.excess[other] or (excess == scores.excess[other] and ours < theirs):
            copy_row(population.genes, child, population.genes, other)
            scores.mct[other], scores.rc[other], scores.excess[other] = mct, rc, excess


@inlined
def chebyshev(population: Population, subproblem: Index, mct: int, rc: int) -> float:
    """The larger of the two weighted distances from the ideal point."""
    on_mct = population.weights[subproblem, 0] * population.scale[0]
    on_rc = population.weights[subproblem, 1] * population.scale[1]
    return float(max(on_mct * (mct - population.ideal[0]), on_rc * (rc - population.ideal[1])))
