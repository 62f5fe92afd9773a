"""The phases of a search: first the rescue, then the landing, then undone work, and then the front.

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

PhaseName = Literal["rescue", "landing", "undone", "front"]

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
        tasks, task_count = columns(space.network.tasks), max(1, space.tasks)
        rescue = landing = 0.0
        if space.rescue is not None and self._is_staged:
            rescue = PHASES.rescue * math.sqrt((tasks["life_urgency"] > 0).sum() / task_count)
            landing = PHASES.landing if space.rescue.ranks_landings else 0
        undone = PHASES.undone * (1 - rescue - landing) * float(tasks["is_optional"].sum() / task_count) ** 2
        # The phases before the front, in their order.
        self._shares: dict[PhaseName, float] = {"rescue": rescue, "landing": landing, "undone": undone}
        # What the first plan is built for. Without a rescue, a cap of 0 makes its routes about equally long.
        self.first_aim = RESCUE_AIM if rescue else RouteAim("mct", 0, 0)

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
        if phase.name == "undone" and not front.rank.does_every_task:
            # The goal "undone" puts a low and fixed price on undone work. The prices for lives would always
            # outbid that, so a mission that has them takes the goal "rank", whose price can rise.
            return RouteAim("rank" if self._is_staged else "undone", 0, UNLIMITED)
        if phase.name == "landing" or (self._shares["landing"] and rng.random() < PHASES.late_landing_share):
            stage = SOONEST if rng.random() < PHASES.soonest_share_in_landing else FIRST_LANDED
            return RouteAim("landing", 0, UNLIMITED, stage)
        if self._is_staged and rng.random() < PHASES.soonest_share:
            # The earlier phases put no price on optional work, so much of what the front does may still fit.
            does_less = archives[SOONEST].rank.tasks_undone > front.rank.tasks_undone
            if does_less and rng.random() < PHASES.undone_share_for_soonest:
                return RouteAim("rank", 0, UNLIMITED, SOONEST)
            aim = self._soonest_aims.choose(archives[SOONEST], along, phase.progress, rng)
            return aim._replace(stage=SOONEST)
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
