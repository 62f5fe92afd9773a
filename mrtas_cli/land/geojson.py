"""Reads the polygons of a GeoJSON file (RFC 7946), and says what is wrong with any other file."""

import json
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from mrtas_cli.land.projection import Points
from mrtas_cli.model.faults import Fault, InputError

# An array of shapely polygons.
Polygons = NDArray[Any]
# South, west, north and east. East is the greater, and may lie past 180.
Area = tuple[float, float, float, float]

MOST_VERTICES = 500_000
CUT_IT = "Cut it to the mission's waters, or write a new one with `mrtas coast`."
_GIVE_POLYGONS = "Give GeoJSON polygons of the land, or write them with `mrtas coast`."
_PARTS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}


class Drawing(NamedTuple):
    """Longitudes run on past the 180th meridian, so that neighbours stay neighbours."""

    polygons: Polygons
    area: Area | None
    credit: str
    warnings: tuple[str, ...]


def parse_geojson(content: bytes, where: str) -> Drawing:
    document = _json(content, where)
    try:
        shapes = list(_shapes(document, where))
        area = _area(document)
        polygons = [rings for kind, rings in shapes if kind == "Polygon" and rings]
        others = Counter(kind for kind, _ in shapes if kind != "Polygon")
        if others["LineString"]:
            cause = "it has lines, which do not say on which side the land is"
            raise InputError(Fault(cause, _GIVE_POLYGONS, where))
        if not polygons and not area:
            raise InputError(Fault("it has no polygons", _GIVE_POLYGONS, where))
        land = _polygons(polygons, area, where) if polygons else np.empty(0, object)
    except InputError:
        raise
    except (AttributeError, IndexError, KeyError, OverflowError, RecursionError, TypeError, ValueError):
        cause = "this is not valid GeoJSON: a polygon is a list of rings, each of [longitude, latitude] pairs"
        raise InputError(Fault(cause, _GIVE_POLYGONS, where)) from None
    warnings = []
    if others["Point"]:
        warnings.append(f"{where}: its points ({others['Point']:,}) are passed over; only polygons are land.")
    credit = document.get("attribution")
    return Drawing(_mended(land), area, credit if isinstance(credit, str) else "", tuple(warnings))


def only_polygons(shapes: Any) -> Polygons:
    """Clipping and mending leave collections, with lines and points in them."""
    parts = shapely.get_parts(shapely.get_parts(shapes))
    found: Polygons = parts[shapely.area(parts) > 0]
    return found


def _json(content: bytes, where: str) -> Any:
    try:
        # Only names can be in another encoding, and they are not used.
        return json.loads(content.decode(json.detect_encoding(content), errors="replace"))
    except json.JSONDecodeError as error:
        cause, where = f"this is not GeoJSON: {error.msg.lower()}", f"{where}:{error.lineno}"
    except (RecursionError, ValueError):
        cause = "this is not GeoJSON"
    raise InputError(Fault(cause, f"{_GIVE_POLYGONS} QGIS or ogr2ogr converts other formats.", where))


def _shapes(item: dict[str, Any], where: str) -> Iterator[tuple[str, Any]]:
    """The kind and coordinates of each single shape."""
    kind = item["type"]
    if kind in _PARTS:
        for part in item[_PARTS[kind]]:
            yield from _shapes(part, where)
    elif kind == "Feature":
        if item["geometry"] is not None:
            yield from _shapes(item["geometry"], where)
    elif (single := kind.removeprefix("Multi")) in ("Polygon", "LineString", "Point"):
        for coordinates in [item["coordinates"]] if single == kind else item["coordinates"]:
            yield single, coordinates
    else:
        raise InputError(Fault(f"{kind[:40]!r} is not a type of GeoJSON", _GIVE_POLYGONS, where))


def _area(document: dict[str, Any]) -> Area | None:
    """`mrtas coast` writes `cut` in the order of a `bbox`."""
    if "cut" not in document:
        return None
    west, south, east, north = map(float, document["cut"])
    if not (-90 <= south < north <= 90 and abs(west) <= 180 and abs(east) <= 180 and west != east):
        raise ValueError(document["cut"])
    return south, west, north, east + 360 * (east < west)


def _polygons(polygons: list[Any], area: Area | None, where: str) -> Polygons:
    rings = list(chain.from_iterable(polygons))
    sizes = list(map(len, rings))
    if (count := sum(sizes)) > MOST_VERTICES:
        raise InputError(Fault(f"it has {count:,} vertices: the limit is {MOST_VERTICES:,}", CUT_IT, where))
    if min(sizes) < 3:
        raise ValueError(sizes)
    vertices = list(chain.from_iterable(rings))
    points = np.array([[vertex[axis] for vertex in vertices] for axis in (0, 1)]).T
    if points.ndim != 2 or points.dtype.kind not in "if" or not np.isfinite(points).all():
        raise ValueError(points)
    points = points.astype(float)
    _refuse_other_coordinates(points, where)
    points[:, 0] -= 360 * np.round((points[:, 0] - (area[1] if area else points[0, 0])) / 360)
    closed = shapely.linearrings(points, indices=np.repeat(np.arange(len(rings)), sizes))
    owners = np.repeat(np.arange(len(polygons)), list(map(len, polygons)))
    return np.asarray(shapely.polygons(np.asarray(closed), indices=owners))


def _refuse_other_coordinates(points: Points, where: str) -> None:
    if len(stray := points[(np.abs(points) > (360, 90)).any(axis=1)]):
        x, y = stray[0]
        remedy = (
            "GeoJSON has the longitude first."
            if abs(x) <= 90 and abs(y) <= 180
            else "It seems to be projected: export it in WGS 84 (EPSG:4326)."
        )
        raise InputError(Fault(f"[{x:.10g}, {y:.10g}] is not a longitude and a latitude", remedy, where))


def _mended(polygons: Polygons) -> Polygons:
    """All that a ring encloses stays land, however the ring touches or crosses itself."""
    valid = shapely.is_valid(polygons)
    mended = shapely.make_valid(polygons[~valid], method="structure", keep_collapsed=False)
    return np.concatenate([polygons[valid], only_polygons(mended)])
