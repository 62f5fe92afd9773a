"""The Mercator chart that the report and the map picture draw on."""

import itertools
import math
from collections.abc import Iterable
from typing import Any

from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.views.captions import places

# Degrees of longitude east, and the same measure north.
Point = tuple[float, float]

# Land is drawn to this share of the chart's size, or more coarsely if it would have too many corners.
FINENESS, MOST_CORNERS = 1 / 4000, 30_000
# The report's land reaches this many times the mission's size from its middle, in this many steps.
LAND_REACH, LAND_STEPS = 1.25, 20_000
# No chart is smaller, in degrees.
SMALLEST = 0.01
GRID_MINUTES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1200, 1800, 3600)
ROUTE_COLOURS = "#0b62a4", "#c4510a", "#0a7d5a", "#9b3d8c", "#16283a", "#8a6d00", "#c0233c"


def northing(lat: float) -> float:
    return math.degrees(math.asinh(math.tan(math.radians(max(-89, min(89, lat))))))


def latitude(north: float) -> float:
    return math.degrees(math.atan(math.sinh(math.radians(north))))


class Chart:
    """Longitudes run on past 180, so that the meridian there is nothing special."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.meridian = next((task.position.lon for task in scenario.tasks if task.position), 0)

    def longitude(self, position: Position) -> float:
        return self.meridian + (position.lon - self.meridian + 180) % 360 - 180

    def project(self, position: Position) -> Point:
        return self.longitude(position), northing(position.lat)

    def box(self, routes: Iterable[Position]) -> tuple[float, float, float, float]:
        """West, south, east and north of the mission's places and the given points."""
        scenario = self.scenario
        fixed = [place.position for place in places(scenario)]
        fixed += [at for usv in scenario.usvs for at in (usv.position, usv.end_position)]
        across, up = zip(*(self.project(at) for at in (*fixed, *routes) if at), strict=True)
        wide, high = (max(0, SMALLEST - (max(values) - min(values))) / 2 for values in (across, up))
        return min(across) - wide, min(up) - high, max(across) + wide, max(up) + high

    def land(self, west: float, south: float, east: float, north: float) -> list[list[Point]]:
        """Its outlines within the box. A ring inside another is water."""
        if (coast := self.scenario.coast) is None:
            return []
        tolerance = FINENESS * max(east - west, latitude(north) - latitude(south))
        while True:
            rings = coast.outlines(latitude(south), west, latitude(north), east, tolerance)
            if sum(map(len, rings)) <= MOST_CORNERS or tolerance > (east - west) / 200:
                return [[(lon, northing(lat)) for lat, lon in ring] for ring in rings]
            tolerance *= 2

    def charted(self) -> tuple[float, float, float, float] | None:
        """The box that the coast was cut to. What lies beyond it is unknown, and must not look like sea."""
        if not (area := self.scenario.coast and self.scenario.coast.area):
            return None
        south, west, north, east = area
        turns = 360 * round((self.meridian - (west + east) / 2) / 360)
        return west + turns, northing(south), east + turns, northing(north)

    def packed(self, routes: Iterable[Position]) -> dict[str, Any]:
        """For page/sea.js. `land` is an SVG path in whole steps from `corner`, which keeps it short."""
        box = west, south, east, north = self.box(routes)
        reach = LAND_REACH * max(east - west, north - south)
        left, top, step = (west + east) / 2 - reach, (south + north) / 2 + reach, 2 * reach / LAND_STEPS
        land = []
        for ring in self.land(left, top - 2 * reach, left + 2 * reach, top):
            points = [(round((x - left) / step), round((top - y) / step)) for x, y in ring]
            moves = " ".join(f"{x - a} {y - b}" for (a, b), (x, y) in itertools.pairwise(points))
            land.append(f"M{points[0][0]} {points[0][1]}l{moves}z".replace(" -", "-"))
        look = {"grid": GRID_MINUTES, "colours": ROUTE_COLOURS, "charted": self.charted()}
        return {"box": box, "corner": (left, top), "step": step, "land": "".join(land), **look}
