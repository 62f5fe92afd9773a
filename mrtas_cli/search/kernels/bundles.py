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

NONE = np.uint32(2**32 - 1)


class Links(NamedTuple):
    """The neighbours of task t are `tasks[first[t]:first[t + 1]]`."""

    first: Indices
    tasks: Indices


class Mission(NamedTuple):
    """A `Problem` as arrays. The options of task t are `first_option[t]` onward, cheapest first."""

    predecessors: Links
    successors: Links
    first_option: Indices
    usv: Indices
    duration: Ticks
    resource: Ticks
    # By task and USV; NONE where it is not eligible.
    option_of: Indices
    release: Ticks
    deadline: Ticks
    ready: Ticks
    budget: Ticks
    until: Ticks
    # Whether it must sail to its end even without a task.
    away: NDArray[np.bool_]
    shortest_duration: int
    mct_floor: int
    rc_spent: int
    max_mct: int
    max_rc: int


class Sea(NamedTuple):
    """`Legs` as arrays. `miles` has the distance in calm water that takes as long as each leg.

    On the open sea it is empty where it would be too large.
    """

    tasks: int
    miles: Reals
    vectors: Reals
    sea_state: Indices
    speed_factor: Reals
    pace: Reals
    rate: Reals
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
    """A view of one row."""
    return Genes(genes.order[row : row + 1], genes.option[row : row + 1])
