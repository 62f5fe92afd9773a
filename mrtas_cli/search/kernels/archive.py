"""Every plan that no other beats: the front of MCT and RC among the plans of the best rank seen."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.search.kernels.bundles import Genes, Indices, Reals, Ticks, blank_genes, row_of, signed
from mrtas_cli.search.kernels.ranking import SearchRank, wait_limit


class ArchiveParameters(NamedTuple):
    """How large an archive is. A full one drops the entry that adds the least hypervolume."""

    # It has room for as many plans as fit in so many genes, within the two limits below.
    most_genes: int = 4_000_000
    fewest_plans: int = 64
    most_plans: int = 4096


ARCHIVE = ArchiveParameters()


class Archive(NamedTuple):
    """A front of plans that all have the same rank, and whose waits are all within the slack."""

    # One number: how many entries are in use.
    size: Ticks
    # The fields of the entries' rank. Python reads them as `rank`, and kernels with `rank_of`.
    rank_fields: Reals
    # One number: the least wait seen at that rank. An entry waits at most `wait_factor` times as long.
    least_wait: Reals
    wait_factor: float
    # By entry, fastest first: its objectives, and its row in the three fields below.
    mct: Ticks
    rc: Ticks
    row: Indices
    # By row, so that sorting the entries copies no chromosome.
    wait: Reals
    genes: Genes
    fills_gaps: NDArray[np.bool_]

    @property
    def rank(self) -> SearchRank:
        """An empty archive has an infinite rank, which every plan beats."""
        return SearchRank(*self.rank_fields.tolist())


def blank_archive(
    tasks: int, options: int | None = None, wait_factor: float = 1.0, room: int | None = None
) -> Archive:
    """`options` is the width of a row of options, where that is not one for each task."""
    genes_per_plan = max(1, tasks + (options or tasks))
    room = room or min(ARCHIVE.most_plans, max(ARCHIVE.fewest_plans, ARCHIVE.most_genes // genes_per_plan))
    return Archive(
        size=np.zeros(1, np.int64),
        rank_fields=np.full(len(SearchRank._fields), np.inf),
        least_wait=np.full(1, np.inf),
        wait_factor=float(wait_factor),
        mct=np.zeros(room, np.int64),
        rc=np.zeros(room, np.int64),
        row=np.arange(room, dtype=np.uint32),
        wait=np.zeros(room),
        genes=blank_genes(room, tasks, options),
        fills_gaps=np.zeros(room, np.bool_),
    )


def clear(archive: Archive) -> None:
    archive.size[0] = 0
    archive.rank_fields[:] = np.inf


def points(archive: Archive) -> Ticks:
    """A row (MCT, RC) for each feasible entry, fastest first."""
    size = archive.size[0] if archive.rank.is_feasible else 0
    return np.column_stack([archive.mct[:size], archive.rc[:size]])


def entry(archive: Archive, index: int) -> tuple[Genes, bool]:
    """The entry's chromosome, and whether that is for the idle-aware decoder."""
    row = archive.row[index]
    return row_of(archive.genes, row), bool(archive.fills_gaps[row])


@inlined
def rank_of(archive: Archive) -> SearchRank:
    fields = archive.rank_fields
    return SearchRank(fields[0], fields[1], fields[2], fields[3], fields[4], fields[5], fields[6], fields[7])


@inlined
def longest_wait(archive: Archive) -> float:
    """The longest wait that an entry may have."""
    return wait_limit(archive.least_wait[0], archive.wait_factor)


@inlined
def is_news(archive: Archive, mct: int, rc: int, excess: float) -> bool:
    """Whether the archive holds nothing as good as this plan.

    It is for missions without the rescue rules, where a plan's excess is the whole of its rank.
    """
    least_excess = rank_of(archive).excess
    if excess != least_excess:
        return excess < least_excess
    as_fast = count_up_to(archive, mct)
    return as_fast == 0 or bool(rc < archive.rc[as_fast - 1])


@inlined
def is_beaten(archive: Archive, mct: int, rc: int, excess: float) -> bool:
    """Whether the archive holds something strictly better, in a mission without the rescue rules."""
    return not (is_news(archive, mct - 1, rc, excess) and is_news(archive, mct, rc - 1, excess))


