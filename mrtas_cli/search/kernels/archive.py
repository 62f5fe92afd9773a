"""Every non-dominated plan seen, or the nearest miss while there is no feasible one."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.search.kernels.bundles import Genes, Indices, Reals, Ticks, blank_genes, row_of

MOST_PLANS = 4096
MOST_GENES = 2_000_000


class Archive(NamedTuple):
    """The first `size[0]` entries are in use, sorted by MCT. `row` points into `genes` and `fills_gaps`.

    `excess[0]` is that of the one entry while it is infeasible, and 0 from then on.
    """

    size: Ticks
    excess: Reals
    mct: Ticks
    rc: Ticks
    row: Indices
    genes: Genes
    fills_gaps: NDArray[np.bool_]


def blank_archive(tasks: int) -> Archive:
    room = min(MOST_PLANS, max(64, MOST_GENES // max(1, tasks)))
    return Archive(
        size=np.zeros(1, np.int64),
        excess=np.full(1, np.inf),
        mct=np.zeros(room, np.int64),
        rc=np.zeros(room, np.int64),
        row=np.arange(room, dtype=np.uint32),
        genes=blank_genes(room, tasks),
        fills_gaps=np.zeros(room, np.bool_),
    )


def points(archive: Archive) -> Ticks:
    """A row (MCT, RC) for each feasible entry, fastest first."""
    size = 0 if archive.excess[0] else archive.size[0]
    return np.column_stack([archive.mct[:size], archive.rc[:size]])


def entry(archive: Archive, index: int) -> tuple[Genes, bool]:
    """Its chromosome, and whether that is for the idle-aware decoder."""
    row = archive.row[index]
    return row_of(archive.genes, row), bool(archive.fills_gaps[row])


@inlined
def is_news(archive: Archive, mct: int, rc: int, excess: float) -> bool:
    """Whether the archive holds nothing as good."""
    if excess > 0 or archive.excess[0] > 0:
        return bool(excess < archive.excess[0])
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
    if archive.excess[0] > 0:
        archive.size[0], archive.excess[0] = 0, excess
    index = count_up_to(archive, mct - 1)
    while index < archive.size[0] and archive.rc[index] >= rc:
        _remove(archive, index)
    size = archive.size[0]
    spare = archive.row[size]
    for moved in range(size, index, -1):
        _move(archive, moved - 1, moved)
    archive.mct[index], archive.rc[index], archive.row[index] = mct, rc, spare
    archive.fills_gaps[spare] = fills_gaps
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
    for index in range(source.size[0]):
        row, mct, rc = source.row[index] + 0, source.mct[index], source.rc[index]
        if is_news(target, mct, rc, source.excess[0]):
            offer(target, source.genes, row, (mct, rc, source.excess[0]), source.fills_gaps[row])


def clear(archive: Archive) -> None:
    archive.size[0], archive.excess[0] = 0, np.inf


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
    for index in range(source.order.shape[1]):
        target.option[target_row, index] = source.option[row, index]
