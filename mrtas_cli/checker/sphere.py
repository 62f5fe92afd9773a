"""The checker's own trigonometry. Courses are radians from true north."""

import math

from mrtas_cli.mission.geo import EARTH_RADIUS_NM, Position


def haversine_miles(start: Position, end: Position) -> float:
    start_lat, end_lat = math.radians(start.lat), math.radians(end.lat)
    north_south = math.sin((end_lat - start_lat) / 2) ** 2
    east_west = math.cos(start_lat) * math.cos(end_lat) * math.sin(math.radians(end.lon - start.lon) / 2) ** 2
    return 2 * EARTH_RADIUS_NM * math.asin(min(1.0, math.sqrt(north_south + east_west)))


def initial_course(start: Position, end: Position) -> float:
    lat, end_lat, turn = math.radians(start.lat), math.radians(end.lat), math.radians(end.lon - start.lon)
    northward = math.cos(lat) * math.sin(end_lat) - math.sin(lat) * math.cos(end_lat) * math.cos(turn)
    return math.atan2(math.sin(turn) * math.cos(end_lat), northward)


def sailed_from(start: Position, course: float, miles: float) -> Position:
    """The end of the great circle that sets out on this course."""
    if miles == 0:
        return start
    lat, arc = math.radians(start.lat), miles / EARTH_RADIUS_NM
    northward, eastward = math.sin(arc) * math.cos(course), math.sin(arc) * math.sin(course)
    # The end's height above the equator's plane, and its distance from the axis in the start's meridian.
    height = math.cos(arc) * math.sin(lat) + northward * math.cos(lat)
    outward = math.cos(arc) * math.cos(lat) - northward * math.sin(lat)
    lon = start.lon + math.degrees(math.atan2(eastward, outward))
    return Position(math.degrees(math.atan2(height, math.hypot(outward, eastward))), (lon + 180) % 360 - 180)
