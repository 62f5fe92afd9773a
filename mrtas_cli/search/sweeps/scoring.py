"""How plans pass between the sweeps and their front. A plan enters it only with the decoder's score."""

from typing import NamedTuple

from mrtas_cli.jit import inlined
from mrtas_cli.search.kernels.archive import Archive, copy_row, count_up_to, is_news, offer
from mrtas_cli.search.kernels.bundles import Genes, Mission, Scores, Sea, signed
from mrtas_cli.search.kernels.chance import below, coin_flip, uniform
from mrtas_cli.search.kernels.decoding import Timetable, decode_rows
from mrtas_cli.search.sweeps.schedule import Schedule


class Scorer(NamedTuple):
    """A worker's front, and room to make and decode one chromosome for it with the run's decoder."""

    front: Archive
    child: Genes
    scores: Scores
    table: Timetable
    fills_gaps: bool


@inlined
def score_and_offer(
    mission: Mission, sea: Sea | None, genes: Genes, scorer: Scorer, in_time_order: bool
) -> None:
    """Decode the one chromosome in `genes`, and offer it to the front.

    With legs, filling idle gaps can spoil routes that were meant as they stand. So a swept schedule, which is
    `in_time_order`, gets a second attempt with the greedy decoder.
    """
    scores, row = scorer.scores, len(genes.order) - 1
    attempts = 2 if in_time_order and scorer.fills_gaps and sea is not None else 1
    for attempt in range(attempts):
        fills_gaps = scorer.fills_gaps and attempt == 0
        decode_rows(mission, sea, genes, scores, (row, row + 1), fills_gaps, scorer.table)
        mct, rc, excess = scores.mct[0], scores.rc[0], scores.excess[0]
        # The first attempt also replaces an equal plan, which lets the front drift along a plateau.
        if attempt == 0 or is_news(scorer.front, mct, rc, excess):
            offer(scorer.front, genes, row, (mct, rc, excess), fills_gaps)


@inlined
def copy_in_start_order(mission: Mission, sea: Sea | None, scorer: Scorer, index: int, genes: Genes) -> None:
    """Copy an entry of the front into `genes`, as a chromosome for the greedy decoder."""
    front, table, first = scorer.front, scorer.table, len(genes.order) - 1
    copy_row(front.genes, signed(front.row[index]), genes, first)
    decode_rows(
        mission, sea, genes, scorer.scores, (first, first + 1), front.fills_gaps[front.row[index]], table
    )
    # An insertion sort is quick here, since few tasks are far out of order.
    for reached in range(1, len(table.start)):
        task, position = genes.order[0, reached], reached
        while position:
            other = genes.order[0, position - 1]
            if (table.start[other], table.end[other]) <= (table.start[task], table.end[task]):
                break
            genes.order[0, position] = other
            position -= 1
        genes.order[0, position] = task


@inlined
def splice(schedule: Schedule, mct: int, scorer: Scorer) -> None:
    """Make the child from the early part of one plan and the late part of another.

    Under dense precedence the phases of a mission hardly interact, so their gains can be combined.
    Half the time one of the two is the schedule, with about the given MCT: that saves its good phases.
    """
    front, child, taken, random = scorer.front, scorer.child, schedule.scratch, schedule.random
    tasks, size = len(schedule.ready), front.size[0]
    with_schedule = coin_flip(random)
    index = count_up_to(front, mct) if with_schedule else below(random, size)
    # The other plan is mostly a near neighbour on the front, and sometimes a far one.
    offset = int((2 * uniform(random) - 1) ** 3 * size)
    offset += 1 if coin_flip(random) else -1
    early, early_row = (schedule.genes, 0) if with_schedule else (front.genes, signed(front.row[index]))
    late, late_row = front.genes, signed(front.row[min(max(index + offset, 0), size - 1)])
    if coin_flip(random):
        early, early_row, late, late_row = late, late_row, early, early_row

    cut = below(random, tasks)
    for position in range(tasks):
        task = early.order[early_row, position]
        taken[task], child.order[0, position] = position < cut, task
        child.option[0, task] = early.option[early_row, task] if taken[task] else late.option[late_row, task]
    for task in late.order[late_row]:
        if not taken[task]:
            child.order[0, cut] = task
            cut += 1
