"""The bundles of arrays that kernels share.

Indices are unsigned, which spares numba's test for negative ones on every access.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.jit import inlined

# One element of `Indices`, or an int.
Index = int | np.uint32
Indices = NDArray[np.uint32]
Ticks = NDArray[np.int64]
Reals = NDArray[np.float64]
RandomState = NDArray[np.uint64]

# Stands for no task, option or place in an array of `Indices`.
NONE = np.uint32(2**32 - 1)


class Adjacency(NamedTuple):
    """Each task's predecessors, or its successors. Those of task t are `tasks[first[t]:first[t + 1]]`."""

    first: Indices
    tasks: Indices


class Mission(NamedTuple):
    """A `Problem` as arrays. An option is one way to do a task: a USV, with its duration and resource."""

    predecessors: Adjacency
    successors: Adjacency
    # The options of task t are those from `first_option[t]` up to `first_option[t + 1]`, cheapest first.
    first_option: Indices
    # By option.
    usv: Indices
    duration: Ticks
    resource: Ticks
    # The option by task and USV, or NONE where the USV is not eligible.
    option_of: Indices
    # By task: its earliest start and its latest end.
    release: Ticks
    deadline: Ticks
    # By USV: when it can set out, what it may still spend, and when it must be done.
    ready: Ticks
    budget: Ticks
    until: Ticks
    # By USV: whether it must sail to its end even without a task.
    away: NDArray[np.bool_]
    shortest_duration: int
    # What the past of a replan already adds: the least MCT, and the resource that is spent.
    mct_floor: int
    rc_spent: int
    # The caps that the user has set, or UNLIMITED.
    max_mct: int
    max_rc: int


class Sea(NamedTuple):
    """`Legs` as arrays. Places are numbered as there."""

    tasks: int
    # By two places: the distance in calm water that takes as long as the leg between them. On the open sea
    # the table is left empty if it would be too large, and distances are worked out from `vectors`.
    miles: Reals
    # The same by target and then by source, so that all legs to one place lie together in memory. Unless work
    # moves, a leg is as long both ways, and this is the same array.
    miles_to: Reals
    # By place: the unit vectors of its way in and its way out (NaN without a position), and its sea state
    # less 1.
    vectors: Reals
    out_vectors: Reals
    sea_state: Indices
    # By sea state: the share of its speed that a USV keeps.
    speed_factor: Reals
    # By USV: the steps that it takes for a mile in calm water, and its resource for each tick under way.
    pace: Reals
    rate: Reals
    # Transit times are rounded up to steps of this many ticks.
    step: int
    # The switching times from place p are `first_switch[p]` onward, sorted by `legs.switch_key`.
    first_switch: Indices
    switch_key: Ticks
    switch_time: Ticks


class Genes(NamedTuple):
    """Chromosomes, a row each: the order of tasks, and each task's option (by task, not by position)."""

    order: Indices
    option: Indices


class Scores(NamedTuple):
    """What decoding each row gave. `excess` sums all overruns of hard limits, so 0 is feasible."""

    mct: Ticks
    rc: Ticks
    excess: Reals


class Effort(NamedTuple):
    """A worker's work in the whole search, and what is left of it. The unit is a sweep's visit to a task."""

    whole: float
    left: float


@inlined
def signed(index: Index) -> int:
    """An element of `Indices` as a plain integer. numba cannot mix the two types in a tuple or a variable."""
    return np.int64(index)  # type: ignore[return-value]


def blank_genes(rows: int, tasks: int, options: int | None = None) -> Genes:
    return Genes(np.zeros((rows, tasks), np.uint32), np.zeros((rows, options or tasks), np.uint32))


def blank_scores(rows: int) -> Scores:
    return Scores(np.zeros(rows, np.int64), np.zeros(rows, np.int64), np.zeros(rows))


def row_of(genes: Genes, row: int) -> Genes:
    """A view of one row, which shares its memory."""
    return Genes(genes.order[row : row + 1], genes.option[row : row + 1])
