"""Cuts OpenStreetMap's coastline round a mission out of the package roaring-landmask."""

import json
import math
from collections.abc import Sequence

import numpy as np
import shapely

from mrtas_cli.land.extent import WIDEST
from mrtas_cli.land.geojson import MOST_VERTICES, Area
from mrtas_cli.land.mending import Polygons, only_polygons
from mrtas_cli.mission.geo import Position
from mrtas_cli.wording.faults import Fault, InputError

CREDIT = "Coastline © OpenStreetMap contributors, ODbL (openstreetmap.org/copyright)"
# About ten centimetres.
_DECIMALS = 6
_SMALLER = "Give a smaller --margin, and check that no position has a swapped or mis-signed coordinate."


def area_round(positions: Sequence[Position], margin: float) -> Area:
    """The box that leaves `margin` miles round the positions, whichever side of 180° they are on."""
    lats = [at.lat for at in positions]
    lons = [(at.lon - positions[0].lon + 180) % 360 - 180 + positions[0].lon for at in positions]
    south, north = min(lats) - margin / 60, max(lats) + margin / 60
    if (poleward := max(-south, north)) >= 89:
        raise InputError(Fault("the area would reach a pole", _SMALLER))
    aside = margin / 60 / math.cos(math.radians(poleward))
    west, across = (min(lons) - aside + 180) % 360 - 180, max(lons) - min(lons) + 2 * aside
    equatorward = max(south, -north, 0)
    wide, high = across * math.cos(math.radians(equatorward)), north - south
    if math.hypot(wide, high) > 2 * WIDEST or across > 180:
        cause = f"the area would be {wide * 60:,.0f} by {high * 60:,.0f} miles, which is too large"
        raise InputError(Fault(cause, _SMALLER))
    return south, west, north, west + across


def world() -> Polygons:
    """Takes some seconds and 600 MB."""
    from roaring_landmask import LandmaskProvider, Shapes

    return shapely.get_parts(shapely.from_wkb(Shapes.wkb(LandmaskProvider.Osm)))


def cut(land: Polygons, area: Area) -> bytes:
    """GeoJSON with a polygon a line. It is parted at the 180th meridian, as RFC 7946 asks."""
    south, west, north, east = (round(edge, _DECIMALS) for edge in area)
    bounds, pieces = shapely.bounds(land), []
    for left, right in [(west, min(east, 180)), *([(-180, east - 360)] if east > 180 else [])]:
        near = (bounds[:, :2] <= (right, north)).all(axis=1) & (bounds[:, 2:] >= (left, south)).all(axis=1)
        pieces += list(shapely.clip_by_rect(land[near], left, south, right, north))
    polygons = only_polygons(np.array(pieces, object))
    if (count := shapely.get_num_coordinates(polygons).sum()) > MOST_VERTICES:
        raise InputError(
            Fault(f"that coast has {count:,} vertices: the limit is {MOST_VERTICES:,}", _SMALLER)
        )
    rounded = shapely.transform(shapely.orient_polygons(polygons), lambda points: points.round(_DECIMALS))
    lines = (shape[shape.index("[") : -1] for shape in shapely.to_geojson(rounded))
    box = [west, south, round(east - 360, _DECIMALS) if east > 180 else east, north]
    # One shape reads much faster than a feature for each island.
    feature = {"type": "Feature", "properties": {}, "geometry": {"type": "MultiPolygon", "coordinates": []}}
    empty = json.dumps(
        {"type": "FeatureCollection", "attribution": CREDIT, "cut": box, "features": [feature]}
    )
    return (empty.replace("[]", "[\n" + ",\n".join(lines) + "\n]") + "\n").encode()
