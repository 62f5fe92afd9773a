"""The paper's two measures of a run: hypervolume, and the generation at which it settles."""

from typing import NamedTuple

import moocore
import numpy as np

from mrtas_cli.studies.trial import Trace, Values

REFERENCE = (1.1, 1.1)
CALM_CHANGE = 0.001
CALM_GENERATIONS = 30


class Scale(NamedTuple):
    """The least and the most of each objective over the fronts that are compared."""

    low: Values
    high: Values

    def covering(self, front: Values) -> "Scale":
        return Scale(np.vstack([self.low, front]).min(axis=0), np.vstack([self.high, front]).max(axis=0))


NO_SCALE = Scale(np.full(2, np.inf), np.full(2, -np.inf))


def final_front(trace: Trace) -> Values:
    """Fastest first."""
    front = moocore.filter_dominated(trace.points) if len(trace.points) else trace.points
    return np.asarray(front[front[:, 0].argsort()], float)


def hypervolume(points: Values, scale: Scale) -> float:
    """An objective that is the same on all fronts keeps its own unit."""
    if not len(points):
        return 0.0
    spread = np.where(scale.high > scale.low, scale.high - scale.low, 1)
    return float(moocore.hypervolume((points - scale.low) / spread, ref=REFERENCE))


def hypervolume_curve(trace: Trace, scale: Scale) -> Values:
    counts, count_of = np.unique(trace.known.astype(int), return_inverse=True)
    return np.array([hypervolume(trace.points[:count], scale) for count in counts])[count_of]


def convergence_generation(curve: Values) -> int | None:
    """The first generation after which each of the next 30 changes hypervolume by less than 0.1%.

    A hypervolume of 0 is never calm: the front has yet to reach the reference point.
    """
    calm = np.abs(np.diff(curve)) < CALM_CHANGE * curve[:-1]
    counted = np.concatenate([[0], np.cumsum(calm)])
    settled = np.flatnonzero(counted[CALM_GENERATIONS:] - counted[:-CALM_GENERATIONS] == CALM_GENERATIONS)
    return int(settled[0]) if len(settled) else None
