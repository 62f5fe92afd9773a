"""When the persons of each stop are landed, and by how much that misses their task's `land_by`."""

from collections.abc import Mapping

from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.stops import Stop
from mrtas_cli.mission.units import ticks, units
from mrtas_cli.scheduling.voyages import Voyage
from mrtas_cli.scheduling.walk import last_stop_end


def landing_stops(voyage: Voyage) -> dict[Stop, Stop]:
    """By each stop at which persons board, the stop that lands them. Those who stay on board are left out."""
    landings: dict[Stop, Stop] = {}
    on_board: dict[str, list[Stop]] = {}
    for stop, visit in voyage.stops():
        if visit.boarded:
            on_board.setdefault(stop.id, []).append(stop)
        for party in visit.ashore:
            landings |= dict.fromkeys(on_board.pop(party.site.id, ()), stop)
    return landings


def late_landings(scenario: Scenario, fleet: Mapping[str, Voyage]) -> dict[Stop, float]:
    """By each stop whose persons are landed after their `land_by`, the time by which they are.

    Those who are never landed count at the end of their USV's last stop, unless it is lost.
    """
    if "land_by" not in scenario.rescue_keys:
        return {}
    lost = scenario.progress.lost if scenario.progress else {}
    late: dict[Stop, float] = {}
    for usv, voyage in fleet.items():
        landings = landing_stops(voyage)
        for stop, visit in voyage.stops():
            land_by = scenario.task_by_id[stop.id].land_by if visit.boarded else None
            if land_by is None or (usv in lost and stop not in landings):
                continue
            landed = ticks(landings[stop].end) if stop in landings else last_stop_end(voyage.visits)
            if landed > ticks(land_by):
                late[stop] = units(landed - ticks(land_by))
    return late
