"""Reads the polygons of a GeoJSON file (RFC 7946), and says what is wrong with any other file."""

import json
import math
from array import array
from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import shapely

from mrtas_cli.land.circles import UnreadableCircleError, radius_in, ring_round
from mrtas_cli.land.mending import Polygons
from mrtas_cli.land.projection import Points
from mrtas_cli.wording.faults import Fault, InputError

# South, west, north and east. East is the greater, and may lie past 180.
Area = tuple[float, float, float, float]

MOST_VERTICES = 500_000
CUT_IT = "Cut it to the mission's waters, or write a new one with `mrtas coast`."
GIVE_POLYGONS = "Give GeoJSON polygons of the land, or write them with `mrtas coast`."
_PARTS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}
# A web map adds 360 to its longitudes each time that it is dragged round the world. Ten times is plenty.
_GREATEST_LONGITUDE = 3780
# Metres. A circle below this is more likely in other units than a rock.
_SMALLEST_LIKELY_RADIUS = 20


class Drawing(NamedTuple):
    """What the file holds, unmended. Longitudes run on past 180°, so that neighbours stay neighbours.

    The last `circles` of the `polygons` stand for circles. `faults` tell of shapes that had to be left out.
    `area` is the file's `cut`, the box that `mrtas coast` cut it to. Its `bbox` is only a hint of such a box.
    """

    polygons: Polygons
    circles: int
    area: Area | None
    bbox: Area | None
    credit: str
    warnings: tuple[str, ...]
    faults: tuple[Fault, ...]


class _Shape(NamedTuple):
    """The coordinates of polygons, lines or points. `holders` are the objects that may give them a radius."""

    kind: str
    members: list[Any]
    holders: tuple[Any, ...]


def parse_geojson(content: bytes, where: str) -> Drawing:
    document = _json(content, where)
    try:
        shapes = list(_shapes(document, where))
        area = _cut(document["cut"], where) if "cut" in document else None
        if any(shape.kind == "LineString" and shape.members for shape in shapes):
            cause = "it has lines, which do not say on which side the land is"
            raise InputError(Fault(cause, f"{GIVE_POLYGONS} Draw a breakwater as a thin polygon.", where))
        polygons = [rings for shape in shapes if shape.kind == "Polygon" for rings in shape.members if rings]
        circles, warnings, faults = _circles([shape for shape in shapes if shape.kind == "Point"], where)
        polygons += circles
        if not polygons and not area:
            raise InputError(faults or Fault("it has no polygons", GIVE_POLYGONS, where))
        land = _polygons(polygons, area, where) if polygons else np.empty(0, object)
    except InputError:
        raise
    except (AttributeError, IndexError, KeyError, OverflowError, RecursionError, TypeError, ValueError):
        cause = "this is not valid GeoJSON: a polygon is a list of rings, each of [longitude, latitude] pairs"
        raise InputError(Fault(cause, GIVE_POLYGONS, where)) from None
    credit = document.get("attribution")
    credit = credit if isinstance(credit, str) else ""
    return Drawing(land, len(circles), area, _bbox(document), credit, tuple(warnings), tuple(faults))


def _json(content: bytes, where: str) -> Any:
    try:
        # Only names can be in another encoding, and they are not used.
        return json.loads(content.decode(json.detect_encoding(content), errors="replace"))
    except json.JSONDecodeError as error:
        cause, where = f"this is not GeoJSON: {error.msg.lower()}", f"{where}:{error.lineno}"
    except (RecursionError, ValueError):
        cause = "this is not GeoJSON"
    raise InputError(Fault(cause, f"{GIVE_POLYGONS} QGIS or ogr2ogr converts other formats.", where))


def _shapes(item: dict[str, Any], where: str, holders: tuple[Any, ...] = ()) -> Iterator[_Shape]:
    kind = item["type"]
    if kind in _PARTS:
        for part in item[_PARTS[kind]]:
            yield from _shapes(part, where, holders)
    elif kind == "Feature":
        if item["geometry"] is not None:
            yield from _shapes(item["geometry"], where, (item, item.get("properties")))
    elif (single := kind.removeprefix("Multi")) in ("Polygon", "LineString", "Point"):
        members = [item["coordinates"]] if single == kind else list(item["coordinates"])
        yield _Shape(single, members, (*holders, item))
    else:
        raise InputError(Fault(f"{kind[:40]!r} is not a type of GeoJSON", GIVE_POLYGONS, where))


