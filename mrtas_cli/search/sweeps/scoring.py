"""From local search to its archive. Only what the decoder has scored is kept."""

from typing import NamedTuple

from mrtas_cli.jit import kernel
from mrtas_cli.search.kernels.archive import Archive, is_news, offer
from mrtas_cli.search.kernels.bundles import Genes, Mission, Scores, Sea
from mrtas_cli.search.kernels.decoding import Timetable, decode_rows


class Scorer(NamedTuple):
    """A worker's front, and room to decode for it with the run's decoder."""

    front: Archive
    scores: Scores
    table: Timetable
    fills_gaps: bool


@kernel
def score_and_offer(
    mission: Mission, sea: Sea | None, genes: Genes, scorer: Scorer, in_time_order: bool
) -> None:
    """Offer the first row. With legs, filling gaps can spoil routes that were meant as they stand."""
    scores = scorer.scores
    for attempt in range(1 + (in_time_order and scorer.fills_gaps and sea is not None)):
        fills_gaps = scorer.fills_gaps and attempt == 0
        decode_rows(mission, sea, genes, scores, (0, 1), fills_gaps, scorer.table)
        mct, rc, excess = scores.mct[0], scores.rc[0], scores.excess[0]
        # The first attempt also replaces an equal plan, which lets the front drift along a plateau.
        if attempt == 0 or is_news(scorer.front, mct, rc, excess):
            offer(scorer.front, genes, 0, (mct, rc, excess), fills_gaps)
