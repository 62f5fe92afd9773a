"""SPEA2 (Zitzler, Laumanns and Thiele, 2001), as pymoo has it, with its truncation compiled.

pymoo sorts all distances again for each member that it drops. Here hundreds of members share a few
points, and that takes minutes a run. `truncate` drops the very same members.
"""

from typing import Any

import moocore
import numpy as np
from numpy.typing import NDArray
from pymoo.algorithms.moo.nsga3 import HyperplaneNormalization
from pymoo.algorithms.moo.spea2 import SPEA2, SPEA2Survival
from pymoo.util.misc import vectorized_cdist

from mrtas_cli.jit import inlined, kernel
from mrtas_cli.search.kernels.bundles import Reals
from mrtas_cli.studies.algorithms.baseline import Rows
from mrtas_cli.studies.algorithms.pymoo_bridge import PymooBaseline


class Spea2(PymooBaseline):
    def build(self, **shared: Any) -> Any:
        return SPEA2(survival=Survival(), **shared)


class _Normalization(HyperplaneNormalization):  # type: ignore[misc]
    """An objective that is the same for all would otherwise make every fitness NaN."""

    nadir_point: Reals

    def update(self, objectives: Reals, nds: Rows | None = None) -> None:
        super().update(objectives, nds)
        ideal, nadir = self.ideal_point, self.nadir_point
        self.nadir_point = np.where(nadir > ideal, nadir, ideal + 1)


class Survival(SPEA2Survival):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(normalize=True)
        self.norm = _Normalization(2)

    def _do(self, problem: Any, members: Any, *_: Any, n_survive: int, **__: Any) -> Any:
        objectives = members.get("F")
        best = moocore.is_nondominated(objectives, keep_weakly=True)
        survivors = super()._do(problem, members, n_survive=max(n_survive, best.sum()))
        if len(survivors) == n_survive:
            return survivors
        ideal, nadir = self.norm.ideal_point, self.norm.nadir_point
        return survivors[truncate((objectives[best] - ideal) / (nadir - ideal), n_survive)]


def truncate(points: Reals, keep: int) -> NDArray[np.bool_]:
    """Who stays when, again and again, the one goes whose sorted distances to the rest are the smallest."""
    distinct, point_of, counts = np.unique(points, axis=0, return_inverse=True, return_counts=True)
    distances = vectorized_cdist(distinct, distinct)
    kept = np.ones(len(points), np.bool_)
    _truncate(np.sort(distances), np.argsort(distances), counts, point_of.ravel(), kept, keep)
    return kept


@kernel
def _truncate(
    distances: Reals, nearest: Rows, counts: Rows, point_of: Rows, kept: NDArray[np.bool_], keep: int
) -> None:
    for _ in range(len(kept) - keep):
        victim = -1
        for member in range(len(kept)):
            if kept[member] and (
                victim < 0 or _more_crowded(distances, nearest, counts, point_of[member], point_of[victim])
            ):
                victim = member
        kept[victim] = False
        counts[point_of[victim]] -= 1


@inlined
def _more_crowded(distances: Reals, nearest: Rows, counts: Rows, ours: int, theirs: int) -> bool:
    """Compare two points' sorted distances, in which each neighbour stands as often as it has members."""
    our_rank, their_rank, our_left, their_left = -1, -1, 0, 0
    while ours != theirs:
        if our_left and their_left:
            if distances[ours, our_rank] != distances[theirs, their_rank]:
                return bool(distances[ours, our_rank] < distances[theirs, their_rank])
            both = min(our_left, their_left)
            our_left, their_left = our_left - both, their_left - both
        elif our_left:
            their_rank += 1
            their_left = counts[nearest[theirs, their_rank]]
        elif our_rank + 1 < len(counts):
            our_rank += 1
            our_left = counts[nearest[ours, our_rank]]
        else:
            break
    return False
