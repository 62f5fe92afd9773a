"""The phases of a search that ranks plans by lives: first the rescue, then the landing, and then the front.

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


class Phase(NamedTuple):
    name: Literal["rescue", "landing", "front"]
    # Its share of the whole search, and the share of itself that is over.
    share: float
    progress: float


class Phases:
    """For a mission that is not ranked by lives, the front is the only phase."""

    def __init__(self, space: RouteSpace, aims: AimChooser) -> None:
        self._front_aims, self._soonest_aims = aims, replace(aims, focus="fastest")
        self._rescue_share = self._landing_share = 0.0
        self._is_staged = space.rescue is not None and len(space.rescue.stages) > 1
        if space.rescue is not None and self._is_staged:
            lifesaving = (columns(space.network.tasks)["life_urgency"] > 0).sum()
            self._rescue_share = PHASES.rescue * math.sqrt(lifesaving / max(1, space.tasks))
            self._landing_share = PHASES.landing if space.rescue.ranks_landings else 0

    def at(self, progress: float) -> Phase:
        """The phase once this share of the search is over."""
        rescue, landing = self._rescue_share, self._landing_share
        if progress < rescue:
            return Phase("rescue", rescue, progress / rescue)
        if progress < rescue + landing:
            return Phase("landing", landing, (progress - rescue) / landing)
        rest = 1 - rescue - landing
        return Phase("front", rest, (progress - rescue - landing) / rest)

    def choose(self, archives: Sequence[Archive], phase: Phase, along: float, rng: random.Random) -> RouteAim:
        """What the next anneal aims at. `along` is as in `AimChooser.choose`."""
        front = archives[FRONT]
        if not self._is_staged or not front.rank.is_feasible:
            return self._front_aims.choose(front, along, phase.progress, rng)
        if phase.name == "rescue":
            return RouteAim("rescue", 0, UNLIMITED, QUICKEST)
        if phase.name == "landing" or (self._landing_share and rng.random() < PHASES.late_landing_share):
            stage = SOONEST if rng.random() < PHASES.soonest_share_in_landing else FIRST_LANDED
            return RouteAim("landing", 0, UNLIMITED, stage)
        if rng.random() < PHASES.soonest_share:
            aim = self._soonest_aims.choose(archives[SOONEST], along, phase.progress, rng)
            return aim._replace(stage=SOONEST)
        return self._front_aims.choose(front, along, phase.progress, rng)
