"""The phases of a search: the rescue, the plan `soonest`, the landing, undone work, and last the front.

Each step of the ranking bounds the next, so work on a later one is lost whenever an earlier one improves.
"""

import math
import random
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from mrtas_cli.mission.units import UNLIMITED
from mrtas_cli.search.kernels.archive import Archive
from mrtas_cli.search.record_arrays import columns
from mrtas_cli.search.routing.aims import AimChooser, RouteAim
from mrtas_cli.search.routing.bundles import FIRST_LANDED, FRONT, QUICKEST, SOONEST
from mrtas_cli.search.routing.parameters import PHASES
from mrtas_cli.search.routing.space import RouteSpace

PhaseName = Literal["rescue", "tied landing", "soonest", "landing", "undone", "front"]

RESCUE_AIM = RouteAim("rescue", 0, UNLIMITED, QUICKEST)


class Phase(NamedTuple):
    name: PhaseName
    # Its share of the whole search, and the share of itself that is over.
    share: float
    progress: float


class Phases:
    """For a mission with neither lifesaving nor optional tasks, the front is the only phase."""

    def __init__(self, space: RouteSpace, aims: AimChooser) -> None:
        self._front_aims, self._soonest_aims = aims, replace(aims, focus="fastest")
        self._has_rescue = space.rescue is not None
        self._is_staged = space.is_staged
        self._shares = _shares_before_front(space)
        # What the first plan is built for. Without a rescue, a cap of 0 makes its routes about equally long.
        self.first_aim = RESCUE_AIM if self._shares["rescue"] else RouteAim("mct", 0, 0)

    def at(self, progress: float) -> Phase:
        """The phase once this share of the search is over."""
        began = 0.0
        for name, share in self._shares.items():
            if progress < began + share:
                return Phase(name, share, (progress - began) / share)
            began += share
        return Phase("front", 1 - began, (progress - began) / (1 - began))

    def choose(self, archives: Sequence[Archive], phase: Phase, along: float, rng: random.Random) -> RouteAim:
        """What the next anneal aims at. `along` is as in `AimChooser.choose`."""
        front = archives[FRONT]
        if not front.rank.is_feasible:
            return self._mending(phase, rng) or self._front_aims.choose(front, along, phase.progress, rng)
        if phase.name == "rescue":
            return RESCUE_AIM
        if phase.name == "tied landing":
            return RouteAim("landing", 0, UNLIMITED, SOONEST)
        if phase.name == "soonest":
            aim = self._soonest_aims.choose(archives[SOONEST], along, phase.progress, rng)
            return aim._replace(stage=SOONEST)
        if phase.name == "landing":
            return RouteAim("landing", 0, UNLIMITED, FIRST_LANDED)
        if phase.name == "undone" and not front.rank.does_every_task:
            # The goal "undone" puts a low and fixed price on undone work. The prices for lives would always
            # outbid that, so a mission that has them takes the goal "rank", whose price can rise.
            return RouteAim("rank" if self._is_staged else "undone", 0, UNLIMITED)
        return self._front_aims.choose(front, along, phase.progress, rng)

    def _mending(self, phase: Phase, rng: random.Random) -> RouteAim | None:
        """An aim for a plan that breaks limits, or None to leave the choice to the front's `AimChooser`.

        At first the plan is mended without giving up a quick rescue.
        """
        if phase.name == "rescue" and phase.progress < PHASES.patient_part:
            return RESCUE_AIM._replace(mends=True)
        if self._has_rescue and rng.random() < PHASES.mending_share:
            return RouteAim("rank", 0, UNLIMITED, mends=True)
        return None


def _shares_before_front(space: RouteSpace) -> dict[PhaseName, float]:
    """The phases before the front, in their order. One that the mission has no need of has a share of 0."""
    tasks, task_count = columns(space.network.tasks), max(1, space.tasks)
    lifesaving_share = float((tasks["life_urgency"] > 0).sum() / task_count)
    optional_share = float(tasks["is_optional"].sum() / task_count)
    saves_lives = space.is_staged and lifesaving_share > 0
    ranks_landings = space.rescue is not None and space.rescue.ranks_landings
    shares: dict[PhaseName, float] = {
        "rescue": PHASES.rescue * math.sqrt(lifesaving_share) if saves_lives else 0,
        "tied landing": PHASES.tied_landing if ranks_landings else 0,
        "soonest": PHASES.soonest if saves_lives else 0,
        "landing": PHASES.landing if ranks_landings else 0,
    }
    shares["undone"] = PHASES.undone * (1 - sum(shares.values())) * optional_share**2
    return shares
