"""The paper's operators: random chromosomes, crossover, mutation and repair."""

from typing import NamedTuple

import numpy as np

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.search.kernels.archive import copy_row
from mrtas_cli.search.kernels.bundles import NONE, Genes, Indices, Mission, RandomState, signed
from mrtas_cli.search.kernels.chance import below, random_bits, uniform

# The bits in each element of `Indices`.
WORD_BITS = 32


class Buffers(NamedTuple):
    """The random state and scratch space of the operators."""

    random: RandomState
    # By task: how many of its predecessors are not yet in the order, and its position before repair.
    waiting: Indices
    position: Indices
    # The tasks that may come next: as a list, or as a bit for the position of each.
    free: Indices
    # A copy of an order that is being rewritten.
    draft: Indices


class Rates(NamedTuple):
    """The paper's pc and pm."""

    crossover: float
    mutation: float
    # Whether `mutation` is the chance for each position of a child, rather than for the whole child.
    per_gene: bool


def blank_buffers(tasks: int, random: RandomState) -> Buffers:
    return Buffers(random, *(np.zeros(tasks + 1, np.uint32) for _ in range(4)))


@kernel
def sample_rows(mission: Mission, genes: Genes, rows: tuple[int, int], buffers: Buffers) -> None:
    """Random feasible chromosomes: each next task is drawn from those whose predecessors are placed."""
    tasks, successors, free = len(mission.release), mission.successors, buffers.free
    first_row, end_row = rows
    for row in range(first_row, end_row):
        count = 0
        for task in range(tasks):
            genes.option[row, task] = random_option(mission, task, buffers.random)
            buffers.waiting[task] = mission.predecessors.first[task + 1] - mission.predecessors.first[task]
            if buffers.waiting[task] == 0:
                free[count] = task
                count += 1
        for position in range(tasks):
            drawn = below(buffers.random, count)
            genes.order[row, position] = placed = free[drawn]
            count -= 1
            free[drawn] = free[count]
            for link in range(successors.first[placed], successors.first[placed + 1]):
                successor = successors.tasks[link]
                buffers.waiting[successor] -= 1
                if buffers.waiting[successor] == 0:
                    free[count] = successor
                    count += 1


@kernel
def make_child(
    mission: Mission,
    parents: Genes,
    mates: tuple[int, int],
    children: Genes,
    row: int,
    rates: Rates,
    buffers: Buffers,
) -> None:
    """Write a child of the two `mates` into `row`: crossed, mutated, and then repaired."""
    first_parent, second_parent = mates
    copy_row(parents, first_parent, children, row)
    order, option = children.order[row], children.option[row]
    # Both are drawn before any operator acts. Another order of draws would change the plans of every seed.
    crossed = uniform(buffers.random) < rates.crossover
    mutates_once = not rates.per_gene and uniform(buffers.random) < rates.mutation
    if crossed:
        order_crossover(order, parents.order[second_parent], buffers)
        multi_point_crossover(option, parents.option[second_parent], buffers.random)
    if mutates_once and len(order):
        _mutate_once(mission, order, option, buffers.random)
    if rates.per_gene:
        _mutate_each_gene(mission, order, option, rates.mutation, buffers.random)
    if crossed or mutates_once or rates.per_gene:
        repair(mission, order, buffers)


@inlined
def order_crossover(order: Indices, other: Indices, buffers: Buffers) -> None:
    """Keep a random stretch in place, and fill the rest, left to right, in the other parent's order."""
    tasks, kept, rest = len(order), buffers.waiting, buffers.draft
    one_cut, other_cut = below(buffers.random, tasks + 1), below(buffers.random, tasks + 1)
    low, high = min(one_cut, other_cut), max(one_cut, other_cut)
    for position in range(tasks):
        kept[order[position]] = low <= position < high
    count = 0
    # Every task is written, and only one that is not kept advances the count. A branch here could not be
    # predicted, and is measurably slower.
    for position in range(tasks):
        rest[count] = other[position]
        count += 1 - kept[other[position]]
    for position in range(low):
        order[position] = rest[position]
    for position in range(high, tasks):
        order[position] = rest[position - high + low]


