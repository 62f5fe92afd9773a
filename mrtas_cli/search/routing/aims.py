"""What the next anneal aims at, and from which plan of the front it starts."""

import math
import random
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.search.kernels.archive import Archive
from mrtas_cli.search.routing.bundles import FRONT
from mrtas_cli.search.routing.parameters import AIMS
from mrtas_cli.settings.settings import Focus

# "rank" seeks less excess, undone work or lateness. "rc" seeks less resource under a cap on MCT. "rescue"
# seeks to save more lives, and sooner, and "landing" to land the survivors sooner. "undone" seeks less
# undone work alone.
Goal = Literal["rescue", "landing", "undone", "rank", "wait", "mct", "rc"]
# These goals concern lifesaving tasks alone.
GOALS_OF_LIVES: tuple[Goal, ...] = ("rescue", "landing")
# These goals are a mean of times, weighted by urgency.
GOALS_OF_TIME: tuple[Goal, ...] = (*GOALS_OF_LIVES, "wait")

END_SHARES = {
    "front": AIMS.ends_for_front,
    "fastest": AIMS.ends_for_fastest,
    "leanest": AIMS.ends_for_leanest,
}


class RouteAim(NamedTuple):
    goal: Goal
    # The entry from which the anneal starts, in the archive of its stage.
    start: int
    mct_cap: int
    stage: int = FRONT
    # Whether it is a short anneal that aims at the limits which its plan breaks.
    mends: bool = False


@dataclass(frozen=True)
class AimChooser:
    focus: Focus
    # The lower bounds. An end of the front that has reached its bound needs no more anneals.
    mct_bound: int
    rc_bound: int
    has_urgency: bool
    is_staged: bool
    is_linked: bool

    def choose(self, front: Archive, along: float, progress: float, rng: random.Random) -> RouteAim:
        """`along`, from 0 to 1, picks the part of the front, so that a few long anneals can cover it."""
        return self._before_objectives(front, progress, rng) or self._on_front(front, along, rng)

    def _before_objectives(self, front: Archive, progress: float, rng: random.Random) -> RouteAim | None:
        """Some anneals seek a better rank or a shorter wait, where there can be one."""
        size, rank = int(front.size[0]), front.rank
        wait_share = AIMS.early_wait_share if progress < AIMS.early_part else AIMS.late_wait_share
        rank_share = wait_share * AIMS.rank_per_wait if rank.is_feasible else AIMS.feasibility_share
        if not rank.is_best_possible and rng.random() < rank_share:
            start = rng.randint(0, size - 1)
            # One in three of these must be as fast as the front's slowest plan.
            return RouteAim("rank", start, rng.choice([UNLIMITED, UNLIMITED, int(front.mct[size - 1])]))
        if self.has_urgency and front.wait_factor < math.inf and rng.random() < wait_share:
            least_waiting = int(front.wait[front.row[:size]].argmin())
            return RouteAim("wait", least_waiting, UNLIMITED)
        return None

    def _on_front(self, front: Archive, along: float, rng: random.Random) -> RouteAim:
        """Seek a faster plan than any, a leaner one than any, or one between two that are known."""
        leanest = int(front.size[0]) - 1
        least_mct, most_mct = int(front.mct[0]), int(front.mct[leanest])
        is_single = leanest == 0
        can_be_faster, can_be_leaner = least_mct > self.mct_bound, front.rc[leanest] > self.rc_bound
        # While no plan is feasible, only the fastest of the nearest misses would be shown.
        focus = self.focus if front.rank.is_feasible else "fastest"
        shares = AIMS.ends_for_lives if focus == "front" and self.is_staged else END_SHARES[focus]
        at_fast_end, at_lean_end = along < shares.fastest, along > 1 - shares.leanest

        if can_be_faster and (at_fast_end or (is_single and not can_be_leaner)):
            start = 0 if focus == "fastest" else min(leanest, int(rng.expovariate(AIMS.start_rate)))
            return RouteAim("mct", start, least_mct)
        if focus == "fastest" or (at_fast_end and not is_single):
            return RouteAim("rc", 0, least_mct)
        if can_be_leaner and (at_lean_end or is_single):
            loose_cap = int(min(most_mct * (1 + rng.expovariate(AIMS.overshoot_rate)), UNLIMITED))
            return RouteAim("rc", leanest, rng.choice([UNLIMITED, loose_cap]))
        if focus == "leanest" or is_single:
            return RouteAim("rc", leanest, most_mct - 1)
        along_middle = (along - shares.fastest) / (1 - shares.fastest - shares.leanest) % 1
        fast_bias = AIMS.fast_bias_with_links if self.is_linked else AIMS.fast_bias
        return _between_plans(front, along_middle**fast_bias, rng)


def _between_plans(front: Archive, along: float, rng: random.Random) -> RouteAim:
    """Aim between the two plans that lie so far along the front, and start from either."""
    size = int(front.size[0])
    # The front is measured on log scales, since a percent matters as much at one end as at the other.
    logs = np.log1p([front.mct[:size], front.rc[:size]]).T
    # MCT rises along the front and RC falls. The tiny terms keep a span from being rounded to 0.
    spans = logs[-1] - logs[0] + [1e-15, -1e-15]
    # Each objective adds from 0 to 1, so the front's length is 2.
    distances = (logs - logs[0]) @ (1 / spans)
    beyond = int(distances.searchsorted(2 * along, "right"))
    slower = max(1, min(size - 1, beyond))
    start = slower - rng.randrange(2)
    return RouteAim("rc", start, rng.randrange(front.mct[slower - 1], front.mct[slower]))