@kernel
def offer(archive: Archive, genes: Genes, row: int, score: tuple[int, int, float], fills_gaps: bool) -> None:
    """Keep a chromosome with this MCT, RC and excess unless it is beaten. Drop what it beats or equals."""
    mct, rc, excess = score
    if is_beaten(archive, mct, rc, excess):
        return
    if excess < rank_of(archive).excess:
        _restart(archive, SearchRank(excess, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0))
    add(archive, genes, row, (mct, rc, 0.0), fills_gaps)


@inlined
def admits(archive: Archive, rank: SearchRank, mct: int, rc: int, wait: float) -> bool:
    """Whether the archive holds nothing as good as this plan, under the whole ranking.

    Entries that the plan outranks, or that its wait puts outside the slack, are dropped at once.
    """
    if rank > rank_of(archive):
        return False
    if rank < rank_of(archive):
        _restart(archive, rank)
    _note_wait(archive, wait)
    if wait > longest_wait(archive):
        return False
    # Of the entries that are at least as fast, this one is the leanest.
    rival = count_up_to(archive, mct) - 1
    if rival < 0 or rc < archive.rc[rival]:
        return True
    is_tie = mct == archive.mct[rival] and rc == archive.rc[rival]
    return bool(is_tie and wait < archive.wait[archive.row[rival]])


@inlined
def add(archive: Archive, genes: Genes, row: int, score: tuple[int, int, float], fills_gaps: bool) -> None:
    """Keep a chromosome with this MCT, RC and wait, and drop what it beats or equals."""
    mct, rc, wait = score
    index = count_up_to(archive, mct - 1)
    while index < archive.size[0] and archive.rc[index] >= rc:
        _remove(archive, index)
    size = archive.size[0]
    spare_row = archive.row[size]
    for moved in range(size, index, -1):
        _move(archive, moved - 1, moved)
    archive.mct[index], archive.rc[index], archive.row[index] = mct, rc, spare_row
    archive.fills_gaps[spare_row], archive.wait[spare_row] = fills_gaps, wait
    copy_row(genes, row, archive.genes, spare_row)
    archive.size[0] = size + 1
    # One row is always left spare, for the next plan.
    if size + 1 == len(archive.row):
        _remove(archive, _least_useful(archive))


@kernel
def thin(archive: Archive, most: int) -> None:
    """Drop the least useful entries until at most `most` are left."""
    while archive.size[0] > most:
        _remove(archive, _least_useful(archive))


@kernel
def merge(source: Archive, target: Archive) -> None:
    """Add to `target` each entry of `source` that improves it."""
    rank = rank_of(source)
    if rank < rank_of(target):
        _restart(target, rank)
    if rank == rank_of(target):
        _note_wait(target, source.least_wait[0])
    for index in range(source.size[0]):
        row, mct, rc = signed(source.row[index]), source.mct[index], source.rc[index]
        if admits(target, rank, mct, rc, source.wait[row]):
            add(target, source.genes, row, (mct, rc, source.wait[row]), source.fills_gaps[row])


@inlined
def _restart(archive: Archive, rank: SearchRank) -> None:
    """Empty the archive, for plans of a better rank."""
    for field in range(len(rank)):
        archive.rank_fields[field] = rank[field]
    archive.size[0] = 0
    archive.least_wait[0] = np.inf


@inlined
def _note_wait(archive: Archive, wait: float) -> None:
    """If this is the least wait so far, drop the entries that it puts outside the slack."""
    if wait < archive.least_wait[0]:
        archive.least_wait[0] = wait
        for index in range(archive.size[0] - 1, -1, -1):
            if archive.wait[archive.row[index]] > longest_wait(archive):
                _remove(archive, index)


@inlined
def count_up_to(archive: Archive, mct: int) -> int:
    """The number of entries whose MCT is at most `mct`."""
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
    """The entry that adds the least hypervolume. The two ends of the front are never chosen."""
    least, found = np.inf, 1
    for index in range(1, archive.size[0] - 1):
        width = float(archive.mct[index + 1] - archive.mct[index])
        area = width * (archive.rc[index - 1] - archive.rc[index])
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