def _circles(shapes: list[_Shape], where: str) -> tuple[list[Any], list[str], list[Fault]]:
    """The rings of a polygon for each point that has a radius, and what is to be said of the points."""
    circles, faults = [], []
    plain_points, tiny_circles = 0, 0
    points = ((point, shape.holders) for shape in shapes for point in shape.members)
    for point, holders in points:
        try:
            if metres := radius_in(*holders):
                circles.append([ring_round(*_centre(point), metres)])
                if metres < _SMALLEST_LIKELY_RADIUS:
                    tiny_circles += 1
            else:
                plain_points += 1
        except UnreadableCircleError as error:
            remedy = 'Give a point at [longitude, latitude] with metres, as "radius": 500, or draw a polygon.'
            faults.append(Fault(f"the circle at {str(point)[:60]} {error}", remedy, where))
    warnings = []
    if plain_points:
        warnings.append(
            f"{where}: its points ({plain_points:,}) are passed over; only polygons and circles are land."
        )
    if tiny_circles:
        warnings.append(
            f"{where}: its circles ({tiny_circles:,}) with a radius under {_SMALLEST_LIKELY_RADIUS} m may be "
            'meant to be larger. A plain radius is in metres; write others as "2 km" or "2 nm".'
        )
    return circles, warnings, faults


def _centre(coordinates: Any) -> tuple[float, float]:
    match coordinates:
        case [int() | float() as lon, int() | float() as lat, *_] if (
            abs(lon) <= _GREATEST_LONGITUDE and abs(lat) <= 90
        ):
            return lon, lat
    raise UnreadableCircleError("has a centre that is not a longitude and a latitude")


def _cut(box: Any, where: str) -> Area:
    try:
        return _area(box)
    except (OverflowError, TypeError, ValueError):
        cause = f"its `cut` is no box of longitudes and latitudes: {str(box)[:60]}"
        remedy = "Give [west, south, east, north] in degrees, with longitudes from -180 to 180, or remove it."
        raise InputError(Fault(cause, remedy, where)) from None


def _area(box: Any) -> Area:
    """`box` is west, south, east and north, as GeoJSON orders a `bbox`."""
    west, south, east, north = map(float, box)
    if not (-90 <= south < north <= 90 and abs(west) <= 180 and abs(east) <= 180 and west != east):
        raise ValueError(box)
    return south, west, north, east + 360 if east < west else east


def _bbox(document: dict[str, Any]) -> Area | None:
    """It is only a hint of where the file was cut, so one that makes no sense is done without."""
    try:
        box = document["bbox"]
        # Each corner may have a height as its third number.
        (west, south), (east, north) = box[:2], box[len(box) // 2 :][:2]
        return _area([(west + 180) % 360 - 180, south, (east + 180) % 360 - 180, north])
    except (KeyError, OverflowError, TypeError, ValueError):
        return None


def _polygons(polygons: list[Any], area: Area | None, where: str) -> Polygons:
    rings = list(chain.from_iterable(polygons))
    sizes = list(map(len, rings))
    if (count := sum(sizes)) > MOST_VERTICES:
        raise InputError(Fault(f"it has {count:,} vertices: the limit is {MOST_VERTICES:,}", CUT_IT, where))
    if min(sizes) < 3:
        raise ValueError(sizes)
    vertices = list(chain.from_iterable(rings))
    # Unlike numpy, `array` refuses all that is no number, such as "6", and needs no pass to find the type.
    points = np.column_stack([array("d", [vertex[axis] for vertex in vertices]) for axis in (0, 1)])
    if not np.isfinite(points).all():
        raise ValueError(points)
    _refuse_other_coordinates(points, where)
    # All longitudes are brought within half a turn of the cut's western edge, or else of the first vertex.
    meridian = area[1] if area else math.fmod(points[0, 0], 360)
    points[:, 0] -= 360 * np.round((points[:, 0] - meridian) / 360)
    closed = shapely.linearrings(points, indices=np.repeat(np.arange(len(rings)), sizes))
    owners = np.repeat(np.arange(len(polygons)), list(map(len, polygons)))
    return np.asarray(shapely.polygons(np.asarray(closed), indices=owners))


def _refuse_other_coordinates(points: Points, where: str) -> None:
    if len(stray := points[(np.abs(points) > (_GREATEST_LONGITUDE, 90)).any(axis=1)]):
        x, y = stray[0]
        remedy = (
            "GeoJSON has the longitude first."
            if abs(x) <= 90 and abs(y) <= 180
            else "It seems to be projected: export it in WGS 84 (EPSG:4326)."
        )
        raise InputError(Fault(f"[{x:.10g}, {y:.10g}] is not a longitude and a latitude", remedy, where))
