"""The mission's map by number, as the search, the bounds and the exact model read it. Amounts are ticks."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

from mrtas_cli.mission.units import ticks
from mrtas_cli.scheduling.sites import MissionMap, Site
from mrtas_cli.scheduling.walk import Boat

ANY_USV = -1


class Leg(NamedTuple):
    transit: int
    switching: int
    resource: int

    @property
    def time(self) -> int:
        return self.transit + self.switching


class Legs:
    """Legs between a problem's places. `sites` has the site of each place, and `boats` each USV's origin."""

    def __init__(
        self, mission_map: MissionMap, sites: Sequence[Site], boats: Sequence[Boat], tasks: int
    ) -> None:
        scenario = mission_map.scenario
        self._mission_map, self._sites, self._usvs = mission_map, sites, list(scenario.usv_by_id)
        self.step, self.speed_factors, self.waters = mission_map.step, scenario.speed_factors, scenario.waters
        # By place, its way in: where a leg to it ends.
        self.positions = [site.position if scenario.has_positions else None for site in sites]
        self.vectors = [position.vector() if position else None for position in self.positions]
        # By place, its way out: where a leg from it begins. Unless work moves, these are the same lists.
        self.out_positions, self.out_vectors = self.positions, self.vectors
        if scenario.has_moving_work:
            self.out_positions = [(site.way_out or site).position for site in sites]
            self.out_vectors = [position.vector() if position else None for position in self.out_positions]
        self.sea_states = [site.sea_state for site in sites]
        # By USV, as in `MissionMap`.
        self.paces, self.rates = list(mission_map.paces.values()), list(mission_map.rates.values())
        # By (place, task, USV or ANY_USV).
        self.switching = _switching_times(mission_map, sites[:tasks], boats)

    def between(self, usv: int, place: int, target: int) -> Leg:
        """From the way out of `place` to the way in of `target`."""
        transit, resource = self._mission_map.transit(
            self._usvs[usv], self._sites[place], self._sites[target], None
        )
        return Leg(transit, self.switch(usv, place, target) if self.switching else 0, resource)

    def switch(self, usv: int, place: int, task: int) -> int:
        """From a task or an origin. It holds across any calls between the two."""
        return self.switching.get((place, task, usv), self.switching.get((place, task, ANY_USV), 0))


def _switching_times(
    mission_map: MissionMap, tasks: Sequence[Site], boats: Sequence[Boat]
) -> dict[tuple[int, int, int], int]:
    """Those to the open tasks: from the other open tasks, and from each origin that follows a task."""
    # A crowd may have a number for each visit.
    numbers_of: dict[str, list[int]] = {}
    for number, site in enumerate(tasks):
        numbers_of.setdefault(site.id, []).append(number)
    usv_number = {boat.usv: number for number, boat in enumerate(boats)}
    boats_after: dict[str | None, list[Boat]] = {}
    for boat in boats:
        boats_after.setdefault(boat.last_task, []).append(boat)

    times = {}
    for (source, target), by_usv in mission_map.switching_times.items():
        if (targets := numbers_of.get(target)) is None:
            continue
        if source in numbers_of:
            numbered = {ANY_USV if usv is None else usv_number[usv]: time for usv, time in by_usv.items()}
            for usv, time in _rule_and_exceptions(numbered, len(boats)).items():
                for place, task in product(numbers_of[source], targets):
                    times[place, task, usv] = ticks(time)
        for boat in boats_after.get(source, ()):
            if boat.usv in by_usv or None in by_usv:
                origin = len(tasks) + usv_number[boat.usv]
                for task in targets:
                    times[origin, task, ANY_USV] = boat.switching_to(tasks[task])
    return times


def _rule_and_exceptions(by_usv: Mapping[int, float], usvs: int) -> Mapping[int, float]:
    """The same times in fewer entries: where most USVs have their own, the commonest goes to ANY_USV."""
    if 2 * len(by_usv) <= usvs:
        return by_usv
    otherwise = by_usv.get(ANY_USV, 0)
    times = [by_usv.get(usv, otherwise) for usv in range(usvs)]
    rule = Counter(times).most_common(1)[0][0]
    return {ANY_USV: rule} | {usv: time for usv, time in enumerate(times) if time != rule}
