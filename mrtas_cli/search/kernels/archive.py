"""Every plan that no other beats: the front of MCT and RC among the plans of the best rank seen."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.search.kernels.bundles import Genes, Indices, Reals, Ticks, blank_genes, row_of

MOST_PLANS = 4096
MOST_GENES = 4_000_000

# The excess over hard limits, the urgency and the number of tasks left undone, and lateness. Less is better.
Rank = tuple[float, float, float, float]


class Archive(NamedTuple):
    """The first `size[0]` entries are in use, sorted by MCT. `row` points into the last three fields.

    All have the same `rank`, and wait at most `wait_factor` times the least wait seen at that rank.
    """

    size: Ticks
    rank: Reals
    least_wait: Reals
    wait_factor: float
    mct: Ticks
    rc: Ticks
    row: Indices
    wait: Reals
    genes: Genes
    fills_gaps: NDArray[np.bool_]


def blank_archive(tasks: int, options: int | None = None, wait_factor: float = 1.0) -> Archive:
    """`options` is the width of a row of options, where that is not one for each task."""
    room = min(MOST_PLANS, max(64, MOST_GENES // max(1, tasks + (options or tasks))))
    return Archive(
        size=np.zeros(1, np.int64),
        rank=np.full(4, np.inf),
        least_wait=np.full(1, np.inf),
        wait_factor=float(wait_factor),
        mct=np.zeros(room, np.int64),
        rc=np.zeros(room, np.int64),
        row=np.arange(room, dtype=np.uint32),
        wait=np.zeros(room),
        genes=blank_genes(room, tasks, options),
        fills_gaps=np.zeros(room, np.bool_),
    )


def points(archive: Archive) -> Ticks:
    """A row (MCT, RC) for each feasible entry, fastest first."""
    size = 0 if archive.rank[0] else archive.size[0]
    return np.column_stack([archive.mct[:size], archive.rc[:size]])


def entry(archive: Archive, index: int) -> tuple[Genes, bool]:
    """Its chromosome, and whether that is for the idle-aware decoder."""
    row = archive.row[index]
    return row_of(archive.genes, row), bool(archive.fills_gaps[row])


@inlined
def is_news(archive: Archive, mct: int, rc: int, excess: float) -> bool:
    """Whether the archive holds nothing as good, where only excess goes before the objectives."""
    if excess != archive.rank[0]:
        return bool(excess < archive.rank[0])
    faster = count_up_to(archive, mct)
    return faster == 0 or bool(rc < archive.rc[faster - 1])


@inlined
def is_beaten(archive: Archive, mct: int, rc: int, excess: float) -> bool:
    """Whether the archive holds something better."""
    return not (is_news(archive, mct - 1, rc, excess) and is_news(archive, mct, rc - 1, excess))


@kernel
def offer(archive: Archive, genes: Genes, row: int, score: tuple[int, int, float], fills_gaps: bool) -> None:
    """Keep the chromosome unless it is beaten, and drop what it beats or equals."""
    mct, rc, excess = score
    if is_beaten(archive, mct, rc, excess):
        return
    if excess < archive.rank[0]:
        _restart(archive, (excess, 0.0, 0.0, 0.0))
    add(archive, genes, row, (mct, rc, 0.0), fills_gaps)


@inlined
def admits(archive: Archive, rank: Rank, mct: int, rc: int, wait: float) -> bool:
    """As `is_news`, under the whole ranking. Entries that the plan outranks are dropped at once."""
    if rank > rank_of(archive):
        return False
    if rank < rank_of(archive):
        _restart(archive, rank)
    _note_wait(archive, wait)
    if wait > longest_wait(archive):
        return False
    index = count_up_to(archive, mct) - 1
    if index < 0 or rc < archive.rc[index]:
        return True
    is_tie = mct == archive.mct[index] and rc == archive.rc[index]
    return bool(is_tie and wait < archive.wait[archive.row[index]])


@inlined
def add(archive: Archive, genes: Genes, row: int, score: tuple[int, int, float], fills_gaps: bool) -> None:
    """Keep a chromosome with this MCT, RC and wait, and drop what it beats or equals."""
    mct, rc, wait = score
    index = count_up_to(archive, mct - 1)
    while index < archive.size[0] and archive.rc[index] >= rc:
        _remove(archive, index)
    size = archive.size[0]
    spare = archive.row[size]
    for moved in range(size, index, -1):
        _move(archive, moved - 1, moved)
    archive.mct[index], archive.rc[index], archive.row[index] = mct, rc, spare
    archive.fills_gaps[spare], archive.wait[spare] = fills_gaps, wait
    copy_row(genes, row, archive.genes, spare)
    archive.size[0] = size + 1
    if size + 1 == len(archive.row):
        _remove(archive, _least_useful(archive))


@kernel
def thin(archive: Archive, most: int) -> None:
    while archive.size[0] > most:
        _remove(archive, _least_useful(archive))


@kernel
def merge(source: Archive, target: Archive) -> None:
    """Add to `target` what is news to it."""
    if rank_of(source) < rank_of(target):
        _restart(target, rank_of(source))
    if rank_of(source) == rank_of(target):
        _note_wait(target, source.least_wait[0])
    for index in range(source.size[0]):
        row, mct, rc = source.row[index] + 0, source.mct[index], source.rc[index]
        if admits(target, rank_of(source), mct, rc, source.wait[row]):
            add(target, source.genes, row, (mct, rc, source.wait[row]), source.fills_gaps[row])


def clear(archive: Archive) -> None:
    archive.size[0], archive.rank[:] = 0, np.inf


@inlined
def rank_of(archive: Archive) -> Rank:
    return archive.rank[0], archive.rank[1], archive.rank[2], archive.rank[3]


@inlined
def longest_wait(archive: Archive) -> float:
    """That is within the slack."""
    return (
        np.inf
        if archive.wait_factor == np.inf
        else float(np.rint(archive.least_wait[0] * archive.wait_factor))
    )


@inlined
def _restart(archive: Archive, rank: Rank) -> None:
    archive.rank[0], archive.rank[1], archive.rank[2], archive.rank[3] = rank
    archive.size[0], archive.least_wait[0] = 0, np.inf


@inlined
def _note_wait(archive: Archive, wait: float) -> None:
    if wait < archive.least_wait[0]:
        archive.least_wait[0] = wait
        for index in range(archive.size[0] - 1, -1, -1):
            if archive.wait[archive.row[index]] > longest_wait(archive):
                _remove(archive, index)


@inlined
def count_up_to(archive: Archive, mct: int) -> int:
    """How many entries are at least this fast."""
    low, high = 0, archive.size[0]
    while low < high:
        middle = (low + high) >> 1
        if archive.mct[middle] <= mct:
            low = middle + 1
        else:
            high = middle
    return low


@inlined
def _least_useful(archive: Archive) -> int:
    """The inner entry that adds the least hypervolume."""
    least, found = np.inf, 1
    for index in range(1, archive.size[0] - 1):
        area = float(archive.mct[index + 1] - archive.mct[index]) * (
            archive.rc[index - 1] - archive.rc[index]
        )
        if area < least:
            least, found = area, index
    return found


@inlined
def _remove(archive: Archive, index: int) -> None:
    freed = archive.row[index]
    archive.size[0] -= 1
    for moved in range(index, archive.size[0]):
        _move(archive, moved + 1, moved)
    archive.row[archive.size[0]] = freed


@inlined
def _move(archive: Archive, source: int, target: int) -> None:
    archive.mct[target], archive.rc[target] = archive.mct[source], archive.rc[source]
    archive.row[target] = archive.row[source]


@inlined
def copy_row(source: Genes, row: int, target: Genes, target_row: int) -> None:
    for index in range(source.order.shape[1]):
        target.order[target_row, index] = source.order[row, index]
    for index in range(source.option.shape[1]):
        target.option[target_row, index] = source.option[row, index]
