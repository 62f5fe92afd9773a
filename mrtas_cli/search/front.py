"""An archive seen from Python."""

import numpy as np

from mrtas_cli.search.kernels.archive import Archive, offer
from mrtas_cli.search.kernels.bundles import Genes, Ticks
from mrtas_cli.search.space import Space, row_of


def points(archive: Archive) -> Ticks:
    """A row (MCT, RC) for each feasible entry, fastest first."""
    size = 0 if archive.excess[0] else archive.size[0]
    return np.column_stack([archive.mct[:size], archive.rc[:size]])


def entry(archive: Archive, index: int) -> tuple[Genes, bool]:
    """Its chromosome, and whether that is for the idle-aware decoder."""
    row = archive.row[index]
    return row_of(archive.genes, row), bool(archive.fills_gaps[row])


def submit(space: Space, archive: Archive, genes: Genes, fills_gaps: bool) -> None:
    """Offer a chromosome under its own decoder and the run's, which wins a tie."""
    if fills_gaps and not space.fills_gaps:
        genes, fills_gaps = space.in_start_order(genes, fills_gaps), False
    for decoder in dict.fromkeys([fills_gaps, space.fills_gaps]):
        offer(archive, genes, 0, space.score(genes, decoder), decoder)
