"""What happens along a route. Whatever times a route, or counts its persons or its resource, reads this.

A `Boat` is the state of one USV between two stops. `Boat.step` takes it through one `Errand`, and tells
what happened as a `Visit`. All amounts are ticks.

Most new rules along a route belong in that step. An errand brings its whole duration with it, so a rule that
lengthens a stop belongs where errands are made. `docs/architecture.md` lists the places.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from mrtas_cli.mission.geo import Position
from mrtas_cli.scheduling.sites import MissionMap, Site
from mrtas_cli.scheduling.transit import Rounding


@dataclass(slots=True)
class Sailing:
    """The leg to a site."""

    depart: int
    arrive: int
    resource: int

    @property
    def time(self) -> int:
        return self.arrive - self.depart

    def leaving_at(self, depart: int) -> "Sailing":
        return Sailing(depart, depart + self.time, self.resource)

    def up_to(self, moment: int) -> "Sailing":
        """The part that is sailed by a moment at which the USV is under way."""
        return Sailing(self.depart, moment, self.resource * (moment - self.depart) // self.time)


class Party(NamedTuple):
    """Persons who have come aboard together, at the site of their task."""

    site: Site
    persons: int


@dataclass(slots=True)
class Errand:
    """What a USV is to do next."""

    site: Site
    duration: int = 0
    resource: int = 0
    # The persons that it takes on board there.
    boards: int = 0
    # A decoder gives the start, since predecessors and the rest of a team may hold it up. None stands for
    # as soon as the USV can.
    start: int | None = None
    # The record of a plan gives the leg. None stands for the shortest way, as soon as the USV is free.
    sailing: Sailing | None = None


@dataclass(slots=True)
class Visit:
    """What came of an errand. The USV sails there, switches over, waits until `start`, and works."""

    site: Site
    sailing: Sailing
    switching: int
    start: int
    end: int
    # What the work cost. The cost of the leg is in `sailing`.
    resource: int
    # Persons board by the end of a task, and land by the end of a call. `aboard` is after both.
    boarded: int
    landed: int
    aboard: int
    # Those who are landed.
    ashore: tuple[Party, ...]
    # What the USV has spent since it last refuelled: this visit counts, but a refuelling here does not.
    drawn: int
    # Where the work began, which is where the leg ended, and where it left the USV.
    began: Position | None
    ended: Position | None


@dataclass(slots=True)
class Boat:
    """One USV between two stops."""

    mission_map: MissionMap
    usv: str
    # Where it is, and from when it is free to leave. After work that moves, that is the site's way out.
    site: Site
    free: int
    aboard: int = 0
    # The same persons, by where they came aboard.
    parties: tuple[Party, ...] = ()
    # The resource that it has spent in all, and the part of that since it last refuelled.
    spent: int = 0
    drawn: int = 0
    # A switching time runs from the last task, across any calls since.
    last_task: str | None = None
    # The time for which it has lain idle between that task and a replan, which counts toward switching.
    idle: int = 0

    def step(self, errand: Errand) -> Visit:
        """Carry out the errand. Limits are not judged here: that is the checker's job."""
        site = errand.site
        start, met = errand.start, site
        if site.drifting:
            start = self.earliest_start(site) if start is None else start
            met = self.mission_map.site_at(site, start, start + errand.duration)
        left = met.way_out or met
        sailing = errand.sailing or self.sailing_to(met)
        switching = self.switching_to(site)
        if start is None:
            start = sailing.arrive + switching
        end = start + errand.duration
        ashore, landed = self._land_at(site) if site.lands else ((), 0)
        cost = sailing.resource + errand.resource

        self.aboard += errand.boards - landed
        if errand.boards:
            self.parties += (Party(site, errand.boards),)
        self.spent += cost
        self.drawn += cost
        visit = Visit(
            site,
            sailing,
            switching,
            start,
            end,
            errand.resource,
            errand.boards,
            landed,
            self.aboard,
            ashore,
            self.drawn,
            met.position,
            left.position,
        )
        self.site, self.free = left, end
        if site.refuels:
            self.drawn = 0
        if site.kind == "task":
            self.last_task, self.idle = site.id, 0
        return visit

    def _land_at(self, site: Site) -> tuple[tuple[Party, ...], int]:
        """Put ashore the parties that may leave here. Returns them, and the number of their persons."""
        ashore = tuple(party for party in self.parties if site.lands_persons_of(party.site))
        self.parties = tuple(party for party in self.parties if not site.lands_persons_of(party.site))
        return ashore, sum(party.persons for party in ashore)

    def copy(self) -> "Boat":
        """A boat on which to try a step. List each new field here: `copy.copy` is slower than the step."""
        return Boat(
            self.mission_map,
            self.usv,
            self.site,
            self.free,
            self.aboard,
            self.parties,
            self.spent,
            self.drawn,
            self.last_task,
            self.idle,
        )

    def sailing_to(self, site: Site, round_up: Rounding | None = None) -> Sailing:
        """The shortest way there, as soon as it is free. `round_up` replaces the rounding of the time.

        For a drifting task, give the site that `MissionMap.site_at` makes for the work's times.
        """
        time, resource = self.mission_map.transit(self.usv, self.site, site, round_up)
        return Sailing(self.free, self.free + time, resource)

    def earliest_start(self, site: Site) -> int:
        """When it could start there, if it went there next.

        For a drifting target that it can never meet, that is when it sets out. The checker refuses that.
        """
        if site.drifting:
            meeting = self.meeting(site)
            return self.free + self.switching_to(site) if meeting is None else meeting
        time, _ = self.mission_map.transit(self.usv, self.site, site, None)
        return self.free + time + self.switching_to(site)

    def meeting(self, site: Site, not_before: int = 0) -> int | None:
        """The first start at a drifting task from `not_before` on, to a step. None if there is none.

        The USV sails to where the target will be at that start, and switches over and waits there.
        """
        leaves = self.free + self.switching_to(site)
        return self.mission_map.meeting(self.usv, self.site, site, leaves, not_before)

    def switching_to(self, site: Site) -> int:
        """The time that it still needs to switch over from its last task, once it has arrived there."""
        if self.last_task is None or not self.mission_map.switching_times:
            return 0
        return max(0, self.mission_map.switching(self.usv, self.last_task, site.id) - self.idle)


def walk(boat: Boat, errands: Iterable[Errand]) -> list[Visit]:
    """A USV's visits, from its errands in order. `boat` is left as it is after the last one."""
    return [boat.step(errand) for errand in errands]


def task_ends(visits: Iterable[Visit]) -> dict[str, int]:
    """A task ends with the last of its visits."""
    ends: dict[str, int] = {}
    for visit in visits:
        if visit.site.kind == "task" and visit.end >= ends.get(visit.site.id, 0):
            ends[visit.site.id] = visit.end
    return ends


def last_stop_end(visits: Sequence[Visit]) -> int:
    """When the last task, call or return ends; 0 if there is none."""
    ends = (visit.end for visit in reversed(visits) if visit.site.kind in ("task", "call", "return"))
    return next(ends, 0)
