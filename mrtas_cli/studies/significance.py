"""Paired tests, and the correction for making several."""

import importlib
import threading
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

LEVEL = 0.05


class SignedRank(NamedTuple):
    """`effect` is the rank-biserial correlation: 1 where the first sample is higher in every pair."""

    statistic: float
    p: float
    effect: float


def load_meanwhile() -> None:
    """Importing scipy takes as long as all runs of a small study, so do it while those are under way."""
    threading.Thread(target=importlib.import_module, args=("scipy.stats",), daemon=True).start()


def signed_rank(first: Sequence[float], second: Sequence[float]) -> SignedRank:
    """Wilcoxon's two-sided test. Equal pairs are left out; if all are equal, p is 1."""
    from scipy import stats

    # Rounded, or the last bit of a float would decide what is a tie.
    differences = np.round(np.subtract(first, second), 10)
    differences = differences[differences != 0]
    if not len(differences):
        return SignedRank(0.0, 1.0, 0.0)
    ranks = stats.rankdata(np.abs(differences))
    above, below = ranks[differences > 0].sum(), ranks[differences < 0].sum()
    p = stats.wilcoxon(differences).pvalue if len(differences) > 1 else 1
    return SignedRank(float(min(above, below)), float(p), float((above - below) / (above + below)))


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's adjusted p-values, in the order given."""
    adjusted, floor = [0.0] * len(p_values), 0.0
    for done, index in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        adjusted[index] = floor = max(floor, min(1.0, (len(p_values) - done) * p_values[index]))
    return adjusted
