"""How soon a USV can land persons, for the reasons and warnings that are given without a search."""

from dataclasses import replace

from mrtas_cli.mission.units import ticks
from mrtas_cli.scheduling.sites import MissionMap, Site
from mrtas_cli.scheduling.transit import NO_WAY


def least_time_ashore(mission_map: MissionMap, usv: str, here: Site, task: Site) -> int:
    """The ticks from `here` until the persons of `task` count as landed, or `NO_WAY` if they cannot be.

    It reckons with the mission's calmest sea, since a way through other stops may avoid a rough one. Where
    `here` is work whose way out drifts, the sailing counts for nothing, since that may come close to a haven.
    """
    scenario = mission_map.scenario
    places = [(mission_map.sites[haven.id], ticks(haven.time)) for haven in scenario.havens]
    if scenario.usv_by_id[usv].end_position:
        places.append((mission_map.end_of(usv), 0))
    if not places:
        return 0
    calmest = min(
        scenario.sea_state, here.sea_state, *(site.sea_state for site in mission_map.sites.values())
    )
    start, least = replace(here, sea_state=calmest), NO_WAY
    for place, stay in places:
        if place.lands_persons_of(task):
            sailing, _ = mission_map.transit(usv, start, replace(place, sea_state=calmest), None)
            if sailing < NO_WAY and here.drifting and not (here.drifting.to or here.drifting.via):
                sailing = 0
            least = min(least, sailing + stay)
    return least
