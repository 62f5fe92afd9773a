"""Cuts OpenStreetMap's coastline round a mission out of the package roaring-landmask."""

import json
import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from mrtas_cli.land.extent import WIDEST
from mrtas_cli.land.geojson import MOST_VERTICES, Area
from mrtas_cli.land.mending import Polygons, only_polygons
from mrtas_cli.mission.bearings import Compass
from mrtas_cli.mission.geo import Position
from mrtas_cli.mission.scenario import Scenario
from mrtas_cli.mission.units import UNITS_PER_HOUR
from mrtas_cli.wording.faults import Fault, InputError

CREDIT = "Coastline © OpenStreetMap contributors, ODbL (openstreetmap.org/copyright)"
_MILES_PER_DEGREE = 60
# Degrees are written with this many decimals, which is to about ten centimetres.
_DECIMALS = 6
# The area holds a drift for this long after the work could first start.
_DRIFT_HOURS = 12
_SMALLER = "Give a smaller --margin, and check that no position has a swapped or mis-signed coordinate."


def reach_of_moving_work(scenario: Scenario) -> Iterator[Position]:
    """Where each target will have drifted to after some hours, and the corners of each search pattern."""
    now = scenario.progress.now if scenario.progress else 0
    for task in scenario.tasks:
        if task.position is None:
            continue
        centres = [task.position]
        if task.drift:
            hours = (max(now, task.release) - task.seen) / UNITS_PER_HOUR[scenario.time_unit] + _DRIFT_HOURS
            centres.append(Compass(task.position).toward(task.drift.toward, task.drift.speed * hours))
        yield from centres
        if task.search:
            reach = task.search.radius + task.search.spacing
            corners = (reach, reach), (reach, -reach), (-reach, -reach), (-reach, reach)
            yield from (Compass(centre).position(*corner) for centre in centres for corner in corners)


def area_round(positions: Sequence[Position], margin: float) -> Area:
    """The box that leaves `margin` miles round the positions, whichever side of 180° they are on."""
    lats = [at.lat for at in positions]
    # Each longitude is taken within half a turn of the first, so that neighbours across 180° stay neighbours.
    lons = [(at.lon - positions[0].lon + 180) % 360 - 180 + positions[0].lon for at in positions]
    margin_degrees = margin / _MILES_PER_DEGREE
    south, north = min(lats) - margin_degrees, max(lats) + margin_degrees
    highest_latitude = max(-south, north)
    if highest_latitude >= 89:
        raise InputError(Fault("the area would reach a pole", _SMALLER))
    # A degree of longitude is shortest at the highest latitude, so that is where the margin must hold.
    lon_margin = margin_degrees / math.cos(math.radians(highest_latitude))
    west = (min(lons) - lon_margin + 180) % 360 - 180
    lon_span = max(lons) - min(lons) + 2 * lon_margin
    # The box is widest at its lowest latitude. Its width and height are in degrees of a great circle.
    lowest_latitude = max(south, -north, 0)
    width, height = lon_span * math.cos(math.radians(lowest_latitude)), north - south
    if math.hypot(width, height) > 2 * WIDEST or lon_span > 180:
        size = f"{width * _MILES_PER_DEGREE:,.0f} by {height * _MILES_PER_DEGREE:,.0f} miles"
        raise InputError(Fault(f"the area would be {size}, which is too large", _SMALLER))
    return south, west, north, west + lon_span


def world() -> Polygons:
    """All the land of the earth. Loading it takes some seconds and 600 MB."""
    from roaring_landmask import LandmaskProvider, Shapes

    return shapely.get_parts(shapely.from_wkb(Shapes.wkb(LandmaskProvider.Osm)))


def cut(land: Polygons, area: Area) -> bytes:
    """The land within the area, as a GeoJSON file."""
    south, west, north, east = (round(edge, _DECIMALS) for edge in area)
    polygons = _land_within(land, (south, west, north, east))
    if (count := shapely.get_num_coordinates(polygons).sum()) > MOST_VERTICES:
        raise InputError(
            Fault(f"that coast has {count:,} vertices: the limit is {MOST_VERTICES:,}", _SMALLER)
        )
    if east > 180:
        east = round(east - 360, _DECIMALS)
    return _geojson(polygons, [west, south, east, north])


def _land_within(land: Polygons, area: Area) -> Polygons:
    """It is parted at the 180th meridian, as RFC 7946 asks."""
    south, west, north, east = area
    lon_ranges = [(west, 180), (-180, east - 360)] if east > 180 else [(west, east)]
    bounds = shapely.bounds(land)
    south_west, north_east = bounds[:, :2], bounds[:, 2:]
    pieces = []
    for left, right in lon_ranges:
        near = (south_west <= (right, north)).all(axis=1) & (north_east >= (left, south)).all(axis=1)
        pieces += list(shapely.clip_by_rect(land[near], left, south, right, north))
    return only_polygons(np.array(pieces, object))


def _geojson(polygons: Polygons, cut_box: list[float]) -> bytes:
    """The file has each polygon on a line of its own."""
    rounded = shapely.transform(shapely.orient_polygons(polygons), lambda points: points.round(_DECIMALS))
    # Of each polygon's own GeoJSON, only the list of coordinates is kept.
    lines = (shape[shape.index("[") : -1] for shape in shapely.to_geojson(rounded))
    # One shape reads much faster than a feature for each island.
    feature = {"type": "Feature", "properties": {}, "geometry": {"type": "MultiPolygon", "coordinates": []}}
    without_land = json.dumps(
        {"type": "FeatureCollection", "attribution": CREDIT, "cut": cut_box, "features": [feature]}
    )
    return (without_land.replace("[]", "[\n" + ",\n".join(lines) + "\n]") + "\n").encode()
