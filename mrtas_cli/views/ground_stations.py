"""A USV's route as a MAVLink mission: .waypoints for Mission Planner, and .plan for QGroundControl."""

import json
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import UNITS_PER_HOUR
from mrtas_cli.views.itinerary import Itinerary, Stage, afloat, device_waypoints
from mrtas_cli.views.waypoints import Waypoint, with_length

# MAVLink's commands NAV_WAYPOINT, NAV_LOITER_UNLIM and DO_CHANGE_SPEED.
_WAYPOINT, _STAY_FOR_GOOD, _CHANGE_SPEED = 16, 17, 178
# Its frames GLOBAL, MISSION and GLOBAL_RELATIVE_ALT.
_ABOVE_SEA, _NO_POSITION, _ABOVE_HOME = 0, 2, 3
# Its numbers for an autopilot and for a type of vehicle.
_ARDUPILOT, _SURFACE_BOAT = 3, 11
# The first and third parameters of a change of speed.
_OVER_GROUND, _SAME_THROTTLE = 1, -1

# A board with 16 kB of storage refuses a longer mission.
SMALL_BOARD_ITEMS = 650
# Seconds. ArduPilot reads a longer hold as 0, so we split it into several.
_LONGEST_HOLD = 32_767
# Metres a second. ArduPilot ignores a change to a lower speed.
_LEAST_SPEED = 0.05
# Legs of a track whose knots agree to so many decimals share one change of speed.
_KNOTS_DECIMALS = 4
_METRES_A_SECOND_PER_KNOT = 1852 / 3600
# MAVLink carries degrees times ten million.
_DECIMALS = 7


class _Item(NamedTuple):
    command: int
    parameters: tuple[float, float, float, float] = 0, 0, 0, 0
    position: Position | None = None

    @property
    def frame(self) -> int:
        return _ABOVE_HOME if self.position else _NO_POSITION

    @property
    def values(self) -> list[float]:
        lat, lon = (self.position.lat, self.position.lon) if self.position else (0, 0)
        return [*self.parameters, round(lat, _DECIMALS), round(lon, _DECIMALS), 0]


class _Stretch(NamedTuple):
    """Points that are sailed at one speed."""

    depart: float
    knots: float
    points: Sequence[Waypoint]


def waypoints_file(scenario: Scenario, itinerary: Itinerary) -> str:
    """For a USV with something ahead. Row 0 is home, which is where it is now."""
    items = list(_items(scenario, itinerary))
    home = _Item(_WAYPOINT, position=items[0].position)
    # Each row says whether its item is the current one, and gives its frame. Its last 1 is "autocontinue".
    rows = [(1, _ABOVE_SEA, home), *((0, item.frame, item) for item in items)]
    lines: list[list[object]] = [
        [index, current, frame, item.command, *(f"{value:.{_DECIMALS}f}" for value in item.values), 1]
        for index, (current, frame, item) in enumerate(rows)
    ]
    return "QGC WPL 110\n" + "".join("\t".join(map(str, line)) + "\n" for line in lines)


def qgc_plan(scenario: Scenario, itinerary: Itinerary) -> str:
    items = list(_items(scenario, itinerary))
    speed = round((itinerary.usv.speed or 0) * _METRES_A_SECOND_PER_KNOT, 3)
    mission = {
        "version": 2,
        "firmwareType": _ARDUPILOT,
        "vehicleType": _SURFACE_BOAT,
        "cruiseSpeed": speed,
        "hoverSpeed": speed,
        "plannedHomePosition": items[0].values[4:],
        "items": [
            {
                "type": "SimpleItem",
                "doJumpId": number,
                "command": item.command,
                "frame": item.frame,
                "params": item.values,
                "autoContinue": True,
            }
            for number, item in enumerate(items, 1)
        ],
    }
    plan = {
        "fileType": "Plan",
        "version": 1,
        "groundStation": "mrtas",
        "geoFence": {"version": 2, "circles": [], "polygons": []},
        "rallyPoints": {"version": 2, "points": []},
        "mission": mission,
    }
    return json.dumps(plan, indent=2) + "\n"


def item_count(scenario: Scenario, itinerary: Itinerary) -> int:
    """Home is stored as an item too."""
    return 1 + len(list(_items(scenario, itinerary)))


def _items(scenario: Scenario, itinerary: Itinerary) -> Iterator[_Item]:
    """The mission's items after home. One hold covers all standing work and waiting between two legs.

    Holds are lengths of time: a delay until a time of day that has just passed would wait a whole day.
    The way home is waypoints too, since "return to launch" sails straight to where the boat was armed.
    """
    seconds_per_unit = 3600 / UNITS_PER_HOUR[scenario.time_unit]
    here = afloat(scenario, itinerary.route[0])
    here_since = scenario.progress.now if scenario.progress else 0
    is_at_working_speed = False
    for stage in itinerary.ahead:
        for depart, knots, points in _stretches(scenario, stage):
            yield from _hold(here, (depart - here_since) * seconds_per_unit)
            speed = knots * _METRES_A_SECOND_PER_KNOT
            yield from _change_speed(here, speed)
            # The last point needs no item here, since the next item, whatever it is, lies there.
            *turns, last = points
            yield from (_Item(_WAYPOINT, position=turn.position) for turn in turns)
            here, here_since = last.position, last.time
            if speed < _LEAST_SPEED:
                # The boat is early, and makes up for that in its next hold.
                here_since = depart + (last.time - depart) * speed / _LEAST_SPEED
            is_at_working_speed = bool(stage.track_ahead)
    if is_at_working_speed:
        # No further leg sets the cruising speed again.
        yield from _change_speed(here, (itinerary.usv.speed or 0) * _METRES_A_SECOND_PER_KNOT)
    final = itinerary.ahead[-1].stop
    yield from _hold(here, (final.end - here_since) * seconds_per_unit)
    # If the mission ended, the motors would stop and the boat would drift.
    yield _Item(_STAY_FOR_GOOD, position=here)


def _stretches(scenario: Scenario, stage: Stage) -> list[_Stretch]:
    """The leg to the stop, and then its track. A search that drifts has another speed for each leg."""
    stretches = []
    if with_length(stage.leg_ahead):
        stretches.append(_Stretch(stage.stop.depart or 0, stage.knots, device_waypoints(scenario, stage)))
    for _, alike in groupby(stage.track_ahead, lambda leg: round(leg.knots, _KNOTS_DECIMALS)):
        legs = list(alike)
        points = [point for leg in legs for point in leg.device_waypoints(scenario)]
        stretches.append(_Stretch(legs[0].depart, legs[0].knots, points))
    return stretches


def _change_speed(here: Position, speed: float) -> Iterator[_Item]:
    # A boat loiters at the start and after a hold, and then ignores a change of speed. A waypoint with no
    # hold ends the loitering.
    yield _Item(_WAYPOINT, position=here)
    # A slow pace needs more decimals, or a long track would end minutes off its time.
    to_set = round(max(speed, _LEAST_SPEED), 3 if speed >= 1 else 5)
    yield _Item(_CHANGE_SPEED, (_OVER_GROUND, to_set, _SAME_THROTTLE, 0))


def _hold(position: Position, seconds: float) -> Iterator[_Item]:
    whole = max(0, round(seconds))
    for held in range(0, whole, _LONGEST_HOLD):
        yield _Item(_WAYPOINT, (min(whole - held, _LONGEST_HOLD), 0, 0, 0), position)
