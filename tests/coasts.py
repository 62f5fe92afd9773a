"""Synthetic coasts, drawn in metres east and north of a point on the equator."""

import json
import math
from pathlib import Path

import numpy as np
import shapely

from mrtas_cli.land.coast import Coastline
from mrtas_cli.mission.geo import EARTH_RADIUS_NM, Position

DEGREE = EARTH_RADIUS_NM * 1852 * math.pi / 180
ISLAND = shapely.box(-1000, -1000, 1000, 1000)


def at(east, north):
    return Position(north / DEGREE, 10 + east / DEGREE)


def metres(path):
    return [((point.lon - 10) * DEGREE, point.lat * DEGREE) for point in path]


def geojson(*shapes, **members):
    in_degrees = [shapely.transform(shape, lambda points: points / DEGREE + (10, 0)) for shape in shapes]
    features = [{"type": "Feature", "properties": {}, "geometry": s.__geo_interface__} for s in in_degrees]
    return json.dumps({"type": "FeatureCollection", "features": features, **members}).encode()


def coast_of(*shapes, **members):
    return Coastline(geojson(*shapes, **members), Path("coast.geojson"), b"")


def lagoon(entrance):
    """An atoll whose lagoon is 4 km across, with an entrance of that width on its east side."""
    ring = shapely.box(-2500, -2500, 2500, 2500) - shapely.box(-2000, -2000, 2000, 2000)
    return ring - shapely.box(0, -entrance / 2, 3000, entrance / 2) if entrance else ring


def random_islands(seed, count):
    """Ragged stars, which may overlap and enclose water."""
    random, islands = np.random.default_rng(seed), []
    for centre in random.uniform(-4000, 4000, (count, 2)):
        angles = np.linspace(0, 2 * np.pi, 8)[:-1] + random.uniform(0, 0.8, 7)
        radii = random.uniform(150, 1300, (7, 1))
        islands.append(shapely.Polygon(centre + radii * np.column_stack([np.cos(angles), np.sin(angles)])))
    return islands
