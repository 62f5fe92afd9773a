"""A plan's routes for maps (GeoJSON, RFC 7946) and for chart plotters (GPX 1.1)."""

import itertools
import json
import math
from collections.abc import Iterator, Sequence
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from mrtas_cli.model.geo import Position, along, nautical_miles
from mrtas_cli.model.plan import Plan
from mrtas_cli.model.result import Result
from mrtas_cli.model.scenario import Scenario
from mrtas_cli.model.units import spell
from mrtas_cli.views.captions import plan_title, task_title, usv_title
from mrtas_cli.views.itinerary import Track, Waypoint, tracks
from mrtas_cli.views.text import printable

# Six decimals of a degree are about ten centimetres.
DECIMALS = 6
# Nautical miles. Maps join points by straight lines, which over this far keep close to the great circle.
LONGEST_STRAIGHT = 20


def geojson(result: Result, plan: Plan) -> str:
    scenario = result.scenario
    features = [
        {
            "type": "Feature",
            "geometry": geometry,
            "properties": {"plan": plan.id, "usv": track.usv.id, **properties},
        }
        for track in tracks(scenario, plan)
        for geometry, properties in _features(scenario, track)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False) + "\n"


def _features(scenario: Scenario, track: Track) -> Iterator[tuple[dict[str, Any], dict[str, Any]]]:
    name = usv_title(track.usv)
    for kind, waypoints in (("sailed", track.sailed), ("route", track.ahead)):
        parts = [[_coordinates(point) for point in part] for part in lines(waypoints)]
        if len(parts) == 1:
            yield {"type": "LineString", "coordinates": parts[0]}, {"kind": kind, "name": name}
        elif parts:
            yield {"type": "MultiLineString", "coordinates": parts}, {"kind": kind, "name": name}
    if track.usv.position:
        yield _point(track.usv.position), {"kind": "start", "name": name}
    ahead = track.ahead[1:] if track.sailed else track.ahead
    stops = [(position, slot) for position, slot in track.sailed + ahead if slot]
    for order, (position, slot) in enumerate(stops, 1):
        task = scenario.task_by_id[slot.task]
        times = {"depart": slot.depart, "arrive": slot.arrive, "start": slot.start, "end": slot.end}
        about = {"kind": "task", "task": task.id, "name": task.name or task.id, "order": order}
        yield _point(position), {**about, **times, "time_unit": scenario.time_unit}


def _point(position: Position) -> dict[str, Any]:
    return {"type": "Point", "coordinates": _coordinates(position)}


def _coordinates(position: Position) -> list[float]:
    return [round(position.lon, DECIMALS), round(position.lat, DECIMALS)]


def gpx(result: Result, plan: Plan) -> str:
    """A waypoint for each task, a route for each USV with work ahead, and a track of what it has sailed."""
    scenario = result.scenario
    fleet = tracks(scenario, plan)
    root = Element("gpx", version="1.1", creator="mrtas", xmlns="http://www.topografix.com/GPX/1/1")
    _name(SubElement(root, "metadata"), f"{scenario.name}: {plan_title(result.picks, plan)}")
    # The schema fixes this order: waypoints, routes, tracks.
    for slot in plan.schedule:
        if position := scenario.task_by_id[slot.task].position:
            _add_point(root, "wpt", scenario, Waypoint(position, slot), "")
    for usv, sailed, ahead in fleet:
        if ahead:
            route = _name(SubElement(root, "rte"), usv_title(usv))
            for waypoint in ahead:
                _add_point(route, "rtept", scenario, waypoint, f"{usv.id} {'now' if sailed[1:] else 'start'}")
    for usv, sailed, _ in fleet:
        if sailed[1:]:
            segment = SubElement(_name(SubElement(root, "trk"), f"{usv_title(usv)}, sailed"), "trkseg")
            for waypoint in sailed:
                _add_point(segment, "trkpt", scenario, waypoint, "")
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'


def _add_point(parent: Element, tag: str, scenario: Scenario, waypoint: Waypoint, name: str) -> None:
    """`name` is for a point without work. Times are on the mission's clock, so they cannot go in <time>."""
    lon, lat = _coordinates(waypoint.position)
    # GPX allows longitudes from -180 up to, but not including, 180.
    point = SubElement(parent, tag, lat=spell(lat), lon=spell(-180 if lon == 180 else lon))
    if slot := waypoint.slot:
        _name(point, task_title(scenario.task_by_id[slot.task]))
        usv = usv_title(scenario.usv_by_id[slot.usv])
        SubElement(
            point, "desc"
        ).text = f"{usv}: {spell(slot.start)} to {spell(slot.end)} {scenario.time_unit}"
    elif name:
        _name(point, name)


def _name(element: Element, name: str) -> Element:
    SubElement(element, "name").text = printable(name)
    return element


def lines(waypoints: Sequence[Waypoint]) -> list[list[Position]]:
    """The great circles through the waypoints, cut where they cross the 180th meridian (RFC 7946, 3.1.9)."""
    parts: list[list[Position]] = [[]]
    for point in _great_circles([waypoint.position for waypoint in waypoints]):
        if parts[-1] and abs(point.lon - (last := parts[-1][-1]).lon) > 180:
            edge = math.copysign(180, last.lon)
            across = point.lon + 2 * edge - last.lon
            lat = last.lat + (point.lat - last.lat) * ((edge - last.lon) / across if across else 0)
            parts[-1].append(Position(lat, edge))
            parts.append([Position(lat, -edge)])
        parts[-1].append(point)
    distinct = ([point for point, _ in itertools.groupby(part)] for part in parts)
    return [part for part in distinct if len(part) > 1]


def _great_circles(positions: Sequence[Position]) -> Iterator[Position]:
    yield from positions[:1]
    for start, end in itertools.pairwise(positions):
        pieces = math.ceil(nautical_miles(start.vector(), end.vector()) / LONGEST_STRAIGHT)
        yield from (along(start, end, piece / pieces) for piece in range(1, pieces + 1))