@inlined
def multi_point_crossover(option: Indices, other: Indices, random: RandomState) -> None:
    """Take the other parent's USV at the points of a random mask, as is usual in flexible job shops."""
    for first in range(0, len(option), 32):
        mask = random_bits(random)
        for task in range(first, min(first + 32, len(option))):
            takes_other = (mask >> (task - first)) & 1
            option[task] = other[task] if takes_other else option[task]


@inlined
def _mutate_once(mission: Mission, order: Indices, option: Indices, random: RandomState) -> None:
    """Swap two random positions of the order, and the USVs of two random tasks."""
    tasks = len(order)
    position, other = below(random, tasks), below(random, tasks)
    order[position], order[other] = order[other], order[position]
    _swap_usvs(mission, option, below(random, tasks), below(random, tasks), random)


@inlined
def _mutate_each_gene(
    mission: Mission, order: Indices, option: Indices, chance: float, random: RandomState
) -> None:
    """With this chance for each gene, swap it with a random one in both layers.

    The order's genes are its positions, and the USVs' are the tasks. Each layer draws its own partner.
    """
    tasks = len(order)
    for gene in range(tasks):
        if uniform(random) < chance:
            other = below(random, tasks)
            order[gene], order[other] = order[other], order[gene]
            _swap_usvs(mission, option, gene, below(random, tasks), random)


@inlined
def _swap_usvs(mission: Mission, option: Indices, one: int, other: int, random: RandomState) -> None:
    """Give each of two tasks the other's USV. A task for which that is not eligible draws another."""
    for task, usv in ((one, mission.usv[option[other]]), (other, mission.usv[option[one]])):
        option[task] = mission.option_of[task, usv]
        if option[task] == NONE:
            option[task] = random_option(mission, task, random)


@inlined
def random_option(mission: Mission, task: int, random: RandomState) -> int:
    first = signed(mission.first_option[task])
    return first + below(random, mission.first_option[task + 1] - first)


@inlined
def repair(mission: Mission, order: Indices, buffers: Buffers) -> None:
    """Make the order keep precedence: each next task is the earliest whose predecessors are all placed."""
    tasks, successors = len(order), mission.successors
    if not len(successors.tasks):
        return
    # The positions of the tasks that may come next are a set of bits. Unlike a heap, that needs few branches.
    free = buffers.free
    for word in range(tasks // WORD_BITS + 1):
        free[word] = 0
    for position in range(tasks):
        buffers.draft[position] = task = order[position]
        buffers.position[task] = position
        buffers.waiting[task] = mission.predecessors.first[task + 1] - mission.predecessors.first[task]
        _add_bit(free, position, buffers.waiting[task] == 0)

    # No word before this one has a bit.
    word = 0
    for placed in range(tasks):
        while not free[word]:
            word += 1
        order[placed] = task = buffers.draft[_take_lowest_bit(free, word)]
        for link in range(successors.first[task], successors.first[task + 1]):
            successor = successors.tasks[link]
            buffers.waiting[successor] -= 1
            is_free, position = buffers.waiting[successor] == 0, signed(buffers.position[successor])
            _add_bit(free, position, is_free)
            word = min(word, position // WORD_BITS if is_free else word)


@inlined
def _add_bit(bits: Indices, number: int, is_wanted: bool) -> None:
    bits[number // WORD_BITS] |= (1 if is_wanted else 0) << (number % WORD_BITS)


@inlined
def _take_lowest_bit(bits: Indices, word: int) -> int:
    """Clear the lowest bit of this word, and return its number in the whole set."""
    lowest = signed(bits[word]) & -signed(bits[word])
    bits[word] -= lowest
    # The bit's number is the exponent of that power of two. A double holds it above 52 bits, plus 1023.
    exponent: int = (np.float64(lowest).view(np.int64) >> 52) - 1023  # type: ignore[assignment]
    return word * WORD_BITS + exponent
