"""What the devices that load our exports do with them, as far as a plan depends on it.

The autopilot is ArduPilot Rover 4.7, after `Rover/mode_auto.cpp` and `AP_Mission.h`. It turns and gathers way
in no time, so a real one is some seconds later after each hold.
"""

import json
import math
from typing import NamedTuple

import numpy as np
from pymavlink.mavwp import MAVWPLoader

from mrtas_cli.mission.geo import Position, Waters

WAYPOINT, LOITER_FOR_GOOD, CHANGE_SPEED = 16, 17, 178
# The default of the parameter WP_SPEED, in metres a second.
DEFAULT_SPEED = 2
# A change to a lower speed is ignored (`AR_WPNav.cpp`).
LEAST_SPEED = 0.05


class Item(NamedTuple):
    command: int
    hold: float
    speed: float
    position: Position


class Stay(NamedTuple):
    """In minutes. A boat that keeps station never leaves."""

    position: Position
    arrive: float
    leave: float


def items_in(file):
    """Those of a .waypoints or .plan file. Item 0 is home."""
    if file.suffix == ".plan":
        mission = json.loads(file.read_text())["mission"]
        home = Item(WAYPOINT, 0, 0, Position(*mission["plannedHomePosition"][:2]))
        rows = [(item["command"], item["params"]) for item in mission["items"]]
        return [home, *(Item(command, *values[:2], Position(*values[4:6])) for command, values in rows)]
    loader = MAVWPLoader()
    rows = [loader.wp(index) for index in range(loader.load(str(file)))]
    return [Item(row.command, row.param1, row.param2, Position(row.x, row.y)) for row in rows]


def sail(items):
    """Each place that the boat comes to. It starts from home, at item 1."""
    stays, speed, is_loitering = [Stay(items[0].position, 0, 0)], DEFAULT_SPEED, True
    for item in items[1:]:
        if item.command == CHANGE_SPEED:
            if not is_loitering and item.speed >= LEAST_SPEED:
                speed = item.speed
            continue
        assert item.command in (WAYPOINT, LOITER_FOR_GOOD)
        if item.position != stays[-1].position:
            arrival = stays[-1].leave + Waters().miles(stays[-1].position, item.position) * 1852 / speed / 60
            stays.append(Stay(item.position, arrival, arrival))
        if item.command == LOITER_FOR_GOOD:
            return [*stays[:-1], stays[-1]._replace(leave=math.inf)]
        hold = int(item.hold) if item.hold <= 32_767 else 0
        stays[-1] = stays[-1]._replace(leave=stays[-1].leave + hold / 60)
        is_loitering = hold > 0
    return stays


def flat_frame(origin):
    """The autopilot's chart, which scales longitudes by the latitude halfway to its origin."""

    def scale(lat):
        return np.cos(np.radians((lat + origin.lat) / 2))

    return (
        lambda lon, lat: ((lon - origin.lon) * scale(lat), lat),
        lambda x, y: (origin.lon + x / scale(y), y),
    )


# Each chart is a pair of functions: from longitude and latitude to its plane, and back.
MERCATOR = (
    lambda lon, lat: (lon, np.log(np.tan(np.radians(45 + lat / 2)))),
    lambda x, y: (x, 2 * np.degrees(np.arctan(np.exp(y))) - 90),
)
PLAIN_CHART = (lambda lon, lat: (lon, lat), lambda x, y: (x, y))


def track(positions, chart, pieces=40):
    """The longitudes and latitudes that a device passes, on the straight lines of its chart."""
    to_chart, from_chart = chart
    lons = np.unwrap([position.lon for position in positions], period=360)
    x, y = to_chart(lons, np.array([position.lat for position in positions]))
    corners = np.arange(len(positions))
    steps = np.linspace(0, corners[-1], pieces * corners[-1] + 1)
    return np.column_stack(from_chart(np.interp(steps, corners, x), np.interp(steps, corners, y)))


def import_marks(marks, waypoints):
    """OpenCPN drops a waypoint whose name and position it has. `marks` holds descriptions, by those."""
    for point in waypoints:
        marks.setdefault((point.name, point.latitude, point.longitude), point.description)
